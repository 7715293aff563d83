//! What may enter the book in the ordinary way: openings, deals and portings.

use super::{Model, Source, State, Verdict, book::sum};
use crate::simulation::input::{Date, Deal, Opening, Porting, Series, Terms};

impl Model {
    pub(super) fn open(&mut self, opening: &Opening, verdict: &mut Verdict) {
        if self.inputs.openings.get(&opening.series) == Some(opening) {
            return verdict.refuse("unknown_contract", self.book.share_of(&opening.series).is_none());
        }
        self.admit(opening.series, opening.date, verdict);
        for (holder, _) in &opening.positions {
            self.require_registered(*holder, opening.date, verdict);
        }
        verdict.refuse(
            "series_has_history",
            self.book.entries.iter().any(|entry| entry.series == opening.series),
        );
        self.inputs.openings.insert(opening.series, opening.clone());
    }

    pub(super) fn deal(&mut self, deal: Deal, verdict: &mut Verdict) {
        if self.inputs.turns.contains_key(deal.id) {
            return verdict.refuse("deal_differs", !self.inputs.ever_booked.contains(&deal));
        }
        self.admit(deal.series, deal.date, verdict);
        self.require_registered(deal.from, deal.date, verdict);
        self.require_registered(deal.to, deal.date, verdict);
        let opened = [Some(deal.series), deal.future()].map(|series| self.inputs.openings.get(&series?));
        verdict
            .refuse("before_opening", opened.into_iter().flatten().any(|opening| deal.date <= opening.date));
        let mut later = self.inputs.portings.values().filter(|porting| porting.date > deal.date);
        verdict.refuse(
            "behind_porting",
            later.any(|porting| porting.includes(deal.from) || porting.includes(deal.to)),
        );
        let turn = self.next_turn();
        self.book_deal(deal, turn);
    }

    pub(super) fn book_deal(&mut self, deal: Deal, turn: usize) {
        self.inputs.turns.entry(deal.id).or_insert(turn);
        self.inputs.ever_booked.push(deal);
        self.inputs.deals.insert(deal.id, deal);
    }

    pub(super) fn next_turn(&mut self) -> usize {
        self.inputs.last_turn += 1;
        self.inputs.last_turn
    }

    pub(super) fn port(&mut self, porting: Porting, verdict: &mut Verdict) {
        // A series is still there to be ported on the day that it expires.
        let earlier = self
            .book
            .entries
            .iter()
            .filter(|it| it.date <= porting.date && !matches!(it.source, Source::Expiry(..)))
            .filter(|it| it.date < porting.date || !matches!(it.source, Source::Move(_)));
        let mut moving = sum(earlier);
        moving.retain(|series, held| {
            series.is_live_on(porting.date) && held.keys().any(|it| porting.heir(*it).is_some())
        });
        if moving.is_empty() {
            return verdict
                .refuse("nothing_to_port", self.inputs.portings.values().all(|other| *other != porting));
        }
        for (series, held) in moving {
            self.admit(series, porting.date, verdict);
            for heir in held.into_keys().filter_map(|holder| porting.heir(holder)) {
                self.require_registered(heir, porting.date, verdict);
            }
        }
        let turn = self.next_turn();
        self.inputs.portings.insert(turn, porting);
    }

    fn admit(&self, series: Series, date: Date, verdict: &mut Verdict) {
        let Some(contract) = self.book.contracts.get(series.contract) else {
            return verdict.refuse("unknown_contract", true);
        };
        verdict.refuse("before_listing", date < contract.first_day);
        verdict.refuse("share_ceased", contract.ended_by.is_some_and(|end| date > end.ldt));
        verdict.refuse("after_expiry", !series.is_live_on(date));
        verdict.refuse("sealed", Some(date) <= self.inputs.sealed);
        self.require_before_steps(series, date, verdict);
    }

    pub(super) fn require_before_steps(&self, series: Series, date: Date, verdict: &mut Verdict) {
        let contract = &self.book.contracts[series.contract];
        verdict.refuse("contract_terminated", self.inputs.terminated.contains_key(series.contract));
        verdict.refuse("series_expired", self.has_expired(contract.listing.share, series));
        for order in
            self.inputs.expiry_moves.values().filter(|it| it.takes(Some(contract.listing.share), series))
        {
            verdict.refuse(if date > order.date { "expiry_moved" } else { "behind_move" }, true);
        }
        let rests_on_it = |terms: Terms| {
            let has_acted = self.book.runs[terms.id].adjusts || self.book.has_paid(terms.id);
            has_acted && terms.share == contract.listing.share
                || self.book.shares_taking_dividend(terms, series.contract).is_some()
        };
        let mut later = self.terms_in(State::Applied).filter(|terms| date <= terms.ldt);
        verdict.refuse("behind_run", later.any(rests_on_it));
    }
}
