//! Whether a position may change on a date: the rules that opening positions, deals and portings share.

use super::Journal;
use crate::domain::{
    Date, Series, Share,
    book::Book,
    event::{Deal, Run},
    refusal::{Loaded, Refusal, Warning},
    terms::Terms,
};

/// Refuses a new movement in the series: one that cannot have happened, or that comes too late to be booked.
pub fn admit<'a>(journal: &'a Journal, series: &Series, date: Date) -> Result<&'a Share, Refusal> {
    let contract = journal.book.require_listed(series.contract())?;
    if let Some(date) = contract.terminated_on {
        return Err(Refusal::ContractTerminated { code: series.contract().clone(), date });
    }
    require_possible(journal, series, date)?;
    require_in_time(&journal.book, &contract.listing.share, series, date)?;
    Ok(&contract.listing.share)
}

/// Refuses what could not have happened on its day.
pub fn require_possible(journal: &Journal, series: &Series, date: Date) -> Result<(), Refusal> {
    let code = series.contract();
    let contract = journal.book.contract(code)?;
    journal.require_not_future(date)?;
    if let Some(terminated_on) = contract.terminated_on
        && date > terminated_on
    {
        return Err(Refusal::ContractTerminated { code: code.clone(), date: terminated_on });
    }
    if !series.is_live_on(date) {
        return Err(Refusal::AfterExpiry { series: series.clone(), date });
    }
    if let Some((_, order)) = journal.book.move_of(&contract.listing.share, series.expiry())
        && date > order.date
    {
        return Err(Refusal::ExpiryMoved { series: series.clone(), to: order.to, date: order.date });
    }
    if let Some(listed_on) = contract.listing.listed_on
        && date < listed_on
    {
        return Err(Refusal::BeforeListing { code: code.clone(), listed_on });
    }
    if let Some(run) = journal.book.ended_by(&contract.listing)
        && date > run.ldt
    {
        return Err(share_ceased(run));
    }
    Ok(())
}

/// The refusal of anything on a share that this run ended.
pub fn share_ceased(run: &Run) -> Refusal {
    let terms = &run.terms;
    Refusal::ShareCeased { share: terms.share.clone(), action: terms.id.clone(), ex_date: terms.ex_date }
}

/// Refuses what comes too late, because that date's book is sealed or has been acted on.
pub fn require_in_time(book: &Book, share: &Share, series: &Series, date: Date) -> Result<(), Refusal> {
    require_before_steps(book, share, series, date)?;
    match book.sealed() {
        Some(sealed) if date <= sealed => Err(Refusal::Sealed { sealed }),
        _ => Ok(()),
    }
}

pub fn require_before_steps(book: &Book, share: &Share, series: &Series, date: Date) -> Result<(), Refusal> {
    if book.is_expired(share, series.expiry())? {
        return Err(Refusal::SeriesExpired { series: series.clone() });
    }
    for run in book.runs_resting_on(&book.contract(series.contract())?.listing)? {
        if date <= run.ldt {
            return Err(Refusal::BehindRun { action: run.terms.id.clone(), ldt: run.ldt });
        }
    }
    match book.move_of(share, series.expiry()) {
        Some((order, moved)) => Err(Refusal::BehindMove { order, from: moved.from, date: moved.date }),
        None => Ok(()),
    }
}

/// Opening positions already count every deal up to their day.
pub fn require_after_opening(book: &Book, deal: &Deal) -> Result<(), Refusal> {
    for series in deal.series_moved() {
        if let Some(opened) = book.opening(&series)?
            && deal.date() <= opened.date
        {
            return Err(Refusal::BeforeOpening { series, opened_on: opened.date });
        }
    }
    Ok(())
}

/// A share that only a basket holds counts, since its actions change that basket.
pub fn require_known_share(book: &Book, share: &Share) -> Result<(), Refusal> {
    let is_unknown = book.contracts_on(share)?.is_empty()
        && book.baskets_holding(share, Date::MAX)?.is_empty()
        && book.actions_on(share)?.is_empty();
    if is_unknown { Err(Refusal::UnknownShare { share: share.clone() }) } else { Ok(()) }
}

/// A warning for each action that should have run by `date`.
pub fn actions_not_applied(book: &Book, share: &Share, date: Date) -> Loaded<Vec<Warning>> {
    let due = book.announced_on(share)?.into_iter().filter(|action| action.terms().ex_date <= date);
    Ok(due.map(|action| Warning::ActionNotApplied { action: action.id().clone(), date }).collect())
}

/// Another action's run that has ended the share by `ldt`, unless a contract on it lives on.
pub fn ceased_by<'a>(book: &'a Book, share: &Share, terms: &Terms, ldt: Date) -> Loaded<Option<&'a Run>> {
    let mut last = None;
    for contract in book.contracts_on(share)? {
        last = book
            .ended_by(&contract.listing)
            .filter(|run| run.terms.ex_date <= ldt && run.terms.id != terms.id);
        if last.is_none() {
            break;
        }
    }
    Ok(last)
}
