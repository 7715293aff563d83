//! The ways to begin a transaction.

use std::time::Duration;

use sqlx::{AssertSqlSafe, PgConnection};

use super::{
    Database, Result, StoreError,
    error::sqlstate,
    lease::Lease,
    session::{HEAD, HEAD_OF_LAST_COMMAND, Session},
    settings::{BEGIN_READ, BEGIN_WRITE},
};

pub(super) const WRITER_LOCK: i64 = i64::from_be_bytes(*b"exdate:w");

impl Session {
    /// Sees one snapshot throughout, so never half a command. It works on a standby.
    pub async fn read(database: &Database) -> Result<Self> {
        Self::snapshot(database, HEAD_OF_LAST_COMMAND).await
    }

    /// The same for an audit, which asks no projection where the log ends.
    pub async fn audit(database: &Database) -> Result<Self> {
        Self::snapshot(database, HEAD).await
    }

    async fn snapshot(database: &Database, head_query: &'static str) -> Result<Self> {
        let (connection, lease) = begin(database, BEGIN_READ).await?;
        Self::open(connection, Some(lease), head_query).await
    }

    /// Holds the one writer lock until the end, so that what it reads stays true and `seq` has no gaps.
    pub async fn write(database: &Database, patience: Duration, on_wait: impl FnOnce()) -> Result<Self> {
        let (mut connection, lease) = begin(database, BEGIN_WRITE).await?;
        let (read_only, locked): (bool, bool) = sqlx::query_as(sql!(
            "SELECT current_setting('transaction_read_only')::boolean, pg_try_advisory_xact_lock($1)"
        ))
        .bind(WRITER_LOCK)
        .fetch_one(&mut connection)
        .await?;
        if read_only {
            return Err(StoreError::ReadOnly);
        }
        if !locked {
            on_wait();
            let millis = patience.as_millis().clamp(1, i32::MAX as u128);
            let limit =
                sqlx::query(sql!("SELECT set_config('lock_timeout', $1, true)")).bind(millis.to_string());
            limit.execute(&mut connection).await?;
            let wait = sqlx::query(sql!("SELECT pg_advisory_xact_lock($1)")).bind(WRITER_LOCK);
            wait.execute(&mut connection).await.map_err(|error| {
                if sqlstate(&error).as_deref() == Some("55P03") {
                    StoreError::Busy(patience)
                } else {
                    error.into()
                }
            })?;
        }
        Self::open(connection, Some(lease), HEAD).await
    }

    /// For what the server keeps beside the log. It takes no lock, so it must append nothing.
    pub async fn beside_the_log(database: &Database) -> Result<Self> {
        let (connection, lease) = begin(database, BEGIN_WRITE).await?;
        Self::open(connection, Some(lease), HEAD_OF_LAST_COMMAND).await
    }
}

/// All in one message, so that the settings cost no round trip.
async fn begin(database: &Database, statements: &str) -> Result<(PgConnection, Lease)> {
    let (mut connection, lease) = database.lease().await?;
    let batch = format!("{statements}; {}", lease.schema().enter());
    sqlx::raw_sql(AssertSqlSafe(batch)).execute(&mut connection).await?;
    Ok((connection, lease))
}
