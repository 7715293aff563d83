//! Packed files. How much one may unpack to depends on its own size, so that a small file stays cheap to refuse.

use std::{
    fmt::Display,
    io::{Cursor, Read},
};

use flate2::read::MultiGzDecoder;

use crate::formats::Limit;

pub type Zip<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

const GZIP: &[u8] = b"\x1f\x8b";
pub const ZIP: &[u8] = b"PK\x03\x04";

/// Real tables pack to about a tenth.
const MAX_RATIO: u64 = 100;
const ALWAYS_ALLOWED: u64 = 64 << 20;

/// The most bytes that a packed file may give.
pub fn allowance(packed: &[u8]) -> u64 {
    (packed.len() as u64 * MAX_RATIO).clamp(ALWAYS_ALLOWED, Limit::TABLE.bytes())
}

pub fn too_large(allowance: u64) -> String {
    format!(
        "it unpacks to over {} MiB, the limit for a file of its size; split it, or send plain CSV",
        allowance >> 20
    )
}

pub fn damaged(fault: impl Display) -> String {
    format!("it is damaged ({:.200}); get it again, or save it as CSV", fault.to_string())
}

pub fn open_zip(bytes: &[u8]) -> Result<Zip<'_>, String> {
    Zip::new(Cursor::new(bytes)).map_err(damaged)
}

/// The one file in a gzip or a zip that is no workbook, and words for how it was packed.
pub fn unpack(bytes: &[u8]) -> Result<Option<(Vec<u8>, &'static str)>, String> {
    if bytes.starts_with(GZIP) {
        return Ok(Some((read_within(MultiGzDecoder::new(bytes), allowance(bytes))?, "gzip")));
    }
    if !bytes.starts_with(ZIP) {
        return Ok(None);
    }
    let mut zip = open_zip(bytes)?;
    let mut files = Vec::new();
    for index in 0..zip.len() {
        let name = zip.by_index_raw(index).map_err(damaged)?.name().map_err(damaged)?.to_lowercase();
        if ["[content_types].xml", "xl/workbook.xml", "content.xml"].contains(&name.as_str()) {
            return Ok(None);
        }
        // A folder, or what macOS adds to an archive.
        let is_no_table =
            name.ends_with('/') || name.rsplit('/').next().is_some_and(|last| last.starts_with('.'));
        if !is_no_table {
            files.push(index);
        }
    }
    let [index] = files[..] else {
        return Err(format!("it is a zip of {} files; unpack it, and give one table", files.len()));
    };
    Ok(Some((read_within(zip.by_index(index).map_err(damaged)?, allowance(bytes))?, "zip")))
}

fn read_within(source: impl Read, allowance: u64) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    source.take(allowance + 1).read_to_end(&mut bytes).map_err(damaged)?;
    if bytes.len() as u64 > allowance { Err(too_large(allowance)) } else { Ok(bytes) }
}
