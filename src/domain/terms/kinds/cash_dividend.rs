//! An ordinary dividend. The market prices it in, so it adjusts nothing.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Rule, above_zero};
use crate::domain::{
    Amount, Invalid, Ratio,
    refusal::Refusal,
    terms::{Key, KeyType, Method, Treatment, Working},
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct CashDividend {
    amount: Amount,
}

impl CashDividend {
    pub const KEYS: &[Key] = &[Key::required("amount", KeyType::Amount, "Paid on each share")];
}

impl Rule for CashDividend {
    fn method(&self) -> Option<Method> {
        None
    }

    fn amounts(&mut self) -> Vec<(String, &mut Amount)> {
        vec![("amount".into(), &mut self.amount)]
    }

    fn dividend(&self) -> Ratio {
        self.amount.price.exact()
    }

    fn check(&self, _method: Option<Method>) -> Result<(), Invalid> {
        above_zero("amount", self.amount)
    }

    fn treat(&self, _close: &Ratio, _working: &mut Working) -> Result<Treatment, Refusal> {
        Ok(Treatment::NoAdjustment)
    }
}
