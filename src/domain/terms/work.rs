//! From terms and a close to a treatment: the conversion, the kind's formula, and then the rulebook.

use super::{Method, Scaling, Terms, Treatment, Working};
use crate::domain::{MAX_DECIMALS, Price, Ratio, refusal::Refusal};

impl Terms {
    /// `close` is zero for terms that need none.
    pub fn work(&self, close: Price) -> Result<(Working, Treatment), Refusal> {
        let mut working = Working::default();
        let kind =
            self.converted(&mut working).filter(|kind| kind.is_complete()).ok_or_else(|| self.not_final())?;
        let mut treatment = match self.rulebook.rules().deduction(&kind, &mut working) {
            Some(amount) => deducting(&amount)?,
            None => kind.rule().treat(&close.exact(), &mut working)?,
        };
        if let Treatment::Scale(scaling) = &mut treatment {
            scaling.method = self.method().unwrap_or(Method::Position);
            self.round_ratio(scaling, &mut working)?;
        }
        Ok((working, treatment))
    }

    fn round_ratio(&self, scaling: &mut Scaling, working: &mut Working) -> Result<(), Refusal> {
        let rules = self.rulebook.rules();
        if let Some(ratio) = rules.price_ratio(&scaling.ratio, working) {
            scaling.size_ratio = Some(std::mem::replace(&mut scaling.ratio, ratio));
        }
        let decimals = self.ratio_decimals.or(rules.ratio_decimals(&self.kind));
        let Some(decimals) = decimals.filter(|_| scaling.deduction.is_none()) else { return Ok(()) };
        let rounded = if scaling.size_ratio.is_some() { "strike factor" } else { "R" };
        let rule = format!("{rounded} to {decimals} decimals");
        scaling.ratio = working.factor("rounded_ratio", &rule, String::new(), scaling.ratio.round(decimals));
        if !scaling.ratio.is_positive() {
            return Err(Refusal::RatioRoundsToZero { action: self.id.clone(), decimals });
        }
        Ok(())
    }
}

fn deducting(amount: &Ratio) -> Result<Treatment, Refusal> {
    let too_large = || Refusal::TooLarge { what: "the amount with its dividend".into() };
    let deduction = Price::rounded(amount, MAX_DECIMALS).ok_or_else(too_large)?;
    Ok(Treatment::Scale(Scaling { deduction: Some(deduction), ..Scaling::by(Ratio::whole(1)) }))
}
