//! From rows to values. A tampered row gives an error, never a panic.

use std::str::FromStr;

use chrono::{DateTime, Datelike};
use sqlx::{Row, postgres::PgRow};
use uuid::Uuid;

use super::{Result, StoreError};
use crate::domain::{
    Date, Digest, Holder, Invalid, Seq, Series, Timestamp,
    evidence::{Broken, Envelope},
};

/// Where PostgreSQL counts dates and times from.
pub const EPOCH: Timestamp = match DateTime::from_timestamp(946_684_800, 0) {
    Some(epoch) => epoch,
    None => DateTime::UNIX_EPOCH,
};

/// The columns that [`envelope`] reads, and in the same order those that an append writes.
pub const EVENT: &str = "seq, id, type, version, effective_on, recorded_at, actor, db_user, command, ends_command, cause, payload, hash";
/// The columns that [`series`] reads.
pub const SERIES: &str = "s.contract::text, s.kind::text, s.expiry, s.strike::text";

pub fn bad_projection(fault: impl std::fmt::Display) -> StoreError {
    StoreError::DamagedProjection(fault.to_string())
}

// These read the server's binary form. The driver's own decoders are slower, and panic on 'infinity'.

fn bytes(row: &PgRow, at: usize) -> Option<&[u8]> {
    row.try_get_raw(at).ok()?.as_bytes().ok()
}

fn fixed<const WIDTH: usize>(field: Option<&[u8]>) -> Option<[u8; WIDTH]> {
    field?.try_into().ok()
}

fn seq_of(field: Option<&[u8]>) -> Option<Seq> {
    fixed(field).map(i64::from_be_bytes).map(Seq)
}

fn date_of(field: Option<&[u8]>) -> Option<Date> {
    let days = i32::from_be_bytes(fixed(field)?);
    Date::from_num_days_from_ce_opt(days.checked_add(EPOCH.num_days_from_ce())?)
}

fn timestamp_of(field: Option<&[u8]>) -> Option<Timestamp> {
    let micros = i64::from_be_bytes(fixed(field)?);
    DateTime::from_timestamp_micros(micros.checked_add(EPOCH.timestamp_micros())?)
}

pub fn date(row: &PgRow, at: usize) -> Option<Date> {
    date_of(bytes(row, at))
}

pub fn required_date(row: &PgRow, at: usize) -> Result<Date> {
    date(row, at).ok_or_else(|| bad_projection("a date is out of range"))
}

pub fn timestamp(row: &PgRow, at: usize) -> Option<Timestamp> {
    timestamp_of(bytes(row, at))
}

pub fn integers(row: &PgRow, at: usize) -> Result<Vec<i32>> {
    array(row, at, i32::from_be_bytes)
}

pub fn bigints(row: &PgRow, at: usize) -> Result<Vec<i64>> {
    array(row, at, i64::from_be_bytes)
}

fn array<T, const WIDTH: usize>(row: &PgRow, at: usize, value: impl Fn([u8; WIDTH]) -> T) -> Result<Vec<T>> {
    // The header begins with the number of dimensions and a flag for nulls. Each element has its length first.
    let elements = match bytes(row, at) {
        Some([0, 0, 0, 0, ..]) => return Ok(Vec::new()),
        Some(array @ [0, 0, 0, 1, 0, 0, 0, 0, ..]) => array.get(20..),
        _ => None,
    };
    let element =
        |bytes: &[u8]| bytes.strip_prefix(&(WIDTH as u32).to_be_bytes())?.try_into().ok().map(&value);
    let values = elements.and_then(|elements| elements.chunks(4 + WIDTH).map(element).collect());
    values.ok_or_else(|| bad_projection("an array is not a plain list of whole numbers"))
}

pub fn text<T: FromStr<Err = Invalid>>(row: &PgRow, at: usize) -> Result<T> {
    row.try_get_unchecked::<&str, _>(at)?.parse().map_err(bad_projection)
}

/// NULL and the empty string are both no value.
pub fn optional<T: FromStr<Err = Invalid>>(row: &PgRow, at: usize) -> Result<Option<T>> {
    let text = row.try_get_unchecked::<Option<&str>, _>(at)?.filter(|text| !text.is_empty());
    text.map(str::parse).transpose().map_err(bad_projection)
}

pub fn holder(row: &PgRow, at: usize) -> Result<Holder> {
    Ok(Holder::new(text(row, at)?, text(row, at + 1)?))
}

pub fn series(row: &PgRow, at: usize) -> Result<Series> {
    Series::new(text(row, at)?, text(row, at + 1)?, date(row, at + 2), optional(row, at + 3)?)
        .map_err(bad_projection)
}

pub fn envelope(row: &PgRow) -> Result<Envelope> {
    envelope_of(std::array::from_fn(|at| bytes(row, at)))
}

/// From the columns of [`EVENT`], each `None` where it is null.
pub fn envelope_of(columns: [Option<&[u8]>; 13]) -> Result<Envelope> {
    let [
        seq,
        id,
        name,
        version,
        effective_on,
        recorded_at,
        actor,
        db_user,
        command,
        ends,
        cause,
        payload,
        hash,
    ] = columns;
    let place = seq_of(seq);
    let text = |field: Option<_>| str::from_utf8(field?).ok();
    let fields = || {
        Some(Envelope {
            seq: place?,
            id: Uuid::from_bytes(fixed(id)?),
            name: text(name)?.into(),
            version: i16::from_be_bytes(fixed(version)?),
            effective_on: date_of(effective_on)?,
            recorded_at: timestamp_of(recorded_at)?,
            actor: text(actor)?.into(),
            db_user: text(db_user)?.into(),
            command: seq_of(command)?,
            ends_command: fixed(ends)? != [0],
            cause: if cause.is_none() { None } else { Some(seq_of(cause)?) },
            payload: text(payload)?.into(),
            hash: Digest(fixed(hash)?),
        })
    };
    let broken = || Broken {
        seq: place.unwrap_or_default(),
        fault: "has a field that is missing or out of range".into(),
    };
    Ok(fields().ok_or_else(broken)?)
}
