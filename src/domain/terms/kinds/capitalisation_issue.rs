//! New shares for nothing: a bonus issue.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Rule;
use crate::domain::{
    Ratio, ShareCount,
    refusal::Refusal,
    terms::{Key, KeyType, Method, Treatment, Working},
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct CapitalisationIssue {
    held: ShareCount,
    new: ShareCount,
}

impl CapitalisationIssue {
    pub const KEYS: &[Key] = &[
        Key::required("held", KeyType::Shares, "The shares held"),
        Key::required("new", KeyType::Shares, "The new shares given for them"),
    ];
}

impl Rule for CapitalisationIssue {
    fn method(&self) -> Option<Method> {
        Some(Method::Position)
    }

    fn shares_after(&self) -> Ratio {
        (self.held.exact() + self.new.exact()) / self.held.exact()
    }

    fn treat(&self, _close: &Ratio, working: &mut Working) -> Result<Treatment, Refusal> {
        let [held, new] = [self.held, self.new].map(ShareCount::operand);
        let ratio = Ratio::whole(1) / self.shares_after();
        Ok(Treatment::scale(working.factor(
            "ratio",
            "held / (held + new)",
            format!("{held} / ({held} + {new})"),
            ratio,
        )))
    }
}
