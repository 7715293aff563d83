//! Numbers as people spell them, turned into plain digits without any arithmetic.

use smol_str::{SmolStr, SmolStrBuilder};

use super::{DecimalMark, unit::Unit};
use crate::domain::{Currency, event::Market};

/// A number taken apart. What its commas and points mean is still open.
#[derive(Debug, Clone, Copy)]
pub struct Spelled<'a> {
    pub is_negative: bool,
    pub unit: Option<Unit>,
    body: &'a str,
}

/// The decimal marks under which a spelling is a number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    /// `1 000`: the same under both.
    Unmarked,
    Only(DecimalMark),
    /// `1,000`: one or a thousand. Gives the mark that it holds.
    Either(DecimalMark),
    Neither,
}

const MINUS: [char; 3] = ['-', '\u{2212}', '\u{2013}'];

impl<'a> Spelled<'a> {
    pub fn new(text: &'a str, market: &Market) -> Self {
        // One sign at most, outside the unit or inside it: `-R5` and `R-5`.
        let (outer, text) = signed(text);
        let (unit, text) = without_unit(text, market);
        let (sign, body) = if outer.is_some() { (outer, text) } else { signed(text) };
        Self { is_negative: sign == Some(true), unit, body }
    }

    pub fn fit(&self) -> Fit {
        use DecimalMark::{Comma, Point};
        match (self.parts(Comma).is_some(), self.parts(Point).is_some()) {
            (true, true) if self.body.contains(',') => Fit::Either(Comma),
            (true, true) if self.body.contains('.') => Fit::Either(Point),
            (true, true) => Fit::Unmarked,
            (true, false) => Fit::Only(Comma),
            (false, true) => Fit::Only(Point),
            (false, false) => Fit::Neither,
        }
    }

    /// With a point only before decimals that count, and then `suffix`.
    pub fn plain(&self, mark: DecimalMark, suffix: &str) -> Option<SmolStr> {
        let (whole, fraction) = self.parts(mark)?;
        let mut plain = SmolStrBuilder::new();
        plain.push_str(if self.is_negative { "-" } else { "" });
        plain.push_str(if whole.is_empty() { "0" } else { "" });
        for group in whole.split(|c: char| !c.is_ascii_digit()) {
            plain.push_str(group);
        }
        let fraction = fraction.trim_end_matches('0');
        if !fraction.is_empty() {
            plain.push('.');
            plain.push_str(fraction);
        }
        plain.push_str(suffix);
        Some(plain.finish())
    }

    fn parts(&self, mark: DecimalMark) -> Option<(&'a str, &'a str)> {
        let (decimal, thousands) = if mark == DecimalMark::Comma { (',', '.') } else { ('.', ',') };
        let (whole, fraction) = self.body.split_once(decimal).unwrap_or((self.body, ""));
        let is_whole = match whole.chars().find(|c| !c.is_ascii_digit()) {
            None => whole.len() + fraction.len() > 0,
            Some(gap @ (' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '\u{2019}')) => {
                is_grouped(whole, gap)
            }
            Some(gap) => gap == thousands && is_grouped(whole, gap),
        };
        (is_whole && is_digits(fraction)).then_some((whole, fraction))
    }
}

/// A number with an exponent, in plain digits.
pub struct Expanded {
    pub plain: String,
    pub digits: Digits,
}

/// Whether a spreadsheet may have rounded a number to fit a cell.
#[derive(Clone, Copy, PartialEq)]
pub enum Digits {
    Whole,
    /// As in `1.50E+03`, whose last zero makes 1500 far the likeliest.
    LikelyWhole,
    MayBeLost,
}

/// A spreadsheet shows an exponent with two decimals, or with more once a number has twelve digits.
pub fn expand(text: &str, is_price: bool) -> Option<Expanded> {
    let (sign, text) = signed(text);
    let (mantissa, exponent) = text.split_once(['e', 'E'])?;
    let exponent: i32 = exponent.parse().ok().filter(|exponent| (-30..=30).contains(exponent))?;
    let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    if whole.is_empty() || !is_digits(whole) || !is_digits(fraction) {
        return None;
    }
    let decimals = i32::try_from(fraction.len()).ok()? - exponent;
    let zeros = "0".repeat(decimals.unsigned_abs() as usize);
    let digits =
        if decimals < 0 { format!("{whole}{fraction}{zeros}") } else { format!("{zeros}{whole}{fraction}") };
    let (before, after) = digits.split_at(digits.len() - decimals.max(0) as usize);
    let may_be_rounded = match fraction.len() {
        0 | 1 => exponent >= 11,
        2 if is_price => decimals < 2,
        _ => decimals < 0,
    };
    let kept = match may_be_rounded {
        false => Digits::Whole,
        true if fraction.ends_with('0') && exponent < 6 => Digits::LikelyWhole,
        true => Digits::MayBeLost,
    };
    let plain = format!("{}{before}.{after}", if sign == Some(true) { "-" } else { "" });
    Some(Expanded { plain: plain.trim_end_matches('0').trim_end_matches('.').into(), digits: kept })
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_grouped(whole: &str, gap: char) -> bool {
    let mut groups = whole.split(gap);
    groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3 && is_digits(group))
}

/// Whether a sign, if there is one, is a minus; and the rest.
fn signed(text: &str) -> (Option<bool>, &str) {
    let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    match (bracketed.or(text.strip_prefix(MINUS)).or(text.strip_suffix(MINUS)), text.strip_prefix('+')) {
        (Some(rest), _) => (Some(true), rest.trim()),
        (None, Some(rest)) => (Some(false), rest.trim()),
        (None, None) => (None, text),
    }
}

fn without_unit<'a>(text: &'a str, market: &Market) -> (Option<Unit>, &'a str) {
    if !text
        .contains(|letter: char| !letter.is_ascii_digit() && !letter.is_ascii_punctuation() || letter == '$')
    {
        return (None, text);
    }
    let is_rand = market.currency == Currency::RAND;
    let in_cents = ["cents", "ZAc", "ZAC", "c", "C"].iter().find_map(|unit| text.strip_suffix(unit));
    let in_minor_unit = market.strip_minor_unit(text).or(in_cents.filter(|_| is_rand));
    let in_other = text.strip_prefix(['R', 'r']).or(in_cents);
    let readings =
        [(Unit::Major, market.strip_currency(text)), (Unit::Minor, in_minor_unit), (Unit::Foreign, in_other)];
    let found = readings.into_iter().find_map(|(unit, number)| Some((Some(unit), number?.trim())));
    found.unwrap_or((None, text))
}
