//! Why the ledger did not do what was asked.

use crate::{
    domain::{
        evidence::Broken,
        refusal::{NotLoaded, Refusal},
    },
    store::StoreError,
};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Refused(Box<Refusal>),
    #[error(transparent)]
    Store(#[from] StoreError),
    /// Whoever was taking the rows could not.
    #[error("cannot write the output: {0}")]
    Output(#[from] std::io::Error),
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(Box::new(refusal))
    }
}

impl From<NotLoaded> for Error {
    fn from(fault: NotLoaded) -> Self {
        Refusal::from(fault).into()
    }
}

impl From<Broken> for Error {
    fn from(broken: Broken) -> Self {
        Self::Store(broken.into())
    }
}

impl Error {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Refused(refusal) => refusal.name(),
            Self::Store(error) => error.name(),
            Self::Output(_) => "output_failed",
        }
    }
}

pub type Result<T, E = Error> = std::result::Result<T, E>;
