//! Which contracts and actions belong together.

use std::collections::BTreeSet;

use super::{Action, Book};
use crate::domain::{ContractCode, event::Listing, refusal::Loaded};

impl Book {
    /// All contracts that have an ancestor in common with the contract of this code, or with those on this share.
    pub fn family(&self, code: &ContractCode) -> Loaded<Vec<ContractCode>> {
        let root = |listing| self.ancestry(listing).last().map(|root| &root.code);
        let listings = || self.loaded_listed().map(|contract| &contract.listing);
        let roots: BTreeSet<_> = match self.find_listed(code)? {
            Some(contract) => BTreeSet::from([root(&contract.listing)]),
            None => listings().filter(|listing| listing.share.as_str() == code.as_str()).map(root).collect(),
        };
        Ok(listings()
            .filter(|listing| roots.contains(&root(listing)))
            .map(|listing| listing.code.clone())
            .collect())
    }

    /// Whether the action is on the contract's share, or has changed or will change a part of its basket.
    pub fn bears_on(&self, action: &Action, listing: &Listing) -> bool {
        let share = &action.terms().share;
        let is_in_basket = match self.run_of(action) {
            Some(applied) => applied.run.baskets.iter().any(|change| change.contract == listing.code),
            None => {
                self.basket(listing, action.ldt()).is_some_and(|basket| basket.shares.contains_key(share))
            }
        };
        *share == listing.share || is_in_basket
    }
}
