//! The files that came in, and the way back from a deal to its line.

use std::collections::BTreeMap;

use serde_json::value::{RawValue, to_raw_value};

use crate::domain::{
    Actor, Digest, Seq, Timestamp,
    event::input::{Import, TableKind},
    value::row::Payload,
};

row!(ImportRow {
    table: TableKind,
    file: String,
    /// Those that were taken from the file.
    rows: usize,
    /// Those of them that the ledger did not have.
    imported: usize,
    sha256: Digest,
    actor: Actor,
    recorded_at: Timestamp,
    seq: Seq,
    /// The file's form, its heading for each column, the options given, and the rows left out.
    reading: Payload,
});

impl ImportRow {
    pub fn new(seq: Seq, actor: Actor, recorded_at: Timestamp, import: Import) -> Self {
        let Import { provenance, imported, .. } = import;
        let reading = to_raw_value(&provenance.reading).unwrap_or_else(|_| RawValue::NULL.to_owned());
        Self {
            table: provenance.table,
            file: provenance.file,
            rows: provenance.rows,
            imported,
            sha256: provenance.sha256,
            actor,
            recorded_at,
            seq,
            reading: Payload(reading),
        }
    }
}

/// Ranges of deals that stood on consecutive lines, by the seq of the first.
#[derive(Debug, Default)]
pub struct DealSources {
    ranges: BTreeMap<Seq, (usize, [u32; 2])>,
    files: Vec<String>,
}

impl DealSources {
    pub fn add(&mut self, seq: Seq, import: Import) {
        let mut start = seq;
        for &[first, last] in import.lines.iter().rev() {
            start = Seq(start.0 - i64::from(last.saturating_sub(first)) - 1);
            self.ranges.insert(start, (self.files.len(), [first, last]));
        }
        self.files.push(import.provenance.file);
    }

    /// The file and line of the deal at `seq`.
    pub fn of(&self, seq: Seq) -> Option<(&str, u32)> {
        let (start, &(file, [first, last])) = self.ranges.range(..=seq).next_back()?;
        let line = first.checked_add(u32::try_from(seq.0 - start.0).ok()?)?;
        (line <= last).then(|| (self.files[file].as_str(), line))
    }
}
