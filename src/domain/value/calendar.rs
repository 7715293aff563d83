//! A market's business days.

use std::collections::BTreeMap;

use chrono::{Datelike, Days, Weekday};

use crate::domain::Date;

/// The longest that the market may be shut, as between an LDT and its ex-date.
pub const LONGEST_CLOSURE: Days = Days::new(14);

/// South Africa's fixed public holidays, as (month, day).
const FIXED: [(u32, u32); 10] =
    [(1, 1), (3, 21), (4, 27), (5, 1), (6, 16), (8, 9), (9, 24), (12, 16), (12, 25), (12, 26)];

/// Elections and other days declared a holiday once.
const ONE_OFF: [(i32, u32, u32); 16] = [
    (2000, 1, 3),
    (2004, 4, 14),
    (2006, 3, 1),
    (2008, 5, 2),
    (2009, 4, 22),
    (2011, 5, 18),
    (2011, 12, 27),
    (2014, 5, 7),
    (2016, 8, 3),
    (2016, 12, 27),
    (2019, 5, 8),
    (2021, 11, 1),
    (2022, 12, 27),
    (2023, 12, 15),
    (2024, 5, 29),
    (2026, 11, 4),
];

#[derive(Debug, Clone, Default)]
pub struct Calendar {
    /// What operators have said of a day, which overrules the lists above.
    declared: BTreeMap<Date, bool>,
    /// Whether the lists above are left out, as they are for a market in another country.
    pub is_foreign: bool,
}

impl Calendar {
    pub fn declare(&mut self, date: Date, holiday: bool) {
        self.declared.insert(date, holiday);
    }

    pub fn is_holiday(&self, date: Date) -> bool {
        self.declared.get(&date).copied().unwrap_or_else(|| !self.is_foreign && is_public_holiday(date))
    }

    pub fn is_business_day(&self, date: Date) -> bool {
        !is_weekend(date) && !self.is_holiday(date)
    }

    /// The business days before `date`, latest first.
    pub fn business_days_before(&self, date: Date) -> impl Iterator<Item = Date> {
        std::iter::successors(date.pred_opt(), Date::pred_opt).filter(|day| self.is_business_day(*day))
    }

    pub fn next_business_day(&self, date: Date) -> Option<Date> {
        date.iter_days().skip(1).find(|day| self.is_business_day(*day))
    }

    /// The last day to trade for this ex-date, if the ex-date is a business day.
    pub fn ldt_of(&self, ex_date: Date) -> Option<Date> {
        self.business_days_before(ex_date).next().filter(|_| self.is_business_day(ex_date))
    }
}

pub fn is_weekend(date: Date) -> bool {
    matches!(date.weekday(), Weekday::Sat | Weekday::Sun)
}

fn is_public_holiday(date: Date) -> bool {
    let is_fixed = |day: Date| FIXED.contains(&(day.month(), day.day()));
    let moved_from_sunday = date.weekday() == Weekday::Mon && date.pred_opt().is_some_and(is_fixed);
    let easter = easter_sunday(date.year());
    let good_friday_or_easter_monday =
        date.checked_add_days(Days::new(2)) == easter || date.pred_opt() == easter;
    is_fixed(date)
        || moved_from_sunday
        || good_friday_or_easter_monday
        || ONE_OFF.contains(&(date.year(), date.month(), date.day()))
}

/// The anonymous Gregorian computus.
fn easter_sunday(year: i32) -> Option<Date> {
    let golden = year % 19;
    let century = year / 100;
    let in_century = year % 100;
    let lunar = (century - (century + 8) / 25 + 1) / 3;
    let full_moon = (19 * golden + century - century / 4 - lunar + 15) % 30;
    let to_sunday = (32 + 2 * (century % 4) + 2 * (in_century / 4) - full_moon - in_century % 4) % 7;
    let days = full_moon + to_sunday - 7 * ((golden + 11 * full_moon + 22 * to_sunday) / 451) + 114;
    Date::from_ymd_opt(year, (days / 31).try_into().ok()?, (days % 31 + 1).try_into().ok()?)
}
