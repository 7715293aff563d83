//! An expiry day that the exchange changes.

use super::{Book, Inputs, Model, Source, Verdict, book::sum};
use crate::simulation::input::{ExpiryMove, Series};

impl Model {
    /// Adds the order, and gives its turn, unless it stands already.
    pub(super) fn order_move(&mut self, order: ExpiryMove, verdict: &mut Verdict) -> Option<usize> {
        let ExpiryMove { from, to, date, share } = order;
        let overlaps = |other: &&ExpiryMove| share.is_none() || other.share.is_none() || other.share == share;
        let others = Vec::from_iter(self.inputs.expiry_moves.values().filter(overlaps));
        if others.contains(&&order) {
            return None;
        }
        let is_tangled = others.iter().any(|other| other.from == to || other.to == from && other.date > date);
        let is_impossible = from == to || date > from.min(to) || self.inputs.holidays.contains(&to);
        verdict.refuse("bad_expiry_move", is_tangled || is_impossible);
        verdict.allow(
            "unknown_share",
            share.is_some_and(|share| self.book.contracts.values().all(|it| it.listing.share != share)),
        );
        let turn = self.next_turn();
        self.inputs.expiry_moves.insert(turn, order);
        Some(turn)
    }

    pub(super) fn move_expiry(&mut self, order: ExpiryMove, verdict: &mut Verdict) {
        let before = self.clone();
        if self.order_move(order, verdict).is_none() {
            return;
        }
        let taken = Vec::from_iter(
            self.book.entries.iter().filter(|it| order.takes(self.book.share_of(&it.series), it.series)),
        );
        verdict.refuse("moved_later", taken.iter().any(|entry| entry.date > order.date));
        verdict.refuse("sealed", Some(order.date) < self.inputs.sealed);
        let earlier =
            taken.into_iter().filter(|it| it.date <= order.date && !matches!(it.source, Source::Expiry(..)));
        let open = sum(earlier);
        verdict.refuse("nothing_to_move", open.is_empty());
        for series in open.into_keys() {
            let successor = Series { expiry: Some(order.to), ..series };
            before.require_before_steps(series, order.date, verdict);
            before.require_before_steps(successor, order.date, verdict);
            verdict.refuse(
                "before_opening",
                self.inputs.openings.get(&successor).is_some_and(|it| it.date > order.date),
            );
        }
    }
}

impl Book {
    pub(super) fn move_expiry(&mut self, turn: usize, order: ExpiryMove) {
        let moved = |book: &Self, series: Series| {
            if order.takes(book.share_of(&series), series) {
                Series { expiry: Some(order.to), ..series }
            } else {
                series
            }
        };
        for (series, positions) in self.held.clone() {
            let successor = moved(self, series);
            let is_open = self.held.get(&successor).is_some_and(|held| held.values().any(|it| *it != 0));
            for (holder, held) in positions.into_iter().filter(|(_, held)| successor != series && *held != 0)
            {
                self.seen.note("an expiry moved into an open series", is_open);
                self.enter(order.date, Source::Move(turn), series, holder, -held);
                self.enter(order.date, Source::Move(turn), successor, holder, held);
            }
        }
        for ((series, principal, client), owed) in std::mem::take(&mut self.owed) {
            let successor = moved(self, series);
            self.seen.note("a debt to a client moved", successor != series && owed.outstanding != 0);
            self.owed.entry((successor, principal, client)).or_default().add(owed);
        }
    }

    /// Nothing happens in a series once its expiry has been moved.
    pub(super) fn check_moves(&mut self, inputs: &Inputs) {
        for order in inputs.expiry_moves.values() {
            let is_taken = |series: &Series| order.takes(self.share_of(series), *series);
            let is_broken =
                self.entries.iter().any(|entry| is_taken(&entry.series) && entry.date > order.date)
                    || self.positions(order.date).keys().any(is_taken);
            self.fault("expiry_moved", is_broken);
        }
    }
}
