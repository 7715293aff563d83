//! What a contract delivers after an unbundling.
//!
//! An action on one share of a basket must not scale the whole contract. So it changes only that share's
//! part, and keeps its value; positions and strikes stay as they are.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Scaling, Terms, Treatment};
use crate::domain::{ContractCode, Currency, Price, Ratio, Share, Shares};

/// A basket's parts are not traded in whole shares, so they keep many decimals.
const DECIMALS: u32 = 8;

/// For one contract.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Basket {
    pub shares: BTreeMap<Share, Shares>,
    pub cash: Price,
}

/// In one contract's basket, the run's share gives way to these.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Substitution {
    pub contract: ContractCode,
    pub becomes: Basket,
}

impl Basket {
    /// What a plain contract delivers.
    pub fn of(share: &Share, size: Shares) -> Self {
        Self { shares: BTreeMap::from([(share.clone(), size)]), cash: Price::ZERO }
    }

    /// What so many of the action's shares turn into; `None` if that cannot be held.
    pub fn made_of(shares: &Ratio, terms: &Terms, treatment: &Treatment) -> Option<Self> {
        let scaling = match treatment {
            Treatment::Scale(scaling) => scaling,
            Treatment::Settle(settlement) => return Self::of_cash(shares, settlement.price),
            Treatment::NoAdjustment => &Scaling::by(Ratio::whole(1)),
        };
        let outcome = terms.share_outcome();
        let mut basket = Self::of_cash(shares, scaling.deduction.unwrap_or_default())?;
        let own = shares / &scaling.ratio;
        let entitled = &own * scaling.ratio_after_unbundling.clone().unwrap_or(Ratio::whole(1));
        basket.add(outcome.successor().unwrap_or(&terms.share), own)?;
        for received in outcome.received() {
            basket.add(&received.share, &entitled * received.per_share.exact())?;
        }
        Some(basket)
    }

    fn of_cash(shares: &Ratio, for_each: Price) -> Option<Self> {
        Some(Self { cash: Price::rounded(&(shares * for_each.exact()), DECIMALS)?, ..Self::default() })
    }

    /// At these closes, which must have each of its shares.
    pub fn worth(&self, closes: &BTreeMap<Share, Price>) -> Ratio {
        let parts = self
            .shares
            .iter()
            .filter_map(|(share, shares)| Some(shares.exact() * closes.get(share)?.exact()));
        parts.fold(self.cash.exact(), |worth, part| worth + part)
    }

    fn add(&mut self, share: &Share, more: Ratio) -> Option<()> {
        let total = self.shares.get(share).map_or(Ratio::whole(0), |held| held.exact()) + more;
        self.shares.insert(share.clone(), Shares::rounded(&total, DECIMALS)?);
        Some(())
    }

    /// One ex-date's changes, all at once: what one action brings in is already ex the others.
    pub fn substitute(mut self, changes: &[(&Share, &Self)]) -> Option<Self> {
        self.shares.retain(|held, _| changes.iter().all(|(share, _)| *share != held));
        for (_, becomes) in changes {
            for (share, more) in &becomes.shares {
                self.add(share, more.exact())?;
            }
            self.cash = Price::rounded(&(self.cash.exact() + becomes.cash.exact()), DECIMALS)?;
        }
        Some(self)
    }

    /// `100 AAA + 25 BBB + R12.50`.
    pub fn in_words(&self, currency: Currency) -> String {
        let shares = self.shares.iter().map(|(share, number)| format!("{number} {share}"));
        let cash = (self.cash != Price::ZERO || self.shares.is_empty()).then(|| currency.show(self.cash));
        shares.chain(cash).collect::<Vec<_>>().join(" + ")
    }
}
