//! The `deals` table: where in the log each deal's id is, packed by the id's stem.

use futures_util::TryStreamExt;
use itertools::Itertools;
use sha2::{Digest, Sha256};
use smol_str::format_smolstr;
use sqlx::{PgConnection, Row, postgres::PgRow};

use super::{Result, copy::copy, decode::bad_projection};
use crate::domain::{DealId, Seq};

/// The columns that [`block`] reads.
pub const BLOCK: &str = "stem, stem_hash, packed";

/// Each deal takes eight bytes for the end of its id, and eight for its seq.
const PACKED: usize = 16;

/// An id without its last two characters. Exchanges number their deals in turn, so a hundred share one.
fn stem(id: &DealId) -> &str {
    let id = id.as_str();
    &id[..id.char_indices().nth_back(1).map_or(0, |(at, _)| at)]
}

fn hash(stem: &str) -> i64 {
    let mut first = [0; 8];
    first.copy_from_slice(&Sha256::digest(stem)[..8]);
    i64::from_be_bytes(first)
}

/// They go in the order of the index, which keeps its writes together.
pub async fn write(connection: &mut PgConnection, deals: Vec<(Seq, &DealId)>) -> Result<()> {
    let mut deals = Vec::from_iter(deals.into_iter().map(|(seq, id)| (hash(stem(id)), seq, id)));
    deals.sort_unstable_by_key(|(hash, ..)| *hash);
    let blocks: Vec<_> = deals.chunk_by(|a, b| a.0 == b.0 && stem(a.2) == stem(b.2)).collect();
    let mut packed = Vec::new();
    copy(connection, columns!("deals", BLOCK), blocks, |row, block| {
        packed.clear();
        for (_, seq, id) in block {
            let tail = id.as_str()[stem(id).len()..].bytes();
            packed.extend(tail.chain(std::iter::repeat(0)).take(PACKED / 2));
            packed.extend(seq.0.to_be_bytes());
        }
        let (hash, _, first) = &block[0];
        row.bytes(stem(first)).bigint(*hash).bytes(&packed);
    })
    .await
}

/// Every deal booked under one of these ids, among others that share their stems.
pub async fn near(connection: &mut PgConnection, ids: Vec<&DealId>) -> Result<Vec<(Seq, DealId)>> {
    let hashes: Vec<i64> = ids.into_iter().map(stem).dedup().map(hash).collect();
    let query =
        sqlx::query(sql!("SELECT {BLOCK} FROM deals WHERE stem_hash IN (SELECT unnest($1::bigint[]))"));
    let mut rows = query.bind(hashes).fetch(connection);
    let mut found = Vec::new();
    while let Some(row) = rows.try_next().await? {
        found.extend(block(&row)?);
    }
    Ok(found)
}

/// The ids under which more than one deal stands, of whatever kinds.
pub async fn repeated(connection: &mut PgConnection) -> Result<Vec<DealId>> {
    let sql = sql!(
        "SELECT stem, min(stem_hash), substring(deal FOR 8) || int8send(0) FROM (
             SELECT stem, stem_hash, substring(packed FROM generate_series(1, length(packed), 16) FOR 16) AS deal FROM deals) AS d
         WHERE NOT EXISTS (SELECT FROM undone WHERE int8send(seq) = substring(deal FROM 9))
         GROUP BY stem, substring(deal FOR 8) HAVING count(*) > 1"
    );
    let mut ids = Vec::new();
    for row in sqlx::query(sql).fetch_all(connection).await? {
        ids.extend(block(&row)?.into_iter().map(|(_, id)| id));
    }
    Ok(ids)
}

/// The deals in a row.
pub fn block(row: &PgRow) -> Result<Vec<(Seq, DealId)>> {
    let shared: &str = row.try_get_unchecked(0)?;
    let (deals, rest) = row.try_get::<&[u8], _>(2)?.as_chunks::<PACKED>();
    let is_whole = rest.is_empty() && hash(shared) == row.try_get::<i64, _>(1)?;
    let deal = |bytes: &[u8; PACKED]| {
        let tail = str::from_utf8(&bytes[..PACKED / 2]).ok()?.trim_end_matches('\0');
        let id = format_smolstr!("{shared}{tail}").parse().ok().filter(|id| stem(id) == shared)?;
        Some((Seq(i64::from_be_bytes(*bytes.last_chunk()?)), id))
    };
    let deals: Option<Vec<_>> = deals.iter().map(deal).collect();
    deals
        .filter(|_| is_whole)
        .ok_or_else(|| bad_projection(format!("deals has a row for {shared:?} whose parts do not fit it")))
}
