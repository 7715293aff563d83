//! Taking snapshots of the positions. `held.rs` reads them.
//!
//! One is taken just before a command that moves anything, if enough has moved since the last. So a large command
//! has one on each side, and all of them together take no more room than the movements do.

use sqlx::PgConnection;

use super::positions::in_blocks;
use crate::{
    domain::{Quantity, Seq},
    store::{
        Result,
        blocks::{self, PACKED},
        copy::copy,
        keys::{Position, Resolved},
    },
};

/// What has happened since the last snapshot.
#[derive(Debug, Default)]
pub struct SinceSnapshot {
    /// How many it had.
    pub positions: usize,
    pub movements: usize,
}

impl SinceSnapshot {
    const FEWEST_MOVEMENTS: usize = 16;

    pub fn is_next_due(&self) -> bool {
        self.movements >= Self::FEWEST_MOVEMENTS.max(self.positions / 2)
    }
}

/// One that a replay has worked out.
#[derive(Debug)]
pub struct Snapshot {
    pub seq: Seq,
    pub positions: Vec<(Position, Quantity)>,
}

/// Copies the stored positions, which are those after the event at `seq`.
pub async fn take_if_due(connection: &mut PgConnection, seq: Seq) -> Result<()> {
    let since = sqlx::query_as(sql!(
        "SELECT last.positions, (SELECT coalesce(sum(movements), 0)::bigint FROM movement_days WHERE command > last.seq)
         FROM ((SELECT seq, positions FROM snapshots ORDER BY seq DESC LIMIT 1) UNION ALL VALUES (0, 0)
               ORDER BY seq DESC LIMIT 1) AS last"
    ));
    let (positions, movements): (i64, i64) = since.fetch_one(&mut *connection).await?;
    let [positions, movements] = [positions, movements].map(|count| count.try_into().unwrap_or_default());
    if (SinceSnapshot { positions, movements }).is_next_due() {
        let take = sql!(
            "WITH copied AS (
                 INSERT INTO snapshot_blocks SELECT $1, contract, bucket, packed FROM position_blocks
                 RETURNING length(packed) / {PACKED} AS positions)
             INSERT INTO snapshots SELECT $1, coalesce(sum(positions), 0) FROM copied"
        );
        sqlx::query(take).bind(seq.0).execute(connection).await?;
    }
    Ok(())
}

pub async fn write(connection: &mut PgConnection, keys: &Resolved, snapshots: &[Snapshot]) -> Result<()> {
    copy(connection, columns!("snapshots", "seq, positions"), snapshots, |row, snapshot| {
        row.seq(snapshot.seq).bigint(snapshot.positions.len() as i64);
    })
    .await?;
    let blocks = snapshots.iter().flat_map(|snapshot| {
        in_blocks(&snapshot.positions, keys)
            .into_iter()
            .map(|(block, positions)| (snapshot.seq, block, positions))
    });
    let target = columns!("snapshot_blocks", "seq, contract, bucket, packed");
    copy(connection, target, blocks, |row, (seq, (contract, bucket), positions)| {
        row.seq(seq).bytes(contract.as_str()).integer(bucket).bytes(blocks::pack(&positions));
    })
    .await
}
