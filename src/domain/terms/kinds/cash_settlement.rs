//! A cash takeover or a delisting: the share ceases, and every position is closed out at a value.

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Rule;
use crate::domain::{
    Amount, Invalid, Price, Ratio,
    refusal::Refusal,
    terms::{Key, KeyType, Method, OptionValue, Settlement, ShareOutcome, Treatment, Working},
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct CashSettlement {
    price: Amount,
    #[serde(default)]
    option_values: Vec<OptionValue>,
}

impl CashSettlement {
    const OPTION: &[Key] = &[
        Key::optional("contract", KeyType::Code, "Only in this contract"),
        Key::required("kind", KeyType::Choice(&["call", "put"]), "The option's kind"),
        Key::required("expiry", KeyType::Date, "Its expiry"),
        Key::required("strike", KeyType::Price, "Its strike"),
        Key::required("value", KeyType::Price, "Its value per share"),
    ];
    pub const KEYS: &[Key] = &[
        Key::required("price", KeyType::Amount, "Paid for each share"),
        Key::optional(
            "option_values",
            KeyType::Tables(Self::OPTION),
            "Options to close out at other than their intrinsic value",
        ),
    ];
}

impl Rule for CashSettlement {
    fn share_price(&self) -> Option<Price> {
        Some(self.price.price)
    }

    fn amounts(&mut self) -> Vec<(String, &mut Amount)> {
        vec![("price".into(), &mut self.price)]
    }

    fn method(&self) -> Option<Method> {
        None
    }

    fn share_outcome(&self) -> ShareOutcome {
        ShareOutcome::Ceases
    }

    fn check(&self, _method: Option<Method>) -> Result<(), Invalid> {
        let mut seen = BTreeSet::new();
        for OptionValue { contract, kind, expiry, strike, .. } in &self.option_values {
            let is_first = seen.insert((contract, kind, expiry, strike));
            if !is_first {
                return Err(Invalid(format!("option_values names the {kind} {expiry} {strike} twice")));
            }
        }
        Ok(())
    }

    fn treat(&self, _close: &Ratio, working: &mut Working) -> Result<Treatment, Refusal> {
        let price = self.price.price;
        working.price("price", "paid for each share", String::new(), price.exact());
        Ok(Treatment::Settle(Settlement { price, option_values: self.option_values.clone() }))
    }
}
