//! An action's inputs, and when it may run or be taken back.

use std::iter::successors;

use chrono::Datelike;

use super::{Action, Model, Source, State, Verdict, book::Book, kinds::Treatment};
use crate::simulation::input::{Date, Mills, Name, Nomination, Series, Share, Terms};
use crate::simulation::kind::Kind;

impl Model {
    pub(super) fn announce(&mut self, actor: Name, terms: Terms, verdict: &mut Verdict) {
        match self.inputs.actions.get(terms.id) {
            Some(known) => {
                verdict.refuse("action_withdrawn", known.state == State::Withdrawn);
                verdict.refuse("action_postponed", known.state == State::Postponed);
                verdict.refuse("action_differs", known.terms != terms);
            }
            None => self.accept(actor, terms, verdict),
        }
    }

    pub(super) fn amend(&mut self, actor: Name, terms: Terms, verdict: &mut Verdict) {
        let Some(known) = self.live_action(terms.id, verdict) else { return };
        if known.terms != terms || known.state == State::Postponed {
            verdict.refuse("already_applied", known.state == State::Applied);
            self.accept(actor, terms, verdict);
        }
    }

    pub(super) fn live_action(&self, id: Name, verdict: &mut Verdict) -> Option<Action> {
        let action = self.inputs.actions.get(id);
        verdict.refuse("unknown_action", action.is_none());
        verdict.refuse("action_withdrawn", action.is_some_and(|action| action.state == State::Withdrawn));
        action.filter(|action| action.state != State::Withdrawn).cloned()
    }

    pub(super) fn accept(&mut self, actor: Name, terms: Terms, verdict: &mut Verdict) {
        self.require_known(terms.share, verdict);
        self.require_fit(terms, verdict);
        let contracts =
            Vec::from_iter(self.book.contracts.values().filter(|it| it.listing.share == terms.share));
        let has_ended = |end: Terms| end.ex_date <= terms.ldt && end.id != terms.id;
        let has_ceased = contracts.iter().all(|contract| contract.ended_by.is_some_and(has_ended));
        verdict.refuse("share_ceased", !contracts.is_empty() && has_ceased);
        // An earlier action may yet list the source.
        let is_unknown =
            terms.new_code.is_some_and(|(source, _)| contracts.iter().all(|it| it.listing.code != source));
        verdict.refuse(
            "unknown_source",
            is_unknown && self.pending(terms.share).all(|due| due.ex_date >= terms.ex_date),
        );
        let mut others =
            self.inputs.actions.values().filter(|it| {
                matches!(it.state, State::Announced | State::Applied) && it.terms.id != terms.id
            });
        verdict.refuse(
            "ex_date_taken",
            others.any(|it| (it.terms.share, it.terms.ex_date) == (terms.share, terms.ex_date)),
        );

        self.inputs
            .linked
            .extend(terms.kind.other_share().into_iter().flat_map(|other| [other, terms.share]));
        let has_run = self.inputs.actions.get(terms.id).is_some_and(|old| old.has_run);
        self.inputs.actions.insert(
            terms.id,
            Action { terms, by: actor, state: State::Announced, has_run, is_on_hold: false, approval: None },
        );
    }

    /// Without a contract, a basket or an earlier action may still make it known.
    fn require_known(&self, share: Share, verdict: &mut Verdict) {
        verdict.allow(
            "unknown_share",
            self.book.contracts.values().all(|contract| contract.listing.share != share),
        );
    }

    fn require_fit(&self, terms: Terms, verdict: &mut Verdict) {
        verdict.refuse("ex_date_not_business_day", !self.is_business_day(terms.ex_date));
        let eve = successors(terms.ex_date.pred_opt(), Date::pred_opt).find(|day| self.is_business_day(*day));
        verdict.refuse("ldt_mismatch", eve != Some(terms.ldt));
    }

    pub fn is_business_day(&self, day: Date) -> bool {
        day.weekday().number_from_monday() <= 5 && !self.inputs.holidays.contains(&day)
    }

    pub(super) fn postpone(&mut self, id: Name, verdict: &mut Verdict) {
        let Some(action) = self.live_action(id, verdict) else { return };
        verdict.refuse("already_applied", action.state == State::Applied);
        self.inputs.actions.insert(id, Action { state: State::Postponed, approval: None, ..action });
    }

    /// The action, if it is still to run. It is refused unless it has final terms that hold.
    pub(super) fn action_to_run(&self, id: Name, verdict: &mut Verdict) -> Option<Action> {
        let action = self.live_action(id, verdict)?;
        verdict.refuse("action_postponed", action.state == State::Postponed);
        verdict.refuse("action_provisional", action.terms.is_provisional);
        Some(action).filter(|it| it.state == State::Announced)
    }

    pub(super) fn withdraw(&mut self, id: Name, verdict: &mut Verdict) {
        let Some(action) = self.inputs.actions.get_mut(id) else {
            return verdict.refuse("unknown_action", true);
        };
        verdict.refuse("already_applied", action.state == State::Applied);
        action.state = State::Withdrawn;
    }

    pub(super) fn close(
        &mut self,
        day: (Share, Date),
        new: (Mills, Name),
        has_reason: bool,
        verdict: &mut Verdict,
    ) {
        self.require_known(day.0, verdict);
        let old = self.inputs.closes.get(&day).map(|(price, _)| *price);
        if old == Some(new.0) {
            return;
        }
        verdict.refuse("close_differs", old.is_some() && !has_reason);
        let is_used = self.terms_in(State::Applied).any(|run| run.close_day() == day && run.needs_close());
        verdict.refuse("close_in_use", is_used || self.book.closes_exercised_at.contains(&day));
        let is_near = |(_, expiry): &(Share, Date)| (0..5).contains(&(day.1 - *expiry).num_days());
        verdict
            .allow("close_in_use", self.inputs.has_priced_order && self.inputs.expired.iter().any(is_near));
        self.inputs.closes.insert(day, new);
    }

    pub(super) fn nominate(&mut self, new: Nomination, verdict: &mut Verdict) {
        let is_rival =
            |old: &&Nomination| (old.action, old.member, old.date) == (new.action, new.member, new.date);
        if self.inputs.nominations.iter().rfind(is_rival) == Some(&new) {
            return;
        }
        let Some(action) = self.live_action(new.action, verdict) else { return };
        let is_postponed = action.state == State::Postponed;
        verdict.refuse("nomination_too_late", new.date >= action.terms.ex_date && !is_postponed);
        verdict.refuse("already_applied", action.state == State::Applied);
        self.require_may_nominate(
            (new.member, new.principal),
            if is_postponed { new.date } else { action.terms.ex_date },
            verdict,
        );
        self.inputs.nominations.push(new);
    }

    pub(super) fn apply(&mut self, id: Name, confirm: bool, verdict: &mut Verdict) {
        let Some(action) = self.action_to_run(id, verdict) else {
            return;
        };
        let is_doubtful = self.plan(action.terms, verdict);
        verdict.refuse("later_trades", is_doubtful && !confirm);
        self.require_sealed(action.terms.ldt, confirm, verdict);
        self.require_approval(&action, verdict);
        if !confirm && !self.is_approved(&action) {
            verdict.refuse("unconfirmed", self.is_run_doubtful(action.terms));
            verdict.allow("unconfirmed", self.may_run_be_doubtful(action.terms));
        }
        let is_nominated = self.inputs.nominations.iter().any(|it| it.action == id && it.principal.is_some());
        for name in ["unknown_account", "account_closed", "not_house_account"] {
            verdict.allow(name, is_nominated && !self.inputs.register.is_empty());
        }
        self.set_applied(id);
    }

    /// Whether the run has worthless rights, or pays back over a tenth of the close.
    fn is_run_doubtful(&self, terms: Terms) -> bool {
        let Some(&(close, _)) = self.inputs.closes.get(&terms.close_day()) else { return false };
        match terms.kind {
            Kind::CapitalReduction { amount, dividend } => amount * 10 > close - dividend,
            Kind::RightsIssue { .. } => terms.kind.treatment(Some(close)) == Some(Treatment::Nothing),
            _ => false,
        }
    }

    /// Whether a check that the model does not make may apply: on dividends, close-outs, related shares or equal terms.
    fn may_run_be_doubtful(&self, terms: Terms) -> bool {
        let is_equal = |other: Terms| (other.share, other.kind) == (terms.share, terms.kind);
        terms.kind.dividend() > 0
            || terms.kind.other_share().is_some()
            || matches!(
                terms.kind,
                Kind::SpecialDividend { .. }
                    | Kind::Combined(_)
                    | Kind::CashTakeover { .. }
                    | Kind::Delisting { .. }
            )
            || self.terms_in(State::Applied).any(is_equal)
    }

    pub(super) fn set_applied(&mut self, id: Name) {
        let action = self.inputs.actions.get_mut(id).unwrap();
        (action.state, action.has_run, action.approval) = (State::Applied, true, None);
        action.is_on_hold = false;
    }

    /// The run alone, on the book as it stands.
    pub(super) fn trial_run(&self, terms: Terms) -> Book {
        let Book { contracts, entries, codes, basket_changes, .. } = self.book.clone();
        let mut trial = Book { contracts, entries, codes, basket_changes, ..Book::default() };
        trial.run(&self.inputs, terms);
        trial
    }

    /// Refuses a run that cannot come next. Says whether it would close out a series that has since changed.
    pub(super) fn plan(&self, terms: Terms, verdict: &mut Verdict) -> bool {
        self.require_turn(terms, verdict);
        let names = |share: Share| share == terms.share || terms.kind.other_share() == Some(share);
        verdict.refuse(
            "later_action_applied",
            self.terms_in(State::Applied).any(|it| names(it.share) && it.ldt > terms.ldt),
        );
        let trial = self.trial_run(terms);
        verdict.must_refuse.extend(&trial.faults);
        // The model does not carry a close through earlier runs, as the ledger does to compare it with a deduction.
        let has_earlier_run = self.terms_in(State::Applied).any(|it| it.share == terms.share);
        verdict
            .allow("adjusted_price_not_positive", has_earlier_run && terms.calculate_deduction().is_some());
        let run = &trial.runs[terms.id];

        let later = Vec::from_iter(self.book.entries.iter().filter(|it| it.date > terms.ldt));
        let on_share = || later.iter().filter(|it| self.book.share_of(&it.series) == Some(terms.share));
        let is_ported = run.adjusts && on_share().any(|entry| matches!(entry.source, Source::Porting(_)));
        let is_traded = on_share().any(|it| {
            matches!(it.source, Source::Deal(_) | Source::Opening)
                && !self.book.contracts[it.series.contract].is_basket
        });
        verdict.refuse("trades_after_end", terms.kind.ends_the_share() && (is_ported || is_traded));
        let is_exercised = self.inputs.exercised.iter().any(|(_, day)| *day > terms.ldt);
        verdict.allow("run_touches_expired", is_exercised && self.inputs.linked.contains(terms.share));
        let mut is_doubtful = is_ported;
        for (&from, &to) in &run.moves {
            verdict.refuse("run_touches_terminated", self.inputs.terminated.contains_key(from.contract));
            let is_expired = |series: Series| self.has_expired(trial.share_of(&series).unwrap(), series);
            verdict.refuse("run_touches_expired", is_expired(from) || to.is_some_and(is_expired));
            let is_moved = |series: Series| {
                self.inputs.expiry_moves.values().any(|it| it.takes(trial.share_of(&series), series))
            };
            verdict.refuse("run_touches_moved", is_moved(from) || to.is_some_and(is_moved));
            let is_closed_out = from.strike.is_some() || to != Some(from);
            is_doubtful |= later.iter().any(|it| match it.source {
                Source::Deal(_) => is_closed_out && it.series == from,
                Source::Opening => Some(it.series) == to,
                _ => false,
            });
        }
        is_doubtful
    }

    /// Date order holds across shares too, where one action brings positions or a basket to the other's share.
    pub(super) fn require_turn(&self, terms: Terms, verdict: &mut Verdict) {
        self.require_fit(terms, verdict);
        let names_it =
            |other: &Terms| other.share == terms.share || other.kind.other_share() == Some(terms.share);
        let mut others = self.terms_in(State::Announced).filter(|other| other.id != terms.id);
        verdict.refuse(
            "earlier_action_pending",
            others.any(|other| names_it(&other) && other.ex_date < terms.ex_date),
        );
    }

    /// The ledger appends the opposite entries; the model just forgets the run.
    pub(super) fn reverse(&mut self, id: Name, verdict: &mut Verdict) {
        let Some(action) = self.inputs.actions.get(id) else { return verdict.refuse("unknown_action", true) };
        let (terms, Some(run)) = (action.terms, self.book.runs.get(id)) else {
            return verdict.refuse("not_applied", !action.has_run);
        };
        let is_reopened = |series: Series| {
            run.moves
                .iter()
                .any(|(from, to)| *to == Some(series) && (from.strike.is_some() || *from != series))
        };
        let is_traded =
            self.inputs.deals.values().any(|deal| deal.date > terms.ldt && is_reopened(deal.series));
        let on_share =
            self.terms_in(State::Applied).filter(|it| it.share == terms.share && it.ex_date >= terms.ex_date);
        let on_share: Vec<Name> = on_share.map(|other| other.id).collect();
        let is_adjusted_again = on_share
            .iter()
            .any(|other| *other != id && (self.book.runs[other].adjusts || self.book.has_paid(other)));
        verdict.refuse("run_in_use", is_traded || is_adjusted_again);
        verdict.allow("run_in_use", self.has_acted_since(terms));
        // Later runs that adjusted nothing go too.
        for other in on_share {
            let action = self.inputs.actions.get_mut(other).unwrap();
            (action.state, action.is_on_hold) = (State::Announced, true);
        }
    }

    /// Whether anything is dated after the run that could rest on it.
    fn has_acted_since(&self, terms: Terms) -> bool {
        let is_linked = |share: Share| self.inputs.linked.contains(share);
        let is_near = |share: Share| share == terms.share || is_linked(share) && is_linked(terms.share);
        let later =
            self.book.entries.iter().filter(|it| it.date > terms.ldt && it.source != Source::Run(terms.id));
        later.filter_map(|entry| self.book.share_of(&entry.series)).any(is_near)
            || self.inputs.expired.iter().any(|&(share, day)| day > terms.ldt && is_near(share))
            || self.inputs.terminated.values().any(|day| *day > terms.ldt)
            || self
                .terms_in(State::Applied)
                .any(|it| it.id != terms.id && it.ldt >= terms.ldt && is_near(it.share))
    }
}
