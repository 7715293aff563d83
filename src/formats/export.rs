//! The log as JSON Lines. `docs/format.md` specifies it.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Read, Write},
    path::{Path, PathBuf},
};

use serde::Deserialize;
use serde_json::value::RawValue;
use smol_str::SmolStr;

use crate::domain::{
    Date, Digest, Seq, Timestamp,
    evidence::{Envelope, Export},
    refusal::Refusal,
    view::EventRow,
};

/// A run's own event lists its series, and is the longest by far.
const MAX_LINE: u64 = 256 << 20;

/// No key may be added or left out, since one that is not hashed would pass for evidence.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Line<'a> {
    seq: Seq,
    id: uuid::Uuid,
    r#type: SmolStr,
    version: i16,
    effective_on: Date,
    recorded_at: Timestamp,
    actor: SmolStr,
    db_user: SmolStr,
    command: Seq,
    ends_command: bool,
    #[serde(deserialize_with = "Option::deserialize")]
    cause: Option<Seq>,
    hash: Digest,
    #[serde(borrow)]
    payload: &'a RawValue,
}

pub fn write_line(out: &mut impl Write, event: &EventRow) -> io::Result<()> {
    serde_json::to_writer(&mut *out, event)?;
    out.write_all(b"\n")
}

pub struct ExportFile(PathBuf);

impl ExportFile {
    pub fn new(path: &Path) -> Self {
        Self(path.to_owned())
    }

    /// What `read` makes of each line.
    fn lines<T>(
        &self,
        read: impl Fn(&str) -> Result<T, String> + Send,
    ) -> Result<impl Iterator<Item = Result<T, Refusal>> + Send, Refusal> {
        let file = File::open(&self.0).map_err(|fault| unreadable(&self.name(), &fault))?;
        if !file.metadata().is_ok_and(|metadata| metadata.is_file()) {
            let fault = "it is no plain file, and an export is read twice; save it to one".into();
            return Err(Refusal::UnreadableFile { file: self.name(), fault });
        }
        Ok(lines_of(self.name(), file, read))
    }
}

/// The events in any stream of an export's lines.
pub(super) fn events_in(name: String, stream: impl Read) -> impl Iterator<Item = Result<Envelope, Refusal>> {
    lines_of(name, stream, parse)
}

fn lines_of<T>(
    name: String,
    stream: impl Read,
    read: impl Fn(&str) -> Result<T, String>,
) -> impl Iterator<Item = Result<T, Refusal>> {
    let mut reader = BufReader::with_capacity(1 << 16, stream);
    let mut bytes = Vec::new();
    (1..).map_while(move |line| {
        bytes.clear();
        let bad = |fault: String| Refusal::BadExport { file: name.clone(), line, fault };
        match (&mut reader).take(MAX_LINE).read_until(b'\n', &mut bytes).map(|_| str::from_utf8(&bytes)) {
            Err(fault) => Some(Err(unreadable(&name, &fault))),
            Ok(Ok("")) => None,
            Ok(Ok(text)) => Some(read(text).map_err(bad)),
            Ok(Err(_)) => Some(Err(bad("is not UTF-8 text".into()))),
        }
    })
}

pub(super) fn unreadable(name: &str, fault: &io::Error) -> Refusal {
    Refusal::UnreadableFile { file: name.into(), fault: format!("{fault}; check the path") }
}

impl Export for ExportFile {
    fn name(&self) -> String {
        self.0.display().to_string()
    }

    fn scan(&self, name: &str) -> Result<(Vec<Envelope>, Seq), Refusal> {
        let mut events = Vec::new();
        let mut lines = Seq::ZERO;
        for event in
            self.lines(|text| text.contains(name).then(|| parse(text)).transpose())?.map_while(Result::ok)
        {
            events.extend(event);
            lines = lines.next();
        }
        Ok((events, lines))
    }

    fn events(&self) -> Result<impl Iterator<Item = Result<Envelope, Refusal>> + Send, Refusal> {
        self.lines(parse)
    }
}

fn parse(text: &str) -> Result<Envelope, String> {
    let line: Line =
        serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(|fault| match fault.is_eof() {
            true => "is cut short".into(),
            false => format!("is no event: {}", fault.to_string().replace("line 1 ", "")),
        })?;
    if !line.recorded_at.timestamp_subsec_nanos().is_multiple_of(1000) {
        return Err("has a recorded_at that is finer than microseconds".into());
    }
    Ok(Envelope {
        seq: line.seq,
        id: line.id,
        name: line.r#type,
        version: line.version,
        effective_on: line.effective_on,
        recorded_at: line.recorded_at,
        actor: line.actor,
        db_user: line.db_user,
        command: line.command,
        ends_command: line.ends_command,
        cause: line.cause,
        payload: line.payload.get().to_owned(),
        hash: line.hash,
    })
}
