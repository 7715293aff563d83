//! Plain text for a terminal.

use std::io::{self, Write};

use serde_json::Value;
use unicode_width::UnicodeWidthStr;

use crate::{
    domain::value::row::{Column, ColumnType},
    formats::document::{Block, plain},
};

/// The characters that turn text round.
pub(super) const TURNING_MARKS: [std::ops::RangeInclusive<char>; 2] =
    ['\u{202a}'..='\u{202e}', '\u{2066}'..='\u{2069}'];

/// Spells out control characters and those that turn text round, so that none reaches a terminal.
pub fn printable(text: &str) -> String {
    let is_unsafe = |c: char| c.is_control() || TURNING_MARKS.iter().any(|marks| marks.contains(&c));
    text.chars().fold(String::with_capacity(text.len()), |mut shown, c| {
        if is_unsafe(c) {
            shown.extend(c.escape_default())
        } else {
            shown.push(c)
        }
        shown
    })
}

/// The most items of a list that are spelt out; JSON has them all.
const LISTED: usize = 50;
/// Likewise for the rows of a long table.
const TABULATED: usize = 10_000;

pub fn write_blocks(out: &mut impl Write, blocks: &[Block]) -> io::Result<()> {
    for (place, block) in blocks.iter().enumerate() {
        if place > 0 && !matches!(blocks[place - 1], Block::Heading(_)) {
            writeln!(out)?;
        }
        match block {
            Block::Heading(text) | Block::Text(text) | Block::Outcome(text) => {
                writeln!(out, "{}", printable(text))?
            }
            Block::Lines(lines) => lines.iter().try_for_each(|line| writeln!(out, "{}", printable(line)))?,
            Block::List(items) => {
                for item in items.iter().take(LISTED) {
                    writeln!(out, "  {}", printable(item))?;
                }
                if items.len() > LISTED {
                    writeln!(out, "  and {} more", items.len() - LISTED)?;
                }
            }
            Block::Table(table) => {
                write_table(out, &table.columns, &table.rows)?;
            }
            Block::LongTable(table) => {
                write_table(out, table.columns, &Vec::from_iter(table.rows_after(0).take(TABULATED)))?;
                if table.count > TABULATED {
                    writeln!(out, "and {} more; CSV and JSON have them all", table.count - TABULATED)?;
                }
            }
            Block::Facts(facts) => {
                let width = facts.iter().map(|(name, _)| name.width()).max().unwrap_or(0);
                facts.iter().try_for_each(|(name, value)| {
                    writeln!(out, "  {:width$}  {}", printable(name), printable(value))
                })?;
            }
        }
    }
    Ok(())
}

/// The width of each column, and whether it is aligned to the right.
pub struct Grid(Vec<(usize, bool)>);

pub fn write_table(out: &mut impl Write, columns: &[Column], rows: &[Vec<Value>]) -> io::Result<Grid> {
    let layout = |(place, column): (usize, &Column)| {
        let width =
            rows.iter().map(|row| printable(&plain(&row[place])).width()).fold(column.name.len(), usize::max);
        // A payload stands last, and may be of any length.
        (
            if column.holds == ColumnType::Json { column.name.len() } else { width },
            matches!(column.holds, ColumnType::Integer | ColumnType::Decimal),
        )
    };
    let grid = Grid(columns.iter().enumerate().map(layout).collect());
    grid.write_line(out, columns.iter().map(|column| column.name.to_owned()))?;
    grid.write_line(out, grid.0.iter().map(|(width, _)| "─".repeat(*width)))?;
    rows.iter().try_for_each(|row| grid.write_row(out, row))?;
    Ok(grid)
}

impl Grid {
    pub fn write_row(&self, out: &mut impl Write, row: &[Value]) -> io::Result<()> {
        self.write_line(
            out,
            row.iter()
                .map(|value| printable(&if value.is_object() { shortened(value) } else { plain(value) })),
        )
    }

    fn write_line(&self, out: &mut impl Write, cells: impl Iterator<Item = String>) -> io::Result<()> {
        let padded = cells.zip(&self.0).map(|(cell, (width, right))| {
            let padding = " ".repeat(width.saturating_sub(cell.width()));
            if *right { padding + &cell } else { cell + &padding }
        });
        writeln!(out, "{}", padded.collect::<Vec<_>>().join("  ").trim_end())
    }
}

/// JSON and CSV give a payload whole.
fn shortened(payload: &Value) -> String {
    const SHOWN: usize = 100;
    let text = payload.to_string();
    if text.chars().count() > SHOWN { text.chars().take(SHOWN).chain(['…']).collect() } else { text }
}
