//! Where imported rows came from, and how they were read.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::domain::{
    Digest,
    value::row::{Cell, ColumnType},
};

#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    JsonSchema,
    strum::Display,
    strum::IntoStaticStr,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum TableKind {
    Accounts,
    Closes,
    Contracts,
    Exercises,
    Holidays,
    Instructions,
    Nominations,
    Positions,
    Prices,
    Trades,
    Transfers,
}

impl Cell for TableKind {
    const TYPE: ColumnType = ColumnType::Text;
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Provenance {
    pub table: TableKind,
    /// Without its folder.
    pub file: String,
    /// Of the file as it came, packed or not.
    pub sha256: Digest,
    /// Those that were taken, whether or not the ledger had them already.
    pub rows: usize,
    pub reading: ReadAs,
}

/// The way in which a file was read.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ReadAs {
    /// Its encoding and delimiter, or its sheet.
    pub form: String,
    pub header_line: u32,
    /// The file's heading for each of our columns.
    pub columns: BTreeMap<String, String>,
    /// The headings that give none of our columns.
    pub unused: Vec<String>,
    /// What else the user told the reader.
    pub options: BTreeMap<String, String>,
    pub left_out: LeftOut,
}

/// How many rows were left out, for each reason.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct LeftOut {
    /// By a condition.
    pub filtered: usize,
    pub hidden: usize,
    /// Totals, trailers and repeated headers.
    pub totals: usize,
    /// Closes of shares, or prices of contracts, that the ledger has no use for.
    pub unknown: usize,
}

impl LeftOut {
    /// `None` where every row was taken.
    pub fn in_words(self) -> Option<String> {
        let reasons = [
            (self.filtered, "by the condition"),
            (self.hidden, "as hidden"),
            (self.totals, "as totals or trailers"),
            (self.unknown, "of unknown shares or contracts"),
        ];
        let given = reasons.into_iter().filter(|(count, _)| *count > 0);
        let words: Vec<String> = given
            .map(|(count, why)| format!("{count} {} {why}", if count == 1 { "row" } else { "rows" }))
            .collect();
        (!words.is_empty()).then(|| words.join(", "))
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Import {
    #[serde(flatten)]
    pub provenance: Provenance,
    /// How many of the rows changed the ledger.
    pub imported: usize,
    /// The lines of the deals directly before this event, in their order, as ranges from first to last.
    pub lines: Vec<[u32; 2]>,
}

impl Import {
    pub fn new(provenance: Provenance, imported: usize, lines_of_deals: &[u32]) -> Self {
        let ranges = lines_of_deals.chunk_by(|line, next| line + 1 == *next);
        Self { provenance, imported, lines: ranges.map(|range| [range[0], range[range.len() - 1]]).collect() }
    }
}
