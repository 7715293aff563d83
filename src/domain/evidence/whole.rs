//! A whole log folded into one book, for checking the laws where there is no database to load a part from.

use std::sync::Arc;

use foldhash::HashSet;

use crate::domain::{
    Actor, Holder, Seq, Series,
    book::Book,
    event::{CloseOut, Entry, Event, Record, Reopen},
    intern, laws,
    refusal::{BreachReport, Loaded},
};

/// Each event names its holders and series in full. Here they are shared, which saves most of the memory.
#[derive(Default)]
pub struct WholeBook {
    book: Book,
    holders: HashSet<Holder>,
    series: HashSet<Series>,
}

impl WholeBook {
    pub fn apply(&mut self, seq: Seq, actor: &Actor, mut record: Record) {
        match &mut record.event {
            Event::PositionOpened(Entry { holder, .. })
            | Event::PositionAdjusted(Entry { holder, .. })
            | Event::PositionPorted(Entry { holder, .. })
            | Event::PositionExercised(Entry { holder, .. })
            | Event::PositionExpired(Entry { holder, .. })
            | Event::PositionClosedOut(CloseOut { holder, .. })
            | Event::PositionReopened(Reopen { holder, .. }) => intern(&mut self.holders, holder),
            Event::TradeBooked(trade) => {
                let trade = Arc::make_mut(trade);
                intern(&mut self.holders, &mut trade.buyer);
                intern(&mut self.holders, &mut trade.seller);
                intern(&mut self.series, &mut trade.series);
            }
            Event::CashPaid(cash) => {
                intern(&mut self.holders, &mut cash.holder);
                intern(&mut self.series, &mut cash.series);
            }
            // No law reads them.
            Event::PricesRecorded(_) => return,
            _ => {}
        }
        self.book.apply(seq, actor, &record);
    }

    pub fn breaches(&self) -> Loaded<Vec<BreachReport>> {
        laws::reports(&self.book, &self.book.loaded_shares())
    }
}
