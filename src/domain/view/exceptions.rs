//! What was done outside the daily routine, and by whom.

use std::{collections::BTreeMap, ops::RangeInclusive};

use schemars::JsonSchema;
use serde::Serialize;

use super::{CorrectionRow, MissedBatches};
use crate::domain::{
    Actor, Date, Seq, Timestamp, day_after,
    event::{Event, Market},
    value::{
        calendar::Calendar,
        row::{Cell, ColumnType},
    },
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ExceptionType {
    /// An attempt at an end-of-day batch in which a step was blocked.
    BatchIncomplete,
    /// Business days for which no batch had been run when a later day's was, or has been run yet.
    BatchMissed,
    /// A command that was given with `confirm`, or the approval of a run that required it.
    Confirm,
    /// A correction or a reversal.
    Correction,
    /// A run that was made after its ex-date.
    LateRun,
    /// The seal was moved back.
    MovedSeal,
    Policy,
    User,
}

impl Cell for ExceptionType {
    const TYPE: ColumnType = ColumnType::Text;
}

row!(ExceptionRow {
    /// The market's date when it was done.
    date: Date,
    what: ExceptionType,
    /// An action, a share, a user or a policy.
    subject: Option<String>,
    /// Who asked for it.
    actor: Actor,
    /// The second person, if it came by a proposal.
    approver: Option<Actor>,
    detail: String,
    /// The first and the last business date that it bears on.
    first_date: Date,
    last_date: Date,
    recorded_at: Timestamp,
    seq: Seq,
});

/// An event that may be an exception, with what its command says of it.
#[derive(Debug, Clone)]
pub struct Candidate {
    pub seq: Seq,
    pub command: Seq,
    pub recorded_at: Timestamp,
    pub actor: Actor,
    /// The proposal that the command carried out, and whose it was.
    pub proposal: Option<(Seq, Actor)>,
    pub event: Event,
    /// The type of the command's first event.
    pub first_type: String,
    /// The command's one action, or else its one share.
    pub subject: Option<String>,
    /// The business dates of the command's movements, closes and prices, or else that of its first event.
    pub days: RangeInclusive<Date>,
}

/// Takes the candidates in the order of the log.
pub struct Exceptions<F> {
    market: Market,
    calendar: Calendar,
    corrections: Vec<CorrectionRow>,
    in_words: F,
    sealed: Option<Date>,
    rows: Vec<ExceptionRow>,
    /// The attempt at the latest day's batch so far.
    last_batch: Option<(Date, Candidate)>,
    /// The place among the rows of each confirmation, by its command.
    confirmations: BTreeMap<Seq, usize>,
}

impl<F: Fn(&Event) -> String> Exceptions<F> {
    pub fn new(market: Market, calendar: Calendar, corrections: Vec<CorrectionRow>, in_words: F) -> Self {
        Self {
            market,
            calendar,
            last_batch: None,
            corrections,
            in_words,
            sealed: None,
            rows: Vec::new(),
            confirmations: BTreeMap::new(),
        }
    }

    pub fn take(&mut self, candidate: &Candidate) {
        if let Event::BatchAttempted(attempt) = &candidate.event {
            let last_date = self.last_batch.as_ref().map(|(date, _)| *date);
            if let Some(last_covered) = last_date.or(self.sealed) {
                self.add_missed_batches(last_covered, attempt.date, candidate);
            }
            if last_date < Some(attempt.date) {
                self.last_batch = Some((attempt.date, candidate.clone()));
            }
        }
        let row = self.row_of(candidate);
        if let Event::BookSealed(seal) = &candidate.event {
            self.sealed = Some(seal.date);
        }
        let Some(row) = row else { return };
        if row.what == ExceptionType::Confirm {
            self.confirmations.insert(candidate.command, self.rows.len());
        }
        // Only its approval shows what a confirmed proposal bears on.
        if let Some(place) =
            candidate.proposal.as_ref().and_then(|(proposal, _)| self.confirmations.get(proposal))
        {
            let confirmation = &mut self.rows[*place];
            confirmation.subject.clone_from(&row.subject);
            (confirmation.first_date, confirmation.last_date) = (row.first_date, row.last_date);
        }
        self.rows.push(row);
    }

    /// Adds the business days between `last_covered` and `end`. The row takes its actor and seq from `batch`.
    fn add_missed_batches(&mut self, last_covered: Date, end: Date, batch: &Candidate) {
        let Some(missed) = MissedBatches::between(&self.calendar, day_after(last_covered), end) else {
            return;
        };
        self.rows.push(ExceptionRow {
            date: *missed.days.start(),
            what: ExceptionType::BatchMissed,
            subject: Some(missed.days.start().to_string()),
            actor: batch.actor.clone(),
            approver: None,
            detail: missed.describe(),
            first_date: *missed.days.start(),
            last_date: *missed.days.end(),
            recorded_at: batch.recorded_at,
            seq: batch.seq,
        });
    }

    /// Adds the business days after the last batch and before `today`.
    pub fn add_batches_missed_until(&mut self, today: Date) {
        if let Some((date, batch)) = self.last_batch.take() {
            self.add_missed_batches(date, today, &batch);
        }
    }

    /// Those that were done in the period, and those that bear on one of its days, whenever they were done.
    pub fn within(mut self, period: &RangeInclusive<Date>) -> Vec<ExceptionRow> {
        let bears_on =
            |row: &ExceptionRow| row.first_date <= *period.end() && *period.start() <= row.last_date;
        self.rows.retain(|row| period.contains(&row.date) || bears_on(row));
        self.rows
    }

    fn row_of(&self, candidate: &Candidate) -> Option<ExceptionRow> {
        use ExceptionType::*;
        let Candidate { seq, command, recorded_at, actor, proposal, event, first_type, subject, days } =
            candidate;
        let proposer = proposal.as_ref().map(|(_, proposer)| proposer);
        let date = self.market.date_at(*recorded_at);
        let correction = self.corrections.iter().find(|correction| correction.command == *command);
        let days = correction.map_or(days.clone(), |it| it.first_date..=it.last_date);
        let words = (self.in_words)(event);
        let row = |what, subject: Option<String>, detail, days: RangeInclusive<Date>| ExceptionRow {
            date,
            what,
            subject,
            actor: proposer.unwrap_or(actor).clone(),
            approver: proposer.map(|_| actor.clone()),
            detail,
            first_date: *days.start(),
            last_date: *days.end(),
            recorded_at: *recorded_at,
            seq: *seq,
        };
        let of_today = |what, subject: &str| row(what, Some(subject.into()), words.clone(), date..=date);
        Some(match event {
            Event::CommandConfirmed(_) => {
                row(Confirm, subject.clone(), format!("{words} ({})", first_type.replace('_', " ")), days)
            }
            Event::CloseRecorded(close) => {
                row(Confirm, Some(close.share.to_string()), words, close.date..=close.date)
            }
            Event::BookRestated(restatement) => {
                let detail = match correction {
                    Some(CorrectionRow { runs_undone: Some(runs), runs_applied: None, .. }) => {
                        format!("{} (it took back {runs})", restatement.reason)
                    }
                    _ => restatement.reason.to_string(),
                };
                let action = restatement.action.as_ref().map(ToString::to_string);
                row(Correction, action.or(subject.clone()), detail, days)
            }
            Event::ActionApplied(run) if correction.is_none() && run.terms.ex_date < date => {
                let ex_date = run.terms.ex_date;
                let detail = format!("It went ex on {ex_date}, and was run on {date}");
                row(LateRun, Some(run.terms.id.to_string()), detail, ex_date..=ex_date)
            }
            Event::BookSealed(seal) => {
                let earlier = self.sealed.filter(|earlier| *earlier > seal.date)?;
                let detail = format!("{words} (it was sealed up to {earlier})");
                row(MovedSeal, None, detail, day_after(seal.date)..=earlier)
            }
            Event::BatchAttempted(attempt) if !attempt.is_complete() => {
                row(BatchIncomplete, Some(attempt.date.to_string()), words, attempt.date..=attempt.date)
            }
            Event::PolicyChanged(_) => of_today(Policy, "four eyes"),
            Event::StrictPolicyChanged(_) => of_today(Policy, "strict"),
            Event::MarketSet(_) => of_today(Policy, "market"),
            Event::LetterheadSet(_) => of_today(Policy, "letterhead"),
            Event::UserAdded(grant) | Event::UserRevoked(grant) => of_today(User, grant.name.as_str()),
            Event::TokenRotated(rotation) => of_today(User, rotation.name.as_str()),
            _ => return None,
        })
    }
}
