//! A capital reduction's amount, and the dividend that may go ex with it.

use regex::Match;

use super::{
    claim::Claim,
    figures::{MONEY, NUMBER, money},
    pattern::patterns,
};
use crate::formats::draft::Draft;

pub const NAMES: &str = "`capital reduction|capital distribution|capital repayment|capital return|capital payment\
    |return of capital|reduction of capital|reduction in capital|repayment of capital|distribution of capital\
    |reduction of share premium|distribution out of share premium|share premium distribution\
    |reduction of contributed tax capital|distribution out of contributed tax capital`";
/// The most bytes between a payment's name and its figure.
const REACH: usize = 100;

patterns! {
    /// A `stop` parts a name from the figures after it, which keeps the example's close and strike out.
    TOKEN = r"(?<aside>\b`in lieu of|instead of|in place of|no` (?:[a-z]+ ){0,3}`dividend`",
        r"|`dividend`s? `tax|withholding|neutral|future`)",
        "|(?<amount>", NAMES, ")|(?<dividend>`dividend`)|(?<money>", MONEY, ")",
        r"|(?<stop>\. |=|\b`price|closes|closed|closing|close|spot|strike|if|example`\b)";
    /// What may stand between a figure and a name that follows it.
    LINK = r"^(?:[ (]|`per|ordinary|share|as|by way of|an|a|cash|gross|interim|final`)*$";
    FORMULA = r"(?<spot>`spot`(?: `price`)? ?)?(?:-|`less|minus`) ?(?<figure>", MONEY, "|", NUMBER, ")",
        r"(?: ?\((?<name>[^()]{1,60})\))?";
    EXAMPLE = r"(?:(?<adjusted>`adjusted`)|`spot`) `price` ?= ?R?", NUMBER, " ?- ?(?<figure>R?", NUMBER, ") ?=";
}

#[derive(Clone, Copy, PartialEq)]
enum Payment {
    Amount,
    Dividend,
}

pub fn read(prose: &str, draft: &mut Draft) {
    let stated = [in_sentences(prose), in_formulas(prose)].concat();
    let examples = in_examples(prose);
    for (key, payment) in [("amount", Payment::Amount), ("dividend", Payment::Dividend)] {
        let of = |claims: &[(Payment, Claim)]| -> Vec<_> {
            claims.iter().filter(|(of, _)| *of == payment).map(|(_, claim)| claim.clone()).collect()
        };
        let mut claims = of(&stated);
        let checks = of(&examples);
        let is_due =
            payment == Payment::Amount || !checks.is_empty() || names(prose).any(|name| name == payment);
        // The worked example may contradict a term, but never supplies one.
        if !claims.is_empty() {
            claims.extend(checks);
        }
        if is_due {
            draft.require(key, &claims);
        }
    }
}

fn payment(token: &regex::Captures) -> Option<Payment> {
    token.name("amount").map(|_| Payment::Amount).or(token.name("dividend").map(|_| Payment::Dividend))
}

fn names(text: &str) -> impl Iterator<Item = Payment> {
    TOKEN.captures_iter(text).filter_map(|token| payment(&token))
}

/// "A capital reduction of 11 cents", and "an 11 cent capital reduction".
fn in_sentences(prose: &str) -> Vec<(Payment, Claim)> {
    let mut claims = Vec::new();
    let mut waiting: Option<(Option<Payment>, Match)> = None;
    for token in TOKEN.captures_iter(prose).filter(|token| token.name("aside").is_none()) {
        let name = payment(&token);
        let here = token.get_match();
        let claim = |figure: Match, from: Match| money(figure.as_str(), &prose[from.start()..here.end()]);
        match (waiting.take(), name) {
            _ if token.name("stop").is_some() => {}
            (Some((Some(name), at)), None) if here.start() - at.end() <= REACH => {
                claims.push((name, claim(here, at)))
            }
            (Some((None, at)), Some(name)) if LINK.is_match(&prose[at.end()..here.start()]) => {
                claims.push((name, claim(at, at)));
            }
            _ => waiting = Some((name, here)),
        }
    }
    claims
}

/// "Spot price - 0.11", and "- 0.025 (cash dividend)".
fn in_formulas(prose: &str) -> Vec<(Payment, Claim)> {
    let claim = |term: regex::Captures| {
        let named = term.name("name").and_then(|name| names(name.as_str()).next());
        Some((named.or(term.name("spot").map(|_| Payment::Amount))?, money(&term["figure"], &term[0])))
    };
    FORMULA.captures_iter(prose).filter_map(claim).collect()
}

/// What the worked example takes off its close.
fn in_examples(prose: &str) -> Vec<(Payment, Claim)> {
    let claim = |line: regex::Captures| {
        let payment = if line.name("adjusted").is_some() { Payment::Amount } else { Payment::Dividend };
        (payment, money(&line["figure"], &line[0]))
    };
    EXAMPLE.captures_iter(prose).map(claim).collect()
}
