//! A table that may have millions of rows. Each is turned into cells or JSON only as it is written.

use std::{fmt::Debug, sync::Arc};

use serde::{
    Serialize, Serializer,
    ser::{Error, SerializeSeq},
};
use serde_json::{
    Value,
    value::{RawValue, to_raw_value},
};

use crate::domain::value::row::{Column, Row};

#[derive(Debug, Clone)]
pub struct LongTable {
    pub columns: &'static [Column],
    pub count: usize,
    rows: Arc<dyn Rows>,
}

trait Rows: Debug + Send + Sync {
    fn cells(&self, place: usize) -> Vec<Value>;
    fn json(&self, place: usize) -> serde_json::Result<Box<RawValue>>;
}

impl<R: Row + Debug + Send + Sync> Rows for Vec<R> {
    fn cells(&self, place: usize) -> Vec<Value> {
        cells(&self[place])
    }

    fn json(&self, place: usize) -> serde_json::Result<Box<RawValue>> {
        to_raw_value(&self[place])
    }
}

impl LongTable {
    pub fn of<R: Row + Debug + Send + Sync + 'static>(rows: Vec<R>) -> Self {
        Self { columns: R::COLUMNS, count: rows.len(), rows: Arc::new(rows) }
    }

    pub fn rows_after(&self, skipped: usize) -> impl Iterator<Item = Vec<Value>> {
        (skipped..self.count).map(|place| self.rows.cells(place))
    }
}

impl Serialize for LongTable {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut rows = serializer.serialize_seq(Some(self.count))?;
        for place in 0..self.count {
            rows.serialize_element(&self.rows.json(place).map_err(Error::custom)?)?;
        }
        rows.end()
    }
}

/// A row's values, in the order of its columns.
pub fn cells(row: &impl Row) -> Vec<Value> {
    match serde_json::json!(row) {
        Value::Object(fields) => fields.into_values().collect(),
        _ => Vec::new(),
    }
}
