//! Terms as they are typed in a form: one text for each key. A step's keys have names such as `steps.1.amount`.

use std::collections::BTreeMap;

use serde_json::Value;

use super::Fields;
use crate::{
    domain::{
        Currency,
        event::Market,
        terms::{ActionKind, Key, KeyType, SIZE_DECIMALS, STRIKE_DECIMALS, Terms},
    },
    formats::document::plain,
};

pub fn step_key(number: usize, key: &str) -> String {
    format!("steps.{number}.{key}")
}

/// Stored terms, in boxes that read back as the same terms in this market.
pub fn to_boxes(terms: &Value, market: &Market) -> Fields {
    let mut boxes = Fields::new();
    for key in Terms::KEYS.iter().chain(own_keys(terms)).filter(|key| !matches!(key.form, KeyType::Steps)) {
        boxes.insert(key.name.into(), to_box(key.form, &terms[key.name], market.currency).into());
    }
    for (number, step) in (1..).zip(terms["steps"].as_array().into_iter().flatten()) {
        boxes.insert(step_key(number, "kind"), step["kind"].clone());
        for key in own_keys(step).iter().chain([&Terms::METHOD]) {
            boxes.insert(
                step_key(number, key.name),
                to_box(key.form, &step[key.name], market.currency).into(),
            );
        }
    }
    if terms["rulebook"].is_null() {
        if !market.rulebook.is_jse() {
            boxes.insert("rulebook".into(), "jse".into());
        }
        // Left in their boxes, the JSE's own roundings would overrule any other rulebook that is chosen.
        for (key, decimals) in [("strike_decimals", STRIKE_DECIMALS), ("size_decimals", SIZE_DECIMALS)] {
            if terms[key] == decimals {
                boxes.shift_remove(key);
            }
        }
    }
    boxes.retain(|_, text| *text != "");
    boxes
}

fn own_keys(table: &Value) -> &'static [Key] {
    ActionKind::keys(table["kind"].as_str().unwrap_or_default())
}

/// A stored value as it is typed in a box: money with its unit, and a table or a list as inline TOML.
pub fn to_box(form: KeyType, value: &Value, currency: Currency) -> String {
    let pair = |name: &str, form: KeyType, value: &Value| {
        format!("{} = {}", Value::from(name), Value::from(to_box(form, value, currency)))
    };
    let table = |pairs: Vec<String>| format!("{{ {} }}", pairs.join(", "));
    match (form, value) {
        (KeyType::Price | KeyType::Amount, Value::String(number))
            if !number.starts_with(char::is_alphabetic) =>
        {
            currency.show(number)
        }
        (_, Value::Object(codes)) if !codes.is_empty() => {
            table(codes.iter().map(|(from, to)| pair(from, KeyType::Code, to)).collect())
        }
        (KeyType::Tables(keys), Value::Array(rows)) if !rows.is_empty() => {
            let row = |row: &Value| {
                let given = keys.iter().filter(|key| !row[key.name].is_null());
                table(given.map(|key| pair(key.name, key.form, &row[key.name])).collect())
            };
            format!("[{}]", rows.iter().map(row).collect::<Vec<_>>().join(", "))
        }
        (_, Value::Object(_) | Value::Array(_)) => String::new(),
        _ => plain(value),
    }
}

/// Makes the boxes of the steps into the list that a file has.
pub(super) fn gather_steps(boxes: Fields) -> Fields {
    let has_list = boxes.contains_key("steps");
    let mut terms = Fields::new();
    let mut steps: BTreeMap<usize, Fields> = BTreeMap::new();
    for (name, value) in boxes {
        match step_of(&name).filter(|_| !has_list) {
            Some((number, key)) => steps.entry(number).or_default().insert(key.into(), value),
            None => terms.insert(name, value),
        };
    }
    if !steps.is_empty() {
        terms.insert("steps".into(), steps.into_values().collect());
    }
    terms
}

fn step_of(name: &str) -> Option<(usize, &str)> {
    let (number, key) = name.strip_prefix("steps.")?.split_once('.')?;
    Some((number.parse().ok().filter(|number| *number >= 1)?, key))
}
