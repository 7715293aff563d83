//! How a file was understood, for a person to check before it goes in.

use std::{collections::BTreeMap, ops::ControlFlow};

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;

use super::{BadCell, Cell, Cells, Table, fields::Holds, header::Column, month};
use crate::{
    domain::{
        Account, Price, Quantity, Shares,
        event::input::{LeftOut, ReadAs},
        value::row::{self, ColumnType},
    },
    formats::{
        document::{self, Block, Document},
        output::printable,
    },
};

const SHOWN_ROWS: usize = 5;

/// How a file was read.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Understood {
    #[serde(flatten)]
    pub reading: ReadAs,
    #[schemars(with = "Vec<BTreeMap<String, Option<String>>>")]
    first_rows: Vec<Value>,
}

/// It shows the first rows that were taken, or with none, the first rows.
pub fn describe<T>(table: &Table, taken: &[(u32, T)], left_out: LeftOut) -> (Understood, Document) {
    let header = &table.header;
    let wanted = &taken[..taken.len().min(SHOWN_ROWS)];
    let mut rows: Vec<Vec<Value>> = Vec::new();
    let mut examples: Vec<Option<String>> = vec![None; header.columns.len()];
    // A fault in the file has been reported by the reading itself.
    let _ = table.each(|record| {
        if wanted.is_empty() || wanted.iter().any(|(line, _)| *line == record.line) {
            let cells = Cells::new(table, record);
            let read = |column: &Column| {
                cells.optional(*column, |cell| shown(cell, column.holds)).unwrap_or(Some("?".into())).into()
            };
            rows.push(header.columns.iter().map(read).collect());
            for (first, column) in
                examples.iter_mut().zip(&header.columns).filter(|(first, _)| first.is_none())
            {
                *first = cells.optional(*column, |cell| example(cell, column.holds)).ok().flatten();
            }
        }
        let is_done = rows.len() == SHOWN_ROWS || wanted.last().is_some_and(|(line, _)| *line == record.line);
        if is_done { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });

    let reading = reading(table, left_out);
    let facts = facts(table, &reading, examples);
    let names = || header.columns.iter().map(|column| column.name.to_owned());
    let first_rows: Vec<Value> = rows.iter().map(|row| names().zip(row.clone()).collect()).collect();
    let columns =
        header.columns.iter().map(|column| row::Column { name: column.name, holds: ColumnType::Text });
    let document = Document::default()
        .block(Block::Facts(facts))
        .section("First rows", Block::Table(document::Table { columns: columns.collect(), rows }));
    (Understood { reading, first_rows }, document)
}

fn reading(table: &Table, left_out: LeftOut) -> ReadAs {
    let header = &table.header;
    // The log keeps these, so their length is bounded.
    let kept = |heading: &str| printable(&heading.chars().take(100).collect::<String>());
    let mut columns: BTreeMap<String, String> =
        header.columns.iter().map(|column| (column.name.to_owned(), kept(table.heading(*column)))).collect();
    columns.extend(built_id(table).map(|(name, headings)| (name, kept(&headings))));
    ReadAs {
        form: kept(&table.form),
        header_line: header.line,
        columns,
        unused: header.unused().map(|(_, heading)| kept(heading)).collect(),
        options: table
            .options
            .in_words()
            .into_iter()
            .map(|(name, value)| (name, printable(&value)))
            .collect(),
        left_out,
    }
}

/// Our name for an id that is built from several columns, and their headings.
fn built_id(table: &Table) -> Option<(String, String)> {
    let parts: Vec<&str> =
        table.header.id_parts.iter().map(|place| table.header.headings[*place].as_str()).collect();
    let name = format!("{}_id", table.kind.to_string().trim_end_matches('s'));
    (!parts.is_empty()).then(|| (name, parts.join("+")))
}

fn facts(table: &Table, reading: &ReadAs, examples: Vec<Option<String>>) -> Vec<(String, String)> {
    let mut facts = vec![
        ("Read as".into(), reading.form.clone()),
        ("Header".into(), format!("line {}", reading.header_line)),
    ];
    facts.extend(built_id(table).map(|(name, headings)| (name, format!("from {headings:?}"))));
    for (column, example) in table.header.columns.iter().zip(examples) {
        facts.push((
            column.name.into(),
            format!("from {:?}{}", table.heading(*column), example.unwrap_or_default()),
        ));
    }
    if !reading.unused.is_empty() {
        facts.push(("Not used".into(), reading.unused.join(", ")));
    }
    facts.extend(reading.left_out.in_words().map(|words| ("Left out".into(), words)));
    facts
}

/// A spelling beside its value, where the two differ.
fn example(cell: Cell, holds: Holds) -> Result<String, BadCell> {
    let text = cell.text;
    let value = shown(cell, holds)?;
    Ok(if value == text { String::new() } else { format!(", where {text:?} is {value}") })
}

fn shown(cell: Cell, holds: Holds) -> Result<String, BadCell> {
    Ok(match holds {
        Holds::Code => cell.code::<Account>()?.to_string(),
        Holds::Kind => cell.kind()?.map_or("option".into(), |kind| kind.to_string()),
        Holds::Date if month(cell.text).is_some() => cell.text.to_owned(),
        Holds::Date => cell.date()?.to_string(),
        Holds::Text => cell.text.to_owned(),
        Holds::Price => cell.number::<Price>()?.to_string(),
        Holds::Shares => cell.number::<Shares>()?.to_string(),
        Holds::Quantity => cell.number::<Quantity>()?.to_string(),
    })
}
