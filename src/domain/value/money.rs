//! Sums of money.

use std::{fmt, iter::Sum, ops, str::FromStr};

use super::{Invalid, Ratio};

/// Whole cents, signed. Each is so far inside `i128` that no sum of them can overflow.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Money(i128);

impl Money {
    pub const ZERO: Self = Self(0);
    const MAX_CENTS: u128 = 10_u128.pow(26);

    /// `None` if that is too large to hold.
    pub fn from_cents(cents: i128) -> Option<Self> {
        (cents.unsigned_abs() <= Self::MAX_CENTS).then_some(Self(cents))
    }

    /// Half away from zero.
    pub fn rounded(rand: &Ratio) -> Option<Self> {
        rand.to_fixed(2).parse().ok()
    }

    pub fn cents(self) -> i128 {
        self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0 == 0
    }

    /// What it adds to a total of gains.
    pub fn gain(self) -> Self {
        self.max(Self::ZERO)
    }

    /// `None` for a sum that has grown too large to be stored.
    pub fn bounded(self) -> Option<Self> {
        Self::from_cents(self.0)
    }
}

impl ops::Add for Money {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl ops::AddAssign for Money {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl ops::Sub for Money {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl ops::Neg for Money {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Sum for Money {
    fn sum<I: Iterator<Item = Self>>(amounts: I) -> Self {
        amounts.fold(Self::ZERO, ops::Add::add)
    }
}

impl FromStr for Money {
    type Err = Invalid;

    /// Only as it is displayed, since no person types one in.
    fn from_str(text: &str) -> Result<Self, Invalid> {
        let parts = text.split_once('.').filter(|(_, cents)| cents.len() == 2);
        let cents = parts.and_then(|(rand, cents)| format!("{rand}{cents}").parse().ok());
        cents.and_then(Self::from_cents).ok_or_else(|| Invalid::text(text, "is no amount such as -223.10"))
    }
}

impl fmt::Display for Money {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.0 < 0 { "-" } else { "" };
        let cents = self.0.unsigned_abs();
        write!(f, "{sign}{}.{:02}", cents / 100, cents % 100)
    }
}

stored_as_text!(Money);
