//! Rows that know their columns, so that every output format can lay them out, even when there are none.

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Map, Value};

use super::{DealKind, ProposalId, Role, Timestamp};
use crate::domain::{
    Account, ActionId, Actor, ContractCode, Date, DealId, Digest, Isin, Kind, Member, Money, Price, Quantity,
    Ratio, Reason, Seq, Share, Shares,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ColumnType {
    Text,
    Integer,
    /// A string in JSON, so that no reader takes it through a float.
    Decimal,
    Date,
    Flag,
    Json,
}

#[derive(Debug, Clone, Copy)]
pub struct Column {
    pub name: &'static str,
    pub holds: ColumnType,
}

pub trait Row: Serialize + JsonSchema {
    const COLUMNS: &[Column];
}

pub trait Cell {
    const TYPE: ColumnType;
}

impl<T: Cell> Cell for Option<T> {
    const TYPE: ColumnType = T::TYPE;
}

macro_rules! cells {
    ($($form:ident: $($cell:ty),*;)*) => {$($(
        impl Cell for $cell {
            const TYPE: ColumnType = ColumnType::$form;
        }
    )*)*};
}

cells! {
    Text: String, &'static str, smol_str::SmolStr, uuid::Uuid, Digest, Kind, DealKind, Role;
    Text: Share, ContractCode, ActionId, Member, Account, DealId, Isin, Actor, Reason, ProposalId, Timestamp;
    Integer: Quantity, Seq, usize;
    Decimal: Price, Shares, Money, Number;
    Date: Date;
    Flag: bool;
    Json: Payload;
}

/// A figure rounded for display.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Number(pub String);

impl From<&Ratio> for Number {
    fn from(ratio: &Ratio) -> Self {
        Self(ratio.figure())
    }
}

/// An event's payload, byte for byte as it was hashed.
#[derive(Debug, Clone, Serialize, JsonSchema)]
#[schemars(inline)]
pub struct Payload(#[schemars(with = "Map<String, Value>")] pub Box<serde_json::value::RawValue>);

/// Defines a struct and its columns at once.
macro_rules! row {
    ($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident: $cell:ty),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, serde::Serialize, schemars::JsonSchema)]
        pub struct $name {
            $($(#[$field_doc])* pub $field: $cell,)*
        }

        impl $crate::domain::row::Row for $name {
            const COLUMNS: &[$crate::domain::row::Column] = &[$($crate::domain::row::Column {
                name: match stringify!($field).as_bytes() {
                    b"r#type" => "type",
                    _ => stringify!($field),
                },
                holds: <$cell as $crate::domain::row::Cell>::TYPE,
            }),*];
        }
    };
}
