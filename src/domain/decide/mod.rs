//! Decisions: each says what it needs, then reads the journal's book and records events there, or refuses.
//!
//! A refusal may leave events in the journal. The caller drops it, so nothing is written.
//! `holiday.rs` is a short decision to read first. `admission.rs`, `screen.rs` and `guards.rs` hold what several share.

pub mod accounts;
pub mod admission;
pub mod announce;
pub mod apply;
pub mod approve;
pub mod batch;
pub mod close;
pub mod contracts;
pub mod deals;
pub mod exercise;
pub mod expire;
pub mod expiry_move;
pub mod guards;
pub mod hand_back;
pub mod holiday;
pub mod instructions;
mod journal;
mod lapse;
pub mod nominate;
pub mod opening;
pub mod plausibility;
pub mod policy;
pub mod port;
pub mod prices;
pub mod publish;
mod records;
pub mod screen;
pub mod seal;
pub mod suppose;
pub mod terminate;
pub mod users;

use crate::domain::{
    Actor, Date, DealId, Digest,
    book::{Book, Needs, Span},
    laws,
    refusal::{Loaded, Refusal, Warning},
};

pub use journal::Journal;
pub use records::Records;

/// A command that writes.
pub trait Decision: Send + 'static {
    type Answer: Send + 'static;

    /// Whether an empty ledger refuses it, so that a job which has lost its database does not report all clear.
    const NEEDS_HISTORY: bool = false;

    /// Whose facts it reads.
    fn needs(&self) -> Needs<'_>;

    /// Which closes and positions it reads, given those facts. It refuses nothing: that is for `decide`.
    fn span(&self, _facts: &Book, _today: Date) -> Loaded<Span> {
        Ok(Span::default())
    }

    /// The deals that it will likely book, in order, for the store to start on. A wrong forecast is rolled back.
    fn expected_deals(&self, _book: &Book) -> Loaded<Vec<DealId>> {
        Ok(Vec::new())
    }

    fn decide(&self, journal: &mut Journal) -> Result<Self::Answer, Refusal>;

    /// Whether a person has confirmed the warnings that require it.
    fn is_confirmed(&self) -> bool {
        false
    }

    /// Whether it needs nobody's confirmation, since it only shows, or carries out what was proposed.
    fn is_exempt(&self) -> bool {
        false
    }

    /// Stands for all that it does, so that what a person confirms can be held to what a dry run showed.
    fn digest(_answer: &Self::Answer, records: &Records) -> Digest {
        records.digest()
    }
}

/// The decision's span, and what the laws need beside it.
pub fn span(decision: &impl Decision, facts: &Book, today: Date) -> Loaded<Span> {
    Ok(laws::widen(facts, decision.span(facts, today)?))
}

/// The one way from a command to events that may be stored: decide, then check the laws.
pub fn run<D: Decision>(
    decision: &D,
    book: Book,
    actor: Actor,
    today: Date,
) -> Result<(D::Answer, Journal), Refusal> {
    let mut journal = Journal::new(book, actor, today)?;
    let answer = decision.decide(&mut journal)?;
    journal.check_laws()?;
    // What is done already stays safe to repeat.
    if decision.is_exempt() || journal.records.count() == 0 {
        return Ok((answer, journal));
    }
    if decision.is_confirmed() {
        journal.record_confirmation();
    } else {
        require_nothing_to_confirm(&journal.book, &journal.warnings)?;
    }
    Ok((answer, journal))
}

pub fn require_nothing_to_confirm(book: &Book, warnings: &[Warning]) -> Result<(), Refusal> {
    let warnings: Vec<Warning> =
        warnings.iter().filter(|it| it.severity().requires_confirmation(book.is_strict())).cloned().collect();
    if warnings.is_empty() { Ok(()) } else { Err(Refusal::Unconfirmed { warnings }) }
}

/// Returns the first of the guards, or lists them all beside the warnings that the same confirmation would accept.
fn require_no_guard(book: &Book, guards: Vec<Refusal>, warnings: &[Warning]) -> Result<(), Refusal> {
    let Some(first) = guards.first().cloned() else { return Ok(()) };
    match require_nothing_to_confirm(book, warnings) {
        Err(Refusal::Unconfirmed { warnings }) => Err(Refusal::Unconfirmed {
            warnings: guards.into_iter().map(Warning::WouldRefuse).chain(warnings).collect(),
        }),
        _ => Err(first),
    }
}

/// A command that finds its work already done succeeds, and records nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Recorded,
    AlreadyDone,
}
