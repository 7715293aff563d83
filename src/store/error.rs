//! What can go wrong between exdate and its database.

use crate::domain::refusal::{NotLoaded, Refusal};

/// A failure of the store. Each message names the cause and the way out, and never holds a password.
#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    /// The server cannot be reached or started, or went away.
    #[error("{0}")]
    Unavailable(String),

    /// The embedded cluster's folder cannot be used.
    #[error("{0}")]
    BadFolder(String),

    #[error(
        "the database URL is not valid: {0}; write it as postgres://user:password@host:5432/database, \
         with special characters percent-encoded"
    )]
    BadUrl(String),

    /// A key of the URL, or the variable that stands in for it, cannot be honoured.
    #[error("{0}")]
    BadUrlKey(String),

    #[error(
        "the pooler is in statement mode, which allows no transaction; set its pool_mode to transaction or session"
    )]
    StatementPooling,

    #[error(
        "this database holds a ledger in each of the schemas {}, and none is on the search_path; \
         put the one that you mean there, or give each a database of its own",
        .0.join(" and ")
    )]
    SeveralLedgers(Vec<String>),

    #[error("the database's encoding is {0}; use one created with ENCODING 'UTF8'")]
    WrongEncoding(String),

    #[error(
        "the database has schema version {found} and this exdate knows only up to {known}; upgrade exdate"
    )]
    NewerSchema { found: i32, known: i32 },

    #[error(
        "the database's migration {migration} is not the one this exdate was built with; \
         use the exdate that created the ledger, or another database"
    )]
    DivergedSchema { migration: String },

    #[error(
        "the schema could not be brought up to date, and is unchanged: {0}; \
         remove the cause, or use an empty database"
    )]
    MigrationFailed(String),

    #[error("the database refused: {0}; connect as a role with that privilege, or have it granted")]
    Denied(String),

    #[error(
        "the database is read-only and this needs to write; connect to the primary, as a role that may write"
    )]
    ReadOnly,

    #[error(
        "another command has held the writer lock for {} s, so nothing was done; try again",
        .0.as_secs()
    )]
    Busy(std::time::Duration),

    #[error(
        "the database ended the transaction in hand, which is not saved: {0}; run it again, and if a timeout recurs, \
         raise it for exdate's role"
    )]
    Cancelled(String),

    #[error(
        "the connection or the server failed during the commit, so the outcome is unknown: the command is \
         recorded whole or not at all, and it is safe to repeat"
    )]
    OutcomeUnknown,

    #[error("{}", Refusal::from(.0.clone()))]
    NotLoaded(#[from] NotLoaded),

    /// Stored data does not decode, or breaks an invariant. The text is the whole message.
    #[error("{0}")]
    Damaged(String),

    #[error("a projection is damaged: {0}")]
    DamagedProjection(String),

    #[error("a database statement failed: {}; see the server's log, and report it if it recurs", cause(.0))]
    Sql(sqlx::Error),
}

impl StoreError {
    /// A stable name for scripts to match on.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Unavailable(_) | Self::BadFolder(_) => "database_unavailable",
            Self::BadUrl(_) | Self::BadUrlKey(_) => "bad_database_url",
            Self::StatementPooling => "statement_pooling",
            Self::SeveralLedgers(_) => "several_ledgers",
            Self::WrongEncoding(_) => "wrong_encoding",
            Self::NewerSchema { .. } => "newer_schema",
            Self::DivergedSchema { .. } => "diverged_schema",
            Self::MigrationFailed(_) => "migration_failed",
            Self::Denied(_) => "permission_denied",
            Self::ReadOnly => "read_only",
            Self::Busy(_) => "ledger_busy",
            Self::Cancelled(_) => "query_cancelled",
            Self::OutcomeUnknown => "outcome_unknown",
            Self::NotLoaded(_) => "not_loaded",
            Self::Damaged(_) | Self::DamagedProjection(_) => "damaged_ledger",
            Self::Sql(_) => "sql_failed",
        }
    }

    /// Whether the same command may go through later, or with the database put right.
    pub fn is_unavailable(&self) -> bool {
        matches!(
            self,
            Self::Unavailable(_)
                | Self::BadFolder(_)
                | Self::Busy(_)
                | Self::Cancelled(_)
                | Self::OutcomeUnknown
        )
    }

    /// The failures that have a remedy of their own, told apart by SQLSTATE.
    pub(super) fn recognise(error: &sqlx::Error) -> Option<Self> {
        let unavailable = || {
            Self::Unavailable(format!(
                "the database became unavailable: {}; check the server, then run the command again",
                cause(error)
            ))
        };
        if matches!(error, sqlx::Error::Io(_) | sqlx::Error::Tls(_)) {
            return Some(unavailable());
        }
        match sqlstate(error)?.as_str() {
            "42501" => Some(Self::Denied(cause(error))),
            "25006" => Some(Self::ReadOnly),
            "40001" => Some(Self::Unavailable(format!(
                "the standby ended the query: {}; run it again, and for long ones set hot_standby_feedback = on",
                cause(error)
            ))),
            // A cancel or statement_timeout, lock_timeout, a deadlock, and the two timeouts of a transaction.
            "57014" | "55P03" | "40P01" | "25P03" | "25P04" => Some(Self::Cancelled(cause(error))),
            "08P01" if cause(error).contains("statement pooling") => Some(Self::StatementPooling),
            // A broken connection, a server out of resources, and one that is shutting down.
            code if ["08", "53", "57P"].iter().any(|class| code.starts_with(class)) => Some(unavailable()),
            _ => None,
        }
    }
}

impl From<sqlx::Error> for StoreError {
    fn from(error: sqlx::Error) -> Self {
        Self::recognise(&error).unwrap_or(Self::Sql(error))
    }
}

/// PostgreSQL's code for the failure, if it came from the server.
pub(super) fn sqlstate(error: &sqlx::Error) -> Option<String> {
    Some(error.as_database_error()?.code()?.into_owned())
}

/// The server's or the system's own words, without the driver's preamble.
pub(super) fn cause(error: &sqlx::Error) -> String {
    match error {
        sqlx::Error::Database(error) => error.message().to_owned(),
        sqlx::Error::Io(error) if error.kind() == std::io::ErrorKind::UnexpectedEof => {
            "the server closed the connection".to_owned()
        }
        sqlx::Error::Io(error) => error.to_string(),
        sqlx::Error::Configuration(error) | sqlx::Error::Tls(error) => error.to_string(),
        other => other.to_string(),
    }
}
