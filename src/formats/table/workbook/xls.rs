//! An xls workbook. The library trusts the sizes in it and loads every sheet whole, so it runs in a child process.

use std::{
    collections::{BTreeMap, BTreeSet},
    io::{Cursor, Read},
};

use calamine::{Data, DataRef, Reader, SheetType, SheetVisible, Xls};

use super::value::{self, Format};
use crate::formats::{
    child::{self, Job},
    table::{archive::damaged, sheet::Sheet},
};

/// The numbers of the records that are read here, from Microsoft's [MS-XLS].
const BOUND_SHEET: u16 = 0x0085;
const FORMAT: u16 = 0x041e;
const XF: u16 = 0x00e0;
const ROW: u16 = 0x0208;
const NUMBER: u16 = 0x0203;
const RK: u16 = 0x027e;
const MUL_RK: u16 = 0x00bd;
const END: u16 = 0x000a;

pub fn sheets_by_child(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    child::read(Job::Xls, bytes, "save the sheet as CSV")
}

/// Only for the child process.
pub fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    let stream =
        stream(bytes).ok_or("it is no workbook, or has a password; save it as plain .xlsx or CSV")?;
    let mut workbook = Xls::new(Cursor::new(bytes)).map_err(damaged)?;
    let formats = formats(&stream);
    let starts = records(&stream).filter(|(number, _)| *number == BOUND_SHEET);
    let starts = starts.map(|(_, data)| usize::from(word(data, 0)) + (usize::from(word(data, 2)) << 16));
    let mut sheets = Vec::new();
    for (about, start) in workbook.sheets_metadata().to_vec().iter().zip(starts) {
        if about.typ != SheetType::WorkSheet {
            continue;
        }
        let own = stream.get(start..).unwrap_or_default();
        let mut sheet = Sheet::new(&about.name, about.visible == SheetVisible::Visible);
        sheet.counts_from_1904 = workbook.has_1904_epoch();
        sheet.hidden_lines = hidden_lines(own);
        let formatted = formatted_cells(own, &formats);
        let range = workbook.worksheet_range(&about.name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, place, data) in range.used_cells() {
            let position = (top + row as u32, left + place as u32);
            value::push(
                &mut sheet,
                position,
                &borrowed(data),
                formatted.get(&position).copied().unwrap_or_default(),
            )?;
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}

fn borrowed(data: &Data) -> DataRef<'_> {
    match data {
        Data::Int(number) => DataRef::Int(*number),
        Data::Float(number) => DataRef::Float(*number),
        Data::String(text) => DataRef::SharedString(text),
        Data::Bool(flag) => DataRef::Bool(*flag),
        Data::DateTime(moment) => DataRef::DateTime(*moment),
        Data::DateTimeIso(text) => DataRef::DateTimeIso(text.clone()),
        Data::DurationIso(text) => DataRef::DurationIso(text.clone()),
        Data::Error(error) => DataRef::Error(error.clone()),
        Data::Empty => DataRef::Empty,
    }
}

/// The library tells neither which rows are hidden nor how numbers are shown, so those records are read here.
fn stream(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).ok()?;
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name))?;
    let mut stream = Vec::new();
    file.open_stream(name).ok()?.read_to_end(&mut stream).ok()?;
    Some(stream)
}

/// The number and data of each record, up to the end of the workbook's own or of one sheet's.
fn records(mut rest: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let number = word(rest, 0);
        let (data, after) = rest.get(4..)?.split_at_checked(word(rest, 2).into())?;
        rest = after;
        (number != END).then_some((number, data))
    })
}

fn word(data: &[u8], at: usize) -> u16 {
    data.get(at..at + 2).map_or(0, |pair| u16::from_le_bytes([pair[0], pair[1]]))
}

fn hidden_lines(sheet: &[u8]) -> BTreeSet<u32> {
    const HAS_NO_HEIGHT: u16 = 0x20;
    let hidden =
        records(sheet).filter(|(number, data)| *number == ROW && word(data, 12) & HAS_NO_HEIGHT != 0);
    hidden.map(|(_, data)| u32::from(word(data, 0)) + 1).collect()
}

/// That of each style in turn.
fn formats(stream: &[u8]) -> Vec<Format> {
    const BUILT_IN_MONTH: u16 = 17;
    let mut by_id = BTreeMap::from([(BUILT_IN_MONTH, Format::Month)]);
    let mut formats = Vec::new();
    for (number, data) in records(stream) {
        if number == FORMAT {
            // Its characters take one byte or two.
            let code: String =
                data.iter().skip(5).filter(|byte| **byte != 0).map(|byte| char::from(*byte)).collect();
            by_id.insert(word(data, 0), Format::of(&code));
        } else if number == XF {
            formats.push(by_id.get(&word(data, 2)).copied().unwrap_or_default());
        }
    }
    formats
}

fn formatted_cells(sheet: &[u8], formats: &[Format]) -> BTreeMap<(u32, u32), Format> {
    let mut formatted = BTreeMap::new();
    for (number, data) in records(sheet) {
        let cells = match number {
            NUMBER | RK => 1,
            MUL_RK => data.len().saturating_sub(6) / 6,
            _ => 0,
        };
        for nth in 0..cells {
            let format = formats.get(usize::from(word(data, 4 + 6 * nth))).copied().unwrap_or_default();
            if format != Format::Plain {
                formatted.insert((word(data, 0).into(), u32::from(word(data, 2)) + nth as u32), format);
            }
        }
    }
    formatted
}
