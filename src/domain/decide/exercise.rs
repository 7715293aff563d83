//! Exercising options at their expiry. The notices give no rule for it, so all of this is our reading.

use std::collections::BTreeMap;

use super::Journal;
use crate::domain::{
    Date, Holder, Price, Quantity, Ratio, Seq, Series, Share,
    allocation::{Allocation, allocate},
    book::{Action, Book, Positions, open_interest},
    event::{Choice, Entry, Event, ExerciseAtExpiry, Expiry, Instruction},
    refusal::{Refusal, Warning},
};

/// A basket is worth its parts, so an action on one of them comes before its exercise.
pub fn require_baskets_adjusted(book: &Book, expiry: &Expiry) -> Result<(), Refusal> {
    for (series, _) in open_options(book, expiry)? {
        let listing = &book.contract(series.contract())?.listing;
        for share in book.deliverable(listing, expiry.expiry).shares.keys() {
            let mut pending = book.announced_on(share)?.into_iter().map(Action::terms);
            if let Some(terms) = pending.find(|terms| terms.may_adjust() && terms.ex_date <= expiry.expiry) {
                return Err(Refusal::ExpiryBeforeAction { action: terms.id.clone(), series: series.clone() });
            }
        }
    }
    Ok(())
}

/// The closes that the expiry's open options are judged by.
pub fn closes(book: &Book, expiry: &Expiry) -> Result<BTreeMap<Share, Price>, Refusal> {
    let day = book.closing_day(&expiry.share, expiry.expiry)?;
    let mut closes = BTreeMap::new();
    for (series, _) in open_options(book, expiry)? {
        for share in book.deliverable(&book.contract(series.contract())?.listing, day).shares.into_keys() {
            let missing =
                || Refusal::CloseMissingAtExpiry { share: share.clone(), date: day, expiry: expiry.expiry };
            closes.insert(share.clone(), book.close(&share, day)?.ok_or_else(missing)?);
        }
    }
    Ok(closes)
}

/// Exercises the expiry's options. Gives the positions that each series had before.
pub fn record(
    journal: &mut Journal,
    order: Seq,
    expiry: &Expiry,
) -> Result<BTreeMap<Series, Positions>, Refusal> {
    let book = &journal.book;
    let day = book.closing_day(&expiry.share, expiry.expiry)?;
    let closes = closes(book, expiry)?;
    let instructions = book.instructions(&expiry.share, expiry.expiry)?.to_vec();
    let options: BTreeMap<Series, Positions> = open_options(book, expiry)?
        .into_iter()
        .map(|(series, positions)| (series.clone(), positions))
        .collect();
    if options.is_empty() && instructions.is_empty() {
        return Ok(options);
    }
    let by_position = instructions.iter().map(|it| ((&it.series, &it.holder), it)).collect();
    let mut entries = Vec::new();
    for (series, positions) in &options {
        let listing = &book.contract(series.contract())?.listing;
        let price = book.deliverable(listing, day).worth(&closes) / listing.size.exact();
        entries.extend(entries_in(series, positions, &price, &by_position)?);
    }
    let exercise =
        ExerciseAtExpiry { share: expiry.share.clone(), expiry: expiry.expiry, closes, instructions };
    let cause = journal.follow(order, day, Event::OptionsExercised(Box::new(exercise)));
    for entry in entries {
        journal.follow(cause, day, Event::PositionExercised(entry));
    }
    Ok(options)
}

pub fn open_options<'a>(book: &Book, expiry: &'a Expiry) -> Result<Vec<(&'a Series, Positions)>, Refusal> {
    let day: Date = book.closing_day(&expiry.share, expiry.expiry)?;
    let mut open = Vec::new();
    for series in expiry.series.iter().filter(|series| series.kind().is_option()) {
        open.push((series, book.positions(series, day)?));
    }
    open.retain(|(_, positions)| !positions.is_empty());
    Ok(open)
}

/// The longs exercise, and the shorts are assigned pro rata, by the allocation of a run.
fn entries_in(
    series: &Series,
    positions: &Positions,
    price: &Ratio,
    instructions: &BTreeMap<(&Series, &Holder), &Instruction>,
) -> Result<Vec<Entry>, Refusal> {
    let is_in_the_money = series.gain_if_exercised(price).is_some_and(|gain| gain.is_positive());
    let (mut longs, shorts): (Positions, Positions) =
        positions.iter().cloned().partition(|(_, held)| held.is_long());
    for (holder, quantity) in &mut longs {
        *quantity = exercised(*quantity, is_in_the_money, instructions.get(&(series, &*holder)).copied());
    }
    let part = open_interest(&longs).exact() / open_interest(positions).max(Quantity::new(1)).exact();
    let assigned = allocate(&shorts, &part, Allocation::Market)
        .ok_or_else(|| Refusal::TooLarge { what: format!("the open interest of {series}") })?;
    let shorts = shorts.into_iter().map(|(holder, _)| holder).zip(assigned);
    let closed = longs.into_iter().chain(shorts).filter(|(_, quantity)| !quantity.is_zero());
    Ok(closed
        .map(|(holder, quantity)| Entry { holder, series: series.clone(), quantity: -quantity })
        .collect())
}

/// What an instruction leaves unsaid goes by the close.
fn exercised(held: Quantity, is_in_the_money: bool, instruction: Option<&Instruction>) -> Quantity {
    let named = instruction.map_or(Quantity::ZERO, |it| it.quantity.unwrap_or(held).min(held));
    let by_close = if is_in_the_money { held - named } else { Quantity::ZERO };
    match instruction.map(|it| it.choice) {
        Some(Choice::Exercise) => by_close + named,
        Some(Choice::Abandon) | None => by_close,
    }
}

/// Warns of each instruction that names more options than its holder now has.
pub fn check_instructions(instructions: &[Instruction], options: &[(&Series, Positions)]) -> Vec<Warning> {
    let options = BTreeMap::from_iter(options.iter().map(|(series, positions)| (*series, positions)));
    let mut warnings = Vec::new();
    for Instruction { holder, series, quantity, .. } in instructions {
        let held = options.get(series).map(|all| get_long_quantity(all, holder)).unwrap_or_default();
        if held.is_zero() || *quantity > Some(held) {
            warnings.push(Warning::InstructionUnmet { holder: holder.clone(), series: series.clone(), held });
        }
    }
    warnings
}

pub fn get_long_quantity(positions: &Positions, holder: &Holder) -> Quantity {
    let place = positions.binary_search_by(|(other, _)| other.cmp(holder));
    place.map_or(Quantity::ZERO, |place| positions[place].1.long_part())
}
