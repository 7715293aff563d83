//! One transaction. Dropping it rolls back and frees the lock.

use smol_str::SmolStr;
use sqlx::{PgConnection, Row};

use super::{Result, StoreError, keys::Keys, lease::Lease};
use crate::domain::{Digest, Seq, Timestamp, evidence::Head};

/// Who we are, the time, and the event whose seq follows.
const AT_SEQ: &str = "session_user::text, clock_timestamp(), e.seq, e.hash, e.recorded_at
    FROM (SELECT) AS one LEFT JOIN events e ON e.seq =";
pub(super) const HEAD: &str = sql!("SELECT {AT_SEQ} (SELECT max(seq) FROM events)");
/// While a command is being written, [`HEAD`] must step back over every one of its events.
pub(super) const HEAD_OF_LAST_COMMAND: &str = sql!(
    "SELECT {AT_SEQ} coalesce(
        (SELECT last FROM (SELECT max(last_seq) AS last FROM commands) AS c WHERE
            (SELECT array_agg(seq) FROM events WHERE seq IN (last, least(last, 9223372036854775806) + 1)) = ARRAY[last]),
        (SELECT max(seq) FROM events))"
);

pub struct Session {
    pub(super) connection: PgConnection,
    lease: Option<Lease>,
    pub(super) keys: Keys,
    /// Whether the deals of the command in hand are in the index already.
    pub(super) has_indexed_deals: bool,
    pub(super) db_user: SmolStr,
    /// The database's clock, which all writers share. It never runs behind the last event.
    pub(super) now: Timestamp,
    pub head: Head,
    clock: Timestamp,
}

impl Session {
    /// On a connection that is already in a transaction.
    pub(super) async fn within(connection: PgConnection) -> Result<Self> {
        Self::open(connection, None, HEAD).await
    }

    pub(super) async fn open(
        mut connection: PgConnection,
        lease: Option<Lease>,
        head_query: &'static str,
    ) -> Result<Self> {
        let row = sqlx::query(head_query).fetch_one(&mut connection).await?;
        let clock: Timestamp = row.try_get(1)?;
        // A damaged head must not keep `verify` from opening the log and naming the fault.
        let hash = row.try_get(3).map(Digest).unwrap_or_default();
        let head = Head { seq: Seq(row.try_get::<Option<i64>, _>(2)?.unwrap_or(0)), hash };
        Ok(Self {
            connection,
            lease,
            keys: Keys::default(),
            has_indexed_deals: false,
            db_user: row.try_get::<&str, _>(0)?.into(),
            now: super::decode::timestamp(&row, 4).map_or(clock, |last| last.max(clock)),
            head,
            clock,
        })
    }

    pub fn now(&self) -> Timestamp {
        self.now
    }

    /// The same, even where it runs behind. It says which day it is.
    pub fn clock(&self) -> Timestamp {
        self.clock
    }

    pub async fn commit(mut self) -> Result<()> {
        // If the line drops now, or the server fails, it may or may not have committed.
        sqlx::raw_sql("COMMIT").execute(&mut self.connection).await.map_err(|error| match error.into() {
            StoreError::Unavailable(_) | StoreError::Sql(_) => StoreError::OutcomeUnknown,
            other => other,
        })?;
        self.release();
        Ok(())
    }

    /// Ends it with nothing saved. If that fails the connection is dropped, which does the same.
    pub async fn close(mut self) {
        if sqlx::raw_sql("ROLLBACK").execute(&mut self.connection).await.is_ok() {
            self.release();
        }
    }

    fn release(self) {
        if let Some(lease) = self.lease {
            lease.put_back(self.connection);
        }
    }
}
