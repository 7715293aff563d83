//! What a restatement must do again, and in which order.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::Range,
};

use super::changes::Changes;
use crate::domain::{
    ActionId, Date, Seq, Share,
    book::{Applied, Book, Moment, Phase, Step, StepKind},
    day_after,
    event::Termination,
    refusal::Loaded,
};

pub enum Task {
    Run(RunTask),
    Port(Seq),
    MoveExpiry(Seq),
    Expire(ExpiryTask),
    Terminate(Termination),
}

/// The run that stood on a day and share, the action to run there now, or both.
#[derive(Default)]
pub struct RunTask {
    pub old: Option<Box<Applied>>,
    pub new: Option<ActionId>,
}

pub struct ExpiryTask {
    pub day: Date,
    /// The order under which the day was closed before, on this share or on a related one.
    pub order: Option<Seq>,
}

pub struct Due {
    pub moment: Moment,
    pub share: Share,
    pub task: Task,
}

pub type ExpiryDays = BTreeSet<(Share, Date)>;

/// Each share's expiry days that have a series.
pub fn expiry_days(book: &Book, shares: &BTreeSet<Share>, since: Date) -> Loaded<ExpiryDays> {
    let mut days = ExpiryDays::new();
    for share in shares {
        let expiries = book.series_on(share, since)?.into_iter().filter_map(|series| series.expiry());
        days.extend(expiries.map(|day| (share.clone(), day)));
    }
    Ok(days)
}

/// `undone` are the steps that were undone, newest first. `known_days` are the expiry days from before the correction.
pub fn in_order(
    book: &Book,
    changes: &Changes,
    undone: &[(Seq, Step)],
    known_days: &ExpiryDays,
    since: Date,
) -> Loaded<Vec<Due>> {
    let mut tasks = Vec::new();
    let mut runs: BTreeMap<(Date, Share), RunTask> = BTreeMap::new();
    let mut actions = Vec::from_iter(changes.missed.clone());
    let mut expiries = ExpiryDays::new();
    for (seq, step) in undone.iter().rev() {
        if changes.taken_back.contains(seq) {
            continue;
        }
        let share = step.share.clone();
        match &step.kind {
            StepKind::Run(applied) => {
                runs.entry((step.date, share)).or_default().old = Some(applied.clone());
                actions.push(applied.run.terms.id.clone());
            }
            StepKind::Expiry(expiry) => {
                expiries.insert((share, expiry.expiry));
            }
            StepKind::Termination(termination) => {
                tasks.push(Due { moment: step.moment(), share, task: Task::Terminate(termination.clone()) });
            }
            // These are done again from their orders, or with their expiry.
            StepKind::Porting | StepKind::ExpiryMove(_) | StepKind::Exercise(_) => {}
        }
    }

    // Each action runs on the ex-date that its terms now give, unless it has been withdrawn.
    let mut between_ldt_and_ex_date: Vec<Range<Date>> = Vec::new();
    for id in actions {
        if let Some(action) = book.find_action(&id)?
            && action.is_announced()
        {
            let terms = action.terms();
            between_ldt_and_ex_date.push(day_after(action.ldt())..terms.ex_date);
            runs.entry((terms.ex_date, terms.share.clone())).or_default().new = Some(id);
        }
    }
    for ((date, share), run) in runs {
        tasks.push(Due { moment: (date, Phase::Run), share, task: Task::Run(run) });
    }

    for (share, day) in with_new_days(book, changes, expiries, known_days, since)? {
        // Such a day waits for the run.
        let ex_dates = between_ldt_and_ex_date.iter().filter(|days| days.contains(&day)).map(|days| days.end);
        let date = ex_dates.max().unwrap_or(day);
        let task = Task::Expire(expiry_task(book, undone, &share, day)?);
        tasks.push(Due { moment: (date, Phase::Expiry), share, task });
    }

    for (order, porting) in book.portings() {
        let moment = (porting.date, Phase::Porting);
        for (share, start) in &changes.starts {
            if moment >= *start {
                tasks.push(Due { moment, share: share.clone(), task: Task::Port(*order) });
            }
        }
    }
    for (order, expiry_move) in book.expiry_moves() {
        let moment = (expiry_move.date, Phase::ExpiryMove);
        for (share, start) in &changes.starts {
            if moment >= *start && expiry_move.covers(share) {
                tasks.push(Due { moment, share: share.clone(), task: Task::MoveExpiry(*order) });
            }
        }
    }
    tasks.sort_by_key(|due| due.moment);
    Ok(tasks)
}

fn expiry_task(book: &Book, undone: &[(Seq, Step)], share: &Share, day: Date) -> Loaded<ExpiryTask> {
    let related = book.related(share)?;
    let steps = undone.iter().map(|(_, step)| step);
    let of_day =
        Vec::from_iter(steps.filter(|step| step.expiry_day() == Some(day) && related.contains(&step.share)));
    let own = of_day.iter().filter(|step| step.share == *share);
    let mut orders = own.chain(&of_day).filter_map(|step| step.order);
    Ok(ExpiryTask { day, order: orders.find(|order| book.expiry_orders().contains_key(order)) })
}

/// The expiries to do again: those that were undone, and the expiry days that the correction brings onto a share,
/// by a deal, a move or a run on a related share. A day in `known_days` that was never expired stays so.
fn with_new_days(
    book: &Book,
    changes: &Changes,
    mut expiries: ExpiryDays,
    known_days: &ExpiryDays,
    since: Date,
) -> Loaded<ExpiryDays> {
    let mut days = expiry_days(book, &changes.shares(), since)?;
    for order in book.expiry_moves().values().filter(|order| order.date >= since) {
        days.extend(
            changes.shares().into_iter().filter(|share| order.covers(share)).map(|share| (share, order.to)),
        );
    }
    let new_days = &days - known_days;
    let undone_or_new = &expiries | &new_days;
    for (share, day) in undone_or_new {
        for related in book.related(&share)? {
            if changes.starts.contains_key(&related) && !known_days.contains(&(related.clone(), day)) {
                expiries.insert((related, day));
            }
        }
    }
    Ok(expiries)
}
