//! Positions through time, as dated movements.

use std::collections::{BTreeMap, BTreeSet};

use crate::domain::{ContractCode, Date, Holder, Quantity, Seq, Series};

/// Sorted by holder, with no zeros.
pub type Positions = Vec<(Holder, Quantity)>;

/// One dated [`Date::MIN`] is brought forward: the sum of a holder's movements before those in hand.
#[derive(Debug, Clone)]
pub struct Movement {
    pub holder: Holder,
    pub quantity: Quantity,
    pub date: Date,
    /// The opening, deal or step that it belongs to.
    pub source: Seq,
}

/// The movements that stand in one series.
#[derive(Debug, Clone)]
pub struct History {
    /// Each movement from this day on is here singly.
    pub(super) since: Date,
    /// Whether any came before that, even if they sum to nothing.
    has_earlier: bool,
    movements: Vec<Movement>,
    /// Each movement's source and place. It is made when the first deal is taken back, since many may follow.
    places: Option<BTreeSet<(Seq, usize)>>,
    /// The first day on which the command in hand has changed it.
    pub(super) changed_from: Option<Date>,
}

impl History {
    pub fn new(since: Date, has_earlier: bool, movements: Vec<Movement>) -> Self {
        Self { since, has_earlier, movements, places: None, changed_from: None }
    }

    pub(super) fn is_empty(&self) -> bool {
        !self.has_earlier && self.movements.is_empty()
    }

    pub(super) fn movements(&self) -> &[Movement] {
        &self.movements
    }

    pub(super) fn push(&mut self, movement: Movement) {
        if let Some(places) = &mut self.places {
            places.insert((movement.source, self.movements.len()));
        }
        self.movements.push(movement);
    }

    pub(super) fn at(&self, date: Date) -> Positions {
        let until = self.movements.iter().filter(|movement| movement.date <= date);
        net(until.map(|movement| (&movement.holder, movement.quantity)))
    }

    pub(super) fn note_change(&mut self, from: Date) {
        self.changed_from = Some(self.changed_from.map_or(from, |day| day.min(from)));
    }

    /// For a step or an opening, which may have most of the movements.
    fn remove(&mut self, source: Seq) {
        let first = self.movements.iter().find(|movement| movement.source == source);
        if let Some(date) = first.map(|movement| movement.date) {
            self.movements.retain(|movement| movement.source != source);
            self.places = None;
            self.note_change(date);
        }
    }

    pub(super) fn remove_deal(&mut self, deal: Seq) {
        let all = || self.movements.iter().map(|movement| movement.source).zip(0..).collect();
        let mut places = self.places.take().unwrap_or_else(all);
        while let Some(&(_, place)) = places.range((deal, 0)..=(deal, usize::MAX)).next_back() {
            places.remove(&(deal, place));
            let removed = self.movements.swap_remove(place);
            if let Some(moved) = self.movements.get(place) {
                places.remove(&(moved.source, self.movements.len()));
                places.insert((moved.source, place));
            }
            self.note_change(removed.date);
        }
        self.places = Some(places);
    }

    /// Nets the movements of one holder that `redate` puts on one day, and drops those that it gives no day.
    pub(super) fn compact_if_full(&mut self, redate: impl Fn(Date) -> Option<Date>) {
        if self.movements.len() < self.movements.capacity() {
            return;
        }
        self.places = None;
        let mut redated: Vec<Movement> = std::mem::take(&mut self.movements)
            .into_iter()
            .filter_map(|movement| Some(Movement { date: redate(movement.date)?, ..movement }))
            .collect();
        redated.sort_by(|a, b| (a.date, &a.holder).cmp(&(b.date, &b.holder)));
        for same in redated.chunk_by(|a, b| (a.date, &a.holder) == (b.date, &b.holder)) {
            let quantity: Quantity = same.iter().map(|movement| movement.quantity).sum();
            if !quantity.is_zero() {
                self.movements.push(Movement { quantity, ..same[0].clone() });
            }
        }
        self.movements.reserve(self.movements.len());
    }
}

/// The history of each series.
#[derive(Debug, Clone, Default)]
pub(super) struct Holdings {
    histories: Vec<History>,
    /// Each series' place among them, in order.
    by_contract: BTreeMap<ContractCode, BTreeMap<Series, usize>>,
    /// The same again, since a large command looks a series up millions of times.
    places: foldhash::HashMap<Series, usize>,
}

impl Holdings {
    pub fn insert(&mut self, series: Series, history: History) -> &mut History {
        let place = self.histories.len();
        self.by_contract.entry(series.contract().clone()).or_default().insert(series.clone(), place);
        self.places.insert(series, place);
        self.histories.push(history);
        &mut self.histories[place]
    }

    pub fn get(&self, series: &Series) -> Option<&History> {
        self.histories.get(*self.places.get(series)?)
    }

    pub fn get_mut(&mut self, series: &Series) -> Option<&mut History> {
        self.histories.get_mut(*self.places.get(series)?)
    }

    pub fn all(&self) -> impl Iterator<Item = (&Series, &History)> {
        self.by_contract.keys().flat_map(|code| self.in_contract(code))
    }

    pub fn all_mut(&mut self) -> impl Iterator<Item = &mut History> {
        self.histories.iter_mut()
    }

    pub fn in_contract<'a>(
        &'a self,
        code: &ContractCode,
    ) -> impl Iterator<Item = (&'a Series, &'a History)> + use<'a> {
        self.by_contract
            .get(code)
            .into_iter()
            .flatten()
            .map(|(series, place)| (series, &self.histories[*place]))
    }

    pub fn remove_from_contract(&mut self, code: &ContractCode, source: Seq) {
        for place in self.by_contract.get(code).into_iter().flat_map(BTreeMap::values) {
            self.histories[*place].remove(source);
        }
    }
}

/// Adds up each holder's quantities.
pub fn net<'a>(quantities: impl Iterator<Item = (&'a Holder, Quantity)>) -> Positions {
    let mut quantities: Vec<(&Holder, Quantity)> = quantities.collect();
    quantities.sort_by_key(|(holder, _)| *holder);
    quantities
        .chunk_by(|a, b| a.0 == b.0)
        .map(|same| (same[0].0, same.iter().map(|(_, quantity)| *quantity).sum::<Quantity>()))
        .filter(|(_, quantity)| !quantity.is_zero())
        .map(|(holder, quantity)| (holder.clone(), quantity))
        .collect()
}

pub fn open_interest(positions: &[(Holder, Quantity)]) -> Quantity {
    positions.iter().map(|(_, quantity)| quantity.long_part()).sum()
}
