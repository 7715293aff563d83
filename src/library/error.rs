//! Refusals and warnings.

use std::fmt;

use serde_json::{Map, Value};

use super::command::Command;
use crate::commands::{Diagnostic, Failure, Place};

/// A refusal or a warning. `docs/reference/refusals.md` lists the names, each with its fields.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Message {
    /// The same in every release, such as `close_missing`.
    pub name: &'static str,
    /// For people. It may be reworded.
    pub detail: String,
    /// The facts of the case. A bad row's include its `line` and `column`.
    pub fields: Map<String, Value>,
    /// The ways out.
    pub remedies: Vec<Remedy>,
    /// Each bad row of a file, or each of several refusals.
    pub parts: Vec<Message>,
}

/// A command that leads out of a refusal or a warning.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Remedy {
    /// What it does, for people: `record the close`.
    pub description: &'static str,
    /// Filled in as far as is known.
    pub command: Command,
    /// The fields to give it before it is carried out.
    pub missing: Vec<&'static str>,
}

/// Why something was refused, or failed.
#[derive(Debug, Clone)]
pub struct Error(Box<Message>);

impl Error {
    /// Its name, words, fields and remedies.
    pub fn message(&self) -> &Message {
        &self.0
    }

    pub(super) fn of(failure: impl Into<Failure>) -> Self {
        Self(Box::new(Message::of(&failure.into().diagnostic())))
    }

    pub(super) fn other(name: &'static str, fault: impl ToString) -> Self {
        Self(Box::new(Message::of(&Diagnostic::new(name, fault))))
    }
}

impl Message {
    pub(super) fn of(diagnostic: &Diagnostic) -> Self {
        let details = diagnostic.details();
        let mut parts = Vec::new();
        for (place, part) in diagnostic.parts() {
            let mut part = Self::of(part);
            if let Place::Row { line, column } = place {
                part.fields
                    .extend([("line".into(), (*line).into()), ("column".into(), column.clone().into())]);
            }
            parts.push(part);
        }
        let mut remedies = Vec::new();
        for remedy in diagnostic.remedies() {
            let command = Command::of_remedy(remedy);
            remedies.push(Remedy { description: remedy.description(), command, missing: remedy.missing() });
        }
        Self { name: details.name, detail: details.detail, fields: details.fields, remedies, parts }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}] {}", self.0.name, self.0.detail)
    }
}

impl std::error::Error for Error {}
