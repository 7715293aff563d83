//! End-of-day batches: the recorded attempts, and the business days that had none.

use std::ops::RangeInclusive;

use itertools::Itertools;

use crate::domain::{Actor, Date, Seq, Timestamp, event::BatchAttempt, value::calendar::Calendar};

row!(BatchRow {
    date: Date,
    complete: bool,
    actor: Actor,
    /// Each blocked step, with the name of its rejection.
    blocked: Option<String>,
    /// The names of its files. The event has their hashes.
    files: Option<String>,
    recorded_at: Timestamp,
    seq: Seq,
});

impl BatchRow {
    pub fn new(attempt: &BatchAttempt, actor: Actor, recorded_at: Timestamp, seq: Seq) -> Self {
        let non_empty = |text: String| (!text.is_empty()).then_some(text);
        Self {
            date: attempt.date,
            complete: attempt.is_complete(),
            actor,
            blocked: non_empty(attempt.blocked.iter().join("; ")),
            files: non_empty(attempt.files.iter().map(|file| &file.name).join("; ")),
            recorded_at,
            seq,
        }
    }
}

/// Consecutive business days for which no batch was run.
pub struct MissedBatches {
    pub days: RangeInclusive<Date>,
}

impl MissedBatches {
    /// The business days from `first_day` up to the day before `end`, if there are any.
    pub fn between(calendar: &Calendar, first_day: Date, end: Date) -> Option<Self> {
        let first = first_day.iter_days().find(|day| calendar.is_business_day(*day))?;
        let last = calendar.business_days_before(end).next()?;
        (first <= last).then_some(Self { days: first..=last })
    }

    pub fn describe(&self) -> String {
        match (self.days.start(), self.days.end()) {
            (first, last) if first == last => format!("no batch was run for {first}"),
            (first, last) => format!("no batch was run for the business days from {first} to {last}"),
        }
    }
}
