//! Recording the holders' instructions to abandon or exercise options at their expiry.

use std::collections::BTreeMap;

use super::{Decision, Journal, exercise};
use crate::domain::{
    Date, Holder, Series, Share,
    book::{Book, Needs, Positions, Span},
    event::{
        Event, Instruction, InstructionSet,
        input::{File, Imported},
    },
    refusal::{Loaded, Refusal},
};

/// Records instructions apart from their expiry, so that they outlast a batch in which it is blocked or not yet due.
pub struct ImportInstructions(pub File<Instruction>);

impl Decision for ImportInstructions {
    type Answer = Imported;

    fn needs(&self) -> Needs<'_> {
        Needs::default().and_contracts(self.0.values().map(|row| row.series.contract()))
    }

    fn span(&self, facts: &Book, _: Date) -> Loaded<Span> {
        let expiring = find_last_expiry(&self.0).map(|last| facts.first_expiry_due().min(last)..=last);
        Ok(Span { expiring, ..Span::default() })
    }

    fn decide(&self, journal: &mut Journal) -> Result<Imported, Refusal> {
        import(journal, &self.0)
    }
}

pub fn find_last_expiry(file: &File<Instruction>) -> Option<Date> {
    file.values().filter_map(|row| row.series.expiry()).max()
}

/// Records the file's instructions. Each replaces the holder's earlier one for its series.
pub fn import(journal: &mut Journal, file: &File<Instruction>) -> Result<Imported, Refusal> {
    let book = &journal.book;
    let mut positions: BTreeMap<Series, Positions> = BTreeMap::new();
    let mut imported = Imported::default();
    let mut first_lines: BTreeMap<(Holder, Series), u32> = BTreeMap::new();
    let mut changes = InstructionChanges::default();
    file.try_each(|line, instruction| {
        let Instruction { holder, series, quantity, .. } = instruction.clone();
        if let Some(line) = first_lines.insert((holder.clone(), series.clone()), line) {
            return Err(Refusal::InstructionRepeated { holder, series, line });
        }
        let is_new = !is_repeat(book, instruction)?;
        imported.count(is_new, 1);
        if !is_new {
            return Ok(());
        }
        if book.is_expired(&book.contract(series.contract())?.listing.share, series.expiry())? {
            return Err(Refusal::SeriesExpired { series });
        }
        if !positions.contains_key(&series) {
            positions.insert(series.clone(), list_positions_at_expiry(book, &series)?);
        }
        let held = exercise::get_long_quantity(&positions[&series], &holder);
        if held.is_zero() || quantity > Some(held) {
            return Err(Refusal::TooFewOptions { holder, series, held });
        }
        Ok(changes.insert(book, instruction.clone())?)
    })?;
    changes.record(journal);
    journal.record_import(file, &mut imported, &[]);
    Ok(imported)
}

/// Empty unless the series is an option.
fn list_positions_at_expiry(book: &Book, series: &Series) -> Result<Positions, Refusal> {
    match find_key(book, series)?.filter(|_| series.kind().is_option()) {
        Some((share, expiry)) => Ok(book.positions(series, book.closing_day(&share, expiry)?)?),
        None => Ok(Positions::new()),
    }
}

/// Whether the instruction was recorded before, wherever a correction has moved it since.
///
/// One that the holder has replaced is given anew, as long as its series has not expired.
fn is_repeat(book: &Book, instruction: &Instruction) -> Loaded<bool> {
    let Some((share, expiry)) = find_key(book, &instruction.series)? else { return Ok(false) };
    if !book.was_ever_recorded(instruction)? {
        return Ok(false);
    }
    let replaces_it = |other: &Instruction| {
        (&other.holder, &other.series) == (&instruction.holder, &instruction.series) && other != instruction
    };
    Ok(book.is_expired(&share, Some(expiry))? || !book.instructions(&share, expiry)?.iter().any(replaces_it))
}

fn find_key(book: &Book, series: &Series) -> Loaded<Option<(Share, Date)>> {
    Ok(book.share_of(series)?.cloned().zip(series.expiry()))
}

type InstructionsByPosition = BTreeMap<(Holder, Series), Instruction>;

/// The new instruction sets of each share and expiry day that a command changes.
#[derive(Default)]
pub struct InstructionChanges(BTreeMap<(Share, Date), InstructionsByPosition>);

impl InstructionChanges {
    pub fn insert(&mut self, book: &Book, instruction: Instruction) -> Loaded<()> {
        if let Some(set) = self.load_set(book, &instruction.series)? {
            set.insert((instruction.holder.clone(), instruction.series.clone()), instruction);
        }
        Ok(())
    }

    pub fn remove(&mut self, book: &Book, instruction: &Instruction) -> Loaded<()> {
        if let Some(set) = self.load_set(book, &instruction.series)? {
            set.remove(&(instruction.holder.clone(), instruction.series.clone()));
        }
        Ok(())
    }

    fn load_set(&mut self, book: &Book, series: &Series) -> Loaded<Option<&mut InstructionsByPosition>> {
        let Some(key) = find_key(book, series)? else { return Ok(None) };
        let current = book.instructions(&key.0, key.1)?.iter();
        let by_position = || current.map(|it| ((it.holder.clone(), it.series.clone()), it.clone())).collect();
        Ok(Some(self.0.entry(key).or_insert_with(by_position)))
    }

    pub fn record(self, journal: &mut Journal) {
        for ((share, expiry), set) in self.0 {
            let set = InstructionSet { share, expiry, instructions: set.into_values().collect() };
            journal.record(expiry, Event::InstructionsRecorded(Box::new(set)));
        }
    }
}
