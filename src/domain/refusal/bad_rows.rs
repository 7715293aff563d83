//! The rows of a file that cannot be taken. They are reported together.

use std::fmt;

use serde::Serialize;

use super::Refusal;

/// The most bad rows that are listed; the rest are counted.
const MAX_LISTED: usize = 100;

#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct BadRows {
    /// Each with its line, in order.
    #[serde(skip)]
    pub listed: Vec<(u32, Refusal)>,
    pub count: usize,
}

impl BadRows {
    pub fn push(&mut self, line: u32, refusal: Refusal) {
        self.push_with(line, || refusal);
    }

    /// The refusal is made only if it is to be listed.
    pub fn push_with(&mut self, line: u32, refusal: impl FnOnce() -> Refusal) {
        self.count += 1;
        let place = self.listed.partition_point(|(other, _)| *other <= line);
        if place < MAX_LISTED {
            self.listed.insert(place, (line, refusal()));
            self.listed.truncate(MAX_LISTED);
        }
    }

    /// Refuses the file if any row was bad.
    pub fn require_none(self, file: &str) -> Result<(), Refusal> {
        if self.count == 0 { Ok(()) } else { Err(Refusal::BadRows { file: file.to_owned(), rows: self }) }
    }
}

impl fmt::Display for BadRows {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} bad {}", self.count, if self.count == 1 { "row" } else { "rows" })
    }
}

impl Refusal {
    /// Which of our columns it is about, where it refuses a row for one cell.
    pub fn column(&self) -> Option<&str> {
        use Refusal::*;
        match self {
            BadValue { name, .. } | UnclearValue { name, .. } => {
                Some(name.as_str()).filter(|name| *name != "row")
            }
            UnknownContract { .. }
            | ContractPending { .. }
            | ContractTerminated { .. }
            | ShareCeased { .. } => Some("contract"),
            ContractDiffers { .. } | CodeTaken { .. } | CodePromised { .. } => Some("code"),
            UnknownParent { .. } => Some("parent"),
            UnknownShare { .. } => Some("share"),
            SeriesExpired { .. } | ExpiryMoved { .. } => Some("expiry"),
            StrikeInexact { .. } => Some("strike"),
            Unbalanced { .. } | Overdrawn { .. } => Some("quantity"),
            DealDiffers { kind, .. } | DealRepeated { kind, .. } => Some(kind.id_column()),
            FutureDate { .. } | AfterExpiry { .. } | BeforeListing { .. } | BeforeOpening { .. } => {
                Some("date")
            }
            BehindRun { .. }
            | BehindMove { .. }
            | BehindPorting { .. }
            | BeforeExDate { .. }
            | Sealed { .. } => Some("date"),
            ZeroClose | CloseOutOfScale { .. } | CloseJumps { .. } => Some("price"),
            CloseDiffers { .. } | CloseInUse { .. } => Some("price"),
            _ => None,
        }
    }
}
