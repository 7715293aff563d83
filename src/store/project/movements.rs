//! Movements, packed by command, day, contract and bucket of holders.

use foldhash::HashMap;
use sqlx::PgConnection;

use crate::{
    domain::{Date, Quantity, Seq},
    store::{
        Result,
        blocks::bucket_of,
        copy::copy,
        keys::{Resolved, Slot},
    },
};

#[derive(Debug, Hash)]
pub struct MovementRow {
    pub holder: Slot,
    pub series: Slot,
    pub date: Date,
    pub quantity: Quantity,
    pub seq: Seq,
    pub source: Seq,
    pub command: Seq,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockKey {
    command: Seq,
    date: Date,
    contract: usize,
    bucket: i32,
}

/// A movement in its block, with keys for its holder and series.
pub struct Packed {
    holder: i32,
    series: i32,
    quantity: Quantity,
    seq: Seq,
    source: Seq,
}

pub type Blocks = Vec<(BlockKey, Vec<Packed>)>;

pub fn in_blocks(movements: Vec<MovementRow>, keys: &Resolved) -> Blocks {
    let mut blocks: HashMap<BlockKey, Vec<Packed>> = HashMap::default();
    for MovementRow { holder, series, date, quantity, seq, source, command } in movements {
        let holder = keys.holder(holder);
        let key =
            BlockKey { command, date, contract: keys.place_of_contract(series), bucket: bucket_of(holder) };
        blocks.entry(key).or_default().push(Packed {
            holder,
            series: keys.series(series),
            quantity,
            seq,
            source,
        });
    }
    let mut blocks = Vec::from_iter(blocks);
    blocks.sort_unstable_by_key(|(key, _)| *key);
    blocks
}

pub async fn write(connection: &mut PgConnection, keys: &Resolved, blocks: Blocks) -> Result<()> {
    let target = columns!(
        "movement_blocks",
        "command, contract, effective_on, bucket, holders, series, quantities, seqs, sources"
    );
    copy(connection, target, blocks, |row, (key, block)| {
        row.seq(key.command)
            .bytes(keys.contract(key.contract).as_str())
            .date(key.date)
            .integer(key.bucket)
            .integers(block.iter().map(|it| it.holder))
            .integers(block.iter().map(|it| it.series))
            .bigints(block.iter().map(|it| it.quantity.get()))
            .bigints(block.iter().map(|it| it.seq.0));
        if block.iter().all(|it| it.source == it.seq) {
            row.null();
        } else {
            row.bigints(block.iter().map(|it| it.source.0));
        }
    })
    .await
}
