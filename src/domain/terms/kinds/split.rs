//! A split, or a consolidation, perhaps with cash paid on each old share.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Rule, require_positive};
use crate::domain::{
    Amount, Invalid, Ratio, ShareCount,
    refusal::Refusal,
    terms::{Key, KeyType, Method, Treatment, Working},
};

pub type Split = Division<true>;
pub type Consolidation = Division<false>;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Division<const GROWS: bool> {
    before: ShareCount,
    after: ShareCount,
    #[serde(default)]
    amount: Amount,
    #[serde(default, skip_serializing_if = "Amount::is_zero")]
    dividend: Amount,
}

impl<const GROWS: bool> Division<GROWS> {
    pub const KEYS: &[Key] = &[
        Key::required("before", KeyType::Shares, "So many old shares"),
        Key::required("after", KeyType::Shares, "become so many new ones"),
        Key::optional("amount", KeyType::Amount, "Cash paid on each old share"),
        Key::optional(
            "dividend",
            KeyType::Amount,
            "An ordinary dividend on each old share that goes ex on the same day",
        ),
    ];
}

impl<const GROWS: bool> Rule for Division<GROWS> {
    /// Fewer contracts would round small holders away, so a consolidation changes the size.
    fn method(&self) -> Option<Method> {
        Some(if GROWS { Method::Position } else { Method::Size })
    }

    fn needs_close(&self) -> bool {
        !self.amount.is_zero()
    }

    fn amounts(&mut self) -> Vec<(String, &mut Amount)> {
        vec![("amount".into(), &mut self.amount), ("dividend".into(), &mut self.dividend)]
    }

    fn shares_after(&self) -> Ratio {
        self.after.exact() / self.before.exact()
    }

    fn dividend(&self) -> Ratio {
        self.dividend.price.exact()
    }

    fn check(&self, _method: Option<Method>) -> Result<(), Invalid> {
        match GROWS {
            true if self.after.exact() <= self.before.exact() => {
                Err(Invalid("in a split, after must be above before; is this a consolidation?".into()))
            }
            false if self.after.exact() >= self.before.exact() => {
                Err(Invalid("in a consolidation, after must be below before; is this a split?".into()))
            }
            _ => Ok(()),
        }
    }

    fn treat(&self, close: &Ratio, working: &mut Working) -> Result<Treatment, Refusal> {
        let [amount, dividend] = [self.amount, self.dividend];
        let counts = format!("{} / {}", self.before.operand(), self.after.operand());
        let shares = Ratio::whole(1) / self.shares_after();
        if !self.needs_close() {
            return Ok(Treatment::scale(working.factor("ratio", "before / after", counts, shares)));
        }
        let mut spot = working.close(close);
        let base = if dividend.is_zero() { "close" } else { "spot" };
        if !dividend.is_zero() {
            let numbers = format!("{} - {dividend}", close.price());
            spot = working.price("spot", "close - dividend", numbers, close - dividend.price.exact());
        }
        let numbers = format!("{} - {amount}", spot.price());
        let adjusted =
            working.price("adjusted", &format!("{base} - amount"), numbers, &spot - amount.price.exact());
        require_positive(close, &adjusted)?;
        let rule = format!("before / after * adjusted / {base}");
        let numbers = format!("{counts} * {} / {}", adjusted.price(), spot.price());
        Ok(Treatment::scale(working.factor("ratio", &rule, numbers, shares * adjusted / spot)))
    }
}
