//! The log, fetched and decoded on another core while its reader works.

use futures_util::TryStreamExt;
use sqlx::PgConnection;
use tokio::{sync::mpsc, task::JoinHandle};

use super::{
    Result, Session, copy,
    decode::{self, EVENT},
};
use crate::domain::{Seq, evidence::Envelope};

const BATCH_EVENTS: usize = 1024;
const BATCHES_AHEAD: usize = 16;

type Batch = Vec<Result<Envelope>>;

/// Dropping it ends the session.
pub struct Reader {
    batch: std::vec::IntoIter<Result<Envelope>>,
    batches: mpsc::Receiver<Batch>,
    fetching: JoinHandle<Session>,
}

impl Reader {
    pub fn start(session: Session) -> Self {
        Self::after(session, Seq::MIN)
    }

    pub fn after(mut session: Session, seq: Seq) -> Self {
        let (sender, batches) = mpsc::channel(BATCHES_AHEAD);
        let fetching = tokio::spawn(async move {
            let mut last = Batch::new();
            if let Err(fault) = fetch(&mut session.connection, seq, &sender, &mut last).await {
                last.push(Err(fault));
            }
            sender.send(last).await.ok();
            session
        });
        Self { batch: Vec::new().into_iter(), batches, fetching }
    }

    /// The events in order. `None` is the end of the log only if [`Self::finish`] then succeeds.
    pub async fn next(&mut self) -> Result<Option<Envelope>> {
        if self.batch.as_slice().is_empty() {
            self.batch = self.batches.recv().await.unwrap_or_default().into_iter();
        }
        self.batch.next().transpose()
    }

    /// Gives the session back, with its snapshot, once the log has been read to its end.
    pub async fn finish(self) -> Result<Session> {
        drop(self.batches);
        Ok(self.fetching.await?)
    }
}

/// By COPY, since the driver is slower over the rows of a query. It stops when nobody is reading.
///
/// The last events stay in `batch`, so that those before a fault are not lost with it.
async fn fetch(
    connection: &mut PgConnection,
    after: Seq,
    reader: &mpsc::Sender<Batch>,
    batch: &mut Batch,
) -> Result<()> {
    let events = sql!("SELECT {EVENT} FROM events");
    // COPY takes no parameters.
    let statement = format!("COPY ({events} WHERE seq > {} ORDER BY seq) TO STDOUT (FORMAT binary)", after.0);
    let mut messages = connection.copy_out_raw(&statement).await?;
    while let Some(message) = messages.try_next().await? {
        batch.extend(copy::fields_in(&message).map(decode::envelope_of));
        if batch.len() == BATCH_EVENTS {
            let full = std::mem::replace(batch, Vec::with_capacity(BATCH_EVENTS));
            let Ok(()) = reader.send(full).await else { return Ok(()) };
        }
    }
    Ok(())
}
