//! Moving the log out and in, and signing its head or one action's part of it.

use std::{
    io::Write,
    path::{Path, PathBuf},
};

use clap::Args;

use super::{print, settings::Settings};
use crate::{
    commands::{
        Failure,
        jobs::{evidence::whole_log, run_evidence},
    },
    domain::{ActionId, refusal::Refusal},
    formats::{
        Limit, Upload, checkpoint,
        document::Document,
        evidence::EVENTS,
        export::{ExportFile, write_line},
        present,
        save::NewFile,
    },
    ledger::Ledger,
};

#[derive(Debug, Args)]
pub struct KeyFile {
    /// The key that signs checkpoints, manifests and evidence, made on first use; by default ~/.config/exdate/signing.key
    #[arg(long, env = "EXDATE_SIGNING_KEY", value_name = "FILE")]
    signing_key: Option<PathBuf>,
}

impl KeyFile {
    pub fn path(self) -> Result<PathBuf, Refusal> {
        let default = || Some(dirs::config_dir()?.join("exdate/signing.key"));
        let homeless =
            || Refusal::BadSigningKey { file: "~/.config/exdate".into(), fault: "has no home folder".into() };
        self.signing_key.or_else(default).ok_or_else(homeless)
    }
}

pub async fn checkpoint(
    output: &Path,
    since: Option<PathBuf>,
    key: KeyFile,
    settings: &Settings,
) -> Result<(), Failure> {
    let earlier = since.map(|path| checkpoint::read(&Upload::open(&path, Limit::SMALL)?)).transpose()?;
    let key = match &earlier {
        Some(earlier) => checkpoint::key_that_signed(earlier, &key.path()?)?,
        None => checkpoint::signing_key(&key.path()?)?,
    };
    let mut out = NewFile::replacing_only(output, "checkpoint", |start| start.contains("exdate checkpoint"))?;
    let sign = async |ledger: &Ledger| match &earlier {
        Some(earlier) => Ok(ledger.checkpoint_since(earlier, &key).await?),
        None => Ok(ledger.checkpoint(&key).await?),
    };
    let checkpoint = settings.on_ledger(sign).await?;
    writeln!(out, "{:#}", serde_json::json!(checkpoint))?;
    out.finish()?;
    Ok(print::document(&present::checkpoint(&checkpoint), settings.format)?)
}

pub async fn export(file: &Path, settings: &Settings) -> Result<(), Failure> {
    let mut out = NewFile::replacing_only(file, "export", |start| start.starts_with(r#"{"seq":"#))?;
    let exported = settings
        .on_ledger(async |ledger| Ok(ledger.export(|event| write_line(&mut out, &event)).await?))
        .await?;
    out.finish()?;
    Ok(print::document(&whole_log("Exported", exported).document, settings.format)?)
}

pub async fn evidence(id: &ActionId, file: &Path, key: KeyFile, settings: &Settings) -> Result<(), Failure> {
    let key = checkpoint::signing_key(&key.path()?)?;
    let mut out =
        NewFile::replacing_only(file, "evidence", |start| start.starts_with("PK") && start.contains(EVENTS))?;
    let written =
        settings.on_ledger(async |ledger| Ok(run_evidence::write(ledger, id, &key, &mut out).await?)).await?;
    out.finish()?;
    let words = format!(
        "Wrote the evidence of {id} to {}, signed by {}. Its index.html says what is in it.",
        file.display(),
        written.public_key
    );
    Ok(print::document(&Document::new(&written).text(words), settings.format)?)
}

pub async fn restore(file: &Path, settings: &Settings) -> Result<(), Failure> {
    let restore = async |ledger: &Ledger| {
        let mut transaction = ledger.transaction();
        let outcome = transaction.restore(&ExportFile::new(file)).await;
        Ok(transaction.end(outcome).await?)
    };
    print::reply(whole_log("Verified and restored", settings.on_ledger(restore).await?), settings.format)
}
