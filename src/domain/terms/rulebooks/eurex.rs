//! Eurex. R is rounded first, and all else is worked out on that R.

use super::Rules;
use crate::domain::{
    Ratio,
    terms::{ActionKind, Terms},
};

pub struct Eurex;

impl Rules for Eurex {
    fn ratio_decimals(&self, _kind: &ActionKind) -> Option<u32> {
        Some(8)
    }

    fn strike(&self, exact: &Ratio, _terms: &Terms) -> Ratio {
        exact.round(2)
    }

    fn size(&self, exact: &Ratio) -> Ratio {
        exact.round(4)
    }

    fn futures_price(&self, exact: &Ratio, _terms: &Terms) -> Ratio {
        exact.round(4)
    }
}
