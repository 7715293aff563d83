//! Numbers of contracts.

use std::{fmt, iter::Sum, ops, str::FromStr};

use serde::{Deserialize, Serialize};

use super::{Invalid, Ratio};

/// A signed whole number of contracts; short is negative.
///
/// The limits are far inside `i64`, so a sum that saturates is over them too, and is refused.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Quantity(i64);

impl Quantity {
    pub const ZERO: Self = Self(0);
    /// The most in one row of a file.
    pub const MAX_ROW: Self = Self(1_000_000_000_000);
    /// The most in one series. Any JSON reader holds this exactly.
    pub const MAX_OPEN_INTEREST: Self = Self(1_000_000_000_000_000);

    pub const fn new(contracts: i64) -> Self {
        Self(contracts)
    }

    pub fn get(self) -> i64 {
        self.0
    }

    pub fn is_zero(self) -> bool {
        self.0 == 0
    }

    pub fn is_long(self) -> bool {
        self.0 > 0
    }

    pub fn abs(self) -> Self {
        Self(self.0.saturating_abs())
    }

    /// What this position adds to open interest.
    pub fn long_part(self) -> Self {
        self.max(Self::ZERO)
    }

    /// Whether the change takes this position towards zero, and not past it.
    pub fn covers(self, change: Self) -> bool {
        self.is_long() != change.is_long() && change.abs() <= self.abs()
    }

    /// Half away from zero, to whole contracts. `None` if that is more than a series can hold.
    pub fn rounded(exact: &Ratio) -> Option<Self> {
        exact.to_whole().map(Self).filter(|quantity| quantity.abs() <= Self::MAX_OPEN_INTEREST)
    }

    pub fn exact(self) -> Ratio {
        Ratio::whole(self.0)
    }
}

impl ops::Add for Quantity {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl ops::AddAssign for Quantity {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl ops::Sub for Quantity {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl ops::Neg for Quantity {
    type Output = Self;

    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl Sum for Quantity {
    fn sum<I: Iterator<Item = Self>>(quantities: I) -> Self {
        quantities.fold(Self::ZERO, ops::Add::add)
    }
}

impl FromStr for Quantity {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let text = text.trim();
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|b| b.is_ascii_digit()) {
            return Err(Invalid::text(text, "is not a whole number of contracts"));
        }
        match text.parse().map(Self) {
            Ok(quantity) if quantity.abs() <= Self::MAX_ROW => Ok(quantity),
            _ => Err(Invalid::text(text, &format!("is too large: the limit is {} contracts", Self::MAX_ROW))),
        }
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
