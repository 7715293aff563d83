//! Which part of the book a correction needs.

use super::changes::{Changes, names};
use crate::domain::{
    Date, DealId, EARLIEST, UNDATED,
    book::{Action, Book, Needs, Span, Subject},
    day_before,
    decide::{announce, close, contracts, expiry_move, prices, screen},
    event::{Correction, input::File},
    refusal::{Loaded, attempt},
};

impl Correction {
    pub fn needs(&self) -> Needs<'_> {
        let mut needs = Needs::of([Subject::Codes, Subject::Register])
            .and(self.expiry_move.iter().map(expiry_move::subject))
            .and(self.action.clone().map(Subject::Action))
            .and(self.terms.iter().flat_map(|submission| announce::subjects(&submission.terms)))
            .and(self.contracts.iter().flat_map(contracts::subjects))
            .and(self.restate.iter().cloned().map(Subject::Share))
            .and_contracts(&self.reinstate)
            .and_contracts(self.positions.iter().flat_map(File::values).map(|row| row.series.contract()))
            .and_contracts(self.prices.iter().flat_map(File::values).map(|row| row.series.contract()))
            .and_deals(self.deals.iter().flat_map(File::values));
        needs.deal_ids = self.bust.iter().flat_map(names).map(|(_, id)| id).collect();
        // An order to the whole market may have reached any share.
        let is_order =
            |id: &DealId| ["PORT-", "MOVE-", "SETTLE-"].iter().any(|start| id.as_str().starts_with(start));
        if !self.unexpire.is_empty() || self.bust.iter().any(is_order) {
            needs.subjects.insert(Subject::EveryShare);
        }
        needs
    }

    /// All that has happened on the shares that it restates, from the first day that it reads.
    pub fn span(&self, facts: &Book, today: Date) -> Loaded<Span> {
        let mut span = screen::create_span(self.series_named().map(|series| (series, today)));
        if let Some(file) = &self.prices {
            prices::add_to_span(file, &mut span);
        }
        let Ok(changes) = attempt(Changes::at_most(facts, today, self))? else { return Ok(span) };
        if let Some(since) = changes.first_day_read(facts)? {
            span.add_closes(close::first_compared(facts, day_before(since)));
            if self.close.is_some() {
                span.references = Some(day_before(since));
            }
            span.add_shares(changes.shares(), since);
            span.add_trades(since);
            span.prices.extend(ldts_from(facts, day_before(since)).chain(changes.ldt()));
        }
        // These may be in a contract that is still to be listed.
        for deal in self.deals.iter().flat_map(File::values) {
            span.add_deal(deal);
            span.add_closes(deal.date());
        }
        // No deal may come before an opening, however long before.
        for (rows, _) in &changes.openings {
            span.add_series(&rows.series, EARLIEST);
            span.add_trades(EARLIEST);
        }
        if !self.restate.is_empty() {
            // The laws then have a share in breach loaded whole.
            span.add_shares(self.restate.iter().cloned(), today);
            span.add_closes(EARLIEST);
            span.prices.extend(ldts_from(facts, EARLIEST));
        }
        Ok(span)
    }
}

fn ldts_from(facts: &Book, first: Date) -> impl Iterator<Item = Date> {
    facts.loaded_actions().map(Action::ldt).filter(move |ldt| (first..UNDATED).contains(ldt))
}
