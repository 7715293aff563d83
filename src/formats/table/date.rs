//! Dates as people spell them.

use chrono::{Datelike, Days, Month, NaiveTime};

use super::DateOrder;
use crate::domain::Date;

pub const ORDERS: [DateOrder; 3] = [DateOrder::Dmy, DateOrder::Mdy, DateOrder::Ymd];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Sure(Date),
    /// All in figures, with no full year in front: the date under each of [`ORDERS`].
    ByOrder([Option<Date>; 3]),
}

pub fn read(text: &str) -> Option<Reading> {
    let text = without_time(text)?;
    if text.len() == 8 && is_digits(text) {
        return date(&text[..4], figure(&text[4..6]), &text[6..]).map(Reading::Sure);
    }
    if let Some(Day::Date(date)) = read_day(text) {
        return Some(Reading::Sure(date));
    }
    let is_gap = |c: char| matches!(c, '-' | '/' | '.' | ',') || c.is_whitespace();
    let mut parts = text.split(is_gap).filter(|part| !part.is_empty());
    let (Some(a), Some(b), Some(c), None) = (parts.next(), parts.next(), parts.next(), parts.next()) else {
        return None;
    };
    let sure = if let Some(month) = month_named(a) {
        date(c, Some(month), without_ordinal(b))
    } else if a.len() == 4 && is_digits(a) {
        date(a, figure(b).or_else(|| month_named(b)), c)
    } else if let Some(month) = month_named(b) {
        date(c, Some(month), without_ordinal(a))
    } else {
        let dates = [date(c, figure(b), a), date(c, figure(a), b), date(a, figure(b), c)];
        return dates.iter().any(Option::is_some).then_some(Reading::ByOrder(dates));
    };
    sure.map(Reading::Sure)
}

/// A day, or only a month by its first day.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Day {
    Date(Date),
    Month(Date),
}

/// As one word, the way that exchanges write it: `17JUN10`, `17JUN2010` or `JUN10`.
pub fn read_day(word: &str) -> Option<Day> {
    let (day, rest) = word.split_at(word.find(|c: char| c.is_ascii_alphabetic())?);
    let (month, year) = rest.split_at(rest.find(|c: char| c.is_ascii_digit())?);
    match day {
        "" => date(year, month_named(month), "1").map(Day::Month),
        _ => date(year, month_named(month), day).map(Day::Date),
    }
}

/// The first day of a month such as `JUN10`, `Jun-10`, `June 2010`, `2010-06`, `201006` or `06/2010`.
pub fn month(text: &str) -> Option<Date> {
    if let Some(Day::Month(first)) = read_day(text) {
        return Some(first);
    }
    let (a, b) =
        if text.len() == 6 && is_digits(text) { text.split_at(4) } else { text.split_once(['-', '/', ' '])? };
    match (month_named(a), a.len(), b.len()) {
        (Some(month), ..) => date(b, Some(month), "1"),
        (None, 4, _) => date(a, figure(b).or_else(|| month_named(b)), "1"),
        (None, _, 4) => date(b, figure(a), "1"),
        _ => None,
    }
}

/// A spreadsheet's count of days, perhaps with a time as its fraction. Only the years 1990 to 2069 are likely.
pub fn day_number(text: &str, counts_from_1904: bool) -> Option<Date> {
    let (days, time) = text.split_once(['.', ',']).unwrap_or((text, ""));
    let days = days.parse().ok().filter(|_| days.len() == 5 && is_digits(days) && is_digits(time))?;
    let day_zero =
        if counts_from_1904 { Date::from_ymd_opt(1904, 1, 1) } else { Date::from_ymd_opt(1899, 12, 30) };
    day_zero?.checked_add_days(Days::new(days)).filter(|date| (1990..2070).contains(&date.year()))
}

/// A time in another zone than Johannesburg's is not dropped, since it may fall on another day there.
fn without_time(text: &str) -> Option<&str> {
    let text = ["+02:00", "+0200", " SAST"]
        .iter()
        .find_map(|zone| text.strip_suffix(zone))
        .unwrap_or(text)
        .trim_end();
    let is_time =
        |time: &str, forms: &[&str]| forms.iter().any(|form| NaiveTime::parse_from_str(time, form).is_ok());
    if let Some(colon) = text.find(':') {
        let gap = text[..colon].rfind([' ', 'T', ';', '-', ',', '_'])?;
        let forms = ["%H:%M:%S%.f", "%H:%M", "%I:%M:%S %p", "%I:%M %p"];
        return is_time(&text[gap + 1..], &forms).then(|| text[..gap].trim_end_matches([',', ';']));
    }
    // Six digits with no colon, as in `20100408;104920`.
    let (day, time) =
        text.rsplit_once([' ', 'T', ';', '-', '_']).or(text.split_at_checked(8)).unwrap_or((text, ""));
    let has_time =
        time.split('.').next().is_some_and(|whole| whole.len() == 6) && is_time(time, &["%H%M%S%.f"]);
    Some(if has_time { day } else { text })
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn without_ordinal(day: &str) -> &str {
    ["st", "nd", "rd", "th"].into_iter().find_map(|ending| day.strip_suffix(ending)).unwrap_or(day)
}

fn month_named(name: &str) -> Option<u32> {
    let name = if name.eq_ignore_ascii_case("sept") { "sep" } else { name };
    name.parse().ok().map(|month: Month| month.number_from_month())
}

/// A day or a month.
fn figure(text: &str) -> Option<u32> {
    (text.len() <= 2 && !text.starts_with('+')).then(|| text.parse().ok())?
}

fn date(year: &str, month: Option<u32>, day: &str) -> Option<Date> {
    let year = match (year.len(), year.parse::<i32>().ok().filter(|_| !year.starts_with('+'))?) {
        (2, year @ ..70) => 2000 + year,
        (2, year) => 1900 + year,
        (4, year @ 1900..=2999) => year,
        _ => return None,
    };
    Date::from_ymd_opt(year, month?, figure(day)?)
}
