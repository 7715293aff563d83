//! Evidence: replaying the log, signing its head, and moving it out and in.

use std::io;

use ed25519_dalek::SigningKey;

use super::{Ledger, Progress, Result, Transaction, progress::reporter};
use crate::{
    domain::{
        Actor, Seq,
        event::Record,
        evidence::{
            Broken, Chain, Checkpoint, Envelope, Export, Head, Replay, Verified, WholeBook, runs_among,
        },
        refusal::Refusal,
        view::EventRow,
    },
    store::{Projector, Reader, Session},
};

pub(super) const RUN: &str = "action_applied";
/// How many events `restore` holds at once.
const RESTORE_BATCH: usize = 20_000;

/// A full check of one log, against a checkpoint if there is one.
struct Check<'a> {
    replay: Replay,
    checkpoint: Option<&'a Checkpoint>,
}

impl<'a> Check<'a> {
    fn new(runs: impl IntoIterator<Item = Envelope>, checkpoint: Option<&'a Checkpoint>) -> Self {
        Self { replay: Replay::recomputing(runs_among(runs)), checkpoint }
    }

    fn follow(
        &mut self,
        event: &Envelope,
        on_broken: impl Fn(Broken) -> super::Error,
    ) -> Result<(Actor, Record)> {
        let opened = self.replay.follow(event).map_err(on_broken)?;
        if let Some(checkpoint) = self.checkpoint {
            checkpoint.check_link(Head { seq: event.seq, hash: event.hash })?;
        }
        Ok(opened)
    }

    fn finish(
        &mut self,
        ledger: String,
        end: Seq,
        on_broken: impl Fn(Broken) -> super::Error,
    ) -> Result<Verified> {
        if let Some(checkpoint) = self.checkpoint {
            checkpoint.check_end(end)?;
        }
        let head = self.replay.finish().map_err(on_broken)?;
        if head.seq == Seq::ZERO {
            return Err(Refusal::EmptyLedger { ledger }.into());
        }
        let checkpoint = self.checkpoint.map(|checkpoint| checkpoint.head);
        Ok(Verified {
            runs_recomputed: self.replay.runs_recomputed(),
            checkpoint,
            ..Verified::new(ledger, head)
        })
    }

    /// Also gives the export's length.
    fn of_export(export: &impl Export, checkpoint: Option<&'a Checkpoint>) -> Result<(Self, Seq)> {
        let (runs, lines) = export.scan(RUN)?;
        Ok((Self::new(runs, checkpoint), lines))
    }
}

/// A sound export has each event on the line of its seq.
fn at_line(export: &impl Export) -> impl Fn(Broken) -> super::Error {
    |broken| {
        Refusal::BadExport { file: export.name(), line: broken.seq.0, fault: format!("is bad: {broken}") }
            .into()
    }
}

/// Every check but that of the projections, with no database.
pub fn verify_export(
    export: &impl Export,
    checkpoint: Option<&Checkpoint>,
    progress: fn(Progress),
) -> Result<Verified> {
    let (mut check, end) = Check::of_export(export, checkpoint)?;
    let report = reporter(progress, "verifying", Seq::ZERO, end);
    let mut book = WholeBook::default();
    for event in export.events()? {
        let event = event?;
        let (actor, record) = check.follow(&event, at_line(export))?;
        book.apply(event.seq, &actor, record);
        report(event.seq);
    }
    let verified = check.finish(export.name(), end, at_line(export))?;
    Ok(Verified { breaches: book.breaches()?, ..verified }.require_lawful()?)
}

impl Ledger {
    /// Hands every event after this seq to `visit`, in order, with word of the progress.
    pub(super) async fn read_log(
        &self,
        session: Session,
        after: Seq,
        task: &'static str,
        mut visit: impl FnMut(Envelope) -> Result<()>,
    ) -> Result<Session> {
        let report = reporter(self.progress, task, after.max(Seq::ZERO), session.head.seq);
        let mut log = Reader::after(session, after);
        while let Some(event) = log.next().await? {
            report(event.seq);
            visit(event)?;
        }
        Ok(log.finish().await?)
    }

    pub async fn verify(&self, checkpoint: Option<&Checkpoint>) -> Result<Verified> {
        let mut session = Session::audit(self.book()?).await?;
        let mut check = Check::new(session.events_of_type(RUN, Seq::MIN).await?, checkpoint);
        let mut projector = Projector::default();
        let follow = |event| {
            projector.absorb(&event, &check.follow(&event, Into::into)?.1);
            if projector.is_full() {
                projector.tally();
            }
            Ok(())
        };
        let mut session = self.read_log(session, Seq::MIN, "verifying", follow).await?;
        let verified = check.finish(self.database.name(), session.head.seq, Into::into)?;
        projector.compare(&mut session, &check.replay.book).await?;
        let breaches = session.check_breaches().await?.reports;
        session.close().await;
        Ok(Verified { projections: true, breaches, ..verified }.require_lawful()?)
    }

    /// In a transaction of its own.
    pub async fn rebuild(&self) -> Result<Verified> {
        let mut transaction = self.transaction();
        let outcome = transaction.rebuild().await;
        transaction.end(outcome).await
    }

    /// Signs the head of a log whose chain holds.
    pub async fn checkpoint(&self, key: &SigningKey) -> Result<Checkpoint> {
        let session = Session::audit(self.book()?).await?;
        self.require_history(&session)?;
        let mut chain = Chain::default();
        let mut identity = None;
        let follow = |event: Envelope| {
            identity.get_or_insert(event.hash);
            Ok(chain.follow(&event)?)
        };
        let session = self.read_log(session, Seq::MIN, "checking the chain", follow).await?;
        let checkpoint = Checkpoint::sign(identity.unwrap_or_default(), chain.finish()?, session.now(), key);
        session.close().await;
        self.note_checkpoint(&checkpoint).await;
        Ok(checkpoint)
    }

    /// Hands over the log of one snapshot as it is stored. It checks nothing, since a damaged log is evidence too.
    pub async fn export(&self, mut take: impl FnMut(EventRow) -> io::Result<()>) -> Result<Verified> {
        let session = Session::audit(self.book()?).await?;
        self.require_history(&session)?;
        let session =
            self.read_log(session, Seq::MIN, "exporting", |event| Ok(take(event.try_into()?)?)).await?;
        let exported = Verified::new(self.database.name(), session.head);
        session.close().await;
        Ok(exported)
    }
}

impl Transaction {
    /// Readers see the old projections until the new ones are whole.
    pub async fn rebuild(&mut self) -> Result<Verified> {
        let ledger = self.ledger.clone();
        let writer = self.session_to_write().await?;
        let mut log = Reader::start(Session::audit(ledger.book()?).await?);
        writer.clear_projections().await?;
        let mut replay = Replay::default();
        let mut projector = Projector::from_start();
        let report = reporter(ledger.progress, "rebuilding", Seq::ZERO, writer.head.seq);
        while let Some(event) = log.next().await? {
            report(event.seq);
            projector.absorb(&event, &replay.follow(&event)?.1);
            if projector.is_full() {
                projector.flush(writer).await?;
            }
        }
        log.finish().await?.close().await;
        let head = replay.finish()?;
        projector.finish(writer, &replay.book).await?;
        let breaches = writer.record_breaches().await?.reports;
        self.has_rebuilt = true;
        Ok(Verified { breaches, ..Verified::new(ledger.database.name(), head) })
    }

    /// Loads an export into an empty ledger, with every check on the way. A breach of the laws does not stop it.
    pub async fn restore(&mut self, export: &(impl Export + Sync)) -> Result<Verified> {
        let ledger = self.ledger.clone();
        let session = self.session_to_write().await?;
        if session.head.seq != Seq::ZERO {
            return Err(
                Refusal::LedgerNotEmpty { ledger: ledger.database.name(), head: session.head.seq }.into()
            );
        }
        session.clear_projections().await?;
        let (mut check, end) = Check::of_export(export, None)?;
        let mut projector = Projector::from_start();
        let report = reporter(ledger.progress, "restoring", Seq::ZERO, end);
        let mut events = export.events()?.peekable();
        while events.peek().is_some() {
            let mut batch = Vec::with_capacity(RESTORE_BATCH);
            for event in events.by_ref().take(RESTORE_BATCH) {
                let event = event?;
                projector.absorb(&event, &check.follow(&event, at_line(export))?.1);
                report(event.seq);
                batch.push(event);
            }
            session.put_back(batch).await?;
            if projector.is_full() {
                projector.flush(session).await?;
            }
        }
        let verified = check.finish(export.name(), session.head.seq, at_line(export))?;
        projector.finish(session, &check.replay.book).await?;
        let breaches = session.record_breaches().await?.reports;
        Ok(Verified { ledger: ledger.database.name(), breaches, ..verified })
    }
}
