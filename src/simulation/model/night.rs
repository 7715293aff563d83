//! The steps that an end-of-day batch takes in its own way.

use super::{Model, State, Verdict, ends::comes_before};
use crate::simulation::input::{Date, Exercise, Share, Terms};

impl Model {
    pub(super) fn seal_tonight(&mut self, date: Date, verdict: &mut Verdict) {
        let mut skipped = self
            .inputs
            .sealed
            .iter()
            .flat_map(|sealed| sealed.iter_days().skip(1).take_while(|day| *day < date));
        verdict.refuse("night_missed", skipped.any(|day| self.is_business_day(day)));
        self.inputs.sealed = self.inputs.sealed.max(Some(date));
    }

    pub(super) fn expire_tonight(&mut self, date: Date, exercise: Exercise, verdict: &mut Verdict) {
        let mut due = self.due_to_expire(date);
        due.retain(|&key @ (share, expiry)| {
            !self.inputs.unexpired.contains(&key)
                && !self.is_held_up(share, expiry)
                && !self.has_part_pending(share, expiry)
                && !self.try_exercise(key).faults.contains("close_missing")
                && !self.is_expiry_doubtful(key, exercise)
        });
        self.order_expiry(date, due, false, exercise, verdict);
    }

    pub(super) fn terminate_tonight(&mut self, date: Date, quiet_days: u16, verdict: &mut Verdict) {
        let mut codes = Vec::from_iter(self.book.contracts.keys().copied());
        codes.retain(|code| !self.inputs.reinstated.contains(code));
        self.sweep(codes, date, quiet_days, false, verdict);
    }

    fn is_held_up(&self, share: Share, expiry: Date) -> bool {
        let names_it = |terms: Terms| terms.share == share || terms.kind.other_share() == Some(share);
        self.terms_in(State::Announced).any(|terms| names_it(terms) && comes_before(terms, expiry))
    }

    /// Whether an order to expire has passed an open series by, for the sake of an action.
    pub fn has_expiry_held_up(&self) -> bool {
        let Some(&ordered) = self.inputs.expiry_orders.iter().max() else { return false };
        self.due_to_expire(ordered).into_iter().any(|(share, expiry)| self.is_held_up(share, expiry))
    }
}
