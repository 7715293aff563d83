//! The JSON Schema of each value that is stored as a string or a number.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};

use super::{
    Account, ActionId, Actor, Amount, ContractCode, Currency, DealId, Digest, Isin, Issuer, LoginId, Member,
    Money, Price, ProposalId, Quantity, Ratio, Reason, Seq, Share, ShareCount, Shares, row::Number,
};

const DECIMAL: &str = r"^-?\d+(\.\d+)?$";

macro_rules! schemas {
    ($($($value:ty),+ => $schema:tt;)*) => {$($(
        impl JsonSchema for $value {
            fn inline_schema() -> bool {
                true
            }

            fn schema_name() -> Cow<'static, str> {
                stringify!($value).into()
            }

            fn json_schema(_: &mut SchemaGenerator) -> Schema {
                json_schema!($schema)
            }
        }
    )+)*};
}

schemas! {
    Account, ActionId, Actor, ContractCode, DealId, Isin, Issuer, LoginId, Member, Reason, Share => { "type": "string" };
    Price, Shares, Money, Number => { "type": "string", "pattern": DECIMAL };
    Currency => { "type": "string", "pattern": "^[A-Z]{3}$" };
    Amount => { "type": "string", "pattern": r"^([A-Z]{3} )?\d+(\.\d+)?$" };
    ShareCount => { "type": "string", "pattern": r"^\d+(\.\d+)?(/\d+(\.\d+)?)?$" };
    Ratio => { "type": "string", "pattern": r"^\d+(/\d+)?$" };
    Digest => { "type": "string", "pattern": "^[0-9a-f]{64}$" };
    ProposalId => { "type": "string", "pattern": r"^P-\d+$" };
    Quantity, Seq => { "type": "integer", "format": "int64" };
}
