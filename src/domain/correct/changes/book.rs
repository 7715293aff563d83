//! Changes to the daily book: contracts and opening positions.

use std::collections::BTreeSet;

use super::Changes;
use crate::domain::{
    Date, EARLIEST, Share,
    book::{Book, Phase},
    correct::effect::Change,
    decide::{contracts, opening},
    event::{
        Correction, Event, Listing, Undo,
        input::{File, Position},
    },
    refusal::{BadRows, Loaded, Refusal, WantedChange},
};

impl Changes {
    pub(super) fn contract(
        &mut self,
        book: &Book,
        file: &File<Listing>,
        row: &Listing,
    ) -> Result<(), Refusal> {
        let code = row.code.clone();
        let date = row.listed_on.unwrap_or(EARLIEST);
        if let Some(parent) = &row.parent {
            let listed = book.find_listed(parent)?.map(|parent| &parent.listing);
            let is_known = listed.is_some() || file.values().any(|other| other.code == *parent);
            let descends = |parent: &Listing| book.ancestry(parent).any(|ancestor| ancestor.code == code);
            if !is_known || *parent == code || listed.is_some_and(descends) {
                return Err(Refusal::UnknownParent { code, parent: parent.clone() });
            }
        }
        let Some(old) = book.find_listed(&code)?.map(|contract| &contract.listing) else {
            contracts::require_unused(book, &code)?;
            self.new_contracts.insert(code, row.share.clone());
            self.input(
                date,
                Event::ContractListed(Box::new(row.clone())),
                Change::List(Box::new(row.clone())),
            );
            return Ok(());
        };
        if contracts::is_same(old, row) {
            return Ok(());
        }
        if let Some(action) = old.action.clone() {
            return Err(Refusal::AlreadyApplied { action, wanted: WantedChange::Terms });
        }
        // A size matters only from the first run that used it. The rest can matter to any deal.
        let first_use = book.runs_resting_on(old)?.into_iter().find(|run| {
            run.terms.new_codes.contains_key(&code)
                || run.counted().any(|(series, _)| *series.contract() == code)
        });
        if !contracts::is_same(old, &Listing { size: old.size, ..row.clone() }) {
            self.touch(book, &old.share, (EARLIEST, Phase::Run))?;
            self.touch(book, &row.share, (EARLIEST, Phase::Run))?;
        } else if let Some(run) = first_use {
            self.touch(book, &old.share, (run.terms.ex_date, Phase::Run))?;
        }
        let parent = row.parent.clone().or(old.parent.clone());
        let class = if row.parent.is_some() { row.class } else { old.class };
        let new = Listing {
            parent,
            class,
            listed_on: row.listed_on.or(old.listed_on),
            isin: row.isin.clone().or(old.isin.clone()),
            pays_dividends: row.pays_dividends.or(old.pays_dividends),
            settlement: row.settlement.or(old.settlement),
            ..row.clone()
        };
        let change = Change::Relist { new: Box::new(new.clone()), old: Box::new(old.clone()) };
        self.input(date, Event::ContractAmended(Box::new(new)), change);
        Ok(())
    }

    /// Rejects a file whose size column contradicts the listings, as this correction leaves them.
    pub(super) fn check_sizes<T>(&self, book: &Book, file: &File<T>) -> Result<(), Refusal> {
        let mut bad = BadRows::default();
        file.check_sizes(&mut bad, |code| {
            let corrected_size = self.made.iter().find_map(|change| match change {
                Change::List(new) | Change::Relist { new, .. } if new.code == *code => Some(new.size),
                _ => None,
            });
            Ok(corrected_size.or(book.find_size(code)?))
        })?;
        bad.require_none(&file.name)
    }

    pub(super) fn positions(
        &mut self,
        book: &Book,
        today: Date,
        file: &File<Position>,
        correction: &Correction,
    ) -> Result<(), Refusal> {
        file.try_each(|_, row| book.contract(row.series.contract()).map(drop))?;
        self.check_sizes(book, file)?;
        let mut imported = 0;
        for rows in opening::by_series(file, correction.against.as_ref()) {
            let series = &rows.series;
            let old = book.opening(&rows.series)?;
            let share = &book.contract(series.contract())?.listing.share;
            let date = match (correction.date, old) {
                (Some(date), _) => Some(date),
                (None, Some(old)) => Some(old.date),
                (None, None) => only_opening_day(book, share)?,
            };
            let date = date.ok_or_else(|| Refusal::OpeningDateMissing { series: series.clone() })?;
            if rows.is_booked(book, date)? {
                continue;
            }
            if old.is_some() || !rows.positions.is_empty() {
                imported += rows.lines.len();
            }
            if let Some(old) = old {
                self.touch(book, share, (old.date, Phase::Deals))?;
                let undo = Undo { seq: old.seq, share: Some(share.clone()), action: None, deal: None };
                self.take_back(undo, Change::Unopen(series.clone()));
            }
            if !rows.positions.is_empty() {
                self.touch(book, share, (date, Phase::Deals))?;
                self.made.push(Change::Open {
                    series: series.clone(),
                    date,
                    positions: rows.positions.clone(),
                });
                self.openings.push((rows, date));
            }
        }
        self.note_import(today, file, imported, &[]);
        Ok(())
    }
}

/// The day on which the share's series were opened, if it was the same for all.
fn only_opening_day(book: &Book, share: &Share) -> Loaded<Option<Date>> {
    let days: BTreeSet<Date> = book.openings_on(share)?.iter().map(|opened| opened.date).collect();
    Ok(if days.len() == 1 { days.first().copied() } else { None })
}
