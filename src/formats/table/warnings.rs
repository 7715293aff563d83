//! Collects the warnings of one table.

use std::{collections::BTreeMap, mem::discriminant};

use crate::domain::{
    event::input::TableKind,
    refusal::{TableWarning, Warning},
};

/// The maximum number of row warnings listed for one variant and header.
const MAX_PER_GROUP: usize = 5;

pub struct Warnings {
    file: String,
    /// Whether every row keeps its own warnings, because the decision may skip any row.
    pub is_per_row: bool,
    /// The row warnings that are already in `file_warnings`.
    listed: Vec<TableWarning>,
    pub file_warnings: Vec<Warning>,
    pub row_warnings: BTreeMap<u32, Vec<Warning>>,
}

impl Warnings {
    pub fn new(file: &str, table: TableKind) -> Self {
        Self {
            file: file.to_owned(),
            is_per_row: matches!(table, TableKind::Closes | TableKind::Prices),
            listed: Vec::new(),
            file_warnings: Vec::new(),
            row_warnings: BTreeMap::new(),
        }
    }

    /// Adds a warning caused by the row at `line`.
    ///
    /// Unless `is_per_row`, only the first of equal warnings is listed. Each group has its own limit, so that no
    /// warning can displace one with another cause or severity.
    pub fn add_for_row(&mut self, line: u32, warning: TableWarning) {
        if self.is_per_row {
            let warning = self.add_location(line, warning);
            self.row_warnings.entry(line).or_default().push(warning);
        } else if !self.listed.contains(&warning) {
            if self.listed.iter().filter(|other| is_same_group(other, &warning)).count() < MAX_PER_GROUP {
                self.listed.push(warning.clone());
                self.file_warnings.push(self.add_location(line, warning));
            } else if !self.file_warnings.contains(&Warning::MoreWarnings) {
                self.file_warnings.push(Warning::MoreWarnings);
            }
        }
    }

    fn add_location(&self, line: u32, warning: TableWarning) -> Warning {
        match warning {
            // These name their own file and lines.
            TableWarning::HiddenRows { .. } | TableWarning::UnitInTitle { .. } => warning.into(),
            _ => Warning::from(warning).of_line(&self.file, line),
        }
    }
}

fn is_same_group(left: &TableWarning, right: &TableWarning) -> bool {
    use TableWarning::ValueNotUnderstood;
    match (left, right) {
        (ValueNotUnderstood { heading: left, .. }, ValueNotUnderstood { heading: right, .. }) => {
            left == right
        }
        _ => discriminant(left) == discriminant(right),
    }
}
