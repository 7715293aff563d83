//! Plays steps through the ledger in memory and through the model, side by side. A disagreement is a panic.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    command::{self, Executor, value},
    input::{Date, Holder, Input, Name, Series, Step, Terms},
    memory::{Memory, records},
    model::{Inputs, Model, State, Verdict},
    observe::{self, assert_same},
};
use crate::domain::{
    Actor,
    book::Book,
    correct::proposal::Submit,
    correct::{self, effect::Effect},
    decide::{Decision, Journal},
    event::{Correction, LaterDeals, Request},
    laws,
    refusal::Refusal,
};

pub struct Player {
    pub memory: Memory,
    pub model: Model,
    /// In the order of the ledger's own.
    pub proposals: Vec<Proposal>,
    /// The cases of interest met so far: the model's notes, accepted inputs and refusals, by name.
    pub seen: BTreeSet<Name>,
}

pub struct Proposal {
    step: Step,
    request: Request,
    pub approved: Option<bool>,
    /// The model when it was made, and who would then have gained or lost.
    inputs: Inputs,
    gains: Gains,
}

type Gains = BTreeMap<(Series, Holder), i128>;
pub type Outcome = Result<Journal, Refusal>;

struct InMemory<'a>(&'a Memory, &'a Actor);

impl Executor for InMemory<'_> {
    type Outcome = Outcome;

    fn execute(self, decision: impl Decision) -> Outcome {
        self.0.decide(self.1, &decision).map(|(_, journal)| journal)
    }
}

impl Player {
    pub fn new(today: Date) -> Self {
        Self {
            memory: Memory::new(today),
            model: Model::default(),
            proposals: Vec::new(),
            seen: BTreeSet::new(),
        }
    }

    /// `None` if no command runs: the step names a proposal that does not exist, or its terms are invalid.
    pub fn play(&mut self, step: &Step) -> Option<Outcome> {
        // Terms that the model considers valid are parsed, and must be accepted, in `command::execute`.
        if let Some(terms) = step.input.terms()
            && let Some(violation) = terms.find_rulebook_violation()
        {
            let rejection = command::parse_terms(terms).err().map(|rejection| rejection.name());
            assert_eq!(rejection, Some("bad_terms"), "expected that {violation}");
            self.seen.insert(violation);
            return None;
        }
        let outcome =
            command::execute(&step.input, &self.memory, InMemory(&self.memory, &value(step.actor)))?;
        let next = match step.input {
            Input::Approve { back, has_wrong_digest } => {
                self.approve(step.actor, back, has_wrong_digest, &outcome)
            }
            Input::Reject { back } => self.reject(back, &outcome),
            _ if self.model.needs_second_person(&step.input) => self.propose(step, &outcome),
            Input::Correct(_) => self.try_out(step, &command::request(&step.input, &self.memory)).ok(),
            _ => self.ordinary(step, &outcome),
        };
        match &outcome {
            Ok(journal) if journal.records.count() > 0 => {
                let may_change_cash = matches!(step.input, Input::Prices { .. } | Input::Apply { .. });
                let moved = journal.book.changed_series().next().is_some() || may_change_cash;
                self.seen.insert((&step.input).into());
                assert_confirmation_recorded(&step.input, journal);
                self.memory.save(journal);
                self.model = next.unwrap_or_else(|| self.model.clone());
                self.check(moved);
                if matches!(step.input, Input::ExpireTonight(..)) && self.model.has_expiry_held_up() {
                    self.seen.insert("a share held up at a night's expiry");
                }
            }
            Ok(_) => assert!(
                next.is_none_or(|next| next.inputs == self.model.inputs),
                "the ledger recorded nothing"
            ),
            Err(refusal) => self.seen.extend(names(refusal)),
        }
        Some(outcome)
    }

    fn ordinary(&self, step: &Step, outcome: &Outcome) -> Option<Model> {
        let mut verdict = Verdict::default();
        let next = self.model.after(step.actor, &step.input, &mut verdict);
        verdict.refuse("proposal_waiting", self.has_waiting_proposal(&step.input));
        assert_agrees(&verdict, outcome.as_ref().err());
        let is_recorded = outcome.as_ref().ok()?.records.count() > 0;
        assert!(!is_recorded || next.inputs != self.model.inputs, "the ledger recorded what it already had");
        Some(next)
    }

    /// Whether the input would run an action whose withdrawal, postponement or amendment is proposed.
    fn has_waiting_proposal(&self, input: &Input) -> bool {
        let would_run = |terms: &Terms| match *input {
            Input::Apply { action, .. } | Input::ApplyTonight(action) => action == terms.id,
            Input::ApplyDue { date, .. } => terms.ex_date <= date,
            _ => false,
        };
        let waiting = self.proposals.iter().filter(|proposal| proposal.approved.is_none());
        let ids = BTreeSet::from_iter(waiting.filter_map(|proposal| match &proposal.step.input {
            Input::Withdraw(id) | Input::Postpone(id) | Input::Amend(Terms { id, .. }) => Some(*id),
            Input::Correct(it) => it.action.filter(|_| it.withdraw || it.terms.is_some()),
            _ => None,
        }));
        self.model.terms_in(State::Announced).filter(would_run).any(|terms| ids.contains(terms.id))
    }

    /// Carries a request out on both sides whatever the policy, and keeps nothing.
    fn try_out(&self, step: &Step, request: &Request) -> Result<Model, Refusal> {
        let submit = Submit {
            request: request.clone(),
            confirm: matches!(request, Request::Port(_)),
            is_dry_run: true,
        };
        let trial = self
            .memory
            .decide(&value(step.actor), &submit)
            .map(|(requested, journal)| (requested.effect, journal));
        let mut verdict = Verdict::default();
        let next = match &step.input {
            Input::Correct(correction) => {
                let restated =
                    trial.as_ref().ok().map(|(effect, journal)| observe::restated(&journal.book, effect));
                self.model.corrected(step.actor, correction, restated.as_ref(), &mut verdict)
            }
            input => self.model.after(step.actor, input, &mut verdict),
        };
        assert_agrees(&verdict, trial.as_ref().err());
        let (effect, journal) = trial?;
        assert_same_books(&journal.book, &next);
        let sizes = |model: &Model| {
            BTreeMap::from_iter(model.book.contracts.iter().map(|(code, it)| (*code, it.listing.size)))
        };
        assert_eq!(
            effect.contracts.is_empty(),
            sizes(&self.model) == sizes(&next),
            "the effect misstates the sizes"
        );
        assert!(
            !effect.differences.is_empty() || gains(&self.model, &next).is_empty(),
            "the effect hides who gains"
        );
        assert!(
            effect.cash_changes().count() == holders_paid_otherwise(&self.model, &next),
            "the effect misstates whose cash changes"
        );
        Ok(next)
    }

    fn propose(&mut self, step: &Step, outcome: &Outcome) -> Option<Model> {
        let request = command::request(&step.input, &self.memory);
        let trial = self.try_out(step, &request);
        assert_eq!(
            outcome.as_ref().err(),
            trial.as_ref().err(),
            "a proposal is refused as its request would be"
        );
        let next = trial.ok()?;
        let events = records(outcome.as_ref().ok()?);
        assert!(
            events.iter().all(|record| ["proposal_made", "command_confirmed"].contains(&record.event.name())),
            "a proposal changed the book"
        );
        if !events.is_empty() {
            let inputs = self.model.inputs.clone();
            let gains = gains(&self.model, &next);
            self.proposals.push(Proposal { step: step.clone(), request, approved: None, inputs, gains });
        }
        None
    }

    fn approve(
        &mut self,
        approver: Name,
        back: usize,
        has_wrong_digest: bool,
        outcome: &Outcome,
    ) -> Option<Model> {
        let place = self.proposals.len() - 1 - back;
        let mut verdict = Verdict::default();
        let mut next = None;
        let proposal = &self.proposals[place];
        verdict.refuse("preview_stale", has_wrong_digest);
        verdict.refuse("proposal_ended", proposal.approved == Some(false));
        if proposal.approved.is_none() {
            self.model.require_independent(approver, proposal.step.actor, &mut verdict);
            verdict.allow("proposal_stale", self.model.inputs != proposal.inputs);
            let is_same_request = command::request(&proposal.step.input, &self.memory) == proposal.request;
            if !is_same_request {
                // It names a porting that has since gone, which an input cannot say.
                assert!(outcome.is_err(), "a proposal to take back a porting outlived it");
                return None;
            }
            match self.try_out(&proposal.step, &proposal.request) {
                Ok(model) => {
                    verdict.refuse("proposal_stale", gains(&self.model, &model) != proposal.gains);
                    self.model.require_other_eyes_on_runs(approver, &model, &mut verdict);
                    next = Some(model);
                }
                Err(refusal) => verdict.must_refuse.extend(names(&refusal)),
            }
        }
        assert_agrees(&verdict, outcome.as_ref().err());
        outcome.as_ref().ok()?;
        self.proposals[place].approved = Some(true);
        next
    }

    fn reject(&mut self, back: usize, outcome: &Outcome) -> Option<Model> {
        let proposal = self.proposals.iter_mut().nth_back(back)?;
        let mut verdict = Verdict::default();
        verdict.refuse("proposal_ended", proposal.approved == Some(true));
        assert_agrees(&verdict, outcome.as_ref().err());
        proposal.approved.get_or_insert(false);
        None
    }

    /// The two books agree, and all the laws hold on the whole of the ledger's.
    fn check(&mut self, has_moved: bool) {
        let book = &self.memory.book;
        assert_same_books(book, &self.model);
        assert_eq!(laws::breaches_on(book, &book.loaded_shares()).unwrap(), [], "a law is broken");
        self.seen.extend(&self.model.book.seen.0);
        if !has_moved {
            return;
        }
        let mut journal = Journal::new(book.clone(), value("auditor"), self.memory.today).unwrap();
        let nothing = Correction { later_deals: Some(LaterDeals::Carry), ..Correction::new(value("law 6")) };
        correct::from_first_day(&mut journal, &nothing, &mut Effect::default())
            .expect("the book cannot be restated");
        let [before, after] = [book, &journal.book].map(observe::changes_in_ledger);
        assert_same("law 6 is broken: the positions", [("before", before), ("once restated", after)]);
        let [before, after] = [book, &journal.book].map(observe::cash_in_ledger);
        assert_same("law 6 is broken: the payments", [("before", before), ("once restated", after)]);
    }
}

fn assert_same_books(book: &Book, model: &Model) {
    let ledger = "in the ledger";
    let naive = "in the model";
    assert_same(
        "the positions",
        [(ledger, observe::changes_in_ledger(book)), (naive, observe::changes_in_model(model))],
    );
    assert_same("the payments", [(ledger, observe::cash_in_ledger(book)), (naive, model.book.cash.clone())]);
    assert_same("the debts", [(ledger, observe::debts_in_ledger(book)), (naive, model.list_debts())]);
    assert_same(
        "the instructions",
        [(ledger, observe::instructions_in_ledger(book)), (naive, model.inputs.instructions.clone())],
    );
    assert_same(
        "the contracts",
        [(ledger, observe::contracts_in_ledger(book)), (naive, observe::contracts_in_model(model))],
    );
}

/// A broken law or a part that was not loaded is never among the model's refusals.
fn assert_agrees(verdict: &Verdict, refusal: Option<&Refusal>) {
    let Some(refusal) = refusal else {
        return assert!(verdict.must_refuse.is_empty(), "the ledger accepted it, against {verdict:?}");
    };
    let names = names(refusal);
    let is_expected =
        names.iter().any(|name| verdict.must_refuse.contains(name) || verdict.may_refuse.contains(name));
    let is_our_fault = names.contains(&"law_broken") || names.contains(&"not_loaded");
    assert!(
        is_expected && !is_our_fault,
        "the ledger refused it as {names:?}, against {verdict:?}: {refusal}"
    );
}

/// Of a file or of several actions, the name of each refusal in it.
fn names(refusal: &Refusal) -> Vec<Name> {
    match refusal {
        Refusal::BadRows { rows, .. } => rows.listed.iter().map(|(_, refusal)| refusal.name()).collect(),
        Refusal::Several { refusals } => refusals.iter().map(|(_, refusal)| refusal.name()).collect(),
        refusal => vec![refusal.name()],
    }
}

fn gains(before: &Model, after: &Model) -> Gains {
    let mut gains = Gains::new();
    for (model, sign) in [(before, -1), (after, 1)] {
        for entry in &model.book.entries {
            *gains.entry((entry.series, entry.holder)).or_default() += sign * entry.change;
        }
    }
    gains.retain(|_, gain| *gain != 0);
    gains
}

fn holders_paid_otherwise(before: &Model, after: &Model) -> usize {
    let mut changes: BTreeMap<Holder, i128> = BTreeMap::new();
    for (model, sign) in [(before, -1), (after, 1)] {
        for ((.., holder), cents) in &model.book.cash {
            *changes.entry(*holder).or_default() += sign * cents;
        }
    }
    changes.values().filter(|change| **change != 0).count()
}

/// Only these inputs choose whether to confirm. The others always do, or cannot.
fn assert_confirmation_recorded(input: &Input, journal: &Journal) {
    if let Input::Apply { confirm, .. }
    | Input::ApplyDue { confirm, .. }
    | Input::Expire { confirm, .. }
    | Input::Terminate { confirm, .. } = *input
    {
        let last = journal.records.clone().in_order().last();
        let is_recorded = last.is_some_and(|record| record.event.name() == "command_confirmed");
        assert_eq!(is_recorded, confirm, "the log misstates whether it was confirmed");
    }
}
