//! Exact fractions. A result is rounded once, where it is booked or shown.

use std::{fmt, ops};

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use rust_decimal::Decimal;

/// The most that an amount holds, and that a ratio shows.
pub const MAX_DECIMALS: u32 = 14;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ratio(BigRational);

impl Ratio {
    pub fn whole(number: i64) -> Self {
        Self(BigRational::from_integer(number.into()))
    }

    pub fn percent(number: i64) -> Self {
        Self(BigRational::new(number.into(), 100.into()))
    }

    pub fn is_positive(&self) -> bool {
        self.0.is_positive()
    }

    pub fn abs(&self) -> Self {
        Self(self.0.abs())
    }

    /// Rounds towards zero.
    pub fn whole_part(&self) -> Self {
        Self(self.0.trunc())
    }

    /// Numerator and denominator in lowest terms, without the sign.
    pub fn parts(&self) -> (&BigUint, &BigUint) {
        (self.0.numer().magnitude(), self.0.denom().magnitude())
    }

    /// The same, with the sign on the numerator.
    pub fn signed_parts(&self) -> (&BigInt, &BigInt) {
        (self.0.numer(), self.0.denom())
    }

    /// Rounds half away from zero.
    pub fn round(&self, decimals: u32) -> Self {
        Self(BigRational::new(self.units(decimals), ten_to(decimals)))
    }

    /// Rounds half away from zero to a whole number, if that fits.
    pub fn to_whole(&self) -> Option<i64> {
        self.units(0).to_i64()
    }

    /// The value with exactly this many decimals, rounded half away from zero.
    pub fn to_fixed(&self, decimals: u32) -> String {
        let units = self.units(decimals);
        let digits = format!("{:0>width$}", units.magnitude(), width = decimals as usize + 1);
        let (whole, fraction) = digits.split_at(digits.len() - decimals as usize);
        let sign = if units.is_negative() { "-" } else { "" };
        if decimals == 0 { format!("{sign}{whole}") } else { format!("{sign}{whole}.{fraction}") }
    }

    /// For display only: 14 decimals at most.
    pub fn figure(&self) -> String {
        self.to_fixed(MAX_DECIMALS).trim_end_matches('0').trim_end_matches('.').to_owned()
    }

    /// For display only: like [`Self::figure`], but never with less than the cents.
    pub fn price(&self) -> String {
        if self.round(2) == self.round(MAX_DECIMALS) { self.to_fixed(2) } else { self.figure() }
    }

    fn units(&self, decimals: u32) -> BigInt {
        (&self.0 * ten_to(decimals)).round().to_integer()
    }
}

fn ten_to(power: u32) -> BigInt {
    BigInt::from(10).pow(power)
}

impl From<BigUint> for Ratio {
    fn from(whole: BigUint) -> Self {
        Self(BigRational::from_integer(whole.into()))
    }
}

impl From<Decimal> for Ratio {
    fn from(decimal: Decimal) -> Self {
        Self(BigRational::new(decimal.mantissa().into(), ten_to(decimal.scale())))
    }
}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl<R: std::borrow::Borrow<Ratio>> ops::$name<R> for &Ratio {
            type Output = Ratio;

            fn $method(self, other: R) -> Ratio {
                Ratio(ops::$name::$method(&self.0, &other.borrow().0))
            }
        }

        impl<R: std::borrow::Borrow<Ratio>> ops::$name<R> for Ratio {
            type Output = Ratio;

            fn $method(self, other: R) -> Ratio {
                ops::$name::$method(&self, other)
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl ops::Neg for Ratio {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

/// The exact fraction: `1193/1220`.
impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
