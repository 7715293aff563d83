//! Indexing a file's deals while the command is still being decided, when the server would be idle.

use tokio::task::spawn_blocking;

use super::{Result, Session, deals};
use crate::domain::{DealId, decide::Records, refusal::Refusal};

impl Session {
    /// Runs `decide`, and meanwhile indexes the `expected` deals under the next seqs.
    ///
    /// They are only a forecast. Unless the records book just those, the index is put back as it was, and
    /// [`Self::append`] writes it from the events as usual.
    pub async fn index_during<T: Send + 'static>(
        &mut self,
        expected: Vec<DealId>,
        decide: impl FnOnce() -> Result<(T, Records), Refusal> + Send + 'static,
    ) -> Result<Result<(T, Records), Refusal>> {
        if expected.is_empty() {
            return Ok(decide());
        }
        let deciding = spawn_blocking(decide);
        let numbered = expected.iter().zip(1..).map(|(id, nth)| (self.head.seq.after(nth), id)).collect();
        sqlx::raw_sql("SAVEPOINT forecast").execute(&mut self.connection).await?;
        deals::write(&mut self.connection, numbered).await?;

        let decided = deciding.await?;
        self.has_indexed_deals = decided.as_ref().is_ok_and(|(_, records)| records.books_just(&expected));
        let end = match self.has_indexed_deals {
            true => "RELEASE forecast",
            false => "ROLLBACK TO forecast; RELEASE forecast",
        };
        sqlx::raw_sql(end).execute(&mut self.connection).await?;
        Ok(decided)
    }
}
