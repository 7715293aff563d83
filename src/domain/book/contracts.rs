//! Contracts, their codes, and the shares that they join.

use std::collections::BTreeSet;

use super::{Action, Book, Subject};
use crate::domain::{
    ActionId, ContractCode, Date, Party, Seq, Series, Share, Shares,
    event::{Class, Listing},
    refusal::{Loaded, Refusal},
};

#[derive(Debug, Clone)]
pub struct Contract {
    pub listing: Listing,
    /// Of its first listing.
    pub seq: Seq,
    /// Not once its run is undone. Its code stays taken.
    pub is_listed: bool,
    pub terminated_on: Option<Date>,
    /// Whether a termination of it was undone. A batch does not terminate it again.
    pub was_reinstated: bool,
}

impl Contract {
    pub fn is_terminated_by(&self, day: Date) -> bool {
        self.terminated_on.is_some_and(|last_day| last_day <= day)
    }

    pub fn is_live_temporary(&self) -> bool {
        self.is_listed && self.listing.class == Class::Temporary && self.terminated_on.is_none()
    }
}

impl Book {
    /// The contract that has or had this code.
    pub fn find_contract(&self, code: &ContractCode) -> Loaded<Option<&Contract>> {
        let contract = self.contracts.get(code);
        if contract.is_none() {
            self.require_shares(&Subject::Contract(code.clone()))?;
        }
        Ok(contract)
    }

    pub fn find_listed(&self, code: &ContractCode) -> Loaded<Option<&Contract>> {
        Ok(self.find_contract(code)?.filter(|contract| contract.is_listed))
    }

    /// `None` unless the contract is listed.
    pub fn find_size(&self, code: &ContractCode) -> Loaded<Option<Shares>> {
        Ok(self.find_listed(code)?.map(|contract| contract.listing.size))
    }

    pub fn contract(&self, code: &ContractCode) -> Result<&Contract, Refusal> {
        self.find_listed(code)?.ok_or_else(|| Refusal::UnknownContract { code: code.clone() })
    }

    /// As [`Self::contract`], but the error names the pending action whose run would list the code.
    pub fn require_listed(&self, code: &ContractCode) -> Result<&Contract, Refusal> {
        if let Some(contract) = self.find_listed(code)? {
            return Ok(contract);
        }
        let listed_before_by = self.contracts.get(code).and_then(|contract| contract.listing.action.as_ref());
        let lists_code = |action: &&Action| {
            listed_before_by == Some(action.id())
                || action.terms().new_codes.values().any(|named| named == code)
        };
        Err(match self.actions.values().filter(|action| action.is_pending()).find(lists_code) {
            Some(action) => Refusal::ContractPending { code: code.clone(), action: action.id().clone() },
            None => Refusal::UnknownContract { code: code.clone() },
        })
    }

    /// `None` if no contract ever had the series' code.
    pub fn share_of(&self, series: &Series) -> Loaded<Option<&Share>> {
        Ok(self.find_contract(series.contract())?.map(|contract| &contract.listing.share))
    }

    pub fn is_basket(&self, series: &Series) -> Loaded<bool> {
        Ok(self.find_contract(series.contract())?.is_some_and(|contract| contract.listing.basket.is_some()))
    }

    /// Those that are listed, in byte order of their codes.
    pub fn contracts_on(&self, share: &Share) -> Loaded<Vec<&Contract>> {
        self.require_share(share)?;
        Ok(self.loaded_listed().filter(|contract| contract.listing.share == *share).collect())
    }

    /// The contracts of a share and of those related to it, listed or not.
    pub fn related_contracts(&self, share: &Share) -> Loaded<Vec<&Contract>> {
        let related = self.related(share)?;
        Ok(self.contracts.values().filter(|contract| related.contains(&contract.listing.share)).collect())
    }

    pub fn listed_by(&self, id: &ActionId) -> Loaded<Vec<&Listing>> {
        self.find_action(id)?;
        let listings = self.loaded_listed().map(|contract| &contract.listing);
        Ok(listings.filter(|listing| listing.action.as_ref() == Some(id)).collect())
    }

    /// Those that are loaded. They include every one that has no open interest.
    pub fn live_temporary_contracts(&self) -> Loaded<Vec<&Contract>> {
        self.require_shares(&Subject::DormantContracts)?;
        Ok(self.contracts.values().filter(|contract| contract.is_live_temporary()).collect())
    }

    /// Every share in which the party holds anything during `date`, among others.
    pub fn shares_held_by(&self, party: &Party, date: Date) -> Loaded<BTreeSet<Share>> {
        self.require_shares(&Subject::HeldBy(party.clone(), date))?;
        Ok(self.loaded_shares())
    }

    /// Every share on which an order to expire `date` would close a series, among others.
    pub fn shares_expiring_by(&self, date: Date) -> Loaded<BTreeSet<Share>> {
        self.require_shares(&Subject::SeriesDue(date))?;
        Ok(self.loaded_shares())
    }

    pub fn loaded_contracts(&self) -> impl Iterator<Item = &Contract> {
        self.contracts.values()
    }

    pub fn loaded_listed(&self) -> impl Iterator<Item = &Contract> {
        self.contracts.values().filter(|contract| contract.is_listed)
    }

    pub fn loaded_links(&self) -> &BTreeSet<(Share, Share)> {
        &self.links
    }

    pub fn loaded_shares(&self) -> BTreeSet<Share> {
        let linked = self.links.iter().map(|(share, _)| share);
        self.contracts.values().map(|contract| &contract.listing.share).chain(linked).cloned().collect()
    }

    /// The share, and all that are linked to it, however distantly.
    pub fn related(&self, share: &Share) -> Loaded<BTreeSet<Share>> {
        self.require_share(share)?;
        Ok(self.linked_to(share))
    }

    pub(super) fn linked_to(&self, share: &Share) -> BTreeSet<Share> {
        let mut related = BTreeSet::from([share.clone()]);
        while let Some((_, next)) =
            self.links.iter().find(|(one, other)| related.contains(one) && !related.contains(other))
        {
            related.insert(next.clone());
        }
        related
    }

    /// A contract's listing, then its parent's, and so on. A parent is always loaded with its child.
    pub fn ancestry<'a>(&'a self, listing: &'a Listing) -> impl Iterator<Item = &'a Listing> {
        let parent = |child: &&Listing| Some(&self.contracts.get(child.parent.as_ref()?)?.listing);
        // A forged log could hold a cycle.
        std::iter::successors(Some(listing), parent).take(self.contracts.len() + 1)
    }

    pub fn standard_ancestor<'a>(&'a self, listing: &'a Listing) -> &'a Listing {
        self.ancestry(listing).find(|ancestor| ancestor.class == Class::Standard).unwrap_or(listing)
    }

    /// A contract from a file. A run may take it over, if it is the very contract that the run would list.
    pub fn imported_on(&self, share: &Share, code: &ContractCode) -> Loaded<Option<&Listing>> {
        let mut listings = self.contracts_on(share)?.into_iter().map(|contract| &contract.listing);
        Ok(listings.find(|listing| listing.code == *code && listing.action.is_none()))
    }

    /// Whether a run listed it under a code that the exchange's files will not know.
    pub fn has_made_up_code(&self, listing: &Listing) -> bool {
        let action = listing.action.as_ref().and_then(|id| self.actions.get(id));
        action.is_some_and(|action| action.terms().new_codes.values().all(|code| *code != listing.code))
    }

    pub fn is_code_taken(&self, code: &ContractCode) -> Loaded<bool> {
        self.require(&Subject::Codes)?;
        Ok(self.contracts.contains_key(code) || self.other_codes.taken.contains(code))
    }

    /// The announced or postponed action whose `new_codes` name this code.
    pub fn code_promised_to(&self, code: &ContractCode) -> Loaded<Option<&ActionId>> {
        self.require(&Subject::Codes)?;
        let mut pending = self.actions.values().filter(|action| action.is_pending());
        let action = pending.find(|action| action.terms().new_codes.values().any(|named| named == code));
        Ok(action.map(|action| action.id()).or(self.other_codes.promised.get(code)))
    }

    /// A code belongs for ever to one action and source contract.
    pub fn is_code_free(
        &self,
        code: &ContractCode,
        action: &ActionId,
        source: &ContractCode,
    ) -> Loaded<bool> {
        let is_ours = self.contracts.get(code).is_some_and(|contract| {
            contract.listing.action.as_ref() == Some(action)
                && contract.listing.parent.as_ref() == Some(source)
        });
        let is_promised = self.code_promised_to(code)?.is_some_and(|other| other != action);
        Ok(!is_promised && (is_ours || !self.is_code_taken(code)?))
    }
}
