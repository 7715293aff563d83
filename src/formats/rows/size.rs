//! The contract size column of a table of positions, deals or prices.

use foldhash::HashSet;
use rust_decimal::{Decimal, prelude::ToPrimitive};

use super::shared::Shared;
use crate::{
    domain::{
        ContractCode, Invalid, Quantity, Shares,
        event::input::StatedSize,
        refusal::{Refusal, TableWarning},
    },
    formats::table::{Cells, Column, QuantityUnit, Rows, Table, key},
};

/// Header keys, in order of preference.
const HEADERS: &str = "contractsize contractmultiplier sharespercontract sharesperlot unitspercontract contractunit \
    contractsz multiplier mult lotsize lotsz marketlot boardlot tradingunit size";

pub struct SizeReader<'a> {
    table: &'a Table<'a>,
    column: Option<Column>,
    /// `Size` alone may be a second header for the quantity.
    may_be_quantity: bool,
    unit: Option<QuantityUnit>,
    parsed_sizes: Shared<Option<Shares>>,
    distinct_sizes: HashSet<(ContractCode, Decimal)>,
    stated_sizes: Vec<StatedSize>,
    /// Whether every quantity is a multiple of its size. `None` until a row has a size above 1.
    are_all_multiples: Option<bool>,
}

impl<'a> SizeReader<'a> {
    pub fn new(table: &'a Table<'a>) -> Self {
        let find_column =
            |header| table.unmapped_columns().find(|column| key(table.heading(*column)) == header);
        let column = HEADERS.split_whitespace().find_map(find_column);
        Self {
            table,
            column,
            may_be_quantity: column.is_some_and(|column| key(table.heading(column)) == "size"),
            unit: table.quantity_unit(),
            parsed_sizes: Shared::default(),
            distinct_sizes: HashSet::default(),
            stated_sizes: Vec::new(),
            are_all_multiples: None,
        }
    }

    /// Records the row's size, and returns its `quantity` as a number of contracts.
    pub fn convert_quantity(
        &mut self,
        cells: &Cells,
        contract: &ContractCode,
        quantity: Quantity,
    ) -> Result<Quantity, Refusal> {
        let size = self.record_size(cells, contract, quantity)?;
        if self.unit == Some(QuantityUnit::Shares) {
            return divide_by_size(quantity, size);
        }
        if let Some(size) = size.filter(|size| size.decimal() > Decimal::ONE && !quantity.is_zero())
            && self.unit.is_none()
            && self.are_all_multiples != Some(false)
            && cells.is_checked()
        {
            self.are_all_multiples = Some(count_contracts(quantity, size).is_some());
        }
        Ok(quantity)
    }

    /// Records the row's size for comparison with the listing. A cell that is not a positive number states no size.
    pub fn record_size(
        &mut self,
        cells: &Cells,
        contract: &ContractCode,
        quantity: Quantity,
    ) -> Result<Option<Shares>, Refusal> {
        let Some(column) = self.column else { return Ok(None) };
        let size = self.parsed_sizes.get(cells, [column], |cells, _| Ok(cells.parse_size(column)))?;
        let size = size.filter(|size| {
            !self.may_be_quantity || self.unit.is_some() || size.decimal() != quantity.abs().get().into()
        });
        if let Some(size) = size
            && cells.is_checked()
            && self.distinct_sizes.insert((contract.clone(), size.decimal()))
        {
            let heading = self.table.heading(column).to_owned();
            self.stated_sizes.push(StatedSize {
                line: cells.line(),
                heading,
                contract: contract.clone(),
                size,
            });
        }
        Ok(size)
    }

    pub fn finish<T>(self, rows: Rows<T>) -> Rows<T> {
        if let (Some(column), Some(true)) = (self.column, self.are_all_multiples) {
            let (file, heading) = (self.table.file_name().into(), self.table.heading(column).into());
            self.table.warn(TableWarning::QuantitiesMayBeShares { file, heading });
        }
        Rows { stated_sizes: self.stated_sizes, ..rows }
    }
}

fn count_contracts(share_count: Quantity, size: Shares) -> Option<Quantity> {
    let contract_count = Decimal::from(share_count.get()).checked_div(size.decimal())?;
    contract_count.to_i64().filter(|_| contract_count.is_integer()).map(Quantity::new)
}

fn divide_by_size(share_count: Quantity, size: Option<Shares>) -> Result<Quantity, Refusal> {
    let reject = |fault| Refusal::bad_value("quantity", Invalid(fault));
    let size = size.ok_or_else(|| reject("is in shares, but the row has no contract size; add it".into()))?;
    let contract_count = count_contracts(share_count, size).ok_or_else(|| {
        reject(format!("{share_count} shares is not a multiple of the contract size {size}"))
    })?;
    // A size below 1 can take the count past the limit that parsing enforces.
    contract_count.get().to_string().parse().map_err(|fault| Refusal::bad_value("quantity", fault))
}
