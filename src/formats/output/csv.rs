//! CSV that a spreadsheet can open safely.

use std::{
    borrow::Cow,
    io::{self, Write},
};

use serde_json::Value;

use crate::{
    domain::value::row::{Column, ColumnType},
    formats::document::{Document, plain},
};

pub fn write_document(out: &mut impl Write, document: &Document) -> io::Result<()> {
    if let Some(table) = &document.table {
        write_header(out, &table.columns)?;
        return table.rows.iter().try_for_each(|row| write_row(out, &table.columns, row));
    }
    if let Some((_, table)) = document.json.long_tables.first() {
        write_header(out, table.columns)?;
        return table.rows_after(0).try_for_each(|row| write_row(out, table.columns, &row));
    }
    let fields = document
        .json
        .value
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(_, value)| !value.is_array() && !value.is_object());
    write_line(out, fields.clone().map(|(name, _)| name.clone()))?;
    write_line(
        out,
        fields.map(|(_, value)| {
            cell(if value.is_string() { ColumnType::Text } else { ColumnType::Integer }, value)
        }),
    )
}

pub fn write_header(out: &mut impl Write, columns: &[Column]) -> io::Result<()> {
    write_line(out, columns.iter().map(|column| column.name.to_owned()))
}

pub fn write_row(out: &mut impl Write, columns: &[Column], row: &[Value]) -> io::Result<()> {
    write_line(out, columns.iter().zip(row).map(|(column, value)| cell(column.holds, value)))
}

/// An apostrophe keeps text from being taken for a formula. Text that begins with one gets a second,
/// so that a reader can always take the first away.
fn cell(form: ColumnType, value: &Value) -> String {
    let text = super::printable(&plain(value));
    if form == ColumnType::Text && is_like_formula(&text) { format!("'{text}") } else { text }
}

/// The code that a cell was written from. A code has no small letters, so `\u{202e}` in one was spelt out here.
pub fn code_in(cell: &str) -> Cow<'_, str> {
    let mut code = Cow::from(cell.strip_prefix('\'').filter(|text| is_like_formula(text)).unwrap_or(cell));
    if code.contains('\\') {
        for mark in super::text::TURNING_MARKS.into_iter().flatten() {
            code = code.replace(&mark.escape_default().to_string(), &mark.to_string()).into();
        }
    }
    code
}

fn is_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@'])
}

fn write_line(out: &mut impl Write, cells: impl Iterator<Item = String>) -> io::Result<()> {
    let mut writer = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
    writer.write_record(cells)?;
    out.write_all(&writer.into_inner().map_err(csv::IntoInnerError::into_error)?)
}
