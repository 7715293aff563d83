//! The share is exchanged for another company's, perhaps with cash, and its contracts follow.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Rule;
use crate::domain::{
    Amount, Ratio, Share, ShareCount,
    refusal::Refusal,
    terms::{Key, KeyType, Method, ShareOutcome, Treatment, Working},
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ShareMerger {
    into: Share,
    before: ShareCount,
    after: ShareCount,
    #[serde(default, skip_serializing_if = "Amount::is_zero")]
    amount: Amount,
}

impl ShareMerger {
    pub const KEYS: &[Key] = &[
        Key::required("into", KeyType::Code, "The share that is given in exchange"),
        Key::required("before", KeyType::Shares, "So many old shares"),
        Key::required("after", KeyType::Shares, "become so many of the other"),
        Key::optional(
            "amount",
            KeyType::Amount,
            "Cash paid on each old share. It is priced on the close of the other",
        ),
    ];
}

impl Rule for ShareMerger {
    fn method(&self) -> Option<Method> {
        Some(Method::Size)
    }

    fn needs_close(&self) -> bool {
        !self.amount.is_zero()
    }

    fn priced_share(&self) -> Option<&Share> {
        self.needs_close().then_some(&self.into)
    }

    fn amounts(&mut self) -> Vec<(String, &mut Amount)> {
        vec![("amount".into(), &mut self.amount)]
    }

    fn share_outcome(&self) -> ShareOutcome {
        ShareOutcome::Merges(self.into.clone())
    }

    fn treat(&self, close: &Ratio, working: &mut Working) -> Result<Treatment, Refusal> {
        let [before, after] = [self.before, self.after].map(ShareCount::operand);
        let shares = self.after.exact() / self.before.exact();
        if !self.needs_close() {
            let ratio = working.factor(
                "ratio",
                "before / after",
                format!("{before} / {after}"),
                Ratio::whole(1) / shares,
            );
            return Ok(Treatment::scale(ratio));
        }
        let close = working.price(
            "close",
            &format!("the close of {} on LDT", self.into),
            String::new(),
            close.clone(),
        );
        let numbers = format!("1 / ({after} / {before} + {} / {})", self.amount, close.price());
        let ratio = Ratio::whole(1) / (shares + self.amount.price.exact() / close);
        Ok(Treatment::scale(working.factor("ratio", "1 / (after / before + amount / close)", numbers, ratio)))
    }
}
