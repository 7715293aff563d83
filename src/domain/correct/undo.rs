//! Undoing appends the opposite of what was recorded. An inverse factor could not part two merged strikes.

use std::{cmp::Reverse, collections::BTreeMap};

use crate::domain::{
    ActionId, Date, Reason, Seq, Series, Share,
    book::{Book, Moment, Movement, Step},
    decide::Journal,
    event::{Cash, Entry, Event, Restatement, Undo},
    refusal::Loaded,
};

/// Records the event that heads a restatement or a reversal.
pub fn begin(journal: &mut Journal, action: Option<&ActionId>, reason: &Reason, from: Option<Date>) -> Seq {
    let restatement = Restatement { action: action.cloned(), reason: reason.clone() };
    journal.record(from.unwrap_or(journal.today), Event::BookRestated(Box::new(restatement)))
}

/// The steps on each share from its start onwards, newest first.
pub fn steps_in<'a>(book: &'a Book, starts: &BTreeMap<Share, Moment>) -> Loaded<Vec<(Seq, &'a Step)>> {
    let mut steps = Vec::new();
    for (share, start) in starts {
        let related = book.related_steps(share)?.into_iter();
        steps.extend(related.filter(|(_, step)| step.share == *share && step.moment() >= *start));
    }
    steps.sort_by_key(|(seq, step)| Reverse((step.moment(), *seq)));
    Ok(steps)
}

pub fn steps_from(
    journal: &mut Journal,
    cause: Seq,
    starts: &BTreeMap<Share, Moment>,
) -> Loaded<Vec<(Seq, Step)>> {
    let steps: Vec<(Seq, Step)> =
        steps_in(&journal.book, starts)?.into_iter().map(|(seq, step)| (seq, step.clone())).collect();
    for (seq, undone) in &steps {
        step(journal, cause, *seq, undone)?;
    }
    Ok(steps)
}

pub fn step(journal: &mut Journal, cause: Seq, seq: Seq, step: &Step) -> Loaded<()> {
    let entries = journal.book.entries_of(seq, step)?;
    let opposites = entries.into_iter().map(|(series, movement)| opposite(series, movement)).collect();
    let action = step.applied().map(|applied| applied.run.terms.id.clone());
    let paid = match step.applied() {
        Some(applied) => journal.book.cash_of(applied)?,
        None => &[],
    };
    let repaid =
        Vec::from_iter(paid.iter().map(|cash| Box::new(Cash { amount: -cash.amount, ..cash.clone() })));
    let undoing = record(
        journal,
        cause,
        step.date,
        Undo { seq, share: Some(step.share.clone()), action, deal: None },
        opposites,
    );
    for cash in repaid {
        journal.follow(undoing, step.date, Event::CashReversed(cash));
    }
    Ok(())
}

/// Takes back a deal, a series' opening, or an order to the whole market.
pub fn input(journal: &mut Journal, cause: Seq, undo: Undo) -> Loaded<()> {
    let book = &journal.book;
    let mut date = journal.today;
    let mut opposites = Vec::new();
    if let Some(deal) = &undo.deal {
        date = deal.date();
        deal.for_each_leg(|(series, holder, quantity)| {
            opposites.push(Entry { holder: holder.clone(), series: series.clone(), quantity: -quantity });
        });
    } else if let Some(opened) = book.loaded_opening(undo.seq) {
        let series = &opened.opening.series;
        date = opened.date;
        let own = book.movements(series, date)?.iter().filter(|movement| movement.source == undo.seq);
        opposites.extend(own.map(|movement| opposite(series, movement)));
    }
    record(journal, cause, date, undo, opposites);
    Ok(())
}

fn opposite(series: &Series, movement: &Movement) -> Entry {
    Entry { holder: movement.holder.clone(), series: series.clone(), quantity: -movement.quantity }
}

fn record(journal: &mut Journal, cause: Seq, date: Date, undo: Undo, opposites: Vec<Entry>) -> Seq {
    let cause = journal.follow(cause, date, Event::Undone(Box::new(undo)));
    for entry in opposites {
        journal.follow(cause, date, Event::EntryReversed(entry));
    }
    cause
}
