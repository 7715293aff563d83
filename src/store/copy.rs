//! Binary COPY: the quickest way into a table, and out of one.

use sqlx::PgConnection;

use super::{Result, decode::EPOCH};
use crate::domain::{Date, Seq, Timestamp};

const HEADER: &[u8] = b"PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0";
const TRAILER: &[u8] = &(-1_i16).to_be_bytes();
/// Small enough for a socket's buffer, so that we encode the next chunk while the server takes in this one.
const CHUNK: usize = 64 * 1024;

/// Copies `rows` into `target`, such as `holders (id, member, account)`. `encode` puts each field in turn.
pub async fn copy<T>(
    connection: &mut PgConnection,
    target: &str,
    rows: impl IntoIterator<Item = T>,
    mut encode: impl FnMut(&mut Fields, T),
) -> Result<()> {
    let mut rows = rows.into_iter().peekable();
    if rows.peek().is_none() {
        return Ok(());
    }
    let columns = target.split(',').count() as i16;
    let mut sink = connection.copy_in_raw(&format!("COPY {target} FROM STDIN (FORMAT binary)")).await?;
    let mut fields = Fields(HEADER.to_vec());
    for row in rows {
        fields.0.extend(columns.to_be_bytes());
        encode(&mut fields, row);
        if fields.0.len() >= CHUNK {
            sink.send(fields.0.as_slice()).await?;
            fields.0.clear();
        }
    }
    fields.0.extend(TRAILER);
    sink.send(fields.0).await?;
    sink.finish().await?;
    Ok(())
}

/// The fields in one message of a COPY out, or `None` in the last. The server sends a message for each row.
pub fn fields_in<const COLUMNS: usize>(message: &[u8]) -> Option<[Option<&[u8]>; COLUMNS]> {
    let row = message.strip_prefix(HEADER).unwrap_or(message);
    if row == TRAILER {
        return None;
    }
    let mut rest = row.get(size_of::<i16>()..).unwrap_or_default();
    let mut next = || {
        let length = i32::from_be_bytes(rest.split_off(..size_of::<i32>())?.try_into().ok()?);
        // The length of a null is -1.
        rest.split_off(..usize::try_from(length).ok()?)
    };
    Some(std::array::from_fn(|_| next()))
}

pub struct Fields(Vec<u8>);

impl Fields {
    pub fn bytes(&mut self, value: impl AsRef<[u8]>) -> &mut Self {
        let value = value.as_ref();
        self.0.extend((value.len() as i32).to_be_bytes());
        self.0.extend_from_slice(value);
        self
    }

    pub fn optional(&mut self, value: Option<impl AsRef<[u8]>>) -> &mut Self {
        match value {
            Some(value) => self.bytes(value),
            None => self.null(),
        }
    }

    pub fn null(&mut self) -> &mut Self {
        self.0.extend((-1_i32).to_be_bytes());
        self
    }

    pub fn integer(&mut self, value: i32) -> &mut Self {
        self.bytes(value.to_be_bytes())
    }

    pub fn bigint(&mut self, value: i64) -> &mut Self {
        self.bytes(value.to_be_bytes())
    }

    pub fn seq(&mut self, value: Seq) -> &mut Self {
        self.bigint(value.0)
    }

    pub fn date(&mut self, value: Date) -> &mut Self {
        self.integer((value - EPOCH.date_naive()).num_days() as i32)
    }

    pub fn timestamp(&mut self, value: Timestamp) -> &mut Self {
        self.bigint(value.timestamp_micros() - EPOCH.timestamp_micros())
    }

    pub fn integers(&mut self, values: impl ExactSizeIterator<Item = i32>) -> &mut Self {
        const INT4: i32 = 23;
        self.array(INT4, values.map(i32::to_be_bytes))
    }

    pub fn bigints(&mut self, values: impl ExactSizeIterator<Item = i64>) -> &mut Self {
        const INT8: i32 = 20;
        self.array(INT8, values.map(i64::to_be_bytes))
    }

    fn array(&mut self, oid: i32, values: impl ExactSizeIterator<Item = impl AsRef<[u8]>>) -> &mut Self {
        let start = self.0.len();
        let length = 0;
        let dimensions = 1;
        let has_nulls = 0;
        let first_index = 1;
        let header = [length, dimensions, has_nulls, oid, values.len() as i32, first_index];
        self.0.extend(header.into_iter().flat_map(i32::to_be_bytes));
        for value in values {
            self.bytes(value);
        }
        let length = (self.0.len() - start - 4) as i32;
        self.0[start..start + 4].copy_from_slice(&length.to_be_bytes());
        self
    }
}
