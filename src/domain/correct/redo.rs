//! Doing the undone steps again, in date order.
//!
//! The guards of order and seal are left out: the dates settle the order here, and the steps were let through once.

use std::sync::Arc;

use super::{
    carry::Carry,
    effect::{DroppedRow, Effect, Rerun},
    instructions::PendingInstructions,
    tasks::{Due, ExpiryTask, RunTask, Task},
};
use crate::domain::{
    ActionId, ContractCode, Date, Seq, Share,
    book::Book,
    decide::{
        Journal, apply, exercise,
        expire::{self, InTheMoney},
        expiry_move, guards, plausibility, port,
        terminate::Terminate,
    },
    event::{Expiry, Rules, Run, Termination},
    refusal::{Loaded, Refusal, Warning, attempt},
    run::{self, Plan},
};

pub fn all(
    journal: &mut Journal,
    tasks: Vec<Due>,
    carry: &mut Carry,
    mut instructions: PendingInstructions,
    effect: &mut Effect,
) -> Result<(), Refusal> {
    let runs = tasks.iter().filter(|due| matches!(due.task, Task::Run(_)));
    let ex_dates: Vec<Date> = runs.map(|due| due.moment.0).collect();
    let mut next_ex_dates = ex_dates.into_iter();
    carry.deals_before(journal, next_ex_dates.next().unwrap_or(Date::MAX))?;
    for Due { moment: (date, _), share, task } in tasks {
        match task {
            Task::Run(RunTask { old, new }) => {
                let old_run = old.as_ref().map(|applied| &*applied.run);
                let new = match new {
                    Some(id) => Some(rerun(journal, &id, old_run)?),
                    None => None,
                };
                carry.advance(&journal.book, old_run, new.as_deref())?;
                let next_ex_date = next_ex_dates.next().unwrap_or(Date::MAX);
                carry.deals(journal, date..next_ex_date)?;
                if let Some(action) = new.as_deref().or(old_run).map(|run| run.terms.id.clone()) {
                    effect.runs.push(Rerun { action, ex_date: date, old: old.map(|old| *old), new });
                }
            }
            Task::Port(order) => {
                if let Some(porting) = journal.book.portings().get(&order).cloned() {
                    port::record(journal, order, &porting, &share)?;
                }
            }
            Task::MoveExpiry(seq) => {
                if let Some(order) = journal.book.expiry_moves().get(&seq).cloned() {
                    expiry_move::record(journal, seq, &order, &share)?;
                }
            }
            Task::Expire(task) => {
                instructions.rebook_until(journal, carry, task.day)?;
                expire(journal, &share, task)?;
            }
            Task::Terminate(termination) => {
                let dropped = terminate(journal, termination)?;
                effect.dropped_terminations.extend(dropped);
            }
        }
    }
    Ok(instructions.rebook_until(journal, carry, Date::MAX)?)
}

fn rerun(journal: &mut Journal, id: &ActionId, old_run: Option<&Run>) -> Result<Arc<Run>, Refusal> {
    let book = &journal.book;
    let action = journal.book.action(id)?;
    guards::require_ldt_reached(action, journal.today)?;
    guards::require_own_ldt(book, action)?;
    let plan = match Plan::new(book, run::inputs(book, action, None)?, Rules::CURRENT) {
        Err(Refusal::UnknownContract { code }) => {
            return Err(held_unlisted(book, code, &format!("the LDT of {id}"))?);
        }
        plan => plan?,
    };
    let run = plan.run.clone();
    let mut doubts = plausibility::check_run(book, &run, None)?;
    if old_run.is_some_and(|old| has_same_doubts(old, &run)) {
        doubts = doubts.into_iter().map(Warning::into_advisory).collect();
    } else {
        plausibility::require_positive_prices(book, &run)?;
    }
    journal.warn_all(doubts);
    apply::record(journal, plan)?;
    Ok(run)
}

/// Whether the two runs agree in all that makes a run require confirmation, so that the new one need not ask again.
fn has_same_doubts(old: &Run, new: &Run) -> bool {
    let count_unpriced =
        |run: &Run| run.series.iter().filter(|it| it.to.is_none() && it.price.is_none()).count();
    (&old.terms, old.close, old.dividends.is_empty()) == (&new.terms, new.close, new.dividends.is_empty())
        && count_unpriced(new) <= count_unpriced(old)
}

/// A step found positions in a contract that no earlier run lists.
fn held_unlisted(book: &Book, code: ContractCode, moment: &str) -> Loaded<Refusal> {
    let record = format!("what is held in {code} at {moment}");
    let refusal = match book.find_contract(&code)?.and_then(|contract| contract.listing.listed_on) {
        Some(listed_on) => Refusal::BeforeListing { code, listed_on },
        None => Refusal::UnknownContract { code },
    };
    Ok(Refusal::InTheWay { record, deal: None, refusal: Box::new(refusal) })
}

/// Under its old order, or else the first that covers the day. One does not reach a share that came into the ledger after it.
fn expire(journal: &mut Journal, share: &Share, task: ExpiryTask) -> Result<(), Refusal> {
    let ExpiryTask { day, order } = task;
    let book = &journal.book;
    let listed = book.related_contracts(share)?.iter().map(|contract| contract.seq).min().unwrap_or(Seq::MAX);
    let first =
        book.expiry_orders().range(listed..).find(|(_, order)| order.date >= day).map(|(seq, _)| *seq);
    let Some(order) = order.or(first) else { return Ok(()) };
    let mut series = book.series_on(share, day)?;
    series.retain(|series| series.expiry() == Some(day));
    for expiry in expire::not_yet_expired(book, share, series)? {
        match expire_checked(journal, order, expiry) {
            Err(Refusal::UnknownContract { code }) => {
                return Err(held_unlisted(&journal.book, code, &format!("its expiry on {day}"))?);
            }
            recorded => recorded?,
        };
    }
    Ok(())
}

/// An order that let options lapse covers any that the correction adds. Any other order is checked again.
fn expire_checked(journal: &mut Journal, seq: Seq, expiry: Expiry) -> Result<(), Refusal> {
    if let Some(order) = journal.book.expiry_orders().get(&seq).filter(|order| !order.lapse) {
        exercise::closes(&journal.book, &expiry)?;
        let warnings =
            expire::check_options(&journal.book, &expiry, order.exercise.then_some(InTheMoney::Exercise))?;
        journal.warn_all(warnings);
    }
    expire::record(journal, seq, expiry).map(drop)
}

/// Gives the reason, if the termination no longer holds.
fn terminate(journal: &mut Journal, termination: Termination) -> Loaded<Option<DroppedRow>> {
    let Termination { contract, date, quiet_days, reason, .. } = termination;
    let contract = journal.book.relisted(&contract)?.map_or(contract, |listing| listing.code.clone());
    let again = Terminate { code: Some(contract.clone()), date, quiet_days, reason, confirm: true };
    let refusal = attempt(again.end(journal, &contract))?.err();
    Ok(refusal.map(|why| DroppedRow { contract, date, why: why.to_string() }))
}
