//! Open interest through time.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::{Book, Movement};
use crate::domain::{ContractCode, Date, EARLIEST, Holder, Quantity, Series, day_before, refusal::Loaded};

impl Book {
    /// A contract's open interest at the close of each day on which a position in it moved.
    pub fn open_interest_by_day(&self, code: &ContractCode) -> Loaded<BTreeMap<Date, Quantity>> {
        let mut days: BTreeMap<Date, Quantity> = BTreeMap::new();
        for series in self.series_in(code, EARLIEST)? {
            let mut movements: Vec<&Movement> = self.movements(series, EARLIEST)?.iter().collect();
            movements.sort_by_key(|movement| movement.date);
            let mut held: HashMap<&Holder, Quantity> = HashMap::default();
            for movement in movements {
                let position = held.entry(&movement.holder).or_default();
                let change = (*position + movement.quantity).long_part() - position.long_part();
                *days.entry(movement.date).or_default() += change;
                *position += movement.quantity;
            }
        }
        let mut total = Quantity::ZERO;
        for change in days.values_mut() {
            total += *change;
            *change = total;
        }
        Ok(days)
    }

    /// The last day after whose close, or during which, the series had open interest. `None` while it has.
    pub fn last_open_day(&self, series: &Series) -> Loaded<Option<Date>> {
        let mut movements: Vec<&Movement> = self.movements(series, EARLIEST)?.iter().collect();
        movements.sort_by_key(|movement| movement.date);
        let mut held: BTreeMap<&Holder, Quantity> = BTreeMap::new();
        let mut last = None;
        let mut was_open = false;
        for day in movements.chunk_by(|a, b| a.date == b.date) {
            for movement in day {
                let position = held.remove(&movement.holder).unwrap_or_default() + movement.quantity;
                if !position.is_zero() {
                    held.insert(&movement.holder, position);
                }
            }
            last = Some(if was_open { day_before(day[0].date) } else { day[0].date });
            was_open = !held.is_empty();
        }
        Ok(last.filter(|_| !was_open))
    }
}
