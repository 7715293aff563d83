//! The decisions of the end-of-day batch. It runs unattended, so none of them confirms anything.

mod closes;

use std::collections::BTreeMap;

pub use closes::ImportBatchCloses;

use self::closes::require_undisputed;
use super::{
    Decision, Journal, Outcome,
    apply::{Apply, Intent},
    exercise,
    expire::{self, Expire, ExpiredRow, InTheMoney},
    require_nothing_to_confirm, seal,
    terminate::Terminate,
};
use crate::domain::{
    ActionId, ContractCode, Date, Share,
    book::{Book, Needs, Span, Subject},
    event::{BatchAttempt, DisputedClose, Event, Expiry, Seal, input::ClosePrice},
    refusal::{Loaded, Refusal, Warning, attempt},
    run::RunReport,
};

/// Implements [`Decision::needs`] and [`Decision::span`] by those of the decision in `$field`.
macro_rules! load_as {
    ($field:tt) => {
        fn needs(&self) -> Needs<'_> {
            self.$field.needs()
        }

        fn span(&self, facts: &Book, today: Date) -> Loaded<Span> {
            self.$field.span(facts, today)
        }
    };
}

/// Seals the day, unless an earlier business day is unsealed. It never moves the seal back, so a batch can be repeated.
pub struct SealBatchDay {
    pub date: Date,
    /// The first of the batch's files that has deals, but none of this day.
    pub file_of_another_day: Option<String>,
}

impl Decision for SealBatchDay {
    type Answer = Outcome;

    fn needs(&self) -> Needs<'_> {
        Needs::of([Subject::Batches])
    }

    fn decide(&self, journal: &mut Journal) -> Result<Outcome, Refusal> {
        let date = self.date;
        if journal.book.sealed() >= Some(date) {
            return Ok(Outcome::AlreadyDone);
        }
        if let Some(missed) = journal.book.first_unsealed_day()?.filter(|day| *day < date) {
            return Err(Refusal::NightMissed { missed, date });
        }
        if let Some(file) = self.file_of_another_day.clone() {
            return Err(Refusal::FileOfAnotherDay { file, date });
        }
        seal::seal(journal, &Seal { date, reason: None })
    }
}

/// Applies one action, unless it is on hold or a file has put its close or its prices in doubt.
pub struct ApplyInBatch {
    apply: Apply,
    disputed_closes: Vec<ClosePrice>,
    has_rejected_prices: bool,
}

impl ApplyInBatch {
    pub fn new(action: ActionId, disputed_closes: Vec<ClosePrice>, has_rejected_prices: bool) -> Self {
        let apply = Apply { action, intent: Intent::Apply { confirm: false, seen: None } };
        Self { apply, disputed_closes, has_rejected_prices }
    }
}

impl Decision for ApplyInBatch {
    type Answer = RunReport;

    load_as!(apply);

    fn decide(&self, journal: &mut Journal) -> Result<RunReport, Refusal> {
        let action = journal.book.action(&self.apply.action)?;
        if action.is_announced() && action.is_on_hold {
            return Err(Refusal::ActionOnHold { action: action.id().clone() });
        }
        if action.is_announced() && action.terms().needs_close() && action.terms().known_ex_date().is_some() {
            require_undisputed(
                &journal.book,
                &self.disputed_closes,
                action.terms().priced_share(),
                action.ldt(),
            )?;
        }
        let report = self.apply.decide(journal)?;
        let run = journal.book.applied(&report.action)?.map(|applied| &applied.run);
        let takes_prices =
            run.is_some_and(|run| run.terms.takes_prices(&run.treatment) && !run.series.is_empty());
        if self.has_rejected_prices && takes_prices && !report.already_applied {
            return Err(Refusal::PricesInDoubt { action: report.action });
        }
        Ok(report)
    }
}

/// Expires each share that nothing blocks. The others stay open, so any later order finds them.
pub struct ExpireInBatch {
    expire: Expire,
    disputed_closes: Vec<ClosePrice>,
    /// The date of a batch whose instructions were rejected. It blocks the options that expire by the next business day.
    rejected_instructions: Option<Date>,
}

pub struct BatchExpiry {
    pub rows: Vec<ExpiredRow>,
    /// Why each of these shares keeps series that are due.
    pub blocked: BTreeMap<Share, Refusal>,
}

impl ExpireInBatch {
    pub fn new(
        date: Date,
        in_the_money: Option<InTheMoney>,
        disputed_closes: Vec<ClosePrice>,
        rejected_instructions: Option<Date>,
    ) -> Self {
        let expire = Expire { date, confirm: false, in_the_money, instructions: None };
        Self { expire, disputed_closes, rejected_instructions }
    }

    /// Returns the expiry's notices, or why it is blocked.
    fn check(&self, book: &Book, expiry: &Expiry) -> Result<Vec<Warning>, Refusal> {
        let share = expiry.share.clone();
        if book.is_expiry_on_hold(&share, expiry.expiry)? {
            return Err(Refusal::ExpiryOnHold { share, expiry: expiry.expiry });
        }
        // An action on another share counts if it names this one: a merger cannot bring positions into an expired day.
        expire::require_none_before(book.announced_naming(&share)?, expiry)?;
        if let Some(date) = self
            .rejected_instructions
            .filter(|date| Some(expiry.expiry) <= book.calendar().next_business_day(*date))
            && !exercise::open_options(book, expiry)?.is_empty()
        {
            return Err(Refusal::InstructionsInDoubt { share, expiry: expiry.expiry, date });
        }
        expire::require_priced(book, expiry)?;
        let day = book.closing_day(&share, expiry.expiry)?;
        for priced_share in exercise::closes(book, expiry)?.keys() {
            require_undisputed(book, &self.disputed_closes, priced_share, day)?;
        }
        let warnings = self.expire.check(book, expiry)?;
        require_nothing_to_confirm(book, &warnings)?;
        Ok(warnings)
    }
}

impl Decision for ExpireInBatch {
    type Answer = BatchExpiry;

    load_as!(expire);

    fn decide(&self, journal: &mut Journal) -> Result<BatchExpiry, Refusal> {
        let mut unblocked = Vec::new();
        let mut blocked = BTreeMap::new();
        for expiry in self.expire.list_due(journal)? {
            match attempt(self.check(&journal.book, &expiry))? {
                Ok(warnings) => {
                    journal.warn_all(warnings);
                    unblocked.push(expiry);
                }
                Err(refusal) => {
                    blocked.entry(expiry.share).or_insert(refusal);
                }
            }
        }
        if !unblocked.is_empty() {
            seal::require_sealed(&journal.book, self.expire.date)?;
        }
        Ok(BatchExpiry { rows: self.expire.record_order(journal, unblocked)?, blocked })
    }
}

/// Terminates each temporary contract that can end, except one whose termination a correction took back.
pub struct TerminateInBatch(Terminate);

impl TerminateInBatch {
    pub fn new(date: Date, quiet_days: u16) -> Self {
        Self(Terminate { code: None, date, quiet_days, reason: None, confirm: false })
    }
}

impl Decision for TerminateInBatch {
    type Answer = Vec<ContractCode>;

    load_as!(0);

    fn decide(&self, journal: &mut Journal) -> Result<Vec<ContractCode>, Refusal> {
        let mut codes = Vec::new();
        for code in self.0.candidates(&journal.book)? {
            if !journal.book.contract(&code)?.was_reinstated {
                codes.push(code);
            } else if self.0.can_end(&journal.book, &code)? {
                journal.warn(Warning::TerminationOnHold { code });
            }
        }
        self.0.sweep(journal, codes)
    }
}

/// Records the attempt, unless it repeats a complete batch and resolves no incomplete one.
pub struct RecordBatchAttempt(pub BatchAttempt);

impl Decision for RecordBatchAttempt {
    type Answer = Outcome;

    fn needs(&self) -> Needs<'_> {
        let shares = self.0.disputed_closes.iter().map(|close| Subject::Share(close.share.clone()));
        Needs::of([Subject::Batches, Subject::BatchesOn(self.0.date)]).and(shares).starting_on(Date::MAX)
    }

    fn span(&self, _: &Book, _: Date) -> Loaded<Span> {
        Ok(Span { closes: self.0.disputed_closes.iter().map(|close| close.date).min(), ..Span::default() })
    }

    fn decide(&self, journal: &mut Journal) -> Result<Outcome, Refusal> {
        let date = self.0.date;
        let resolves_any = journal.book.unresolved_batches()?.iter().any(|attempt| attempt.date <= date);
        if self.0.is_complete() && !resolves_any && journal.book.has_complete_batch(date)? {
            return Ok(Outcome::AlreadyDone);
        }
        let mut disputed_closes = Vec::new();
        for close in &self.0.disputed_closes {
            let recorded = journal.book.close(&close.share, close.date)?;
            let is_blocked = self.0.blocked.iter().any(|step| step.subject == close.share.to_string());
            if recorded.map_or(is_blocked, |price| price != close.price) {
                disputed_closes.push(DisputedClose { recorded, ..close.clone() });
            }
        }
        journal.record(
            date,
            Event::BatchAttempted(Box::new(BatchAttempt { disputed_closes, ..self.0.clone() })),
        );
        Ok(Outcome::Recorded)
    }
}
