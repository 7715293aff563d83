//! Cash paid back on each share. The formula is the JSE's: notices F4237, F4694, F4725 and F7108.
//! We treat a special dividend alike.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Rule, above_zero, require_positive};
use crate::domain::{
    Amount, Invalid, Ratio,
    refusal::Refusal,
    terms::{Key, KeyType, Method, Treatment, Working},
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct CapitalReduction {
    pub amount: Amount,
    #[serde(default)]
    pub dividend: Amount,
}

impl CapitalReduction {
    pub const KEYS: &[Key] = &[
        Key::required("amount", KeyType::Amount, "Paid on each share"),
        Key::optional("dividend", KeyType::Amount, "An ordinary cash dividend that goes ex on the same day"),
    ];
}

impl Rule for CapitalReduction {
    fn method(&self) -> Option<Method> {
        Some(Method::Position)
    }

    fn needs_close(&self) -> bool {
        true
    }

    fn amounts(&mut self) -> Vec<(String, &mut Amount)> {
        vec![("amount".into(), &mut self.amount), ("dividend".into(), &mut self.dividend)]
    }

    fn dividend(&self) -> Ratio {
        self.dividend.price.exact()
    }

    fn check(&self, _method: Option<Method>) -> Result<(), Invalid> {
        above_zero("amount", self.amount)
    }

    fn treat(&self, close: &Ratio, working: &mut Working) -> Result<Treatment, Refusal> {
        let [amount, dividend] = [self.amount.price, self.dividend.price];
        let spot = working.close(close) - dividend.exact();
        let spot = working.price("spot", "close - dividend", format!("{} - {dividend}", close.price()), spot);
        let adjusted = &spot - amount.exact();
        let adjusted =
            working.price("adjusted", "spot - amount", format!("{} - {amount}", spot.price()), adjusted);
        require_positive(close, &adjusted)?;
        let before = spot.price();
        let after = adjusted.price();
        working.factor("futures_factor", "spot / adjusted", format!("{before} / {after}"), &spot / &adjusted);
        let ratio = working.factor(
            "options_factor",
            "adjusted / spot",
            format!("{after} / {before}"),
            adjusted / spot,
        );
        Ok(Treatment::scale(ratio))
    }
}
