//! Whatever ratio the exchange has decided. The JSE's contract terms let it adopt any treatment.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Rule;
use crate::domain::{
    Invalid, Ratio, Reason,
    refusal::Refusal,
    terms::{Key, KeyType, Method, Treatment, Working},
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Manual {
    ratio: Ratio,
    reason: Reason,
}

impl Manual {
    pub const KEYS: &[Key] = &[
        Key::required(
            "ratio",
            KeyType::Ratio,
            "R, the price after over the price before: a decimal, or a fraction such as 44/45",
        ),
        Key::required("reason", KeyType::Text, "Why no other kind serves"),
    ];
}

impl Rule for Manual {
    fn method(&self) -> Option<Method> {
        Some(Method::Position)
    }

    fn check(&self, method: Option<Method>) -> Result<(), Invalid> {
        method.map(drop).ok_or_else(|| Invalid("method is missing (\"position\" or \"size\")".into()))
    }

    fn treat(&self, _close: &Ratio, working: &mut Working) -> Result<Treatment, Refusal> {
        Ok(Treatment::scale(working.factor(
            "ratio",
            "as the exchange gave it",
            String::new(),
            self.ratio.clone(),
        )))
    }
}
