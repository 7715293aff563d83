//! An event that the exchange left alone, such as a scrip election or an odd-lot offer. It is only put on record.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Rule;
use crate::domain::{
    Ratio, Reason,
    refusal::Refusal,
    terms::{Key, KeyType, Method, Treatment, Working},
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct NoAdjustment {
    reason: Reason,
}

impl NoAdjustment {
    pub const KEYS: &[Key] =
        &[Key::required("reason", KeyType::Text, "What the event is, and why nothing is adjusted")];
}

impl Rule for NoAdjustment {
    fn method(&self) -> Option<Method> {
        None
    }

    fn treat(&self, _close: &Ratio, _working: &mut Working) -> Result<Treatment, Refusal> {
        Ok(Treatment::NoAdjustment)
    }
}
