//! Checks the stored projections against a replay, without writing and without holding the log.

use std::collections::BTreeMap;

use foldhash::HashMap;
use futures_util::TryStreamExt;
use sqlx::{PgConnection, Row, postgres::PgRow};

use super::{
    Projector,
    batch::{CommandRow, DayRow, FactRow},
    catalogue,
    movements::MovementRow,
    tally::Group,
};
use crate::{
    domain::{DealId, Quantity, Seq, book::Book},
    store::{
        Result, Session,
        blocks::{self, PositionKey, bucket_of},
        deals::{self, BLOCK},
        decode::{self, SERIES, bad_projection},
        holder_events::{self, ROW},
        keys::{Keys, Position, Slot},
        statements::Query,
    },
};

/// The replay's slot for each stored key.
struct Slots {
    holders: HashMap<i32, Slot>,
    series: HashMap<i32, Slot>,
}

impl Slots {
    /// For a position in a row of `table` that begins with its contract and bucket.
    fn position(
        &self,
        table: &str,
        row: &PgRow,
        (series, holder): PositionKey,
        keys: &Keys,
    ) -> Result<Position> {
        let slot = |slots: &HashMap<i32, Slot>, table: &str, key: i32| {
            slots.get(&key).copied().ok_or_else(|| bad_projection(format!("{table} lacks the id {key}")))
        };
        let position = (slot(&self.holders, "holders", holder)?, slot(&self.series, "series", series)?);
        let series = keys.series.value(position.1);
        if series.contract().as_str() != row.try_get_unchecked::<&str, _>(0)?
            || bucket_of(holder) != row.try_get_unchecked::<i32, _>(1)?
        {
            return Err(bad_projection(format!("{table} has {series} in the wrong block")));
        }
        Ok(position)
    }
}

async fn scan(
    connection: &mut PgConnection,
    query: Query,
    mut visit: impl FnMut(PgRow) -> Result<()>,
) -> Result<()> {
    let mut rows = query.fetch(connection);
    while let Some(row) = rows.try_next().await? {
        visit(row)?;
    }
    Ok(())
}

impl Projector {
    /// Counts the waiting rows in place of writing them.
    pub fn tally(&mut self) {
        let batch = self.take_batch();
        self.tally.add(batch);
    }

    /// Fails on the first stored row that the replay does not give.
    pub async fn compare(mut self, session: &mut Session, book: &Book) -> Result<()> {
        self.tally();
        let connection = &mut session.connection;
        if let Some(difference) = catalogue::first_difference(connection, book).await? {
            return Err(bad_projection(difference));
        }
        let mut changes = std::mem::take(&mut self.changes);
        let positions = changes.netted();
        let slots = Slots {
            holders: self.read_holders(connection).await?,
            series: self.compare_series(connection, positions).await?,
        };
        self.compare_positions(connection, &slots, positions).await?;
        self.compare_snapshots(connection, &slots).await?;
        scan(connection, sqlx::query(sql!("SELECT {BLOCK} FROM deals")), |row| {
            for deal in deals::block(&row)? {
                self.tally.subtract(Group::Deals, &deal);
            }
            Ok(())
        })
        .await?;
        self.compare_appended(connection, &slots, Seq::MIN).await
    }

    /// The same for only the rows that the events after `since` appended. `deals` are those stored under their ids.
    pub async fn compare_since(
        mut self,
        session: &mut Session,
        since: Seq,
        deals: &[(Seq, DealId)],
    ) -> Result<()> {
        self.tally();
        for deal in deals.iter().filter(|(seq, _)| *seq > since) {
            self.tally.subtract(Group::Deals, deal);
        }
        let keys = sqlx::query(sql!(
            "SELECT coalesce(array_agg(holder), '{{}}'), coalesce(array_agg(series), '{{}}') FROM movements WHERE command > $1"
        ));
        let keys = keys.bind(since.0).fetch_one(&mut session.connection).await?;
        let holders = session.holder_names(decode::integers(&keys, 0)?.into_iter().collect()).await?;
        let series = session.series_names(decode::integers(&keys, 1)?.into_iter().collect()).await?;
        let slots = Slots {
            holders: holders
                .iter()
                .map(|(key, holder)| (key, self.keys.holders.slot(holder.names())))
                .collect(),
            series: series.iter().map(|(key, series)| (key, self.keys.series.slot(series))).collect(),
        };
        self.compare_appended(&mut session.connection, &slots, since).await
    }

    async fn read_holders(&mut self, connection: &mut PgConnection) -> Result<HashMap<i32, Slot>> {
        let mut slots = HashMap::default();
        scan(connection, sqlx::query(sql!("SELECT id, member, account FROM holders")), |row| {
            slots.insert(row.try_get(0)?, self.keys.holders.slot(decode::holder(&row, 1)?.names()));
            Ok(())
        })
        .await?;
        Ok(slots)
    }

    async fn compare_series(
        &mut self,
        connection: &mut PgConnection,
        positions: &[(Position, Quantity)],
    ) -> Result<HashMap<i32, Slot>> {
        let mut open_interest: HashMap<Slot, Quantity> = HashMap::default();
        for ((_, series), quantity) in positions {
            *open_interest.entry(*series).or_default() += quantity.long_part();
        }
        let mut slots = HashMap::default();
        scan(
            connection,
            sqlx::query(sql!("SELECT id, open_interest, movements, {SERIES} FROM series s ORDER BY id")),
            |row| {
                let series = decode::series(&row, 3)?;
                let stored = Quantity::new(row.try_get(1)?);
                let slot = self.keys.series.slot(&series);
                let replayed = open_interest.get(&slot).copied().unwrap_or_default();
                if stored != replayed {
                    return Err(bad_projection(format!(
                        "series has {series} at open interest {stored}; the log gives {replayed}"
                    )));
                }
                let replayed = self.activity.remove(&slot);
                if replayed != Some(row.try_get(2)?) {
                    return Err(bad_projection(format!(
                        "series has a row for {series} that the log does not give"
                    )));
                }
                slots.insert(row.try_get(0)?, slot);
                Ok(())
            },
        )
        .await?;
        match self.activity.keys().min() {
            Some(slot) => Err(bad_projection(format!("series lacks {}", self.keys.series.value(*slot)))),
            None => Ok(slots),
        }
    }

    async fn compare_positions(
        &self,
        connection: &mut PgConnection,
        slots: &Slots,
        replayed: &[(Position, Quantity)],
    ) -> Result<()> {
        let mut stored = Vec::with_capacity(replayed.len());
        let blocks = sqlx::query(sql!("SELECT contract, bucket, packed FROM position_blocks"));
        scan(connection, blocks, |row| {
            for (key, quantity) in blocks::unpack(&row, 2)? {
                stored.push((slots.position("position_blocks", &row, key, &self.keys)?, quantity));
            }
            Ok(())
        })
        .await?;
        stored.sort_unstable();
        if let Some([((holder, series), _), _]) = stored.array_windows().find(|[a, b]| a.0 == b.0) {
            let holder = self.keys.holder(*holder);
            let series = self.keys.series.value(*series);
            return Err(bad_projection(format!("positions has {holder} twice in {series}")));
        }
        let agreed = stored.iter().zip(replayed).take_while(|(stored, replayed)| stored == replayed).count();
        let sides = [stored.get(agreed), replayed.get(agreed)];
        let Some(first @ (holder, series)) = sides.into_iter().flatten().map(|(position, _)| *position).min()
        else {
            return Ok(());
        };
        let [stored, replayed] = sides
            .map(|side| side.filter(|(position, _)| *position == first).map_or(Quantity::ZERO, |row| row.1));
        let holder = self.keys.holder(holder);
        let series = self.keys.series.value(series);
        Err(bad_projection(format!(
            "positions has {holder} at {stored} in {series}; the log gives {replayed}"
        )))
    }

    async fn compare_snapshots(&self, connection: &mut PgConnection, slots: &Slots) -> Result<()> {
        let mut stored: BTreeMap<Seq, (i64, i128)> = BTreeMap::new();
        let blocks = sqlx::query(sql!("SELECT contract, bucket, seq, packed FROM snapshot_blocks"));
        scan(connection, blocks, |row| {
            let (count, weight) = stored.entry(Seq(row.try_get(2)?)).or_default();
            for (key, quantity) in blocks::unpack(&row, 3)? {
                let position = slots.position("snapshot_blocks", &row, key, &self.keys)?;
                *weight = weight.wrapping_add(self.tally.weight(position, quantity));
                *count += 1;
            }
            Ok(())
        })
        .await?;
        let wrong = |seq: Seq| bad_projection(format!("snapshots is wrong about the positions at seq {seq}"));
        scan(connection, sqlx::query(sql!("SELECT seq, positions FROM snapshots")), |row| {
            let seq = Seq(row.try_get(0)?);
            let found = stored.remove(&seq).unwrap_or_default();
            if found == (row.try_get(1)?, self.tally.weight_at(seq)) { Ok(()) } else { Err(wrong(seq)) }
        })
        .await?;
        stored.into_keys().next().map_or(Ok(()), |seq| Err(wrong(seq)))
    }

    /// The tables that only grow, after `since`. The deals are taken off already.
    async fn compare_appended(
        &mut self,
        connection: &mut PgConnection,
        slots: &Slots,
        since: Seq,
    ) -> Result<()> {
        let after = |sql: &'static str| sqlx::query(sql).bind(since.0);
        let blocks = after(sql!(
            "SELECT contract, bucket, command, effective_on, holders, series, quantities, seqs, sources FROM movement_blocks WHERE command > $1"
        ));
        scan(connection, blocks, |row| {
            let command = Seq(row.try_get(2)?);
            let date = decode::required_date(&row, 3)?;
            for (holder, series, quantity, seq, source) in blocks::movements(&row, 4)? {
                let (holder, series) =
                    slots.position("movement_blocks", &row, (series, holder), &self.keys)?;
                let movement = MovementRow { holder, series, date, quantity, seq, source, command };
                self.tally.subtract(Group::Movements(series), &movement);
            }
            Ok(())
        })
        .await?;
        scan(connection, after(sql!("SELECT {ROW} FROM holder_events WHERE last_seq > $1")), |row| {
            for (holder, seq) in holder_events::unpack(&row)?.filter(|(_, seq)| *seq > since) {
                let slot = slots.holders.get(&holder).copied().unwrap_or(Slot::MAX);
                self.tally.subtract(Group::HolderEvents, &(slot, seq));
            }
            Ok(())
        })
        .await?;
        let days =
            after(sql!("SELECT command, effective_on, movements FROM movement_days WHERE command > $1"));
        scan(connection, days, |row| {
            let date = decode::required_date(&row, 1)?;
            let day = DayRow { command: Seq(row.try_get(0)?), date, movements: row.try_get(2)? };
            self.tally.subtract(Group::Days, &day);
            Ok(())
        })
        .await?;
        let facts =
            after(sql!("SELECT topic::text, share, seq, effective_on, action FROM facts WHERE seq > $1"));
        scan(connection, facts, |row| {
            let topic = row.try_get::<&str, _>(0)?.into();
            let seq = Seq(row.try_get(2)?);
            let share = decode::optional(&row, 1)?;
            let action = decode::optional(&row, 4)?;
            let fact = FactRow { topic, share, seq, date: decode::required_date(&row, 3)?, action };
            self.tally.subtract(Group::Facts(fact.share.clone()), &fact);
            Ok(())
        })
        .await?;
        scan(connection, after(sql!("SELECT seq, undone_by FROM undone WHERE undone_by > $1")), |row| {
            self.tally.subtract(Group::Undone, &(Seq(row.try_get(0)?), Seq(row.try_get(1)?)));
            Ok(())
        })
        .await?;
        let commands = after(sql!(
            "SELECT first_seq, last_seq, recorded_at, has_deals FROM commands WHERE last_seq > $1"
        ));
        scan(connection, commands, |row| {
            let command = CommandRow {
                first: Seq(row.try_get(0)?),
                last: Seq(row.try_get(1)?),
                recorded_at: decode::timestamp(&row, 2).unwrap_or_default(),
                has_deals: row.try_get(3)?,
            };
            self.tally.subtract(Group::Commands, &command);
            Ok(())
        })
        .await?;
        self.tally.first_difference(&self.keys).map_or(Ok(()), |difference| Err(bad_projection(difference)))
    }
}
