//! Sums of hashes, by which rows are compared with a replay that does not keep them.
//!
//! The hash is keyed anew for each check, so no forger can aim at it.

use std::{
    collections::BTreeMap,
    hash::{BuildHasher, Hash, RandomState},
};

use foldhash::HashMap;

use super::batch::Batch;
use crate::{
    domain::{Quantity, Seq, Share},
    store::keys::{Keys, Position, Slot},
};

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Group {
    Movements(Slot),
    Days,
    HolderEvents,
    Deals,
    Facts(Option<Share>),
    Commands,
    Undone,
}

#[derive(Default)]
pub struct Tally {
    hasher: RandomState,
    /// For each group of rows, the replay's hashes less the stored rows' hashes, which must come to zero.
    sums: HashMap<Group, u64>,
    /// The weight of all positions after each command that moved any.
    weights: BTreeMap<Seq, i128>,
}

impl Tally {
    pub fn add(&mut self, batch: Batch) {
        for command in batch.movements.chunk_by(|a, b| a.command == b.command) {
            let mut weight = self.weight_at(Seq::MAX);
            for row in command {
                self.count(Group::Movements(row.series), row, 1);
                self.count(Group::HolderEvents, &(row.holder, row.seq), 1);
                weight = weight.wrapping_add(self.weight((row.holder, row.series), row.quantity));
            }
            self.weights.insert(command[0].command, weight);
        }
        for row in &batch.days {
            self.count(Group::Days, row, 1);
        }
        for row in &batch.deals {
            self.count(Group::Deals, row, 1);
        }
        for row in &batch.facts {
            self.count(Group::Facts(row.share.clone()), row, 1);
        }
        for row in &batch.commands {
            self.count(Group::Commands, row, 1);
        }
        for row in &batch.undone {
            self.count(Group::Undone, row, 1);
        }
    }

    /// Takes off a stored row.
    pub fn subtract(&mut self, group: Group, row: &impl Hash) {
        self.count(group, row, -1);
    }

    fn count(&mut self, group: Group, row: &impl Hash, sign: i64) {
        let sum = self.sums.entry(group).or_default();
        *sum = sum.wrapping_add(self.hasher.hash_one(row).wrapping_mul(sign.cast_unsigned()));
    }

    /// It is in proportion to the quantity, so a position weighs what its movements do together.
    pub fn weight(&self, position: Position, quantity: Quantity) -> i128 {
        i128::from(self.hasher.hash_one(position)).wrapping_mul(quantity.get().into())
    }

    /// Of all positions after the event at `seq`.
    pub fn weight_at(&self, seq: Seq) -> i128 {
        self.weights.range(..=seq).next_back().map_or(0, |(_, weight)| *weight)
    }

    pub fn first_difference(&self, keys: &Keys) -> Option<String> {
        let rows = match self.sums.iter().filter(|(_, sum)| **sum != 0).map(|(group, _)| group).min()? {
            Group::Movements(series) => format!("movement_blocks for {}", keys.series.value(*series)),
            Group::Days => "movement_days".into(),
            Group::HolderEvents => "holder_events".into(),
            Group::Deals => "deals".into(),
            Group::Facts(share) => {
                format!("facts for {}", share.as_ref().map_or("the market", Share::as_str))
            }
            Group::Commands => "commands".into(),
            Group::Undone => "undone".into(),
        };
        Some(format!("the rows of {rows} are not those that the log gives"))
    }
}
