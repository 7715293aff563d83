//! The rows of a file on their way in. A file goes in whole or not at all.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::AccountType;
pub use super::provenance::{Import, LeftOut, Provenance, ReadAs, TableKind};
use crate::domain::{
    ContractCode, Date, Holder, Invalid, Price, Quantity, Reason, Series, Share, Shares,
    refusal::{BadRows, Loaded, Refusal, TableOption, Warning},
};

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "FileOf{T}")]
pub struct File<T> {
    pub name: String,
    /// The rows that could be read, each with its line number.
    pub rows: Vec<(u32, T)>,
    /// Absent in a proposal of release 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub provenance: Option<Provenance>,
    /// The rows that a condition has left out, and that say they are cancelled.
    #[serde(skip, default = "Vec::new")]
    pub cancelled: Vec<(u32, T)>,
    /// The rows that could not be read. The rules add theirs, so that all are reported together.
    #[serde(skip)]
    pub bad: BadRows,
    /// More of those, in a table of prices, each with its line and contract. They count unless the contract is left out.
    #[serde(skip)]
    pub bad_by_contract: Vec<(u32, ContractCode, Refusal)>,
    /// What the reader could not be sure of.
    #[serde(skip)]
    pub warnings: Vec<Warning>,
    /// The warnings of single rows, by line, in a table of closes or prices. They count only if the row is recorded.
    #[serde(skip)]
    pub row_warnings: BTreeMap<u32, Vec<Warning>>,
    /// Each distinct contract and size in the file's size column.
    #[serde(skip)]
    pub stated_sizes: Vec<StatedSize>,
    /// Whether equal rows under one id are known to be one deal.
    #[serde(skip)]
    pub drops_duplicates: bool,
}

/// A contract size that a file states, at the first line that states it.
#[derive(Debug, Clone)]
pub struct StatedSize {
    pub line: u32,
    pub heading: String,
    pub contract: ContractCode,
    pub size: Shares,
}

/// A file that is sent again is the same one, though it was saved anew.
impl<T: PartialEq> PartialEq for File<T> {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.rows) == (&other.name, &other.rows)
    }
}

impl<T> File<T> {
    /// Rows that came from no file.
    pub fn of(name: &str, rows: Vec<(u32, T)>) -> Self {
        Self {
            name: name.into(),
            rows,
            provenance: None,
            cancelled: Vec::new(),
            bad: BadRows::default(),
            bad_by_contract: Vec::new(),
            warnings: Vec::new(),
            row_warnings: BTreeMap::new(),
            stated_sizes: Vec::new(),
            drops_duplicates: false,
        }
    }

    /// Offers each row to `take`, and refuses the file if any row was bad.
    pub fn try_each(&self, mut take: impl FnMut(u32, &T) -> Result<(), Refusal>) -> Result<(), Refusal> {
        let mut bad = self.bad.clone();
        for (line, _, refusal) in &self.bad_by_contract {
            bad.push(*line, refusal.clone());
        }
        for (line, row) in &self.rows {
            if let Err(refusal) = take(*line, row) {
                bad.push(*line, refusal);
            }
        }
        bad.require_none(&self.name)
    }

    /// Adds to `bad` each stated size that differs from its contract's. Skips a contract for which `get_size` returns `None`.
    pub fn check_sizes(
        &self,
        bad: &mut BadRows,
        get_size: impl Fn(&ContractCode) -> Loaded<Option<Shares>>,
    ) -> Loaded<()> {
        for StatedSize { line, heading, contract, size } in &self.stated_sizes {
            if let Some(listed_size) = get_size(contract)?.filter(|listed_size| listed_size != size) {
                bad.push_with(*line, || Refusal::UnclearValue {
                    name: heading.clone(),
                    fault: Invalid(format!(
                        "is {size}, but {contract} is listed with size {listed_size}; check the contract"
                    )),
                    options: vec![TableOption::Ignore(Some(heading.clone()))],
                });
            }
        }
        Ok(())
    }

    pub fn warnings_of_row(&self, line: u32) -> impl Iterator<Item = Warning> {
        self.row_warnings.get(&line).into_iter().flatten().cloned()
    }

    pub fn values(&self) -> impl Iterator<Item = &T> + Clone {
        self.rows.iter().map(|(_, row)| row)
    }
}

/// A row of a positions file.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Position {
    pub holder: Holder,
    pub series: Series,
    pub quantity: Quantity,
}

/// A share's close on one day.
#[derive(Debug, Clone, PartialEq)]
pub struct ClosePrice {
    pub share: Share,
    pub date: Date,
    pub price: Price,
}

/// A row of a closes file whose price may be beyond reading. That matters only if its share is wanted.
#[derive(Debug, Clone, PartialEq)]
pub enum Quote {
    Read(ClosePrice),
    Unreadable(Share, Box<Refusal>),
}

impl Quote {
    pub fn share(&self) -> &Share {
        match self {
            Self::Read(ClosePrice { share, .. }) | Self::Unreadable(share, _) => share,
        }
    }

    pub fn to_close(&self) -> Result<&ClosePrice, Refusal> {
        match self {
            Self::Read(close) => Ok(close),
            Self::Unreadable(_, refusal) => Err((**refusal).clone()),
        }
    }

    pub fn date(&self) -> Option<Date> {
        if let Self::Read(close) = self { Some(close.date) } else { None }
    }
}

/// A row of a prices file.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct SeriesPrice {
    pub date: Date,
    pub series: Series,
    pub price: Price,
}

/// A row of an accounts file. Of a column that the file lacks it says nothing, and the register keeps what it had.
#[derive(Debug, Clone, PartialEq)]
pub struct AccountDetails {
    pub holder: Holder,
    pub r#type: AccountType,
    pub name: Option<Option<Reason>>,
    pub closed_on: Option<Option<Date>>,
}

/// What an import did with its rows.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, JsonSchema)]
pub struct Imported {
    pub imported: usize,
    /// Rows that the ledger had already.
    pub skipped: usize,
    pub left_out: LeftOut,
}

impl Imported {
    pub fn count(&mut self, is_new: bool, rows: usize) {
        *(if is_new { &mut self.imported } else { &mut self.skipped }) += rows;
    }
}
