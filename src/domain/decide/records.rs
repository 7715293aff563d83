//! One command's events on their way to the log, and whose they are.

use crate::domain::{
    Actor, Date, DealId, Digest, Digester, Seq,
    event::{Event, Record},
    run::Entries,
};

/// A run's entries are kept as its allocations, and made into events only as they are written.
#[derive(Debug, Clone)]
pub struct Records {
    authors: Authors,
    earlier: Vec<Part>,
    latest: Vec<Record>,
    count: usize,
}

/// A run's entries, and the events between them and the last run's.
#[derive(Debug, Clone)]
struct Part {
    before: Vec<Record>,
    cause: Seq,
    effective_on: Date,
    entries: Entries,
}

#[derive(Debug, Clone)]
pub struct Authors {
    actor: Actor,
    /// Where the command carries out a proposal.
    proposer: Option<Actor>,
}

impl Authors {
    pub fn actor(&self) -> &Actor {
        &self.actor
    }

    /// Terms, closes and prices are the proposer's. Who entered them decides who may approve a run on them later.
    pub fn of(&self, event: &Event) -> &Actor {
        match (&self.proposer, event) {
            (
                Some(proposer),
                Event::ActionAmended(_) | Event::CloseRecorded(_) | Event::PricesRecorded(_),
            ) => proposer,
            _ => &self.actor,
        }
    }
}

impl Records {
    pub(super) fn new(actor: Actor) -> Self {
        Self { authors: Authors { actor, proposer: None }, earlier: Vec::new(), latest: Vec::new(), count: 0 }
    }

    pub fn authors(&self) -> &Authors {
        &self.authors
    }

    pub fn set_proposer(&mut self, proposer: Actor) {
        self.authors.proposer = Some(proposer);
    }

    pub(super) fn push(&mut self, record: Record) {
        self.latest.push(record);
        self.count += 1;
    }

    pub(super) fn push_entries(&mut self, cause: Seq, effective_on: Date, entries: Entries, count: usize) {
        let before = std::mem::take(&mut self.latest);
        self.earlier.push(Part { before, cause, effective_on, entries });
        self.count += count;
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Whether it begins with deals of these ids, in this order, and has no other.
    pub fn books_just(&self, ids: &[DealId]) -> bool {
        let Some((first, rest)) = self.latest.split_at_checked(ids.len()) else { return false };
        let books =
            |(record, id): (&Record, &DealId)| record.event.deal().is_some_and(|deal| deal.id() == id);
        self.earlier.is_empty()
            && first.iter().zip(ids).all(books)
            && rest.iter().all(|record| record.event.deal().is_none())
    }

    /// Covers no seq, so it outlives other commands. A run's entries follow from its event, and a confirmation is only words.
    pub fn digest(&self) -> Digest {
        let mut digester = Digester::new("exdate records 1");
        let records = self.earlier.iter().flat_map(|part| &part.before).chain(&self.latest);
        for record in records.filter(|record| !matches!(record.event, Event::CommandConfirmed(_))) {
            digester.field(record.event.name()).json(&record.effective_on).json(&record.event);
        }
        digester.finish()
    }

    pub fn in_order(self) -> impl Iterator<Item = Record> {
        let earlier = self.earlier.into_iter().flat_map(|Part { before, cause, effective_on, entries }| {
            let record = move |event| Record { effective_on, cause: Some(cause), event };
            before.into_iter().chain(entries.into_events().map(record))
        });
        earlier.chain(self.latest)
    }
}
