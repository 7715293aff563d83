//! Writing a publication's files, and a member's check of one.

use std::{
    fs,
    io::Write,
    os::unix::fs::DirBuilderExt,
    path::{Path, PathBuf},
};

use serde_json::json;

use super::{backup::KeyFile, print, settings::Settings};
use crate::{
    commands::{Definition, Failure, Input},
    domain::{
        ActionId, Invalid,
        evidence::{Manifest, PublicKey},
        refusal::{Refusal, Warning},
    },
    formats::{
        Limit, Upload, checkpoint,
        document::Document,
        published::{self, File, MANIFEST},
        save::{NewFile, NotCreated},
    },
    ledger::Ledger,
};

/// A folder or a key that cannot be used is found before anything is recorded.
pub async fn publish(
    command: &'static Definition,
    input: Input,
    folder: Option<&PathBuf>,
    key: KeyFile,
    settings: &Settings,
) -> Result<(), Failure> {
    let id: ActionId = input.read("id")?;
    let folder = folder.cloned().unwrap_or_else(|| published::folder_name(&id).into());
    let key = checkpoint::signing_key(&key.path()?)?;
    require_no_other_manifest(&folder, &id)?;
    let is_new = !folder.exists();
    fs::DirBuilder::new()
        .recursive(true)
        .mode(0o700)
        .create(&folder)
        .and_then(|()| tempfile::tempfile_in(&folder))
        .map_err(NotCreated::at(&folder))?;
    let work =
        async |ledger: &Ledger| Ok((command.execute(input, ledger).await?, ledger.published(&id).await?));
    let outcome = settings.on_ledger(work).await;
    if outcome.is_err() && is_new {
        fs::remove_dir(&folder).ok();
    }
    let (mut reply, publication) = outcome?;
    for File { name, bytes } in published::files(publication, &key)? {
        // It is recorded by now, so this is a failure of the output.
        let mut out =
            NewFile::create(&folder.join(name)).map_err(|fault| std::io::Error::other(fault.to_string()))?;
        out.write_all(&bytes)?;
        out.finish()?;
    }
    reply.notes.push(format!("the files and their manifest are in {}", folder.display()));
    print::reply(reply, settings.format)
}

/// To replace it would leave that action's statements with none.
fn require_no_other_manifest(folder: &Path, id: &ActionId) -> Result<(), Refusal> {
    let earlier =
        Upload::open(&folder.join(MANIFEST), Limit::SMALL).and_then(|file| published::read_manifest(&file));
    match earlier {
        Ok(Manifest { action, .. }) if action != *id => {
            let fault = format!(
                "{} has the statements of {action}; give each action a folder of its own",
                folder.display()
            );
            Err(Refusal::bad_value("--output", Invalid(fault)))
        }
        _ => Ok(()),
    }
}

pub fn check(
    file: &Path,
    manifest: &Path,
    pinned: Option<PublicKey>,
    settings: &Settings,
) -> Result<(), Failure> {
    let manifest = published::read_manifest(&Upload::open(manifest, Limit::SMALL)?)?;
    let statement = Upload::open(file, Limit::TABLE)?;
    if let Some(fault) = manifest.fault(statement.sha256(), pinned) {
        return Err(Refusal::StatementUnproven { file: statement.name, fault }.into());
    }
    let (action, seq, signer) = (&manifest.action, manifest.seq, manifest.public_key);
    if pinned.is_none() {
        print::warning(&Warning::SignerNotPinned { public_key: signer }.to_string());
    }
    let words = format!(
        "{} is a statement of {action}, published at seq {seq} and signed by {signer}. This cannot show whether a later one has replaced it.",
        statement.name
    );
    let answer = json!({ "file": statement.name, "action": action, "seq": seq, "public_key": signer });
    Ok(print::document(&Document::new(&answer).text(words), settings.format)?)
}
