//! Files for the browser to save.

use std::io;

use axum::{
    http::header,
    response::{IntoResponse, Response},
};

use crate::{
    commands::Input,
    formats::{
        document::{Document, Table},
        output::{self, workbook::ListWorkbook},
    },
};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Csv,
    Xlsx,
    Json,
    JsonLines,
    Zip,
}

impl Format {
    /// That of the table which the query asks for, if it does.
    pub fn wanted(query: &Input) -> Option<Self> {
        match query.text("format")?.as_str() {
            "csv" => Some(Self::Csv),
            "xlsx" => Some(Self::Xlsx),
            _ => None,
        }
    }
}

/// Only plain characters of the name reach the header.
pub fn file(name: &str, format: Format, body: impl IntoResponse) -> Response {
    let (ending, kind) = match format {
        Format::Csv => ("csv", "text/csv; charset=utf-8"),
        Format::Xlsx => ("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
        Format::Json => ("json", "application/json"),
        Format::Zip => ("zip", "application/octet-stream"),
        Format::JsonLines => ("jsonl", "application/octet-stream"),
    };
    let name: String =
        name.chars().map(|c| if c.is_ascii_alphanumeric() || "-.".contains(c) { c } else { '_' }).collect();
    let disposition = format!("attachment; filename=\"{name}.{ending}\"");
    ([(header::CONTENT_TYPE, kind.to_owned()), (header::CONTENT_DISPOSITION, disposition)], body)
        .into_response()
}

pub fn table(name: &str, format: Format, table: Table) -> io::Result<Response> {
    if format != Format::Xlsx {
        return Ok(file(name, Format::Csv, csv(table)?));
    }
    let mut workbook = ListWorkbook::new(&table.columns)?;
    for row in &table.rows {
        workbook.push(row)?;
    }
    Ok(file(name, format, workbook.finish()?))
}

pub fn csv(table: Table) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    output::write(&mut bytes, output::Format::Csv, &Document::with_table(table))?;
    Ok(bytes)
}
