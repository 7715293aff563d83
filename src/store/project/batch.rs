//! Rows on their way into the projections that only grow.

use smol_str::SmolStr;
use sqlx::PgConnection;
use tokio::task::{JoinHandle, spawn_blocking};

use super::{
    movements::{self, MovementRow},
    snapshots::{self, Snapshot},
};
use crate::{
    domain::{ActionId, Date, DealId, Seq, Share, Timestamp},
    store::{Result, copy::copy, deals, holder_events, keys::Resolved},
};

#[derive(Debug, Hash)]
pub struct DayRow {
    pub command: Seq,
    pub date: Date,
    pub movements: i64,
}

#[derive(Debug, Hash)]
pub struct FactRow {
    pub topic: SmolStr,
    pub share: Option<Share>,
    pub seq: Seq,
    pub date: Date,
    pub action: Option<ActionId>,
}

#[derive(Debug, Hash)]
pub struct CommandRow {
    pub first: Seq,
    pub last: Seq,
    pub recorded_at: Timestamp,
    pub has_deals: bool,
}

#[derive(Debug, Default)]
pub struct Batch {
    pub movements: Vec<MovementRow>,
    pub days: Vec<DayRow>,
    snapshots: Vec<Snapshot>,
    /// How many positions they have.
    in_snapshots: usize,
    pub deals: Vec<(Seq, DealId)>,
    pub facts: Vec<FactRow>,
    pub commands: Vec<CommandRow>,
    /// Each event that no longer stands, and the one that ended it.
    pub undone: Vec<(Seq, Seq)>,
}

impl Batch {
    pub fn add_snapshot(&mut self, snapshot: Snapshot) {
        self.in_snapshots += snapshot.positions.len();
        self.snapshots.push(snapshot);
    }

    pub fn len(&self) -> usize {
        self.in_snapshots + self.movements.len() + self.deals.len() + self.facts.len() + self.commands.len()
    }

    /// A transaction has one connection, so the second core is kept busy with what the server will be sent next.
    pub fn start_packing(mut self, keys: &Resolved) -> Packing {
        let rows = std::mem::take(&mut self.movements);
        let keys = keys.clone();
        let movements = spawn_blocking(move || {
            let of_holders = holder_events::pack(rows.iter().map(|row| (keys.holder(row.holder), row.seq)));
            (of_holders, movements::in_blocks(rows, &keys))
        });
        Packing { movements, rest: self }
    }
}

/// A batch whose movements another thread is sorting into their rows.
pub struct Packing {
    movements: JoinHandle<(holder_events::Rows, movements::Blocks)>,
    rest: Batch,
}

impl Packing {
    pub async fn write(self, connection: &mut PgConnection, keys: &Resolved) -> Result<()> {
        let Self { movements, rest } = self;
        deals::write(connection, rest.deals.iter().map(|(seq, id)| (*seq, id)).collect()).await?;
        let (of_holders, blocks) = movements.await?;
        holder_events::write(connection, of_holders).await?;
        movements::write(connection, keys, blocks).await?;
        let days = columns!("movement_days", "command, effective_on, movements");
        copy(connection, days, &rest.days, |row, day| {
            row.seq(day.command).date(day.date).bigint(day.movements);
        })
        .await?;
        snapshots::write(connection, keys, &rest.snapshots).await?;
        copy(
            connection,
            columns!("facts", "topic, share, seq, effective_on, action"),
            &rest.facts,
            |row, fact| {
                row.bytes(fact.topic.as_str())
                    .bytes(fact.share.as_ref().map_or("", Share::as_str))
                    .seq(fact.seq)
                    .date(fact.date)
                    .optional(fact.action.as_ref().map(ActionId::as_str));
            },
        )
        .await?;
        copy(connection, columns!("undone", "seq, undone_by"), &rest.undone, |row, &(seq, undone_by)| {
            row.seq(seq).seq(undone_by);
        })
        .await?;
        copy(
            connection,
            columns!("commands", "first_seq, last_seq, recorded_at, has_deals"),
            &rest.commands,
            |row, command| {
                row.seq(command.first)
                    .seq(command.last)
                    .timestamp(command.recorded_at)
                    .bytes([command.has_deals.into()]);
            },
        )
        .await
    }
}
