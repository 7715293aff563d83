//! The reports that `--output` writes to a file.

use std::{io::Write, path::Path};

use serde_json::json;

use super::{print, settings::Settings};
use crate::{
    commands::{
        Failure,
        jobs::{
            movements::RollForward,
            notice::Notice,
            reports::{self, Statement},
        },
    },
    domain::{Invalid, refusal::Refusal},
    formats::{
        document::Document,
        output::{self, Format, workbook},
        present,
        save::NewFile,
    },
};

pub async fn statement(wanted: Statement, path: &Path, settings: &Settings) -> Result<(), Failure> {
    let statement = settings.on_ledger(async |ledger| wanted.fetch(ledger).await).await?;
    let rows = statement.rows.len();
    let mut out = NewFile::create(path)?;
    match ending(path).as_deref() {
        Some("xlsx") => out.write_all(&workbook::write(&present::statement_sheets(&statement))?)?,
        Some("csv") => output::write(&mut out, Format::Csv, &reports::reply(statement).document)?,
        Some("json") => output::write(&mut out, Format::Json, &reports::reply(statement).document)?,
        _ => output::write(&mut out, settings.format, &reports::reply(statement).document)?,
    }
    out.finish()?;
    let file = path.display().to_string();
    let words = format!("Wrote {} to {file}.", present::counted(rows, "row"));
    Ok(print::document(&Document::new(&json!({ "file": file, "rows": rows })).text(words), settings.format)?)
}

pub async fn roll_forward(wanted: RollForward, path: &Path, settings: &Settings) -> Result<(), Failure> {
    require_ending(path, "xlsx")?;
    let workbook = settings.on_ledger(async |ledger| Ok(wanted.workbook(ledger).await?)).await?;
    whole("the roll-forward", &workbook, path, settings)
}

pub async fn notice(wanted: Notice, path: &Path, settings: &Settings) -> Result<(), Failure> {
    require_ending(path, "html")?;
    let notice = settings.on_ledger(async |ledger| wanted.fetch(ledger).await).await?;
    whole("the notice", notice.html.as_bytes(), path, settings)
}

fn whole(what: &str, bytes: &[u8], path: &Path, settings: &Settings) -> Result<(), Failure> {
    let mut out = NewFile::create(path)?;
    out.write_all(bytes)?;
    out.finish()?;
    let file = path.display().to_string();
    let written = Document::new(&json!({ "file": file })).text(format!("Wrote {what} to {file}."));
    Ok(print::document(&written, settings.format)?)
}

fn ending(path: &Path) -> Option<String> {
    path.extension().map(|ending| ending.to_string_lossy().to_lowercase())
}

fn require_ending(path: &Path, wanted: &str) -> Result<(), Refusal> {
    if ending(path).as_deref() == Some(wanted) {
        return Ok(());
    }
    let fault = format!("must end in .{wanted}; for CSV or JSON, use --format and redirect the output");
    Err(Refusal::bad_value("--output", Invalid(fault)))
}
