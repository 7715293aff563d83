//! The commands that four eyes turn into proposals, and the effect that each one has.

use super::{
    effect::{Change, Effect, Snapshot},
    restate, reverse,
};
use crate::domain::{
    Date, Digest,
    book::{Book, Needs, Span, Subject},
    decide::{Decision, Journal, Outcome, Records, announce, expiry_move, policy, port, seal},
    event::{Porting, Request},
    refusal::{Loaded, Refusal},
};

impl Request {
    pub fn needs_second_person(&self, book: &Book) -> Loaded<bool> {
        // Moving the seal on and switching a policy on only make the ledger stricter.
        let is_sensitive = match self {
            Self::Seal(seal) => book.sealed() > Some(seal.date),
            Self::FourEyes(on) | Self::Strict(on) => !on,
            // Other amendments cannot put off a run, and the run itself needs approval.
            Self::Amend { submission, .. } => book
                .find_action(&submission.terms.id)?
                .is_some_and(|action| action.terms().is_rescheduled_by(&submission.terms)),
            Self::Correct(_)
            | Self::Reverse { .. }
            | Self::Withdraw { .. }
            | Self::Postpone { .. }
            | Self::Port(_)
            | Self::MoveExpiry(_) => true,
        };
        Ok(book.four_eyes() && is_sensitive)
    }
}

/// Carries it out, whatever the policy. `proposal.rs` has the ways in that people use.
impl Decision for Request {
    type Answer = Effect;

    fn needs(&self) -> Needs<'_> {
        match self {
            Self::Correct(correction) => correction.needs(),
            Self::Amend { submission, .. } => Needs::of(announce::subjects(&submission.terms)),
            Self::Reverse { action, .. } | Self::Withdraw { action, .. } | Self::Postpone { action, .. } => {
                Needs::of([Subject::Action(action.clone())])
            }
            Self::Port(porting) => port::needs(porting),
            Self::MoveExpiry(order) => expiry_move::needs(order),
            Self::Seal(_) | Self::FourEyes(_) | Self::Strict(_) => Needs::default(),
        }
    }

    fn span(&self, facts: &Book, today: Date) -> Loaded<Span> {
        match self {
            Self::Correct(correction) => correction.span(facts, today),
            Self::Reverse { action, .. } => reverse::span(facts, action),
            Self::Port(porting) => port::span(facts, porting),
            Self::MoveExpiry(order) => expiry_move::span(facts, order),
            Self::Withdraw { .. }
            | Self::Postpone { .. }
            | Self::Amend { .. }
            | Self::Seal(_)
            | Self::FourEyes(_)
            | Self::Strict(_) => Ok(Span::default()),
        }
    }

    fn decide(&self, journal: &mut Journal) -> Result<Effect, Refusal> {
        let before = Snapshot::of(&journal.book);
        let first = journal.book.head().next();
        let mut effect = Effect::new(self.to_string());
        match self {
            Self::Correct(correction) => restate::correct(journal, correction, &mut effect)?,
            Self::Reverse { action, reason } => reverse::reverse(journal, action, reason, &mut effect)?,
            Self::Withdraw { action, reason } => {
                let version = journal.book.action(action)?.version;
                let outcome = announce::withdraw(journal, action, reason)?;
                if outcome == Outcome::Recorded {
                    effect.changes.push(Change::Withdraw { action: action.clone(), version: Some(version) });
                }
            }
            Self::Postpone { action, reason } => {
                let version = journal.book.action(action)?.version;
                if announce::postpone(journal, action, reason)? == Outcome::Recorded {
                    effect.changes.push(Change::Postpone { action: action.clone(), version });
                }
            }
            Self::Amend { submission, reason, replaces } => {
                let id = &submission.terms.id;
                let old = Box::new(journal.book.action(id)?.announcement.value.clone());
                if announce::amend(journal, submission, reason, *replaces)? == Outcome::Recorded {
                    let new = Box::new(journal.book.action(id)?.announcement.value.clone());
                    effect.changes.push(Change::Amend { new, old });
                }
            }
            Self::Port(porting) => {
                let outcome = port::port(journal, porting)?;
                if outcome == Outcome::Recorded {
                    let Porting { from, to, date, .. } = porting.clone();
                    effect.changes.push(Change::Port { from, to, date });
                    effect.porting = Some(format!("PORT-{first}"));
                }
            }
            Self::MoveExpiry(order) => {
                let outcome = expiry_move::move_expiry(journal, order)?;
                if outcome == Outcome::Recorded {
                    effect.changes.push(Change::MoveExpiry(order.clone()));
                }
            }
            Self::Strict(on) => {
                let outcome = policy::set_strict(journal, *on);
                if outcome == Outcome::Recorded {
                    effect.changes.push(Change::Strict(*on));
                }
            }
            Self::Seal(to) => {
                let from = journal.book.sealed();
                let outcome = seal::seal(journal, to)?;
                if outcome == Outcome::Recorded {
                    effect.changes.push(Change::Seal { to: to.date, from });
                }
            }
            Self::FourEyes(on) => {
                let outcome = policy::set_four_eyes(journal, *on);
                if outcome == Outcome::Recorded {
                    effect.changes.push(Change::FourEyes(*on));
                }
            }
        }
        effect.expiry_move =
            journal.book.expiry_moves().range(first..).next().map(|(order, _)| format!("MOVE-{order}"));
        effect.compare(before, Snapshot::of(&journal.book));
        Ok(effect)
    }

    fn is_confirmed(&self) -> bool {
        matches!(self, Self::Correct(correction) if correction.confirm)
    }

    fn digest(effect: &Effect, _: &Records) -> Digest {
        effect.digest()
    }
}
