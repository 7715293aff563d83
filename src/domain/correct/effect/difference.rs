//! One position that a request changes.

use schemars::JsonSchema;
use serde::Serialize;

use crate::domain::{
    Account, ContractCode, Date, Holder, Kind, Member, Price, Quantity, Series,
    value::row::{Column, Row},
};

/// There may be millions, so it is a third the size of its row.
#[derive(Debug, Clone, Serialize, JsonSchema)]
#[serde(into = "DifferenceRow")]
#[schemars(with = "DifferenceRow")]
pub struct Difference {
    pub holder: Holder,
    pub series: Series,
    pub before: Quantity,
    pub after: Quantity,
    pub at_expiry: bool,
}

row!(DifferenceRow {
    member: Member,
    account: Account,
    contract: ContractCode,
    kind: Kind,
    expiry: Option<Date>,
    strike: Option<Price>,
    before: Quantity,
    after: Quantity,
    difference: Quantity,
    /// The series has expired, so these are the positions that it expired with.
    at_expiry: bool,
});

impl Row for Difference {
    const COLUMNS: &[Column] = DifferenceRow::COLUMNS;
}

impl From<Difference> for DifferenceRow {
    fn from(Difference { holder, series, before, after, at_expiry }: Difference) -> Self {
        let (contract, kind, expiry, strike) = series.parts();
        let member = holder.member().clone();
        let account = holder.account().clone();
        let difference = after - before;
        Self { member, account, contract, kind, expiry, strike, before, after, difference, at_expiry }
    }
}
