//! The movements that stand. Those that a correction took back are left out, and so are their opposites.

use std::ops::RangeInclusive;

use foldhash::{HashMap, HashSet};
use futures_util::TryStreamExt;
use itertools::Itertools;
use sqlx::Row;

use crate::{
    domain::{
        Date, Holder, Quantity, Seq, Series, day_before,
        view::{MovementSource, MovementType, RollForward, StandingMovement},
    },
    store::{
        Filter, Result, Session, When,
        blocks::{self, PositionKey, add_up},
        decode::{self, bad_projection},
        holder_events,
        load::events_numbered,
        selection::{IS_SELECTED, Selection},
    },
};

/// About how many of the market's movements are read at once.
const BATCH: i64 = 200_000;

/// Each a command and a business date.
type Days = Vec<(i64, Date)>;

/// A position and a column of its roll-forward. `None` is the opening.
type Cell = (PositionKey, Option<MovementType>);

impl Session {
    /// One account's, in no order. They are read from its own events.
    pub async fn movements(
        &mut self,
        holder: &Holder,
        when: When,
    ) -> Result<Vec<(Series, StandingMovement)>> {
        let known_at = when.known_at.unwrap_or(Seq::MAX);
        let key = sqlx::query_scalar(sql!("SELECT id FROM holders WHERE member = $1 AND account = $2"));
        let key = key.bind(holder.member().as_str()).bind(holder.account().as_str());
        let Some(key) = key.fetch_optional(&mut self.connection).await? else { return Ok(Vec::new()) };
        let mut seqs = holder_events::of_holder(&mut self.connection, key).await?;
        seqs.retain(|seq| *seq <= known_at);

        let mut legs = Vec::new();
        let mut sources = HashMap::default();
        let mut steps = Vec::new();
        let mut rows = events_numbered(seqs).fetch(&mut self.connection);
        while let Some(row) = rows.try_next().await? {
            let event = decode::envelope(&row)?;
            let (_, record) = event.open()?;
            if when.as_of.is_some_and(|last_day| record.effective_on > last_day) {
                continue;
            }
            let source = record.source(event.seq);
            match record.event.deal() {
                Some(deal) => sources.extend(
                    MovementSource::new(&event.name, Some(deal.id().to_string())).map(|it| (source, it)),
                ),
                None => steps.push(source.0),
            }
            record.event.for_each_leg(|(series, other, change)| {
                if other == holder {
                    legs.push((series.clone(), record.effective_on, change, event.seq, source));
                }
            });
        }
        drop(rows);
        let undone = self.undone_among(sources.keys(), known_at).await?;
        sources.retain(|seq, _| !undone.contains(seq));
        sources.extend(self.standing_sources(steps, known_at).await?);
        let standing = |(series, date, change, seq, source)| {
            Some((series, StandingMovement { date, change, seq, source: sources.get(&source)?.clone() }))
        };
        Ok(legs.into_iter().filter_map(standing).collect())
    }

    /// Each position that was held at the start of the period or moved within it, by holder and then series.
    pub async fn roll_forward(
        &mut self,
        filter: &Filter,
        period: RangeInclusive<Date>,
        when: When,
    ) -> Result<impl Iterator<Item = (Holder, Series, RollForward)> + use<>> {
        let selection = self.select(filter).await?;
        let eve = When { as_of: Some(day_before(*period.start())), ..when };
        let opening = self.held_at(&selection, eve).await?;
        let mut cells = Vec::from_iter(opening.into_iter().map(|(key, held)| ((key, None), held)));
        let mut added_up = cells.len();
        let known_at = when.known_at.unwrap_or(Seq::MAX);
        for days in self.batches_of_days(period, known_at).await? {
            cells.extend(self.standing_on(days, &selection, known_at).await?);
            if cells.len() > added_up + added_up / 2 {
                add_up(&mut cells);
                added_up = cells.len();
            }
        }
        add_up(&mut cells);
        let cells = cells.into_iter().map(|((key, column), sum)| (key, (column, sum))).collect();
        let mut cells = self.with_names(cells).await?.peekable();
        Ok(std::iter::from_fn(move || {
            let (holder, series, _) = cells.peek()?.clone();
            let mut sums = RollForward::default();
            for (.., (column, sum)) in cells.peeking_take_while(|it| it.0 == holder && it.1 == series) {
                sums.add(column, sum);
            }
            Some((holder, series, sums))
        }))
    }

    async fn standing_on(
        &mut self,
        days: Days,
        selection: &Selection,
        known_at: Seq,
    ) -> Result<Vec<(Cell, Quantity)>> {
        let (commands, dates): (Vec<i64>, Vec<Date>) = days.into_iter().unzip();
        let query = selection.query(sql!(
            "SELECT b.* FROM unnest($3::bigint[], $4::date[]) AS d (command, day), LATERAL (
                 SELECT holders, series, quantities, seqs, sources FROM movement_blocks
                 WHERE command = d.command AND effective_on = d.day AND {IS_SELECTED}
                   AND ($5::integer[] IS NULL OR holders && $5) OFFSET 0) AS b"
        ));
        let holders = selection.holders.clone().map(Vec::from_iter);
        let mut rows = query.bind(commands).bind(dates).bind(holders).fetch(&mut self.connection);
        let mut found = Vec::new();
        while let Some(row) = rows.try_next().await? {
            for (holder, series, change, _, source) in blocks::movements(&row, 0)? {
                if selection.admits((series, holder)) {
                    found.push(((series, holder), change, source));
                }
            }
        }
        drop(rows);
        let sources =
            self.standing_sources(found.iter().map(|(.., source)| source.0).collect(), known_at).await?;
        let standing = |(key, change, source)| Some(((key, Some(sources.get(&source)?.r#type)), change));
        Ok(found.into_iter().filter_map(standing).collect())
    }

    async fn batches_of_days(&mut self, period: RangeInclusive<Date>, known_at: Seq) -> Result<Vec<Days>> {
        let sql = sql!(
            "SELECT command, effective_on, movements FROM movement_days
             WHERE command <= $1 AND effective_on BETWEEN $2 AND $3 ORDER BY command, effective_on"
        );
        let query = sqlx::query(sql).bind(known_at.0).bind(period.start()).bind(period.end());
        let mut batches = Vec::new();
        let mut batch = Days::new();
        let mut size = 0;
        for row in query.fetch_all(&mut self.connection).await? {
            batch.push((row.try_get(0)?, decode::required_date(&row, 1)?));
            size += row.try_get::<i64, _>(2)?;
            if size >= BATCH {
                batches.push(std::mem::take(&mut batch));
                size = 0;
            }
        }
        batches.push(batch);
        Ok(batches)
    }

    async fn undone_among(
        &mut self,
        seqs: impl Iterator<Item = &Seq>,
        known_at: Seq,
    ) -> Result<HashSet<Seq>> {
        let sql = sql!(
            "SELECT seq FROM undone WHERE seq = ANY(ARRAY(SELECT unnest($1::bigint[]))) AND undone_by <= $2"
        );
        let query = sqlx::query_scalar(sql).bind(Vec::from_iter(seqs.map(|seq| seq.0))).bind(known_at.0);
        Ok(query.fetch_all(&mut self.connection).await?.into_iter().map(Seq).collect())
    }

    /// Only a run comes with its reference, since a deal's would cost the reading of its payload.
    async fn standing_sources(
        &mut self,
        mut seqs: Vec<i64>,
        known_at: Seq,
    ) -> Result<HashMap<Seq, MovementSource>> {
        seqs.sort_unstable();
        seqs.dedup();
        let sql = sql!(
            "SELECT seq, type, CASE WHEN type = 'action_applied' THEN (SELECT action::text FROM facts f WHERE f.seq = e.seq) END
             FROM events e WHERE seq = ANY(ARRAY(SELECT unnest($1::bigint[]))) AND type <> 'event_undone'
               AND NOT EXISTS (SELECT FROM undone u WHERE u.seq = e.seq AND u.undone_by <= $2)"
        );
        let query = sqlx::query(sql).bind(seqs).bind(known_at.0);
        let mut rows = query.fetch(&mut self.connection);
        let mut sources = HashMap::default();
        while let Some(row) = rows.try_next().await? {
            let seq = Seq(row.try_get(0)?);
            let source = MovementSource::new(row.try_get(1)?, row.try_get(2)?);
            let fault =
                || bad_projection(format!("movement_blocks has a movement of seq {seq}, which made none"));
            sources.insert(seq, source.ok_or_else(fault)?);
        }
        Ok(sources)
    }
}
