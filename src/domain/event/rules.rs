//! Versions of the rules by which a run is worked out.
//!
//! A run records its version, and `verify` works it out again by that one. To fix a formula, add a version
//! and branch on it where the two differ: the old arithmetic stays for the runs that it made.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::domain::Invalid;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Serialize, Deserialize, JsonSchema)]
#[serde(into = "u16", try_from = "u16")]
pub enum Rules {
    One = 1,
    /// A name change no longer renames a contract that only a later run lists.
    Two = 2,
    /// A close-out pays on exact contract values under every rulebook.
    Three = 3,
}

impl Rules {
    pub const CURRENT: Self = Self::Three;
}

impl From<Rules> for u16 {
    fn from(rules: Rules) -> Self {
        rules as Self
    }
}

impl TryFrom<u16> for Rules {
    type Error = Invalid;

    fn try_from(version: u16) -> Result<Self, Invalid> {
        match version {
            1 => Ok(Self::One),
            2 => Ok(Self::Two),
            3 => Ok(Self::Three),
            _ => Err(Invalid(format!("version {version} of the rules is none that this exdate knows"))),
        }
    }
}
