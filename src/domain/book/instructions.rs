//! The holders' instructions to abandon or exercise options at their expiry.

use std::collections::{BTreeMap, BTreeSet};

use super::Book;
use crate::domain::{Date, Share, event::Instruction, refusal::Loaded};

#[derive(Debug, Clone, Default)]
pub(super) struct Instructions {
    current: BTreeMap<(Share, Date), Vec<Instruction>>,
    /// Includes those since replaced, or moved to another series by a correction.
    history: BTreeSet<Instruction>,
}

impl Instructions {
    pub fn replace(&mut self, share: &Share, expiry: Date, instructions: &[Instruction]) {
        self.history.extend(instructions.iter().cloned());
        self.current.insert((share.clone(), expiry), instructions.to_vec());
    }
}

impl Book {
    /// The current instructions for the share's options of one expiry day. They outlast an expiry that is undone.
    pub fn instructions(&self, share: &Share, expiry: Date) -> Loaded<&[Instruction]> {
        self.require_share(share)?;
        self.require_expiries(expiry)?;
        Ok(self.instructions.current.get(&(share.clone(), expiry)).map_or(&[], Vec::as_slice))
    }

    /// The current instructions for the share's options that expire on `first_day` or later.
    pub fn instructions_from(
        &self,
        share: &Share,
        first_day: Date,
    ) -> Loaded<impl Iterator<Item = &Instruction>> {
        self.require_share(share)?;
        self.require_expiries(first_day)?;
        let days = (share.clone(), first_day)..=(share.clone(), Date::MAX);
        Ok(self.instructions.current.range(days).flat_map(|(_, instructions)| instructions))
    }

    pub fn was_ever_recorded(&self, instruction: &Instruction) -> Loaded<bool> {
        self.find_contract(instruction.series.contract())?;
        self.require_expiries(Date::MIN)?;
        Ok(self.instructions.history.contains(instruction))
    }
}
