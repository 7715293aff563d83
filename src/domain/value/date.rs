//! Business dates, and the times at which events are recorded.

use chrono::Datelike;

use super::Invalid;

/// A business date.
pub type Date = chrono::NaiveDate;

pub type Timestamp = chrono::DateTime<chrono::Utc>;

/// No date that the ledger takes in is before this one.
pub const EARLIEST: Date = match Date::from_ymd_opt(1900, 1, 1) {
    Some(date) => date,
    None => Date::MIN,
};

/// The day of an action whose dates are not yet known. It comes after every other, so nothing waits for it.
pub const UNDATED: Date = Date::MAX;

pub fn undated() -> Date {
    UNDATED
}

pub fn is_undated(date: &Date) -> bool {
    *date == UNDATED
}

pub fn if_dated(date: Date) -> Option<Date> {
    (date != UNDATED).then_some(date)
}

/// Reads an ISO date. The years are bounded so that no calendar arithmetic can overflow.
pub fn parse_date(text: &str) -> Result<Date, Invalid> {
    match text.trim().parse::<Date>() {
        Ok(date) if (1900..=2999).contains(&date.year()) => Ok(date),
        _ => Err(Invalid::text(text, "is not a date such as 2010-04-12, in the years 1900 to 2999")),
    }
}

pub fn day_after(date: Date) -> Date {
    date.succ_opt().unwrap_or(date)
}

pub fn day_before(date: Date) -> Date {
    date.pred_opt().unwrap_or(date)
}
