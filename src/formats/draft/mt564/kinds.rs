//! From an event's code to a kind of action, and from its movements to that kind's keys.

use serde_json::json;

use super::{
    drafter::Drafter,
    message::{Field, Message},
    value::{self, Exchange},
};
use crate::{
    domain::{MAX_DECIMALS, Ratio, Shares},
    formats::draft::Found,
};

/// What a holder is paid. `CINL` is not here: it pays only for fractions.
const CASH: &[&str] = &["92 GRSS", "90 OFFR"];
const ADEX: &str = "92 ADEX";
const NEWO: &str = "92 NEWO";

pub struct Kind {
    pub name: &'static str,
    pub fill: fn(&mut Drafter),
}

pub fn of(message: &Message, event: &Field) -> Result<Kind, String> {
    let has = |names: &[&str]| !message.all(names).is_empty();
    let gives_shares = has(&[NEWO, ADEX]) || !message.credits().is_empty();
    let is_special = message.coded("22 DIVI", &["SPEC", "SPRE"]).is_some();
    let is_only = |name, code| message.all(&[name]).iter().all(|field| field.data == code);
    let no_kind =
        |why: &str| format!("{event} {why}; if the exchange adjusts for it, write terms of kind `manual`");
    let (name, fill): (_, fn(&mut Drafter)) = match event.data {
        _ if !event.scheme.is_empty() => return Err(no_kind("is a private code, which has no kind here")),
        "CAPD" | "DECR" | "SHPR" => ("capital_reduction", extraordinary),
        "DVCA" | "DVOP" | "DRIP" if is_special => ("special_dividend", extraordinary),
        "DVCA" | "DVOP" | "DRIP" => ("cash_dividend", amount),
        // Rights are also handed out for other choices, such as a scrip dividend.
        "RHTS" | "RHDI" if is_only("22 RHDI", "EXRI") => ("rights_issue", rights),
        "SPLF" => ("split", |drafter| resize(drafter, true)),
        "SPLR" => ("consolidation", |drafter| resize(drafter, false)),
        "BONU" | "DVSE" => ("capitalisation_issue", bonus),
        "MRGR" | "EXOF" | "TEND" if gives_shares && has(CASH) && !is_one_option(message) => {
            return Err(no_kind(
                "offers both shares and cash, and not in one option, so the holder may have a choice",
            ));
        }
        "MRGR" | "EXOF" | "TEND" if gives_shares => ("share_merger", merger),
        "MRGR" | "EXOF" | "TEND" => ("cash_takeover", price),
        "DLST" => ("delisting", price),
        "CHAN" if is_only("22 CHAN", "NAME") => ("name_change", successor),
        "SOFF" => ("unbundling", unbundling),
        "EXRI" => {
            return Err(format!(
                "{event} is about the rights, not the share; draft the RHDI or RHTS message"
            ));
        }
        _ => return Err(no_kind("is an event that has no kind here")),
    };
    Ok(Kind { name, fill })
}

/// Whether the shares and the cash are given together.
fn is_one_option(message: &Message) -> bool {
    let fields = message.all(&[&[NEWO], CASH].concat());
    message.first(NEWO).is_some() && fields.iter().all(|field| field.sequence == fields[0].sequence)
}

fn amount(drafter: &mut Drafter) {
    drafter.money("amount", "gross rate (GRSS) or price (OFFR)", CASH);
}

fn price(drafter: &mut Drafter) {
    drafter.money("price", "price (OFFR)", CASH);
}

fn extraordinary(drafter: &mut Drafter) {
    amount(drafter);
    drafter
        .note("an ordinary dividend on the same ex-date comes in a message of its own; add it as `dividend`");
    let changes_count = |field: &&Field| value::exchange(field).is_ok_and(|of| of.new != of.old);
    if let Some(field) = drafter.message.all(&[NEWO]).into_iter().find(changes_count) {
        drafter.mark_used(&[field]);
        drafter.problem(
            "kind",
            format!("{field} also changes the number of shares; see `split` and `consolidation`"),
        );
    }
}

/// So many rights for the shares held, then so many shares for the rights. `ADEX` may skip the rights.
fn rights(drafter: &mut Drafter) {
    let message = drafter.message;
    drafter.money("price", "subscription price (PRPP)", &["90 PRPP"]);
    let Some((given, words)) = ratio(drafter, "new and held", "RTUN or ADEX", &["92 RTUN", ADEX]) else {
        return;
    };
    let is_direct =
        message.first(NEWO).is_none() && message.first(ADEX).and(message.first("90 PRPP")).is_some();
    if is_direct {
        return pair(drafter, [("held", given.old.exact()), ("new", given.new.exact())], &words);
    }
    if let Some((taken, more)) = ratio(drafter, "new and held", "NEWO, of shares to rights", &[NEWO]) {
        let sides =
            [("held", given.old.exact() * taken.old.exact()), ("new", given.new.exact() * taken.new.exact())];
        pair(drafter, sides, &format!("{words} {more}"));
    }
}

/// A split may be told as the shares that replace the old ones, or as those added to them.
fn resize(drafter: &mut Drafter, is_split: bool) {
    let message = drafter.message;
    let key = "before and after";
    let is_added = is_split && message.first(NEWO).is_none();
    let name = if is_added { ADEX } else { NEWO };
    if let Some((Exchange { new, old }, words)) = ratio(drafter, key, "NEWO", &[name]) {
        let before = old.exact();
        let after = if is_added { new.exact() + old.exact() } else { new.exact() };
        if before == after || (after > before) != is_split {
            drafter.problem(key, format!("{words} does not go the way that the event's code says"));
        } else {
            pair(drafter, [("before", before), ("after", after)], &words);
        }
    }
    if !message.all(CASH).is_empty() {
        amount(drafter);
    }
}

fn bonus(drafter: &mut Drafter) {
    let own = drafter.message.underlying().into_iter().find_map(value::isin);
    let is_other = |field: &&Field| own.is_some() && value::isin(field).is_some_and(|isin| Some(isin) != own);
    if let Some(other) = received(drafter.message).into_iter().find(is_other) {
        drafter.problem("kind", format!("the issue is of another security, {other}; see `unbundling`"));
    }
    if let Some((Exchange { new, old }, words)) = ratio(drafter, "new and held", "ADEX", &[ADEX]) {
        pair(drafter, [("held", old.exact()), ("new", new.exact())], &words);
    }
}

fn merger(drafter: &mut Drafter) {
    successor(drafter);
    if let Some((Exchange { new, old }, words)) = ratio(drafter, "before and after", "NEWO", &[NEWO]) {
        pair(drafter, [("before", old.exact()), ("after", new.exact())], &words);
    }
    if !drafter.message.all(CASH).is_empty() {
        amount(drafter);
    }
}

fn successor(drafter: &mut Drafter) {
    drafter.take("into", "security that holders receive", &received(drafter.message), value::share);
}

fn unbundling(drafter: &mut Drafter) {
    let mut receives = Vec::new();
    let mut quotes = Vec::new();
    let credits = drafter.message.credits();
    if credits.is_empty() {
        return drafter.problem("receives", "the message has no security that holders receive");
    }
    for movement in credits {
        let named = |name| movement.iter().copied().filter(|field| field.is(name)).collect::<Vec<_>>();
        let share = drafter.settle("receives", "security (35B) in a movement", &named("35"), value::share);
        let given = drafter.settle("receives", "ratio (ADEX) in a movement", &named(ADEX), value::exchange);
        let Some(((share, security), (given, words))) = share.zip(given) else { return };
        let fraction = || format!("{}/{}", given.new, given.old);
        let per_share = exactly(&given.ratio()).map_or_else(fraction, |decimal| decimal.to_string());
        if quotes.iter().any(|(seen, _)| *seen == share) {
            return drafter.problem("receives", format!("{share} is in two movements; say which counts"));
        }
        receives.push(json!({ "share": share, "per_share": per_share }));
        quotes.push((share, format!("{security} {words}")));
    }
    let words = quotes.into_iter().map(|(_, words)| words).collect::<Vec<_>>().join(" ");
    drafter.draft.values.push(Found { key: "receives", value: receives.into(), words });
}

fn received<'a>(message: &'a Message<'a>) -> Vec<&'a Field<'a>> {
    message.credits().into_iter().flatten().filter(|field| field.is("35")).collect()
}

fn ratio(drafter: &mut Drafter, key: &str, wanted: &str, names: &[&str]) -> Option<(Exchange, String)> {
    drafter.settle(key, &format!("ratio ({wanted})"), &drafter.message.all(names), value::exchange)
}

/// Both sides of a ratio, or neither.
fn pair(drafter: &mut Drafter, [(first, a), (second, b)]: [(&'static str, Ratio); 2], words: &str) {
    let Some((a, b)) = exactly(&a).zip(exactly(&b)) else {
        return drafter.problem(&format!("{first} and {second}"), format!("{words} is out of range"));
    };
    drafter.put(first, a, words);
    drafter.put(second, b, words);
}

fn exactly(number: &Ratio) -> Option<Shares> {
    Shares::rounded(number, MAX_DECIMALS).filter(|shares| shares.exact() == *number)
}
