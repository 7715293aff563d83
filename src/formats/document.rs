//! A result laid out for people, apart from any one medium.

use serde::{Serialize, Serializer, ser::SerializeMap};
use serde_json::{Value, json};

pub use super::long_table::{LongTable, cells};
use crate::domain::value::row::{Column, Row};

/// One result in the shape that each format needs.
#[derive(Debug, Default)]
pub struct Document {
    /// For programs.
    pub json: Json,
    /// For spreadsheets. Without one, it is the JSON's first long table, or else its plain values in a single row.
    pub table: Option<Table>,
    /// For people.
    pub blocks: Vec<Block>,
}

#[derive(Debug, Default)]
pub struct Json {
    pub value: Value,
    /// Some of the value's keys, and what is written there.
    pub long_tables: Vec<(&'static str, LongTable)>,
}

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Value::Object(fields) = &self.value else {
            return self.value.serialize(serializer);
        };
        let mut object = serializer.serialize_map(Some(fields.len()))?;
        for (name, value) in fields {
            match self.long_tables.iter().find(|(key, _)| key == name) {
                Some((_, table)) => object.serialize_entry(name, table)?,
                None => object.serialize_entry(name, value)?,
            }
        }
        object.end()
    }
}

#[derive(Debug, Clone)]
pub enum Block {
    Heading(String),
    Text(String),
    /// What a command came to. It is said even where the result is written as data.
    Outcome(String),
    /// Names beside their values.
    Facts(Vec<(String, String)>),
    /// Lines whose layout matters.
    Lines(Vec<String>),
    /// Sentences, perhaps very many. The terminal shows the first few.
    List(Vec<String>),
    Table(Table),
    /// The terminal shows its first rows.
    LongTable(LongTable),
}

#[derive(Debug, Clone)]
pub struct Table {
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<Value>>,
}

impl Document {
    pub fn new(value: &impl Serialize) -> Self {
        Self::default().with_json(value)
    }

    pub fn with_json(mut self, value: &impl Serialize) -> Self {
        self.json.value = json!(value);
        self
    }

    pub fn list<R: Row>(rows: &[R]) -> Self {
        Self { table: Some(Table::of(rows)), ..Self::new(&rows) }
    }

    /// With only its rows for spreadsheets so far.
    pub fn with_table(table: Table) -> Self {
        Self { table: Some(table), ..Self::default() }
    }

    pub fn text(self, text: impl Into<String>) -> Self {
        self.block(Block::Text(text.into()))
    }

    pub fn outcome(self, text: impl Into<String>) -> Self {
        self.block(Block::Outcome(text.into()))
    }

    /// Adds the block under a heading, unless it is empty.
    pub fn section(self, heading: &str, block: Block) -> Self {
        if block.is_empty() { self } else { self.block(Block::Heading(heading.into())).block(block) }
    }

    /// Adds the block, unless it is empty.
    pub fn block(mut self, block: Block) -> Self {
        if !block.is_empty() {
            self.blocks.push(block);
        }
        self
    }
}

impl Block {
    fn is_empty(&self) -> bool {
        match self {
            Self::Heading(text) | Self::Text(text) | Self::Outcome(text) => text.is_empty(),
            Self::Facts(facts) => facts.is_empty(),
            Self::Lines(lines) | Self::List(lines) => lines.is_empty(),
            Self::Table(table) => table.rows.is_empty(),
            Self::LongTable(table) => table.count == 0,
        }
    }
}

impl Table {
    pub fn of<'a, R: Row + 'a>(rows: impl IntoIterator<Item = &'a R>) -> Self {
        Self { columns: R::COLUMNS.to_vec(), rows: rows.into_iter().map(cells).collect() }
    }

    pub fn part_of(table: &LongTable, skipped: usize, count: usize) -> Self {
        Self { columns: table.columns.to_vec(), rows: table.rows_after(skipped).take(count).collect() }
    }

    pub fn move_to_end(&mut self, name: &str) {
        let Some(place) = self.columns.iter().position(|column| column.name == name) else { return };
        self.columns[place..].rotate_left(1);
        for row in &mut self.rows {
            row[place..].rotate_left(1);
        }
    }

    /// Leaves out the named columns.
    pub fn without(mut self, names: &[&str]) -> Self {
        for place in (0..self.columns.len()).rev() {
            if names.contains(&self.columns[place].name) {
                self.columns.remove(place);
                for row in &mut self.rows {
                    row.remove(place);
                }
            }
        }
        self
    }
}

/// A value as it stands in a cell.
pub fn plain(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}
