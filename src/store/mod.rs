//! PostgreSQL: the log, its projections, and the queries on them. All SQL lives here.

#[macro_use]
mod statements;

mod access;
mod address;
mod ahead;
mod batches;
mod begin;
mod blocks;
mod breaches;
mod cluster;
mod copy;
mod database;
mod deals;
mod decode;
mod error;
mod excerpt;
mod expiries;
mod filter;
mod held;
mod holder_events;
mod imports;
mod keys;
mod lease;
mod lists;
mod load;
mod log;
mod lookup;
mod migrate;
mod names;
mod project;
mod publications;
mod reader;
mod schema;
mod search;
mod selection;
mod session;
mod settings;
#[cfg(test)]
mod tests;
mod vitals;

use crate::domain::evidence::Broken;
pub use access::KeptAnswer;
pub use cluster::Cluster;
pub use database::Database;
pub use error::StoreError;
pub use filter::{EventFilter, Filter, When};
pub use project::Projector;
pub use reader::Reader;
pub use session::Session;

type Result<T, E = StoreError> = std::result::Result<T, E>;

/// A panic goes on as it would have on this thread, since it says nothing about the ledger.
impl From<tokio::task::JoinError> for StoreError {
    fn from(fault: tokio::task::JoinError) -> Self {
        match fault.try_into_panic() {
            Ok(panic) => std::panic::resume_unwind(panic),
            Err(_) => {
                Self::Unavailable("the program is stopping, so nothing was written; run it again".into())
            }
        }
    }
}

impl From<Broken> for StoreError {
    fn from(broken: Broken) -> Self {
        Self::Damaged(format!("the log is damaged: {broken}; restore it from an export or a backup"))
    }
}
