//! The result of reading a log from end to end.

use schemars::JsonSchema;
use serde::Serialize;

use super::Head;
use crate::domain::{
    Digest, Seq,
    refusal::{BreachReport, Refusal},
};

/// A log that was read from end to end, and what was checked beside its chain.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Verified {
    pub ledger: String,
    pub head: Seq,
    pub hash: Digest,
    pub runs_recomputed: usize,
    /// Whether stored projections were compared with the replay.
    pub projections: bool,
    /// The seq that a checkpoint vouches for.
    pub checkpoint: Option<Seq>,
    /// What a check from a checkpoint onwards took on trust. It is empty after a whole check.
    pub unchecked: Vec<String>,
    /// Each breach of the laws that stands.
    #[serde(skip)]
    pub breaches: Vec<BreachReport>,
}

impl Verified {
    pub fn new(ledger: String, head: Head) -> Self {
        Self {
            ledger,
            head: head.seq,
            hash: head.hash,
            runs_recomputed: 0,
            projections: false,
            checkpoint: None,
            unchecked: Vec::new(),
            breaches: Vec::new(),
        }
    }

    /// For a check of only the events after this one.
    pub fn since(self, seq: Seq) -> Self {
        let unchecked = vec![
            format!("the events up to seq {seq}, and the runs among them"),
            "the laws, on the shares and days that no later event reaches".into(),
            "the projections, apart from the rows that later events added".into(),
        ];
        Self { checkpoint: Some(seq), unchecked, ..self }
    }

    /// A log can be whole and its book still be wrong.
    pub fn require_lawful(self) -> Result<Self, Refusal> {
        if self.breaches.is_empty() {
            Ok(self)
        } else {
            Err(Refusal::BookInBreach { breaches: self.breaches })
        }
    }
}
