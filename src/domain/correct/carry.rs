//! Later deals in a series that the restatement replaces.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::Range,
};

use super::{
    changes::Changes,
    effect::{Carried, Change},
    undo,
};
use crate::domain::{
    ContractCode, Date, Seq, Series, Share,
    book::{Book, Booked},
    day_after,
    decide::Journal,
    event::{ExpiryMove, LaterDeals, Listing, Run, Undo},
    refusal::{Loaded, Refusal, some_of},
};

/// Follows the old book and the new one side by side, run by run.
pub struct Carry {
    /// The restatement's first event. A deal after it is part of the correction, and already right.
    cause: Seq,
    choice: Option<LaterDeals>,
    shares: BTreeSet<Share>,
    /// For a series of the old book, the series that hold the same positions in the new one.
    counterparts: BTreeMap<Series, BTreeSet<Series>>,
    /// The expiry moves that the correction takes back, each turned round, and then the one that it orders.
    moves: Vec<ExpiryMove>,
    displaced: Vec<Carried>,
    /// The first deal that has more than one counterpart, in words.
    ambiguous: Option<String>,
}

impl Carry {
    pub fn new(cause: Seq, choice: Option<LaterDeals>, changes: &Changes) -> Self {
        let mut moves = Vec::new();
        for change in &changes.made {
            match change {
                Change::UnmoveExpiry(order) => {
                    moves.push(ExpiryMove { from: order.to, to: order.from, ..order.clone() })
                }
                Change::MoveExpiry(order) => moves.push(order.clone()),
                _ => {}
            }
        }
        let shares = changes.shares();
        Self {
            cause,
            choice,
            shares,
            counterparts: BTreeMap::new(),
            moves,
            displaced: Vec::new(),
            ambiguous: None,
        }
    }

    /// Before the first run that is done again, only an expiry move can have displaced a deal.
    pub fn deals_before(&mut self, journal: &mut Journal, first_ex_date: Date) -> Result<(), Refusal> {
        match self.moves.iter().map(|order| day_after(order.date)).min() {
            Some(first) if first < first_ex_date => self.deals(journal, first..first_ex_date),
            _ => Ok(()),
        }
    }

    fn after_moves(&self, share: Option<&Share>, mut series: Series, date: Date) -> Series {
        for order in self.moves.iter().filter(|order| order.date < date) {
            series = share.and_then(|share| order.successor(share, &series)).unwrap_or(series);
        }
        series
    }

    /// Steps both books over one ex-date.
    pub fn advance(&mut self, book: &Book, old: Option<&Run>, new: Option<&Run>) -> Loaded<()> {
        let mut next: BTreeMap<Series, BTreeSet<Series>> = BTreeMap::new();
        for (old_before, old_after) in self.old_moves(old, new) {
            for new_before in self.counterparts_of(book, old_before)? {
                let moved = match new {
                    Some(run) => run.successor(book, &new_before)?,
                    None => None,
                };
                let new_after = moved.map_or(new_before, |(successor, _)| successor);
                next.entry(old_after.clone()).or_default().insert(new_after);
            }
        }
        follow_expiry_moves(book, &mut next)?;
        self.counterparts.extend(next);
        Ok(())
    }

    /// Where each series went in the old book on this ex-date.
    fn old_moves<'a>(&'a self, old: Option<&'a Run>, new: Option<&'a Run>) -> Vec<(&'a Series, &'a Series)> {
        if let Some(old) = old
            && old.treatment.scaling().is_some()
        {
            return old
                .series
                .iter()
                .filter_map(|adjustment| Some((&adjustment.from, adjustment.to.as_ref()?)))
                .collect();
        }
        // The old book stood still, so each series that the new run adjusts is its own successor there.
        let adjusted = new.into_iter().flat_map(|run| &run.series).map(|adjustment| &adjustment.from);
        let followed: BTreeSet<&Series> = self.counterparts.values().flatten().collect();
        let all = adjusted.filter(|series| !followed.contains(series)).chain(self.counterparts.keys());
        all.map(|series| (series, series)).collect()
    }

    fn counterparts_of(&self, book: &Book, series: &Series) -> Loaded<BTreeSet<Series>> {
        match self.counterparts.get(series) {
            Some(counterparts) => Ok(counterparts.clone()),
            None => Ok(BTreeSet::from([series.in_contract(book.replacement(series.contract())?.clone())])),
        }
    }

    /// The series of the new book that hold, at their expiry, what `series` held in the old one.
    pub fn list_successors(&self, book: &Book, series: &Series) -> Loaded<Vec<Series>> {
        let share = book.share_of(series)?;
        let counterparts = self.counterparts_of(book, series)?.into_iter();
        Ok(counterparts.map(|counterpart| self.after_moves(share, counterpart, Date::MAX)).collect())
    }

    /// Whether another series of the old book has the same counterpart.
    pub fn is_merged(&self, series: &Series) -> bool {
        let Some(own) = self.counterparts.get(series) else { return false };
        self.counterparts
            .iter()
            .any(|(other, counterparts)| other != series && !counterparts.is_disjoint(own))
    }

    /// Moves the displaced deals of these days, unless they are to be kept.
    pub fn deals(&mut self, journal: &mut Journal, days: Range<Date>) -> Result<(), Refusal> {
        if self.choice == Some(LaterDeals::Keep) {
            return Ok(());
        }
        let mut deals = journal.book.deals_on(&self.shares, days.start)?;
        deals.retain(|booked| booked.seq < self.cause && days.contains(&booked.deal.date()));
        for Booked { seq, deal, .. } in deals.into_iter().cloned().collect::<Vec<_>>() {
            let counterparts = Vec::from_iter(self.counterparts_of(&journal.book, deal.series())?);
            let [counterpart] = &counterparts[..] else {
                let series = counterparts.iter().map(ToString::to_string).collect::<Vec<_>>().join(" or ");
                self.ambiguous = Some(format!("{deal}, now {series}"));
                return Err(Refusal::CarryAmbiguous {
                    id: deal.id().clone(),
                    deal: deal.to_string(),
                    series,
                });
            };
            let share = journal.book.share_of(deal.series())?.cloned();
            let counterpart = self.after_moves(share.as_ref(), counterpart.clone(), deal.date());
            if counterpart == *deal.series() {
                continue;
            }
            let carried = deal.carried_to(counterpart.clone());
            self.displaced.push(Carried { deal: deal.clone(), to: counterpart });
            undo::input(journal, self.cause, Undo { seq, share, action: None, deal: Some(deal) })?;
            journal.follow(self.cause, carried.date(), carried.booked());
        }
        Ok(())
    }

    /// The deals that were carried. With no choice made they were carried only to find them all.
    pub fn finish(self) -> Result<Vec<Carried>, Refusal> {
        let is_any_displaced = !self.displaced.is_empty() || self.ambiguous.is_some();
        if self.choice.is_none() && is_any_displaced {
            let deals = self.displaced.iter().map(ToString::to_string).chain(self.ambiguous);
            let ids = self.displaced.iter().map(|carried| carried.deal.id().clone()).collect();
            return Err(Refusal::CarryOrKeep { ids, deals: some_of(deals) });
        }
        Ok(self.displaced)
    }
}

/// A series and its counterparts stay so under any expiry that a move gives them.
fn follow_expiry_moves(book: &Book, counterparts: &mut BTreeMap<Series, BTreeSet<Series>>) -> Loaded<()> {
    for (_, order) in book.expiry_moves_in_turn() {
        for (old, new) in counterparts.clone() {
            if let Some(moved) = book.share_of(&old)?.and_then(|share| order.successor(share, &old)) {
                counterparts
                    .entry(moved)
                    .or_insert_with(|| new.iter().map(|series| series.expiring_on(order.to)).collect());
            }
        }
    }
    Ok(())
}

impl Book {
    /// The contract itself, or if it is no longer listed, the one that took its place.
    fn replacement<'a>(&'a self, code: &'a ContractCode) -> Loaded<&'a ContractCode> {
        if let Some(relisted) = self.relisted(code)? {
            return Ok(&relisted.code);
        }
        match self.unlisted(code)?.and_then(|gone| gone.parent.as_ref()) {
            Some(parent) => self.replacement(parent),
            None => Ok(code),
        }
    }

    /// The contract that its action now lists in the place of one that is no longer listed.
    pub(super) fn relisted(&self, code: &ContractCode) -> Loaded<Option<&Listing>> {
        let Some(Listing { parent: Some(parent), action: Some(action), .. }) = self.unlisted(code)? else {
            return Ok(None);
        };
        let parent = self.replacement(parent)?;
        Ok(self.listed_by(action)?.into_iter().find(|listing| listing.parent.as_ref() == Some(parent)))
    }

    fn unlisted(&self, code: &ContractCode) -> Loaded<Option<&Listing>> {
        Ok(self.find_contract(code)?.filter(|contract| !contract.is_listed).map(|contract| &contract.listing))
    }
}
