//! The tables that pack positions and movements, by contract and bucket of holders.

use itertools::izip;
use sqlx::{Row, ValueRef, postgres::PgRow};

use super::{
    Result,
    decode::{self, bad_projection},
};
use crate::domain::{Quantity, Seq};

pub const HOLDERS_PER_BLOCK: i32 = 256;

/// How many bytes a position takes in a column `packed`.
pub const PACKED: usize = 16;

/// The keys of a series and of a holder.
pub type PositionKey = (i32, i32);

/// Positions, or changes to them.
pub type Held = Vec<(PositionKey, Quantity)>;

pub fn bucket_of(holder: i32) -> i32 {
    holder / HOLDERS_PER_BLOCK
}

/// The server would take ten times as long to send the same numbers as arrays.
pub fn pack(positions: &Held) -> Vec<u8> {
    let mut packed = Vec::with_capacity(positions.len() * PACKED);
    for ((series, holder), quantity) in positions {
        packed.extend(series.to_be_bytes());
        packed.extend(holder.to_be_bytes());
        packed.extend(quantity.get().to_be_bytes());
    }
    packed
}

pub fn unpack(row: &PgRow, at: usize) -> Result<impl Iterator<Item = (PositionKey, Quantity)>> {
    let (positions, []) = row.try_get::<&[u8], _>(at)?.as_chunks::<PACKED>() else {
        return Err(bad_projection("a block of positions ends in the middle of one"));
    };
    Ok(positions.iter().map(|bytes| {
        let bits = u128::from_be_bytes(*bytes);
        (((bits >> 96) as i32, (bits >> 64) as i32), Quantity::new(bits as i64))
    }))
}

/// The changes of position in a row of `movement_blocks`, from its holders, series and quantities.
pub fn changes(
    row: &PgRow,
    at: usize,
) -> Result<impl ExactSizeIterator<Item = (PositionKey, Quantity)> + use<>> {
    let holders = decode::integers(row, at)?;
    let series = decode::integers(row, at + 1)?;
    let quantities = decode::bigints(row, at + 2)?;
    require_same_length(&[holders.len(), series.len(), quantities.len()])?;
    Ok(series.into_iter().zip(holders).zip(quantities.into_iter().map(Quantity::new)))
}

/// The movements in one row: holder, series, quantity, seq and source.
pub fn movements(
    row: &PgRow,
    at: usize,
) -> Result<impl Iterator<Item = (i32, i32, Quantity, Seq, Seq)> + use<>> {
    let changes = changes(row, at)?;
    let seqs = decode::bigints(row, at + 3)?;
    let are_own_sources = row.try_get_raw(at + 4)?.is_null();
    let sources = if are_own_sources { seqs.clone() } else { decode::bigints(row, at + 4)? };
    require_same_length(&[changes.len(), seqs.len(), sources.len()])?;
    let movement =
        |(((series, holder), quantity), seq, source)| (holder, series, quantity, Seq(seq), Seq(source));
    Ok(izip!(changes, seqs, sources).map(movement))
}

fn require_same_length(lengths: &[usize]) -> Result<()> {
    if lengths.iter().all(|length| *length == lengths[0]) {
        Ok(())
    } else {
        Err(bad_projection("a row of movement_blocks has arrays of different lengths"))
    }
}

/// The same as [`add_up`], less the zeros.
pub fn net<K: Ord + Copy>(rows: &mut Vec<(K, Quantity)>) {
    add_up(rows);
    rows.retain(|(_, quantity)| !quantity.is_zero());
}

/// Sorts by key, and adds up each key's quantities.
pub fn add_up<K: Ord + Copy>(rows: &mut Vec<(K, Quantity)>) {
    rows.sort_unstable_by_key(|(key, _)| *key);
    rows.dedup_by(|next, kept| {
        let is_same = next.0 == kept.0;
        if is_same {
            kept.1 += next.1;
        }
        is_same
    });
}
