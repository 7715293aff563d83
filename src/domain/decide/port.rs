//! Porting: moving all that an account or a member holds.

use super::{Journal, Outcome, accounts, admission, hand_back};
use crate::domain::{
    Date, Holder, Quantity, Seq, Series, Share,
    book::{Book, Movement, Needs, Span, Subject, Turn, net},
    event::{Entry, Event, Ported, Porting, Run},
    laws::{self, Debt},
    refusal::{Loaded, Refusal},
};

pub fn needs(porting: &Porting) -> Needs<'_> {
    Needs::of([Subject::HeldBy(porting.from.clone(), porting.date), Subject::ActionsOwing, Subject::Register])
}

pub fn span(facts: &Book, porting: &Porting) -> Loaded<Span> {
    let mut span = Span::default();
    span.add_shares(facts.shares_held_by(&porting.from, porting.date)?, porting.date);
    for run in list_runs_owing(facts)? {
        laws::add_debts_to_span(facts, run, Date::MAX, &mut span)?;
    }
    Ok(span)
}

fn list_runs_owing(book: &Book) -> Loaded<Vec<&Run>> {
    let runs = book.actions_owing()?.into_iter().filter_map(|action| book.run_of(action));
    Ok(runs.map(|applied| &*applied.run).collect())
}

pub fn port(journal: &mut Journal, porting: &Porting) -> Result<Outcome, Refusal> {
    let Porting { from, to, date, .. } = porting;
    journal.require_not_future(*date)?;
    let book = &journal.book;
    let order = journal.book.head().next();
    let shares = book.shares_held_by(from, *date)?;
    let mut warnings = Vec::new();
    let mut holds_nothing = true;
    for share in &shares {
        for (series, holder, _) in positions(book, order, porting, share)? {
            accounts::require_open(book, &to.receiver_for(&holder), *date)?;
            // What release 1 left in a contract that has ended must not hold up the rest of the account.
            if journal.old_breaches().iter().any(|breach| breach.is_held_after_end(&series)) {
                admission::require_in_time(book, share, &series, *date)?;
            } else {
                admission::admit(journal, &series, *date)?;
            }
            warnings.extend(admission::actions_not_applied(book, share, *date)?);
            holds_nothing = false;
        }
    }
    if holds_nothing {
        let is_repeat =
            book.portings().values().any(|other| (&other.from, &other.to, other.date) == (from, to, *date));
        return if is_repeat {
            Ok(Outcome::AlreadyDone)
        } else {
            Err(Refusal::NothingToPort { from: from.clone(), date: *date })
        };
    }
    // A debt stays between the old accounts, so a later hand-back would go to or come from the wrong one.
    let is_affected = |debt: &Debt| porting.moves(&debt.client) || porting.moves(&debt.principal);
    warnings.extend(hand_back::check_debts(book, &list_runs_owing(book)?, Date::MAX, is_affected)?);
    journal.warn_all(warnings);
    journal.record(*date, Event::PortingOrdered(Box::new(porting.clone())));
    for share in &shares {
        record(journal, order, porting, share)?;
    }
    match journal.new_overdrafts()?.into_iter().next() {
        Some(breach) => Err(breach.into()),
        None => Ok(Outcome::Recorded),
    }
}

/// Carries out the order on one share.
pub fn record(journal: &mut Journal, order: Seq, porting: &Porting, share: &Share) -> Loaded<()> {
    let moved = positions(&journal.book, order, porting, share)?;
    if moved.is_empty() {
        return Ok(());
    }
    let cause = journal.follow(order, porting.date, Event::SharePorted(Ported { share: share.clone() }));
    for (series, holder, held) in moved {
        let received =
            Entry { holder: porting.to.receiver_for(&holder), series: series.clone(), quantity: held };
        for entry in [Entry { holder, series, quantity: -held }, received] {
            journal.follow(cause, porting.date, Event::PositionPorted(entry));
        }
    }
    Ok(())
}

/// What the party held at the order's turn in its day.
fn positions(
    book: &Book,
    order: Seq,
    porting: &Porting,
    share: &Share,
) -> Loaded<Vec<(Series, Holder, Quantity)>> {
    let turn = Turn::of_porting(porting.date, order);
    let counts = |it: &&Movement| porting.moves(&it.holder) && book.turn(it.date, it.source) < turn;
    let mut positions = Vec::new();
    for series in book.series_on(share, porting.date)? {
        let earlier = book.movements(series, porting.date)?.iter().filter(counts);
        let held = net(earlier.map(|movement| (&movement.holder, movement.quantity)));
        positions.extend(held.into_iter().map(|(holder, quantity)| (series.clone(), holder, quantity)));
    }
    Ok(positions)
}
