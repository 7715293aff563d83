//! From the positions at LDT to a run and its entries.

use std::{collections::BTreeMap, sync::Arc};

use super::{
    Allocated, Basis, Valuation, baskets,
    cash::{self, Payments},
    entries::Entries,
    listing,
    successor::adjustment,
};
use crate::domain::{
    ContractCode, Money, Price, Series,
    allocation::allocate,
    book::{Action, Book, Positions, open_interest},
    event::{Adjustment, Dividend, Event, Inputs, Listing, Rules, Run},
    refusal::Refusal,
    terms::Terms,
};

/// A run that is worked out but not recorded.
#[derive(Debug)]
pub struct Plan {
    pub run: Arc<Run>,
    /// Of the contracts that it creates.
    pub listings: Vec<Listing>,
    pub entries: Entries,
}

impl Plan {
    pub fn new(book: &Book, inputs: Inputs, rules: Rules) -> Result<Self, Refusal> {
        let (working, treatment) = match rules {
            Rules::One | Rules::Two | Rules::Three => inputs.terms.work(inputs.close.unwrap_or_default())?,
        };
        let basis = Basis::of(book, &inputs.terms, inputs.ldt, &treatment)?;
        basis.require_balanced()?;
        let open = basis.adjusted.iter().map(|(series, _)| series);
        let prices = cash::prices(book, &inputs.terms, inputs.ldt, &treatment, open.clone())?;
        let digest = basis.digest(
            book,
            &inputs,
            &Vec::from_iter(prices.iter().map(|(series, price)| (series, *price))),
        )?;
        let Inputs { terms, ldt, close, principals } = inputs;

        let listings = match treatment.scaling() {
            Some(scaling) => {
                let moving = open.filter(|series| terms.changes_contract(scaling, series.kind()));
                listing::successors(book, &terms, scaling, moving.map(Series::contract).collect(), rules)?
            }
            None => BTreeMap::new(),
        };
        let mut series = Vec::new();
        let mut allocations = Vec::new();
        let mut payments = Vec::new();
        for (from, positions) in basis.adjusted {
            let mut adjustment = adjustment(from, &terms, &treatment, &listings)?;
            let allocated = allocated(book, &terms, &adjustment, positions, &listings)?;
            adjustment.before = open_interest(&allocated.before);
            adjustment.after = allocated.after.iter().map(|quantity| quantity.long_part()).sum();
            adjustment.price = prices.get(&adjustment.from).copied();
            if let Some(price) = adjustment.price {
                let valuation = Valuation {
                    rules,
                    terms: &terms,
                    treatment: &treatment,
                    adjustment: &adjustment,
                    allocated: &allocated,
                };
                payments.push(Payments::at_price(&valuation, price)?);
            }
            series.push(adjustment);
            allocations.push(allocated);
        }
        let mut dividends = Vec::new();
        for (series, positions, shares) in basis.paying {
            payments.push(Payments::of_dividend(
                &series,
                &positions,
                shares,
                terms.dividend().unwrap_or_default(),
            )?);
            dividends.push(Dividend { series, shares, open_interest: open_interest(&positions) });
        }
        let paid = payments.iter().map(Payments::total).sum::<Money>().bounded();
        let paid = paid.ok_or_else(|| Refusal::TooLarge { what: format!("the cash of {}", terms.id) })?;

        let baskets = baskets::substitutions(book, &terms, ldt, &treatment)?;
        let figures = working.0.into_iter().map(|figure| (figure.name, figure.value)).collect();
        let run = Arc::new(Run {
            rules,
            terms,
            ldt,
            close,
            principals,
            digest,
            treatment,
            figures,
            series,
            baskets,
            dividends,
            paid,
        });
        let listings = listings.into_values().collect();
        Ok(Self { run: run.clone(), listings, entries: Entries { run, allocations, payments } })
    }

    /// The events that follow the run's own, in the order in which they are recorded.
    pub fn into_events(self) -> impl Iterator<Item = Event> {
        let listed = self.listings.into_iter().map(|listing| Event::ContractListed(Box::new(listing)));
        listed.chain(self.entries.into_events())
    }
}

/// The action's inputs as the book has them, perhaps with a supposed close in place of the recorded one.
pub fn inputs(book: &Book, action: &Action, supposed: Option<Price>) -> Result<Inputs, Refusal> {
    let terms = action.terms().clone();
    let ldt = action.ldt();
    if !terms.lacking().is_empty() {
        return Err(terms.not_final());
    }
    let share = terms.priced_share().clone();
    let close = match supposed.or(book.close(&share, ldt)?) {
        _ if !terms.needs_close() => None,
        None => return Err(Refusal::CloseMissing { action: terms.id, share, date: ldt }),
        Some(price) if price == Price::ZERO => return Err(Refusal::ZeroClose),
        close => close,
    };
    Ok(Inputs { terms, ldt, close, principals: action.principals() })
}

/// `listings` go by their source's code.
fn allocated(
    book: &Book,
    terms: &Terms,
    adjustment: &Adjustment,
    before: Positions,
    listings: &BTreeMap<ContractCode, Listing>,
) -> Result<Allocated, Refusal> {
    let Adjustment { from, to, .. } = adjustment;
    let after = allocate(&before, &adjustment.factor(), terms.allocation)
        .ok_or_else(|| Refusal::TooLarge { what: format!("the new open interest of {from}") })?;
    let size = book.contract(from.contract())?.listing.size;
    let successor =
        listings.get(from.contract()).filter(|new| to.iter().any(|to| *to.contract() == new.code));
    Ok(Allocated { before, after, size, new_size: successor.map_or(size, |new| new.size) })
}
