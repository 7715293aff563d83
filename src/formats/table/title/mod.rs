//! Free text around the rows: titles above the header, and notes below it.

mod units;

use itertools::Itertools;

use super::{
    Options,
    cancellation::{self, Mention},
    fields::{OTHER_AMOUNTS, has_word, is_among, words},
    record::Record,
};
use crate::domain::{
    Invalid,
    refusal::{Refusal, TableOption},
};

pub use units::UnitStatements;

/// The maximum number of characters of a title that a warning quotes.
const MAX_QUOTED_LENGTH: usize = 80;
/// The maximum number of cells that a note's delimiters may split it into.
const MAX_NOTE_CELLS: usize = 3;

/// The filled cells of one line, joined by spaces.
#[derive(Clone)]
pub struct Title {
    pub line: u32,
    text: String,
}

impl Title {
    pub fn new(record: &Record) -> Self {
        let cells: Vec<&str> = record.texts().filter(|text| !text.is_empty()).collect();
        Self { line: record.line, text: cells.join(" ") }
    }

    pub fn to_excerpt(&self) -> String {
        self.text.chars().take(MAX_QUOTED_LENGTH).collect()
    }

    pub fn is_ignored(&self, options: &Options) -> bool {
        options.ignore_title.iter().any(|part| self.text.to_lowercase().contains(&part.to_lowercase()))
    }

    /// Whether it says that rows are cancelled, or that numbers are in thousands.
    ///
    /// `including cancelled` is harmless if `has_status_column`, since that column identifies those rows.
    pub fn is_ambiguous(&self, has_status_column: bool) -> bool {
        let text = &self.text;
        let defers_to_status = has_status_column && has_word(text, "including includes incl");
        let is_of_other_amount = (has_word(text, OTHER_AMOUNTS) || has_word(text, "volume volumes"))
            && !has_word(text, "quantity quantities qty");
        let is_scaled = (text.contains("'000") || has_word(text, "thousands")) && !is_of_other_amount;
        is_scaled || (cancellation::is_asserted(text) && !defers_to_status)
    }
}

/// Whether a row that is not a valid record is a note that can be skipped.
///
/// Unrecognized text is not such a note: it may start a section, or report that the file is truncated.
pub fn is_harmless_note(record: &Record, options: &Options) -> bool {
    let cells: Vec<&str> = record.texts().filter(|text| !text.is_empty()).collect();
    if cells.len() > MAX_NOTE_CELLS {
        return false;
    }
    let note = Title::new(record);
    if note.is_ignored(options) {
        return true;
    }
    let mut units = UnitStatements::default();
    units.add_title(&note, &options.market);
    let is_boilerplate = words(&note.text)
        .take(2)
        .any(|word| is_among(&word, "generated prepared printed source confidential disclaimer copyright"));
    let is_prose = cells.iter().all(|cell| cell.contains(' '));
    let is_statement = !units.is_empty() || cancellation::find_mention(&note.text) == Mention::Harmless;
    ((is_boilerplate && cells.len() == 1) || (is_prose && (is_boilerplate || is_statement)))
        && !note.is_ambiguous(false)
        && ["price", "strike"].iter().all(|column| units.find_other_unit(column).is_none())
}

/// The error for an invalid row that has a single cell of prose, which is more likely a footer than a record.
pub fn find_footer_error(record: &Record) -> Option<Refusal> {
    record.texts().filter(|text| !text.is_empty()).exactly_one().ok().filter(|text| text.contains(' '))?;
    let excerpt = Title::new(record).to_excerpt();
    let fault = Invalid::text(&excerpt, "is alone on its line, so it is a footer or a truncated record");
    Some(Refusal::UnclearValue {
        name: "row".into(),
        fault,
        options: vec![TableOption::IgnoreTitle(excerpt)],
    })
}
