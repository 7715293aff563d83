//! Settlement prices, and the cash that a run pays.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::domain::{
    ActionId, Date, Holder, Money, Price, Reason, Series, Share,
    value::row::{Cell, ColumnType},
};

/// Some of one day's settlement prices on one share. A whole market has too many for an event each.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Prices {
    pub share: Share,
    pub date: Date,
    /// In rand for each share's worth of the series.
    pub prices: Vec<(Series, Price)>,
    /// Whether someone overruled the guard on unlikely prices.
    pub confirmed: bool,
    /// Why they replace earlier prices of the same day.
    pub reason: Option<Reason>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Cash {
    pub action: ActionId,
    pub holder: Holder,
    /// The one that was held at LDT.
    pub series: Series,
    pub reason: CashReason,
    /// In rand, above zero where the holder receives.
    pub amount: Money,
}

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema, strum::Display,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum CashReason {
    Equalisation,
    CloseOut,
    Dividend,
}

impl Cell for CashReason {
    const TYPE: ColumnType = ColumnType::Text;
}
