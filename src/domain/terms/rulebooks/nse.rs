//! The National Stock Exchange of India. Prices go to the nearest tick, and a special dividend is taken off them.

use super::Rules;
use crate::domain::{
    Invalid, Price, Ratio,
    terms::{ActionKind, Method, Terms, Working},
};

pub struct Nse;

fn to_tick(exact: &Ratio, terms: &Terms) -> Ratio {
    let tick = terms.tick.map_or(Ratio::percent(5), Price::exact);
    (exact / &tick).round(0) * tick
}

impl Rules for Nse {
    /// A subtraction changes no size, so it needs no new contract.
    fn method(&self, kind: &ActionKind) -> Option<Method> {
        Some(if let ActionKind::SpecialDividend(_) = kind { Method::Position } else { Method::Size })
    }

    fn check(&self, terms: &Terms) -> Result<(), Invalid> {
        if terms.equalise {
            return Err(Invalid(
                "equalise has no place under rulebook nse, which has no equalisation; leave it out".into(),
            ));
        }
        Ok(())
    }

    fn deduction(&self, kind: &ActionKind, working: &mut Working) -> Option<Ratio> {
        let ActionKind::SpecialDividend(paid) = kind else { return None };
        let [amount, dividend] = [paid.amount.price, paid.dividend.price];
        let numbers = format!("{amount} + {dividend}");
        Some(working.price("deduction", "amount + dividend", numbers, amount.exact() + dividend.exact()))
    }

    fn ratio_decimals(&self, kind: &ActionKind) -> Option<u32> {
        kind.includes("rights_issue").then_some(6)
    }

    fn strike(&self, exact: &Ratio, terms: &Terms) -> Ratio {
        to_tick(exact, terms)
    }

    fn size(&self, exact: &Ratio) -> Ratio {
        exact.round(0)
    }

    fn futures_price(&self, exact: &Ratio, terms: &Terms) -> Ratio {
        to_tick(exact, terms)
    }
}
