//! Moves each instruction to the series that holds its position in the restated book.

use super::{carry::Carry, changes::Changes};
use crate::domain::{
    Date,
    book::Book,
    decide::{Journal, instructions::InstructionChanges},
    event::Instruction,
    refusal::{Loaded, Warning},
};

/// The instructions of the old book that the restatement has yet to reach.
pub struct PendingInstructions(Vec<Instruction>);

impl PendingInstructions {
    /// `first_day` is the first day that the restatement reads.
    pub fn new(book: &Book, changes: &Changes, first_day: Date) -> Loaded<Self> {
        let mut instructions = Vec::new();
        for share in changes.shares() {
            instructions.extend(book.instructions_from(&share, first_day)?.cloned());
        }
        Ok(Self(instructions))
    }

    /// Moves those whose old or new series expires by `day`. `carry` must have passed every run before that day.
    pub fn rebook_until(&mut self, journal: &mut Journal, carry: &Carry, day: Date) -> Loaded<()> {
        let book = &journal.book;
        let mut moves = Vec::new();
        let mut warnings = Vec::new();
        for old in std::mem::take(&mut self.0) {
            let successors = carry.list_successors(book, &old.series)?;
            if successors.iter().chain([&old.series]).all(|series| series.outlives(day)) {
                self.0.push(old);
                continue;
            }
            if successors.len() > 1 || carry.is_merged(&old.series) {
                warnings.push(Warning::InstructionAmbiguous {
                    holder: old.holder.clone(),
                    series: old.series.clone(),
                });
            }
            if let [series] = &successors[..]
                && *series != old.series
            {
                moves.push((Instruction { series: series.clone(), ..old.clone() }, old));
            }
        }
        // One instruction may move into the series that another leaves.
        let mut changes = InstructionChanges::default();
        for (_, old) in &moves {
            changes.remove(book, old)?;
        }
        for (new, _) in moves {
            changes.insert(book, new)?;
        }
        changes.record(journal);
        journal.warn_all(warnings);
        Ok(())
    }
}
