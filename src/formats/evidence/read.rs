//! Checking the zip: its signature, each file's hash, and the run.

use std::{
    collections::BTreeMap,
    fs::File,
    io::{self, BufReader, Read, Seek, SeekFrom},
    path::Path,
};

use foldhash::HashSet;
use serde::de::DeserializeOwned;
use sha2::{Digest as _, Sha256};
use zip::ZipArchive;

use super::{CHECKPOINT, EVENTS, LINKS, POSITIONS, SIGNATURE, SUMS};
use crate::{
    domain::{
        Digest, Holder, Invalid, Quantity, Series,
        event::Entry,
        evidence::{Attestation, Checkpoint, Excerpt, Links, PublicKey, Reworked},
        intern, parse_date,
        refusal::Refusal,
    },
    formats::{
        Limit,
        export::{events_in, unreadable},
        output::{code_in, printable},
    },
};

/// Evidence that holds.
pub struct Checked {
    pub attestation: Attestation,
    pub checkpoint: Checkpoint,
    pub files: usize,
    pub positions: usize,
    pub reworked: Reworked,
}

pub fn check(path: &Path, pinned: Option<PublicKey>) -> Result<Checked, Refusal> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|fault| unreadable(&name, &fault))?;
    let zip =
        ZipArchive::new(BufReader::new(file)).map_err(|_| "it is not a zip file, or is cut short".to_owned());
    let checked = zip.and_then(|zip| {
        if count_entries(path, zip.central_directory_start()).ok() != Some(zip.len()) {
            return Err("it has two files of one name".into());
        }
        Zip(zip).check(pinned)
    });
    checked.map_err(|fault| Refusal::BadEvidence { file: name, fault: printable(&fault) })
}

/// The library shows only the last entry of each name, and a tool that unpacks the zip may show the first.
fn count_entries(path: &Path, directory: u64) -> io::Result<usize> {
    let mut file = BufReader::new(File::open(path)?);
    file.seek(SeekFrom::Start(directory))?;
    let mut header = [0; 46];
    let mut count = 0;
    while file.read_exact(&mut header).is_ok() && header.starts_with(b"PK\x01\x02") {
        // The lengths of its name, its extra field and its comment.
        let lengths =
            header[28..34].as_chunks().0.iter().map(|length| i64::from(u16::from_le_bytes(*length)));
        file.seek_relative(lengths.sum())?;
        count += 1;
    }
    Ok(count)
}

struct Zip(ZipArchive<BufReader<File>>);

impl Zip {
    fn check(&mut self, pinned: Option<PublicKey>) -> Result<Checked, String> {
        let attestation: Attestation = self.json(SIGNATURE)?;
        let sums = self.whole(SUMS, Limit::NOTICE)?;
        if let Some(fault) = attestation.fault(Digest(Sha256::digest(&sums).into()), pinned) {
            return Err(fault.into());
        }
        let files = self.check_sums(&String::from_utf8_lossy(&sums))?;
        let checkpoint: Checkpoint = self.json(CHECKPOINT)?;
        if checkpoint.check_signature(Some(attestation.public_key)).is_err() {
            return Err(format!("{CHECKPOINT} is not signed by the same key"));
        }
        let links: Links = self.json(LINKS)?;
        let positions = positions(&self.whole(POSITIONS, Limit::TABLE)?)?;
        let mut excerpt = Excerpt::new(&attestation.action, attestation.run, &positions, &links);
        for event in events_in(EVENTS.into(), self.open(EVENTS)?) {
            let event = event.map_err(|refusal| refusal.to_string())?;
            if event.seq > checkpoint.head {
                return Err(format!("seq {} comes after the checkpoint", event.seq));
            }
            excerpt.follow(&event).map_err(|broken| broken.to_string())?;
        }
        let reworked = excerpt.finish().map_err(|broken| broken.to_string())?;
        Ok(Checked { attestation, checkpoint, files, positions: positions.len(), reworked })
    }

    /// A file that is not signed would pass for evidence, so none may be there.
    fn check_sums(&mut self, sums: &str) -> Result<usize, String> {
        let signed: Option<BTreeMap<&str, &str>> =
            sums.lines().map(|line| line.split_once("  ").map(|(hash, name)| (name, hash))).collect();
        let signed = signed.ok_or(format!("{SUMS} is no list of hashes"))?;
        for name in self.0.file_names() {
            let name = name.map_err(|fault| fault.to_string())?;
            if !(signed.contains_key(&*name) || [SUMS, SIGNATURE].contains(&&*name) || name.ends_with('/')) {
                return Err(format!("{name} was added after it was signed"));
            }
        }
        for (name, hash) in &signed {
            let mut found = Sha256::new();
            io::copy(&mut self.open(name)?, &mut found).map_err(|_| format!("{name} is damaged"))?;
            if Digest(found.finalize().into()).to_string() != *hash {
                return Err(format!("{name} was changed after it was signed"));
            }
        }
        Ok(signed.len())
    }

    fn open(&mut self, name: &str) -> Result<impl Read + use<'_>, String> {
        self.0.by_name(name).map_err(|_| format!("{name} is missing, or cannot be unpacked"))
    }

    fn whole(&mut self, name: &str, limit: Limit) -> Result<Vec<u8>, String> {
        let mut bytes = Vec::new();
        self.open(name)?
            .take(limit.bytes() + 1)
            .read_to_end(&mut bytes)
            .map_err(|_| format!("{name} is damaged"))?;
        if bytes.len() as u64 > limit.bytes() { Err(format!("{name} is too large")) } else { Ok(bytes) }
    }

    fn json<T: DeserializeOwned>(&mut self, name: &str) -> Result<T, String> {
        serde_json::from_slice(&self.whole(name, Limit::NOTICE)?)
            .map_err(|fault| format!("{name} cannot be read ({fault})"))
    }
}

/// Exactly as they were written. The reader of tables would weigh up what a sender may have meant.
fn positions(bytes: &[u8]) -> Result<Vec<Entry>, String> {
    let mut holders = HashSet::default();
    let mut series = HashSet::default();
    let mut positions = Vec::new();
    for (record, line) in csv::Reader::from_reader(bytes).records().zip(2..) {
        let bad = |fault: String| format!("line {line} of {POSITIONS} cannot be read ({fault})");
        let mut held =
            position(&record.map_err(|fault| bad(fault.to_string()))?).map_err(|fault| bad(fault.0))?;
        intern(&mut holders, &mut held.holder);
        intern(&mut series, &mut held.series);
        positions.push(held);
    }
    Ok(positions)
}

fn position(record: &csv::StringRecord) -> Result<Entry, Invalid> {
    let cells = Vec::from_iter(record.iter().map(code_in));
    let [member, account, contract, kind, expiry, strike, quantity] = &cells[..] else {
        return Err(Invalid("it does not have seven cells".into()));
    };
    let expiry = (!expiry.is_empty()).then(|| parse_date(expiry)).transpose()?;
    let strike = (!strike.is_empty()).then(|| strike.parse()).transpose()?;
    Ok(Entry {
        holder: Holder::new(member.parse()?, account.parse()?),
        series: Series::new(contract.parse()?, kind.parse()?, expiry, strike)?,
        quantity: quantity.parse::<Quantity>()?,
    })
}
