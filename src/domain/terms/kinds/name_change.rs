//! The share takes a new code. Positions move one for one into contracts under the new name.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Rule;
use crate::domain::{
    Ratio, Share,
    refusal::Refusal,
    terms::{Key, KeyType, Method, ShareOutcome, Treatment, Working},
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct NameChange {
    into: Share,
}

impl NameChange {
    pub const KEYS: &[Key] =
        &[Key::required("into", KeyType::Code, "The share's new code; new_codes names the new contracts")];
}

impl Rule for NameChange {
    fn method(&self) -> Option<Method> {
        Some(Method::Size)
    }

    fn share_outcome(&self) -> ShareOutcome {
        ShareOutcome::Renamed(self.into.clone())
    }

    fn treat(&self, _close: &Ratio, working: &mut Working) -> Result<Treatment, Refusal> {
        Ok(Treatment::scale(working.one_for_one()))
    }
}
