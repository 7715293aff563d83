//! The loaded contracts and positions at one point in a command, to compare with another.

use std::collections::{BTreeMap, BTreeSet};

use itertools::{
    EitherOrBoth::{Both, Left, Right},
    Itertools,
};

use super::Difference;
use crate::domain::{
    ContractCode, Currency, Date, Quantity, Seq, Series, Shares,
    book::{Book, Positions, StepKind, net},
    terms::Basket,
};

row!(
    /// A size is null where the contract is not listed.
    SizeChangeRow { code: ContractCode, size_before: Option<Shares>, size_after: Option<Shares>, }
);

row!(BasketChangeRow { code: ContractCode, delivers_before: Option<String>, delivers_after: Option<String>, });

pub struct Snapshot {
    currency: Currency,
    sizes: BTreeMap<ContractCode, Shares>,
    baskets: BTreeMap<ContractCode, Basket>,
    series: BTreeMap<Series, LastPositions>,
}

struct LastPositions {
    positions: Positions,
    /// Whether the series has expired with them.
    has_expired: bool,
}

impl Snapshot {
    pub fn of(book: &Book) -> Self {
        let mut sizes = BTreeMap::new();
        let mut baskets = BTreeMap::new();
        for listing in book.loaded_listed().map(|contract| &contract.listing) {
            sizes.insert(listing.code.clone(), listing.size);
            baskets.extend(book.basket(listing, Date::MAX).map(|basket| (listing.code.clone(), basket)));
        }
        let expiries = book.loaded_steps().filter(|(_, step)| matches!(step.kind, StepKind::Expiry(_)));
        let expiries: BTreeSet<Seq> = expiries.map(|(seq, _)| seq).collect();
        let mut series = BTreeMap::new();
        for (key, movements) in book.loaded_movements() {
            let held = movements.iter().filter(|movement| !expiries.contains(&movement.source));
            let positions = net(held.map(|movement| (&movement.holder, movement.quantity)));
            let has_expired = movements.iter().any(|movement| expiries.contains(&movement.source));
            series.insert(key.clone(), LastPositions { positions, has_expired });
        }
        Self { currency: book.market().currency, sizes, baskets, series }
    }

    pub(super) fn sizes(&self, now: &Self) -> Vec<SizeChangeRow> {
        let row = |(code, [before, after]): (ContractCode, [Option<&Shares>; 2])| SizeChangeRow {
            code,
            size_before: before.copied(),
            size_after: after.copied(),
        };
        changed(&self.sizes, &now.sizes).map(row).collect()
    }

    pub(super) fn baskets(&self, now: &Self) -> Vec<BasketChangeRow> {
        let row = |(code, sides): (ContractCode, [Option<&Basket>; 2])| {
            let [delivers_before, delivers_after] =
                sides.map(|basket| basket.map(|basket| basket.in_words(self.currency)));
            BasketChangeRow { code, delivers_before, delivers_after }
        };
        changed(&self.baskets, &now.baskets).map(row).collect()
    }

    /// By holder, then series. It frees each series' positions as it goes.
    pub(super) fn differences(mut self, mut now: Self) -> Vec<Difference> {
        let mut differences = Vec::new();
        let all: BTreeSet<Series> = self.series.keys().chain(now.series.keys()).cloned().collect();
        for series in all {
            let sides = [self.series.remove(&series), now.series.remove(&series)];
            let at_expiry = sides.iter().flatten().all(|last| last.has_expired || last.positions.is_empty());
            let shown = |side: Option<LastPositions>| side.filter(|last| at_expiry || !last.has_expired);
            let [before, after] =
                sides.map(|side| shown(side).map(|last| last.positions).unwrap_or_default());
            for pair in before.into_iter().merge_join_by(after, |before, after| before.0.cmp(&after.0)) {
                let (holder, before, after) = match pair {
                    Both((holder, before), (_, after)) => (holder, before, after),
                    Left((holder, before)) => (holder, before, Quantity::ZERO),
                    Right((holder, after)) => (holder, Quantity::ZERO, after),
                };
                if before != after {
                    differences.push(Difference { holder, series: series.clone(), before, after, at_expiry });
                }
            }
        }
        differences.sort_by(|a, b| a.holder.cmp(&b.holder));
        differences
    }
}

fn changed<'a, T: PartialEq>(
    before: &'a BTreeMap<ContractCode, T>,
    after: &'a BTreeMap<ContractCode, T>,
) -> impl Iterator<Item = (ContractCode, [Option<&'a T>; 2])> {
    let codes: BTreeSet<&ContractCode> = before.keys().chain(after.keys()).collect();
    let sides = codes.into_iter().map(|code| (code.clone(), [before.get(code), after.get(code)]));
    sides.filter(|(_, [before, after])| before != after)
}
