//! Changes to one holder's position. Each quantity is the change, so a long's close-out is negative.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::domain::{Holder, Price, Quantity, Series};

/// One change to one position.
pub type Leg<'a> = (&'a Series, &'a Holder, Quantity);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Entry {
    pub holder: Holder,
    pub series: Series,
    pub quantity: Quantity,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct CloseOut {
    pub holder: Holder,
    pub series: Series,
    pub quantity: Quantity,
    /// Rand per share, where the position is settled in cash. Otherwise it closes at zero.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value: Option<Price>,
}

/// Directly follows the close-out that it replaces.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Reopen {
    pub holder: Holder,
    pub series: Series,
    pub quantity: Quantity,
    /// Whose position it was, where a nominated principal account receives it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub client: Option<Holder>,
}
