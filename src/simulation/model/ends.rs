//! How series and contracts end.

use std::collections::BTreeSet;

use super::{Model, State, Verdict};
use crate::simulation::{
    input::{Date, Exercise, Instruction, Name, Series, Share, Terms},
    kind::Kind,
};

/// Whether the action may adjust the series of this expiry day.
pub(super) fn comes_before(terms: Terms, expiry: Date) -> bool {
    terms.ldt < expiry && !matches!(terms.kind, Kind::CashDividend { .. } | Kind::NoAdjustment)
}

impl Model {
    pub(super) fn expire(&mut self, date: Date, confirm: bool, exercise: Exercise, verdict: &mut Verdict) {
        let due = self.due_to_expire(date);
        if let Some(instruction) = exercise.instruction() {
            self.instruct(instruction, verdict);
        }
        for &key @ (share, expiry) in &due {
            verdict
                .refuse("expiry_before_action", self.pending(share).any(|terms| comes_before(terms, expiry)));
            if exercise.is_exercising() || !confirm {
                verdict.refuse("expiry_before_action", self.has_part_pending(share, expiry));
                verdict.refuse("close_missing", self.try_exercise(key).faults.contains("close_missing"));
            }
            verdict.refuse("unconfirmed", !confirm && self.is_expiry_doubtful(key, exercise));
        }
        self.order_expiry(date, due, confirm, exercise, verdict);
    }

    /// Whether options would lapse in the money, an instruction would go unheeded, or a client's claim would end.
    pub(super) fn is_expiry_doubtful(&self, key: (Share, Date), exercise: Exercise) -> bool {
        let is_due = |series: &Series| self.book.share_of(series).zip(series.expiry) == Some(key);
        let is_unheeded = |it: &Instruction| {
            if exercise.is_exercising() {
                self.find_position(it.series, it.holder) <= 0
            } else {
                !it.abandons
            }
        };
        self.list_debts().keys().any(|(series, ..)| is_due(series))
            || self.inputs.instructions.values().any(|it| is_due(&it.series) && is_unheeded(it))
            || exercise == Exercise::None && self.try_exercise(key).expiries_in_the_money.contains(&key)
    }

    /// Whether an action is still to change what one of these options delivers.
    pub(super) fn has_part_pending(&self, share: Share, expiry: Date) -> bool {
        let is_due = |it: &Series| (self.book.share_of(it), it.expiry) == (Some(share), Some(expiry));
        let options =
            self.book.positions(Date::MAX).into_keys().filter(|it| it.strike.is_some() && is_due(it));
        let parts = options.flat_map(|it| self.book.deliverable(it.contract, expiry).shares.into_keys());
        let mut pending = parts.flat_map(|part| self.pending(part));
        pending.any(|terms| comes_before(terms, expiry) && terms.ex_date <= expiry)
    }

    pub(super) fn due_to_expire(&self, date: Date) -> BTreeSet<(Share, Date)> {
        let ordered = self.inputs.expiry_orders.iter().max().copied();
        let open = self.book.positions(Date::MAX);
        let mut due = BTreeSet::new();
        for series in
            self.book.entries.iter().map(|entry| entry.series).filter(|series| !series.outlives(date))
        {
            if series.expiry > ordered || open.contains_key(&series) {
                due.extend(self.book.share_of(&series).zip(series.expiry));
            }
        }
        &due - &self.inputs.expired
    }

    pub(super) fn order_expiry(
        &mut self,
        date: Date,
        due: BTreeSet<(Share, Date)>,
        confirm: bool,
        exercise: Exercise,
        verdict: &mut Verdict,
    ) {
        if due.is_empty() {
            return;
        }
        self.require_sealed(date, confirm, verdict);
        self.inputs.expiry_orders.push(date);
        if exercise.is_exercising() {
            self.inputs.exercised.extend(&due);
        }
        self.inputs.has_priced_order |= exercise.is_exercising() || exercise == Exercise::None && !confirm;
        self.inputs.unexpired.retain(|key| !due.contains(key));
        self.inputs.expired.extend(due);
    }

    pub fn has_expired(&self, share: Share, series: Series) -> bool {
        series.expiry.is_some_and(|expiry| self.inputs.expired.contains(&(share, expiry)))
    }

    pub(super) fn terminate(
        &mut self,
        code: Option<Name>,
        date: Date,
        quiet_days: u16,
        confirm: bool,
        verdict: &mut Verdict,
    ) {
        let Some(code) = code else {
            return self.sweep(
                self.book.contracts.keys().copied().collect(),
                date,
                quiet_days,
                confirm,
                verdict,
            );
        };
        if !self.inputs.terminated.contains_key(code) {
            verdict.must_refuse.extend(self.obstacles(code, date, quiet_days).must_refuse);
            verdict.refuse("unconfirmed", !confirm && self.has_debts_in(code));
            self.require_sealed(date, confirm, verdict);
            self.inputs.terminated.insert(code, date);
        }
    }

    pub(super) fn sweep(
        &mut self,
        codes: Vec<Name>,
        date: Date,
        quiet_days: u16,
        confirm: bool,
        verdict: &mut Verdict,
    ) {
        for code in codes {
            let can_end = !self.inputs.terminated.contains_key(code)
                && self.obstacles(code, date, quiet_days).must_refuse.is_empty();
            if can_end && !self.has_debts_in(code) {
                self.require_sealed(date, confirm, verdict);
                self.inputs.terminated.insert(code, date);
            }
        }
    }

    fn has_debts_in(&self, code: Name) -> bool {
        self.list_debts().keys().any(|(series, ..)| series.contract == code)
    }

    fn obstacles(&self, code: Name, date: Date, quiet_days: u16) -> Verdict {
        let mut verdict = Verdict::default();
        let Some(contract) = self.book.contracts.get(code) else {
            verdict.refuse("unknown_contract", true);
            return verdict;
        };
        let mut moves = self.book.entries.iter().filter(|entry| entry.series.contract == code);
        verdict.refuse("not_temporary", !contract.is_temporary);
        verdict.refuse("before_listing", date < contract.first_day);
        verdict
            .refuse("open_interest", self.book.positions(date).keys().any(|series| series.contract == code));
        verdict
            .refuse("recent_movement", moves.any(|entry| (date - entry.date).num_days() < quiet_days.into()));
        let changes_basket = |terms: Terms| {
            let mut changes = self.book.basket_changes.get(code).into_iter().flatten();
            changes.any(|change| (change.share, change.ex_date) == (terms.share, terms.ex_date))
        };
        verdict.refuse(
            "recent_movement",
            self.terms_in(State::Applied).any(|terms| terms.ldt >= date && changes_basket(terms)),
        );
        verdict.refuse(
            "termination_before_action",
            self.pending(contract.listing.share).any(|due| due.ex_date <= date),
        );
        verdict
    }
}
