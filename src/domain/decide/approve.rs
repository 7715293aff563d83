//! Four eyes: nobody's own work goes through unseen.

use super::{Decision, Journal, Outcome, guards, plausibility};
use crate::domain::{
    ActionId, Actor, Date, Digest, Seq, Series,
    book::{Action, Book, Needs, RecordedPrice, Span, Subject},
    event::{Accepted, Approval, Event, Run},
    refusal::{Loaded, Refusal, Warning, attempt},
};

/// Approves the run as it would be now.
pub struct ApproveRun {
    pub action: ActionId,
    /// Only if that is the run that was previewed.
    pub seen: Option<Digest>,
}

impl Decision for ApproveRun {
    type Answer = Outcome;

    fn needs(&self) -> Needs<'_> {
        Needs::of([Subject::Action(self.action.clone()), Subject::Codes])
    }

    fn span(&self, facts: &Book, _: Date) -> Loaded<Span> {
        guards::span(facts, facts.find_action(&self.action)?)
    }

    fn decide(&self, journal: &mut Journal) -> Result<Outcome, Refusal> {
        let book = &journal.book;
        let action = journal.book.action(&self.action)?;
        if action.run.is_some() {
            return Ok(Outcome::AlreadyDone);
        }
        guards::require_final(action)?;
        let run = guards::plan(book, action, None)?.run;
        guards::require_seen(&run, self.seen)?;
        require_other_eyes(book, action, &run, journal.actor())?;
        plausibility::require_positive_prices(book, &run)?;
        let warnings = plausibility::check_run(book, &run, None)?;
        let confirmed = Vec::from_iter(
            warnings
                .iter()
                .filter(|it| it.severity().requires_confirmation(book.is_strict()))
                .map(Accepted::from),
        );
        if attempt(require_approved(book, action, &run))?.is_ok()
            && confirmed.iter().all(|warning| is_confirmed_by_approval(action, warning))
        {
            return Ok(Outcome::AlreadyDone);
        }
        let is_confirmation = !confirmed.is_empty();
        let approval = Approval {
            action: self.action.clone(),
            share: run.terms.share.clone(),
            digest: run.digest,
            confirmed,
        };
        journal.record(run.ldt, Event::ActionApproved(Box::new(approval)));
        journal.warn_all(warnings);
        if is_confirmation {
            journal.record_confirmation();
        }
        Ok(Outcome::Recorded)
    }

    /// An approval is itself the confirmation of the run.
    fn is_exempt(&self) -> bool {
        true
    }
}

fn is_confirmed_by_approval(action: &Action, warning: &Accepted) -> bool {
    action.approval.as_ref().is_some_and(|approval| approval.value.confirmed.contains(warning))
}

/// Makes advisory each warning that the run's approver saw. One that arose later still requires confirmation.
pub fn confirm_warnings(
    book: &Book,
    action: &Action,
    run: &Run,
    warnings: Vec<Warning>,
) -> Loaded<Vec<Warning>> {
    if warnings.is_empty() || attempt(require_approved(book, action, run))?.is_err() {
        return Ok(warnings);
    }
    let confirm = |warning: Warning| match is_confirmed_by_approval(action, &Accepted::from(&warning)) {
        true => warning.into_advisory(),
        false => warning,
    };
    Ok(warnings.into_iter().map(confirm).collect())
}

/// Rejects a run while a proposal to withdraw, postpone or amend its action waits.
pub fn require_no_proposal(book: &Book, action: &Action) -> Result<(), Refusal> {
    match book.waiting_proposals()?.iter().find(|proposed| proposed.request().changes_terms_of(action.id())) {
        Some(proposed) => Err(Refusal::ProposalWaiting {
            action: action.id().clone(),
            id: proposed.id(),
            summary: proposed.proposal.value.summary.clone(),
        }),
        None => Ok(()),
    }
}

/// An approval counts only for the very run that was approved, and only from a second person.
pub fn require_approved(book: &Book, action: &Action, run: &Run) -> Result<(), Refusal> {
    let id = action.id().clone();
    let Some(approval) = &action.approval else { return Err(Refusal::ApprovalMissing { action: id }) };
    let is_independent = attempt(require_other_eyes(book, action, run, &approval.by))?.is_ok();
    if approval.value.digest != run.digest || !is_independent {
        return Err(Refusal::ApprovalVoid { action: id, by: approval.by.clone() });
    }
    Ok(())
}

/// Whether the policy keeps the action from running. If it has an approval, the book holds its span.
pub fn is_awaited(book: &Book, action: &Action) -> Loaded<bool> {
    if !book.four_eyes() {
        return Ok(false);
    }
    if action.approval.is_none() {
        return Ok(true);
    }
    match attempt(guards::plan(book, action, None))? {
        Ok(plan) => Ok(attempt(require_approved(book, action, &plan.run))?.is_err()),
        Err(_) => Ok(true),
    }
}

fn require_other_eyes(book: &Book, action: &Action, run: &Run, approver: &Actor) -> Result<(), Refusal> {
    for input in inputs_of(book, action, run)? {
        require_independent(book, approver, input.by, input.work)?;
    }
    Ok(())
}

/// Whoever adds a user or rotates its token has seen that token, so the two never count as four eyes.
pub fn require_independent(
    book: &Book,
    approver: &Actor,
    maker: &Actor,
    work: &'static str,
) -> Result<(), Refusal> {
    let saw_token = |one: &Actor, other: &Actor| {
        let named = book.users().iter().filter(|user| user.name.is_same_as(other));
        named.flat_map(|user| &user.tokens_by).any(|by| by.is_same_as(one))
    };
    if approver.is_same_as(maker) {
        return Err(Refusal::OwnWork { maker: maker.clone(), work });
    }
    if saw_token(approver, maker) || saw_token(maker, approver) {
        return Err(Refusal::NotIndependent { approver: approver.clone(), maker: maker.clone(), work });
    }
    Ok(())
}

/// Something that a person entered, and that a run rests on.
pub struct RunInput<'a> {
    pub seq: Seq,
    /// Which price it is, among those of its event.
    pub series: Option<&'a Series>,
    pub by: &'a Actor,
    pub work: &'static str,
}

/// The terms, and the close and prices that the run used.
pub fn inputs_of<'a>(book: &'a Book, action: &'a Action, run: &'a Run) -> Loaded<Vec<RunInput<'a>>> {
    let terms = &action.announcement;
    let mut inputs =
        vec![RunInput { seq: terms.seq, series: None, by: &terms.by, work: "entered the terms" }];
    if run.close.is_some()
        && let Some(close) = book.entered_close(run.terms.priced_share(), run.ldt)?
    {
        inputs.push(RunInput { seq: close.seq, series: None, by: &close.by, work: "entered the close" });
    }
    for (series, _) in run.prices() {
        if let Some(RecordedPrice { entered, .. }) = book.recorded_price(series, run.ldt)? {
            inputs.push(RunInput {
                seq: entered.seq,
                series: Some(series),
                by: &entered.by,
                work: "entered the prices",
            });
        }
    }
    Ok(inputs)
}
