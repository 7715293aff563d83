//! What R does to a strike, to a price, to a contract's size, and to the number of contracts.

use super::{Method, Scaling, ShareOutcome, Terms};
use crate::domain::{Kind, MAX_DECIMALS, Price, Ratio, Shares, refusal::Refusal};

impl Terms {
    /// It is zero if nothing is left of it, and `None` if it is too large to hold.
    pub fn new_strike(&self, scaling: &Scaling, old: Price) -> Option<Price> {
        if scaling.is_one_for_one() {
            return Some(old);
        }
        let exact = scaling.ex_price(old.exact()).max(Ratio::whole(0));
        let rounded = match self.strike_decimals {
            Some(decimals) => exact.round(decimals),
            None => self.rulebook.rules().strike(&exact, self),
        };
        Price::rounded(&rounded, MAX_DECIMALS)
    }

    /// What a series' settlement price comes to on the ex-date.
    pub fn new_price(&self, scaling: &Scaling, kind: Kind, old: Price) -> Ratio {
        // What is taken off the share is taken off the strike too, so it leaves an option's price alone.
        if kind.is_option() || scaling.is_one_for_one() {
            return old.exact() * &scaling.ratio;
        }
        self.rulebook.rules().futures_price(&scaling.ex_price(old.exact()), self)
    }

    /// What one contract is worth at a price for each share.
    pub fn contract_value(&self, size: Shares, price: &Ratio) -> Ratio {
        self.rulebook.rules().contract_value(&(size.exact() * price))
    }

    /// Under the size method, the old size over R. `contract` is only for a refusal to name.
    pub fn new_size(&self, scaling: &Scaling, old: Shares, contract: &str) -> Result<Shares, Refusal> {
        let exact = scaling.exact_size(old.exact());
        if exact == old.exact() {
            return Ok(old);
        }
        let rules = self.rulebook.rules();
        let rounded = self.size_decimals.map_or_else(|| rules.size(&exact), |decimals| exact.round(decimals));
        if !rounded.is_positive() && (self.accept_rounded_size || !rules.limits_size_rounding()) {
            return Err(Refusal::SizeRoundsToZero { action: self.id.clone(), contract: contract.to_owned() });
        }
        let is_far = (&rounded - &exact).abs() > &exact * Ratio::percent(1);
        if is_far && rules.limits_size_rounding() && !self.accept_rounded_size {
            return Err(Refusal::SizeRoundsTooFar {
                action: self.id.clone(),
                contract: contract.to_owned(),
                exact: exact.figure(),
                rounded: rounded.figure(),
            });
        }
        Shares::rounded(&rounded, MAX_DECIMALS)
            .ok_or_else(|| Refusal::TooLarge { what: format!("the new size of {contract}") })
    }

    /// While the share goes on as it was, a CFD keeps its contract, and its position takes up the change.
    pub fn changes_contract(&self, scaling: &Scaling, kind: Kind) -> bool {
        self.share_outcome() != ShareOutcome::Continues
            || (scaling.method == Method::Size && kind != Kind::Cfd)
    }

    /// What positions are multiplied by: one over R, unless a new contract's size takes up the change.
    pub fn position_factor(&self, scaling: &Scaling, kind: Kind) -> Ratio {
        if scaling.method == Method::Size && self.changes_contract(scaling, kind) {
            Ratio::whole(1)
        } else {
            Ratio::whole(1) / &scaling.ratio
        }
    }
}
