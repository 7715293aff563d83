//! Proposals, and the requests that they store. [`crate::domain::correct`] carries a request out.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    Deal, ExpiryMove, Listing, Porting, Seal,
    input::{File, Position, SeriesPrice},
};
use crate::domain::{
    ActionId, ContractCode, Date, DealId, Digest, Holder, Party, Price, Reason, Seq, Series, Share,
    terms::Submission,
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Proposal {
    pub summary: String,
    pub request: Request,
    /// Of the effect that it would have had when it was made. Release 1 kept none that can still be compared.
    pub effect: Option<Digest>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Verdict {
    pub proposal: Seq,
    pub reason: Option<Reason>,
}

/// A command that four eyes turn into a proposal.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Request {
    Correct(Box<Correction>),
    Reverse {
        action: ActionId,
        reason: Reason,
    },
    Withdraw {
        action: ActionId,
        reason: Reason,
    },
    Postpone {
        action: ActionId,
        reason: Reason,
    },
    /// With `replaces`, only if the action's terms are at that version.
    Amend {
        submission: Box<Submission>,
        reason: Reason,
        replaces: Option<usize>,
    },
    Port(Porting),
    MoveExpiry(ExpiryMove),
    Seal(Seal),
    FourEyes(bool),
    Strict(bool),
}

/// The right inputs. Any number of them may be given at once.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Correction {
    pub reason: Reason,
    /// It is applied afterwards, unless it is withdrawn.
    pub action: Option<ActionId>,
    pub close: Option<Price>,
    pub terms: Option<Submission>,
    /// A member alone puts its positions back with its clients.
    pub nominations: Vec<Party>,
    pub withdraw: bool,
    /// A deal under an id that is booked replaces it.
    pub deals: Vec<File<Deal>>,
    /// Replaces the opening positions of each series in it.
    pub positions: Option<File<Position>>,
    /// The day of those positions; by default, the day on which the series or its share opened.
    pub date: Option<Date>,
    pub against: Option<Holder>,
    pub contracts: Option<File<Listing>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub prices: Option<File<SeriesPrice>>,
    pub bust: Vec<DealId>,
    pub reinstate: Vec<ContractCode>,
    pub unexpire: Vec<Date>,
    /// Shares whose steps are done again, where that repairs a breach of the laws.
    pub restate: Vec<Share>,
    /// A move that comes behind later steps.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expiry_move: Option<ExpiryMove>,
    pub later_deals: Option<LaterDeals>,
    /// Accepts whatever requires confirmation.
    pub confirm: bool,
}

/// What becomes of the deals in a series that the restatement replaces. Only a person knows which was meant.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum LaterDeals {
    Carry,
    Keep,
}

impl Correction {
    /// One that changes nothing.
    pub fn new(reason: Reason) -> Self {
        Self {
            reason,
            action: None,
            close: None,
            terms: None,
            nominations: Vec::new(),
            withdraw: false,
            deals: Vec::new(),
            positions: None,
            date: None,
            against: None,
            contracts: None,
            prices: None,
            bust: Vec::new(),
            reinstate: Vec::new(),
            unexpire: Vec::new(),
            restate: Vec::new(),
            expiry_move: None,
            later_deals: None,
            confirm: false,
        }
    }

    /// The series of each row of its files.
    pub fn series_named(&self) -> impl Iterator<Item = &Series> {
        let opened = self.positions.iter().flat_map(File::values).map(|row| &row.series);
        self.deals.iter().flat_map(File::values).map(Deal::series).chain(opened)
    }
}

impl Request {
    /// Whether it would withdraw, postpone or amend the action.
    pub fn changes_terms_of(&self, id: &ActionId) -> bool {
        match self {
            Self::Withdraw { action, .. } | Self::Postpone { action, .. } => action == id,
            Self::Amend { submission, .. } => submission.terms.id == *id,
            Self::Correct(correction) => {
                correction.action.as_ref() == Some(id) && (correction.withdraw || correction.terms.is_some())
            }
            Self::Reverse { .. }
            | Self::Port(_)
            | Self::MoveExpiry(_)
            | Self::Seal(_)
            | Self::FourEyes(_)
            | Self::Strict(_) => false,
        }
    }
}

impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Correct(correction) => match &correction.action {
                Some(action) => write!(f, "correct {action}: {}", correction.reason),
                None => write!(f, "correct the book: {}", correction.reason),
            },
            Self::Reverse { action, reason } => write!(f, "reverse {action}: {reason}"),
            Self::Withdraw { action, reason } => write!(f, "withdraw {action}: {reason}"),
            Self::Postpone { action, reason } => write!(f, "postpone {action}: {reason}"),
            Self::Amend { submission, reason, .. } => write!(f, "amend {}: {reason}", submission.terms.id),
            Self::Port(Porting { from, to, date, reason }) => {
                write!(f, "transfer {from} to {to} on {date}: {reason}")
            }
            Self::MoveExpiry(order) => write!(f, "move {order}: {}", order.reason),
            Self::Strict(on) => write!(f, "switch the strict policy {}", if *on { "on" } else { "off" }),
            Self::Seal(Seal { date, reason: Some(reason) }) => write!(f, "seal {date}: {reason}"),
            Self::Seal(Seal { date, reason: None }) => write!(f, "seal {date}"),
            Self::FourEyes(on) => write!(f, "switch four eyes {}", if *on { "on" } else { "off" }),
        }
    }
}
