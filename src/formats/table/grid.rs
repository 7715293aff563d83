//! The rows of delimited text or of a sheet, before anything is made of them.

use std::{io::Read, ops::ControlFlow, sync::mpsc, thread};

use super::{
    limits::{MAX_CELL, check_cell, check_width},
    record::Record,
    sheet::Sheet,
};

const MAX_ROW_BYTES: u64 = 1 << 20;
/// How many rows go from one thread to the other at once, and how many such batches there are.
const BATCH_ROWS: usize = 256;
const BATCHES: usize = 4;

pub enum Grid<'a> {
    Delimited { text: &'a str, delimiter: u8, is_quoted: bool },
    Sheet(&'a Sheet),
}

impl Grid<'_> {
    /// Offers each row that is not blank.
    pub fn each(&self, mut take: impl FnMut(&Record) -> ControlFlow<()>) -> Result<(), String> {
        let filled =
            |record: &Record| if record.is_blank() { ControlFlow::Continue(()) } else { take(record) };
        match self {
            Self::Delimited { text, delimiter, is_quoted } => {
                each_delimited(text.as_bytes(), *delimiter, *is_quoted, filled)
            }
            Self::Sheet(sheet) => {
                sheet.each(filled);
                Ok(())
            }
        }
    }

    /// Offers them all, while another thread splits the next ones.
    pub fn each_to_the_end(&self, mut take: impl FnMut(&Record)) -> Result<(), String> {
        let (filled, to_take) = mpsc::channel::<(Vec<Record>, usize)>();
        let (taken, to_fill) = mpsc::channel::<Vec<Record>>();
        for _ in 0..BATCHES {
            taken.send(Vec::new()).ok();
        }
        let split = move || {
            let mut batch = Vec::new();
            let mut count = 0;
            let outcome = self.each(|record| {
                if count == BATCH_ROWS {
                    let Ok(next) = to_fill.recv() else { return ControlFlow::Break(()) };
                    filled.send((std::mem::replace(&mut batch, next), count)).ok();
                    count = 0;
                }
                batch.resize_with(batch.len().max(count + 1), Record::default);
                batch[count].copy_from(record);
                count += 1;
                ControlFlow::Continue(())
            });
            filled.send((batch, count)).ok();
            outcome
        };
        thread::scope(move |scope| {
            let splitting = scope.spawn(split);
            for (batch, count) in to_take {
                batch[..count].iter().for_each(&mut take);
                taken.send(batch).ok();
            }
            splitting.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }
}

fn each_delimited(
    text: &[u8],
    delimiter: u8,
    is_quoted: bool,
    mut take: impl FnMut(&Record) -> ControlFlow<()>,
) -> Result<(), String> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .quoting(is_quoted)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.take(0));
    let mut record = Record { line: 1, ..Record::default() };
    let mut counted = 0;
    let mut end = 0;
    loop {
        // The reader's own count stops short of blank lines, and knows no lone CR.
        let start = end + text[end..].iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
        record.line += line_ends(&text[counted..start]) as u32;
        counted = start;
        let line = record.line;

        // Each row has an allowance, so that an endless one is never held whole.
        reader.get_mut().set_limit(MAX_ROW_BYTES + (start - end) as u64);
        let is_read = reader.read_record(&mut record.cells);
        if reader.get_ref().limit() == 0 {
            return Err(format!(
                "line {line} is over the limit of 1 MiB for a row; look for a quote that is not closed"
            ));
        }
        if !is_read.map_err(|fault| format!("line {line}: {fault}"))? {
            return Ok(());
        }
        end = reader.position().byte() as usize;
        check_width(line, record.cells.len())?;
        if record.cells.as_slice().len() > MAX_CELL {
            record.cells.iter().try_for_each(|cell| check_cell(line, cell))?;
        }
        // An open quote takes in all later rows as one cell.
        let is_odd = || text[start..end].iter().filter(|byte| **byte == b'"').count() % 2 == 1;
        if end == text.len() && record.cells.as_slice().contains(['\r', '\n']) && is_odd() {
            return Err(format!("line {line} opens a quote that is never closed; close it"));
        }
        if take(&record).is_break() {
            return Ok(());
        }
    }
}

pub fn line_ends(text: &[u8]) -> usize {
    let feeds = memchr::memchr_iter(b'\n', text).count();
    if memchr::memchr(b'\r', text).is_none() {
        return feeds;
    }
    let lone_returns = text.windows(2).filter(|pair| pair[0] == b'\r' && pair[1] != b'\n').count();
    feeds + lone_returns + usize::from(text.ends_with(b"\r"))
}
