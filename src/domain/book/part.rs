//! Which part of the ledger a book holds, and the way in for whoever loads it.
//!
//! What is not loaded is not empty: a question about anything outside the part gives [`NotLoaded`].

use std::collections::{BTreeMap, BTreeSet};

use super::{Book, History, Needs, Proposed, Reference, Span, Subject};
use crate::domain::{
    ActionId, ContractCode, Date, Party, Seq, Series, Share,
    refusal::{Loaded, NotLoaded},
};

#[derive(Debug, Clone, Default)]
pub(super) struct Part {
    /// All that comes after this is the command's own.
    pub(super) head: Seq,
    subjects: BTreeSet<Subject>,
    shares: BTreeSet<Share>,
    pub(super) span: Span,
    /// The day from which expiries are loaded, unless all are.
    first_expiry: Option<Date>,
}

/// The codes that belong to shares outside the part.
#[derive(Debug, Clone, Default)]
pub struct OtherCodes {
    pub taken: BTreeSet<ContractCode>,
    pub promised: BTreeMap<ContractCode, ActionId>,
}

impl Book {
    /// An empty book, for the facts that are needed as they stood at `head`.
    pub fn part(head: Seq, needs: &Needs) -> Self {
        let subjects = needs.subjects.clone();
        let first_expiry = needs.skips_old_expiries.then_some(Date::MAX);
        Self { head, part: Some(Part { head, subjects, first_expiry, ..Part::default() }), ..Self::default() }
    }

    /// Where old expiries are skipped, this says once the positions are in from which day they are to be loaded.
    pub fn set_first_expiry(&mut self, span: &Span) -> Option<Date> {
        let in_hand = self.holdings.all().map(|(series, _)| series).chain(span.series.keys());
        let expiring = span.expiring.as_ref().map(|days| *days.start());
        let first = in_hand.filter_map(Series::expiry).chain(expiring).min();
        *self.part.as_mut()?.first_expiry.as_mut()? = first.unwrap_or(Date::MAX);
        first
    }

    pub(super) fn require_expiries(&self, from: Date) -> Loaded<()> {
        let first = self.part.as_ref().and_then(|part| part.first_expiry);
        require(first.is_none_or(|first| first <= from), || format!("the expiries from {from}"))
    }

    /// Says that the facts of these shares have been loaded, with those of all that are linked to them.
    pub fn set_shares(&mut self, mut shares: BTreeSet<Share>) {
        shares.extend(self.loaded_shares());
        if let Some(part) = &mut self.part {
            part.shares = shares;
        }
    }

    /// Says which closes and positions are about to be loaded.
    pub fn set_span(&mut self, span: Span) {
        if let Some(part) = &mut self.part {
            part.span = span;
        }
    }

    pub fn set_history(&mut self, series: Series, history: History) {
        self.holdings.insert(series, history);
    }

    pub fn set_other_codes(&mut self, codes: OtherCodes) {
        self.other_codes = codes;
    }

    pub fn set_seen(&mut self, party: Party) {
        self.seen.insert(party);
    }

    pub fn set_reference(&mut self, share: Share, reference: Reference) {
        self.references.insert(share, reference);
    }

    pub fn set_waiting(&mut self, proposals: Vec<Proposed>) {
        self.waiting = proposals;
    }

    pub fn set_shares_in_breach(&mut self, shares: BTreeSet<Share>) {
        self.shares_in_breach = shares;
    }

    /// Frees the bulk of the book's memory once its decisions are made.
    pub fn forget_positions(&mut self) {
        (self.holdings, self.deals, self.reopened_for_clients, self.cash) = Default::default();
        let closes = self.part.as_ref().and_then(|part| part.span.closes);
        self.set_span(Span { closes, ..Span::default() });
    }

    pub(super) fn has(&self, subject: &Subject) -> bool {
        self.part.as_ref().is_none_or(|part| part.subjects.contains(subject))
    }

    pub(super) fn require(&self, subject: &Subject) -> Loaded<()> {
        require(self.has(subject), || format!("{subject:?}"))
    }

    /// For a subject that picks shares.
    pub(super) fn require_shares(&self, subject: &Subject) -> Loaded<()> {
        if self.has(&Subject::EveryShare) { Ok(()) } else { self.require(subject) }
    }

    pub(super) fn require_share(&self, share: &Share) -> Loaded<()> {
        let is_loaded = self.part.as_ref().is_none_or(|part| part.shares.contains(share));
        require(is_loaded || self.has(&Subject::EveryShare), || format!("the share {share}"))
    }

    /// Whether the span goes on to the close of this day.
    pub(super) fn reaches(&self, date: Date) -> bool {
        self.part.as_ref().and_then(|part| part.span.until).is_none_or(|until| date <= until)
    }

    /// `start` gives the day from which the span has it.
    pub(super) fn require_from(
        &self,
        from: Date,
        start: impl FnOnce(&Span) -> Option<Date>,
        what: impl FnOnce() -> String,
    ) -> Loaded<()> {
        let is_loaded =
            self.part.as_ref().is_none_or(|part| start(&part.span).is_some_and(|day| day <= from));
        require(is_loaded, || format!("{} from {from}", what()))
    }
}

pub(super) fn require(is_loaded: bool, what: impl FnOnce() -> String) -> Loaded<()> {
    if is_loaded { Ok(()) } else { Err(NotLoaded { what: what() }) }
}
