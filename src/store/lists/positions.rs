//! Positions, by holder and then series, with no zeros.

use foldhash::HashMap;
use sqlx::Row;

use crate::{
    domain::{Holder, Quantity, Series},
    store::{
        Filter, Result, Session, When,
        blocks::{Held, PositionKey},
        decode,
        filter::Sql,
        selection::Selection,
    },
};

type Position = (Holder, Series, Quantity);

impl Session {
    pub async fn positions(
        &mut self,
        filter: &Filter,
        when: When,
    ) -> Result<impl Iterator<Item = Position> + use<>> {
        let selection = self.select(filter).await?;
        let held = self.held_at(&selection, when).await?;
        self.with_names(held).await
    }

    /// Up to `limit` after this one. It costs what it gives, not what comes before.
    pub async fn positions_after(
        &mut self,
        filter: &Filter,
        when: When,
        after: Option<&(Holder, Series)>,
        limit: usize,
    ) -> Result<Vec<Position>> {
        let of_contracts = self.select_contracts(filter).await?;
        let is_after = |(holder, series, _): &Position| after.is_none_or(|(h, s)| (holder, series) > (h, s));
        let mut page = Vec::new();
        let mut from = after.map(|(holder, _)| holder.clone());
        let mut batch = limit / 4 + 2;
        loop {
            let (holders, next) = self.holders_from(filter, from.as_ref(), batch).await?;
            let selection =
                Selection { holders: Some(holders.iter().copied().collect()), ..of_contracts.clone() };
            let held = self.held_at(&selection, when).await?;
            page.extend(self.with_names(of_first_holders(held, &holders, limit)).await?.filter(is_after));
            if page.len() >= limit || next.is_none() {
                page.truncate(limit);
                return Ok(page);
            }
            // Many holders may have nothing to show, so each batch is larger than the last.
            (from, batch) = (next, batch * 4);
        }
    }

    /// The keys of up to `count` holders from this one on, in order, and the holder after them.
    async fn holders_from(
        &mut self,
        filter: &Filter,
        from: Option<&Holder>,
        count: usize,
    ) -> Result<(Vec<i32>, Option<Holder>)> {
        let mut sql = Sql::new("SELECT id, member, account FROM holders WHERE true");
        filter.on_holder(&mut sql);
        if let Some(from) = from {
            sql.push(" AND (member, account) >= (").push_bind(from.member().as_str());
            sql.push(", ").push_bind(from.account().as_str()).push(")");
        }
        sql.push(format!(" ORDER BY member, account LIMIT {count} + 1"));
        let rows = sql.build().fetch_all(&mut self.connection).await?;
        let keys = rows.iter().take(count).map(|row| row.try_get(0)).collect::<Result<_, _>>()?;
        Ok((keys, rows.get(count).map(|row| decode::holder(row, 1)).transpose()?))
    }

    /// By holder, then series.
    pub(super) async fn with_names<T>(
        &mut self,
        mut held: Vec<(PositionKey, T)>,
    ) -> Result<impl Iterator<Item = (Holder, Series, T)> + use<T>> {
        let holders = held.iter().map(|((_, holder), _)| *holder).collect();
        let series = held.iter().map(|((series, _), _)| *series).collect();
        let (holders, holder_places) = self.holder_names(holders).await?.sorted();
        let (series, series_places) = self.series_names(series).await?.sorted();
        // Places take the keys' own room, since a year's rows are too many to hold twice.
        for ((series, holder), _) in &mut held {
            *series = *series_places.get(*series)? as i32;
            *holder = *holder_places.get(*holder)? as i32;
        }
        held.sort_unstable_by_key(|((series, holder), _)| (*holder, *series));
        let named = move |((s, h), value)| (holders[h as usize].clone(), series[s as usize].clone(), value);
        Ok(held.into_iter().map(named))
    }
}

/// Enough to fill a page, even if the first holder's positions have all been shown.
fn of_first_holders(held: Held, holders: &[i32], limit: usize) -> Held {
    let mut by_holder: HashMap<i32, Held> = HashMap::default();
    for position @ ((_, holder), _) in held {
        by_holder.entry(holder).or_default().push(position);
    }
    let mut in_order = holders.iter().map(|holder| by_holder.remove(holder).unwrap_or_default());
    let mut wanted = in_order.next().unwrap_or_default();
    let enough = wanted.len() + limit;
    for positions in in_order {
        if wanted.len() >= enough {
            break;
        }
        wanted.extend(positions);
    }
    wanted
}
