//! Writing results as text, JSON or CSV.

mod csv;
pub mod page;
mod text;
pub mod workbook;

use std::io::{self, Write};

use super::document::{Document, Table, cells};
use crate::domain::value::row::Row;

pub use self::{csv::code_in, text::printable};

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Table,
    Json,
    Csv,
}

pub fn write(out: &mut impl Write, format: Format, document: &Document) -> io::Result<()> {
    match format {
        Format::Table => text::write_blocks(out, &document.blocks),
        Format::Csv => csv::write_document(out, document),
        Format::Json => {
            serde_json::to_writer_pretty(&mut *out, &document.json)?;
            writeln!(out)
        }
    }
}

/// Writes a list of any length row by row.
pub struct ListWriter<W, R> {
    out: W,
    format: Format,
    count: usize,
    /// A table's first rows, which settle the widths of its columns.
    sample: Table,
    hidden: &'static [&'static str],
    grid: Option<text::Grid>,
    rows: std::marker::PhantomData<fn(R)>,
}

impl<W: Write, R: Row> ListWriter<W, R> {
    const SAMPLE: usize = 5000;

    pub fn new(out: W, format: Format) -> Self {
        Self {
            out,
            format,
            count: 0,
            sample: Table::of::<R>([]),
            hidden: &[],
            grid: None,
            rows: std::marker::PhantomData,
        }
    }

    /// Leaves these columns out of the table, which has less room than JSON or CSV.
    pub fn hiding(self, hidden: &'static [&'static str]) -> Self {
        Self { hidden, ..self }
    }

    pub fn push(&mut self, row: R) -> io::Result<()> {
        self.count += 1;
        match (self.format, &self.grid) {
            (Format::Json, _) => {
                self.out.write_all(if self.count == 1 { b"[\n  " } else { b",\n  " })?;
                Ok(serde_json::to_writer(&mut self.out, &row)?)
            }
            (Format::Csv, _) => {
                if self.count == 1 {
                    csv::write_header(&mut self.out, R::COLUMNS)?;
                }
                csv::write_row(&mut self.out, R::COLUMNS, &cells(&row))
            }
            (Format::Table, Some(grid)) => Table::of([&row])
                .without(self.hidden)
                .rows
                .iter()
                .try_for_each(|row| grid.write_row(&mut self.out, row)),
            (Format::Table, None) => {
                self.sample.rows.push(cells(&row));
                if self.count == Self::SAMPLE { self.write_sample() } else { Ok(()) }
            }
        }
    }

    pub fn finish(mut self) -> io::Result<()> {
        match (self.format, self.count) {
            (Format::Json, 0) => writeln!(self.out, "[]")?,
            (Format::Json, _) => writeln!(self.out, "\n]")?,
            (Format::Csv, 0) => csv::write_header(&mut self.out, R::COLUMNS)?,
            (Format::Table, 0) => writeln!(self.out, "No rows.")?,
            (Format::Table, _) if self.grid.is_none() => self.write_sample()?,
            _ => {}
        }
        self.out.flush()
    }

    fn write_sample(&mut self) -> io::Result<()> {
        let sample = self.sample.clone().without(self.hidden);
        self.grid = Some(text::write_table(&mut self.out, &sample.columns, &sample.rows)?);
        Ok(())
    }
}
