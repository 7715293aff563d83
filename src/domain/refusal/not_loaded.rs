//! The fault of asking a book about a part that it does not hold.

use serde::Serialize;

use super::Refusal;

/// Code asked for something that it did not say it needs. That is our bug, never the user's.
#[derive(Debug, Clone, PartialEq, Serialize, thiserror::Error)]
#[error("{what} was not loaded")]
pub struct NotLoaded {
    pub what: String,
}

pub type Loaded<T> = Result<T, NotLoaded>;

/// For a caller that can do without what is refused. It must not take "not loaded" for an answer too.
pub fn attempt<T>(result: Result<T, Refusal>) -> Loaded<Result<T, Refusal>> {
    match result {
        Err(Refusal::NotLoaded(fault)) => Err(fault),
        result => Ok(result),
    }
}
