//! What the reader of a table may have to ask the ledger: the day of an expiry month, and the code in a series' name.

use std::collections::{BTreeMap, BTreeSet};

use chrono::Datelike;

use crate::domain::{ContractCode, Date, event::ExpiryMove};

#[derive(Debug, Default)]
pub struct SeriesLookup {
    pub codes: bool,
    /// Each by its first day.
    pub months: BTreeSet<Date>,
}

impl SeriesLookup {
    pub fn is_empty(&self) -> bool {
        !self.codes && self.months.is_empty()
    }
}

#[derive(Debug, Clone, Default)]
pub struct BookedSeries {
    /// Those that are listed.
    pub codes: BTreeSet<ContractCode>,
    /// The booked expiries in the months.
    pub expiries: BTreeSet<(Date, ContractCode)>,
    /// The order that has moved each, if one has.
    pub moves: BTreeMap<(Date, ContractCode), ExpiryMove>,
}

impl BookedSeries {
    /// The code itself, unless one listed code differs from it only in punctuation: `TRU-CSH` for `TRU CSH`.
    pub fn code_like(&self, code: &ContractCode) -> ContractCode {
        let letters = |code: &ContractCode| code.as_str().replace([' ', '-', '_', '.'], "");
        if self.codes.contains(code) {
            return code.clone();
        }
        let wanted = letters(code);
        match Vec::from_iter(self.codes.iter().filter(|other| letters(other) == wanted))[..] {
            [only] => only.clone(),
            _ => code.clone(),
        }
    }

    /// The contract's own in the month of `first`, as they were on `day`. With none, those of all contracts.
    pub fn expiries_in(&self, code: &ContractCode, first: Date, day: Date) -> Vec<Date> {
        let in_month =
            self.expiries.iter().filter(|it| it.0.with_day(1) == Some(first) && self.is_in_force(it, day));
        let has_own = in_month.clone().any(|(_, other)| other == code);
        let mut days: Vec<Date> =
            in_month.filter(|(_, other)| !has_own || other == code).map(|(day, _)| *day).collect();
        days.dedup();
        days
    }

    /// An old expiry is in force up to the day of its move, and the new one from the day after.
    fn is_in_force(&self, booked: &(Date, ContractCode), day: Date) -> bool {
        let (expiry, code) = booked;
        let is_gone = self.moves.get(booked).is_some_and(|order| order.date < day);
        let is_to_come =
            self.moves.iter().any(|((_, of), order)| of == code && order.to == *expiry && day <= order.date);
        !is_gone && !is_to_come
    }
}
