//! Provisional terms of any kind that still lack some of its keys. They keep those that they have, and work nothing out.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::{ActionKind, Rule};
use crate::domain::{
    Ratio, Share,
    refusal::Refusal,
    terms::{Key, KeyType, Method, Treatment, Working},
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Incomplete {
    /// The kind, and those of its keys that are known.
    #[serde(flatten)]
    keys: Map<String, Value>,
}

impl Incomplete {
    pub(super) fn name(&self) -> &'static str {
        let kind = self.keys.get("kind").and_then(Value::as_str);
        ActionKind::NAMES.iter().copied().find(|name| Some(*name) == kind).unwrap_or("unknown")
    }

    pub(super) fn lacking(&self) -> Vec<String> {
        lacking(&self.keys, ActionKind::keys(self.name()))
    }
}

/// A step's key is named as in `steps.1.amount`.
fn lacking(table: &Map<String, Value>, keys: &[Key]) -> Vec<String> {
    let mut names = Vec::new();
    for key in keys {
        let rows =
            table.get(key.name).and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_object);
        match key.form {
            _ if !table.contains_key(key.name) => names.extend(key.required.then(|| key.name.into())),
            KeyType::Tables(keys) if rows.clone().any(|row| !lacking(row, keys).is_empty()) => {
                names.push(key.name.into())
            }
            KeyType::Steps => {
                for (number, step) in (1..).zip(rows) {
                    let own = ActionKind::keys(step.get("kind").and_then(Value::as_str).unwrap_or_default());
                    names.extend(lacking(step, own).iter().map(|name| format!("steps.{number}.{name}")));
                }
            }
            _ => {}
        }
    }
    names
}

impl Rule for Incomplete {
    /// Until it is known, it is taken to adjust, so that what it may adjust waits for it.
    fn method(&self) -> Option<Method> {
        (!["cash_dividend", "no_adjustment"].contains(&self.name())).then_some(Method::Position)
    }

    fn other_shares(&self) -> Vec<Share> {
        let steps = self.keys.get("steps").and_then(Value::as_array).into_iter().flatten();
        let mut named = Vec::new();
        for table in steps.filter_map(Value::as_object).chain([&self.keys]) {
            named.extend(table.get("into"));
            let receives = table.get("receives").and_then(Value::as_array).into_iter().flatten();
            named.extend(receives.map(|received| &received["share"]));
        }
        named.into_iter().filter_map(|share| share.as_str()?.parse().ok()).collect()
    }

    fn treat(&self, _close: &Ratio, _working: &mut Working) -> Result<Treatment, Refusal> {
        Ok(Treatment::NoAdjustment)
    }
}
