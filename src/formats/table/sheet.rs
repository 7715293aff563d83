//! The cells of one sheet. Only those that are filled are held, however far apart they lie.

use std::{
    collections::BTreeSet,
    fmt::{Display, Write},
    ops::ControlFlow,
};

use serde::{Deserialize, Serialize};

use super::{
    archive, limits,
    record::{Record, Stored},
};

#[derive(Default, Serialize, Deserialize)]
pub struct Sheet {
    pub name: String,
    pub is_visible: bool,
    /// Its day numbers count from 1904, as old Mac workbooks do.
    pub counts_from_1904: bool,
    pub hidden_lines: BTreeSet<u32>,
    /// Every cell's text, end to end.
    text: String,
    cells: Vec<Filled>,
}

#[derive(Serialize, Deserialize)]
struct Filled {
    line: u32,
    place: u16,
    stored: Stored,
    end: u32,
}

impl Sheet {
    pub fn new(name: &str, is_visible: bool) -> Self {
        Self { name: name.into(), is_visible, ..Self::default() }
    }

    /// Cells must come in order.
    pub fn push(&mut self, line: u32, place: u32, stored: Stored, text: impl Display) -> Result<(), String> {
        limits::check_width(line, place as usize + 1)?;
        let last = self.cells.last().map(|last| (last.line, u32::from(last.place)));
        if last >= Some((line, place)) || line as usize > limits::MAX_LINES {
            return Err(archive::damaged("a cell is out of place"));
        }
        let start = self.text.len();
        write!(self.text, "{text}").ok();
        limits::check_cell(line, &self.text[start..])?;
        self.cells.push(Filled { line, place: place as u16, stored, end: self.text.len() as u32 });
        Ok(())
    }

    /// The bytes that it takes. Many cells may share one long string, so a small file can make this large.
    pub fn size(&self) -> u64 {
        (self.text.len() + self.cells.len() * size_of::<Filled>()) as u64
    }

    pub fn each(&self, mut take: impl FnMut(&Record) -> ControlFlow<()>) {
        let mut record = Record::default();
        let mut start = 0;
        for row in self.cells.chunk_by(|left, right| left.line == right.line) {
            record.cells.clear();
            record.stored.clear();
            for cell in row {
                for _ in record.cells.len()..cell.place.into() {
                    record.cells.push_field("");
                }
                record.cells.push_field(&self.text[start..cell.end as usize]);
                record.stored.resize(cell.place.into(), Stored::Text);
                record.stored.push(cell.stored);
                (record.line, start) = (cell.line, cell.end as usize);
            }
            record.is_hidden = self.hidden_lines.contains(&record.line);
            if take(&record).is_break() {
                return;
            }
        }
    }
}
