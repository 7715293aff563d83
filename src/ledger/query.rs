//! What a question asks for.

use std::str::FromStr;

use chrono::{DateTime, NaiveDateTime};

use super::Filter;
use crate::domain::{Date, Invalid, Seq, Timestamp};

/// Which rows of a list, at which point on both time axes.
#[derive(Debug, Clone, Default)]
pub struct Query {
    pub filter: Filter,
    /// The close of this business date; by default, everything booked.
    pub as_of: Option<Date>,
    /// What the ledger held then; by default, now.
    pub known_at: Option<KnownAt>,
}

#[derive(Debug, Clone, Copy)]
pub enum KnownAt {
    Seq(Seq),
    Time(Timestamp),
}

impl KnownAt {
    /// A time with no offset is in UTC, as the log's own are.
    pub fn parse_time(text: &str) -> Result<Timestamp, Invalid> {
        let iso = text.trim().replacen(' ', "T", 1);
        let with_offset = DateTime::parse_from_str(&iso, "%Y-%m-%dT%H:%M:%S%.f%#z").map(|time| time.to_utc());
        let without = |format| NaiveDateTime::parse_from_str(&iso, format).map(|time| time.and_utc());
        with_offset
            .or_else(|_| without("%Y-%m-%dT%H:%M:%S%.f"))
            .or_else(|_| without("%Y-%m-%dT%H:%M"))
            .ok()
            .filter(|time| crate::domain::parse_date(&time.date_naive().to_string()).is_ok())
            .ok_or_else(|| Invalid::text(text, "is not a time such as 2011-03-25T18:00:00+02:00"))
    }
}

impl FromStr for KnownAt {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        match text.trim().parse() {
            Ok(seq @ 0..) => Ok(Self::Seq(Seq(seq))),
            _ => Self::parse_time(text).map(Self::Time).map_err(|_| {
                Invalid::text(text, "is neither a seq nor a time such as 2011-03-25T18:00:00+02:00")
            }),
        }
    }
}
