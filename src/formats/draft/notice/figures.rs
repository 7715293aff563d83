//! Numbers and money as notices print them.

use super::{claim::Claim, pattern::patterns};
use crate::domain::{Price, Shares};

pub const NUMBER: &str = r"\d+(?: \d{3}\b)*(?:[.,]\d+)*";
/// Price that names its unit. Before "cents", a space inside the figure may be a break.
pub const MONEY: &str = concat!(
    r"(?:\b(?:R|ZAR) ?\d+(?: \d{3}\b)*(?:[.,]\d+)*",
    r"|\d(?: ?[.,]? ?\d)* ?(?:`south african|sa|zar` )?(?:`cents|cent|cps|rand`|c)\b)"
);

patterns! {
    DIGITS = r"\d(?:[\d., ]*\d)?";
    CENTS = r"(?:`cents|cent|cps`|c)$";
    GROUPED = r"^[1-9]\d{0,2}(?:[ ,]\d{3})+(?:\.\d+)?$";
}

/// A figure with no unit is in rand, as in every formula of the notices.
pub fn money(figure: &str, words: &str) -> Claim {
    let unit = if CENTS.is_match(figure) { "c" } else { "" };
    let read = |digits: String| format!("{digits}{unit}").parse::<Price>().ok();
    Claim::new(readings(figure).into_iter().filter_map(read), words)
}

pub fn shares(figure: &str, words: &str) -> Claim {
    Claim::new(readings(figure).iter().filter_map(|digits| digits.parse::<Shares>().ok()), words)
}

/// The plain digits that a figure may stand for. One that is no number fails to parse later.
fn readings(figure: &str) -> Vec<String> {
    let digits = DIGITS.find(figure).map_or("", |found| found.as_str());
    let decimal = |digits: &str| digits.replace(' ', "").replace(',', ".");
    match digits.rsplit_once(' ') {
        _ if GROUPED.is_match(digits) => vec![digits.replace([' ', ','], ""), decimal(digits)],
        // "1 3.5" is a broken 13.5, or 3.5 behind a page number.
        Some((_, last)) => vec![decimal(digits), decimal(last)],
        None => vec![decimal(digits)],
    }
}
