//! Closing the positions of series that have reached their expiry day.

use std::collections::BTreeMap;

use super::{
    Decision, Journal, exercise, hand_back, instructions,
    lapse::{self, Lapse},
    require_no_guard, seal,
};
use crate::domain::{
    ContractCode, Date, Kind, Price, Quantity, Seq, Series, Share,
    book::{Action, Book, Needs, Span, Subject, open_interest},
    event::{Choice, Entry, Event, Expiry, ExpiryOrder, Instruction, input::File},
    refusal::{Loaded, Refusal, Warning, attempt},
    value::row::Number,
};

pub struct Expire {
    pub date: Date,
    /// Goes ahead on a date that is not sealed, and lets options lapse in the money or with no close.
    pub confirm: bool,
    /// Without one, options in the money require confirmation.
    pub in_the_money: Option<InTheMoney>,
    pub instructions: Option<File<Instruction>>,
}

/// What an expiry does with the options that are in the money.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum InTheMoney {
    Exercise,
    Lapse,
}

row!(ExpiredRow {
    contract: ContractCode,
    kind: Kind,
    expiry: Option<Date>,
    strike: Option<Price>,
    /// What was still open, and is now closed. A future's includes what exercises opened.
    open_interest: Quantity,
    positions: usize,
    /// How many of the options were exercised.
    exercised: Quantity,
    /// What the rest were worth in rand to their holders, if they lapsed in the money.
    lapsed_worth: Option<Number>,
});

impl Decision for Expire {
    type Answer = Vec<ExpiredRow>;
    const NEEDS_HISTORY: bool = true;

    fn needs(&self) -> Needs<'_> {
        let instructed = self.instructions.iter().flat_map(File::values).map(|row| row.series.contract());
        Needs::of([Subject::SeriesDue(self.date)]).and_contracts(instructed)
    }

    /// An empty series that an earlier order covered needs no second look, unless an exercise may open it.
    fn span(&self, facts: &Book, _: Date) -> Loaded<Span> {
        let first =
            if self.is_exercising() { facts.first_expiry_due() } else { facts.first_unordered_expiry() };
        let last = self
            .instructions
            .as_ref()
            .and_then(instructions::find_last_expiry)
            .map_or(self.date, |day| day.max(self.date));
        let mut span = Span { expiring: Some(first..=last), ..Span::default() };
        hand_back::add_loaded_debts_to_span(facts, Date::MAX, &mut span)?;
        Ok(span)
    }

    fn decide(&self, journal: &mut Journal) -> Result<Vec<ExpiredRow>, Refusal> {
        let due = self.list_due(journal)?;
        if let Some(file) = &self.instructions {
            instructions::import(journal, file)?;
        }
        for expiry in &due {
            require_none_before(journal.book.announced_on(&expiry.share)?, expiry)?;
        }
        let mut guards = Vec::new();
        for expiry in &due {
            match attempt(require_priced(&journal.book, expiry))? {
                Err(refusal) if self.is_exercising() => return Err(refusal),
                outcome => guards.extend(outcome.err()),
            }
            journal.warn_all(self.check(&journal.book, expiry)?);
        }
        if !due.is_empty() {
            guards.extend(seal::require_sealed(&journal.book, self.date).err());
        }
        if self.confirm {
            journal.overrule(guards);
        } else {
            require_no_guard(&journal.book, guards, &journal.warnings)?;
        }
        self.record_order(journal, due)
    }

    fn is_confirmed(&self) -> bool {
        self.confirm
    }
}

impl Expire {
    fn is_exercising(&self) -> bool {
        self.in_the_money == Some(InTheMoney::Exercise)
    }

    /// Each share's days that are still to be closed, earliest first.
    pub(super) fn list_due(&self, journal: &Journal) -> Result<Vec<Expiry>, Refusal> {
        let book = &journal.book;
        journal.require_not_future(self.date)?;
        let mut due = Vec::new();
        for share in book.shares_expiring_by(self.date)? {
            let series = book.series_expiring(&share, book.first_unordered_expiry()..=self.date)?;
            due.extend(not_yet_expired(book, &share, series)?);
        }
        due.sort_by_key(|expiry| expiry.expiry);
        Ok(due)
    }

    /// The warnings about the expiry's options, and about what clients are still owed in its series.
    pub(super) fn check(&self, book: &Book, expiry: &Expiry) -> Result<Vec<Warning>, Refusal> {
        let mut warnings = check_options(book, expiry, self.in_the_money)?;
        let runs = hand_back::list_nominated_runs(book, &expiry.share)?;
        warnings.extend(hand_back::check_debts(book, &runs, Date::MAX, |debt| {
            expiry.series.contains(&debt.series)
        })?);
        Ok(warnings)
    }

    /// Records the order, and closes these days under it.
    pub(super) fn record_order(
        &self,
        journal: &mut Journal,
        due: Vec<Expiry>,
    ) -> Result<Vec<ExpiredRow>, Refusal> {
        if due.is_empty() {
            return Ok(Vec::new());
        }
        let date = self.date;
        let lapse = self.in_the_money.map_or(self.confirm, |choice| choice == InTheMoney::Lapse);
        let order = journal
            .record(date, Event::ExpiryOrdered(ExpiryOrder { date, exercise: self.is_exercising(), lapse }));
        let mut rows = Vec::new();
        for expiry in due {
            rows.extend(record(journal, order, expiry)?);
        }
        Ok(rows)
    }
}

/// Rejects an expiry whose open options cannot be judged by that day's closes.
pub fn require_priced(book: &Book, expiry: &Expiry) -> Result<(), Refusal> {
    exercise::require_baskets_adjusted(book, expiry)?;
    exercise::closes(book, expiry).map(drop)
}

/// Warns of options that would lapse in the money, and of instructions that would not be followed.
pub fn check_options(
    book: &Book,
    expiry: &Expiry,
    in_the_money: Option<InTheMoney>,
) -> Result<Vec<Warning>, Refusal> {
    let options = exercise::open_options(book, expiry)?;
    let instructions = book.instructions(&expiry.share, expiry.expiry)?;
    if in_the_money == Some(InTheMoney::Exercise) {
        return Ok(exercise::check_instructions(instructions, &options));
    }
    let mut warnings = Vec::new();
    if in_the_money.is_none() {
        warnings.extend(lapse::check_in_the_money(
            book,
            &options,
            book.closing_day(&expiry.share, expiry.expiry)?,
        )?);
    }
    for Instruction { holder, series, .. } in instructions.iter().filter(|it| it.choice == Choice::Exercise) {
        warnings.push(Warning::InstructionIgnored {
            share: expiry.share.clone(),
            holder: holder.clone(),
            series: series.clone(),
        });
    }
    Ok(warnings)
}

/// These series of one share by expiry day, less the days that are closed already.
pub fn not_yet_expired(book: &Book, share: &Share, series: Vec<&Series>) -> Loaded<Vec<Expiry>> {
    let mut days: BTreeMap<Date, Vec<Series>> = BTreeMap::new();
    for series in series {
        if let Some(day) = series.expiry()
            && !book.is_expired(share, Some(day))?
        {
            days.entry(day).or_default().push(series.clone());
        }
    }
    Ok(days.into_iter().map(|(expiry, series)| Expiry { share: share.clone(), expiry, series }).collect())
}

/// Refuses the expiry if one of these announced actions must come before it.
pub(super) fn require_none_before(actions: Vec<&Action>, expiry: &Expiry) -> Result<(), Refusal> {
    for action in actions {
        let is_adjusted = |series: &&Series| series.outlives(action.ldt()) && action.terms().may_adjust();
        if let Some(series) = expiry.series.iter().find(is_adjusted) {
            return Err(Refusal::ExpiryBeforeAction { action: action.id().clone(), series: series.clone() });
        }
    }
    Ok(())
}

/// Closes the series, after exercising their options if the order says so.
pub fn record(journal: &mut Journal, order: Seq, mut expiry: Expiry) -> Result<Vec<ExpiredRow>, Refusal> {
    let day = journal.book.closing_day(&expiry.share, expiry.expiry)?;
    let mut before_exercise = BTreeMap::new();
    if journal.book.expiry_orders().get(&order).is_some_and(|order| order.exercise) {
        before_exercise = exercise::record(journal, order, &expiry)?;
        for future in before_exercise.keys().filter_map(Series::underlying_future) {
            if journal.book.has_history(&future)? && !expiry.series.contains(&future) {
                expiry.series.push(future);
            }
        }
        expiry.series.sort();
    }
    let cause = journal.follow(order, day, Event::SeriesExpired(Box::new(expiry.clone())));
    let mut closed = Vec::new();
    for series in expiry.series {
        let positions = journal.book.positions(&series, day)?;
        let left = open_interest(&positions);
        let at_first = before_exercise.get(&series).unwrap_or(&positions);
        let open_interest = open_interest(at_first);
        if open_interest.is_zero() {
            continue;
        }
        let lapse = Lapse::new(&journal.book, &series, day, left)?;
        journal.warn_all(lapse.notice);
        let (contract, kind, expiry, strike) = series.parts();
        let row = ExpiredRow {
            contract,
            kind,
            expiry,
            strike,
            open_interest,
            positions: at_first.len(),
            exercised: open_interest - left,
            lapsed_worth: lapse.value.map(|value| Number(value.to_fixed(2))),
        };
        closed.push(row);
        for (holder, held) in positions {
            let entry = Entry { holder, series: series.clone(), quantity: -held };
            journal.follow(cause, day, Event::PositionExpired(entry));
        }
    }
    Ok(closed)
}
