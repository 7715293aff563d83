//! The right to buy new shares at a price. The formula is the JSE's: notice F4975.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Rule;
use crate::domain::{
    Amount, Price, Ratio, ShareCount,
    refusal::Refusal,
    terms::{Key, KeyType, Method, Treatment, Working},
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct RightsIssue {
    held: ShareCount,
    new: ShareCount,
    price: Amount,
    #[serde(default)]
    excluded: Amount,
}

impl RightsIssue {
    pub const KEYS: &[Key] = &[
        Key::required("held", KeyType::Shares, "m: the shares held"),
        Key::required("new", KeyType::Shares, "n: the new shares offered for them"),
        Key::required("price", KeyType::Amount, "X: the price of a new share"),
        Key::optional("excluded", KeyType::Amount, "C: the value of entitlements that a new share lacks"),
    ];
}

impl Rule for RightsIssue {
    fn share_price(&self) -> Option<Price> {
        Some(self.price.price)
    }

    fn amounts(&mut self) -> Vec<(String, &mut Amount)> {
        vec![("price".into(), &mut self.price), ("excluded".into(), &mut self.excluded)]
    }

    fn method(&self) -> Option<Method> {
        Some(Method::Size)
    }

    fn needs_close(&self) -> bool {
        true
    }

    fn treat(&self, close: &Ratio, working: &mut Working) -> Result<Treatment, Refusal> {
        let [held, new] = [self.held, self.new].map(ShareCount::operand);
        let [price, excluded] = [self.price.price, self.excluded.price];
        let m = self.held.exact();
        let n = self.new.exact();
        let x = price.exact();
        let c = excluded.exact();

        let top = (working.close(close) * &m + &n * &x) / (&m + &n);
        let numbers = format!("({} * {held} + {new} * {price}) / ({held} + {new})", close.price());
        let top = working.price("top", "(close * m + n * X) / (m + n)", numbers, top);

        let numbers = format!("{} - {excluded} - {price}", top.price());
        let irv = working.price("irv", "TOP - C - X", numbers, &top - c - x);

        let csm = (&m * &top + n * &irv) / (m * &top);
        let numbers = format!("({held} * {0} + {new} * {1}) / ({held} * {0})", top.price(), irv.price());
        let csm = working.factor("csm", "(m * TOP + n * IRV) / (m * TOP)", numbers, csm);

        // The exchange may skip worthless rights; we always do.
        Ok(if irv.is_positive() { Treatment::scale(Ratio::whole(1) / csm) } else { Treatment::NoAdjustment })
    }
}
