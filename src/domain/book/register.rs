//! The register of accounts. A ledger that has none takes any holder.

use foldhash::HashMap;

use super::{Book, Subject};
use crate::domain::{Holder, event::Registration, refusal::Loaded};

#[derive(Debug, Clone, Default)]
pub struct Register(HashMap<Holder, Registration>);

impl Register {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, holder: &Holder) -> Option<&Registration> {
        self.0.get(holder)
    }

    /// In no order.
    pub fn accounts(&self) -> impl Iterator<Item = &Registration> {
        self.0.values()
    }

    pub(super) fn enter(&mut self, registration: Registration) {
        self.0.insert(registration.holder.clone(), registration);
    }
}

impl Book {
    pub fn register(&self) -> Loaded<&Register> {
        self.require(&Subject::Register)?;
        Ok(&self.register)
    }
}
