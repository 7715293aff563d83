//! The record of one attempt at an end-of-day batch.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::input::{ClosePrice, TableKind};
use crate::domain::{Date, Digest, Price, Share};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct BatchAttempt {
    pub date: Date,
    /// Empty if the batch is complete.
    pub blocked: Vec<BlockedStep>,
    pub files: Vec<BatchFile>,
    /// Later batches do not run or exercise on a recorded close that differs from one of these.
    pub disputed_closes: Vec<DisputedClose>,
    /// Those of this attempt and of earlier ones that no file has replaced. The next attempt inherits them.
    pub rejected_files: Vec<RejectedFile>,
}

impl BatchAttempt {
    pub fn is_complete(&self) -> bool {
        self.blocked.is_empty()
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct BlockedStep {
    pub step: String,
    /// A file, an action, a share or the day.
    pub subject: String,
    /// The name of the rejection.
    pub cause: String,
}

impl std::fmt::Display for BlockedStep {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {}: {}", self.step, self.subject, self.cause)
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct BatchFile {
    /// The field of `night` that named it, such as `trades`.
    pub field: String,
    /// Without its directory.
    pub name: String,
    pub sha256: Digest,
}

/// A close in one of the batch's files that differs from the recorded one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct DisputedClose {
    pub share: Share,
    pub date: Date,
    pub price: Price,
    /// The ledger's close at the time. If there was none, one that a person enters later settles the dispute.
    pub recorded: Option<Price>,
}

impl DisputedClose {
    pub fn to_close(&self) -> ClosePrice {
        ClosePrice { share: self.share.clone(), date: self.date, price: self.price }
    }
}

/// A file whose rows a batch did not record.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct RejectedFile {
    /// Of the batch that was given it.
    pub date: Date,
    pub table: TableKind,
    /// Without its directory.
    pub name: String,
}

impl RejectedFile {
    pub fn has_deals(&self) -> bool {
        matches!(self.table, TableKind::Trades | TableKind::Transfers | TableKind::Exercises)
    }
}
