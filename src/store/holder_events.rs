//! The `holder_events` table: which events moved each holder's positions.

use std::collections::BTreeMap;

use futures_util::TryStreamExt;
use sqlx::{PgConnection, Row, postgres::PgRow};

use super::{Result, copy::copy, decode::bad_projection};
use crate::domain::Seq;

/// The columns that [`unpack`] reads.
pub const ROW: &str = "holders, last_seq, packed";

/// Fewer would cost each night more rows, and more would cost each history more reading.
const HOLDERS_PER_ROW: i32 = 16;

#[derive(Default)]
pub struct Packed {
    last: Seq,
    bytes: Vec<u8>,
}

/// By the key of their holders' row.
pub type Rows = BTreeMap<i32, Packed>;

/// Takes each movement's holder and event, in the order of the log.
pub fn pack(movements: impl Iterator<Item = (i32, Seq)>) -> Rows {
    let mut rows = foldhash::HashMap::<i32, Packed>::default();
    for (holder, seq) in movements {
        let row = rows.entry(holder / HOLDERS_PER_ROW).or_default();
        let word = seq.0 * i64::from(HOLDERS_PER_ROW) + i64::from(holder % HOLDERS_PER_ROW);
        row.bytes.extend(word.to_be_bytes());
        row.last = seq;
    }
    Rows::from_iter(rows)
}

pub async fn write(connection: &mut PgConnection, rows: Rows) -> Result<()> {
    copy(connection, columns!("holder_events", ROW), rows, |row, (holders, packed)| {
        row.integer(holders).seq(packed.last).bytes(packed.bytes);
    })
    .await
}

/// Each movement's holder and event.
pub fn unpack(row: &PgRow) -> Result<impl Iterator<Item = (i32, Seq)>> {
    let first_holder = row.try_get::<i32, _>(0)?.wrapping_mul(HOLDERS_PER_ROW);
    let (words, []) = row.try_get::<&[u8], _>(2)?.as_chunks::<8>() else {
        return Err(bad_projection("a row of holder_events ends in the middle of a movement"));
    };
    Ok(words.iter().map(move |bytes| {
        let word = i64::from_be_bytes(*bytes);
        let place = word.rem_euclid(HOLDERS_PER_ROW.into()) as i32;
        (first_holder + place, Seq(word / i64::from(HOLDERS_PER_ROW)))
    }))
}

/// An event that moved the holder twice comes twice.
pub async fn of_holder(connection: &mut PgConnection, holder: i32) -> Result<Vec<Seq>> {
    let query = sqlx::query(sql!("SELECT {ROW} FROM holder_events WHERE holders = $1"));
    let mut rows = query.bind(holder / HOLDERS_PER_ROW).fetch(connection);
    let mut seqs = Vec::new();
    while let Some(row) = rows.try_next().await? {
        seqs.extend(unpack(&row)?.filter(|(other, _)| *other == holder).map(|(_, seq)| seq));
    }
    Ok(seqs)
}
