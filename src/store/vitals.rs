//! What only monitoring asks for.

use super::{Result, Session, begin::WRITER_LOCK};
use crate::domain::{Timestamp, evidence::Checkpoint};

impl Session {
    pub async fn note_checkpoint(&mut self, checkpoint: &Checkpoint) -> Result<()> {
        // A standby that is down must not hold a checkpoint up.
        sqlx::raw_sql("SET LOCAL synchronous_commit = local").execute(&mut self.connection).await?;
        let insert = sqlx::query(sql!("INSERT INTO checkpoints (head, signed_at) VALUES ($1, $2)"));
        insert.bind(checkpoint.head.0).bind(checkpoint.signed_at).execute(&mut self.connection).await?;
        Ok(())
    }

    pub async fn last_checkpoint(&mut self) -> Result<Option<Timestamp>> {
        let query = sqlx::query_scalar(sql!("SELECT max(signed_at) FROM checkpoints"));
        Ok(query.fetch_one(&mut self.connection).await?)
    }

    /// How many commands, of any process, are waiting for the writer lock.
    pub async fn writers_waiting(&mut self) -> Result<i64> {
        let query = sqlx::query_scalar(sql!(
            "SELECT count(*) FROM pg_locks l JOIN pg_database d ON d.oid = l.database
            WHERE d.datname = current_database() AND l.locktype = 'advisory' AND NOT l.granted
                AND (l.classid::bigint << 32 | l.objid::bigint) = $1"
        ));
        Ok(query.bind(WRITER_LOCK).fetch_one(&mut self.connection).await?)
    }
}
