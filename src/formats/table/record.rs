//! One row as it was read, before anything is made of it.

/// How a workbook holds a cell. Only text is open to conventions.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Stored {
    Text,
    Number,
    Date,
    Error,
}

/// One row. Its buffers serve each row in turn.
#[derive(Default)]
pub struct Record {
    pub line: u32,
    pub cells: csv::StringRecord,
    /// Empty for delimited text.
    pub stored: Vec<Stored>,
    /// In a workbook, by hand or by a filter.
    pub is_hidden: bool,
}

impl Record {
    /// Keeps its own buffers, as a clone would not.
    pub fn copy_from(&mut self, other: &Self) {
        self.line = other.line;
        self.cells.clear();
        self.cells.extend(&other.cells);
        self.stored.clone_from(&other.stored);
        self.is_hidden = other.is_hidden;
    }

    pub fn stored(&self, place: usize) -> Stored {
        self.stored.get(place).copied().unwrap_or(Stored::Text)
    }

    /// A cell without its padding, or whatever kept a spreadsheet from changing it.
    pub fn text(&self, place: usize) -> &str {
        let raw = self.cells.get(place).unwrap_or_default();
        if let [b'('..=b'<' | b'A'..=b'z', .., b'!'..=b'~'] | [b'0'..=b'z'] | [] = raw.as_bytes() {
            return raw;
        }
        let text = raw.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
        if !self.stored.is_empty() {
            return text;
        }
        if text.starts_with('\'') && text.trim_start_matches('\'').starts_with(['=', '+', '-', '@']) {
            return &text[1..];
        }
        // `="007"` keeps its zeros in a spreadsheet, and the parser leaves quotes that follow a space.
        let quoted = text.strip_prefix("=\"").or(text.strip_prefix('"').filter(|_| raw.starts_with(' ')));
        quoted.and_then(|rest| rest.strip_suffix('"')).map_or(text, str::trim)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        (0..self.cells.len()).map(|place| self.text(place))
    }

    pub fn is_blank(&self) -> bool {
        self.texts().all(str::is_empty)
    }
}
