//! The part of a log that bears on one run, from which the run can be worked out again with no ledger.

use std::collections::BTreeMap;

use super::{Broken, Envelope, Head, Runs, recompute::Recompute};
use crate::domain::{
    ActionId, Digest, Seq,
    book::{Book, Movement},
    event::{Entry, Event, Run},
};

/// For each event whose predecessor is left out, that one's hash.
pub type Links = BTreeMap<Seq, Digest>;

/// The first and the last of some events in a row. A log that has the last has them all, by its hash.
pub type Stretch = (Seq, Head);

/// Takes the events in their order: the facts before the run, the run and its entries, and any later ones.
pub struct Excerpt<'a> {
    action: &'a ActionId,
    run: Seq,
    /// At LDT. The run's own digest covers them.
    positions: &'a [Entry],
    links: &'a Links,
    book: Book,
    recompute: Recompute,
    stretches: Vec<Stretch>,
    entries: usize,
}

/// What an excerpt that holds has shown.
#[derive(Debug)]
pub struct Reworked {
    pub entries: usize,
    pub stretches: Vec<Stretch>,
}

impl<'a> Excerpt<'a> {
    pub fn new(action: &'a ActionId, run: Seq, positions: &'a [Entry], links: &'a Links) -> Self {
        let recompute = Recompute::new(Runs::new());
        Self {
            action,
            run,
            positions,
            links,
            book: Book::default(),
            recompute,
            stretches: Vec::new(),
            entries: 0,
        }
    }

    pub fn follow(&mut self, event: &Envelope) -> Result<(), Broken> {
        self.check_link(event)?;
        let (actor, record) = event.open()?;
        match &record.event {
            Event::ActionApplied(run) if event.seq == self.run && run.terms.id == *self.action => {
                self.add_positions(run)
            }
            Event::Undone(undo) if undo.seq == self.run => {
                return Err(Broken { seq: event.seq, fault: "takes the run back".into() });
            }
            _ if event.seq == self.run => return Err(self.no_run()),
            _ => {}
        }
        // The earlier runs are facts here. Each has its own evidence.
        if event.seq >= self.run {
            self.recompute.follow(&mut self.book, event.seq, &record)?;
        }
        if record.cause == Some(self.run) && !matches!(record.event, Event::ContractListed(_)) {
            self.entries += 1;
        }
        self.book.apply_fact(event.seq, &actor, &record);
        Ok(())
    }

    pub fn finish(mut self) -> Result<Reworked, Broken> {
        self.recompute.finish(self.last().seq)?;
        if self.book.loaded_step(self.run).is_none() {
            return Err(self.no_run());
        }
        Ok(Reworked { entries: self.entries, stretches: self.stretches })
    }

    fn check_link(&mut self, event: &Envelope) -> Result<(), Broken> {
        let broken = |fault: &str| Broken { seq: event.seq, fault: fault.into() };
        let last = self.last();
        if event.seq <= last.seq {
            return Err(broken("is out of order"));
        }
        let follows_last = event.seq == last.seq.next();
        let previous = if follows_last { Some(&last.hash) } else { self.links.get(&event.seq) };
        if event.hash != event.hash_after(previous.ok_or_else(|| broken("follows an event that is missing"))?)
        {
            return Err(broken("does not match its hash"));
        }
        let head = Head { seq: event.seq, hash: event.hash };
        match self.stretches.last_mut() {
            Some((_, last)) if follows_last => *last = head,
            _ => self.stretches.push((event.seq, head)),
        }
        Ok(())
    }

    fn last(&self) -> Head {
        self.stretches.last().map(|(_, last)| *last).unwrap_or_default()
    }

    fn add_positions(&mut self, run: &Run) {
        for Entry { holder, series, quantity } in self.positions {
            let movement =
                Movement { holder: holder.clone(), quantity: *quantity, date: run.ldt, source: Seq::ZERO };
            self.book.add_netted(series, movement, Some);
        }
    }

    fn no_run(&self) -> Broken {
        Broken { seq: self.run, fault: format!("is missing, or is no run of {}", self.action) }
    }
}
