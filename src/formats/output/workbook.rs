//! An xlsx workbook fit to send. Text is written as text, so none of it is ever a formula.

use std::{collections::BTreeSet, io};

use chrono::Utc;
use rust_xlsxwriter::{
    DocProperties, Format, FormatAlign, FormatBorder, Formula, Workbook, Worksheet, XlsxError, cell_range,
};
use serde_json::Value;

use crate::{
    domain::{
        Ratio, Timestamp, parse_date,
        value::row::{Column, ColumnType},
    },
    formats::document::{Table, plain},
};

/// The digits that a spreadsheet's numbers hold exactly.
const EXACT_DIGITS: usize = 15;
/// The characters that a cell holds.
const MAX_CELL: usize = 32_767;

pub struct Sheet {
    pub name: String,
    pub title: String,
    pub facts: Vec<(String, String)>,
    pub table: Table,
    /// The columns that get a total.
    pub totalled: &'static [&'static str],
    pub footer: Option<String>,
}

pub fn write(sheets: &[Sheet]) -> io::Result<Vec<u8>> {
    write_as_made_at(sheets, Utc::now(), "")
}

/// The same arguments always give the same bytes.
pub fn write_as_made_at(sheets: &[Sheet], time: Timestamp, comment: &str) -> io::Result<Vec<u8>> {
    let mut workbook = Workbook::new();
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&time).set_comment(comment));
    let mut names = BTreeSet::new();
    for sheet in sheets {
        name_and_fill(workbook.add_worksheet(), sheet, &mut names).map_err(io::Error::other)?;
    }
    workbook.save_to_buffer().map_err(io::Error::other)
}

/// Its sheets wait on disk.
#[derive(Default)]
pub struct LargeWorkbook {
    workbook: Workbook,
    names: BTreeSet<String>,
}

impl LargeWorkbook {
    pub fn add(&mut self, sheet: &Sheet) -> io::Result<()> {
        let worksheet = self.workbook.add_worksheet_with_constant_memory().map_err(io::Error::other)?;
        name_and_fill(worksheet, sheet, &mut self.names).map_err(io::Error::other)
    }

    /// The summary goes before the other sheets.
    pub fn finish(mut self, summary: &Sheet) -> io::Result<Vec<u8>> {
        self.add(summary)?;
        self.workbook.worksheets_mut().rotate_right(1);
        self.workbook.save_to_buffer().map_err(io::Error::other)
    }
}

/// A code may be no valid name for a sheet. The title has it in any case.
fn name_and_fill(
    worksheet: &mut Worksheet,
    sheet: &Sheet,
    taken: &mut BTreeSet<String>,
) -> Result<(), XlsxError> {
    let is_plain = sheet.name.chars().all(|c| c.is_alphanumeric() || " -_".contains(c));
    let is_free = !taken.contains(&sheet.name.to_lowercase());
    if !is_plain || !is_free || worksheet.set_name(&sheet.name).is_err() {
        worksheet.set_name(format!("({})", taken.len() + 1))?;
    }
    taken.insert(worksheet.name().to_lowercase());
    fill(worksheet, sheet)
}

/// From top to bottom, since a sheet on disk cannot go back to a row.
fn fill(
    worksheet: &mut Worksheet,
    Sheet { title, facts, table, totalled, footer, .. }: &Sheet,
) -> Result<(), XlsxError> {
    let bold = Format::new().set_bold().set_indent(1);
    worksheet
        .write_string_with_format(0, 0, title, &bold.clone().set_font_size(14))?
        .set_row_height(0, 24)?;
    for ((name, value), row) in facts.iter().zip(1..) {
        worksheet.write_string_with_format(row, 0, label(name), &bold)?;
        worksheet.write_string_with_format(row, 1, value, &Format::new().set_indent(1))?;
    }
    let header = facts.len() as u32 + 2;
    let total = header + table.rows.len() as u32 + 1;
    let columns =
        Vec::from_iter(table.columns.iter().zip(0..).map(|(column, place)| (column, place, format(column))));
    let cells = |place: u16| table.rows.iter().map(move |row| &row[usize::from(place)]);
    for (column, place, format) in &columns {
        let width = cells(*place).map(|cell| plain(cell).chars().count()).fold(column.name.len(), usize::max);
        let heading =
            format.clone().set_bold().set_background_color("E8ECF1").set_border_bottom(FormatBorder::Thin);
        worksheet.set_column_width(*place, (width + 3).clamp(12, 60) as u32)?;
        worksheet.write_string_with_format(header, *place, label(column.name), &heading)?;
    }
    for (cells, row) in table.rows.iter().zip(header + 1..) {
        for ((column, place, format), cell) in columns.iter().zip(cells) {
            put(worksheet, (row, *place), column.holds, cell, format)?;
        }
    }
    for (column, place, format) in columns {
        let footing = format.set_bold().set_border_top(FormatBorder::Thin);
        if totalled.contains(&column.name) && !table.rows.is_empty() {
            // With its result, for readers that do not calculate.
            let sum = cells(place).map(signed).fold(Ratio::whole(0), |sum, cell| sum + cell).figure();
            let formula = Formula::new(format!("=SUM({})", cell_range(header + 1, place, total - 1, place)))
                .set_result(sum);
            worksheet.write_formula_with_format(total, place, formula, &footing)?;
        } else {
            worksheet.write_string_with_format(
                total,
                place,
                if place == 0 { "Total" } else { "" },
                &footing,
            )?;
        }
    }
    if let Some(footer) = footer {
        worksheet.write_string_with_format(total + 2, 0, footer, &Format::new().set_indent(1))?;
    }
    worksheet.set_freeze_panes(header + 1, 0)?.set_repeat_rows(header, header)?;
    worksheet.set_landscape().set_paper_size(9).set_print_fit_to_pages(1, 0).set_screen_gridlines(false);
    Ok(())
}

/// A list of any length. Its rows wait on disk, and a full sheet runs on into the next.
pub struct ListWorkbook {
    workbook: Workbook,
    columns: Vec<(Column, Format)>,
    sheets: usize,
    /// On the last sheet, with its header.
    rows: u32,
}

impl ListWorkbook {
    const ROWS_PER_SHEET: u32 = 1 << 20;

    pub fn new(columns: &[Column]) -> io::Result<Self> {
        let columns = columns.iter().map(|column| (*column, format(column))).collect();
        let mut list = Self { workbook: Workbook::new(), columns, sheets: 0, rows: 0 };
        list.add_sheet().map_err(io::Error::other)?;
        Ok(list)
    }

    pub fn push(&mut self, cells: &[Value]) -> io::Result<()> {
        self.write_row(cells).map_err(io::Error::other)
    }

    pub fn finish(mut self) -> io::Result<Vec<u8>> {
        self.workbook.save_to_buffer().map_err(io::Error::other)
    }

    fn add_sheet(&mut self) -> Result<(), XlsxError> {
        let worksheet = self.workbook.add_worksheet_with_constant_memory()?;
        for ((column, format), place) in self.columns.iter().zip(0..) {
            worksheet.set_column_width(place, 16)?;
            worksheet.write_string_with_format(0, place, column.name, &format.clone().set_bold())?;
        }
        worksheet.set_freeze_panes(1, 0)?;
        self.sheets += 1;
        self.rows = 1;
        Ok(())
    }

    fn write_row(&mut self, cells: &[Value]) -> Result<(), XlsxError> {
        if self.rows == Self::ROWS_PER_SHEET {
            self.add_sheet()?;
        }
        let worksheet = self.workbook.worksheet_from_index(self.sheets - 1)?;
        for (((column, format), cell), place) in self.columns.iter().zip(cells).zip(0..) {
            put(worksheet, (self.rows, place), column.holds, cell, format)?;
        }
        self.rows += 1;
        Ok(())
    }
}

/// `new_strike` as `New strike`.
fn label(name: &str) -> String {
    let mut letters = name.chars().map(|c| if c == '_' { ' ' } else { c });
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}

fn format(column: &Column) -> Format {
    let (pattern, align) = match column.holds {
        ColumnType::Integer => ("#,##0;[Red]-#,##0", FormatAlign::Right),
        ColumnType::Decimal if column.name.ends_with("size") => ("General", FormatAlign::Right),
        ColumnType::Decimal => ("#,##0.00######;[Red]-#,##0.00######", FormatAlign::Right),
        ColumnType::Date => ("yyyy-mm-dd", FormatAlign::Left),
        _ => ("@", FormatAlign::Left),
    };
    // LibreOffice draws an indent from the right unevenly.
    Format::new().set_num_format(pattern).set_align(align).set_indent(u8::from(align == FormatAlign::Left))
}

fn put(
    worksheet: &mut Worksheet,
    (row, column): (u32, u16),
    holds: ColumnType,
    cell: &Value,
    format: &Format,
) -> Result<(), XlsxError> {
    let text = plain(cell);
    // The file format has only floats, so a number that one would change stays text.
    let number =
        text.parse::<f64>().ok().filter(|_| text.bytes().filter(u8::is_ascii_digit).count() <= EXACT_DIGITS);
    match (holds, number, parse_date(&text)) {
        (ColumnType::Integer | ColumnType::Decimal, Some(number), _) => {
            worksheet.write_number_with_format(row, column, number, format)
        }
        (ColumnType::Date, _, Ok(date)) => worksheet.write_datetime_with_format(row, column, date, format),
        _ if text.chars().count() > MAX_CELL => {
            worksheet.write_string(row, column, "(too long for a cell; the CSV has it)")
        }
        _ => worksheet.write_string_with_format(row, column, text, format),
    }
    .map(drop)
}

fn signed(cell: &Value) -> Ratio {
    plain(cell).parse::<rust_decimal::Decimal>().map_or(Ratio::whole(0), Ratio::from)
}
