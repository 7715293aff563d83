//! A correction from start to end: undo, record what changes, redo, and check.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    carry,
    changes::Changes,
    effect::{Effect, Given},
    instructions::PendingInstructions,
    redo, tasks, undo,
};
use crate::domain::{
    Date, EARLIEST, Seq,
    decide::{Journal, admission, expiry_move, opening},
    event::Correction,
    laws::Fault,
    refusal::{Loaded, Refusal, attempt},
};

pub fn correct(journal: &mut Journal, correction: &Correction, effect: &mut Effect) -> Result<(), Refusal> {
    let changes = Changes::of(journal, correction)?;
    journal.warn_all(changes.warnings.clone());
    journal.overrule(changes.overruled.clone());
    if changes.made.is_empty() {
        return Ok(());
    }
    restate(journal, correction, &changes, effect)?;
    effect.changes = changes.made;
    Ok(())
}

/// Restates every loaded share from its first day, with nothing changed: the test of the sixth law.
#[cfg(test)]
pub fn from_first_day(
    journal: &mut Journal,
    correction: &Correction,
    effect: &mut Effect,
) -> Result<(), Refusal> {
    let mut changes = Changes::default();
    for share in journal.book.loaded_shares() {
        changes.touch(&journal.book, &share, (EARLIEST, crate::domain::book::Phase::Run))?;
    }
    restate(journal, correction, &changes, effect)
}

fn restate(
    journal: &mut Journal,
    correction: &Correction,
    changes: &Changes,
    effect: &mut Effect,
) -> Result<(), Refusal> {
    let book = &journal.book;
    let shares = changes.shares();
    let since = changes.first_day_read(book)?.unwrap_or(journal.today);
    let expiry_days = tasks::expiry_days(book, &shares, since)?;
    // What was impossible already is not this correction's doing, and must not block it.
    let impossible_before = impossible_records(journal, changes, since, book.head())?;
    let old_steps = undo::steps_in(book, &changes.starts)?;
    let given = Given::by(book, old_steps.iter().filter_map(|(_, step)| step.applied()))?;
    let instructions = PendingInstructions::new(book, changes, since)?;
    let cause = undo::begin(journal, correction.action.as_ref(), &correction.reason, changes.first_day());

    let undone = undo::steps_from(journal, cause, &changes.starts)?;

    for undo in changes.undone.values() {
        undo::input(journal, cause, undo.clone())?;
    }
    for (date, event) in &changes.inputs {
        journal.follow(cause, *date, event.clone());
    }
    for (rows, date) in &changes.openings {
        opening::open(journal, rows.clone(), *date)?;
    }

    let mut carry = carry::Carry::new(cause, correction.later_deals, changes);
    let tasks = tasks::in_order(&journal.book, changes, &undone, &expiry_days, since)?;
    let redone = redo::all(journal, tasks, &mut carry, instructions, effect);
    // Whatever else went wrong may come of a choice that was not made.
    effect.carried = carry.finish()?;
    redone?;

    for (seq, order) in journal.book.expiry_moves().range(cause..) {
        expiry_move::require_any_moved(&journal.book, *seq, order)?;
    }
    let mut impossible = impossible_records(journal, changes, since, cause)?;
    impossible.retain(|seq, _| !impossible_before.contains_key(seq));
    if let Some(in_the_way) = impossible.into_values().next() {
        return Err(in_the_way);
    }
    require_lawful(journal)?;
    let new_runs = journal.book.loaded_runs().into_iter().filter(|applied| applied.seq > cause);
    effect.money = given.changes_to(Given::by(&journal.book, new_runs)?);
    Ok(())
}

/// The deals and openings that could not have happened on their day: those on the restated shares from
/// `since`, all deals in a series that is opened, and all that were booked after `after`.
fn impossible_records(
    journal: &Journal,
    changes: &Changes,
    since: Date,
    after: Seq,
) -> Loaded<BTreeMap<Seq, Refusal>> {
    let book = &journal.book;
    let shares = changes.shares();
    let mut found = BTreeMap::new();
    let mut deals = book.deals_on(&shares, since)?;
    deals.extend(book.deals_after(after));
    for (rows, _) in &changes.openings {
        deals.extend(book.deals_in(&rows.series, EARLIEST)?);
    }
    let in_the_way =
        |record: String, deal, refusal| Refusal::InTheWay { record, deal, refusal: Box::new(refusal) };
    // The rules look only at a deal's kind, series and date.
    let mut possible = BTreeSet::new();
    for booked in deals {
        let deal = &booked.deal;
        let key = (booked.deal.kind(), booked.deal.series(), booked.deal.date());
        if possible.contains(&key) {
            continue;
        }
        let admitted = admission::require_possible(journal, deal.series(), deal.date());
        match attempt(admitted.and_then(|()| admission::require_after_opening(book, deal)))? {
            Ok(()) => {
                possible.insert(key);
            }
            Err(refusal) => {
                found.insert(booked.seq, in_the_way(deal.to_string(), Some(deal.id().clone()), refusal));
            }
        }
    }
    for share in &shares {
        for opened in book.openings_on(share)? {
            let series = &opened.opening.series;
            if let Err(refusal) = attempt(admission::require_possible(journal, series, opened.date))? {
                found.insert(opened.seq, in_the_way(format!("the opening of {series}"), None, refusal));
            }
        }
    }
    Ok(found)
}

/// The inputs that a person gives can break any of the laws about what is held.
fn require_lawful(journal: &Journal) -> Result<(), Refusal> {
    let mut breaches = journal.new_breaches()?;
    // A move before the ex-date also leaves positions after their share's end. It is the cause, so it is named.
    breaches.sort_by_key(|breach| !matches!(breach.fault, Fault::BeforeExDate { .. }));
    let Some(breach) = breaches.into_iter().next() else { return Ok(()) };
    if let Fault::HeldAfterEnd { series, .. } = &breach.fault {
        let record = format!("what is held in {series} on {}", breach.date);
        return Err(Refusal::InTheWay { record, deal: None, refusal: Box::new(breach.into()) });
    }
    Err(breach.into())
}
