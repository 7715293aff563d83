//! The one path of a command that writes: lock, load what it needs, decide, check the laws, append, commit.

use super::{Error, Ledger, Result, progress::reporter};
use crate::{
    domain::{
        Digest, Seq,
        book::Book,
        decide::{self, Decision, Journal},
        refusal::{Refusal, Warning},
    },
    store::Session,
};

/// One command's work. Nothing is saved until [`Self::commit`], and dropping it saves nothing.
pub struct Transaction {
    pub ledger: Ledger,
    /// It decides as usual, but takes no lock, needs no right to write, and appends nothing.
    pub is_dry_run: bool,
    /// Whether to work out the digest of what it does, which costs a pass over its events.
    pub wants_digest: bool,
    /// It writes only if what it does has this digest.
    pub seen: Option<Digest>,
    /// Opened when first needed, so that reading a large file holds no other writer up.
    session: Option<Session>,
    has_written: bool,
    /// The old projections then take as much room again as the new ones.
    pub(super) has_rebuilt: bool,
}

/// What a decision came to.
#[derive(Debug)]
pub struct Done<T> {
    pub value: T,
    /// The facts that it loaded, as they now stand.
    pub book: Book,
    /// How many events it appended, or on a dry run would have.
    pub events: usize,
    pub head: Seq,
    pub is_dry_run: bool,
    /// Where one was wanted, and there is something to write.
    pub digest: Option<Digest>,
    pub warnings: Vec<Warning>,
}

impl<T> Done<T> {
    pub fn dry_run_digest(&self) -> Option<Digest> {
        self.digest.filter(|_| self.is_dry_run)
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Done<U> {
        let Self { value, book, events, head, is_dry_run, digest, warnings } = self;
        Done { value: change(value), book, events, head, is_dry_run, digest, warnings }
    }
}

impl Ledger {
    pub fn transaction(&self) -> Transaction {
        Transaction {
            ledger: self.clone(),
            is_dry_run: false,
            wants_digest: false,
            seen: None,
            session: None,
            has_written: false,
            has_rebuilt: false,
        }
    }

    pub fn dry_run(&self) -> Transaction {
        Transaction { is_dry_run: true, ..self.transaction() }
    }

    /// One decision, unsaved.
    pub async fn try_out<D: Decision>(&self, decision: D) -> Result<Done<D::Answer>> {
        let mut transaction = self.dry_run();
        let outcome = transaction.execute(decision).await;
        transaction.end(outcome).await
    }

    /// One decision in a transaction of its own.
    pub async fn execute<D: Decision>(&self, decision: D) -> Result<Done<D::Answer>> {
        let mut transaction = self.transaction();
        let outcome = transaction.execute(decision).await;
        transaction.end(outcome).await
    }
}

impl Transaction {
    pub async fn execute<D: Decision>(&mut self, decision: D) -> Result<Done<D::Answer>> {
        let ledger = self.ledger.clone();
        let Self { is_dry_run, wants_digest, seen, .. } = *self;
        let session = self.session().await?;
        if D::NEEDS_HISTORY {
            ledger.require_history(session)?;
        }
        let clock = session.clock();
        let span = |facts: &Book| decide::span(&decision, facts, facts.market().date_at(clock));
        let book = session.load(decision.needs(), span).await?;
        let today = book.market().date_at(clock);
        let head = session.head.seq;
        let expected = if is_dry_run { Vec::new() } else { decision.expected_deals(&book)? };
        let decide = move || {
            let (value, journal) = decide::run(&decision, book, ledger.actor, today)?;

            // The decision and the positions are the bulk of the memory, and the append needs neither.
            drop(decision);
            let Journal { mut book, records, mut warnings, .. } = journal;
            warnings.retain(ledger.shows_warning);
            book.forget_positions();
            let events = records.count();
            // A command that is already done writes nothing, so it is safe to repeat with its digest.
            let digest =
                (events > 0 && (wants_digest || seen.is_some())).then(|| D::digest(&value, &records));
            if seen.is_some() && digest.is_some() && seen != digest {
                return Err(Refusal::EffectChanged);
            }
            Ok((Done { value, book, events, head, is_dry_run, digest, warnings }, records))
        };
        let (mut done, records) = session.index_during(expected, decide).await??;
        if done.events > 0 && !is_dry_run {
            let progress = reporter(ledger.progress, "writing", head, done.book.head());
            session.append(records, &done.book, progress).await?;
            done.head = session.head.seq;
            self.has_written = true;
        }
        Ok(done)
    }

    /// Unless this is a dry run, it holds the writer lock.
    pub(super) async fn session(&mut self) -> Result<&mut Session> {
        let session = match self.session.take() {
            Some(session) => session,
            None if self.is_dry_run => Session::read(self.ledger.book()?).await?,
            None => self.ledger.lock().await?,
        };
        Ok(self.session.insert(session))
    }

    /// For work that writes other than by appending a decision's events.
    pub(super) async fn session_to_write(&mut self) -> Result<&mut Session> {
        self.has_written = true;
        self.session().await
    }

    pub fn has_written(&self) -> bool {
        self.has_written
    }

    pub async fn commit(self) -> Result<()> {
        match self.session {
            Some(session) if self.has_written => session.commit().await?,
            Some(session) => session.close().await,
            None => {}
        }
        if self.has_rebuilt
            && let Err(fault) = self.ledger.database.pack_projections().await
        {
            self.ledger.note(format!(
                "the projections are rebuilt, but the old ones' room was not given back: {fault}"
            ));
        }
        Ok(())
    }

    pub async fn roll_back(self) {
        if let Some(session) = self.session {
            session.close().await;
        }
    }

    /// Commits if the work succeeded, and otherwise rolls back.
    pub async fn end<T, E: From<Error>>(self, outcome: Result<T, E>) -> Result<T, E> {
        match outcome {
            Ok(_) => self.commit().await?,
            Err(_) => self.roll_back().await,
        }
        outcome
    }
}
