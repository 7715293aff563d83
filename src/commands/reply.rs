//! What a command says when it is done.

use std::marker::PhantomData;

use schemars::JsonSchema;
use serde::Serialize;

use super::{
    diagnostic::{Details, Diagnostic, Style},
    remedy::Remedy,
};
use crate::{
    domain::{
        Digest, ProposalId, Seq,
        decide::Outcome,
        refusal::{Refusal, Warning},
        value::row::Row,
    },
    formats::{
        document::{Block, Document, Table},
        present::counted,
    },
    ledger::Done,
};

/// `A` is the type that the document's JSON was made from, so a definition cannot give other than it says.
pub struct Reply<A = ()> {
    pub document: Document,
    pub warnings: Vec<Warning>,
    pub notes: Vec<String>,
    /// What is left for another person to do.
    pub next: Option<Remedy>,
    /// Of a dry run that has something to save.
    pub digest: Option<Digest>,
    /// The answer stands, but shows that a check has failed. The terminal then exits 1.
    pub failed_check: Option<Refusal>,
    /// Why each step that was left undone waits.
    pub waits: Vec<Diagnostic>,
    /// What was asked, for a warning's remedy to add a field to.
    pub request: Option<Remedy>,
    answer: PhantomData<A>,
}

impl<A: Serialize> Reply<A> {
    pub fn new(answer: &A, layout: Document) -> Self {
        Self {
            document: layout.with_json(answer),
            warnings: Vec::new(),
            notes: Vec::new(),
            next: None,
            digest: None,
            failed_check: None,
            waits: Vec::new(),
            request: None,
            answer: PhantomData,
        }
    }
}

impl<A> Reply<A> {
    pub fn warning_of(self, warnings: Vec<Warning>) -> Self {
        Self { warnings, ..self }
    }

    /// With the warnings of a decision, and its digest if it was a dry run.
    pub fn after<T>(self, done: Done<T>) -> Self {
        Self { digest: done.dry_run_digest(), warnings: done.warnings, ..self }
    }

    pub fn untyped(self) -> Reply {
        let Self { document, warnings, notes, next, digest, failed_check, waits, request, .. } = self;
        Reply { document, warnings, notes, next, digest, failed_check, waits, request, answer: PhantomData }
    }
}

#[derive(Serialize, JsonSchema)]
pub struct Warnings {
    /// Each as the terminal prints it.
    warnings: Vec<String>,
    /// The same, each with its name and fields.
    warning_details: Vec<Details>,
}

impl Warnings {
    pub fn of(warnings: &[Warning]) -> Self {
        let diagnostics: Vec<Diagnostic> = warnings.iter().map(Diagnostic::of_warning).collect();
        Self {
            warnings: diagnostics.iter().map(|warning| warning.words(Style::Terminal)).collect(),
            warning_details: diagnostics.iter().map(Diagnostic::details).collect(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum CommandOutcome {
    Recorded,
    AlreadyDone,
    DryRun,
    Proposed,
}

/// What a simple command gives.
#[derive(Serialize, JsonSchema)]
pub struct Receipt {
    outcome: CommandOutcome,
    /// How many it appended, or on a dry run would have.
    events: usize,
    head: Seq,
    pub message: String,
    /// Only where four eyes have turned the command into a proposal.
    #[serde(skip_serializing_if = "Option::is_none")]
    proposal: Option<ProposalId>,
    /// Only on a dry run that has something to save.
    #[serde(skip_serializing_if = "Option::is_none")]
    digest: Option<Digest>,
    #[serde(flatten)]
    warnings: Warnings,
}

impl Receipt {
    pub fn new<T>(done: &Done<T>, message: String) -> Self {
        let outcome = match (done.events, done.is_dry_run) {
            (0, _) => CommandOutcome::AlreadyDone,
            (_, true) => CommandOutcome::DryRun,
            (_, false) => CommandOutcome::Recorded,
        };
        Self {
            outcome,
            events: done.events,
            head: done.head,
            message,
            proposal: None,
            digest: done.dry_run_digest(),
            warnings: Warnings::of(&done.warnings),
        }
    }

    pub fn proposed_as(self, id: ProposalId) -> Self {
        Self { outcome: CommandOutcome::Proposed, proposal: Some(id), ..self }
    }
}

/// For a command that records one thing: `the close of ADH`.
pub fn recorded(done: Done<Outcome>, what: &str) -> Reply<Receipt> {
    let message = match done.value {
        Outcome::Recorded if done.is_dry_run => format!("This would record {what}; nothing is saved."),
        Outcome::Recorded => format!("Recorded {what}."),
        Outcome::AlreadyDone => format!("The ledger already has {what}; nothing changed."),
    };
    Reply::new(&Receipt::new(&done, message.clone()), Document::default().outcome(message)).after(done)
}

/// A row of an answer that is an array, and so has no other place for a digest.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Ended{R}")]
pub struct Ended<R> {
    #[serde(flatten)]
    row: R,
    /// Only on a dry run. It is of the whole command, and the same in every row.
    #[serde(skip_serializing_if = "Option::is_none")]
    digest: Option<Digest>,
}

/// For a command whose answer is the list of what it ended. `verb` ends in an e.
pub fn ended<R: Row + Clone>(done: Done<Vec<R>>, verb: &str, noun: &str) -> Reply<Vec<Ended<R>>> {
    let what = counted(done.value.len(), noun);
    let message = match (done.events, done.is_dry_run) {
        (0, _) if done.value.is_empty() => format!("There is no {noun} to {verb}; nothing changed."),
        (0, _) => format!("Already {verb}d; nothing changed."),
        (_, true) => format!("This would {verb} {what}; nothing is saved."),
        (_, false) => format!("{what} {verb}d."),
    };
    let table = Table::of(&done.value);
    let layout = Document::with_table(table.clone()).block(Block::Table(table)).outcome(message);
    let digest = done.dry_run_digest();
    let rows = done.value.iter().map(|row| Ended { row: row.clone(), digest }).collect();
    Reply::new(&rows, layout).after(done)
}
