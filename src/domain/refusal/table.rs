//! Warnings about a table as it is read, and the options that resolve them.

use serde::Serialize;

use super::Severity;
use crate::domain::{Currency, DealId, DealKind, Holder, Price, Series};

#[derive(Debug, Clone, PartialEq, Serialize, thiserror::Error, strum::IntoStaticStr)]
#[serde(untagged)]
#[strum(serialize_all = "snake_case")]
pub enum TableWarning {
    #[error("{heading:?} says {value:?}, which may change what the row means")]
    ValueNotUnderstood { heading: String, value: String },
    #[error("{heading:?} says {value:?} and names no account, so the default counterparty replaces it")]
    #[strum(serialize = "value_not_understood")]
    CounterpartyReplaced { heading: String, value: String },
    #[error("{heading:?} says {value:?}, which is a settlement cycle and not a method, so it is ignored")]
    #[strum(serialize = "value_not_understood")]
    SettlementCycleIgnored { heading: String, value: String },
    #[error(
        "{file} has hidden or filtered rows, {count} in all, which count like any other: on lines {lines}"
    )]
    HiddenRows {
        file: String,
        count: usize,
        #[serde(skip)]
        lines: String,
    },
    #[error("no row of {file} meets the condition")]
    NoRowKept { file: String },
    #[error("{file} line {line} says {title:?}, but a {column} with no unit of its own reads as {}", currency.name())]
    UnitInTitle {
        file: String,
        line: u32,
        title: String,
        currency: Currency,
        #[serde(skip)]
        column: &'static str,
    },
    #[error("the volume in {file} reads as the position, since no header says what is held")]
    VolumeAsPosition { file: String },
    #[error("{taken:?} reads as the {column}, and {other:?} says otherwise")]
    RivalHeading { column: &'static str, taken: String, other: String },
    #[error("{file} line {line} says {title:?}, which may change what the table means")]
    TitleNotUnderstood { file: String, line: u32, title: String },
    #[error("{value} reads as {taken}, though a spreadsheet may have rounded it")]
    MayBeRounded { value: String, taken: String },
    #[error("{file} has no side and no minus, so each of its trades reads as a purchase")]
    AllPurchases { file: String },
    #[error(
        "every quantity in {file} is a multiple of its {heading:?}, so it may count shares and not contracts"
    )]
    QuantitiesMayBeShares { file: String, heading: String },
    #[error("the row is in cents and its strike has no unit of its own, so it reads as {}", currency.show(strike))]
    StrikeUnitUnclear { strike: Price, currency: Currency },
    #[error("line {first_line} is in {series} too, but has another {heading:?}, so they may be two series")]
    SeriesAmbiguous { series: Series, heading: String, first_line: u32 },
    #[error("{holder} has a row in {series} on line {first_line} too, and the two add up")]
    PositionRepeated { holder: Holder, series: Series, first_line: u32 },
    #[error(
        "{holder} has a row in {series} on line {first_line} too, with another {heading:?}; they add up, but may be two positions"
    )]
    #[strum(serialize = "position_repeated")]
    PositionAmbiguous { holder: Holder, series: Series, first_line: u32, heading: String },
    #[error(
        "{holder} has a row in {series} on line {first_line} too, under an earlier header; they add up, but may be from two reports"
    )]
    #[strum(serialize = "position_repeated")]
    PositionInTwoSections { holder: Holder, series: Series, first_line: u32 },
    #[error("the row is left out as cancelled, but {kind} {id} is booked")]
    CancelledDealStands { kind: DealKind, id: DealId },
    #[error("{holder} reads as an account and not as a total, since its series balances only with it")]
    TotalAsAccount { holder: Holder },
    #[error(
        "{holder} reads as an account, but holds the sum of its member's other accounts and may be a total"
    )]
    MayBeTotal { holder: Holder },
    #[error(
        "{kind} {id} is on lines {first_line} and {line} of {file} alike, and counts once; two fills need two ids"
    )]
    DealCountedOnce { file: String, kind: DealKind, id: DealId, first_line: u32, line: u32 },
}

impl TableWarning {
    pub fn not_understood(heading: &str, value: &str) -> Self {
        let [heading, value] = [heading, value].map(|text| text.chars().take(40).collect());
        Self::ValueNotUnderstood { heading, value }
    }

    pub fn severity(&self) -> Severity {
        use TableWarning::*;
        match self {
            ValueNotUnderstood { .. }
            | TitleNotUnderstood { .. }
            | UnitInTitle { .. }
            | HiddenRows { .. }
            | VolumeAsPosition { .. }
            | RivalHeading { .. }
            | AllPurchases { .. }
            | TotalAsAccount { .. }
            | MayBeTotal { .. }
            | QuantitiesMayBeShares { .. }
            | SeriesAmbiguous { .. }
            | PositionAmbiguous { .. }
            | PositionInTwoSections { .. }
            | DealCountedOnce { .. }
            | StrikeUnitUnclear { .. }
            | MayBeRounded { .. } => Severity::Confirmation,
            // These rows have one reading.
            PositionRepeated { .. }
            | SettlementCycleIgnored { .. }
            | CounterpartyReplaced { .. }
            | CancelledDealStands { .. } => Severity::Strict,
            NoRowKept { .. } => Severity::Notice,
        }
    }
}

/// What a person can tell the reader of a table, to settle how it is read.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(tag = "name", content = "value", rename_all = "snake_case")]
pub enum TableOption {
    /// The heading of this column.
    Map(&'static str),
    Sheet,
    Dates(String),
    Decimal(String),
    /// A condition that keeps only some rows.
    Where(String),
    /// A heading to pass over, where it is known which.
    Ignore(Option<String>),
    /// A part of a title or a footer to skip.
    IgnoreTitle(String),
    Against,
    TrailerCountsLines,
    NoQuotes,
}
