//! Results go to standard output; warnings, errors and progress to standard error.

use std::io::{self, BufWriter, Write};

use super::{log, progress};
use crate::{
    commands::{Diagnostic, Failure, Reply, Style},
    domain::refusal::Refusal,
    formats::{
        document::{Block, Document},
        output::{self, Format, printable},
        save::NotCreated,
    },
    ledger::{Error, StoreError},
};

pub fn document(document: &Document, format: Format) -> io::Result<()> {
    progress::clear();
    let mut out = BufWriter::new(io::stdout());
    output::write(&mut out, format, document)?;
    out.flush()
}

/// Where the result is data, what the command came to is said on standard error.
pub fn reply<A>(reply: Reply<A>, format: Format) -> Result<(), Failure> {
    let shown = document(&reply.document, format);
    for found in &reply.warnings {
        warning(&Diagnostic::of_warning_to(found, reply.request.as_ref()).words(Style::Terminal));
    }
    if let Some(Block::Outcome(words)) = reply.document.blocks.last()
        && format != Format::Table
    {
        note(words);
    }
    for words in &reply.notes {
        note(words);
    }
    if let Some(next) = &reply.next {
        note(&format!("another person can {} with {}", next.purpose, next.typed()));
    }
    if let Some(digest) = reply.digest {
        note(&format!("to save only this effect, give --digest {digest}"));
    }
    for wait in &reply.waits {
        say("error", &format!("[{}] {}", wait.name, wait.words(Style::Terminal)));
    }
    let Some(refusal) = reply.failed_check else { return Ok(shown?) };
    // The failed check decides the exit status, but a report that is lost must not go unmentioned.
    if let Err(fault) = shown
        && fault.kind() != io::ErrorKind::BrokenPipe
    {
        warning(&Error::Output(fault).to_string());
    }
    Err(refusal.into())
}

pub fn failure(failure: &Failure) {
    let diagnostic = failure.diagnostic();
    let advice = advice(&failure.error).map(|words| format!(". {words}")).unwrap_or_default();
    let detail = diagnostic.words(Style::Terminal) + &advice;
    if log::is_json() {
        tracing::error!(name = diagnostic.name, detail);
    } else {
        say("error", &format!("[{}] {detail}", diagnostic.name));
    }
}

/// What holds only on the terminal, such as its flags.
fn advice(error: &Error) -> Option<&'static str> {
    match error {
        Error::Store(StoreError::Busy(_)) => Some("To wait longer, give --lock-timeout"),
        Error::Store(StoreError::BadFolder(_)) => Some("The folder is set by --data-dir"),
        Error::Output(fault) if !NotCreated::is(fault) => {
            Some("The command itself ran, and whatever it recorded stands")
        }
        Error::Refused(refusal) => match **refusal {
            Refusal::EmptyLedger { .. } | Refusal::LedgerNotEmpty { .. } => {
                Some("The ledger is chosen by DATABASE_URL or --data-dir")
            }
            Refusal::TwoLedgers { .. } => {
                Some("Leave --data-dir out to use DATABASE_URL, or add --database-url \"\" to use the folder")
            }
            Refusal::CannotListen { .. } => Some("Choose another address with --listen"),
            Refusal::BadSigningKey { .. } => Some("Its place is set by --signing-key"),
            _ => None,
        },
        _ => None,
    }
}

pub fn note(text: &str) {
    if log::is_json() { tracing::info!("{text}") } else { say("note", text) }
}

pub fn warning(text: &str) {
    if log::is_json() { tracing::warn!("{text}") } else { say("warning", text) }
}

/// If standard error is gone, there is nobody left to tell.
fn say(label: &str, text: &str) {
    progress::clear();
    let lines: Vec<String> = text.split('\n').map(printable).collect();
    writeln!(io::stderr(), "{label}: {}", lines.join("\n")).ok();
}
