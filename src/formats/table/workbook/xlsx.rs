//! An xlsx workbook. The library holds any cell and every shared string whole, so the parts are measured first.

use std::{
    collections::{BTreeMap, BTreeSet},
    io::{self, Cursor, Read},
    thread,
};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use quick_xml::events::Event;

use super::{
    value::{self, Format},
    xml,
};
use crate::formats::table::{
    archive::{self, Zip, damaged},
    header::MAX_TITLE_ROWS,
    limits::MAX_COLUMNS,
    sheet::Sheet,
};

/// A part that packs better than this is looked into. Any other is small, or came in a large file.
const USUAL_RATIO: u64 = 20;
/// Of strings, styles and the like. A larger file may have one more for every four of its bytes.
const ELEMENTS_ALWAYS_ALLOWED: usize = 500_000;
/// So much text counts as one more element.
const ELEMENT_BYTES: usize = 64;
const MAX_SHEETS: usize = 1_000;

pub struct Workbook<'a> {
    bytes: &'a [u8],
    reader: Xlsx<Cursor<&'a [u8]>>,
}

impl<'a> Workbook<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, String> {
        measure(bytes)?;
        Ok(Self { bytes, reader: Xlsx::new(Cursor::new(bytes)).map_err(damaged)? })
    }

    /// The rows of each sheet that could hold its header.
    pub fn tops(&mut self) -> Result<Vec<Sheet>, String> {
        let all = self.reader.sheets_metadata().to_vec();
        if all.len() > MAX_SHEETS {
            return Err(format!("it is over the limit of {MAX_SHEETS} sheets; save the one sheet as CSV"));
        }
        let mut room = archive::allowance(self.bytes) / 2;
        let mut tops = Vec::new();
        for sheet in all.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
            let top = match sheet.visible {
                SheetVisible::Visible => self.load(&sheet.name, Some(MAX_TITLE_ROWS + 1), room)?,
                _ => Sheet::new(&sheet.name, false),
            };
            room -= top.size();
            tops.push(top);
        }
        Ok(tops)
    }

    pub fn whole(&mut self, name: &str) -> Result<Sheet, String> {
        let bytes = self.bytes;
        // The library does not tell which rows are hidden, so they are found beside it, on another core.
        thread::scope(|scope| {
            let hidden = scope.spawn(|| hidden_lines(bytes, name));
            let mut sheet = self.load(name, None, archive::allowance(bytes) / 2)?;
            sheet.hidden_lines = hidden.join().map_err(|_| damaged("its rows cannot be read"))??;
            Ok(sheet)
        })
    }

    fn load(&mut self, name: &str, most_rows: Option<usize>, room: u64) -> Result<Sheet, String> {
        let mut sheet = Sheet::new(name, true);
        sheet.counts_from_1904 = self.reader.has_1904_epoch();
        let mut cells = self.reader.worksheet_cells_reader(name).map_err(damaged)?;
        let formats = cells.styles().iter().map(|style| style.number_format.as_ref());
        let formats: Vec<Format> =
            formats.map(|format| format.map_or(Format::Plain, |it| Format::of(&it.format_code))).collect();
        let mut rows = 0;
        let mut last_row = None;
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let (row, place) = cell.get_position();
            if matches!(cell.get_value(), DataRef::Empty)
                || (most_rows.is_some() && place as usize >= MAX_COLUMNS)
            {
                continue;
            }
            rows += usize::from(last_row != Some(row));
            last_row = Some(row);
            if most_rows.is_some_and(|most| rows > most) {
                break;
            }
            value::push(
                &mut sheet,
                (row, place),
                cell.get_value(),
                formats.get(style).copied().unwrap_or_default(),
            )?;
            if sheet.size() > room {
                return Err(archive::too_large(archive::allowance(self.bytes)));
            }
        }
        Ok(sheet)
    }
}

fn measure(bytes: &[u8]) -> Result<(), String> {
    let mut zip = archive::open_zip(bytes)?;
    let allowance = archive::allowance(bytes);
    let mut left = allowance;
    for index in 0..zip.len() {
        let size = zip.by_index_raw(index).map_err(damaged)?.size();
        left = left.checked_sub(size).ok_or_else(|| archive::too_large(allowance))?;
    }
    let mut elements_left = ELEMENTS_ALWAYS_ALLOWED + bytes.len() / 4;
    for index in 0..zip.len() {
        let part = zip.by_index(index).map_err(damaged)?;
        let size = part.size();
        let is_swollen = size > (1 << 20) + part.compressed_size().min(bytes.len() as u64) * USUAL_RATIO;
        let is_xml = part.name().is_ok_and(|name| !name.contains("/media/") && !name.ends_with(".bin"));
        // The size that it declares may be false.
        let mut content = part.take(size + 1);
        if is_swollen && is_xml {
            count_elements(&mut content, &mut elements_left)?;
        }
        io::copy(&mut content, &mut io::sink()).map_err(damaged)?;
        if content.limit() == 0 {
            return Err(damaged("a part is larger than it says"));
        }
    }
    Ok(())
}

/// A sheet's rows are streamed, so they count for nothing.
fn count_elements(part: impl Read, left: &mut usize) -> Result<(), String> {
    let mut is_sheet = false;
    xml::each(part, &["c", "si"], |event| {
        is_sheet |= xml::start_of(event, "worksheet").is_some();
        let count = match event {
            _ if is_sheet => 0,
            Event::Start(_) => 1,
            Event::Text(text) => text.len() / ELEMENT_BYTES,
            _ => 0,
        };
        let too_many = "it has more strings or styles than a workbook of its size may; save the sheet as CSV";
        *left = left.checked_sub(count).ok_or(too_many)?;
        Ok(())
    })
}

fn hidden_lines(bytes: &[u8], sheet: &str) -> Result<BTreeSet<u32>, String> {
    let mut zip = archive::open_zip(bytes)?;
    let ids = pairs(&mut zip, "workbook.xml", "sheet", ["name", "id"])?;
    let targets = pairs(&mut zip, "workbook.xml.rels", "Relationship", ["Id", "Target"])?;
    let target =
        ids.get(sheet).and_then(|id| targets.get(id)).ok_or_else(|| damaged("a sheet is missing"))?;
    let index = find(&mut zip, target)?;
    let mut hidden = BTreeSet::new();
    let mut line: u32 = 0;
    xml::each(zip.by_index(index).map_err(damaged)?, &["c"], |event| {
        if let Some(row) = xml::start_of(event, "row") {
            line =
                xml::attribute(row, "r").and_then(|line| line.parse().ok()).unwrap_or(line.saturating_add(1));
            let is_hidden = xml::attribute(row, "hidden").is_some_and(|flag| flag == "1" || flag == "true");
            if is_hidden
                || xml::attribute(row, "ht").is_some_and(|height| height.trim_matches(['0', '.']).is_empty())
            {
                hidden.insert(line);
            }
        }
        Ok(())
    })?;
    Ok(hidden)
}

/// Two attributes of each element of this name.
fn pairs(
    zip: &mut Zip,
    part: &str,
    element: &str,
    names: [&str; 2],
) -> Result<BTreeMap<String, String>, String> {
    let index = find(zip, part)?;
    let mut pairs = BTreeMap::new();
    xml::each(zip.by_index(index).map_err(damaged)?, &[], |event| {
        if let Some(start) = xml::start_of(event, element) {
            let [key, value] = names.map(|name| xml::attribute(start, name));
            pairs.extend(key.zip(value));
        }
        Ok(())
    })?;
    Ok(pairs)
}

/// The part whose path ends so. Writers differ in the folder, the letter case and the slashes.
fn find(zip: &mut Zip, path: &str) -> Result<usize, String> {
    let plain =
        |path: &str| format!("/{}", path.replace('\\', "/").trim_start_matches(['/', '.']).to_lowercase());
    let ending = plain(path);
    for index in 0..zip.len() {
        if zip.by_index_raw(index).map_err(damaged)?.name().is_ok_and(|name| plain(&name).ends_with(&ending))
        {
            return Ok(index);
        }
    }
    Err(damaged(format!("it lacks {path}")))
}
