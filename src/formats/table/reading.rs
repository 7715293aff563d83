//! The pass over a table's rows. Each is taken, left out and counted, or refused.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::ControlFlow,
};

use itertools::{Either, Itertools};

use super::{
    Cells, HiddenRows, Table, quotes,
    record::Record,
    spare::Spare,
    summary::{self, Counts, QuantityOf, Summary, Total},
    title,
};
use crate::domain::{
    ContractCode,
    event::input::{LeftOut, StatedSize, TableKind},
    refusal::{BadRows, Refusal, TableWarning, some_of},
};

/// What came of a table's rows.
pub struct Rows<T> {
    pub taken: Vec<(u32, T)>,
    /// Those that a condition has left out, and that say they are cancelled.
    pub cancelled: Vec<(u32, T)>,
    pub bad: BadRows,
    pub bad_by_contract: Vec<(u32, ContractCode, Refusal)>,
    pub left_out: LeftOut,
    /// By line, each with its refusal if its rows do not bear it out.
    pub totals: BTreeMap<u32, Option<Refusal>>,
    /// The lines on which the header is repeated, in order.
    pub repeated_header_lines: Vec<u32>,
    pub stated_sizes: Vec<StatedSize>,
}

impl<T> Rows<Result<T, (ContractCode, Refusal)>> {
    /// Moves the rows that were rejected with their contract's code into `bad_by_contract`.
    pub fn separate_errors(self) -> Rows<T> {
        let Self { taken, bad, left_out, totals, repeated_header_lines, stated_sizes, .. } = self;
        let (taken, bad_by_contract) = taken.into_iter().partition_map(|(line, row)| match row {
            Ok(row) => Either::Left((line, row)),
            Err((contract, refusal)) => Either::Right((line, contract, refusal)),
        });
        Rows {
            taken,
            cancelled: Vec::new(),
            bad,
            bad_by_contract,
            left_out,
            totals,
            repeated_header_lines,
            stated_sizes,
        }
    }
}

struct Pass<'a, T> {
    table: &'a Table<'a>,
    quantity_of: QuantityOf<'a>,
    spare: Spare<'a>,
    /// Where a total would pass for a holder.
    holder_places: Vec<usize>,
    rows: Rows<T>,
    totals: Vec<Total>,
    /// The lines of the other rows that are no records.
    captions: BTreeSet<u32>,
    counts: Counts,
    /// The line, place and value of each row that says that it does not stand.
    not_standing: Vec<(u32, usize, String)>,
    hidden_lines: Vec<u32>,
}

impl Table<'_> {
    /// Reads each row with `read`. `quantity_of` gives what its totals add up.
    pub fn read<T>(
        &self,
        quantity_of: QuantityOf,
        mut read: impl FnMut(&Cells) -> Result<T, Refusal>,
    ) -> Result<Rows<T>, Refusal> {
        let mut pass = Pass::new(self, quantity_of);
        let below = |record: &Record| {
            if record.line > self.preamble.last_line {
                pass.take(record, &mut read);
            }
        };
        self.grid.each_to_the_end(below).map_err(|fault| self.upload.unreadable(fault))?;
        pass.finish()
    }

    /// Those of these lines that can be read as records.
    pub fn read_lines<T>(
        &self,
        is_wanted: impl Fn(u32) -> bool,
        mut read: impl FnMut(&Cells) -> Result<T, Refusal>,
    ) -> Result<Vec<(u32, T)>, Refusal> {
        let mut rows = Vec::new();
        self.each(|record| {
            if is_wanted(record.line) && self.check_width(record).is_ok() && self.keeps(record) {
                rows.extend(read(&Cells::new(self, record)).ok().map(|row| (record.line, row)));
            }
            ControlFlow::Continue(())
        })?;
        Ok(rows)
    }

    fn leaves_hidden(&self, record: &Record) -> bool {
        record.is_hidden && self.options.hidden == Some(HiddenRows::Leave)
    }

    fn keeps(&self, record: &Record) -> bool {
        !self.leaves_hidden(record) && self.filter.keeps(record)
    }
}

impl<'a, T> Pass<'a, T> {
    fn new(table: &'a Table<'a>, quantity_of: QuantityOf<'a>) -> Self {
        let has_totals = table.kind == TableKind::Positions && !table.options.no_totals;
        let holder = table.columns(["member", "account"]).into_iter().filter(|_| has_totals);
        Self {
            table,
            quantity_of,
            spare: Spare::new(table),
            holder_places: holder.filter_map(|column| column.place).collect(),
            rows: Rows {
                taken: Vec::new(),
                cancelled: Vec::new(),
                bad: BadRows::default(),
                bad_by_contract: Vec::new(),
                left_out: LeftOut::default(),
                totals: BTreeMap::new(),
                repeated_header_lines: Vec::new(),
                stated_sizes: Vec::new(),
            },
            totals: Vec::new(),
            captions: BTreeSet::new(),
            counts: Counts::default(),
            not_standing: Vec::new(),
            hidden_lines: Vec::new(),
        }
    }

    fn take(&mut self, record: &Record, read: &mut impl FnMut(&Cells) -> Result<T, Refusal>) {
        let table = self.table;
        if let Err(refusal) = quotes::check_record(table, record) {
            self.counts.rows += 1;
            return self.rows.bad.push(record.line, refusal);
        }
        let is_kept = table.keeps(record);
        let cells = Cells::new(table, record);
        cells.set_checked(is_kept);
        let row = table.check_width(record).and_then(|()| read(&cells));
        // Only a row that is no record can sum others up, unless its holder is named as a total.
        let may_be_summary =
            row.is_err() || self.holder_places.iter().any(|place| summary::marks_total(record, *place));
        if may_be_summary && let Some(summary) = Summary::of(table, record, self.quantity_of) {
            return self.take_summary(record, summary);
        }
        self.counts.rows += 1;
        if table.leaves_hidden(record) {
            self.rows.left_out.hidden += 1;
        } else if !is_kept && table.check_width(record).is_ok() {
            self.rows.left_out.filtered += 1;
            self.rows
                .cancelled
                .extend(row.ok().filter(|_| self.spare.is_cancelled(record)).map(|row| (record.line, row)));
        } else {
            self.take_record(cells, row);
        }
    }

    fn take_record(&mut self, cells: Cells, row: Result<T, Refusal>) {
        let record = cells.record;
        let cancelling_index = if cells.is_checked() { self.check_record(cells) } else { None };
        match (cancelling_index, row) {
            (Some(index), _) => self.not_standing.push((record.line, index, record.text(index).to_owned())),
            (None, Ok(row)) => self.rows.taken.push((record.line, row)),
            (None, Err(refusal)) => {
                self.rows.bad.push(record.line, title::find_footer_error(record).unwrap_or(refusal))
            }
        }
    }

    /// Reports the row's warnings. Returns the index of a cell that cancels the row.
    fn check_record(&mut self, cells: Cells) -> Option<usize> {
        let record = cells.record;
        if record.is_hidden && self.table.options.hidden.is_none() {
            self.hidden_lines.push(record.line);
        }
        for warning in cells.into_warnings() {
            self.table.warn_of_line(record.line, warning);
        }
        self.spare.judge(record)
    }

    fn take_summary(&mut self, record: &Record, summary: Summary) {
        self.rows.left_out.totals += 1;
        match summary {
            Summary::Trailer(numbers) => {
                if let Err(refusal) = summary::check_trailer(self.table, record, &numbers, self.counts) {
                    self.rows.bad.push(record.line, refusal);
                }
                self.captions.insert(record.line);
            }
            Summary::Total(total) if !total.is_count_of(self.counts.rows) => self.totals.push(total),
            Summary::Header => {
                self.rows.repeated_header_lines.push(record.line);
                self.captions.insert(record.line);
            }
            Summary::Total(_) | Summary::Caption => {
                self.captions.insert(record.line);
            }
        }
        self.counts.summaries += 1;
    }

    fn finish(mut self) -> Result<Rows<T>, Refusal> {
        let table = self.table;
        for (line, place, value) in &self.not_standing {
            self.rows.bad.push_with(*line, || self.spare.refusal(*place, value));
        }
        let mut faults = self.disagreeing_totals()?;
        self.rows.totals = self.totals.iter().map(|total| (total.line, faults.remove(&total.line))).collect();
        self.spare.warn_of_blanks();
        let file = table.upload.name.clone();
        let (count, lines) = (self.hidden_lines.len(), some_of(&self.hidden_lines));
        for line in self.hidden_lines {
            table.warn_of_line(
                line,
                TableWarning::HiddenRows { file: file.clone(), count, lines: lines.clone() },
            );
        }
        if self.rows.taken.is_empty() && self.rows.left_out.filtered > 0 {
            table.warn(TableWarning::NoRowKept { file });
        }
        Ok(self.rows)
    }

    /// A sender may have summed all the rows, or only those that are kept here.
    fn disagreeing_totals(&self) -> Result<BTreeMap<u32, Refusal>, Refusal> {
        if self.totals.is_empty() {
            return Ok(BTreeMap::new());
        }
        let Self { table, totals, quantity_of, .. } = self;
        let is_record = |record: &Record| !self.captions.contains(&record.line);
        let mut faults = summary::disagreeing(table, totals, quantity_of, is_record)?;
        if !faults.is_empty() {
            let of_kept = summary::disagreeing(table, totals, quantity_of, |record| {
                is_record(record) && table.keeps(record)
            })?;
            faults.retain(|line, _| of_kept.contains_key(line));
        }
        Ok(faults)
    }
}
