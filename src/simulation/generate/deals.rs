//! Openings, trades, transfers, exercises and portings.

use std::collections::BTreeMap;

use super::{DAYS, Maker};
use crate::simulation::input::{Deal, DealKind, Holder, Input, Name, Opening, Porting, Series, name};

/// Two of these are over the limit of open interest.
const HUGE: i128 = 600_000_000_000_000;

impl Maker<'_> {
    pub(super) fn opening(&mut self) -> Opening {
        let mut positions = self.positions();
        positions[0].1 += i128::from(self.one_in(20));
        Opening { date: DAYS[*self.today - self.pick([1, 1, 1, 2, 4])], series: self.new_series(), positions }
    }

    /// Longs and shorts within one member, so that a principal account nets them.
    pub(super) fn positions(&mut self) -> Vec<(Holder, i128)> {
        let mut positions = BTreeMap::new();
        for _ in 0..self.pick([1, 3, 5]) {
            positions.insert(self.holder(), self.quantity() * self.pick([1, 1, -1]));
        }
        positions.insert(("M3", "A"), -positions.values().sum::<i128>());
        positions.into_iter().filter(|(_, held)| *held != 0).collect()
    }

    pub(super) fn trades(&mut self) -> Input {
        let mut series = self.series();
        let date = self.any_date();
        let mut trades = Vec::new();
        for nth in 0..self.pick([1, 2, 3]) {
            trades.push(Deal { id: self.id(nth), date, ..self.trade(series) });
            // Strikes a cent apart are the ones that merge.
            series.strike = series.strike.map(|strike| strike + self.pick([0, 10]));
        }
        if self.one_in(40) {
            let there = Deal { quantity: HUGE, ..trades[0] };
            let back = Deal { from: there.to, to: there.from, date: DAYS[*self.today], ..there };
            let round_trip = [there, there, back, back].into_iter().take(self.pick([1, 4]));
            trades = (0..).zip(round_trip).map(|(nth, trade)| Deal { id: self.id(nth), ..trade }).collect();
        }
        Input::Deals(trades)
    }

    pub(super) fn trade(&mut self, series: Series) -> Deal {
        let to = self.holder();
        let quantity = self.quantity();
        let from = self.other_than(to);
        self.deal(DealKind::Trade, series, quantity, from, to)
    }

    /// Takes all of a temporary contract down to nothing.
    pub(super) fn trade_out(&mut self) -> Option<Input> {
        let book = &self.model.book;
        let code = self.choose(book.contracts.values().filter(|it| it.is_temporary))?.listing.code;
        let date = DAYS[*self.today];
        let mut trades = Vec::new();
        for (series, positions) in book.positions(date).into_iter().filter(|(it, _)| it.contract == code) {
            for (holder, held) in positions.into_iter().filter(|(holder, _)| *holder != ("M3", "A")) {
                let (from, to) = if held > 0 { (holder, ("M3", "A")) } else { (("M3", "A"), holder) };
                let id = self.id(trades.len());
                trades.push(Deal { kind: DealKind::Trade, id, date, series, quantity: held.abs(), from, to });
            }
        }
        (!trades.is_empty()).then_some(Input::Deals(trades))
    }

    /// A transfer or an exercise of a little, of all that is held, or of one more.
    pub(super) fn drawing(&mut self) -> Option<Deal> {
        let (series, positions) = self.choose(self.model.book.positions(DAYS[*self.today]))?;
        let (longs, shorts): (Vec<_>, Vec<_>) = positions.into_iter().partition(|(_, held)| *held > 0);
        let long = self.choose(longs)?;
        let short = self.choose(shorts)?;
        let (kind, (from, most), to) = if series.strike.is_some() && self.one_in(2) {
            (DealKind::Exercise, (long.0, long.1.min(-short.1)), short.0)
        } else {
            let giver = self.pick([long, short]);
            (DealKind::Transfer, giver, self.other_than(giver.0))
        };
        let quantity = self.pick([most.signum(), most, most, most, most + most.signum()]);
        Some(self.deal(kind, series, quantity, from, to))
    }

    /// A principal account gives a client what it owes, a part of it, or one more.
    pub(super) fn hand_back(&mut self) -> Option<Input> {
        let debts = self.model.book.owed.iter().filter(|(_, debt)| debt.quantity != 0);
        let (&(series, principal, client), debt) = self.choose(debts)?;
        let owed = debt.quantity;
        let quantity = self.pick([owed, owed, owed, owed.signum(), owed + owed.signum()]);
        Some(Input::Deals(vec![self.deal(DealKind::Transfer, series, quantity, principal, client)]))
    }

    pub(super) fn porting(&mut self) -> Input {
        let from = self.holder();
        let to = self.other_than(from);
        let is_whole_member = self.one_in(2);
        let from = (from.0, (!is_whole_member).then_some(from.1));
        let to = (to.0, (from.0 == to.0 || !is_whole_member && self.one_in(2)).then_some(to.1));
        Input::Port(Porting { from, to, date: self.any_date() })
    }

    pub(super) fn id(&self, nth: usize) -> Name {
        name(format!("D{}-{nth}", self.number))
    }

    fn deal(&mut self, kind: DealKind, series: Series, quantity: i128, from: Holder, to: Holder) -> Deal {
        Deal { kind, id: self.id(0), date: self.any_date(), series, quantity, from, to }
    }

    fn other_than(&mut self, holder: Holder) -> Holder {
        let fallback = if holder.0 == "M3" { ("M1", "A") } else { ("M3", "A") };
        Some(self.holder()).filter(|other| *other != holder).unwrap_or(fallback)
    }
}
