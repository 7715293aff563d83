//! Detects rows that a stray quote has merged into one cell.

use super::{Table, fields::Holds, record::Record};
use crate::domain::{
    Invalid,
    refusal::{Refusal, TableOption},
};

/// Rejects a record with a cell that contains other rows. Applies to ignored columns and filtered rows too.
pub fn check_record(table: &Table, record: &Record) -> Result<(), Refusal> {
    let is_multiline = || memchr::memchr2(b'\n', b'\r', record.cells.as_slice().as_bytes()).is_some();
    let Some(delimiter) = table.delimiter().filter(|_| is_multiline()).map(char::from) else { return Ok(()) };
    let mut cells = record.cells.iter().enumerate();
    let Some((_, cell)) = cells.find(|(index, cell)| contains_row(table, *index, cell, delimiter)) else {
        return Ok(());
    };
    let last_line = record.line as usize + super::grid::line_ends(cell.as_bytes());
    Err(Refusal::UnclearValue {
        name: "row".into(),
        fault: Invalid(format!(
            "has a quote that closes on line {last_line}, so the rows up to that line are read as one cell; remove the quote"
        )),
        options: vec![TableOption::NoQuotes],
    })
}

/// Unlike a multiline comment, merged rows have a delimiter for every column, and digits in the numeric columns.
fn contains_row(table: &Table, cell_index: usize, cell: &str, delimiter: char) -> bool {
    let header = &table.header;
    if !cell.contains(['\n', '\r']) || cell.matches(delimiter).count() + 1 < header.headings.len() {
        return false;
    }
    let numeric_indexes: Vec<usize> = header
        .columns
        .iter()
        .filter(|column| matches!(column.holds, Holds::Date | Holds::Price | Holds::Shares | Holds::Quantity))
        .filter_map(|column| column.place)
        .collect();
    let has_digits = |(line_index, line): (usize, &str)| {
        let first_index = if line_index == 0 { cell_index } else { 0 };
        (first_index..).zip(line.split(delimiter)).any(|(index, field)| {
            numeric_indexes.contains(&index) && field.contains(|letter: char| letter.is_ascii_digit())
        })
    };
    numeric_indexes.is_empty() || cell.split(['\n', '\r']).enumerate().any(has_digits)
}
