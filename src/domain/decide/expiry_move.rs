//! Moving the open series of an expiry day, when the exchange changes it.
//!
//! A move comes at the close of its day, after deals and portings. From then on nothing is held in the old series.

use super::{Journal, Outcome, admission};
use crate::domain::{
    Date, Seq, Series, Share,
    book::{Book, Movement, Needs, Positions, Span, Subject, Turn, net, open_interest},
    event::{Entry, Event, ExpiryMove, MovedExpiry, MovedSeries},
    refusal::{Loaded, Refusal},
};

pub fn subject(order: &ExpiryMove) -> Subject {
    order.share.clone().map_or(Subject::EveryShare, Subject::Share)
}

pub fn needs(order: &ExpiryMove) -> Needs<'_> {
    Needs::of([subject(order)])
}

pub fn span(facts: &Book, order: &ExpiryMove) -> Loaded<Span> {
    let mut span = Span::default();
    span.add_shares(facts.shares_covered_by(order)?, order.date);
    Ok(span)
}

/// Whether the same move stands already. Otherwise it refuses an order that no book could carry out.
pub fn check(book: &Book, today: Date, order: &ExpiryMove) -> Result<Outcome, Refusal> {
    let ExpiryMove { from, to, date, .. } = *order;
    let others = || book.expiry_moves().values().filter(|other| other.overlaps(order));
    if others()
        .any(|other| (other.from, other.to, other.date, &other.share) == (from, to, date, &order.share))
    {
        return Ok(Outcome::AlreadyDone);
    }
    if date > today {
        return Err(Refusal::FutureDate { date });
    }
    if let Some(share) = &order.share {
        admission::require_known_share(book, share)?;
    }
    let why = if from == to {
        "they are the same day; check them".into()
    } else if date > from.min(to) {
        format!("{date} is after one of them; date the move {} or earlier", from.min(to))
    } else if !book.calendar().is_business_day(to) {
        "that is no business day; check it".into()
    } else if others().any(|other| other.from == to) {
        "that day has itself been moved; take that move back first".into()
    } else if let Some(later) = others().find(|other| other.to == from && other.date > date) {
        format!("series reach it only on {}; date the move then or later", later.date)
    } else {
        return Ok(Outcome::Recorded);
    };
    Err(Refusal::BadExpiryMove { from, to, why })
}

pub fn move_expiry(journal: &mut Journal, order: &ExpiryMove) -> Result<Outcome, Refusal> {
    let book = &journal.book;
    if check(book, journal.today, order)? == Outcome::AlreadyDone {
        return Ok(Outcome::AlreadyDone);
    }
    // It comes after the day's deals, so the last sealed day is still in time.
    if let Some(sealed) = book.sealed().filter(|sealed| order.date < *sealed) {
        return Err(Refusal::Sealed { sealed });
    }
    let shares = book.shares_covered_by(order)?;
    let mut warnings = Vec::new();
    for share in &shares {
        for (series, _) in open_series(book, book.head().next(), order, share)? {
            admit(book, order, share, &series)?;
            warnings.extend(admission::actions_not_applied(book, share, order.date)?);
        }
        require_no_later_movement(book, order, share)?;
    }
    journal.warn_all(warnings);
    let seq = journal.record(order.date, Event::ExpiryMoveOrdered(Box::new(order.clone())));
    for share in &shares {
        record(journal, seq, order, share)?;
    }
    require_any_moved(&journal.book, seq, order)?;
    match journal.new_breaches()?.into_iter().next() {
        Some(breach) => Err(breach.into()),
        None => Ok(Outcome::Recorded),
    }
}

fn admit(book: &Book, order: &ExpiryMove, share: &Share, series: &Series) -> Result<(), Refusal> {
    let successor = series.expiring_on(order.to);
    if let Some(date) = book.contract(series.contract())?.terminated_on {
        return Err(Refusal::ContractTerminated { code: series.contract().clone(), date });
    }
    admission::require_before_steps(book, share, series, order.date)?;
    admission::require_before_steps(book, share, &successor, order.date)?;
    match book.opening(&successor)? {
        Some(opened) if opened.date > order.date => {
            Err(Refusal::BeforeOpening { series: successor, opened_on: opened.date })
        }
        _ => Ok(()),
    }
}

fn require_no_later_movement(book: &Book, order: &ExpiryMove, share: &Share) -> Result<(), Refusal> {
    for series in old_series(book, order, share)? {
        let days = book.movements(series, order.date)?.iter().map(|movement| movement.date);
        if let Some(moved_on) = days.filter(|day| *day > order.date).max() {
            return Err(Refusal::MovedLater { series: series.clone(), moved_on });
        }
    }
    Ok(())
}

/// An order that moves nothing is more likely a slip in its date.
pub fn require_any_moved(book: &Book, seq: Seq, order: &ExpiryMove) -> Result<(), Refusal> {
    if book.loaded_steps().any(|(_, step)| step.order == Some(seq)) {
        return Ok(());
    }
    Err(Refusal::NothingToMove { from: order.from, date: order.date })
}

/// Carries out the order at `seq` on one share.
pub fn record(journal: &mut Journal, seq: Seq, order: &ExpiryMove, share: &Share) -> Loaded<()> {
    let open = open_series(&journal.book, seq, order, share)?;
    if open.is_empty() {
        return Ok(());
    }
    let series = open
        .iter()
        .map(|(from, held)| MovedSeries { from: from.clone(), open_interest: open_interest(held) });
    let moved = MovedExpiry { share: share.clone(), to: order.to, series: series.collect() };
    let cause = journal.follow(seq, order.date, Event::ExpiryMoved(Box::new(moved)));
    for (old, positions) in open {
        let new = old.expiring_on(order.to);
        for (holder, held) in positions {
            for (series, quantity) in [(old.clone(), -held), (new.clone(), held)] {
                let entry = Entry { holder: holder.clone(), series, quantity };
                journal.follow(cause, order.date, Event::PositionMoved(entry));
            }
        }
    }
    Ok(())
}

fn old_series<'a>(book: &'a Book, order: &ExpiryMove, share: &Share) -> Loaded<Vec<&'a Series>> {
    let mut all = book.series_on(share, order.date)?;
    all.retain(|series| series.expiry() == Some(order.from));
    Ok(all)
}

/// What is held in the old series at the order's turn.
fn open_series(book: &Book, seq: Seq, order: &ExpiryMove, share: &Share) -> Loaded<Vec<(Series, Positions)>> {
    let turn = Turn::of_expiry_move(order.date, seq);
    let is_earlier = |movement: &&Movement| book.turn(movement.date, movement.source) < turn;
    let mut open = Vec::new();
    for series in old_series(book, order, share)? {
        let earlier = book.movements(series, order.date)?.iter().filter(is_earlier);
        let positions = net(earlier.map(|movement| (&movement.holder, movement.quantity)));
        if !positions.is_empty() {
            open.push((series.clone(), positions));
        }
    }
    Ok(open)
}
