//! From a correction to the inputs that really change, and how far back each reaches on its share.

mod action;
mod book;
mod deals;
mod files;
mod lifecycle;
mod prices;

use std::collections::{BTreeMap, BTreeSet, btree_map::Entry};

use super::{effect::Change, undo};
use crate::domain::{
    ActionId, ContractCode, Date, Seq, Share,
    book::{Book, Moment, Phase, StepKind, keep_earlier},
    day_after,
    decide::{Journal, contracts, opening, terminate},
    event::{Announcement, Correction, Event, Undo, input::File},
    refusal::{Loaded, Refusal, Warning},
};

pub use deals::names;

#[derive(Debug, Default)]
pub struct Changes {
    /// With none, the correction changes nothing.
    pub made: Vec<Change>,
    pub warnings: Vec<Warning>,
    /// The guards that its confirmation lifts.
    pub overruled: Vec<Refusal>,
    /// The moment from which each share is restated.
    pub starts: BTreeMap<Share, Moment>,
    /// The inputs that are taken back.
    pub undone: BTreeMap<Seq, Undo>,
    pub inputs: Vec<(Date, Event)>,
    pub openings: Vec<(opening::SeriesRows, Date)>,
    /// The steps that are undone and not done again.
    pub taken_back: BTreeSet<Seq>,
    /// An action that is to run, and has no run to do again.
    pub missed: Option<ActionId>,
    /// The named action's terms and LDT, as they are to be.
    announcement: Option<Announcement>,
    /// The share of each contract that the correction lists.
    new_contracts: BTreeMap<ContractCode, Share>,
}

impl Changes {
    pub fn of(journal: &Journal, correction: &Correction) -> Result<Self, Refusal> {
        let Journal { book, today, .. } = journal;
        let mut changes = Self::of_facts(book, *today, correction)?;
        if let Some(price) = correction.close
            && let Some(announcement) = changes.announcement.clone()
        {
            changes.close(book, *today, &announcement, price, correction)?;
        }
        if let Some(file) = &correction.prices {
            changes.prices(book, *today, file, correction)?;
        }
        changes.screen(book, correction)?;
        changes.made.extend(changes.missed.clone().map(Change::Apply));
        for share in &correction.restate {
            changes.repair(journal, share)?;
        }
        Ok(changes)
    }

    /// It reads no price and no position, so it can tell a caller which ones to load.
    pub fn at_most(facts: &Book, today: Date, correction: &Correction) -> Result<Self, Refusal> {
        let mut changes = Self::of_facts(facts, today, correction)?;
        if correction.close.is_some()
            && let Some(announcement) = changes.announcement.clone()
        {
            changes.touch_run(facts, &announcement)?;
            changes.touch_exercise(facts, &announcement)?;
        }
        for row in correction.prices.iter().flat_map(File::values) {
            changes.touch_run_on_price(facts, row)?;
        }
        Ok(changes)
    }

    fn of_facts(book: &Book, today: Date, correction: &Correction) -> Result<Self, Refusal> {
        let mut changes = Self::default();
        if let Some(file) = &correction.contracts {
            contracts::parents_first(file).try_each(|_, listing| changes.contract(book, file, listing))?;
            changes.note_import(today, file, changes.made.len(), &[]);
        }
        if let Some(id) = &correction.action {
            changes.action(book, id, correction)?;
        }
        for id in &correction.bust {
            changes.bust(book, id)?;
        }
        changes.deals(book, today, &correction.deals)?;
        if let Some(file) = &correction.positions {
            changes.positions(book, today, file, correction)?;
        }
        if let Some(order) = &correction.expiry_move {
            changes.move_expiry(book, today, order)?;
        }
        for code in &correction.reinstate {
            changes.reinstate(book, code)?;
        }
        for date in &correction.unexpire {
            changes.unexpire(book, *date)?;
        }
        Ok(changes)
    }

    pub fn shares(&self) -> BTreeSet<Share> {
        self.starts.keys().cloned().collect()
    }

    /// That of the named action, as it is to be.
    pub fn ldt(&self) -> Option<Date> {
        self.announcement.as_ref().map(|announcement| announcement.ldt)
    }

    pub fn first_day(&self) -> Option<Date> {
        self.starts.values().map(|(date, _)| *date).min()
    }

    /// A run reads the book from the close of its LDT, and a termination reads its quiet days.
    pub fn first_day_read(&self, book: &Book) -> Loaded<Option<Date>> {
        let Some(mut first) = self.first_day() else { return Ok(None) };
        if let Some(announcement) = &self.announcement
            && self.starts.contains_key(&announcement.terms.share)
        {
            first = first.min(day_after(announcement.ldt));
        }
        for (_, step) in undo::steps_in(book, &self.starts)? {
            first = first.min(match &step.kind {
                StepKind::Termination(ended) => terminate::first_day_read(ended.date, ended.quiet_days),
                _ => step.first_day(),
            });
        }
        Ok(Some(first))
    }

    /// Has the share, and those related to it, restated from this moment or an earlier one.
    pub fn touch(&mut self, book: &Book, share: &Share, moment: Moment) -> Loaded<()> {
        for share in book.related(share)? {
            keep_earlier(&mut self.starts, share, moment);
        }
        Ok(())
    }

    fn touch_run(&mut self, book: &Book, Announcement { terms, ldt, .. }: &Announcement) -> Loaded<()> {
        // After a change of the calendar, an earlier run can rest on the same close.
        let on_same_close = book.actions_on(&terms.share)?.into_iter().filter(|other| other.ldt() == *ldt);
        let first = on_same_close.map(|other| other.terms().ex_date).fold(terms.ex_date, Date::min);
        // New terms may name shares that are not yet linked to theirs.
        for share in terms.shares() {
            self.touch(book, &share, (first, Phase::Run))?;
            // Series that expire between the LDT and the ex-date are closed after the run.
            for day in day_after(*ldt).iter_days().take_while(|day| *day < terms.ex_date) {
                if book.is_expired(&share, Some(day))? {
                    self.touch(book, &share, (day, Phase::Expiry))?;
                }
            }
        }
        Ok(())
    }

    /// Options that expired on the LDT were judged by its close.
    fn touch_exercise(&mut self, book: &Book, Announcement { terms, ldt, .. }: &Announcement) -> Loaded<()> {
        if book.expiry_resting_on_close(terms.priced_share(), *ldt)?.is_some() {
            self.touch(book, &terms.share, (*ldt, Phase::Expiry))?;
        }
        Ok(())
    }

    fn input(&mut self, date: Date, event: Event, change: Change) {
        self.inputs.push((date, event));
        self.made.push(change);
    }

    fn take_back(&mut self, undo: Undo, change: Change) {
        if let Entry::Vacant(entry) = self.undone.entry(undo.seq) {
            entry.insert(undo);
            self.made.push(change);
        }
    }
}
