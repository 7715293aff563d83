//! What each basket delivers on a given day, and which baskets a run has changed.

use std::collections::BTreeMap;

use super::{Book, Positions, StepKind};
use crate::domain::{
    Date, Series, Share, Shares, day_after,
    event::{Listing, Run},
    refusal::Loaded,
    terms::Basket,
};

/// A series that a run left as it was, but for what its contract delivers.
pub struct InBasket<'a> {
    pub listing: &'a Listing,
    pub series: &'a Series,
    pub positions: Positions,
    /// Before and after.
    pub delivers: [Basket; 2],
}

impl Book {
    /// What the contract delivers at the close of `date`, if it is a basket.
    pub fn basket(&self, listing: &Listing, date: Date) -> Option<Basket> {
        let listed = listing.basket.clone()?;
        let mut days: BTreeMap<Date, Vec<_>> = BTreeMap::new();
        for run in self.basket_runs(listing).into_iter().filter(|run| run.terms.ex_date <= date) {
            for change in run.baskets.iter().filter(|change| change.contract == listing.code) {
                days.entry(run.terms.ex_date).or_default().push((&run.terms.share, &change.becomes));
            }
        }
        days.values().try_fold(listed, |basket, changes| basket.substitute(changes))
    }

    /// The same, basket or not.
    pub fn deliverable(&self, listing: &Listing, date: Date) -> Basket {
        self.basket(listing, date).unwrap_or_else(|| Basket::of(&listing.share, listing.size))
    }

    /// The contracts whose baskets hold this share at the close of `date`, and how much of it.
    pub fn baskets_holding(&self, share: &Share, date: Date) -> Loaded<Vec<(&Listing, Basket, Shares)>> {
        let live = self.related_contracts(share)?.into_iter().filter(|contract| {
            contract.is_listed
                && contract.listing.listed_on <= Some(date)
                && contract.terminated_on.is_none_or(|day| day > date)
        });
        let holding = live.filter_map(|contract| {
            let basket = self.basket(&contract.listing, date)?;
            basket.shares.get(share).copied().map(|shares| (&contract.listing, basket, shares))
        });
        Ok(holding.collect())
    }

    pub fn baskets_changed_by(&self, run: &Run) -> Loaded<Vec<&Listing>> {
        let mut listings = Vec::new();
        for change in &run.baskets {
            listings.extend(self.find_contract(&change.contract)?.map(|contract| &contract.listing));
        }
        Ok(listings)
    }

    /// An option on a basket that the run changes, which has since gone through exercise at its expiry.
    pub fn exercised_since(&self, run: &Run) -> Loaded<Option<&Series>> {
        let is_changed = |series: &&Series| {
            series.kind().is_option()
                && run.baskets.iter().any(|change| change.contract == *series.contract())
        };
        for (_, step) in self.related_steps(&run.terms.share)? {
            let order = step.order.and_then(|order| self.expiry_orders().get(&order));
            if let StepKind::Expiry(expiry) = &step.kind
                && step.date >= run.terms.ex_date
                && order.is_some_and(|order| order.exercise)
                && let Some(series) = expiry.series.iter().find(is_changed)
            {
                return Ok(Some(series));
            }
        }
        Ok(None)
    }

    /// Each series whose basket the run changed, with its positions at LDT.
    pub fn positions_in_baskets(&self, run: &Run) -> Loaded<Vec<InBasket<'_>>> {
        let mut all = Vec::new();
        for listing in self.baskets_changed_by(run)? {
            let delivers =
                [run.ldt, run.terms.ex_date].map(|day| self.basket(listing, day).unwrap_or_default());
            for series in self.series_in(&listing.code, day_after(run.ldt))? {
                let positions = self.positions(series, run.ldt)?;
                if series.outlives(run.ldt) && !positions.is_empty() {
                    all.push(InBasket { listing, series, positions, delivers: delivers.clone() });
                }
            }
        }
        Ok(all)
    }
}
