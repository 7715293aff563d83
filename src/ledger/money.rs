//! Questions about money: prices, values, cash and deliveries.

use std::{collections::BTreeMap, io};

use super::{EventFilter, Ledger, Query, Result, queries::needs};
use crate::domain::{
    ActionId, Date, EARLIEST, Price, Seq, Series, Share,
    book::{Needs, Subject},
    day_after,
    view::{CashRow, Deliveries, DeliveryRow, PriceRow, Values},
};

/// Which prices of a list.
#[derive(Default)]
pub struct PriceWindow {
    pub date: Option<Date>,
    pub after: Option<(Date, Series)>,
    pub limit: Option<usize>,
}

impl Ledger {
    /// By day, then series.
    pub async fn prices(
        &self,
        query: &Query,
        PriceWindow { date, after, limit }: PriceWindow,
        mut take: impl FnMut(Series, PriceRow) -> io::Result<()>,
    ) -> Result<()> {
        self.read_at(query, async |session, when| {
            let mut first = date.max(after.as_ref().map(|(day, _)| *day)).unwrap_or(EARLIEST);
            let last = date.into_iter().chain(when.as_of).min().unwrap_or(Date::MAX);
            let mut left = limit.unwrap_or(usize::MAX);
            while left > 0
                && let Some(day) = session.next_priced_day(first).await?.filter(|day| *day <= last)
            {
                let mut rows = BTreeMap::new();
                for (seq, recorded) in session.prices_on(day, &query.filter, when).await? {
                    for (series, price) in recorded.prices {
                        let row = PriceRow::new(day, &series, price, recorded.reason.clone(), seq);
                        rows.insert((day, series), row);
                    }
                }
                rows.retain(|key, _| Some(key) > after.as_ref());
                for ((_, series), row) in rows.into_iter().take(left) {
                    take(series, row)?;
                    left -= 1;
                }
                first = day_after(day);
            }
            Ok(())
        })
        .await
    }

    /// Of the run that stands, or else of the one that would be, perhaps at a supposed close.
    pub async fn values(&self, id: &ActionId, close: Option<Price>, query: &Query) -> Result<Values> {
        self.read_at(query, async |session, when| {
            let known_at = when.known_at.unwrap_or(Seq::MAX);
            let needs = Needs::of([Subject::Action(id.clone()), Subject::Codes]);
            let book = session.load_as_known(known_at, needs, |facts| Values::span(facts, id)).await?;
            let values = Values::new(book, id, close)?;
            self.warn(values.warnings()?);
            Ok(values)
        })
        .await
    }

    pub async fn cash(
        &self,
        query: &Query,
        window: &EventFilter,
        mut take: impl FnMut(CashRow) -> io::Result<()>,
    ) -> Result<()> {
        self.read_at(query, async |session, when| {
            if let Some(action) = &window.action
                && session.shares_of_action(action).await?.is_empty()
            {
                self.report_unknown("action", action.to_string())?;
            }
            let visit = |seq, date, cash| Result::<()>::Ok(take(CashRow::new(seq, date, cash))?);
            session.cash(&query.filter, when, window, visit).await
        })
        .await
    }

    pub async fn deliveries(&self, expiry: Date, query: &Query) -> Result<Vec<DeliveryRow>> {
        self.read_at(query, async |session, when| {
            let filter = &query.filter;
            let known_at = when.known_at.unwrap_or(Seq::MAX);
            let needs = needs(filter).starting_on(expiry);
            let book =
                session.load_as_known(known_at, needs, |facts| Deliveries::span(facts, expiry)).await?;
            let deliveries = Deliveries::new(&book, expiry, |listing, delivers, holder| {
                let is_on_share =
                    |share: &Share| *share == listing.share || delivers.shares.contains_key(share);
                filter.share.iter().all(is_on_share)
                    && filter.contract.iter().all(|code| *code == listing.code)
                    && filter.admits(holder)
            })?;
            self.warn(deliveries.warnings);
            Ok(deliveries.rows)
        })
        .await
    }
}
