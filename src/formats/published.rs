//! The files of a publication: a workbook for each member, and their signed manifest.

use std::{
    collections::BTreeMap,
    io::{self, Cursor, Write},
};

use ed25519_dalek::SigningKey;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::json;
use sha2::{Digest as _, Sha256};
use zip::{ZipWriter, write::SimpleFileOptions};

use super::{Upload, output::workbook, present};
use crate::domain::{
    ActionId, Digest, Digester, Member,
    evidence::Manifest,
    refusal::Refusal,
    view::{Published, StatementRow},
};

/// A code may hold what a file's name cannot.
const UNSAFE_IN_NAME: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_');

/// File systems limit a name to 255 bytes, which must also hold its suffix.
const MAX_STEM_BYTES: usize = 240;

pub const MANIFEST: &str = "manifest.json";
/// A manifest is filled up to a multiple of so many.
const HASHES: usize = 64;

pub struct File {
    pub name: String,
    pub bytes: Vec<u8>,
}

pub fn folder_name(action: &ActionId) -> String {
    format!("{}-statements", encode_stem(action.as_str()))
}

pub fn file_name(action: &ActionId, member: &Member) -> String {
    format!("{}.xlsx", encode_stem(&format!("{action}-{member}")))
}

/// Percent-encodes `text`. If that is too long, it is truncated, and a hash of `text` keeps it distinct.
fn encode_stem(text: &str) -> String {
    let encoded = utf8_percent_encode(text, UNSAFE_IN_NAME).to_string();
    if encoded.len() <= MAX_STEM_BYTES {
        return encoded;
    }
    let hash = Digest(Sha256::digest(text).into()).to_string();
    format!("{}~{hash}", &encoded[..MAX_STEM_BYTES - hash.len() - 1])
}

/// The manifest comes last.
pub fn files(published: Published, key: &SigningKey) -> io::Result<Vec<File>> {
    let Published { head, recorded_at, publication, mut statement, letterhead } = published;
    let action = &publication.action;
    let has_run = statement.is_some();
    let mut rows: BTreeMap<Member, Vec<StatementRow>> = BTreeMap::new();
    for row in statement.iter_mut().flat_map(|statement| std::mem::take(&mut statement.rows)) {
        rows.entry(row.member.clone()).or_default().push(row);
    }
    // Every member sees every hash, and must learn from them neither a small book's rows nor how many members there are.
    let secret = |purpose: &str, name: &str| {
        Digester::new("exdate publication 1")
            .field(key.as_bytes())
            .field(head.hash.0)
            .field(purpose)
            .field(name)
            .finish()
    };
    let mut files = Vec::new();
    for member in publication.members() {
        let sheets = match statement.as_mut().zip(rows.remove(member)) {
            Some((statement, own)) => {
                statement.rows = own;
                statement.restated = publication.restated.contains(member);
                present::statement_sheets(statement)
            }
            None => vec![present::empty_statement(action, member, letterhead.as_ref(), has_run)],
        };
        files.push(File {
            name: file_name(action, member),
            bytes: workbook::write_as_made_at(
                &sheets,
                recorded_at,
                &secret("salt", member.as_str()).to_string(),
            )?,
        });
    }
    let mut hashes = Vec::from_iter(files.iter().map(|file| Digest(Sha256::digest(&file.bytes).into())));
    let places = files.len()..files.len().next_multiple_of(HASHES);
    hashes.extend(places.map(|place| secret("filler", &place.to_string())));
    let manifest = format!("{:#}\n", json!(Manifest::sign(action.clone(), head, hashes, key)));
    files.push(File { name: MANIFEST.into(), bytes: manifest.into_bytes() });
    Ok(files)
}

pub fn zipped(files: &[File]) -> io::Result<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for File { name, bytes } in files {
        archive.start_file(name, SimpleFileOptions::default())?;
        archive.write_all(bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}

pub fn read_manifest(upload: &Upload) -> Result<Manifest, Refusal> {
    serde_json::from_str(&upload.text()?).map_err(|fault| {
        upload.unreadable(format!("it is no manifest ({fault}); use the one that came with the statement"))
    })
}
