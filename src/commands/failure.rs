//! A command that did not go through.

use super::{diagnostic::Diagnostic, remedy::Remedy};
use crate::{domain::refusal::Warning, formats::document::Document, ledger::Error};

pub struct Failure {
    pub error: Error,
    /// What to show beside it, such as how its file was read.
    pub context: Option<Box<Document>>,
    request: Option<Box<Remedy>>,
    saved: Option<Box<Saved>>,
}

/// What a command of several transactions had saved before it failed.
struct Saved {
    steps: Vec<String>,
    warnings: Vec<Warning>,
}

impl<E> From<E> for Failure
where
    Error: From<E>,
{
    fn from(error: E) -> Self {
        Self { error: error.into(), context: None, request: None, saved: None }
    }
}

impl Failure {
    pub fn beside(self, context: Document) -> Self {
        Self { context: Some(Box::new(context)), ..self }
    }

    pub(super) fn after_saving(self, steps: Vec<String>, warnings: Vec<Warning>) -> Self {
        Self { saved: (!steps.is_empty()).then(|| Box::new(Saved { steps, warnings })), ..self }
    }

    pub fn map_error(self, change: impl FnOnce(Error) -> Error) -> Self {
        Self { error: change(self.error), ..self }
    }

    pub(super) fn of_request(self, request: Remedy) -> Self {
        Self { request: Some(Box::new(request)), ..self }
    }

    pub fn diagnostic(&self) -> Diagnostic {
        let diagnostic = Diagnostic::of_error(&self.error, self.request.as_deref());
        match &self.saved {
            Some(saved) => diagnostic.after_saving(&saved.steps, &saved.warnings),
            None => diagnostic,
        }
    }
}
