//! What a user of the console or the API may do.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Role {
    Auditor,
    BackOffice,
    Operator,
    Admin,
    /// It sees only one member's own book.
    Member,
}

impl Role {
    /// All the clearing house's own roles read. An admin does not touch the book, since it decides who counts as a second person.
    pub fn includes(self, needed: Self) -> bool {
        match needed {
            Self::Auditor => self != Self::Member,
            Self::BackOffice => matches!(self, Self::BackOffice | Self::Operator),
            _ => needed == self,
        }
    }
}
