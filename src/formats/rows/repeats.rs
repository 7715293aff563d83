//! Rows of one holder and series, which are added up into one position.

use std::collections::{BTreeMap, hash_map::Entry};

use foldhash::{HashMap, HashSet};

use crate::{
    domain::{
        Holder,
        event::input::Position,
        refusal::{Refusal, TableWarning},
    },
    formats::table::{Cells, Column, OTHER_AMOUNTS, Rows, Table, has_word},
};

/// Header words of columns that vary between the lots of one position, and so do not distinguish positions.
const VARYING: &str = "value price pnl profit loss mtm notional exposure amount delta volume row line seq";

type Row = (u32, Position);

/// Warns where the sum of two rows may not be one position. `is_checked` selects the rows that the command uses.
pub fn check_repeats(
    table: &Table,
    rows: &Rows<Position>,
    is_checked: impl Fn(&Holder) -> bool,
) -> Result<(), Refusal> {
    let has_unmapped_columns = table.unmapped_columns().next().is_some();
    if table.options.add_repeats || (!has_unmapped_columns && rows.left_out.totals == 0) {
        return Ok(());
    }
    let repeats =
        find_repeats(rows.taken.iter().filter(|(_, row)| !row.quantity.is_zero() && is_checked(&row.holder)));
    if repeats.is_empty() {
        return Ok(());
    }
    let is_distinguishing =
        |column: &Column| ![VARYING, OTHER_AMOUNTS].iter().any(|list| has_word(table.heading(*column), list));
    let columns: Vec<Column> = table.unmapped_columns().filter(is_distinguishing).collect();
    let lines: HashSet<u32> = repeats.iter().flatten().map(|(line, _)| *line).collect();
    let read_values =
        |cells: &Cells| Ok(Vec::from_iter(columns.iter().map(|column| cells.text(*column).to_lowercase())));
    let values = BTreeMap::from_iter(table.read_lines(|line| lines.contains(&line), read_values)?);
    let count_headers_before = |line: u32| rows.repeated_header_lines.partition_point(|other| *other < line);

    for [&(first_line, ref first), &(line, ref row)] in repeats {
        let (holder, series) = (row.holder.clone(), row.series.clone());
        let [first_values, row_values] =
            [first_line, line].map(|line| values.get(&line).into_iter().flatten());
        let differing_index = first_values.zip(row_values).position(|(left, right)| left != right);
        let warning = if let Some(index) = differing_index {
            let heading = table.heading(columns[index]).into();
            TableWarning::PositionAmbiguous { holder, series, first_line, heading }
        } else if first.quantity.is_long() != row.quantity.is_long() {
            continue;
        } else if count_headers_before(first_line) != count_headers_before(line) {
            TableWarning::PositionInTwoSections { holder, series, first_line }
        } else {
            TableWarning::PositionRepeated { holder, series, first_line }
        };
        table.warn_of_line(line, warning);
    }
    Ok(())
}

/// Each row that repeats a holder and series, after the first row with them.
fn find_repeats<'a>(rows: impl Iterator<Item = &'a Row>) -> Vec<[&'a Row; 2]> {
    let mut first_rows = HashMap::default();
    let mut repeats = Vec::new();
    for row @ (_, position) in rows {
        match first_rows.entry((&position.holder, &position.series)) {
            Entry::Occupied(first) => repeats.push([*first.get(), row]),
            Entry::Vacant(entry) => _ = entry.insert(row),
        }
    }
    repeats
}
