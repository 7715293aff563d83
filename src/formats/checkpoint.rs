//! A checkpoint's file, and the file of the key that signs it.

use std::{
    fs::DirBuilder,
    io::{self, Write},
    os::unix::fs::{DirBuilderExt, PermissionsExt},
    path::Path,
};

use ed25519_dalek::SigningKey;

use super::Upload;
use crate::domain::{Digest, evidence::Checkpoint, refusal::Refusal};

pub fn read(upload: &Upload) -> Result<Checkpoint, Refusal> {
    serde_json::from_str(&upload.text()?).map_err(|fault| {
        upload.unreadable(format!("it is no checkpoint ({fault}); use a file that this ledger signed"))
    })
}

/// Reads the key, which is made on first use.
pub fn signing_key(path: &Path) -> Result<SigningKey, Refusal> {
    let unusable = |fault: String| Refusal::BadSigningKey { file: path.display().to_string(), fault };
    if !path.exists() {
        create(path).map_err(|fault| unusable(format!("cannot be made ({})", fault.kind())))?;
    }
    let unreadable = |fault: io::Error| unusable(format!("cannot be read ({})", fault.kind()));
    if path.metadata().map_err(unreadable)?.permissions().mode() & 0o077 != 0 {
        return Err(unusable("is open to other users; `chmod 600` it".into()));
    }
    let seed = std::fs::read_to_string(path).map_err(unreadable)?.trim().parse::<Digest>();
    seed.map(|seed| SigningKey::from_bytes(&seed.0))
        .map_err(|_| unusable("does not hold 64 hexadecimal digits".into()))
}

/// Reads the key, and makes none, since a new one cannot be the signer.
pub fn key_that_signed(checkpoint: &Checkpoint, path: &Path) -> Result<SigningKey, Refusal> {
    let key = path.exists().then(|| signing_key(path)).transpose()?;
    key.filter(|key| key.verifying_key().to_bytes() == checkpoint.public_key.0).ok_or_else(|| {
        let fault = "is missing, or is not the one that signed the earlier checkpoint".into();
        Refusal::BadSigningKey { file: path.display().to_string(), fault }
    })
}

fn create(path: &Path) -> io::Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    DirBuilder::new().recursive(true).mode(0o700).create(folder)?;
    let mut seed = Digest::default();
    getrandom::fill(&mut seed.0).map_err(|fault| io::Error::other(fault.to_string()))?;
    // A temporary file is private from the start.
    let mut draft = tempfile::NamedTempFile::new_in(folder)?;
    writeln!(draft, "{seed}")?;
    draft.as_file().sync_all()?;
    match draft.persist_noclobber(path) {
        // Another first use got there before us, and its key stands.
        Err(fault) if fault.error.kind() != io::ErrorKind::AlreadyExists => Err(fault.error),
        _ => Ok(()),
    }
}
