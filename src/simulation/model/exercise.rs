//! Options that are exercised as they expire.

use std::collections::BTreeMap;

use super::{
    Inputs, Model, Verdict,
    allocation::{Positions, allocate},
    book::{Book, Source},
    fraction::Fraction,
};
use crate::simulation::input::{Date, Holder, Instruction, Series, Share};

pub type Instructions = BTreeMap<(Series, Holder), Instruction>;

impl Model {
    /// Records an instruction for a series that has not expired.
    pub(super) fn instruct(&mut self, instruction: Instruction, verdict: &mut Verdict) {
        let Instruction { holder, series, quantity, .. } = instruction;
        let key = self.book.share_of(&series).zip(series.expiry);
        let is_expired = key.is_some_and(|key| self.inputs.expired.contains(&key));
        let is_replaced =
            self.inputs.instructions.get(&(series, holder)).is_some_and(|other| *other != instruction);
        if self.inputs.ever_instructed.contains(&instruction) && (is_expired || !is_replaced) {
            return;
        }
        if key.is_none() {
            return verdict.refuse("unknown_contract", true);
        }
        verdict.refuse("series_expired", is_expired);
        let is_held = self.find_position(series, holder) >= quantity.unwrap_or(1);
        verdict.refuse("too_few_options", !is_held);
        self.inputs.instructions.insert((series, holder), instruction);
        self.inputs.ever_instructed.push(instruction);
    }

    pub(super) fn find_position(&self, series: Series, holder: Holder) -> i128 {
        let entries =
            self.book.entries.iter().filter(|entry| (entry.series, entry.holder) == (series, holder));
        entries.map(|entry| entry.change).sum()
    }

    /// The book as it would be if the share's options of that day were exercised.
    pub(super) fn try_exercise(&self, key: (Share, Date)) -> Book {
        let mut inputs = self.inputs.clone();
        inputs.expired.insert(key);
        inputs.exercised.insert(key);
        Book::of(&inputs)
    }
}

impl Book {
    pub(super) fn exercise(&mut self, inputs: &Inputs, share: Share, day: Date, date: Date) {
        if !inputs.exercised.contains(&(share, day)) {
            return;
        }
        for (series, mut positions) in self.held.clone() {
            positions.retain(|_, held| *held != 0);
            let is_due = (self.share_of(&series), series.expiry) == (Some(share), Some(day));
            if !is_due || series.strike.is_none() || positions.is_empty() {
                continue;
            }
            let is_in_the_money = self.is_in_the_money(inputs, series, date);
            self.expiries_in_the_money.extend(is_in_the_money.then_some((share, day)));
            let (mut closed, shorts): (Positions, Positions) =
                positions.into_iter().partition(|(_, held)| *held > 0);
            let open_interest: i128 = closed.values().sum();
            for (holder, quantity) in &mut closed {
                let own = inputs.instructions.get(&(series, *holder));
                let named = own.map_or(0, |it| it.quantity.unwrap_or(*quantity).min(*quantity));
                *quantity = match (is_in_the_money, own.is_some_and(|it| it.abandons)) {
                    (true, true) => *quantity - named,
                    (true, false) => *quantity,
                    (false, true) => 0,
                    (false, false) => named,
                };
            }
            let exercised: i128 = closed.values().sum();
            if exercised == 0 {
                continue;
            }
            self.seen.note("an exercise at expiry", true);
            self.seen.note("a part assigned pro rata", exercised < open_interest && shorts.len() > 1);
            self.seen.note("an exercise out of the money", !is_in_the_money);
            self.seen.note("an exercise on a basket", self.contracts[series.contract].is_basket);
            closed.extend(allocate(&shorts, Fraction::new(open_interest, exercised), false, &mut self.seen));
            let future = Series { kind: "future", strike: None, ..series };
            for (holder, quantity) in closed {
                let bought = if series.kind == "call" { quantity } else { -quantity };
                self.enter(date, Source::Expiry(share, day), series, holder, -quantity);
                self.enter(date, Source::Expiry(share, day), future, holder, bought);
            }
        }
    }

    fn is_in_the_money(&mut self, inputs: &Inputs, series: Series, date: Date) -> bool {
        let basket = self.deliverable(series.contract, date);
        let mut worth = basket.cash;
        for (share, shares) in basket.shares {
            let close = inputs.closes.get(&(share, date));
            self.fault("close_missing", close.is_none());
            self.closes_exercised_at.insert((share, date));
            worth = worth + shares * Fraction::whole(close.map_or(0, |(price, _)| *price));
        }
        let cost =
            Fraction::whole(series.strike.unwrap()) * self.contracts[series.contract].listing.share_count();
        (if series.kind == "call" { worth - cost } else { cost - worth }).is_positive()
    }
}
