//! The net change of each position.

use super::movements::MovementRow;
use crate::{
    domain::Quantity,
    store::{blocks::net, keys::Position},
};

/// A list that is sorted and netted whenever it has doubled. A hash map of a million positions misses the
/// processor's cache on every event; this does not.
#[derive(Debug, Default)]
pub struct Changes {
    rows: Vec<(Position, Quantity)>,
    netted: usize,
}

impl Changes {
    const FEWEST_TO_NET: usize = 1 << 20;

    pub fn add(&mut self, movements: &[MovementRow]) {
        if self.rows.len() >= (2 * self.netted).max(Self::FEWEST_TO_NET) {
            self.netted();
        }
        self.rows.extend(movements.iter().map(|it| ((it.holder, it.series), it.quantity)));
    }

    /// Sorted, with no zeros.
    pub fn netted(&mut self) -> &[(Position, Quantity)] {
        if self.rows.len() > self.netted {
            net(&mut self.rows);
            self.netted = self.rows.len();
        }
        &self.rows
    }

    /// In no order, and perhaps with several for one position.
    pub fn into_rows(self) -> Vec<(Position, Quantity)> {
        self.rows
    }
}
