//! The market's values. Each is valid once made, so no rule checks one again.

/// Stores a value as the text that it displays, and validates it when it is read back.
macro_rules! stored_as_text {
    ($name:ident) => {
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        read_from_text!($name);
    };
}

macro_rules! read_from_text {
    ($name:ident) => {
        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserializer.deserialize_str($crate::domain::value::Parse(str::parse))
            }
        }
    };
}

#[macro_use]
pub mod row;

mod amount;
pub mod calendar;
mod code;
mod currency;
mod date;
mod deal_kind;
mod digest;
mod holder;
mod money;
mod proposal_id;
mod quantity;
mod ratio;
mod role;
mod schema;
mod seq;
mod series;
mod share_count;

pub use amount::{Price, Shares};
pub use code::{
    Account, ActionId, Actor, ContractCode, DealId, Isin, Issuer, LoginId, Member, Reason, Share,
};
pub use currency::{Amount, Currency};
pub use date::{
    Date, EARLIEST, Timestamp, UNDATED, day_after, day_before, if_dated, is_undated, parse_date, undated,
};
pub use deal_kind::DealKind;
pub use digest::{Digest, Digester};
pub use holder::{Holder, Party};
pub use money::Money;
pub use proposal_id::ProposalId;
pub use quantity::Quantity;
pub use ratio::{MAX_DECIMALS, Ratio};
pub use role::Role;
pub use seq::Seq;
pub use series::{Kind, Series};
pub use share_count::ShareCount;

/// Each event names its holder and series in full. This has the value share one that is known, which saves its memory.
pub fn intern<T: Clone + Eq + std::hash::Hash>(known: &mut foldhash::HashSet<T>, value: &mut T) {
    match known.get(value) {
        Some(same) => *value = same.clone(),
        None => {
            known.insert(value.clone());
        }
    }
}

/// Parses a string where it lies.
struct Parse<T>(fn(&str) -> Result<T, Invalid>);

impl<T> serde::de::Visitor<'_> for Parse<T> {
    type Value = T;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a string")
    }

    fn visit_str<E: serde::de::Error>(self, text: &str) -> Result<T, E> {
        self.0(text).map_err(E::custom)
    }
}

/// Why some text is no value of the wanted type.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize, thiserror::Error)]
#[error("{0}")]
pub struct Invalid(pub String);

impl Invalid {
    /// Quotes the text, cut short so that one long cell cannot flood a report.
    pub fn text(text: &str, fault: &str) -> Self {
        let shown: String = text.chars().take(40).collect();
        let more = if shown.len() < text.len() { "..." } else { "" };
        Self(format!("{shown:?}{more} {fault}"))
    }
}
