//! Writing the zip. It streams, since a run may have millions of entries.

use std::io::{self, Write};

use ed25519_dalek::SigningKey;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;
use sha2::{Digest as _, Sha256};
use zip::{
    ZipWriter,
    write::{SimpleFileOptions, StreamWriter},
};

use super::{CHECKPOINT, INDEX, LINKS, NOTICES, POSITIONS, SIGNATURE, SUMS, TERMS, index};
use crate::{
    domain::{
        Digest,
        evidence::{Attestation, Checkpoint},
        view::{PositionRow, RunEvidence},
    },
    formats::output::{Format, ListWriter},
};

/// A notice's name is its sender's, and may hold anything.
const UNSAFE_IN_NAME: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');
const MAX_NAME: usize = 100;

/// What is written to it goes into the file that was last begun.
pub struct EvidenceWriter<W: Write> {
    zip: ZipWriter<StreamWriter<W>>,
    files: Vec<(String, Sha256)>,
}

impl<W: Write> EvidenceWriter<W> {
    pub fn new(out: W) -> Self {
        Self { zip: ZipWriter::new_stream(out), files: Vec::new() }
    }

    /// Buffer what is written, since each write costs a turn of the compressor.
    pub fn begin(&mut self, name: &str) -> io::Result<io::BufWriter<&mut Self>> {
        self.zip.start_file(name, SimpleFileOptions::default().large_file(true))?;
        self.files.push((name.into(), Sha256::new()));
        Ok(io::BufWriter::with_capacity(1 << 16, self))
    }

    pub fn add(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        let mut file = self.begin(name)?;
        file.write_all(bytes)?;
        file.flush()
    }

    fn add_json(&mut self, name: &str, value: &impl Serialize) -> io::Result<()> {
        self.add(name, format!("{}\n", serde_json::to_string_pretty(value)?).as_bytes())
    }

    /// Adds all that is not streamed, and signs the whole. Gives the number of files that are signed.
    pub fn finish(
        mut self,
        evidence: &RunEvidence,
        checkpoint: &Checkpoint,
        key: &SigningKey,
        how_to_check: &str,
    ) -> io::Result<usize> {
        self.add_terms_and_notices(evidence)?;
        let mut positions = ListWriter::new(self.begin(POSITIONS)?, Format::Csv);
        for held in &evidence.positions {
            positions.push(PositionRow::new(&held.holder, &held.series, held.quantity))?;
        }
        positions.finish()?;
        self.add_json(LINKS, &evidence.links)?;
        self.add_json(CHECKPOINT, checkpoint)?;
        let names = Vec::from_iter(self.files.iter().map(|(name, _)| name.clone()));
        self.add(INDEX, index::page(evidence, checkpoint, &names, how_to_check)?.as_bytes())?;

        let files = std::mem::take(&mut self.files);
        let count = files.len();
        let line = |(name, hash): (String, Sha256)| format!("{}  {name}\n", Digest(hash.finalize().into()));
        let sums: String = files.into_iter().map(line).collect();
        self.add(SUMS, sums.as_bytes())?;
        let sums = Digest(Sha256::digest(sums).into());
        self.add_json(SIGNATURE, &Attestation::sign(evidence.action.clone(), evidence.run, sums, key))?;
        self.zip.finish()?;
        Ok(count)
    }

    fn add_terms_and_notices(&mut self, evidence: &RunEvidence) -> io::Result<()> {
        let mut version = 0;
        for event in &evidence.own {
            let (_, record) = event.open().map_err(io::Error::other)?;
            if let Some(announcement) = record.event.announcement() {
                version += 1;
                self.add_json(&format!("{TERMS}{version}.json"), announcement)?;
            }
        }
        for ((source, content), number) in evidence.notices.iter().zip(1..) {
            let Some(content) = content else { continue };
            let name = utf8_percent_encode(&source.name, UNSAFE_IN_NAME).to_string();
            // Its ending says what opens it.
            let name = &name[name.len().saturating_sub(MAX_NAME)..];
            self.add(&format!("{NOTICES}{number}-{name}"), content)?;
        }
        Ok(())
    }
}

impl<W: Write> Write for EvidenceWriter<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.zip.write(bytes)?;
        if let Some((_, hash)) = self.files.last_mut() {
            hash.update(&bytes[..written]);
        }
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
