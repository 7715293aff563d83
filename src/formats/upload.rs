//! A file on its way in, and the text that it holds.

use std::{
    borrow::Cow,
    fs::File,
    io::{self, Read},
    path::Path,
    sync::{Arc, OnceLock},
};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use sha2::{Digest as _, Sha256};

use super::output::printable;
use crate::domain::{Digest, refusal::Refusal};

/// The most that one sort of file may hold.
#[derive(Debug, Clone, Copy)]
pub struct Limit {
    mib: u64,
    /// It ends the refusal.
    words: &'static str,
}

impl Limit {
    pub const TABLE: Self = Self { mib: 512, words: "; split it" };
    pub const NOTICE: Self = Self { mib: 20, words: " for a notice; check that it is the right file" };
    /// Terms, layouts, checkpoints and settings. A parser may need a hundred times their size.
    pub const SMALL: Self = Self { mib: 1, words: " for such a file; check that it is the right one" };

    pub const fn bytes(self) -> u64 {
        self.mib << 20
    }

    fn fault(self) -> String {
        format!("it is over the limit of {} MiB{}", self.mib, self.words)
    }
}

/// A file's content, and the name by which its user knows it.
#[derive(Debug, Clone)]
pub struct Upload {
    pub name: String,
    pub bytes: Vec<u8>,
    /// Shared with its copies, since it costs a process.
    pub(super) pdf_text: Arc<OnceLock<Result<String, String>>>,
}

impl Upload {
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into(), pdf_text: Arc::default() }
    }

    /// The path `-` is standard input.
    pub fn open(path: &Path, limit: Limit) -> Result<Self, Refusal> {
        let (name, content) = if path == Path::new("-") {
            ("standard input".to_owned(), read_within(io::stdin(), 0, limit))
        } else {
            (path.display().to_string(), read_file_within(path, limit))
        };
        let fault = match content {
            Ok(Some(bytes)) => return Ok(Self::new(name, bytes)),
            Ok(None) => limit.fault(),
            Err(fault) => format!("{fault}; check the path"),
        };
        Err(Refusal::UnreadableFile { file: name, fault })
    }

    pub fn require_within(&self, limit: Limit) -> Result<(), Refusal> {
        if self.bytes.len() as u64 > limit.bytes() { Err(self.unreadable(limit.fault())) } else { Ok(()) }
    }

    /// As the log keeps it, without its folder.
    pub fn base_name(&self) -> String {
        printable(self.name.rsplit('/').next().unwrap_or_default())
    }

    pub fn sha256(&self) -> Digest {
        Digest(Sha256::digest(&self.bytes).into())
    }

    pub(super) fn unreadable(&self, fault: impl Into<String>) -> Refusal {
        Refusal::UnreadableFile { file: self.name.clone(), fault: fault.into() }
    }

    /// From UTF-8, UTF-16 or Windows-1252, without any byte-order mark.
    pub fn text(&self) -> Result<Cow<'_, str>, Refusal> {
        self.decoded().map(|(text, _)| text)
    }

    /// The text with each line ended by a line feed alone, for parsers that know no other end.
    pub fn unix_text(&self) -> Result<String, Refusal> {
        Ok(self.text()?.replace("\r\n", "\n").replace('\r', "\n"))
    }

    pub(super) fn decoded(&self) -> Result<(Cow<'_, str>, &'static Encoding), Refusal> {
        let (encoding, mark) = Encoding::for_bom(&self.bytes).unwrap_or_else(|| (unmarked(&self.bytes), 0));
        let text = encoding.decode_without_bom_handling_and_without_replacement(&self.bytes[mark..]);
        // Any bytes pass for Windows-1252, but no text holds a NUL.
        text.filter(|text| encoding != WINDOWS_1252 || !text.contains('\0'))
            .map(|text| (text, encoding))
            .ok_or_else(|| {
                self.unreadable("it is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8")
            })
    }
}

fn read_file_within(path: &Path, limit: Limit) -> io::Result<Option<Vec<u8>>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    if size > limit.bytes() { Ok(None) } else { read_within(file, size, limit) }
}

/// A pipe tells no size beforehand, so `size` is only a guide.
fn read_within(source: impl Read, size: u64, limit: Limit) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::with_capacity(size as usize);
    let size = source.take(limit.bytes() + 1).read_to_end(&mut bytes)?;
    Ok((size as u64 <= limit.bytes()).then_some(bytes))
}

fn unmarked(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, 0, 1..=255, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        // Damaged UTF-8 is to be refused, not read as other letters.
        _ if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) => UTF_8,
        _ => WINDOWS_1252,
    }
}
