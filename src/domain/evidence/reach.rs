//! Where a stretch of the log could have broken a law.

use std::collections::BTreeMap;

use crate::domain::{
    ContractCode, Date, DealId, EARLIEST, Share,
    book::{Book, Needs, Subject, keep_earlier},
    day_after,
    event::{Event, Record},
    refusal::Loaded,
    value::calendar::LONGEST_CLOSURE,
};

/// Each from the first day that an event bears on.
#[derive(Debug, Default)]
pub struct Reach {
    contracts: foldhash::HashMap<ContractCode, Date>,
    shares: BTreeMap<Share, Date>,
    every_share: Option<Date>,
    pub deal_ids: Vec<DealId>,
}

impl Reach {
    pub fn add(&mut self, record: &Record) {
        let date = record.effective_on;
        record.event.for_each_leg(|(series, ..)| {
            let first = self.contracts.entry(series.contract().clone()).or_insert(date);
            *first = date.min(*first);
        });
        self.deal_ids.extend(record.event.deal().map(|deal| deal.id().clone()));
        let from = match &record.event {
            Event::ActionApplied(run) => day_after(run.ldt),
            Event::Undone(_) => date.checked_sub_days(LONGEST_CLOSURE).unwrap_or(date),
            // A contract's size is part of what every run on it was worked out on.
            Event::ContractAmended(_) => EARLIEST,
            Event::PortingOrdered(_)
            | Event::ExpiryMoveOrdered(_)
            | Event::SeriesExpired(_)
            | Event::ContractTerminated(_) => date,
            _ => return,
        };
        match record.event.topic().share() {
            Some(share) => keep_earlier(&mut self.shares, share.clone(), from),
            None => self.every_share = Some(self.every_share.map_or(from, |first| first.min(from))),
        }
    }

    pub fn needs(&self) -> Needs<'static> {
        let days = self.shares.values().chain(self.contracts.values()).chain(&self.every_share);
        let first_day = days.min().copied().unwrap_or(EARLIEST);
        Needs::of(self.shares.keys().cloned().map(Subject::Share))
            .and(self.every_share.map(|_| Subject::EveryShare))
            .and_contracts(self.contracts.keys())
            .starting_on(first_day)
    }

    /// The first day on each share that it reaches, and on those related to one.
    pub fn first_days(&self, facts: &Book) -> Loaded<BTreeMap<Share, Date>> {
        let mut reached = self.shares.clone();
        for (code, date) in &self.contracts {
            if let Some(contract) = facts.find_contract(code)? {
                keep_earlier(&mut reached, contract.listing.share.clone(), *date);
            }
        }
        if let Some(date) = self.every_share {
            for share in facts.loaded_shares() {
                keep_earlier(&mut reached, share, date);
            }
        }
        let mut first_days = BTreeMap::new();
        for (share, date) in reached {
            for related in facts.related(&share)? {
                keep_earlier(&mut first_days, related, date);
            }
        }
        Ok(first_days)
    }
}
