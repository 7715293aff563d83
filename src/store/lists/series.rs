//! Series and contracts, with their open interest.

use std::collections::BTreeMap;

use foldhash::HashMap;
use futures_util::TryStreamExt;
use sqlx::Row;

use crate::{
    domain::{ContractCode, Quantity, Seq, Series},
    store::{
        Filter, Result, Session, When,
        decode::{self, SERIES},
        filter::{Sql, and, and_any},
        selection::Selection,
        statements::texts,
    },
};

/// By the series' key.
type OpenInterest = HashMap<i32, Quantity>;

impl Session {
    /// In order. Without `all`, only those that have open interest.
    pub async fn series(
        &mut self,
        filter: &Filter,
        when: When,
        all: bool,
    ) -> Result<Vec<(Series, Quantity)>> {
        let selection = self.select_contracts(filter).await?;
        self.series_of(&selection, when, all).await
    }

    /// Up to `limit` after this one. It works out only the contracts that it comes to.
    pub async fn series_after(
        &mut self,
        filter: &Filter,
        when: When,
        all: bool,
        after: Option<&Series>,
        limit: usize,
    ) -> Result<Vec<(Series, Quantity)>> {
        let mut sql = Sql::new("SELECT code::text FROM contracts WHERE true");
        and_any(&mut sql, "code", self.select_contracts(filter).await?.contracts);
        and(&mut sql, "code >=", after.map(|series| series.contract().as_str()));
        let codes: Vec<String> =
            sql.push(" ORDER BY code").build_query_scalar().fetch_all(&mut self.connection).await?;
        let mut page = Vec::new();
        let mut rest = &codes[..];
        let mut batch = limit / 16 + 2;
        while page.len() < limit && !rest.is_empty() {
            let (next, later) = rest.split_at(batch.min(rest.len()));
            let selection = Selection { contracts: Some(next.to_vec()), ..Selection::default() };
            let rows = self.series_of(&selection, when, all).await?;
            page.extend(rows.into_iter().filter(|(series, _)| Some(series) > after));
            (rest, batch) = (later, batch * 2);
        }
        page.truncate(limit);
        Ok(page)
    }

    /// Of those of the contracts that have any.
    pub async fn open_interest(
        &mut self,
        codes: impl IntoIterator<Item = &ContractCode>,
        when: When,
    ) -> Result<BTreeMap<ContractCode, Quantity>> {
        let selection = Selection { contracts: Some(texts(codes)), ..Selection::default() };
        let mut totals: BTreeMap<ContractCode, Quantity> = BTreeMap::new();
        for (series, open_interest) in self.series_of(&selection, when, false).await? {
            *totals.entry(series.contract().clone()).or_default() += open_interest;
        }
        Ok(totals)
    }

    async fn series_of(
        &mut self,
        selection: &Selection,
        when: When,
        all: bool,
    ) -> Result<Vec<(Series, Quantity)>> {
        let mut rows = if when.is_present() {
            self.series_today(selection, all).await?
        } else {
            self.series_then(selection, when, all).await?
        };
        rows.sort_unstable();
        Ok(rows)
    }

    async fn series_today(&mut self, selection: &Selection, all: bool) -> Result<Vec<(Series, Quantity)>> {
        let mut sql = Sql::new(format!("SELECT open_interest, {SERIES} FROM series s WHERE "));
        sql.push(if all { "movements > 0" } else { "open_interest > 0" });
        and_any(&mut sql, "contract", selection.contracts.clone());
        let mut series = Vec::new();
        let mut rows = sql.build().fetch(&mut self.connection);
        while let Some(row) = rows.try_next().await? {
            series.push((decode::series(&row, 1)?, Quantity::new(row.try_get(0)?)));
        }
        Ok(series)
    }

    async fn series_then(
        &mut self,
        selection: &Selection,
        when: When,
        all: bool,
    ) -> Result<Vec<(Series, Quantity)>> {
        let mut open_interest = OpenInterest::default();
        if all {
            let with_history = self.series_with_history(selection, when).await?;
            open_interest.extend(with_history.into_iter().map(|series| (series, Quantity::ZERO)));
        }
        for ((series, _), quantity) in self.held_at(selection, when).await? {
            if quantity > Quantity::ZERO {
                *open_interest.entry(series).or_default() += quantity;
            }
        }
        let names = self.series_names(open_interest.keys().copied().collect()).await?;
        open_interest.into_iter().map(|(key, quantity)| Ok((names.get(key)?.clone(), quantity))).collect()
    }

    /// It counts back from today's standing movements. One that undoes another counts as minus one.
    async fn series_with_history(&mut self, selection: &Selection, when: When) -> Result<Vec<i32>> {
        let sql = sql!(
            "SELECT id FROM series s LEFT JOIN (
                 SELECT m.series, sum(CASE WHEN m.source IN (SELECT undone_by FROM undone) THEN -1 ELSE 1 END) AS count
                 FROM movement_days d, LATERAL (
                     SELECT series, source FROM movements WHERE command = d.command AND effective_on = d.effective_on
                        AND ($1::text[] IS NULL OR contract = ANY($1)) OFFSET 0) AS m
                 WHERE d.command > $2 OR d.effective_on > $3 GROUP BY m.series) AS later ON later.series = s.id
             WHERE ($1::text[] IS NULL OR contract = ANY($1)) AND s.movements > coalesce(later.count, 0)"
        );
        let known_at = when.known_at.unwrap_or(Seq::MAX);
        let query = sqlx::query_scalar(sql).bind(&selection.contracts).bind(known_at.0).bind(when.as_of);
        Ok(query.fetch_all(&mut self.connection).await?)
    }
}
