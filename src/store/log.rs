//! Appending to the log and reading it back.

use std::mem::take;

use futures_util::StreamExt;
use uuid::Uuid;

use super::{
    Projector, Result, Session,
    copy::{Fields, copy},
    decode::{self, EVENT},
    statements::Query,
};
use crate::domain::{
    Holder, Member, Seq,
    book::Book,
    decide::Records,
    event::{Cash, Event, Record},
    evidence::{Envelope, Head},
};

/// The events that follow from the one at `$1`. They are always in its command.
pub(super) const ENTRIES: &str = sql!(
    "SELECT {EVENT} FROM events
     WHERE seq > $1 AND seq <= (SELECT min(last_seq) FROM commands WHERE last_seq >= $1) AND cause = $1"
);

impl Session {
    /// Appends one command's events and projects them. `book` already holds them.
    pub async fn append(&mut self, records: Records, book: &Book, progress: impl Fn(Seq)) -> Result<()> {
        let command = self.head.seq.next();
        let last = self.head.seq.after(records.count());
        let authors = records.authors().clone();
        let mut projector = Projector::new(take(&mut self.keys), take(&mut self.has_indexed_deals));
        let Self { head, now, db_user, connection, .. } = self;
        let mut chain = |record: &Record| {
            let seq = head.seq.next();
            let mut event = Envelope {
                seq,
                id: Uuid::now_v7(),
                name: record.event.name().into(),
                version: record.event.version(),
                effective_on: record.effective_on,
                recorded_at: *now,
                actor: authors.of(&record.event).as_str().into(),
                db_user: db_user.clone(),
                command,
                ends_command: seq == last,
                cause: record.cause,
                payload: record.event.encode(),
                hash: head.hash,
            };
            event.hash = event.hash_after(&head.hash);
            *head = Head { seq, hash: event.hash };
            event
        };
        // Each sort of work is done for many events in a row, so that their trips to memory overlap.
        let events = in_batches(records.in_order()).flat_map(|records| {
            for record in &records {
                record.event.for_each_leg(|(_, holder, _)| holder.prefetch());
            }
            let events: Vec<Envelope> = records.iter().map(&mut chain).collect();
            projector.prefetch(&records);
            for (event, record) in events.iter().zip(&records) {
                projector.absorb(event, record);
            }
            events
        });
        copy(connection, columns!("events", EVENT), events, |row, event| {
            encode(row, &event);
            progress(event.seq);
        })
        .await?;
        projector.finish(self, book).await?;
        self.update_breaches(book).await
    }

    /// Appends events that were stored elsewhere, as they are.
    pub async fn put_back(&mut self, events: Vec<Envelope>) -> Result<()> {
        let head = &mut self.head;
        copy(&mut self.connection, columns!("events", EVENT), events, |row, event| {
            *head = Head { seq: event.seq, hash: event.hash };
            encode(row, &event);
        })
        .await
    }

    /// Searches the log itself, so it trusts no projection. A row that does not decode is left out.
    pub async fn events_of_type(&mut self, name: &str, after: Seq) -> Result<Vec<Envelope>> {
        Ok(sqlx::query(sql!("SELECT {EVENT} FROM events WHERE type = $1 AND seq > $2"))
            .bind(name)
            .bind(after.0)
            .fetch_all(&mut self.connection)
            .await?
            .iter()
            .filter_map(|row| decode::envelope(row).ok())
            .collect())
    }

    /// The events that follow from a step, in order; with a member, only its entries.
    pub async fn entries_of(
        &mut self,
        step: Seq,
        member: Option<&Member>,
        visit: impl FnMut(Seq, Event),
    ) -> Result<()> {
        let query = sqlx::query(sql!(
            "{ENTRIES} AND ($2::text IS NULL OR payload -> 'holder' ->> 0 = $2) ORDER BY seq"
        ))
        .bind(step.0);
        self.read_entries(query.bind(member.map(Member::to_string)), visit).await
    }

    /// A run's reopens in a principal account.
    pub(super) async fn entries_for_clients(&mut self, run: Seq, mut visit: impl FnMut(Event)) -> Result<()> {
        let query = sqlx::query(sql!(
            "{ENTRIES} AND type = 'position_reopened' AND payload -> 'client' IS NOT NULL ORDER BY seq"
        ))
        .bind(run.0);
        self.read_entries(query, |_, event| visit(event)).await
    }

    pub(super) async fn cash_of_run(&mut self, run: Seq, mut visit: impl FnMut(Cash)) -> Result<()> {
        let query = sqlx::query(sql!("{ENTRIES} AND type = 'cash_paid' ORDER BY seq")).bind(run.0);
        self.read_entries(query, |_, event| {
            if let Event::CashPaid(cash) = event {
                visit(*cash);
            }
        })
        .await
    }

    async fn read_entries(&mut self, query: Query, mut visit: impl FnMut(Seq, Event)) -> Result<()> {
        let mut rows = query.fetch(&mut self.connection);
        while let Some(row) = rows.next().await {
            let event = decode::envelope(&row?)?;
            visit(event.seq, event.open()?.1.event);
        }
        Ok(())
    }

    /// The head as it was at `seq`.
    pub async fn head_at(&mut self, seq: Seq) -> Result<Head> {
        let last = sqlx::query(sql!(
            "SELECT {EVENT} FROM events WHERE seq = (SELECT max(seq) FROM events WHERE seq <= $1)"
        ))
        .bind(seq.0);
        let last =
            last.fetch_optional(&mut self.connection).await?.as_ref().map(decode::envelope).transpose()?;
        Ok(last.map(|event| Head { seq: event.seq, hash: event.hash }).unwrap_or_default())
    }
}

fn in_batches(mut records: impl Iterator<Item = Record>) -> impl Iterator<Item = Vec<Record>> {
    let next = move || Some(Vec::from_iter(records.by_ref().take(Holder::PREFETCHED_ROWS)));
    std::iter::from_fn(next).take_while(|batch| !batch.is_empty())
}

fn encode(row: &mut Fields, event: &Envelope) {
    row.seq(event.seq)
        .bytes(event.id.as_bytes())
        .bytes(event.name.as_str())
        .bytes(event.version.to_be_bytes())
        .date(event.effective_on)
        .timestamp(event.recorded_at)
        .bytes(event.actor.as_str())
        .bytes(event.db_user.as_str())
        .seq(event.command)
        .bytes([event.ends_command.into()])
        .optional(event.cause.map(|cause| cause.0.to_be_bytes()))
        .bytes(&event.payload)
        .bytes(event.hash.0);
}
