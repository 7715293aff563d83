//! The cash that runs have paid, and the positions on which it rests.

use super::{Applied, Book};
use crate::domain::{
    Date, Seq, Share, Shares,
    event::{Cash, Listing, Run},
    refusal::Loaded,
};

impl Book {
    /// In the order in which it was recorded. It is loaded with its share's positions.
    pub fn cash_of(&self, Applied { run, seq, .. }: &Applied) -> Loaded<&[Cash]> {
        let is_new = self.part.as_ref().is_some_and(|part| *seq > part.head);
        if !is_new && !run.paid.is_zero() {
            let start = |span: &super::Span| span.shares.get(&run.terms.share).copied();
            self.require_from(run.terms.ex_date, start, || format!("the cash of {}", run.terms.id))?;
        }
        Ok(self.cash.get(seq).map_or(&[], Vec::as_slice))
    }

    /// The runs whose cash is in this span.
    pub fn runs_with_cash_in(&self, span: &super::Span) -> Vec<Seq> {
        let is_in_span =
            |run: &Run| span.shares.get(&run.terms.share).is_some_and(|from| *from <= run.terms.ex_date);
        let runs = self.runs(|run| !run.paid.is_zero() && is_in_span(run));
        runs.into_iter().map(|applied| applied.seq).collect()
    }

    pub fn add_cash(&mut self, run: Seq, cash: Cash) {
        self.cash.entry(run).or_default().push(cash);
    }

    /// On how many of this share one contract takes a dividend, if it does.
    pub fn shares_taking_dividend(&self, listing: &Listing, share: &Share, ldt: Date) -> Option<Shares> {
        if !listing.pays_dividends() || listing.listed_on > Some(ldt) {
            return None;
        }
        self.deliverable(listing, ldt).shares.get(share).copied()
    }

    /// The runs that keep a back-dated deal out of this contract, in ex-date order: those that adjusted its share or paid
    /// cash on it, and those whose dividend it takes.
    pub fn runs_resting_on(&self, listing: &Listing) -> Loaded<Vec<&Run>> {
        let related = self.related(&listing.share)?;
        let rests = |run: &Run| {
            let share = &run.terms.share;
            let has_paid = *share == listing.share && !run.paid.is_zero();
            let is_owed = || self.shares_taking_dividend(listing, share, run.ldt).is_some();
            run.adjusts(&listing.share) || has_paid || (run.terms.dividend().is_some() && is_owed())
        };
        let runs = self.runs_of(related.iter().flat_map(|share| self.ever_on(share)), rests);
        Ok(runs.into_iter().map(|applied| &*applied.run).collect())
    }
}
