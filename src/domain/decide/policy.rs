//! A ledger's market, its letterhead, and the two switches that make it stricter.

use super::{Decision, Journal, Outcome};
use crate::domain::{
    book::{Needs, Subject},
    event::{Event, Letterhead, Market, Policy, StrictPolicy},
    refusal::Refusal,
};

pub struct SetMarket(pub Market);

impl Decision for SetMarket {
    type Answer = Outcome;

    fn needs(&self) -> Needs<'_> {
        Needs::of([Subject::EveryShare]).without_old_expiries()
    }

    fn decide(&self, journal: &mut Journal) -> Result<Outcome, Refusal> {
        if *journal.book.market() == self.0 {
            return Ok(Outcome::AlreadyDone);
        }
        if let Some(action) = journal.book.loaded_actions().next() {
            return Err(Refusal::MarketInUse { action: action.id().clone() });
        }
        journal.record(journal.today, Event::MarketSet(Box::new(self.0.clone())));
        Ok(Outcome::Recorded)
    }
}

pub struct SetLetterhead(pub Letterhead);

impl Decision for SetLetterhead {
    type Answer = Outcome;

    fn needs(&self) -> Needs<'_> {
        Needs::default()
    }

    fn decide(&self, journal: &mut Journal) -> Result<Outcome, Refusal> {
        if journal.book.letterhead() == Some(&self.0) {
            return Ok(Outcome::AlreadyDone);
        }
        journal.record(journal.today, Event::LetterheadSet(Box::new(self.0.clone())));
        Ok(Outcome::Recorded)
    }
}

pub fn set_four_eyes(journal: &mut Journal, four_eyes: bool) -> Outcome {
    if journal.book.four_eyes() == four_eyes {
        return Outcome::AlreadyDone;
    }
    journal.record(journal.today, Event::PolicyChanged(Policy { four_eyes }));
    Outcome::Recorded
}

pub fn set_strict(journal: &mut Journal, strict: bool) -> Outcome {
    if journal.book.is_strict() == strict {
        return Outcome::AlreadyDone;
    }
    journal.record(journal.today, Event::StrictPolicyChanged(StrictPolicy { strict }));
    Outcome::Recorded
}
