//! An OpenDocument spreadsheet. It is read here, since the library neither tells of hidden rows nor bounds
//! what repeated cells add up to.

use std::{collections::BTreeSet, io::Read};

use quick_xml::{
    escape::resolve_xml_entity,
    events::{BytesStart, Event},
};

use super::{
    value,
    xml::{self, attribute},
};
use crate::domain::event::Market;
use crate::formats::table::{
    archive::{self, damaged},
    date, limits,
    number::Spelled,
    record::Stored,
    sheet::Sheet,
    unit::Unit,
};

const CONTENT: &str = "content.xml";
const CELLS: [&str; 2] = ["table-cell", "covered-table-cell"];

pub fn is_ods(bytes: &[u8]) -> bool {
    archive::open_zip(bytes).is_ok_and(|zip| zip.index_for_name(CONTENT).is_some())
}

pub fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    let mut zip = archive::open_zip(bytes)?;
    let allowance = archive::allowance(bytes);
    let content = zip.by_name(CONTENT).map_err(damaged)?;
    let size = content.size();
    if size > allowance {
        return Err(archive::too_large(allowance));
    }
    let mut document = Document { allowance, ..Document::default() };
    let mut content = content.take(size + 1);
    xml::each(&mut content, &CELLS, |event| document.follow(event))?;
    if content.limit() == 0 {
        return Err(damaged("a part is larger than it says"));
    }
    Ok(document.sheets)
}

#[derive(Default)]
struct Document {
    allowance: u64,
    /// What the sheets take so far.
    size: u64,
    sheets: Vec<Sheet>,
    last_style: String,
    hidden_styles: BTreeSet<String>,
    /// How many rows of the sheet in hand have ended.
    lines: u32,
    row: Row,
    cell: Option<Cell>,
    /// A comment on a cell has paragraphs too.
    is_in_comment: bool,
}

#[derive(Default)]
struct Row {
    repeats: u32,
    is_hidden: bool,
    width: u32,
    filled: Vec<(u32, Stored, String)>,
}

struct Cell {
    repeats: u32,
    stored: Stored,
    value: Option<String>,
    /// Its paragraphs, once the first has begun.
    shown: Option<String>,
}

impl Document {
    fn follow(&mut self, event: &Event) -> Result<(), String> {
        match event {
            Event::Start(start) => self.start(start)?,
            Event::End(end) => match end.local_name().as_ref() {
                "annotation" => self.is_in_comment = false,
                "table-row" => self.end_row()?,
                name if CELLS.contains(&name) => self.end_cell()?,
                _ => {}
            },
            Event::Text(text) => self.show(&text.xml10_content()),
            Event::CData(text) => self.show(&text.xml10_content()),
            Event::GeneralRef(entity) => match entity.resolve_char_ref().map_err(damaged)? {
                Some(letter) => self.show(&letter.to_string()),
                None => self.show(resolve_xml_entity(entity).ok_or_else(|| damaged("an entity is unknown"))?),
            },
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, start: &BytesStart) -> Result<(), String> {
        let repeats = |name| attribute(start, name).and_then(|count| count.parse().ok()).unwrap_or(1);
        match start.local_name().as_ref() {
            "style" => self.last_style = attribute(start, "name").unwrap_or_default(),
            "table-properties" if attribute(start, "display").is_some_and(|shown| shown == "false") => {
                self.hidden_styles.insert(std::mem::take(&mut self.last_style));
            }
            "table" => {
                let is_hidden =
                    attribute(start, "style-name").is_some_and(|style| self.hidden_styles.contains(&style));
                self.sheets.push(Sheet::new(&attribute(start, "name").unwrap_or_default(), !is_hidden));
                self.lines = 0;
                self.grow(size_of::<Sheet>() as u64)?;
            }
            "table-row" => {
                let is_hidden = attribute(start, "visibility").is_some_and(|shown| shown != "visible");
                self.row = Row { repeats: repeats("number-rows-repeated"), is_hidden, ..Row::default() };
            }
            name if CELLS.contains(&name) => {
                self.cell = Some(Cell::of(start, repeats("number-columns-repeated")))
            }
            "annotation" => self.is_in_comment = true,
            "p" if !self.is_in_comment => {
                self.show("\n");
                if let Some(cell) = &mut self.cell {
                    cell.shown.get_or_insert_default();
                }
            }
            "s" => self.show(&" ".repeat(repeats("c").min(20) as usize)),
            "tab" | "line-break" => self.show(" "),
            _ => {}
        }
        Ok(())
    }

    fn show(&mut self, text: &str) {
        if let Some(Cell { shown: Some(shown), .. }) = self.cell.as_mut().filter(|_| !self.is_in_comment) {
            shown.push_str(text);
        }
    }

    fn end_cell(&mut self) -> Result<(), String> {
        let Some(cell) = self.cell.take() else { return Ok(()) };
        let places = self.row.width..self.row.width.saturating_add(cell.repeats);
        self.row.width = places.end;
        let stored = cell.stored;
        let text = cell.text();
        if !text.is_empty() {
            let line = self.lines.saturating_add(1);
            limits::check_width(line, places.end as usize)?;
            limits::check_cell(line, &text)?;
            self.row.filled.extend(places.map(|place| (place, stored, text.clone())));
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), String> {
        let Row { repeats, is_hidden, filled, .. } = std::mem::take(&mut self.row);
        let before = self.lines;
        self.lines = before.saturating_add(repeats);
        if filled.is_empty() {
            return Ok(());
        }
        // Counted before it is made, with room for each cell's place.
        let row_size: usize = filled.iter().map(|(.., text)| text.len() + 16).sum();
        self.grow(row_size as u64 * u64::from(repeats))?;
        let Some(sheet) = self.sheets.last_mut() else { return Ok(()) };
        for line in (before..self.lines).map(|ended| ended + 1) {
            for (place, stored, text) in &filled {
                sheet.push(line, *place, *stored, text)?;
            }
            sheet.hidden_lines.extend(is_hidden.then_some(line));
        }
        Ok(())
    }

    fn grow(&mut self, bytes: u64) -> Result<(), String> {
        self.size = self.size.saturating_add(bytes);
        if self.size > self.allowance / 2 { Err(archive::too_large(self.allowance)) } else { Ok(()) }
    }
}

impl Cell {
    fn of(start: &BytesStart, repeats: u32) -> Self {
        // LibreOffice marks an error in a second attribute of this name.
        let mut attributes = start.attributes();
        let last = attributes
            .with_checks(false)
            .flatten()
            .filter(|it| it.key.local_name().as_ref() == "value-type")
            .last();
        let (stored, value) = match last.as_ref().map(|it| &*it.value) {
            Some("float" | "currency" | "percentage") => (Stored::Number, attribute(start, "value")),
            Some("date") => {
                (Stored::Date, attribute(start, "date-value").map(|day| day.chars().take(10).collect()))
            }
            Some("time") => (Stored::Error, Some("#TIME".into())),
            Some("error") => (Stored::Error, None),
            _ => (Stored::Text, attribute(start, "string-value").filter(|text| !text.is_empty())),
        };
        Self { repeats, stored, value, shown: None }
    }

    fn text(self) -> String {
        let shown = self.shown.unwrap_or_default();
        let Some(value) = self.value else { return shown };
        match value.parse().ok().filter(|_| self.stored == Stored::Number) {
            // The number 7 is the account 007 to whoever sees it so.
            Some(_) if shown.trim_start_matches('0') == value => shown,
            Some(number) if Spelled::new(&shown, &Market::default()).unit == Some(Unit::Minor) => {
                format!("{}c", value::without_noise(number))
            }
            Some(number) => value::without_noise(number).to_string(),
            None if date::month(&shown).is_some_and(|first| first.to_string() == value) => shown,
            None => value,
        }
    }
}
