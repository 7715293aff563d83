//! The shares' closing prices.

use std::fmt;

use super::{Action, Book, Entered, Reference, part::require};
use crate::domain::{Date, Price, Share, day_before, event::Close, refusal::Loaded, terms::ShareOutcome};

/// What a share is taken to be worth on a day that may have no close.
#[derive(Debug, Clone, Copy)]
pub struct ShareWorth {
    pub price: Price,
    pub closed_on: Date,
    pub is_adjusted: bool,
}

impl fmt::Display for ShareWorth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let note = if self.is_adjusted { " (adjusted for the runs since)" } else { "" };
        write!(f, "{} on {}{note}", self.price, self.closed_on)
    }
}

impl Book {
    pub fn close(&self, share: &Share, date: Date) -> Loaded<Option<Price>> {
        Ok(self.entered_close(share, date)?.map(|close| close.value.price))
    }

    pub fn entered_close(&self, share: &Share, date: Date) -> Loaded<Option<&Entered<Close>>> {
        self.require_closes(share, date, date)?;
        Ok(self.closes.get(&(share.clone(), date)))
    }

    pub fn close_before(&self, share: &Share, date: Date) -> Loaded<Option<&Close>> {
        self.require_closes(share, date, day_before(date))?;
        let earlier = (share.clone(), Date::MIN)..(share.clone(), date);
        Ok(self.closes.range(earlier).next_back().map(|(_, close)| &close.value))
    }

    /// That of `date`, or else the last one before it.
    pub fn last_close(&self, share: &Share, date: Date) -> Loaded<Option<&Close>> {
        let of_day = self.entered_close(share, date)?.map(|close| &close.value);
        Ok(of_day.or(self.close_before(share, date)?))
    }

    /// The last close, as each run since has adjusted it. None holds once the share has been unbundled or has ceased.
    pub fn worth_of_share(&self, share: &Share, date: Date) -> Loaded<Option<ShareWorth>> {
        let Some(close) = self.last_close(share, date)? else { return Ok(None) };
        let mut runs = self.adjustments_of(share)?;
        runs.retain(|run| close.date < run.terms.ex_date && run.terms.ex_date <= date);
        if runs.iter().any(|run| run.terms.share_outcome() != ShareOutcome::Continues) {
            return Ok(None);
        }
        let scalings = runs.iter().filter_map(|run| run.treatment.scaling());
        let exact = scalings.fold(close.price.exact(), |price, scaling| scaling.ex_price(price));
        let is_adjusted = !runs.is_empty();
        let price = if is_adjusted { Price::rounded(&exact, 6) } else { Some(close.price) };
        Ok(price.map(|price| ShareWorth { price, closed_on: close.date, is_adjusted }))
    }

    /// From `first` up to the day before `end`, latest first.
    pub fn closes_between(&self, share: &Share, first: Date, end: Date) -> Loaded<Vec<&Close>> {
        self.require_closes(share, first, day_before(end))?;
        let closes = self.closes.range((share.clone(), first)..(share.clone(), end));
        Ok(closes.rev().map(|(_, close)| &close.value).collect())
    }

    /// A close that replaces another is one of its share's facts, so this needs no span.
    pub fn is_close_replaced(&self, action: &Action) -> bool {
        let close = self.closes.get(&(action.terms().priced_share().clone(), action.ldt()));
        close.is_some_and(|close| close.value.reason.is_some())
    }

    /// For a share that has no earlier close.
    pub fn reference(&self, share: &Share) -> Loaded<Option<Reference>> {
        self.require_share(share)?;
        let is_loaded = self.part.as_ref().is_none_or(|part| part.span.references.is_some());
        require(is_loaded, || format!("the reference price of {share}"))?;
        Ok(self.references.get(share).copied())
    }

    fn require_closes(&self, share: &Share, from: Date, to: Date) -> Loaded<()> {
        self.require_share(share)?;
        require(self.reaches(to), || format!("the close of {share} on {to}"))?;
        self.require_from(from, |span| span.closes, || format!("the close of {share}"))
    }
}
