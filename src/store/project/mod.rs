//! The projections. An append, `rebuild` and `verify` all take events through [`Projector::absorb`].

mod batch;
mod catalogue;
mod clear;
mod compare;
mod movements;
mod net;
mod positions;
mod snapshots;
mod tally;

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use self::{
    batch::{Batch, CommandRow, DayRow, FactRow},
    movements::MovementRow,
    snapshots::{SinceSnapshot, Snapshot},
};
use super::{
    Result, Session,
    keys::{Keys, Slot},
};
use crate::domain::{
    Date, Seq, Share,
    book::Book,
    event::{Event, Record, Topic},
    evidence::Envelope,
};

/// How many rows may wait in memory during a replay.
const BATCH_ROWS: usize = 500_000;

#[derive(Default)]
pub struct Projector {
    keys: Keys,
    /// Rows of the tables that only grow.
    batch: Batch,
    changes: net::Changes,
    /// How many of the batch's movements are among the changes.
    counted: usize,
    /// Only where the changes are from the start of the log, and so are the positions themselves.
    since_snapshot: Option<SinceSnapshot>,
    /// The change in each series' count of standing movements.
    activity: HashMap<Slot, i64>,
    /// The shares whose catalogue rows have changed.
    shares: BTreeSet<Share>,
    /// Whether the command in hand has booked a deal.
    has_deals: bool,
    /// Whether its deals went into the index [ahead](Session::index_during) of its events.
    has_indexed_deals: bool,
    /// The cause of the last event, if that was cash.
    cash_cause: Option<Seq>,
    /// That command's movements on each day.
    days: BTreeMap<Date, i64>,
    tally: tally::Tally,
}

impl Projector {
    pub(super) fn new(keys: Keys, has_indexed_deals: bool) -> Self {
        Self { keys, has_indexed_deals, ..Self::default() }
    }

    /// For making the projections again from the first event.
    pub fn from_start() -> Self {
        Self { since_snapshot: Some(SinceSnapshot::default()), ..Self::default() }
    }

    /// For records that are about to be absorbed.
    pub(super) fn prefetch(&self, records: &[Record]) {
        for record in records {
            record.event.for_each_leg(|(_, holder, _)| self.keys.holders.prefetch(holder.names()));
        }
    }

    pub fn absorb(&mut self, stored: &Envelope, record: &Record) {
        let seq = stored.seq;
        let date = record.effective_on;
        let event = &record.event;
        self.absorb_movements(stored, record);
        if let Some(deal) = event.deal() {
            self.has_deals = true;
            if !self.has_indexed_deals {
                self.batch.deals.push((seq, deal.id().clone()));
            }
        }
        let topic = event.topic();
        if topic != Topic::Positions {
            let share = topic.share().cloned();
            let action = event.action().cloned();
            self.batch.facts.push(FactRow { topic: <&str>::from(topic).into(), share, seq, date, action });
        }
        let cash_cause = event.cash().and(record.cause);
        if cash_cause.is_some() && cash_cause != self.cash_cause {
            self.batch.facts.push(FactRow { topic: "cash".into(), share: None, seq, date, action: None });
        }
        self.cash_cause = cash_cause;
        if let Topic::Share(share) = topic
            && !matches!(event, Event::SeriesOpened(_))
        {
            self.shares.insert(share.clone());
        }
        self.batch.undone.extend(event.ends().map(|ended| (ended, seq)));
        if stored.ends_command {
            let first = stored.command;
            let recorded_at = stored.recorded_at;
            let has_deals = std::mem::take(&mut self.has_deals);
            self.batch.commands.push(CommandRow { first, last: seq, recorded_at, has_deals });
            for (date, movements) in std::mem::take(&mut self.days) {
                self.batch.days.push(DayRow { command: first, date, movements });
            }
        }
    }

    fn absorb_movements(&mut self, &Envelope { seq, command, .. }: &Envelope, record: &Record) {
        let date = record.effective_on;
        let source = record.source(seq);
        let standing = if matches!(record.event, Event::EntryReversed(_)) { -1 } else { 1 };
        record.event.for_each_leg(|(series, holder, quantity)| {
            if self.days.is_empty() {
                self.snapshot_if_due(Seq(command.0 - 1));
            }
            let holder = self.keys.holders.slot(holder.names());
            let series = self.keys.series.slot(series);
            self.batch.movements.push(MovementRow { holder, series, date, quantity, seq, source, command });
            *self.activity.entry(series).or_default() += standing;
            *self.days.entry(date).or_default() += 1;
            if let Some(since) = &mut self.since_snapshot {
                since.movements += 1;
            }
        });
    }

    fn snapshot_if_due(&mut self, seq: Seq) {
        if self.since_snapshot.as_ref().is_some_and(SinceSnapshot::is_next_due) {
            self.count_changes();
            let positions = self.changes.netted().to_vec();
            self.since_snapshot = Some(SinceSnapshot { positions: positions.len(), movements: 0 });
            self.batch.add_snapshot(Snapshot { seq, positions });
        }
    }

    fn count_changes(&mut self) {
        self.changes.add(&self.batch.movements[self.counted..]);
        self.counted = self.batch.movements.len();
    }

    pub fn is_full(&self) -> bool {
        self.batch.len() >= BATCH_ROWS
    }

    /// Writes the rows that are waiting. Positions wait for [`Self::finish`], since most changes cancel.
    pub async fn flush(&mut self, session: &mut Session) -> Result<()> {
        let keys = self.keys.resolve(&mut session.connection).await?;
        self.take_batch().start_packing(&keys).write(&mut session.connection, &keys).await
    }

    fn take_batch(&mut self) -> Batch {
        self.count_changes();
        self.counted = 0;
        std::mem::take(&mut self.batch)
    }

    /// Writes all that is left. `book` holds every fact absorbed, and all earlier ones of the same shares.
    pub async fn finish(mut self, session: &mut Session, book: &Book) -> Result<()> {
        if let (None, Some(first)) = (&self.since_snapshot, self.batch.movements.first()) {
            snapshots::take_if_due(&mut session.connection, Seq(first.command.0 - 1)).await?;
        }
        let connection = &mut session.connection;
        let keys = self.keys.resolve(connection).await?;
        let packing = self.take_batch().start_packing(&keys);
        let changes = positions::in_blocks(&self.changes.into_rows(), &keys);
        let open_interest = positions::write(connection, changes).await?;
        packing.write(connection, &keys).await?;
        let activity = self.activity.iter().map(|(slot, count)| (keys.series(*slot), *count));
        positions::write_series(connection, activity, &open_interest).await?;
        catalogue::write(connection, book, &self.shares).await
    }
}
