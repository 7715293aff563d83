//! The guards around the engine in [`crate::domain::run`]: whether an action's run may come next.

use std::collections::BTreeSet;

use super::{announce::fit_calendar, close};
use crate::domain::{
    ContractCode, Date, Digest, Price, Series, Share,
    book::{Action, ActionStatus, Applied, Book, Booked, Opened, Span, StepKind},
    day_after,
    event::{Adjustment, Rules, Run},
    refusal::{Loaded, Refusal, some_of},
    run::{self, Plan},
    terms::Terms,
};

/// What the runs of these actions read: the closes around LDT, its prices, and all that has happened since it.
pub fn span<'a>(facts: &Book, actions: impl IntoIterator<Item = &'a Action>) -> Loaded<Span> {
    let mut span = Span::default();
    for action in actions.into_iter().filter(|action| action.terms().known_ex_date().is_some()) {
        span.add_closes(close::first_compared(facts, action.ldt()));
        span.prices.insert(action.ldt());
        if action.is_announced() {
            span.add_shares(facts.related(&action.terms().share)?, day_after(action.ldt()));
            span.add_trades(day_after(action.ldt()));
        }
    }
    Ok(span)
}

/// The action's run, if it may come next.
pub fn plan(book: &Book, action: &Action, supposed: Option<Price>) -> Result<Plan, Refusal> {
    require_may_run(book, action)?;
    let plan = Plan::new(book, run::inputs(book, action, supposed)?, Rules::CURRENT)?;
    require_no_later_run(book, &plan.run)?;
    require_own_ldt(book, action)?;
    if plan.run.terms.share_outcome().ends_the_share() {
        require_untouched_since_ldt(book, &plan.run)?;
    }
    require_series_live(book, &plan.run)?;
    Ok(plan)
}

pub fn require_may_run(book: &Book, action: &Action) -> Result<(), Refusal> {
    if action.is_withdrawn {
        return Err(Refusal::ActionWithdrawn { action: action.id().clone() });
    }
    if action.is_postponed {
        return Err(Refusal::ActionPostponed { action: action.id().clone() });
    }
    if !action.terms().lacking().is_empty() {
        return Err(action.terms().not_final());
    }
    require_next_in_line(book, action.terms(), action.ldt())
}

/// Provisional terms can be previewed, and no more.
pub fn require_final(action: &Action) -> Result<(), Refusal> {
    if action.status() == ActionStatus::Provisional { Err(action.terms().not_final()) } else { Ok(()) }
}

pub fn require_ldt_reached(action: &Action, today: Date) -> Result<(), Refusal> {
    if action.ldt() > today {
        return Err(Refusal::LdtNotReached { action: action.id().clone(), ldt: action.ldt() });
    }
    Ok(())
}

/// `seen` is the digest of the preview that the person saw, if they gave one.
pub fn require_seen(run: &Run, seen: Option<Digest>) -> Result<(), Refusal> {
    match seen {
        Some(seen) if seen != run.digest => Err(Refusal::PreviewStale { action: run.terms.id.clone() }),
        _ => Ok(()),
    }
}

pub fn require_next_in_line(book: &Book, terms: &Terms, ldt: Date) -> Result<(), Refusal> {
    fit_calendar(book, terms.ex_date, Some(ldt))?;
    // An earlier action on another share counts if it brings positions or a basket onto this one.
    for other in book.announced_naming(&terms.share)? {
        if other.terms().ex_date < terms.ex_date && *other.id() != terms.id {
            return Err(Refusal::EarlierActionPending {
                action: terms.id.clone(),
                earlier: other.id().clone(),
            });
        }
    }
    Ok(())
}

fn require_no_later_run(book: &Book, run: &Run) -> Result<(), Refusal> {
    let shares = run.terms.shares();
    for Applied { run: other, .. } in book.related_runs(&run.terms.share)? {
        if shares.contains(&other.terms.share) && other.ldt > run.ldt {
            return Err(Refusal::LaterActionApplied {
                action: run.terms.id.clone(),
                later: other.terms.id.clone(),
            });
        }
    }
    Ok(())
}

/// A holiday declared on an applied ex-date gives the next ex-date the same LDT. Both runs would close out the same positions.
pub fn require_own_ldt(book: &Book, action: &Action) -> Result<(), Refusal> {
    let (terms, ldt) = (action.terms(), action.ldt());
    for Applied { run: other, .. } in book.related_runs(&terms.share)? {
        if other.terms.share == terms.share && other.ldt == ldt && other.terms.id != terms.id {
            return Err(Refusal::SameLdt { action: terms.id.clone(), other: other.terms.id.clone(), ldt });
        }
    }
    Ok(())
}

/// Nothing can stay behind on a share that ceases, though a basket lives on.
fn require_untouched_since_ldt(book: &Book, run: &Run) -> Result<(), Refusal> {
    let listings = book.contracts_on(&run.terms.share)?.into_iter().map(|contract| &contract.listing);
    let ending: BTreeSet<&ContractCode> =
        listings.filter(|listing| listing.basket.is_none()).map(|listing| &listing.code).collect();
    let is_ending = |series: &Series| ending.contains(series.contract());
    match changes_since_ldt(book, run, is_ending, is_ending)? {
        Some(deals) => Err(Refusal::TradesAfterEnd { action: run.terms.id.clone(), deals }),
        None => Ok(()),
    }
}

/// Neither the series that the run adjusts nor their successors may have been expired, moved or terminated.
fn require_series_live(book: &Book, run: &Run) -> Result<(), Refusal> {
    if let Some(series) = book.exercised_since(run)? {
        return Err(Refusal::RunTouchesExpired { action: run.terms.id.clone(), series: series.clone() });
    }
    let outcome = run.terms.share_outcome();
    let old_share = &run.terms.share;
    let new_share = outcome.successor().unwrap_or(old_share);
    for adjustment in &run.series {
        require_live(book, run, old_share, &adjustment.from)?;
        if let Some(successor) = &adjustment.to {
            require_live(book, run, new_share, successor)?;
        }
    }
    Ok(())
}

fn require_live(book: &Book, run: &Run, share: &Share, series: &Series) -> Result<(), Refusal> {
    let action = run.terms.id.clone();
    // Only a contract that this run takes over from a file can be both new and terminated.
    for contract in book.contracts_on(share)? {
        if contract.listing.code == *series.contract() && contract.terminated_on.is_some() {
            return Err(Refusal::RunTouchesTerminated { action, code: series.contract().clone() });
        }
    }
    if book.is_expired(share, series.expiry())? {
        return Err(Refusal::RunTouchesExpired { action, series: series.clone() });
    }
    if let Some((_, order)) = book.move_of(share, series.expiry()) {
        return Err(Refusal::RunTouchesMoved { action, series: series.clone(), date: order.date });
    }
    Ok(())
}

/// The refusal that a person can overrule, if a series that the run closes out has changed since LDT.
pub fn later_trades(book: &Book, run: &Run) -> Loaded<Option<Refusal>> {
    let is_closed_out = |series: &Series| run.adjustment_of(series).is_some_and(Adjustment::closes_out);
    // Positions opened after LDT may already count what the run is about to add.
    let is_added_to =
        |series: &Series| run.series.iter().any(|adjustment| adjustment.to.as_ref() == Some(series));
    let deals = changes_since_ldt(book, run, is_closed_out, is_added_to)?;
    Ok(deals.map(|deals| Refusal::LaterTrades { action: run.terms.id.clone(), deals }))
}

/// In words, what is dated after LDT: the share's portings, and the deals and openings in the chosen series.
fn changes_since_ldt(
    book: &Book,
    run: &Run,
    counts_deals: impl Fn(&Series) -> bool,
    counts_opening: impl Fn(&Series) -> bool,
) -> Loaded<Option<String>> {
    let related = book.related(&run.terms.share)?;
    let mut changes = Vec::new();
    for Booked { deal, .. } in book.deals_on(&related, day_after(run.ldt))? {
        if deal.series_moved().any(|series| counts_deals(&series)) {
            changes.push(deal.to_string());
        }
    }
    for share in &related {
        for Opened { opening, date, .. } in book.openings_on(share)? {
            if *date > run.ldt && counts_opening(&opening.series) {
                changes.push(format!("the opening positions of {date} in {}", opening.series));
            }
        }
    }
    for (_, step) in book.related_steps(&run.terms.share)? {
        if let (StepKind::Porting, Some(order)) = (&step.kind, step.order)
            && run.adjusts(&step.share)
            && step.date > run.ldt
        {
            changes.push(format!("PORT-{order}, the porting of a whole account on {}", step.date));
        }
    }
    Ok(if changes.is_empty() { None } else { Some(some_of(changes)) })
}
