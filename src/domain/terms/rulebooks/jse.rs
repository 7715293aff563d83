//! The Johannesburg Stock Exchange. The kind sets the method, and R is exact.

use super::Rules;
use crate::domain::{
    Ratio,
    terms::{ActionKind, Method, Terms},
};

pub const STRIKE_DECIMALS: u32 = 2;
pub const SIZE_DECIMALS: u32 = 0;

pub struct Jse;

impl Rules for Jse {
    fn method(&self, _kind: &ActionKind) -> Option<Method> {
        None
    }

    fn ratio_decimals(&self, _kind: &ActionKind) -> Option<u32> {
        None
    }

    fn strike(&self, exact: &Ratio, _terms: &Terms) -> Ratio {
        exact.round(STRIKE_DECIMALS)
    }

    fn size(&self, exact: &Ratio) -> Ratio {
        exact.round(SIZE_DECIMALS)
    }

    fn limits_size_rounding(&self) -> bool {
        true
    }
}
