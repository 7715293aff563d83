//! What a request changes, as data. A digest covers the data, and the words are only for showing it.

use std::fmt;

use serde::Serialize;

use crate::domain::{
    ActionId, ContractCode, Date, Party, Price, Series, Share,
    book::Positions,
    decide::contracts::describe,
    event::{Announcement, Deal, ExpiryMove, HandBackSettlement, Listing, input::SeriesPrice},
    refusal::some_of,
};

/// Each names what it replaces, so that a proposal goes stale if that has changed meanwhile.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Change {
    List(Box<Listing>),
    Relist {
        new: Box<Listing>,
        old: Box<Listing>,
    },
    Amend {
        new: Box<Announcement>,
        old: Box<Announcement>,
    },
    Close {
        share: Share,
        date: Date,
        new: Price,
        old: Option<Price>,
    },
    Price {
        new: SeriesPrice,
        old: Option<Price>,
    },
    Nominate {
        action: ActionId,
        party: Party,
    },
    /// With the version of its terms, unless it has run.
    Withdraw {
        action: ActionId,
        version: Option<usize>,
    },
    Postpone {
        action: ActionId,
        version: usize,
    },
    Unsettle(HandBackSettlement),
    Apply(ActionId),
    Reverse(ActionId),
    Book(Deal),
    Bust(Deal),
    Open {
        series: Series,
        date: Date,
        positions: Positions,
    },
    Unopen(Series),
    Port {
        from: Party,
        to: Party,
        date: Date,
    },
    Unport {
        from: Party,
        to: Party,
        date: Date,
    },
    MoveExpiry(ExpiryMove),
    UnmoveExpiry(ExpiryMove),
    Reinstate {
        code: ContractCode,
        date: Date,
    },
    Unexpire {
        share: Share,
        date: Date,
    },
    UnorderExpiry(Date),
    Restate {
        share: Share,
        from: Date,
    },
    Seal {
        to: Date,
        from: Option<Date>,
    },
    FourEyes(bool),
    Strict(bool),
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::List(listing) => write!(f, "list {}", listing.code),
            Self::Relist { new, old } => {
                write!(f, "list {} with {}, not {}", new.code, describe(new), describe(old))
            }
            Self::Amend { new, old } => write!(f, "amend {}: {}", new.terms.id, old.changes_to(new)),
            Self::Close { share, date, new, old: None } => write!(f, "close {share} on {date} at {new}"),
            Self::Close { share, date, new, old: Some(old) } => {
                write!(f, "close {share} on {date} at {new}, not {old}")
            }
            Self::Price { new: SeriesPrice { date, series, price }, old } => {
                write!(f, "price {series} on {date} at {price}")?;
                old.map_or(Ok(()), |old| write!(f, ", not {old}"))
            }
            Self::Nominate { action, party } => write!(f, "nominate {party} for {action}"),
            Self::Withdraw { action, version: None } => write!(f, "withdraw {action}"),
            Self::Withdraw { action, version: Some(version) } => {
                write!(f, "withdraw version {version} of {action}")
            }
            Self::Postpone { action, version } => write!(f, "postpone version {version} of {action}"),
            Self::Unsettle(HandBackSettlement { action, member, date, .. }) => {
                write!(
                    f,
                    "take back the settlement on {date} of what {member} owed its clients from {action}"
                )
            }
            Self::Apply(action) => write!(f, "apply {action} in its place"),
            Self::Reverse(action) => {
                write!(f, "take back the run of {action}, which is then on hold")
            }
            Self::Book(deal) => write!(f, "book {}", deal.in_full()),
            Self::Bust(deal) => write!(f, "take back {}", deal.in_full()),
            Self::Open { series, date, positions } => {
                let positions = some_of(positions.iter().map(|(holder, held)| format!("{holder} {held}")));
                write!(f, "open {series} on {date} with {positions}")
            }
            Self::Unopen(series) => write!(f, "take back the opening positions of {series}"),
            Self::Port { from, to, .. } => write!(f, "move the positions of {from} to {to}"),
            Self::Unport { from, to, date } => {
                write!(f, "take back the transfer of {from} to {to} on {date}")
            }
            Self::MoveExpiry(order) => write!(f, "move {order}"),
            Self::UnmoveExpiry(order) => write!(f, "take back the move of {order}"),
            Self::Strict(on) => write!(f, "switch the strict policy {}", if *on { "on" } else { "off" }),
            Self::Reinstate { code, date } => write!(f, "take back the termination of {code} on {date}"),
            Self::Unexpire { share, date } => write!(f, "take back the expiry of {share} on {date}"),
            Self::UnorderExpiry(date) => write!(f, "take back the order to expire {date}"),
            Self::Restate { share, from } => {
                write!(f, "restate {share} from {from}, on its inputs as they are")
            }
            Self::Seal { to, from: None } => write!(f, "move the seal to {to}"),
            Self::Seal { to, from: Some(from) } => write!(f, "move the seal to {to}, from {from}"),
            Self::FourEyes(on) => write!(f, "switch four eyes {}", if *on { "on" } else { "off" }),
        }
    }
}

/// A later deal, and the series that it moves to.
#[derive(Debug, Clone, Serialize)]
pub struct Carried {
    pub deal: Deal,
    pub to: Series,
}

impl fmt::Display for Carried {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, now {}", self.deal, self.to)
    }
}
