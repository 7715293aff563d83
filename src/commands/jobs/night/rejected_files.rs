//! The files that batches have rejected. Each stays outstanding until another replaces it, so a rerun cannot omit it.

use crate::domain::{
    Date,
    event::{
        RejectedFile,
        input::{Imported, TableKind},
    },
};

#[derive(Default)]
pub struct RejectedFiles {
    /// Those of earlier attempts.
    inherited: Vec<RejectedFile>,
    /// Those of this attempt.
    added: Vec<RejectedFile>,
}

impl RejectedFiles {
    pub fn new(inherited: Vec<RejectedFile>) -> Self {
        Self { inherited, added: Vec::new() }
    }

    pub fn add(&mut self, file: RejectedFile) {
        self.remove_inherited(&file, |other| other.date == file.date);
        self.added.push(file);
    }

    /// Removes the rejected file that the accepted `file` replaces, if any.
    pub fn replace(&mut self, file: &RejectedFile, imported: Imported) {
        let has_new_rows = imported.imported > 0;
        let is_repeat = !has_new_rows && imported.skipped > 0;
        self.remove_inherited(file, |other| match other.date == file.date {
            true => other.name == file.name || !is_repeat,
            false => other.date < file.date && has_new_rows && !other.has_deals(),
        });
    }

    /// Removes one match in the table of `file`, preferring one with its name.
    fn remove_inherited(&mut self, file: &RejectedFile, is_match: impl Fn(&RejectedFile) -> bool) {
        let matches =
            self.inherited.iter().enumerate().filter(|(_, it)| it.table == file.table && is_match(it));
        if let Some((index, _)) = matches.min_by_key(|(_, other)| other.name != file.name) {
            self.inherited.remove(index);
        }
    }

    /// Those that an earlier attempt of `date` was given, and that this one has not replaced.
    pub fn list_omitted(&self, date: Date) -> Vec<RejectedFile> {
        self.inherited.iter().filter(|file| file.date == date).cloned().collect()
    }

    /// The latest date, up to `date`, of a batch with a rejected file of `table`.
    pub fn find_last_date(&self, table: TableKind, date: Date) -> Option<Date> {
        let files = self.inherited.iter().chain(&self.added);
        files.filter(|file| file.table == table && file.date <= date).map(|file| file.date).max()
    }

    pub fn to_vec(&self) -> Vec<RejectedFile> {
        [&self.inherited[..], &self.added].concat()
    }
}
