//! Places in the log.

use std::fmt;

use serde::{Deserialize, Serialize};

/// An event's place in the log: 1, 2, 3, with no gaps. Zero is the head of an empty log.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Seq(pub i64);

impl Seq {
    pub const ZERO: Self = Self(0);
    /// Before any event, even one that was forged.
    pub const MIN: Self = Self(i64::MIN);
    pub const MAX: Self = Self(i64::MAX);

    /// The seq that many events on.
    pub fn after(self, events: usize) -> Self {
        Self(self.0.saturating_add_unsigned(events as u64))
    }

    pub fn next(self) -> Self {
        Self(self.0.saturating_add(1))
    }
}

impl fmt::Display for Seq {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
