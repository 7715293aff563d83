//! The integer keys that stand for holders and series in the projections.

use std::hash::Hash;

use futures_util::TryStreamExt;
use indexmap::IndexSet;
use sqlx::{PgConnection, Row};

use super::{Result, copy::copy};
use crate::domain::{Account, ContractCode, Holder, Member, Price, Series};

/// A value's place in an [`Interner`].
pub type Slot = u32;

/// A holder and a series.
pub type Position = (Slot, Slot);

/// Numbers values as they are met, so that a batch can be sorted before the database has given them keys.
#[derive(Debug)]
pub struct Interner<T> {
    values: IndexSet<T, foldhash::fast::RandomState>,
    /// The key of each slot; zero until it is known.
    keys: Vec<i32>,
    /// Events come in runs of one series, and in pairs of one holder.
    last: usize,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: IndexSet::default(), keys: Vec::new(), last: 0 }
    }
}

impl<T: Hash + Ord + Clone> Interner<T> {
    pub fn slot(&mut self, value: &T) -> Slot {
        if self.values.get_index(self.last) != Some(value) {
            self.last = self.values.get_index_of(value).unwrap_or_else(|| {
                self.keys.push(0);
                self.values.insert_full(value.clone()).0
            });
        }
        self.last as Slot
    }

    /// Looks the value up only to bring its place into the processor's cache.
    pub fn prefetch(&self, value: &T) {
        std::hint::black_box(self.values.get_index_of(value));
    }

    pub fn learn(&mut self, value: &T, key: i32) -> Slot {
        let slot = self.slot(value);
        self.keys[slot as usize] = key;
        slot
    }

    pub fn value(&self, slot: Slot) -> &T {
        &self.values[slot as usize]
    }

    pub fn key(&self, slot: Slot) -> i32 {
        self.keys[slot as usize]
    }

    /// In the order of their values, which keeps index writes together.
    fn unknown(&self) -> Vec<Slot> {
        let mut slots: Vec<Slot> = (0..self.keys.len() as Slot).filter(|slot| self.key(*slot) == 0).collect();
        slots.sort_unstable_by_key(|slot| self.value(*slot));
        slots
    }

    /// Takes the keys that a query found, as (place in `asked` from 1, key), and numbers the rest after `last`.
    fn settle(&mut self, asked: Vec<Slot>, found: Vec<(i64, i32)>, last: i32) -> Vec<Slot> {
        for (place, key) in found {
            self.keys[asked[place as usize - 1] as usize] = key;
        }
        let new: Vec<Slot> = asked.into_iter().filter(|slot| self.key(*slot) == 0).collect();
        for (slot, key) in new.iter().zip(last + 1..) {
            self.keys[*slot as usize] = key;
        }
        new
    }
}

#[derive(Debug, Default)]
pub struct Keys {
    /// By their names, which spares each lookup a trip to memory.
    pub holders: Interner<(Member, Account)>,
    pub series: Interner<Series>,
}

/// The key of every slot, with none of the names, so that another thread can sort rows into blocks.
#[derive(Debug, Clone)]
pub struct Resolved {
    holders: Vec<i32>,
    /// Each with the place of its contract, so that a million rows can be grouped without hashing a code for each.
    series: Vec<(i32, usize)>,
    contracts: Vec<ContractCode>,
}

impl Resolved {
    pub fn holder(&self, slot: Slot) -> i32 {
        self.holders[slot as usize]
    }

    pub fn series(&self, slot: Slot) -> i32 {
        self.series[slot as usize].0
    }

    pub fn place_of_contract(&self, series: Slot) -> usize {
        self.series[series as usize].1
    }

    pub fn contract(&self, place: usize) -> &ContractCode {
        &self.contracts[place]
    }
}

impl Keys {
    pub fn holder(&self, slot: Slot) -> Holder {
        let (member, account) = self.holders.value(slot).clone();
        Holder::new(member, account)
    }

    /// Finds or makes a key for every value met so far.
    pub async fn resolve(&mut self, connection: &mut PgConnection) -> Result<Resolved> {
        self.resolve_holders(connection).await?;
        self.resolve_series(connection).await?;
        let mut contracts = IndexSet::new();
        let mut series = Vec::new();
        for (value, key) in self.series.values.iter().zip(&self.series.keys) {
            series.push((*key, contracts.insert_full(value.contract()).0));
        }
        let contracts = contracts.into_iter().cloned().collect();
        Ok(Resolved { holders: self.holders.keys.clone(), series, contracts })
    }

    async fn resolve_holders(&mut self, connection: &mut PgConnection) -> Result<()> {
        let asked = self.holders.unknown();
        if asked.is_empty() {
            return Ok(());
        }
        let holders = || asked.iter().map(|slot| self.holders.value(*slot));
        let last = sqlx::query_scalar(sql!("SELECT coalesce(max(id), 0) FROM holders"))
            .fetch_one(&mut *connection)
            .await?;
        let found = sqlx::query(
            sql!("SELECT u.place, h.id FROM unnest($1::text[], $2::text[]) WITH ORDINALITY AS u (member, account, place)
             JOIN holders h USING (member, account)"),
        )
        .bind(holders().map(|(member, _)| member.as_str()).collect::<Vec<_>>())
        .bind(holders().map(|(_, account)| account.as_str()).collect::<Vec<_>>())
        .try_map(|row: sqlx::postgres::PgRow| Ok((row.try_get(0)?, row.try_get(1)?)))
        .fetch(&mut *connection)
        .try_collect()
        .await?;
        let new = self.holders.settle(asked, found, last);
        copy(connection, columns!("holders", "id, member, account"), new, |row, slot| {
            let (member, account) = self.holders.value(slot);
            row.integer(self.holders.key(slot)).bytes(member.as_str()).bytes(account.as_str());
        })
        .await
    }

    async fn resolve_series(&mut self, connection: &mut PgConnection) -> Result<()> {
        let asked = self.series.unknown();
        if asked.is_empty() {
            return Ok(());
        }
        let last = sqlx::query_scalar(sql!("SELECT coalesce(max(id), 0) FROM series"))
            .fetch_one(&mut *connection)
            .await?;
        let find = sql!("SELECT u.place, s.id
            FROM unnest($1::text[], $2::text[], $3::date[], $4::numeric[]) WITH ORDINALITY AS u (contract, kind, expiry, strike, place)
            JOIN series s ON (s.contract, s.kind) = (u.contract, u.kind)
             AND coalesce(s.expiry, 'infinity') = coalesce(u.expiry, 'infinity') AND coalesce(s.strike, 0) = coalesce(u.strike, 0)");
        let found = self.bind_series(find, &asked).fetch_all(&mut *connection).await?;
        let found = found.iter().map(|row| Ok((row.try_get(0)?, row.try_get(1)?))).collect::<Result<_>>()?;
        let new = self.series.settle(asked, found, last);
        let insert = sql!(
            "INSERT INTO series (contract, kind, expiry, strike, id)
            SELECT * FROM unnest($1::text[], $2::text[], $3::date[], $4::numeric[], $5::integer[])"
        );
        let keys: Vec<i32> = new.iter().map(|slot| self.series.key(*slot)).collect();
        self.bind_series(insert, &new).bind(keys).execute(connection).await?;
        Ok(())
    }

    fn bind_series(&self, sql: &'static str, slots: &[Slot]) -> super::statements::Query {
        let series = || slots.iter().map(|slot| self.series.value(*slot));
        sqlx::query(sql)
            .bind(series().map(|series| series.contract().to_string()).collect::<Vec<_>>())
            .bind(series().map(|series| series.kind().to_string()).collect::<Vec<_>>())
            .bind(series().map(Series::expiry).collect::<Vec<_>>())
            .bind(series().map(|series| series.strike().map(Price::decimal)).collect::<Vec<_>>())
    }
}
