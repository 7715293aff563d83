//! A breach of the laws as it is reported. [`crate::domain::laws`] finds them.

use serde::Serialize;

use crate::domain::{ContractCode, Date, Series, Share};

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct BreachReport {
    pub law: usize,
    pub share: Share,
    /// The first day on which it shows.
    pub date: Date,
    /// All of it, in words.
    #[serde(skip)]
    pub detail: String,
    #[serde(skip)]
    pub repair: Repair,
}

/// The change by which a correction repairs a breach.
#[derive(Debug, Clone, PartialEq)]
pub enum Repair {
    /// Take back these deals or portings, each named as a correction takes it.
    Bust(Vec<String>),
    /// Give the series no opening positions.
    Unopen(Series),
    Reinstate(ContractCode),
    /// Do the share's steps again, on its inputs as they are.
    Restate(Share),
}
