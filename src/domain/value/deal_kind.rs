//! The three ways in which a position passes between two holders.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Each kind numbers its own deals.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Serialize,
    Deserialize,
    JsonSchema,
    strum::Display,
    strum::IntoStaticStr,
    strum::EnumString,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case", ascii_case_insensitive)]
pub enum DealKind {
    Trade,
    Transfer,
    Exercise,
}

impl DealKind {
    /// The column that holds the id in a file of this kind.
    pub fn id_column(self) -> &'static str {
        match self {
            Self::Trade => "trade_id",
            Self::Transfer => "transfer_id",
            Self::Exercise => "exercise_id",
        }
    }
}
