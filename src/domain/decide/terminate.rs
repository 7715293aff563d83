//! Ending a temporary contract once its trading and open interest have ceased.

use chrono::Days;

use super::{Decision, Journal, hand_back, seal};
use crate::domain::{
    ContractCode, Date, Reason, Series,
    book::{Book, Contract, Needs, Span, Subject},
    day_after,
    event::{Class, Event, Listing, Termination},
    refusal::{Loaded, Refusal, Warning, attempt, some_of},
    value::calendar::LONGEST_CLOSURE,
};

#[derive(Debug, Clone)]
pub struct Terminate {
    /// Without one, every temporary contract that can end does, and the rest are left.
    pub code: Option<ContractCode>,
    pub date: Date,
    /// Calendar days up to `date` in which no position may have moved.
    pub quiet_days: u16,
    pub reason: Option<Reason>,
    /// Goes ahead on a date that is not sealed, and with a `code` although clients are owed positions in it.
    pub confirm: bool,
}

impl Decision for Terminate {
    type Answer = Vec<ContractCode>;
    const NEEDS_HISTORY: bool = true;

    fn needs(&self) -> Needs<'_> {
        Needs::of([self.code.clone().map_or(Subject::DormantContracts, Subject::Contract)])
    }

    fn span(&self, facts: &Book, _: Date) -> Loaded<Span> {
        let mut span = Span::default();
        for code in self.candidates(facts)? {
            span.add_contract(&code, first_day_read(self.date, self.quiet_days));
        }
        hand_back::add_loaded_debts_to_span(facts, Date::MAX, &mut span)?;
        Ok(span)
    }

    fn is_confirmed(&self) -> bool {
        self.confirm
    }

    fn decide(&self, journal: &mut Journal) -> Result<Vec<ContractCode>, Refusal> {
        journal.require_not_future(self.date)?;
        let Some(code) = &self.code else { return self.sweep(journal, self.candidates(&journal.book)?) };
        journal.warn_all(check_debts(&journal.book, code, Date::MAX)?);
        self.end(journal, code)?;
        Ok(vec![code.clone()])
    }
}

impl Terminate {
    /// Terminates each of `codes` that can end and in which no client is owed anything. Returns those.
    pub(super) fn sweep(
        &self,
        journal: &mut Journal,
        codes: Vec<ContractCode>,
    ) -> Result<Vec<ContractCode>, Refusal> {
        let mut ended = Vec::new();
        for code in codes {
            if !self.can_end(&journal.book, &code)? {
                continue;
            }
            let debts = check_debts(&journal.book, &code, Date::MAX)?;
            if debts.is_empty() {
                self.end(journal, &code)?;
                ended.push(code);
                continue;
            }
            for warning in debts {
                journal.warn(Warning::TerminationSkipped { code: code.clone(), warning: Box::new(warning) });
            }
        }
        Ok(ended)
    }

    pub(super) fn candidates(&self, book: &Book) -> Loaded<Vec<ContractCode>> {
        match &self.code {
            Some(code) => Ok(vec![code.clone()]),
            None => Ok(book
                .live_temporary_contracts()?
                .iter()
                .map(|contract| contract.listing.code.clone())
                .collect()),
        }
    }

    pub(super) fn can_end(&self, book: &Book, code: &ContractCode) -> Result<bool, Refusal> {
        Ok(attempt(require_can_end(book, book.contract(code)?, self.date, self.quiet_days))?.is_ok())
    }

    pub fn end(&self, journal: &mut Journal, code: &ContractCode) -> Result<(), Refusal> {
        let contract = journal.book.contract(code)?;
        if contract.terminated_on.is_some() {
            return Ok(());
        }
        let Self { date, quiet_days, reason, confirm, .. } = self.clone();
        require_can_end(&journal.book, contract, date, quiet_days)?;
        let share = contract.listing.share.clone();
        journal.unless_confirmed(confirm, seal::require_sealed(&journal.book, date))?;
        let termination = Termination { contract: code.clone(), share, date, quiet_days, reason };
        journal.record(date, Event::ContractTerminated(Box::new(termination)));
        Ok(())
    }
}

/// Warns of what clients are owed in the contract at the close of `day`.
pub fn check_debts(book: &Book, code: &ContractCode, day: Date) -> Result<Vec<Warning>, Refusal> {
    let runs = hand_back::list_nominated_runs(book, &book.contract(code)?.listing.share)?;
    Ok(hand_back::check_debts(book, &runs, day, |debt| debt.series.contract() == code)?)
}

/// A series that expires between an LDT and its ex-date still moves on the ex-date, so those that expired shortly before count.
pub fn first_day_read(date: Date, quiet_days: u16) -> Date {
    first_quiet_day(date, quiet_days) - LONGEST_CLOSURE
}

/// From this day on, no position may have moved.
fn first_quiet_day(date: Date, quiet_days: u16) -> Date {
    day_after(date - Days::new(quiet_days.into()))
}

/// A temporary contract can end on a day when nobody holds it, it has been quiet, and no action is waiting for it.
pub fn require_can_end(book: &Book, contract: &Contract, date: Date, quiet_days: u16) -> Result<(), Refusal> {
    let Listing { code, share, class, listed_on, .. } = &contract.listing;
    if *class != Class::Temporary {
        return Err(Refusal::NotTemporary { code: code.clone() });
    }
    if let Some(listed_on) = *listed_on
        && date < listed_on
    {
        return Err(Refusal::BeforeListing { code: code.clone(), listed_on });
    }
    let series = book.series_in(code, first_day_read(date, quiet_days))?;
    require_unheld(book, code, &series, date)?;
    require_quiet(book, code, &series, date, quiet_days)?;
    // A restatement would terminate the contract before that run, which would then leave the basket as it was.
    if let Some(run) = book.basket_runs(&contract.listing).last()
        && run.ldt >= date
    {
        let ex_date = run.terms.ex_date;
        return Err(Refusal::RecentBasketChange { code: code.clone(), moved_on: ex_date, earliest: ex_date });
    }
    if let Some(action) = book.announced_on(share)?.first()
        && action.terms().ex_date <= date
    {
        return Err(Refusal::TerminationBeforeAction { code: code.clone(), action: action.id().clone() });
    }
    Ok(())
}

fn require_unheld(book: &Book, code: &ContractCode, series: &[&Series], date: Date) -> Result<(), Refusal> {
    let mut held = Vec::new();
    for series in series {
        for (holder, quantity) in book.positions(series, date)? {
            held.push((series, holder, quantity));
        }
    }
    if held.is_empty() {
        return Ok(());
    }
    let open_interest = held.iter().map(|(.., quantity)| quantity.long_part()).sum();
    let holders =
        held.iter().map(|(series, holder, quantity)| format!("{holder} holds {quantity} of {series}"));
    Err(Refusal::OpenInterest { code: code.clone(), date, open_interest, holders: some_of(holders) })
}

/// With no quiet days, this still refuses a date that is before the last movement.
fn require_quiet(
    book: &Book,
    code: &ContractCode,
    series: &[&Series],
    date: Date,
    quiet_days: u16,
) -> Result<(), Refusal> {
    let quiet_from = first_quiet_day(date, quiet_days);
    let mut last_moved = None;
    for series in series {
        let dates = book.movements(series, quiet_from)?.iter().map(|movement| movement.date);
        last_moved = last_moved.max(dates.max());
    }
    match last_moved {
        Some(moved_on) if moved_on >= quiet_from => {
            let earliest = moved_on + Days::new(quiet_days.into());
            Err(Refusal::RecentMovement { code: code.clone(), moved_on, earliest })
        }
        _ => Ok(()),
    }
}
