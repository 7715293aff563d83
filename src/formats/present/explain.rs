//! What stands above the rows of an explanation.

use serde_json::{Value, json};

use super::formula;
use crate::{
    domain::{
        Currency, Price,
        allocation::Allocation,
        terms::{ActionKind, Key, Rulebook, Terms},
        view::Explanation,
    },
    formats::{
        document::{Block, Document, plain},
        terms::to_box,
    },
};

pub fn reading(rulebook: Rulebook) -> &'static str {
    match rulebook {
        Rulebook::Jse => {
            "The allocation method, the rounding of sizes and all values and cash are this ledger's reading of the JSE's notices, which leave them open."
        }
        _ => {
            "The method and the roundings follow the exchange's rulebook, as this ledger reads it from the exchange's notices and published figures."
        }
    }
}

pub fn explanation(explanation: &Explanation) -> Document {
    let Explanation { report, applied, close, .. } = explanation;
    let mut facts = vec![("terms".to_owned(), terms(&report.terms, report.currency))];
    if let Some(entered) = &applied.announcement {
        facts.push(("terms entered".into(), format!("by {} at seq {}", entered.by, entered.seq)));
    }
    if let Some(close) = close {
        facts.push((
            "close".into(),
            format!("{}, entered by {} at seq {}", close.value.price, close.by, close.seq),
        ));
    }
    facts.push(("applied".into(), format!("by {} at seq {}", applied.by, applied.seq)));
    let method = [
        "Each holder gets the whole part of its entitlement. The spare contracts on each side go by rank: the highest",
        "fraction first, then the larger position, then member and account in name order.",
    ];
    let by_member = (report.terms.allocation == Allocation::Member).then_some(
        "Here the members are ranked so first, each on its total, and then the accounts within each member.",
    );
    let document = Document::default().block(super::run::heading(report)).block(Block::Facts(facts));
    super::run::with_source(document, report).block(formula(&report.formula)).block(Block::Lines(
        method
            .into_iter()
            .chain(by_member)
            .chain([reading(report.terms.rulebook)])
            .map(String::from)
            .collect(),
    ))
}

/// The terms on one line, less those that say nothing.
pub fn terms(terms: &Terms, currency: Currency) -> String {
    let common = Terms::KEYS.iter().filter(|key| !["id", "share", "kind", "ex_date"].contains(&key.name));
    keys(&json!(terms), common, currency)
}

/// The same without the settings and dates, which a notice shows by their effect.
pub(super) fn terms_of_event(terms: &Terms, currency: Currency) -> String {
    let shown = ["isin", "fx_rate", "rulebook", "equalise", "note"];
    keys(&json!(terms), Terms::KEYS.iter().filter(|key| shown.contains(&key.name)), currency)
}

/// Those of the table's kind, and then the others.
fn keys<'a>(table: &Value, others: impl Iterator<Item = &'a Key>, currency: Currency) -> String {
    let mut said = Vec::new();
    for (number, step) in (1..).zip(table["steps"].as_array().into_iter().flatten()) {
        let own = keys(step, [Terms::METHOD].iter(), currency);
        said.push(format!("step {number} {} ({own})", plain(&step["kind"]).replace('_', " ")));
    }
    for key in ActionKind::keys(&plain(&table["kind"])).iter().copied().chain(others.copied()) {
        let value = to_box(key.form, &table[key.name], currency).replace('"', "");
        if !value.is_empty() && (key.required || value != currency.show(Price::ZERO)) {
            said.push(format!("{} {value}", key.name.replace('_', " ")));
        }
    }
    said.join(", ")
}

/// The columns that would only crowd a table of this run.
pub fn idle_columns(explanation: &Explanation) -> &'static [&'static str] {
    const COLUMNS: [&str; 5] = ["member_rank", "member_won", "member_tie_break", "to_account", "to_contract"];
    let by_member = explanation.report.terms.allocation == Allocation::Member;
    &COLUMNS[if by_member { 3 } else { 0 }..if explanation.report.contracts.is_empty() { 5 } else { 3 }]
}
