//! Users, and who may approve what.

use std::collections::BTreeMap;

use super::{
    Action, Model, State, Verdict, allocation::Positions, book::Run, fraction::Fraction, kinds::Treatment,
};
use crate::simulation::input::{Input, Mills, Name, Series, Terms};

#[derive(Debug, Clone, PartialEq)]
pub struct User {
    name: Name,
    added_by: Name,
    is_revoked: bool,
}

/// Who approved a run, and all that it would then have rested on.
#[derive(Debug, Clone, PartialEq)]
pub struct Approval {
    by: Name,
    close: Option<Mills>,
    principals: BTreeMap<Name, Name>,
    positions: Vec<(Series, i128, Positions)>,
    prices: Vec<(Series, Mills)>,
    paying: Vec<(Series, i128, (Fraction, Positions))>,
}

impl Model {
    pub(super) fn add_user(&mut self, actor: Name, name: Name, verdict: &mut Verdict) {
        verdict.refuse(
            "user_exists",
            self.inputs.users.iter().any(|user| user.name == name && !user.is_revoked),
        );
        self.inputs.users.push(User { name, added_by: actor, is_revoked: false });
    }

    pub(super) fn revoke_user(&mut self, name: Name, verdict: &mut Verdict) {
        match self.inputs.users.iter_mut().rfind(|user| user.name == name) {
            Some(user) => user.is_revoked = true,
            None => verdict.refuse("unknown_user", true),
        }
    }

    pub fn needs_second_person(&self, input: &Input) -> bool {
        self.inputs.four_eyes
            && match *input {
                Input::Seal { date, .. } => self.inputs.sealed > Some(date),
                Input::FourEyes(on) | Input::Strict(on) => !on,
                Input::Amend(new) => self.inputs.actions.get(new.id).is_some_and(|old| {
                    old.terms.ex_date != new.ex_date || new.is_provisional && !old.terms.is_provisional
                }),
                _ => input.is_request(),
            }
    }

    pub fn require_independent(&self, approver: Name, maker: Name, verdict: &mut Verdict) {
        let is_added =
            |user: &User| [(approver, maker), (maker, approver)].contains(&(user.name, user.added_by));
        verdict.refuse("own_work", approver == maker);
        verdict.refuse("not_independent", self.inputs.users.iter().any(is_added));
    }

    /// Of the runs that a correction leads to, on whatever no run rested on before.
    pub fn require_other_eyes_on_runs(&self, approver: Name, next: &Self, verdict: &mut Verdict) {
        for action in next.inputs.actions.values().filter(|action| action.state == State::Applied) {
            let terms = action.terms;
            let old = &self.inputs.actions[action.terms.id];
            if old.state != State::Applied || old.terms != terms {
                self.require_independent(approver, action.by, verdict);
            }
            for (series, entered) in next.prices_of(terms, &next.book.runs[terms.id]) {
                let mut same_day = self.terms_in(State::Applied).filter(|old| old.ldt == terms.ldt);
                if !same_day
                    .any(|old| self.prices_of(old, &self.book.runs[old.id]).contains(&(series, entered)))
                {
                    self.require_independent(approver, entered.1, verdict);
                }
            }
            let Some((price, by)) = next.close_of(terms) else { continue };
            let mut same_day =
                self.terms_in(State::Applied).filter(|old| old.close_day() == terms.close_day());
            if !same_day.any(|old| self.close_of(old) == Some((price, by))) {
                self.require_independent(approver, by, verdict);
            }
        }
    }

    pub(super) fn approve(&mut self, actor: Name, id: Name, verdict: &mut Verdict) {
        let Some(action) = self.action_to_run(id, verdict) else {
            return;
        };
        self.plan(action.terms, verdict);
        verdict.allow("too_large", self.book.entries.iter().any(|entry| entry.change > 1 << 40));
        self.require_other_eyes(actor, &action, verdict);
        if !self.is_approved(&action) {
            let approval = self.approval(actor, action.terms);
            self.inputs.actions.get_mut(id).unwrap().approval = Some(approval);
        }
    }

    pub(super) fn require_approval(&self, action: &Action, verdict: &mut Verdict) {
        let name = if action.approval.is_some() { "approval_void" } else { "approval_missing" };
        verdict.refuse(name, self.inputs.four_eyes && !self.is_approved(action));
    }

    pub fn is_approved(&self, action: &Action) -> bool {
        let (Some(approval), mut verdict) = (&action.approval, Verdict::default()) else { return false };
        self.require_other_eyes(approval.by, action, &mut verdict);
        verdict.must_refuse.is_empty() && *approval == self.approval(approval.by, action.terms)
    }

    fn require_other_eyes(&self, approver: Name, action: &Action, verdict: &mut Verdict) {
        let terms = action.terms;
        let prices =
            self.prices_of(terms, &self.trial_run(terms).runs[terms.id]).into_iter().map(|(_, it)| it);
        for maker in prices.chain(self.close_of(terms)).map(|(_, by)| by).chain([action.by]) {
            self.require_independent(approver, maker, verdict);
        }
    }

    fn close_of(&self, terms: Terms) -> Option<(Mills, Name)> {
        self.inputs.closes.get(&terms.close_day()).copied().filter(|_| terms.needs_close())
    }

    fn prices_of(&self, terms: Terms, run: &Run) -> Vec<(Series, (Mills, Name))> {
        run.priced
            .iter()
            .filter_map(|series| Some((*series, *self.inputs.prices.get(&(*series, terms.ldt))?)))
            .collect()
    }

    fn approval(&self, by: Name, terms: Terms) -> Approval {
        let run = &self.trial_run(terms).runs[terms.id];
        let size = |series: Series| self.book.contracts[series.contract].listing.size;
        let close = self.close_of(terms).map(|(price, _)| price);
        let members = self.inputs.nominations.iter().map(|nomination| nomination.member);
        let adjusts = terms.calculate_treatment(close) != Some(Treatment::Nothing);
        let reached = self.book.reached_by(terms).into_iter().filter(|_| adjusts);
        Approval {
            by,
            close,
            principals: members
                .filter_map(|member| Some((member, self.inputs.principal(terms, member)?)))
                .collect(),
            positions: reached.map(|(series, held)| (series, size(series), held)).collect(),
            prices: self
                .prices_of(terms, run)
                .into_iter()
                .map(|(series, (price, _))| (series, price))
                .collect(),
            paying: run.paying.iter().map(|(series, paid)| (*series, size(*series), paid.clone())).collect(),
        }
    }
}
