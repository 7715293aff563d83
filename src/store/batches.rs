//! Finding the recorded attempts at end-of-day batches in the log.

use super::{
    Result, Session,
    decode::{self, EVENT},
};
use crate::domain::{Seq, event::Event, view::BatchRow};

impl Session {
    /// All attempts up to `known_at`, in the order of the log.
    pub async fn list_batches(&mut self, known_at: Seq) -> Result<Vec<BatchRow>> {
        let sql = sql!(
            "SELECT {EVENT} FROM events WHERE seq = ANY(ARRAY(
                 SELECT seq FROM facts WHERE topic IN ('batch', 'incomplete_batch') AND share = '' AND seq <= $1))
             ORDER BY seq"
        );
        let mut batches = Vec::new();
        for row in sqlx::query(sql).bind(known_at.0).fetch_all(&mut self.connection).await? {
            let envelope = decode::envelope(&row)?;
            let (actor, record) = envelope.open()?;
            if let Event::BatchAttempted(attempt) = record.event {
                batches.push(BatchRow::new(&attempt, actor, envelope.recorded_at, envelope.seq));
            }
        }
        Ok(batches)
    }
}
