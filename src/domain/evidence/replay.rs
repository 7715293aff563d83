//! Reading a log to its end, and checking it on the way.

use std::collections::BTreeMap;

use super::{Broken, Chain, Envelope, Head, Runs, recompute::Recompute};
use crate::domain::{
    ActionId, Actor, Date, Money, Quantity, Series,
    book::Book,
    event::{Event, Record},
};

/// By default it trusts each run's recorded results, so that an upgrade cannot rewrite history.
#[derive(Default)]
pub struct Replay {
    /// Every share's facts.
    pub book: Book,
    chain: Chain,
    /// Longs less shorts in the command in hand, by series and day.
    imbalance: foldhash::HashMap<(Series, Date), Quantity>,
    /// Likewise its cash.
    cash: BTreeMap<ActionId, Money>,
    recompute: Option<Recompute>,
}

impl Replay {
    /// Also works each of the log's runs out again.
    pub fn recomputing(runs: Runs) -> Self {
        Self { recompute: Some(Recompute::new(runs)), ..Self::default() }
    }

    /// Goes on from where the chain stands. `book` has the facts of then, and the positions that the runs need.
    pub fn resuming(chain: Chain, book: Book, runs: Runs) -> Self {
        Self { book, chain, ..Self::recomputing(runs) }
    }

    /// Checks the event's link in the chain, and that longs equal shorts and cash adds up when its command ends.
    pub fn follow(&mut self, event: &Envelope) -> Result<(Actor, Record), Broken> {
        self.chain.follow(event)?;
        let (actor, record) = event.open()?;
        if let Some(recompute) = &mut self.recompute {
            recompute.follow(&mut self.book, event.seq, &record)?;
        }
        if self.is_worth_keeping(&record.event) {
            self.book.apply_fact(event.seq, &actor, &record);
        }
        if let Some(cash) = record.event.cash() {
            *self.cash.entry(cash.action.clone()).or_default() += cash.amount;
        }
        record.event.for_each_leg(|(series, _, quantity)| {
            *self.imbalance.entry((series.clone(), record.effective_on)).or_default() += quantity;
        });
        if event.ends_command {
            let unbalanced: BTreeMap<_, _> =
                self.imbalance.drain().filter(|(_, net)| !net.is_zero()).collect();
            if let Some(((series, date), net)) = unbalanced.first_key_value() {
                let fault = format!(
                    "begins a command that leaves longs and shorts {net} apart in {series} on {date}"
                );
                return Err(Broken { seq: event.command, fault });
            }
            if let Some((action, net)) =
                std::mem::take(&mut self.cash).into_iter().find(|(_, net)| !net.is_zero())
            {
                let fault = format!("begins a command in which the cash of {action} adds up to {net}");
                return Err(Broken { seq: event.command, fault });
            }
        }
        Ok((actor, record))
    }

    /// A whole market's prices would fill the memory.
    fn is_worth_keeping(&self, event: &Event) -> bool {
        match event {
            Event::PricesRecorded(prices) => self.recompute.iter().any(|recompute| recompute.wants(prices)),
            _ => true,
        }
    }

    pub fn finish(&mut self) -> Result<Head, Broken> {
        let head = self.chain.finish()?;
        self.recompute.as_mut().map_or(Ok(()), |recompute| recompute.finish(head.seq))?;
        self.book.forget_positions();
        Ok(head)
    }

    pub fn runs_recomputed(&self) -> usize {
        self.recompute.as_ref().map_or(0, |recompute| recompute.runs)
    }
}
