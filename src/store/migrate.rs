//! Keeps the schema current, by running refinery's embedded migrations over a sqlx connection.

use std::{error::Error as _, sync::LazyLock};

use refinery::{AsyncMigrate, Migration};
use refinery_core::traits::r#async::{AsyncQuery, AsyncTransaction};
use sqlx::{AssertSqlSafe, Executor, FromRow, PgConnection};
use time::OffsetDateTime;

use super::{
    Session,
    error::{StoreError, cause, sqlstate},
    schema::Schema,
    settings::BEGIN_WRITE,
};

mod embedded {
    refinery::embed_migrations!("migrations");
}

const HISTORY: &str = sql!("SELECT version, name, checksum FROM refinery_schema_history ORDER BY version");
const UNDEFINED_TABLE: &str = "42P01";
/// The advisory lock that refinery does not take for itself.
const MIGRATION_LOCK: i64 = i64::from_be_bytes(*b"exdate:m");

/// Applies any missing migration. A current schema costs one read, so a standby can serve it.
pub(super) async fn ensure_current(
    mut connection: PgConnection,
) -> Result<(PgConnection, Schema), StoreError> {
    let schema = Schema::find(&mut connection).await?;
    if has_current_schema(&mut connection, &schema).await? {
        Ok((connection, schema))
    } else {
        upgrade(connection).await
    }
}

/// It asks in one message, which is one transaction, and so reaches one server through a pooler.
pub(super) async fn has_current_schema(
    connection: &mut PgConnection,
    schema: &Schema,
) -> Result<bool, StoreError> {
    let applied = match history(connection, format!("{}; {HISTORY}", schema.enter())).await {
        Err(error) if sqlstate(&error).as_deref() == Some(UNDEFINED_TABLE) => Vec::new(),
        outcome => outcome?,
    };
    is_current(&applied, &KNOWN)
}

/// This binary's migrations, oldest first.
static KNOWN: LazyLock<Vec<Migration>> = LazyLock::new(|| {
    let mut migrations = embedded::migrations::runner().get_migrations().clone();
    migrations.sort();
    migrations
});

/// The database's migrations, oldest first.
async fn history(connection: &mut PgConnection, query: String) -> sqlx::Result<Vec<Migration>> {
    let mut migrations = Vec::new();
    for row in sqlx::raw_sql(AssertSqlSafe(query)).fetch_all(connection).await? {
        let (version, name, checksum): (i32, String, String) = FromRow::from_row(&row)?;
        // Nothing compares the time, and a checksum that is no number should count as diverged.
        let checksum = checksum.parse().unwrap_or_default();
        migrations.push(Migration::applied(version, name, OffsetDateTime::UNIX_EPOCH, checksum));
    }
    Ok(migrations)
}

/// Whether every known migration is applied. A history that is not a prefix of them is refused.
fn is_current(applied: &[Migration], known: &[Migration]) -> Result<bool, StoreError> {
    let latest = |migrations: &[Migration]| migrations.last().map_or(0, Migration::version);
    if let Some((theirs, _)) = applied.iter().zip(known).find(|(theirs, ours)| theirs != ours) {
        return Err(StoreError::DivergedSchema { migration: theirs.to_string() });
    }
    if applied.len() > known.len() {
        return Err(StoreError::NewerSchema { found: latest(applied), known: latest(known) });
    }
    Ok(applied.len() == known.len())
}

/// A newer release may have laws that the last one lacked, so an upgrade checks them on the whole ledger.
async fn upgrade(mut connection: PgConnection) -> Result<(PgConnection, Schema), StoreError> {
    connection.execute(BEGIN_WRITE).await?;
    sqlx::query(sql!("SELECT pg_advisory_xact_lock($1)"))
        .bind(MIGRATION_LOCK)
        .execute(&mut connection)
        .await?;
    // The lock's last holder may have made the ledger, in another schema.
    let schema = Schema::find(&mut connection).await?;
    connection.execute(AssertSqlSafe(schema.enter())).await?;
    let report =
        embedded::migrations::runner().run_async(&mut Driver(&mut connection)).await.map_err(explain)?;
    let mut session = Session::within(connection).await?;
    if !report.applied_migrations().is_empty() {
        match complete(&mut session).await {
            // A damaged ledger must still open, so that `verify` can say what is wrong.
            Ok(()) | Err(StoreError::Damaged(_) | StoreError::DamagedProjection(_)) => {}
            Err(error) => return Err(error),
        }
    }
    session.connection.execute("COMMIT").await?;
    Ok((session.connection, schema))
}

/// What no migration can work out in SQL.
async fn complete(session: &mut Session) -> Result<(), StoreError> {
    session.write_catalogue_again().await?;
    session.record_breaches().await?;
    Ok(())
}

fn explain(error: refinery::Error) -> StoreError {
    match error.source().and_then(|source| source.downcast_ref::<sqlx::Error>()) {
        Some(sql) => StoreError::recognise(sql).unwrap_or_else(|| StoreError::MigrationFailed(cause(sql))),
        None => StoreError::MigrationFailed(error.to_string()),
    }
}

/// refinery's view of a connection that is already in a transaction.
struct Driver<'c>(&'c mut PgConnection);

impl AsyncTransaction for Driver<'_> {
    type Error = sqlx::Error;

    async fn execute<'a, T>(&'a mut self, scripts: T) -> sqlx::Result<usize>
    where
        T: Iterator<Item = &'a str> + Send + 'a,
    {
        let mut count = 0;
        for script in scripts {
            self.0.execute(AssertSqlSafe(script)).await?;
            count += 1;
        }
        Ok(count)
    }
}

impl AsyncQuery<Vec<Migration>> for Driver<'_> {
    /// A run asks for nothing but the whole history.
    async fn query<'a>(&'a mut self, _: &'a str) -> sqlx::Result<Vec<Migration>> {
        history(self.0, HISTORY.into()).await
    }
}

impl AsyncMigrate for Driver<'_> {}

#[cfg(test)]
mod tests {
    use super::*;

    /// Editing a released migration locks out every ledger that has it. Add a new one, and pin it here.
    const PINNED: &[(&str, u64)] = &[
        ("V1__log", 2547510165124871887),
        ("V2__projections", 6795891465115742016),
        ("V3__audit_views", 10365462452739030866),
        ("V4__access", 3450136958991620822),
        ("V5__shares_in_breach", 3345395555214033074),
        ("V6__blocks_and_snapshots", 6889642217784641455),
        ("V7__checkpoints", 16132648402154967401),
        ("V8__prices_and_cash", 1252163005584802735),
        ("V9__provisional_actions", 3621797630681893544),
        ("V10__holder_events", 1985848603191156053),
        ("V11__notices", 14701569450804969357),
        ("V12__packed_deals", 13637250287843434827),
        ("V13__own_sources", 3025539409967919361),
    ];

    #[test]
    fn released_migrations_never_change() {
        let found: Vec<_> = KNOWN.iter().map(|each| (each.to_string(), each.checksum())).collect();
        let pinned: Vec<_> = PINNED.iter().map(|&(name, checksum)| (name.to_owned(), checksum)).collect();
        assert_eq!(found, pinned);
    }

    #[test]
    fn only_a_prefix_of_the_known_history_is_accepted() {
        let both = ["V1__one", "V2__two"].map(|name| Migration::unapplied(name, "one").unwrap());
        let edited = [Migration::unapplied("V1__one", "edited").unwrap()];
        assert!(is_current(&both, &both).unwrap());
        assert!(!is_current(&both[..1], &both).unwrap());
        assert!(matches!(is_current(&both, &both[..1]), Err(StoreError::NewerSchema { found: 2, known: 1 })));
        assert!(matches!(is_current(&edited, &both), Err(StoreError::DivergedSchema { .. })));
    }
}
