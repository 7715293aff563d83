//! Where the laws are checked, and what that needs to have loaded.

use std::collections::{BTreeMap, BTreeSet};

use super::hand_backs;
use crate::domain::{
    ContractCode, Date, EARLIEST, Party, Series, Share,
    book::{Book, Contract, Span, keep_earlier},
    day_after, day_before,
    event::{Event, ExpiryMove, Record},
    refusal::{Loaded, NotLoaded},
};

/// Series from a day onwards, and the runs that rest on them.
#[derive(Debug, Default)]
pub struct Scope {
    series: BTreeMap<Series, Date>,
    /// The shares whose runs are checked, each from the first LDT that could be affected.
    pub(super) runs: BTreeMap<Share, Date>,
}

/// The series in scope of one contract.
pub(super) struct InContract<'a> {
    pub contract: &'a Contract,
    pub series: Vec<(&'a Series, Date)>,
}

impl Scope {
    /// All that ever happened on these shares.
    pub fn of_shares(book: &Book, shares: &BTreeSet<Share>) -> Loaded<Self> {
        let mut scope = Self::default();
        for share in shares {
            scope.add_series(book.series_on(share, EARLIEST)?, EARLIEST);
            scope.runs.insert(share.clone(), Date::MIN);
        }
        Ok(scope)
    }

    /// All that has happened on each of these shares from its day.
    pub fn since(book: &Book, first_days: &BTreeMap<Share, Date>) -> Loaded<Self> {
        let mut scope = Self::default();
        for (share, from) in first_days {
            for contract in book.related_contracts(share)? {
                scope.add_series(book.series_in(&contract.listing.code, *from)?, *from);
            }
            scope.runs.insert(share.clone(), day_before(*from));
        }
        Ok(scope)
    }

    /// Adds what a command has touched: each series that it moved, and all that its steps bear on.
    pub fn and_touched(mut self, book: &Book, touched: &Touched) -> Loaded<Self> {
        if let Some(fault) = &touched.unchecked_id {
            return Err(fault.clone());
        }
        for (series, from) in book.changed_series() {
            self.add_series([series], from);
            let Some(contract) = book.find_contract(series.contract())? else { continue };
            for run in book.runs_resting_on(&contract.listing)? {
                if run.ldt >= from && series.outlives(run.ldt) {
                    keep_earlier(&mut self.runs, run.terms.share.clone(), run.ldt);
                }
            }
        }
        for (share, ldt) in &touched.runs {
            self.add_series(book.series_on(share, day_after(*ldt))?, day_after(*ldt));
            keep_earlier(&mut self.runs, share.clone(), *ldt);
        }
        for (party, date) in &touched.portings {
            for share in book.shares_held_by(party, *date)? {
                self.add_series(book.series_on(&share, *date)?, *date);
            }
        }
        for order in &touched.expiry_moves {
            for share in book.shares_covered_by(order)? {
                let series = book.series_on(&share, order.date)?.into_iter();
                self.add_series(series.filter(|series| series.expiry() == Some(order.from)), order.date);
            }
        }
        for (share, day) in &touched.expiries {
            let unclosed = book.series_expiring(share, Date::MAX..=*day)?;
            self.add_series(unclosed.into_iter().filter(|series| series.is_live_on(*day)), day_after(*day));
        }
        for (code, date) in &touched.terminations {
            self.add_series(book.series_in(code, day_after(*date))?, day_after(*date));
        }
        Ok(self)
    }

    fn add_series<'a>(&mut self, series: impl IntoIterator<Item = &'a Series>, from: Date) {
        for series in series {
            keep_earlier(&mut self.series, series.clone(), from);
        }
    }

    /// A series of no contract is left out: it can only be in a command that is about to be refused.
    pub(super) fn by_contract<'a>(&'a self, book: &'a Book) -> Loaded<Vec<InContract<'a>>> {
        let all: Vec<(&Series, Date)> = self.series.iter().map(|(series, from)| (series, *from)).collect();
        let mut contracts = Vec::new();
        for series in all.chunk_by(|a, b| a.0.contract() == b.0.contract()) {
            if let Some(contract) = book.find_contract(series[0].0.contract())? {
                contracts.push(InContract { contract, series: series.to_vec() });
            }
        }
        Ok(contracts)
    }
}

/// The events of one command that bear on series without moving them.
#[derive(Debug, Clone, Default)]
pub struct Touched {
    /// The first LDT of the runs that adjust or pay, and were done or undone on each share.
    runs: BTreeMap<Share, Date>,
    portings: Vec<(Party, Date)>,
    expiry_moves: Vec<ExpiryMove>,
    expiries: Vec<(Share, Date)>,
    terminations: Vec<(ContractCode, Date)>,
    /// A deal was booked under an id that was not looked up, so law 3 cannot be checked.
    unchecked_id: Option<NotLoaded>,
}

impl Touched {
    /// `book` does not hold the event yet.
    pub fn note(&mut self, book: &Book, record: &Record) {
        let run = match &record.event {
            Event::ActionApplied(run) => Some(run),
            Event::Undone(undo) => {
                book.loaded_step(undo.seq).and_then(|step| step.applied()).map(|applied| &applied.run)
            }
            _ => None,
        };
        if let Some(run) = run.filter(|run| run.adjusts(&run.terms.share) || !run.dividends.is_empty()) {
            keep_earlier(&mut self.runs, run.terms.share.clone(), run.ldt);
        }
        if let Some(Err(fault)) = record.event.deal().map(|deal| book.booked_under(deal.id())) {
            self.unchecked_id = Some(fault);
        }
        match &record.event {
            Event::PortingOrdered(porting) => self.portings.push((porting.from.clone(), porting.date)),
            Event::ExpiryMoveOrdered(order) => self.expiry_moves.push((**order).clone()),
            Event::SeriesExpired(expiry) => self.expiries.push((expiry.share.clone(), expiry.expiry)),
            Event::ContractTerminated(ended) => self.terminations.push((ended.contract.clone(), ended.date)),
            _ => {}
        }
    }
}

/// Adds to a decision's span what the laws need beside it.
pub fn widen(book: &Book, mut span: Span) -> Span {
    if span.has_positions() {
        add_shares_in_breach(book, &mut span);
        hand_backs::add_to_span(book, &mut span);
    }
    span
}

/// What [`super::breaches_on`] needs for all the loaded shares. It reads trades only to name them.
pub fn whole_span(book: &Book) -> Span {
    let mut span = Span::default();
    span.add_shares(book.loaded_shares(), EARLIEST);
    widen(book, span)
}

/// An old breach can be told from a new one, or found repaired, only on the whole share.
fn add_shares_in_breach(book: &Book, span: &mut Span) {
    let shares = book.shares_related_to_breaches();
    if !shares.is_empty() {
        span.add_trades(EARLIEST);
        span.add_shares(shares, EARLIEST);
    }
}
