//! Each exchange's method and rounding. A setting in the terms overrules its rulebook's.
//!
//! `docs/rulebooks.md` says which of these rules an exchange has stated, and which we have inferred.

mod asx;
mod eurex;
mod jse;
mod nse;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{ActionKind, Method, Terms, Working};
use crate::domain::{Invalid, Ratio};

pub use jse::{SIZE_DECIMALS, STRIKE_DECIMALS};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema, strum::Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Rulebook {
    #[default]
    Jse,
    Eurex,
    Asx,
    Nse,
}

impl Rulebook {
    pub const NAMES: &[&str] = &["jse", "eurex", "asx", "nse"];

    pub fn is_jse(&self) -> bool {
        *self == Self::Jse
    }

    pub(super) fn rules(self) -> &'static dyn Rules {
        match self {
            Self::Jse => &jse::Jse,
            Self::Eurex => &eurex::Eurex,
            Self::Asx => &asx::Asx,
            Self::Nse => &nse::Nse,
        }
    }
}

/// Each rounding is given the exact figure.
pub trait Rules {
    /// The method for a kind that scales; `None` leaves it to the kind.
    fn method(&self, _kind: &ActionKind) -> Option<Method> {
        Some(Method::Size)
    }

    /// Refuses terms that the exchange has no rule for.
    fn check(&self, _terms: &Terms) -> Result<(), Invalid> {
        Ok(())
    }

    /// What is taken off every price, for a kind that has no ratio here.
    fn deduction(&self, _kind: &ActionKind, _working: &mut Working) -> Option<Ratio> {
        None
    }

    /// The ratio for strikes and prices, where it is not the one for sizes.
    fn price_ratio(&self, _exact: &Ratio, _working: &mut Working) -> Option<Ratio> {
        None
    }

    /// `None` leaves R exact.
    fn ratio_decimals(&self, kind: &ActionKind) -> Option<u32>;

    fn strike(&self, exact: &Ratio, terms: &Terms) -> Ratio;

    fn size(&self, exact: &Ratio) -> Ratio;

    /// Whether a size that rounding moves by over 1% is refused.
    fn limits_size_rounding(&self) -> bool {
        false
    }

    fn futures_price(&self, exact: &Ratio, _terms: &Terms) -> Ratio {
        exact.clone()
    }

    /// Of one contract, before a run or after it. Equalisation pays the difference.
    fn contract_value(&self, exact: &Ratio) -> Ratio {
        exact.clone()
    }
}
