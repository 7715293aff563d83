//! Amounts in another currency. They are converted before the formula, and the result is not rounded.

use std::collections::BTreeSet;

use super::{ActionKind, Terms, Working};
use crate::domain::{Currency, Invalid, MAX_DECIMALS, Price};

impl Terms {
    /// The kind with every amount in the market's currency. `None` without a rate, or if a result cannot be held.
    pub(super) fn converted(&self, working: &mut Working) -> Option<ActionKind> {
        let mut kind = self.kind.clone();
        for (key, amount) in kind.amounts().into_iter().filter(|(_, amount)| amount.currency.is_some()) {
            let rate = self.fx_rate?;
            let exact = amount.price.exact() * rate.exact();
            let price = Price::rounded(&exact, MAX_DECIMALS).filter(|price| price.exact() == exact)?;
            working.price(
                &format!("converted_{key}"),
                "declared * fx_rate",
                format!("{amount} * {rate}"),
                exact,
            );
            *amount = price.into();
        }
        Some(kind)
    }

    pub(super) fn lacks_fx_rate(&self) -> bool {
        self.fx_rate.is_none() && !self.foreign_currencies().is_empty()
    }

    pub(super) fn check_conversion(&self) -> Result<(), Invalid> {
        let fault = match (Vec::from_iter(self.foreign_currencies()).as_slice(), self.fx_rate) {
            ([one, other, ..], _) => {
                format!("fx_rate serves one currency, and the amounts are in {one} and {other}; convert one")
            }
            ([], Some(_)) if !self.provisional => {
                "fx_rate converts nothing; write the amount with its currency, as \"USD 0.087\"".into()
            }
            ([currency], None) if !self.provisional => {
                format!(
                    "fx_rate is missing (the price of one {currency}); until it is known, say provisional = true"
                )
            }
            ([_], Some(_)) if self.converted(&mut Working::default()).is_none() => {
                "fx_rate gives an amount of over 12 digits or 14 decimals; check both".into()
            }
            _ => return Ok(()),
        };
        Err(Invalid(fault))
    }

    fn foreign_currencies(&self) -> BTreeSet<Currency> {
        self.kind.clone().amounts().into_iter().filter_map(|(_, amount)| amount.currency).collect()
    }
}
