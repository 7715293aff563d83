//! From the keys of holders and series back to their names.

use foldhash::{HashMap, HashSet};
use futures_util::TryStreamExt;
use sqlx::Row;

use super::{
    Result, Session,
    decode::{self, SERIES, bad_projection},
};
use crate::domain::{Holder, Series};

/// Many holders in one row, which costs far less than a row each. No code holds a line feed.
const HOLDERS: &str =
    r"coalesce(array_agg(id), '{}'), coalesce(string_agg(member || E'\n' || account, E'\n'), '')";

/// The rows of one table, by their keys.
pub struct Names<T> {
    table: &'static str,
    names: HashMap<i32, T>,
}

impl<T> Names<T> {
    pub fn get(&self, key: i32) -> Result<&T> {
        self.names.get(&key).ok_or_else(|| bad_projection(format!("{} lacks the id {key}", self.table)))
    }

    pub fn iter(&self) -> impl Iterator<Item = (i32, &T)> {
        self.names.iter().map(|(key, name)| (*key, name))
    }
}

impl<T: Ord> Names<T> {
    /// The names in order, and each key's place among them.
    pub fn sorted(self) -> (Vec<T>, Names<usize>) {
        let mut all = Vec::from_iter(self.names);
        all.sort_unstable_by(|a, b| a.1.cmp(&b.1));
        let places = all.iter().enumerate().map(|(place, (key, _))| (*key, place)).collect();
        (all.into_iter().map(|(_, name)| name).collect(), Names { table: self.table, names: places })
    }
}

impl Session {
    pub(super) async fn holder_names(&mut self, keys: HashSet<i32>) -> Result<Names<Holder>> {
        let mut holders = Names { table: "holders", names: HashMap::default() };
        let mut keys = Vec::from_iter(keys);
        keys.sort_unstable();
        let (Some(&first), Some(&last)) = (keys.first(), keys.last()) else { return Ok(holders) };
        // Where most of a range is wanted, reading it all is quicker than looking each one up.
        let is_dense = keys.len() > last.abs_diff(first) as usize / 2;
        let query = if is_dense {
            sqlx::query(sql!("SELECT {HOLDERS} FROM holders WHERE id BETWEEN $1 AND $2"))
                .bind(first)
                .bind(last)
        } else {
            sqlx::query(sql!("SELECT {HOLDERS} FROM holders WHERE id = ANY($1)")).bind(&keys)
        };
        let row = query.fetch_one(&mut self.connection).await?;
        let mut names = row.try_get::<&str, _>(1)?.split('\n');
        holders.names.reserve(keys.len());
        for key in decode::integers(&row, 0)? {
            let member = names.next().and_then(|name| name.parse().ok());
            let account = names.next().and_then(|name| name.parse().ok());
            let (member, account) = member
                .zip(account)
                .ok_or_else(|| bad_projection(format!("holders has no valid name for the id {key}")))?;
            holders.names.insert(key, Holder::new(member, account));
        }
        Ok(holders)
    }

    pub(super) async fn series_names(&mut self, keys: HashSet<i32>) -> Result<Names<Series>> {
        let mut series = Names { table: "series", names: HashMap::default() };
        if keys.is_empty() {
            return Ok(series);
        }
        let sql =
            sql!("SELECT id, {SERIES} FROM series s WHERE id = ANY(ARRAY(SELECT unnest($1::integer[])))");
        let mut rows = sqlx::query(sql).bind(Vec::from_iter(keys)).fetch(&mut self.connection);
        while let Some(row) = rows.try_next().await? {
            series.names.insert(row.try_get(0)?, decode::series(&row, 1)?);
        }
        Ok(series)
    }
}
