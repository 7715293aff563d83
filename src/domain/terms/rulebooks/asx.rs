//! The Australian Securities Exchange. One strike factor serves all sizes, and comes from the theoretical size of 100.

use super::Rules;
use crate::domain::{
    Invalid, Ratio,
    terms::{ActionKind, Terms, Working},
};

const STANDARD_SIZE: i64 = 100;

pub struct Asx;

fn theoretical_size(exact: &Ratio) -> Ratio {
    exact.round(4)
}

impl Rules for Asx {
    fn check(&self, terms: &Terms) -> Result<(), Invalid> {
        if terms.kind.includes("rights_issue") {
            return Err(Invalid(
                "rulebook asx prices a rights issue on the ex-date's average price, which a run does not have; \
                 give the exchange's ratio in terms of kind manual"
                    .into(),
            ));
        }
        Ok(())
    }

    fn price_ratio(&self, exact: &Ratio, working: &mut Working) -> Option<Ratio> {
        let standard = Ratio::whole(STANDARD_SIZE);
        let numbers = format!("100 / {}", exact.figure());
        let size = working.factor(
            "theoretical_size",
            "100 / R, to 4 decimals",
            numbers,
            theoretical_size(&(&standard / exact)),
        );
        let factor = size.is_positive().then(|| standard / &size)?;
        Some(working.factor(
            "strike_factor",
            "100 / theoretical size",
            format!("100 / {}", size.figure()),
            factor,
        ))
    }

    fn ratio_decimals(&self, _kind: &ActionKind) -> Option<u32> {
        Some(6)
    }

    fn strike(&self, exact: &Ratio, _terms: &Terms) -> Ratio {
        exact.round(2)
    }

    fn size(&self, exact: &Ratio) -> Ratio {
        let standard = Ratio::whole(STANDARD_SIZE);
        let size = theoretical_size(exact);
        if standard <= size && size < Ratio::whole(102) { standard } else { size.whole_part() }
    }

    fn contract_value(&self, exact: &Ratio) -> Ratio {
        exact.round(2)
    }
}
