//! Unmapped columns that distinguish series which the ledger treats as one.

use foldhash::HashMap;

use crate::{
    domain::{Series, refusal::TableWarning},
    formats::table::{Cells, Column, Table, is_among, key},
};

const HEADERS: &str = "version versionno versionnumber seriesversion contractversion instrumentversion \
    style exercisestyle exstyle exercisetype optionstyle americaneuropean settlementmethod deliverytype";

/// The line and value of each series' first filled cell in one column.
type FirstValues = HashMap<Series, (u32, String)>;

pub struct AttributeChecker<'a> {
    table: &'a Table<'a>,
    columns: Vec<(Column, FirstValues)>,
}

impl<'a> AttributeChecker<'a> {
    pub fn new(table: &'a Table<'a>) -> Self {
        let columns = table.unmapped_columns().filter(|column| is_attribute(table.heading(*column)));
        Self { table, columns: columns.map(|column| (column, HashMap::default())).collect() }
    }

    /// Warns if an earlier row of `series` has another value in an attribute column.
    pub fn check_row(&mut self, cells: &Cells, series: &Series) {
        for (column, first_values) in &mut self.columns {
            let value = cells.text(*column);
            match first_values.get(series) {
                _ if value.is_empty() || !cells.is_checked() => {}
                None => _ = first_values.insert(series.clone(), (cells.line(), value.to_owned())),
                Some((_, first_value)) if first_value.eq_ignore_ascii_case(value) => {}
                Some((first_line, _)) => cells.warn(TableWarning::SeriesAmbiguous {
                    series: series.clone(),
                    heading: self.table.heading(*column).into(),
                    first_line: *first_line,
                }),
            }
        }
    }
}

fn is_attribute(header: &str) -> bool {
    is_among(&key(header), HEADERS)
}
