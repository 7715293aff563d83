//! The rare cases that a history has met.

use std::collections::BTreeSet;

use crate::simulation::value::Name;

#[derive(Clone, Default)]
pub struct Seen(pub BTreeSet<Name>);

impl Seen {
    pub fn note(&mut self, case: Name, is_met: bool) {
        if is_met {
            self.0.insert(case);
        }
    }
}
