//! Law 1: longs equal shorts in every series, within the limit of open interest.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::{Breach, Fault, Scope};
use crate::domain::{
    Date, Holder, Quantity, Series,
    book::{Book, Movement},
    day_before,
    refusal::Loaded,
};

pub fn check(book: &Book, scope: &Scope) -> Loaded<Vec<Breach>> {
    let mut breaches = Vec::new();
    for in_contract in scope.by_contract(book)? {
        let share = &in_contract.contract.listing.share;
        for (series, from) in in_contract.series {
            let movements = book.movements(series, from)?;
            let faults = [imbalance(series, movements, from), excess(book, series, movements, from)];
            breaches
                .extend(faults.into_iter().flatten().map(|(date, fault)| Breach::new(share, date, fault)));
        }
    }
    Ok(breaches)
}

/// The first day whose movements do not cancel.
fn imbalance(series: &Series, movements: &[Movement], from: Date) -> Option<(Date, Fault)> {
    let mut days: BTreeMap<Date, i128> = BTreeMap::new();
    for day in movements.chunk_by(|a, b| a.date == b.date) {
        let net: i128 = day.iter().map(|movement| i128::from(movement.quantity.get())).sum();
        *days.entry(day[0].date.max(day_before(from))).or_default() += net;
    }
    let (date, net) = days.into_iter().find(|(_, net)| *net != 0)?;
    Some((date, Fault::Unbalanced { series: series.clone(), net }))
}

/// The turn after which open interest is highest, if that is over the limit.
fn excess(book: &Book, series: &Series, movements: &[Movement], from: Date) -> Option<(Date, Fault)> {
    let ever_bought: Quantity = movements.iter().map(|movement| movement.quantity.long_part()).sum();
    if ever_bought <= Quantity::MAX_OPEN_INTEREST {
        return None;
    }
    let mut movements: Vec<&Movement> = movements.iter().collect();
    movements.sort_by_cached_key(|movement| book.turn(movement.date, movement.source));
    let mut held: HashMap<&Holder, i128> = HashMap::default();
    let mut open_interest = 0;
    let mut highest = i128::from(Quantity::MAX_OPEN_INTEREST.get());
    let mut excess = None;
    for turn in movements.chunk_by(|a, b| a.source == b.source) {
        for movement in turn {
            let position = held.entry(&movement.holder).or_default();
            open_interest -= (*position).max(0);
            *position += i128::from(movement.quantity.get());
            open_interest += (*position).max(0);
        }
        let Movement { date, source, .. } = turn[0];
        if open_interest > highest && *date >= from {
            highest = open_interest;
            let deal = book.loaded_deal(*source).cloned();
            excess = Some((*date, Fault::OverLimit { series: series.clone(), open_interest, deal }));
        }
    }
    excess
}
