//! The cash that a run pays. The notices give no rule for it, so all of this is our reading.

use std::collections::BTreeMap;

use super::value::Valuation;
use crate::domain::{
    ActionId, Date, Holder, Money, Price, Quantity, Series, Shares,
    allocation::Rate,
    book::{Book, Positions},
    event::{Cash, CashReason, Event},
    refusal::{Refusal, some_of},
    terms::{Terms, Treatment},
};

/// For one reason in one series. The amounts add up to zero, and none is zero.
#[derive(Debug, Clone)]
pub struct Payments {
    series: Series,
    reason: CashReason,
    amounts: Vec<(Holder, Money)>,
}

impl Payments {
    /// A close-out pays the change in value, and equalisation takes it back.
    pub fn at_price(valuation: &Valuation, price: Price) -> Result<Self, Refusal> {
        let Valuation { adjustment, allocated, .. } = valuation;
        let differences = valuation.differences(price);
        if adjustment.to.is_none() {
            return Self::new(&adjustment.from, CashReason::CloseOut, &allocated.before, differences);
        }
        let opposites = differences.map(|all| all.into_iter().map(|difference| -difference).collect());
        Self::new(&adjustment.from, CashReason::Equalisation, &allocated.before, opposites)
    }

    pub fn of_dividend(
        series: &Series,
        held: &Positions,
        shares: Shares,
        dividend: Price,
    ) -> Result<Self, Refusal> {
        let rate = Rate::on_before(shares.exact() * dividend.exact());
        let amounts = rate.times(held.iter().map(|(_, quantity)| [*quantity, Quantity::ZERO])).rounded();
        Self::new(series, CashReason::Dividend, held, amounts)
    }

    fn new(
        series: &Series,
        reason: CashReason,
        held: &Positions,
        amounts: Option<Vec<Money>>,
    ) -> Result<Self, Refusal> {
        let amounts = amounts.ok_or_else(|| Refusal::TooLarge { what: format!("the cash in {series}") })?;
        let paid = held.iter().zip(amounts).filter(|(_, amount)| !amount.is_zero());
        let amounts = paid.map(|((holder, _), amount)| (holder.clone(), amount)).collect();
        Ok(Self { series: series.clone(), reason, amounts })
    }

    /// All that holders receive.
    pub fn total(&self) -> Money {
        self.amounts.iter().map(|(_, amount)| amount.gain()).sum()
    }

    pub fn into_events(self, action: ActionId) -> impl Iterator<Item = Event> {
        let Self { series, reason, amounts } = self;
        amounts.into_iter().map(move |(holder, amount)| {
            Event::CashPaid(Box::new(Cash {
                action: action.clone(),
                holder,
                series: series.clone(),
                reason,
                amount,
            }))
        })
    }
}

/// The prices at which the run pays. Equalisation needs them all, and a close-out takes those that there are.
pub fn prices<'a>(
    book: &Book,
    terms: &Terms,
    ldt: Date,
    treatment: &Treatment,
    open: impl Iterator<Item = &'a Series>,
) -> Result<BTreeMap<Series, Price>, Refusal> {
    let mut prices = BTreeMap::new();
    let mut missing = Vec::new();
    for series in open.filter(|_| terms.takes_prices(treatment)) {
        match book.price(series, ldt)? {
            Some(price) => prices.extend([(series.clone(), price)]),
            None => missing.push(series),
        }
    }
    if treatment.scaling().is_some() && !missing.is_empty() {
        return Err(Refusal::PricesMissing { action: terms.id.clone(), date: ldt, series: some_of(missing) });
    }
    Ok(prices)
}
