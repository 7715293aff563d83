//! What a contract delivers.

use std::collections::BTreeMap;

use super::{
    book::{Basket, Book, Change},
    fraction::Fraction,
    kinds::Treatment,
};
use crate::simulation::{
    input::{Date, Name, Terms},
    kind::Kind,
};

impl Book {
    pub fn deliverable(&self, code: Name, date: Date) -> Basket {
        let listing = self.contracts[code].listing;
        let mut basket =
            Basket { shares: [(listing.share, listing.share_count())].into(), cash: Fraction::whole(0) };
        let changes = self.basket_changes.get(code).map_or(&[][..], Vec::as_slice);
        for day in changes.chunk_by(|a, b| a.ex_date == b.ex_date).filter(|day| day[0].ex_date <= date) {
            basket.shares.retain(|share, _| day.iter().all(|change| change.share != *share));
            for Change { becomes, .. } in day {
                basket.cash = basket.cash + becomes.cash;
                for (share, more) in &becomes.shares {
                    let held = basket.shares.entry(share).or_insert(Fraction::whole(0));
                    *held = *held + *more;
                }
            }
        }
        basket
    }

    /// Of the baskets that were there at LDT, and of those that the run has just listed.
    pub(super) fn change_baskets(&mut self, terms: Terms, treatment: Treatment) {
        for (code, contract) in self.contracts.clone().into_iter().filter(|(_, it)| it.is_basket) {
            let is_new = contract.origin.is_some_and(|(_, by)| by == terms.id);
            let is_reached = contract.first_day <= terms.ldt || is_new;
            let mut held = self.deliverable(code, terms.ldt).shares.get(terms.share).copied();
            // A new contract's size is adjusted already.
            if let (Treatment::Scale(ratio, _), true) = (treatment, is_new) {
                held = held.map(|size| size * ratio);
            }
            if let Some(held) = held.filter(|_| is_reached) {
                let change = Change {
                    ex_date: terms.ex_date,
                    share: terms.share,
                    becomes: made_of(held, terms, treatment),
                };
                self.basket_changes.entry(code).or_default().push(change);
            }
        }
    }
}

fn made_of(held: Fraction, terms: Terms, treatment: Treatment) -> Basket {
    let to_decimals =
        |exact: Fraction, unit: i128| Fraction::new((exact * Fraction::whole(unit)).round(), unit);
    let mut basket = Basket { shares: BTreeMap::new(), cash: Fraction::whole(0) };
    match (treatment, terms.kind) {
        (Treatment::Scale(ratio, _), kind) => {
            basket
                .shares
                .insert(kind.successor().unwrap_or(terms.share), to_decimals(held / ratio, 100_000_000));
            if let Some(deduction) = terms.calculate_deduction() {
                basket.cash = to_decimals(held * Fraction::whole(deduction), 100_000);
            }
            // No step comes before an unbundling here.
            if let Some(receives) = kind.received() {
                basket.shares.insert(receives, held * Fraction::whole(2));
            }
        }
        (_, Kind::CashTakeover { price } | Kind::Delisting { price }) => {
            basket.cash = to_decimals(held * Fraction::whole(price), 100_000);
        }
        (_, kind) => panic!("{kind:?} changes no basket"),
    }
    basket
}
