//! The market's currency or its hundredth, as a heading, a row of units or a column of currencies says it.

use super::fields::{heading_words, is_among, words};
use crate::domain::{Currency, event::Market};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Major,
    Minor,
    /// Any other currency.
    Foreign,
}

/// The columns that give a row's unit.
pub const COLUMNS: [&str; 2] = ["currency", "unit"];

const RAND: &str = "r rand rands zar";
const CENTS: &str = "c cent cents zac zax cps";
/// Those that a heading is searched for. In a column of currencies, any other word is one too.
const FOREIGN: &str =
    "usd usc eur gbp gbx chf aud cad jpy cny hkd inr nad bwp dollar dollars euro euros pence";
/// Words that stand beside a unit and change nothing.
const FILLERS: &str = "in per share sa za south african";
const SYMBOLS: [char; 5] = ['$', '€', '£', '¥', '₹'];
/// What a currency is called in its own market.
const NAMES: [(&str, &str); 5] = [
    ("ZAR", RAND),
    ("EUR", "euro euros"),
    ("USD", "dollar dollars"),
    ("AUD", "dollar dollars"),
    ("INR", "rs rupee rupees"),
];
/// Likewise for a minor unit.
const MINOR_NAMES: [(&str, &str); 2] = [("c", "cent cents"), ("p", "pence paise")];
const COUNTS: &str = "contracts contract lots lot qty no number count int integer units of";

impl Unit {
    fn of_word(word: &str, market: &Market) -> Option<Self> {
        let is_rand = market.currency == Currency::RAND;
        let minor = market.minor_unit.as_deref().unwrap_or_default();
        let is_spelled_out =
            |(unit, names): &(&str, &str)| minor.eq_ignore_ascii_case(unit) && is_among(word, names);
        let own_names =
            NAMES.iter().find(|(code, _)| *code == market.currency.code()).map_or("", |(_, names)| names);
        if word.eq_ignore_ascii_case(market.currency.code()) || is_among(word, own_names) {
            Some(Self::Major)
        } else if word.eq_ignore_ascii_case(minor)
            || MINOR_NAMES.iter().any(is_spelled_out)
            || is_rand && is_among(word, CENTS)
        {
            Some(Self::Minor)
        } else {
            [RAND, CENTS, FOREIGN].iter().any(|names| is_among(word, names)).then_some(Self::Foreign)
        }
    }

    /// The unit that one word names, in its original letter case.
    pub fn from_word(word: &str, market: &Market) -> Option<Self> {
        if is_hundredth(word, market) { Some(Self::Minor) } else { Self::of_word(word, market) }
    }

    /// The unit that these words name. `ZAR cents` are cents.
    fn among(words: impl Iterator<Item = String>, market: &Market) -> Option<Self> {
        words.filter_map(|word| Self::of_word(&word, market)).max_by_key(|unit| *unit as u8)
    }

    fn of_symbol(text: &str, market: &Market) -> Option<Self> {
        let symbol = text.chars().find(|letter| SYMBOLS.contains(letter))?;
        Some(if market.currency.symbol() == Some(symbol) { Self::Major } else { Self::Foreign })
    }

    /// For a cell that holds a unit that we know, and nothing else.
    pub fn named_by(text: &str, market: &Market) -> Option<Self> {
        if is_hundredth(text, market) {
            return Some(Self::Minor);
        }
        let is_plain =
            words(text).all(|word| Self::of_word(&word, market).is_some() || is_among(&word, FILLERS));
        let by_words = Self::among(words(text), market).filter(|_| is_plain);
        Self::of_symbol(text, market).into_iter().chain(by_words).max_by_key(|unit| *unit as u8)
    }

    /// The same, or one that looks like any other currency's code.
    pub fn of_cell(text: &str, market: &Market) -> Option<Self> {
        Self::named_by(text, market).or(text.parse::<Currency>().ok().map(|_| Self::Foreign))
    }

    /// For a heading such as `Strike (cents)`.
    pub fn of_heading(heading: &str, market: &Market) -> Option<Self> {
        let mut words = heading_words(heading);
        // A lone letter in front is more likely a part of the name.
        if words.first().is_some_and(|first| first.len() == 1) {
            words.remove(0);
        }
        let mut as_written = heading.split(|letter: char| !letter.is_alphabetic());
        let hundredth = as_written.any(|word| is_hundredth(word, market)).then_some(Self::Minor);
        let all = [Self::of_symbol(heading, market), hundredth, Self::among(words.into_iter(), market)];
        all.into_iter().flatten().max_by_key(|unit| *unit as u8)
    }
}

/// Bloomberg marks a currency's hundredth by a small last letter: `ZAr`, `GBp`.
fn is_hundredth(word: &str, market: &Market) -> bool {
    word.eq_ignore_ascii_case(market.currency.code())
        && matches!(word.as_bytes(), [b'A'..=b'Z', b'A'..=b'Z', b'a'..=b'z'])
}

/// Whether the text says no more than that a quantity counts contracts.
pub fn is_count(text: &str) -> bool {
    words(text).all(|word| is_among(&word, COUNTS))
}

/// The key of a heading such as `Strike (in ZAR)`, less the unit.
pub fn key_without_unit(heading: &str, market: &Market) -> String {
    heading_words(heading)
        .into_iter()
        .filter(|word| Unit::of_word(word, market).is_none() && !is_among(word, "in sa za"))
        .collect()
}
