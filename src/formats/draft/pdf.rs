//! The text of a PDF. The library follows a file's loops and unpacks its streams without bound, so it runs in a child.

use pdf_extract::{Document, PlainTextOutput, output_doc_page};

use super::MAX_TEXT_MIB;
use crate::formats::child::{self, Job};

const MAX_PAGES: usize = 50;
const WAY_OUT: &str = "fetch the PDF again, or save its text as a .txt file";

/// The mark may stand behind a few stray bytes, as mail gateways leave them.
pub fn is_pdf(bytes: &[u8]) -> bool {
    bytes.windows(5).take(1024).any(|window| window == b"%PDF-")
}

pub fn text(bytes: &[u8]) -> Result<String, String> {
    child::read(Job::Pdf, bytes, WAY_OUT)
}

/// Only for the child process.
pub fn extract(bytes: &[u8]) -> Result<String, String> {
    let damaged = || format!("it is a damaged PDF; {WAY_OUT}");
    let mut document = Document::load_mem(bytes).map_err(|_| damaged())?;
    if document.is_encrypted() && document.decrypt("").is_err() {
        return Err("it is a PDF locked by a password; save a copy without one".into());
    }
    let pages = document.get_pages();
    match pages.len() {
        0 => return Err(damaged()),
        1..=MAX_PAGES => {}
        count => return Err(format!("it is a PDF of {count} pages, and the limit is {MAX_PAGES}")),
    }
    let mut text = String::new();
    for page in pages.into_keys() {
        output_doc_page(&document, &mut PlainTextOutput::new(&mut text), page).map_err(|_| damaged())?;
        text.push('\n');
        if text.len() > MAX_TEXT_MIB << 20 {
            return Err(super::too_much_text());
        }
    }
    if !text.chars().any(char::is_alphabetic) {
        return Err("it is a scanned PDF with no text; fetch the original, or type the terms".into());
    }
    Ok(text)
}
