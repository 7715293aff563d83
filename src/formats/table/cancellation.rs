//! Detects cancellation words in free text: a comment, a title or a footer.

use std::sync::LazyLock;

use regex::Regex;

use super::fields::heading_words;

const WORD: &str = "(?:cancel+(?:ed|ations?|s)?|cancd?|cxl(?:e?d)?|cncld?|bust(?:ed|s)?|void(?:ed|s)?|deleted|deletions?\
    |reversed|reversals?|rejected|rejections?|withdrawn|rescinded|annull?ed|revoked|nullified)";
/// Precedes a cancellation word that is negated, hypothetical, or part of a term such as `good till cancelled`.
const BEFORE: &str = "(?:not|no|non|never|without|excl|exclud(?:es?|ing)|ex|except|omits?|omitting|less|net of\
    |(?:may|can|cannot) be|subject to|till?|until|immediate or|risk)\
    (?: (?:be|been|yet|to|for|any|all|includes?|including|show|contain))*";
/// Follows a cancellation word whose records are absent.
const AFTER: &str = r"(?: \w+)?(?: (?:are|were|is|have|has|been))* (?:excluded|omitted|removed|filtered out|left out|not (?:included|shown|listed|reported)|none|nil|false|0|no?$)";
/// Follows a cancellation word that is part of the name of something else.
const NOUN: &str = "(?:fees?|window|deadline|policy|on disconnect|capital|fund|partners|ltd)";

struct Patterns {
    /// Matches inside words too. It rejects most text without allocating.
    prefilter: Regex,
    word: Regex,
    harmless_phrase: Regex,
}

static PATTERNS: LazyLock<Option<Patterns>> = LazyLock::new(|| {
    let list = format!("{WORD}(?:(?: trades| deals)?(?: and| or)? {WORD})*");
    Some(Patterns {
        prefilter: Regex::new(&format!("(?i-u){WORD}")).ok()?,
        word: Regex::new(&format!(r"\b{WORD}\b")).ok()?,
        harmless_phrase: Regex::new(&format!(r"\b(?:{BEFORE} {list}|{list}{AFTER}|{WORD} {NOUN})\b")).ok()?,
    })
});

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mention {
    Absent,
    /// As in `excluding cancelled`, `cancelled trades are omitted` or `risk reversal`.
    Harmless,
    /// As in `VOID`, `TRADE_CXL` or `cancelled, no replacement`.
    Asserted,
}

pub fn find_mention(text: &str) -> Mention {
    let Some(patterns) = PATTERNS.as_ref().filter(|patterns| patterns.prefilter.is_match(text)) else {
        return Mention::Absent;
    };
    let normalized = heading_words(&text.replace("<>", " not ").replace("!=", " not ")).join(" ");
    if !patterns.word.is_match(&normalized) {
        Mention::Absent
    } else if patterns.word.is_match(&patterns.harmless_phrase.replace_all(&normalized, "")) {
        Mention::Asserted
    } else {
        Mention::Harmless
    }
}

pub fn is_asserted(text: &str) -> bool {
    find_mention(text) == Mention::Asserted
}
