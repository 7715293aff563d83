//! How the ledger stands, in figures that name nobody.

use chrono::TimeDelta;

use super::{Ledger, Result, StoreError};
use crate::{
    domain::{
        Seq,
        book::{Needs, Subject},
        evidence::Checkpoint,
    },
    store::Session,
};

pub struct Vitals {
    pub head: Seq,
    /// Announced, not applied, and past their ex-date.
    pub overdue_actions: usize,
    /// The business days before today that the seal has not reached, if there is a seal.
    pub unsealed_days: Option<usize>,
    pub writers_waiting: i64,
    pub since_checkpoint: Option<TimeDelta>,
}

impl Ledger {
    pub async fn vitals(&self) -> Result<Vitals> {
        self.read(async |session| {
            let today = session.today().await?;
            let yesterday = today - TimeDelta::days(1);
            let book = session.load_catalogue(Seq::MAX, Needs::of([Subject::ActionsDue(yesterday)])).await?;
            let last_checkpoint = session.last_checkpoint().await?;
            let days_since =
                |sealed| book.calendar().business_days_before(today).take_while(|day| *day > sealed).count();
            Ok(Vitals {
                head: session.head.seq,
                overdue_actions: book.actions_due(yesterday)?.len(),
                unsealed_days: book.sealed().map(days_since),
                writers_waiting: session.writers_waiting().await?,
                since_checkpoint: last_checkpoint.map(|signed_at| session.now() - signed_at),
            })
        })
        .await
    }

    /// A reader or a standby cannot write this down, and its checkpoint is as good.
    pub(super) async fn note_checkpoint(&self, checkpoint: &Checkpoint) {
        let write = async {
            let mut session = Session::beside_the_log(&self.database).await?;
            session.note_checkpoint(checkpoint).await?;
            session.commit().await
        };
        let reason = match write.await {
            Ok(()) => return,
            Err(StoreError::ReadOnly | StoreError::Denied(_)) => "this connection may not write".into(),
            Err(error) => error.to_string(),
        };
        self.note(format!("the checkpoint is sound, but the metrics will not count it: {reason}"));
    }
}
