//! What becomes of one series.

use std::collections::BTreeMap;

use crate::domain::{
    ContractCode, Quantity, Ratio, Series,
    book::Book,
    event::{Adjustment, Listing, Run},
    refusal::{Loaded, Refusal},
    terms::{Scaling, Terms, Treatment},
};

/// The step for one open series, before its positions are allocated. `listings` go by their source's code.
pub fn adjustment(
    from: Series,
    terms: &Terms,
    treatment: &Treatment,
    listings: &BTreeMap<ContractCode, Listing>,
) -> Result<Adjustment, Refusal> {
    let mut adjustment = Adjustment {
        from,
        to: None,
        value: None,
        factor: None,
        before: Quantity::ZERO,
        after: Quantity::ZERO,
        price: None,
    };
    let from = &adjustment.from;
    match treatment {
        Treatment::Scale(scaling) => {
            let contract = match listings.get(from.contract()) {
                Some(listing) if terms.changes_contract(scaling, from.kind()) => &listing.code,
                _ => from.contract(),
            };
            let to = successor(from, contract, terms, scaling)?;
            adjustment.factor = Some(terms.position_factor(scaling, from.kind()));
            adjustment.to = Some(to);
        }
        Treatment::Settle(settlement) => adjustment.value = Some(settlement.value_of(from)),
        Treatment::NoAdjustment => {}
    }
    Ok(adjustment)
}

/// The series in `contract` that takes over from `from`: the same, with any strike times R.
fn successor(
    from: &Series,
    contract: &ContractCode,
    terms: &Terms,
    scaling: &Scaling,
) -> Result<Series, Refusal> {
    let too_large = || Refusal::TooLarge { what: format!("the new strike of {from}") };
    let strike = from.strike().map(|old| terms.new_strike(scaling, old).ok_or_else(too_large)).transpose()?;
    Series::new(contract.clone(), from.kind(), from.expiry(), strike)
        .map_err(|_| Refusal::StrikeRoundsToZero { action: terms.id.clone(), series: from.clone() })
}

impl Run {
    /// The series that took over from this one, or would have if it had been open at LDT, and its factor.
    pub fn successor(&self, book: &Book, from: &Series) -> Loaded<Option<(Series, Ratio)>> {
        let is_reached = book.find_contract(from.contract())?.is_some_and(|contract| {
            let listing = &contract.listing;
            listing.share == self.terms.share
                && listing.basket.is_none()
                && listing.listed_on <= Some(self.ldt)
        });
        let Some(scaling) = self.treatment.scaling() else { return Ok(None) };
        if !is_reached || !from.outlives(self.ldt) {
            return Ok(None);
        }
        let mut contract = from.contract();
        if self.terms.changes_contract(scaling, from.kind()) {
            let mut listed = book.listed_by(&self.terms.id)?.into_iter();
            let Some(child) = listed.find(|listing| listing.parent.as_ref() == Some(contract)) else {
                return Ok(None);
            };
            contract = &child.code;
        }
        let Ok(to) = successor(from, contract, &self.terms, scaling) else { return Ok(None) };
        let factor = self.terms.position_factor(scaling, from.kind());
        Ok(Some((to, factor)))
    }
}
