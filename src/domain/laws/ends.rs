//! Law 2: nothing is held in a terminated contract, in a series that `expire` has closed, or in one whose
//! expiry has been moved. Once a share has ceased, nothing is held on it but baskets, and series that expire by
//! that LDT.
//!
//! A contract that is listed from the ex-date on belongs to a new share with the old one's code.

use std::collections::BTreeSet;

use super::{Breach, End, Fault, Scope};
use crate::domain::{
    Date, Seq, Series,
    book::{Book, Positions, open_interest},
    day_before,
    event::{Deal, Run},
    refusal::Loaded,
};

pub fn check(book: &Book, scope: &Scope) -> Loaded<Vec<Breach>> {
    let mut breaches = Vec::new();
    for in_contract in scope.by_contract(book)? {
        let contract = in_contract.contract;
        let share = &contract.listing.share;
        let last_run = book.ended_by(&contract.listing);
        for (series, from) in in_contract.series {
            let mut ends = Vec::from_iter(contract.terminated_on.map(End::Terminated));
            if book.is_expired(share, series.expiry())? {
                ends.extend(series.expiry().map(End::Expired));
            }
            if let Some((_, order)) = book.move_of(share, series.expiry()) {
                ends.push(End::Moved { date: order.date, to: order.to });
            }
            if let Some(run) = last_run.filter(|run| series.outlives(run.ldt)) {
                let action = run.terms.id.clone();
                let ex_date = run.terms.ex_date;
                let is_opened = book.opening(series)?.is_some_and(|opened| opened.date > run.ldt);
                ends.push(End::Ceased {
                    action,
                    ex_date,
                    deals: deals_after(book, series, from, run)?,
                    is_opened,
                });
            }
            for end in ends {
                let last_day = match end {
                    End::Expired(day) => book.closing_day(share, day)?,
                    _ => end.date(),
                };
                let held = held_since(book, series, from, last_day)?;
                let most =
                    held.iter().map(|(_, positions)| open_interest(positions)).max().unwrap_or_default();
                if let Some((date, positions)) = held.into_iter().next() {
                    let fault = Fault::HeldAfterEnd { series: series.clone(), end, positions, most };
                    breaches.push(Breach::new(share, date, fault));
                }
            }
        }
    }
    Ok(breaches)
}

/// What is held at the close of `end`, and of each later day on which the series moves.
fn held_since(book: &Book, series: &Series, from: Date, end: Date) -> Loaded<Vec<(Date, Positions)>> {
    let first = end.max(day_before(from));
    let moved_on = book.movements(series, from)?.iter().map(|movement| movement.date);
    let days: BTreeSet<Date> = moved_on.filter(|day| *day > first).chain([first]).collect();
    let mut held = Vec::new();
    for day in days {
        let positions = book.positions(series, day)?;
        if !positions.is_empty() {
            held.push((day, positions));
        }
    }
    Ok(held)
}

/// The deals that the run which ended the share did not count.
fn deals_after(book: &Book, series: &Series, from: Date, run: &Run) -> Loaded<Vec<Deal>> {
    let later = book.movements(series, from)?.iter().filter(|movement| movement.date > run.ldt);
    let sources: BTreeSet<Seq> = later.map(|movement| movement.source).collect();
    Ok(sources.into_iter().filter_map(|seq| book.loaded_deal(seq)).cloned().collect())
}
