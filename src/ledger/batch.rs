//! What an end-of-day batch needs of the ledger: its starting state, and a way to execute many steps.

use super::{Done, Ledger, Result, Transaction};
use crate::domain::{
    ActionId, Date, Digest, Digester, Seq,
    book::{Needs, Subject},
    decide::Decision,
    event::{RejectedFile, input::ClosePrice},
    refusal::Refusal,
};

/// What a batch must know of the ledger before its first step.
pub struct BatchState {
    /// The announced actions that go ex by the next business day, in the order of their runs.
    pub actions: Vec<DueAction>,
    pub sealed: Option<Date>,
    /// Whether a business day before the batch's is not sealed.
    pub has_missed_day: bool,
    /// Each with the date of the unresolved batch whose file had it.
    pub disputed_closes: Vec<(Date, ClosePrice)>,
    /// Those that neither a batch nor a person has replaced.
    pub rejected_files: Vec<RejectedFile>,
}

pub struct DueAction {
    pub id: ActionId,
    pub ldt: Date,
}

impl Ledger {
    /// Fails if the batch of `date` could take no step at all.
    pub async fn load_batch_state(&self, date: Date) -> Result<BatchState> {
        self.require_writable()?;
        self.read(async |session| {
            self.require_history(session)?;
            let facts = session.load_catalogue(Seq::MAX, Needs::default()).await?;
            if date > facts.market().date_at(session.clock()) {
                return Err(Refusal::FutureDate { date }.into());
            }
            let next_day = facts.calendar().next_business_day(date).unwrap_or(date);
            let book = session
                .load_catalogue(Seq::MAX, Needs::of([Subject::ActionsDue(next_day), Subject::Batches]))
                .await?;
            let actions = book.actions_due(next_day)?.into_iter();
            let mut rejected_files = book.list_rejected_files()?;
            if !rejected_files.is_empty() {
                for (_, import) in session.list_imports_since_batch().await? {
                    if let Some(index) =
                        rejected_files.iter().position(|file| file.table == import.provenance.table)
                    {
                        rejected_files.remove(index);
                    }
                }
            }
            Ok(BatchState {
                actions: actions
                    .map(|action| DueAction { id: action.id().clone(), ldt: action.ldt() })
                    .collect(),
                sealed: book.sealed(),
                has_missed_day: book.first_unsealed_day()?.is_some_and(|day| day < date),
                disputed_closes: book.list_disputed_closes()?,
                rejected_files,
            })
        })
        .await
    }
}

/// Decisions taken one after another, each in a transaction of its own.
///
/// For a dry run or under a digest they share one, which holds the writer lock. Each then sees what the earlier
/// ones appended, and all can still be rolled back.
pub struct Steps {
    ledger: Ledger,
    shared: Option<Transaction>,
    is_dry_run: bool,
    seen: Option<Digest>,
    /// Of each step in the shared transaction that appended anything.
    digests: Vec<Digest>,
}

impl Transaction {
    /// Steps under its dry run and its digest. It takes no part in them itself.
    pub fn steps(&self) -> Steps {
        let mut shared = self.ledger.transaction();
        shared.wants_digest = true;
        Steps {
            ledger: self.ledger.clone(),
            shared: (self.is_dry_run || self.seen.is_some()).then_some(shared),
            is_dry_run: self.is_dry_run,
            seen: self.seen,
            digests: Vec::new(),
        }
    }
}

impl Steps {
    /// A refusal appends nothing, and leaves the way open for the next.
    pub async fn execute<D: Decision>(&mut self, decision: D) -> Result<Done<D::Answer>> {
        let Some(shared) = &mut self.shared else { return self.ledger.execute(decision).await };
        let done = shared.execute(decision).await?;
        self.digests.extend(done.digest);
        Ok(done)
    }

    /// Whether all that was done so far is committed.
    pub fn are_saved(&self) -> bool {
        self.shared.is_none()
    }

    /// Gives the digest of a dry run that has something to save.
    pub async fn end(self) -> Result<Option<Digest>> {
        let Some(shared) = self.shared else { return Ok(None) };
        if self.digests.is_empty() {
            shared.roll_back().await;
            return Ok(None);
        }
        let digest = Digester::new("exdate steps 1").json(&self.digests).finish();
        if self.seen.is_some_and(|seen| seen != digest) {
            shared.roll_back().await;
            return Err(Refusal::EffectChanged.into());
        }
        if self.is_dry_run {
            shared.roll_back().await;
            return Ok(Some(digest));
        }
        shared.commit().await?;
        Ok(None)
    }
}
