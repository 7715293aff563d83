//! The series' settlement prices.

use std::collections::{BTreeMap, BTreeSet};

use super::{Book, Entered, part::require};
use crate::domain::{Actor, Date, Price, Seq, Series, Share, event::Prices, refusal::Loaded};

/// A series' last price is looked for among so many of the latest days on which its share has any.
pub const PRICED_DAYS_SEARCHED: usize = 10;

#[derive(Debug, Clone, Default)]
pub(super) struct SeriesPrices {
    by_series: BTreeMap<(Series, Date), RecordedPrice>,
    days: BTreeSet<(Share, Date)>,
}

#[derive(Debug, Clone)]
pub struct RecordedPrice {
    pub entered: Entered<Price>,
    pub is_replacement: bool,
}

impl SeriesPrices {
    /// They are loaded apart, so not always in order.
    pub fn enter(&mut self, Prices { share, date, prices, reason, .. }: &Prices, by: &Actor, seq: Seq) {
        self.days.insert((share.clone(), *date));
        for (series, price) in prices {
            let new =
                RecordedPrice { entered: Entered::new(price, by, seq), is_replacement: reason.is_some() };
            let kept = self.by_series.entry((series.clone(), *date)).or_insert_with(|| new.clone());
            if kept.entered.seq < seq {
                *kept = new;
            }
        }
    }
}

impl Book {
    pub fn price(&self, series: &Series, date: Date) -> Loaded<Option<Price>> {
        Ok(self.recorded_price(series, date)?.map(|recorded| recorded.entered.value))
    }

    pub fn recorded_price(&self, series: &Series, date: Date) -> Loaded<Option<&RecordedPrice>> {
        self.find_contract(series.contract())?;
        let is_loaded =
            self.is_guarded(date) || self.part.iter().any(|part| part.span.prices.contains(&date));
        require(is_loaded, || format!("the prices of {date}"))?;
        Ok(self.prices.by_series.get(&(series.clone(), date)))
    }

    /// Whether the ledger has any settlement price, on any share. It is loaded with the prices of any day.
    pub fn has_prices(&self) -> Loaded<bool> {
        require(self.part.iter().all(|part| !part.span.prices.is_empty()), || {
            "whether there are prices".into()
        })?;
        Ok(self.has_prices)
    }

    pub fn set_has_prices(&mut self, has_prices: bool) {
        self.has_prices = has_prices;
    }

    /// With its day.
    pub fn price_before(&self, series: &Series, date: Date) -> Loaded<Option<(Date, Price)>> {
        require(self.is_guarded(date), || format!("the prices before {date}"))?;
        let Some(share) = self.share_of(series)? else { return Ok(None) };
        let days = self.prices.days.range((share.clone(), Date::MIN)..(share.clone(), date));
        let Some((_, first)) = days.rev().take(PRICED_DAYS_SEARCHED).last() else { return Ok(None) };
        let last = self.prices.by_series.range((series.clone(), *first)..(series.clone(), date)).next_back();
        Ok(last.map(|((_, day), recorded)| (*day, recorded.entered.value)))
    }

    fn is_guarded(&self, date: Date) -> bool {
        self.part.as_ref().is_none_or(|part| part.span.new_prices.iter().any(|days| days.contains(&date)))
    }
}
