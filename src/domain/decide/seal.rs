//! The seal: the word that a day's trades are all in, so that no job runs on half a day.

use super::{Journal, Outcome};
use crate::domain::{
    Date,
    book::Book,
    event::{Event, Seal},
    refusal::Refusal,
};

pub fn seal(journal: &mut Journal, seal: &Seal) -> Result<Outcome, Refusal> {
    journal.require_not_future(seal.date)?;
    if let Some(sealed) = journal.book.sealed() {
        if sealed == seal.date {
            return Ok(Outcome::AlreadyDone);
        }
        if sealed > seal.date && seal.reason.is_none() {
            return Err(Refusal::SealMovesBack { sealed });
        }
    }
    journal.record(seal.date, Event::BookSealed(Box::new(seal.clone())));
    Ok(Outcome::Recorded)
}

/// A ledger that has never been sealed does not use seals, and passes.
pub fn require_sealed(book: &Book, date: Date) -> Result<(), Refusal> {
    match book.sealed() {
        Some(sealed) if sealed < date => Err(Refusal::NotSealed { date, sealed }),
        _ => Ok(()),
    }
}
