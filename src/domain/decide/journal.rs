//! Where a decision writes, and where the laws are checked before anything is stored.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::Records;
use crate::domain::{
    Actor, Date, Seq, Share,
    book::Book,
    event::{
        Accepted, Confirmation, Event, Record,
        input::{File, Import, Imported},
    },
    laws::{self, Breach, Fault, Scope, Touched},
    refusal::{Loaded, Refusal, Severity, Warning},
    run::Entries,
};

/// The most warnings of each sort that one command gives.
const MAX_WARNINGS: usize = 100;

/// A book, and the events that one command has added to it.
///
/// Each event is folded into the book at once, so a later decision sees what an earlier one did.
#[derive(Debug, Clone)]
pub struct Journal {
    pub book: Book,
    pub today: Date,
    pub records: Records,
    pub warnings: Vec<Warning>,
    /// The guards that a confirmation has lifted.
    pub overruled: Vec<Accepted>,
    touched: Touched,
    /// The shares in breach that are loaded whole, and so are checked whole.
    shares_in_breach: BTreeSet<Share>,
    /// What was wrong before this command.
    old_breaches: Vec<Breach>,
}

impl Journal {
    pub fn new(mut book: Book, actor: Actor, today: Date) -> Loaded<Self> {
        book.forget_changes();
        let mut shares_in_breach = book.shares_related_to_breaches();
        shares_in_breach.retain(|share| book.holds_all_of(share));
        let old_breaches = laws::breaches(&book, &Scope::of_shares(&book, &shares_in_breach)?)?;
        let records = Records::new(actor);
        let warnings = Vec::new();
        let touched = Touched::default();
        Ok(Self {
            book,
            today,
            records,
            warnings,
            overruled: Vec::new(),
            touched,
            shares_in_breach,
            old_breaches,
        })
    }

    pub fn actor(&self) -> &Actor {
        self.records.authors().actor()
    }

    /// Records an input: something that a person or a file told the ledger.
    pub fn record(&mut self, effective_on: Date, event: Event) -> Seq {
        self.push(Record { effective_on, cause: None, event })
    }

    /// Records a consequence of the event at `cause`.
    pub fn follow(&mut self, cause: Seq, effective_on: Date, event: Event) -> Seq {
        self.push(Record { effective_on, cause: Some(cause), event })
    }

    /// Records the entries of the run at `cause`.
    pub fn follow_with_entries(&mut self, cause: Seq, effective_on: Date, entries: Entries) {
        let mut count = 0;
        for event in entries.events() {
            let record = Record { effective_on, cause: Some(cause), event };
            self.book.apply(self.book.head().next(), self.records.authors().actor(), &record);
            count += 1;
        }
        self.records.push_entries(cause, effective_on, entries, count);
    }

    fn push(&mut self, record: Record) -> Seq {
        let seq = self.book.head().next();
        self.touched.note(&self.book, &record);
        self.book.apply(seq, self.records.authors().of(&record.event), &record);
        self.records.push(record);
        seq
    }

    /// Each severity has its own limit, so that notices cannot displace a warning that requires confirmation.
    pub fn warn(&mut self, warning: Warning) {
        let alike = self.warnings.iter().filter(|other| other.severity() == warning.severity());
        let warning = if alike.count() < MAX_WARNINGS { warning } else { Warning::MoreWarnings };
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Records where the rows came from, if any were new. `lines` are those of the deals just recorded.
    pub fn record_import<T>(&mut self, file: &File<T>, imported: &mut Imported, lines: &[u32]) {
        self.warn_all(file.warnings.iter().cloned());
        let Some(mut provenance) = file.provenance.clone() else { return };
        provenance.rows -= imported.left_out.unknown;
        provenance.reading.left_out.unknown = imported.left_out.unknown;
        imported.left_out = provenance.reading.left_out;
        if imported.imported > 0 {
            self.record(
                self.today,
                Event::FileImported(Box::new(Import::new(provenance, imported.imported, lines))),
            );
        }
    }

    pub fn warn_all(&mut self, warnings: impl IntoIterator<Item = Warning>) {
        for warning in warnings {
            self.warn(warning);
        }
    }

    /// Passes on a guard's refusal, unless the command is confirmed.
    pub fn unless_confirmed(&mut self, confirm: bool, guard: Result<(), Refusal>) -> Result<(), Refusal> {
        if !confirm {
            return guard;
        }
        self.overrule(guard.err());
        Ok(())
    }

    pub fn overrule(&mut self, guards: impl IntoIterator<Item = Refusal>) {
        for guard in guards {
            let place = if let Refusal::PriceOutOfScale { series, .. } = &guard {
                format!("for {series}, ")
            } else {
                String::new()
            };
            self.overruled.push(Accepted::new(guard.name(), format!("{place}{guard}")));
        }
    }

    pub(super) fn record_confirmation(&mut self) {
        let warnings = self.warnings.iter().filter(|it| it.severity() != Severity::Notice);
        let accepted = self
            .overruled
            .iter()
            .cloned()
            .chain(warnings.map(Accepted::from))
            .unique()
            .take(MAX_WARNINGS)
            .collect();
        self.record(self.today, Event::CommandConfirmed(Box::new(Confirmation { accepted })));
    }

    pub fn require_not_future(&self, date: Date) -> Result<(), Refusal> {
        if date > self.today { Err(Refusal::FutureDate { date }) } else { Ok(()) }
    }

    pub fn old_breaches(&self) -> &[Breach] {
        &self.old_breaches
    }

    /// The breaches that the command has made or worsened so far.
    pub fn new_breaches(&self) -> Loaded<Vec<Breach>> {
        Ok(self.only_new(laws::breaches(&self.book, &self.scope()?)?))
    }

    /// The same for law 4 alone, which a decision can foresee only by trying.
    pub fn new_overdrafts(&self) -> Loaded<Vec<Breach>> {
        Ok(self.only_new(laws::overdrafts(&self.book, &self.scope()?)?))
    }

    /// The last word on a command: it may not leave any law worse off.
    pub fn check_laws(&mut self) -> Result<(), Refusal> {
        let breaches = laws::breaches(&self.book, &self.scope()?)?;
        let in_breach = breaches.iter().map(|breach| breach.share.clone()).collect();
        if let Some(breach) = self.only_new(breaches).into_iter().next() {
            return Err(match breach.fault {
                // Nearly any command can meet the limit, and all would refuse it in the same words.
                Fault::OverLimit { .. } => breach.into(),
                _ => Refusal::LawBroken { breach: breach.to_string() },
            });
        }
        if !self.shares_in_breach.is_empty() {
            self.book.set_shares_in_breach(in_breach);
        }
        Ok(())
    }

    fn scope(&self) -> Loaded<Scope> {
        Scope::of_shares(&self.book, &self.shares_in_breach)?.and_touched(&self.book, &self.touched)
    }

    fn only_new(&self, mut breaches: Vec<Breach>) -> Vec<Breach> {
        breaches.retain(|breach| !self.old_breaches.iter().any(|old| breach.is_within(old)));
        breaches
    }
}
