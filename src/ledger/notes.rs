//! What the ledger has to say about an answer, beside the answer.

use std::sync::{Arc, Mutex, PoisonError};

use super::Ledger;
use crate::domain::refusal::Warning;

/// A clone holds the same notes.
#[derive(Debug, Clone, Default)]
pub struct Notes(Arc<Mutex<Vec<String>>>);

impl Notes {
    pub fn all(&self) -> Vec<String> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn add(&self, note: String) {
        let mut notes = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if !notes.contains(&note) {
            notes.push(note);
        }
    }
}

impl Ledger {
    pub(super) fn note(&self, note: String) {
        (self.notify)(&note);
        if let Some(notes) = &self.notes {
            notes.add(note);
        }
    }

    pub(super) fn warn(&self, warnings: Vec<Warning>) {
        for words in warnings.into_iter().filter(self.shows_warning).map(|warning| warning.to_string()) {
            (self.alert)(&words);
            if let Some(notes) = &self.notes {
                notes.add(words);
            }
        }
    }

    /// Those that it has kept.
    pub fn notes(&self) -> Vec<String> {
        self.notes.as_ref().map(Notes::all).unwrap_or_default()
    }
}
