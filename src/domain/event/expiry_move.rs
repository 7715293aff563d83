//! The exchange changes an expiry day.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::domain::{Date, Quantity, Reason, Series, Share};

/// At the close of `date`, all that is held in the series of `from` goes to those of `to`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ExpiryMove {
    pub from: Date,
    pub to: Date,
    pub date: Date,
    /// Absent for the whole market.
    pub share: Option<Share>,
    pub reason: Reason,
}

impl ExpiryMove {
    pub fn covers(&self, share: &Share) -> bool {
        self.share.as_ref().is_none_or(|own| own == share)
    }

    /// Whether some share is covered by both.
    pub fn overlaps(&self, other: &Self) -> bool {
        other.share.as_ref().is_none_or(|share| self.covers(share))
    }

    /// Where it takes this series of that share, if anywhere.
    pub fn successor(&self, share: &Share, series: &Series) -> Option<Series> {
        (self.covers(share) && series.expiry() == Some(self.from)).then(|| series.expiring_on(self.to))
    }
}

impl fmt::Display for ExpiryMove {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let on_share = self.share.as_ref().map(|share| format!(" on {share}")).unwrap_or_default();
        write!(f, "the expiry of {}{on_share} to {}, at the close of {}", self.from, self.to, self.date)
    }
}

/// What a move did on one share.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct MovedExpiry {
    pub share: Share,
    pub to: Date,
    pub series: Vec<MovedSeries>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct MovedSeries {
    pub from: Series,
    pub open_interest: Quantity,
}
