//! The unmapped columns. Any of them may still change what a row means, so each is checked.

mod meaning;

use foldhash::HashMap;

use self::meaning::{HeadingKind, Meaning};
use super::{
    Cell, Cells, Table, cancellation, fields::Holds, header::Column, number::Spelled, record::Record,
};
use crate::domain::{
    Invalid, Price, Quantity,
    event::input::TableKind,
    refusal::{Refusal, TableOption, TableWarning},
};

/// The maximum number of values of one column whose meaning is cached.
const MAX_CACHED: usize = 1_000;

pub struct Spare<'a> {
    table: &'a Table<'a>,
    columns: Vec<Watched<'a>>,
    /// Whether a row's direction depends on the sign of its quantity alone.
    is_direction_implicit: bool,
}

struct Watched<'a> {
    place: usize,
    heading: &'a str,
    kind: HeadingKind,
    /// The user has said which of its values count.
    is_vouched_for: bool,
    seen: HashMap<String, Meaning>,
    has_blanks: bool,
    /// Only for a status column.
    blank_lines: Vec<u32>,
}

/// Whether an unmapped column says, row by row, which records are cancelled.
pub fn has_status_column(table: &Table) -> bool {
    table.header.spare().any(|index| {
        matches!(
            HeadingKind::of(table, index),
            HeadingKind::Status | HeadingKind::CancelledFlag | HeadingKind::LiveFlag
        )
    })
}

impl<'a> Spare<'a> {
    pub fn new(table: &'a Table<'a>) -> Self {
        let header = &table.header;
        // In a file of deals, `type` may be another system's word for what was done.
        let own_type = header.column("type").place.filter(|_| table.kind != TableKind::Accounts);
        let guessed = header.spare().chain(own_type).map(|place| (place, HeadingKind::of(table, place)));
        let own_unit = header.column("unit").place.map(|place| (place, HeadingKind::Unit));
        let watch = |(place, kind): (usize, HeadingKind)| Watched {
            place,
            heading: &header.headings[place],
            kind,
            is_vouched_for: table.filter.vouches_for(place),
            seen: HashMap::default(),
            has_blanks: false,
            blank_lines: Vec::new(),
        };
        let direction_columns = table.columns(["buyer_member", "side", "short", "sold"]);
        let is_direction_implicit =
            matches!(table.kind, TableKind::Positions | TableKind::Trades | TableKind::Transfers)
                && !direction_columns.iter().any(|column| table.has(*column))
                && !table.options.signed_quantities;
        Self { table, columns: guessed.chain(own_unit).map(watch).collect(), is_direction_implicit }
    }

    /// Warns of a kept row's ambiguous cells. Returns the index of a cell that cancels the row.
    pub fn judge(&mut self, record: &Record) -> Option<usize> {
        let table = self.table;
        for column in self.columns.iter_mut().filter(|column| !column.is_vouched_for) {
            let value = record.text(column.place);
            if value.is_empty() {
                column.has_blanks = true;
                column.blank_lines.extend(matches!(column.kind, HeadingKind::Status).then_some(record.line));
                continue;
            }
            let is_ambiguous = match column.meaning(table, record, value) {
                // A bad row would reject the whole file, even if the decision skips its share.
                Meaning::Cancels if table.has_row_warnings() => true,
                Meaning::Cancels => return Some(column.place),
                Meaning::Unclear => true,
                Meaning::Short => self.is_direction_implicit && column.may_be_sign(table, record),
                Meaning::Harmless => false,
            };
            if is_ambiguous {
                table.warn_of_line(record.line, column.create_warning(table, value));
            }
        }
        // A workbook may have a remark to the right of its last header.
        let remarks = (table.header.headings.len()..record.cells.len()).map(|index| record.text(index));
        for remark in remarks.filter(|remark| cancellation::is_asserted(remark)) {
            table.warn_of_line(record.line, TableWarning::not_understood("", remark));
        }
        None
    }

    /// For a row that is left out.
    pub fn is_cancelled(&self, record: &Record) -> bool {
        self.columns.iter().any(|column| {
            column.kind.meaning(record.text(column.place), self.table.market()) == Meaning::Cancels
        })
    }

    /// Once all rows are seen: a missing status is unclear where other rows have one.
    pub fn warn_of_blanks(&self) {
        let has_live_rows = |column: &&Watched| column.seen.values().any(|it| *it == Meaning::Harmless);
        for column in self.columns.iter().filter(has_live_rows) {
            for line in &column.blank_lines {
                self.table.warn_of_line(*line, TableWarning::not_understood(column.heading, ""));
            }
        }
    }

    /// For a row that [`Self::judge`] found cancelled. It comes once all rows are seen, to name the value of the rest.
    pub fn refusal(&self, place: usize, value: &str) -> Refusal {
        let heading = &self.table.header.headings[place];
        let column = self.columns.iter().find(|column| column.place == place);
        let condition = match column.and_then(Watched::only_other_value) {
            Some(other) => format!("{heading}={other}"),
            None => format!("{heading}!={value}"),
        };
        Refusal::UnclearValue {
            name: heading.chars().take(40).collect(),
            fault: Invalid::text(value, "says that the row does not stand; take it out of the file"),
            options: vec![TableOption::Where(condition.to_lowercase())],
        }
    }
}

impl Watched<'_> {
    fn meaning(&mut self, table: &Table, record: &Record, value: &str) -> Meaning {
        match self.kind {
            HeadingKind::Rival(mapped) => Meaning::unclear_if(differs(table, record, mapped, self.place)),
            HeadingKind::OriginalId if is_own_id(table, record, value) => Meaning::Harmless,
            // Free text has too many distinct values to cache.
            HeadingKind::Unknown | HeadingKind::Unrelated | HeadingKind::Name => {
                self.kind.meaning(value, table.market())
            }
            _ => self.get_cached_meaning(table, value),
        }
    }

    fn get_cached_meaning(&mut self, table: &Table, value: &str) -> Meaning {
        if let Some(meaning) = self.seen.get(value) {
            return *meaning;
        }
        let meaning = match self.kind {
            HeadingKind::Day => Meaning::unclear_if(!self.seen.is_empty()),
            kind => kind.meaning(value, table.market()),
        };
        if self.seen.len() < MAX_CACHED {
            self.seen.insert(value.to_owned(), meaning);
        }
        meaning
    }

    /// Whether a value such as `Sell` in this column may be the sign that the row's quantity lacks.
    fn may_be_sign(&self, table: &Table, record: &Record) -> bool {
        let quantity = table.header.column("quantity").place.map_or("", |index| record.text(index));
        !Spelled::new(quantity, table.market()).is_negative
            && (matches!(self.kind, HeadingKind::Side) || !table.survey().has_negative_quantity)
    }

    fn create_warning(&self, table: &Table, value: &str) -> TableWarning {
        match self.kind {
            HeadingKind::Rival(mapped) => TableWarning::RivalHeading {
                column: mapped.name,
                taken: table.heading(mapped).into(),
                other: self.heading.into(),
            },
            _ => TableWarning::not_understood(self.heading, value),
        }
    }

    /// The value of every row that is not cancelled, if they all have one and the same.
    fn only_other_value(&self) -> Option<String> {
        let others = self.seen.iter().filter(|(_, meaning)| **meaning != Meaning::Cancels);
        let mut values = others.map(|(value, _)| value.to_lowercase());
        let first = values.next().filter(|_| !self.has_blanks)?;
        values.all(|value| value == first).then_some(first)
    }
}

fn is_own_id(table: &Table, record: &Record, value: &str) -> bool {
    let ids = table.header.columns.iter().filter(|column| column.name.ends_with("_id"));
    ids.filter_map(|column| column.place).any(|index| record.text(index) == value)
}

/// Whether the cell at `index` has another value than the `mapped` column. Either quantity may be unsigned.
fn differs(table: &Table, record: &Record, mapped: Column, index: usize) -> bool {
    fn are_equal<T: PartialEq>(values: [Result<T, Refusal>; 2]) -> bool {
        matches!(values, [Ok(left), Ok(right)] if left == right)
    }
    let cells = Cells::new(table, record);
    let columns = [mapped, Column { place: Some(index), ..mapped }];
    let is_equal = match mapped.holds {
        _ if cells.text(columns[0]) == cells.text(columns[1]) => true,
        Holds::Date => are_equal(columns.map(|column| cells.required(column, Cell::date))),
        Holds::Quantity => {
            are_equal(columns.map(|column| cells.required(column, Cell::number).map(Quantity::abs)))
        }
        _ => are_equal(columns.map(|column| cells.required(column, Cell::number::<Price>))),
    };
    !is_equal
}
