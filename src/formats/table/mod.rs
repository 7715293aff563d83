//! Reading a table from delimited text or a workbook, as a back office keeps it.
//!
//! Whatever can change what a record means is understood or named. A cell that can be read in two ways is
//! settled by its whole column or by an option, or is refused.
//!
//! `archive.rs` and `workbook/` get at the `grid.rs` of cells. `header.rs` finds our columns in it, and
//! `reading.rs` then goes through the rows, with `spare/` watching the other columns and `summary.rs`
//! checking totals. What a row means is for [`super::rows`] to say.

mod archive;
mod cancellation;
mod cells;
mod date;
mod declared_units;
mod fields;
mod filter;
mod grid;
mod header;
mod layout;
mod limits;
mod number;
mod options;
mod preamble;
mod quotes;
mod reading;
mod record;
mod sheet;
mod spare;
mod summary;
mod survey;
#[cfg(test)]
mod tests;
mod title;
mod understood;
mod unit;
mod warnings;
mod workbook;

use std::{
    cell::{OnceCell, RefCell},
    ops::ControlFlow,
    thread,
};

use self::{
    declared_units::DeclaredUnits, fields::Holds, filter::Filter, grid::Grid, header::Header,
    limits::MAX_LINES, preamble::Preamble, record::Record, survey::Survey, warnings::Warnings,
};
use super::{Upload, document::Document};
use crate::domain::{
    Invalid,
    event::Market,
    event::input::{File, Provenance, TableKind},
    refusal::{Refusal, TableWarning},
    view::SeriesLookup,
};

pub use cells::{BadCell, Cell, Cells};
pub use date::{Day, month, read_day};
pub use declared_units::QuantityUnit;
pub use fields::{LONG, NO, OTHER_AMOUNTS, SHORT, YES, has_word, is_among, key};
pub use header::{Column, Form, Wanted};
pub use layout::Layout;
pub use options::{Condition, DateOrder, DecimalMark, HiddenRows, Mapping, Options, TrailerCount};
pub use reading::Rows;
pub use understood::Understood;
pub use workbook::xls::sheets as xls_sheets;

/// A file's rows, and how they were understood.
#[derive(Debug)]
pub struct Parsed<T> {
    pub file: File<T>,
    pub understood: Understood,
    /// The same, laid out for people.
    pub shown: Document,
    /// What only the ledger can say. Unless it is empty, the file is to be read again with the answer.
    pub lookup: SeriesLookup,
}

/// A table whose header has been found.
pub struct Table<'a> {
    upload: &'a Upload,
    pub options: &'a Options,
    kind: TableKind,
    /// How its cells were stored, in words.
    form: String,
    grid: Grid<'a>,
    header: Header,
    preamble: Preamble,
    declared_units: DeclaredUnits,
    filter: Filter,
    /// Costs a pass over the file, so it waits until a cell needs it.
    survey: OnceCell<Survey>,
    warnings: RefCell<Warnings>,
    pub lookup: RefCell<SeriesLookup>,
}

/// Finds the table in a file, and lends it to `read`.
pub fn open<T>(
    upload: &Upload,
    options: &Options,
    wanted: &Wanted,
    read: impl FnOnce(&Table) -> Result<Rows<T>, Refusal>,
) -> Result<Parsed<T>, Refusal> {
    thread::scope(|scope| {
        // On another core, so that it costs no time.
        let hashing = scope.spawn(|| upload.sha256());
        find(upload, options, wanted, |table| {
            let Rows { taken, cancelled, mut bad, bad_by_contract, left_out, totals, stated_sizes, .. } =
                read(&table)?;
            for (line, refusal) in totals.into_iter().filter_map(|(line, fault)| Some((line, fault?))) {
                bad.push(line, refusal);
            }
            table.warn_of_titles();
            let (understood, shown) = understood::describe(&table, &taken, left_out);
            let provenance = Provenance {
                table: wanted.table,
                file: upload.base_name(),
                sha256: hashing.join().unwrap_or_else(|_| upload.sha256()),
                rows: taken.len() + bad_by_contract.len(),
                reading: understood.reading.clone(),
            };
            let Warnings { file_warnings, row_warnings, .. } = table.warnings.into_inner();
            let file = File {
                name: upload.name.clone(),
                rows: taken,
                cancelled,
                bad,
                bad_by_contract,
                warnings: file_warnings,
                row_warnings,
                stated_sizes,
                drops_duplicates: options.drop_duplicates,
                provenance: Some(provenance),
            };
            Ok(Parsed { file, understood, shown, lookup: table.lookup.into_inner() })
        })
    })
}

fn find<T>(
    packed: &Upload,
    options: &Options,
    wanted: &Wanted,
    read: impl FnOnce(Table) -> Result<T, Refusal>,
) -> Result<T, Refusal> {
    let refuse = |fault: String| packed.unreadable(fault);
    let unpacked = archive::unpack(&packed.bytes).map_err(refuse)?;
    let packing = unpacked.as_ref().map(|(_, packing)| format!(", packed by {packing}")).unwrap_or_default();
    let unpacked = unpacked.map(|(bytes, _)| Upload::new(&packed.name, bytes));
    let upload = unpacked.as_ref().unwrap_or(packed);
    let finish = |grid: Grid, mut header: Header, form: String| {
        header.require_whole(upload, wanted)?;
        let preamble = Preamble::read(&grid, &mut header, &options.market);
        let declared_units = DeclaredUnits::new(options)?;
        declared_units.apply_to(&mut header);
        read(Table {
            upload,
            options,
            kind: wanted.table,
            form: form + &packing,
            preamble,
            declared_units,
            filter: Filter::new(&options.conditions, &header).map_err(refuse)?,
            grid,
            header,
            survey: OnceCell::new(),
            warnings: Warnings::new(&upload.name, wanted.table).into(),
            lookup: RefCell::default(),
        })
    };
    if workbook::is_workbook(&upload.bytes) {
        let sheet = workbook::open(upload, wanted, options)?;
        let grid = Grid::Sheet(&sheet);
        let header = Header::find(&grid, wanted, options).map_err(refuse)?;
        return finish(grid, header, format!("a workbook, sheet {:?}", sheet.name));
    }
    let (text, encoding) = upload.decoded()?;
    if grid::line_ends(text.as_bytes()) > MAX_LINES {
        return Err(refuse(format!("it is over the limit of {MAX_LINES} lines; split it")));
    }
    let (delimiter, header) = split(&text, wanted, options).map_err(refuse)?;
    let form = format!("{} text, split at {:?}", encoding.name(), char::from(delimiter));
    finish(Grid::Delimited { text: &text, delimiter, is_quoted: !options.no_quotes }, header, form)
}

/// The delimiter is the one under which a row names the most columns.
fn split(text: &str, wanted: &Wanted, options: &Options) -> Result<(u8, Header), String> {
    let under = |delimiter| {
        let grid = Grid::Delimited { text, delimiter, is_quoted: !options.no_quotes };
        Header::find(&grid, wanted, options).map(|header| (delimiter, header))
    };
    let mut best = under(b',');
    for delimiter in *b";\t|" {
        let rank = best.as_ref().map(|(_, header)| header.rank()).unwrap_or_default();
        if let Ok(other) = under(delimiter)
            && other.1.rank() > rank
        {
            best = Ok(other);
        }
    }
    best
}

impl Table<'_> {
    pub fn columns<const N: usize>(&self, names: [&'static str; N]) -> [Column; N] {
        names.map(|name| self.header.column(name))
    }

    pub fn has(&self, column: Column) -> bool {
        column.place.is_some()
    }

    pub fn heading(&self, column: Column) -> &str {
        column.place.map_or("", |place| &self.header.headings[place])
    }

    /// The columns that are neither mapped nor ignored.
    pub fn unmapped_columns(&self) -> impl Iterator<Item = Column> {
        let template =
            Column { name: "unmapped", holds: Holds::Text, place: None, unit: None, is_mapped: false };
        self.header.spare().map(move |index| Column { place: Some(index), ..template })
    }

    /// What quantities count, if an option, a row of units or a header says so.
    pub fn quantity_unit(&self) -> Option<QuantityUnit> {
        let columns = self.columns(["quantity", "long", "bought"]);
        let from_header =
            || columns.iter().find_map(|column| QuantityUnit::from_header(self.heading(*column)));
        self.declared_units.quantity.or(self.preamble.quantity_unit).or_else(from_header)
    }

    fn has_rows_in_other_unit(&self) -> bool {
        self.columns(unit::COLUMNS).iter().any(|column| self.has(*column)) && self.survey().has_other_unit()
    }

    pub fn market(&self) -> &Market {
        &self.options.market
    }

    pub fn file_name(&self) -> &str {
        &self.upload.name
    }

    /// Adds a warning about the whole file.
    pub fn warn(&self, warning: TableWarning) {
        self.warnings.borrow_mut().file_warnings.push(warning.into());
    }

    /// Adds a warning about a row that the command uses. While a row is being read, use [`Cells::warn`].
    pub fn warn_of_line(&self, line: u32, warning: TableWarning) {
        self.warnings.borrow_mut().add_for_row(line, warning);
    }

    fn has_row_warnings(&self) -> bool {
        self.warnings.borrow().is_per_row
    }

    fn warn_of_titles(&self) {
        for (title, is_like_record) in &self.preamble.titles {
            if (*is_like_record || title.is_ambiguous(spare::has_status_column(self)))
                && !title.is_ignored(self.options)
            {
                let file = self.file_name().to_owned();
                self.warn(TableWarning::TitleNotUnderstood {
                    file,
                    line: title.line,
                    title: title.to_excerpt(),
                });
            }
        }
    }

    /// Offers each row below the header.
    fn each(&self, mut take: impl FnMut(&Record) -> ControlFlow<()>) -> Result<(), Refusal> {
        let below = |record: &Record| {
            if record.line > self.preamble.last_line { take(record) } else { ControlFlow::Continue(()) }
        };
        self.grid.each(below).map_err(|fault| self.upload.unreadable(fault))
    }

    fn delimiter(&self) -> Option<u8> {
        if let Grid::Delimited { delimiter, .. } = self.grid { Some(delimiter) } else { None }
    }

    /// In text, one cell too many or too few may have moved the others under the wrong headings.
    fn check_width(&self, record: &Record) -> Result<(), Refusal> {
        let cells = record.cells.len();
        let columns = self.header.headings.len();
        let delimiter = match self.delimiter().filter(|_| cells != columns) {
            None => return Ok(()),
            Some(b',') => "a comma",
            Some(_) => "the delimiter",
        };
        let fault = format!("has {cells} cells under {columns} columns; quote a cell that holds {delimiter}");
        Err(Refusal::bad_value("row", Invalid(fault)))
    }

    fn survey(&self) -> &Survey {
        self.survey.get_or_init(|| {
            let mut survey = Survey::new(self.header.headings.len(), self.delimiter());
            // Whatever stops this pass stops the reading too, which reports it.
            let _ = self.each(|record| {
                if self.check_width(record).is_ok() {
                    for column in &self.header.columns {
                        survey.note(record, *column, self.market());
                    }
                }
                ControlFlow::Continue(())
            });
            survey
        })
    }
}
