//! From a kind's terms and the close to what becomes of positions, and of the share.

use super::fraction::Fraction;
use crate::simulation::{
    input::{Mills, Share},
    kind::{Kind, Method},
};

#[derive(Clone, Copy, PartialEq)]
pub enum Treatment {
    Nothing,
    /// By a price ratio.
    Scale(Fraction, Method),
    CloseOut,
}

impl Kind {
    /// `None` if it needs a close, and there is none.
    pub(super) fn treatment(self, close: Option<Mills>) -> Option<Treatment> {
        self.at_price(close.map(Fraction::whole))
    }

    fn at_price(self, close: Option<Fraction>) -> Option<Treatment> {
        let mills = Fraction::whole;
        let less = |amount| match amount {
            0 => Some(Fraction::whole(1)),
            _ => close.map(|close| (close - mills(amount)) / close),
        };
        let scale = |above, below, method| Treatment::Scale(Fraction::new(above, below), method);
        Some(match self {
            Self::CapitalReduction { amount, dividend } | Self::SpecialDividend { amount, dividend } => {
                let spot = close? - mills(dividend);
                Treatment::Scale((spot - mills(amount)) / spot, Method::Position)
            }
            Self::RightsIssue { held, new, price, excluded } => {
                rights_issue(close?, held, new, price, excluded)
            }
            Self::CashDividend { .. } | Self::NoAdjustment => Treatment::Nothing,
            Self::Combined(steps) => combined(close, steps)?,
            Self::Split { before, after, amount } => {
                Treatment::Scale(Fraction::new(before, after) * less(amount)?, Method::Position)
            }
            Self::Consolidation { before, after, amount } => {
                Treatment::Scale(Fraction::new(before, after) * less(amount)?, Method::Size)
            }
            Self::CapitalisationIssue { held, new } => scale(held, held + new, Method::Position),
            Self::ShareMerger { before, after, amount: 0, .. } => scale(before, after, Method::Size),
            Self::ShareMerger { before, after, amount, .. } => {
                let worth = close? * Fraction::new(after, before) + mills(amount);
                Treatment::Scale(close? / worth, Method::Size)
            }
            Self::NameChange { .. } | Self::Unbundling { .. } => scale(1, 1, Method::Size),
            Self::CashTakeover { .. } | Self::Delisting { .. } => Treatment::CloseOut,
            Self::Manual { thousandths, method } => scale(thousandths, 1000, method),
        })
    }

    /// The share that takes this one's place.
    pub(super) fn successor(self) -> Option<Share> {
        match self {
            Self::ShareMerger { into, .. } | Self::NameChange { into } => Some(into),
            _ => None,
        }
    }

    /// The share that it turns into or hands out.
    pub(super) fn other_share(self) -> Option<Share> {
        self.received().or(self.successor())
    }

    pub(super) fn received(self) -> Option<Share> {
        match self {
            Self::Unbundling { receives } => Some(receives),
            Self::Combined(steps) => steps.iter().find_map(|step| step.received()),
            _ => None,
        }
    }

    pub fn ends_the_share(self) -> bool {
        self.successor().is_some() || self.treatment(None) == Some(Treatment::CloseOut)
    }

    /// Whether the old contract no longer delivers the right thing, so that even a CFD must leave it.
    pub(super) fn moves_cfds(self) -> bool {
        self.other_share().is_some()
    }
}

fn combined(mut price: Option<Fraction>, steps: &[Kind]) -> Option<Treatment> {
    let mut product = Fraction::whole(1);
    for step in steps {
        let ratio =
            if let Treatment::Scale(ratio, _) = step.at_price(price)? { ratio } else { Fraction::whole(1) };
        price = price.map(|price| (price - Fraction::whole(step.dividend())) * ratio);
        product = product * ratio;
    }
    let resizes = |step: &Kind| {
        matches!(step, Kind::RightsIssue { .. } | Kind::Consolidation { .. } | Kind::Unbundling { .. })
    };
    Some(Treatment::Scale(product, if steps.iter().any(resizes) { Method::Size } else { Method::Position }))
}

fn rights_issue(close: Fraction, held: i128, new: i128, price: Mills, excluded: Mills) -> Treatment {
    let [m, n, x, c] = [held, new, price, excluded].map(Fraction::whole);
    let top = (close * m + n * x) / (m + n);
    let irv = top - c - x;
    if irv.is_positive() {
        Treatment::Scale(m * top / (m * top + n * irv), Method::Size)
    } else {
        Treatment::Nothing
    }
}
