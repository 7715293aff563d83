//! Fractions of `i128`, so that not even a number library is shared with the ledger.

use std::ops::{Add, Div, Mul, Sub};

/// In lowest terms, with the denominator above zero.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Fraction(i128, i128);

impl Fraction {
    pub fn new(above: i128, below: i128) -> Self {
        assert!(below > 0, "the model divides only by what is positive");
        let mut divisor = below;
        let mut rest = above.abs();
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        Self(above / divisor, below / divisor)
    }

    pub fn whole(number: i128) -> Self {
        Self(number, 1)
    }

    pub fn is_positive(self) -> bool {
        self.0 > 0
    }

    pub fn floor(self) -> i128 {
        self.0.div_euclid(self.1)
    }

    /// Half away from zero, since the model rounds nothing negative.
    pub fn round(self) -> i128 {
        (self + Self(1, 2)).floor()
    }

    /// Whether rounding half to even would give another answer.
    pub fn is_half_above_even(self) -> bool {
        self.1 == 2 && self.floor() % 2 == 0
    }
}

impl Add for Fraction {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        // The product of the denominators could overflow, so this uses their least common multiple.
        let Self(self_factor, other_factor) = Self::new(other.1, self.1);
        Self::new(self.0 * self_factor + other.0 * other_factor, self.1 * self_factor)
    }
}

impl Sub for Fraction {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.add(Self(-other.0, other.1))
    }
}

impl Mul for Fraction {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self::new(self.0 * other.0, self.1 * other.1)
    }
}

impl Div for Fraction {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        Self::new(self.0 * other.1, self.1 * other.0)
    }
}
