//! Shareholders receive shares in other companies. Positions move one for one into a contract on the basket.

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Rule;
use crate::domain::{
    Invalid, Ratio,
    refusal::Refusal,
    terms::{Key, KeyType, Method, Received, ShareOutcome, Treatment, Working},
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Unbundling {
    receives: Vec<Received>,
}

impl Unbundling {
    const RECEIVED: &[Key] = &[
        Key::required("share", KeyType::Code, "The share received"),
        Key::required("per_share", KeyType::Shares, "How many for each share held"),
    ];
    pub const KEYS: &[Key] =
        &[Key::required("receives", KeyType::Tables(Self::RECEIVED), "What each share receives")];
}

impl Rule for Unbundling {
    fn method(&self) -> Option<Method> {
        Some(Method::Size)
    }

    fn share_outcome(&self) -> ShareOutcome {
        ShareOutcome::Unbundles(self.receives.clone())
    }

    fn check(&self, _method: Option<Method>) -> Result<(), Invalid> {
        let shares: BTreeSet<_> = self.receives.iter().map(|received| &received.share).collect();
        if shares.is_empty() || shares.len() < self.receives.len() {
            return Err(Invalid("receives must name one share or more, each once".into()));
        }
        Ok(())
    }

    fn treat(&self, _close: &Ratio, working: &mut Working) -> Result<Treatment, Refusal> {
        Ok(Treatment::scale(working.one_for_one()))
    }
}
