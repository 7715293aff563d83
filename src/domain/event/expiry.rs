//! The end of a series: the order to expire, the exercise of its options, and its close.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Entry, Leg};
use crate::domain::{Date, Holder, Kind, Price, Quantity, Series, Share};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ExpiryOrder {
    pub date: Date,
    /// Whether the options in the money are exercised first.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub exercise: bool,
    /// Whether they may lapse instead. With neither, no option was in the money.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub lapse: bool,
}

/// The end of one share's series of one expiry day.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Expiry {
    pub share: Share,
    pub expiry: Date,
    pub series: Vec<Series>,
}

/// What the options of one share and expiry day were judged by.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ExerciseAtExpiry {
    pub share: Share,
    pub expiry: Date,
    /// Of each share that their contracts deliver.
    pub closes: BTreeMap<Share, Price>,
    pub instructions: Vec<Instruction>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct InstructionSet {
    pub share: Share,
    pub expiry: Date,
    /// At most one for each holder and series.
    pub instructions: Vec<Instruction>,
}

/// A long holder's word on its options, whatever the close.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
pub struct Instruction {
    pub holder: Holder,
    pub series: Series,
    pub choice: Choice,
    /// Without one, it is for the whole position.
    pub quantity: Option<Quantity>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Choice {
    Abandon,
    Exercise,
}

impl Entry {
    /// As an exercise or an assignment: the options close, and as many futures open.
    pub(super) fn for_each_leg_of_exercise(&self, mut visit: impl FnMut(Leg<'_>)) {
        visit((&self.series, &self.holder, self.quantity));
        if let Some(future) = self.series.underlying_future() {
            let bought = if self.series.kind() == Kind::Call { -self.quantity } else { self.quantity };
            visit((&future, &self.holder, bought));
        }
    }
}
