//! Positions and open interest.

use std::collections::BTreeMap;

use foldhash::HashMap;
use futures_util::TryStreamExt;
use sqlx::{PgConnection, Row};

use crate::{
    domain::{ContractCode, Quantity},
    store::{
        Result,
        blocks::{self, Held, bucket_of, net},
        copy::copy,
        keys::{Position, Resolved},
        statements::texts,
    },
};

/// The change in each series' open interest, by its key.
pub type OpenInterest = HashMap<i32, Quantity>;

/// By contract and bucket.
pub type Blocks = BTreeMap<(ContractCode, i32), Held>;

pub fn in_blocks(rows: &[(Position, Quantity)], keys: &Resolved) -> Blocks {
    let mut blocks: HashMap<(usize, i32), Held> = HashMap::default();
    for &((holder, series), quantity) in rows {
        let holder = keys.holder(holder);
        let block = blocks.entry((keys.place_of_contract(series), bucket_of(holder))).or_default();
        block.push(((keys.series(series), holder), quantity));
    }
    blocks.into_iter().map(|((place, bucket), held)| ((keys.contract(place).clone(), bucket), held)).collect()
}

/// Takes the changed blocks out, adds the changes, and puts back all but the zeros.
pub async fn write(connection: &mut PgConnection, mut blocks: Blocks) -> Result<OpenInterest> {
    let mut open_interest = OpenInterest::default();
    if blocks.is_empty() {
        return Ok(open_interest);
    }
    let contracts = texts(blocks.keys().map(|(contract, _)| contract));
    let buckets = Vec::from_iter(blocks.keys().map(|(_, bucket)| *bucket));
    let take_out = sqlx::query(sql!(
        "DELETE FROM position_blocks b USING unnest($1::text[], $2::integer[]) WITH ORDINALITY AS u (contract, bucket, place)
         WHERE (b.contract, b.bucket) = (u.contract, u.bucket) RETURNING u.place - 1, packed"
    ));
    let mut changes: Vec<&mut Held> = blocks.values_mut().collect();
    let mut rows = take_out.bind(contracts).bind(buckets).fetch(&mut *connection);
    while let Some(row) = rows.try_next().await? {
        let old: Held = blocks::unpack(&row, 1)?.collect();
        count_longs(&mut open_interest, &old, |longs| -longs);
        changes[row.try_get::<i64, _>(0)? as usize].extend(old);
    }
    drop(rows);

    // Each is netted as its turn comes, while the server takes in the last.
    let netted = blocks.into_iter().filter_map(|(block, mut positions)| {
        net(&mut positions);
        (!positions.is_empty()).then_some((block, positions))
    });
    let target = columns!("position_blocks", "contract, bucket, packed");
    copy(connection, target, netted, |row, ((contract, bucket), positions)| {
        count_longs(&mut open_interest, &positions, |longs| longs);
        row.bytes(contract.as_str()).integer(bucket).bytes(blocks::pack(&positions));
    })
    .await?;
    Ok(open_interest)
}

fn count_longs(open_interest: &mut OpenInterest, positions: &Held, signed: fn(Quantity) -> Quantity) {
    for series in positions.chunk_by(|a, b| a.0.0 == b.0.0) {
        let ((key, _), _) = series[0];
        let longs = series.iter().map(|(_, quantity)| quantity.long_part()).sum();
        *open_interest.entry(key).or_default() += signed(longs);
    }
}

/// `activity` has every series that was touched, and the change in its count of standing movements.
pub async fn write_series(
    connection: &mut PgConnection,
    activity: impl Iterator<Item = (i32, i64)>,
    open_interest: &OpenInterest,
) -> Result<()> {
    let (series, movements): (Vec<i32>, Vec<i64>) = activity.unzip();
    if series.is_empty() {
        return Ok(());
    }
    let change = |series: &i32| open_interest.get(series).copied().unwrap_or_default().get();
    // The last condition keeps the planner on the index, where it would read every series that ever was.
    sqlx::query(
        sql!("UPDATE series s SET open_interest = s.open_interest + c.open_interest, movements = s.movements + c.movements
         FROM unnest($1::integer[], $2::bigint[], $3::bigint[]) AS c (id, open_interest, movements) 
         WHERE s.id = c.id AND s.id = ANY(ARRAY(SELECT unnest($1)))"),
    )
    .bind(&series)
    .bind(series.iter().map(change).collect::<Vec<_>>())
    .bind(movements)
    .execute(connection)
    .await?;
    Ok(())
}
