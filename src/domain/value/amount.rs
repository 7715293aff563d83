//! Bounded decimals. They are read exactly or refused, and all arithmetic on them goes through [`Ratio`].

use std::{fmt, str::FromStr};

use num_bigint::BigUint;
use rust_decimal::Decimal;

use super::{Invalid, MAX_DECIMALS, Ratio};

const MAX_WHOLE_DIGITS: usize = 12;

/// Reads plain digits with an optional point, divided by ten `shift` times.
fn decimal(digits: &str, shift: usize) -> Result<Decimal, &'static str> {
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    if digits.starts_with('-') {
        return Err("is negative");
    }
    if whole.len() + fraction.len() == 0 || !whole.bytes().chain(fraction.bytes()).all(|b| b.is_ascii_digit())
    {
        return Err("is not a number such as 6.10");
    }
    let whole = whole.trim_start_matches('0');
    let fraction = fraction.trim_end_matches('0');
    if whole.len() > MAX_WHOLE_DIGITS + shift {
        return Err("is too large: the limit is 12 digits before the point");
    }
    if fraction.len() + shift > MAX_DECIMALS as usize {
        return Err("is too fine: the limit is 14 decimals");
    }
    let mantissa = whole.bytes().chain(fraction.bytes()).fold(0, |n, b| n * 10 + i128::from(b - b'0'));
    Ok(Decimal::from_i128_with_scale(mantissa, (fraction.len() + shift) as u32).normalize())
}

/// Money for one of something, zero or more: a close, a strike, a payment on each share.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Price(Decimal);

impl Price {
    pub const ZERO: Self = Self(Decimal::ZERO);

    /// Rounds half away from zero; `None` if the result is out of range.
    pub fn rounded(exact: &Ratio, decimals: u32) -> Option<Self> {
        exact.to_fixed(decimals).parse().ok()
    }

    /// Whether the text says which of rand and cents it means.
    pub fn has_unit(text: &str) -> bool {
        text.trim().starts_with(['R', 'r']) || text.trim().ends_with(['c', 'C'])
    }

    pub fn exact(self) -> Ratio {
        Ratio::from(self.0)
    }

    /// The price that a binary float has bent into this one, if one has: 6.10 for 6.0999999.
    pub fn without_noise(self) -> Option<Self> {
        if self.0.scale() < 5 {
            return None;
        }
        let exact = self.exact();
        let millionth = Ratio::whole(1) / Ratio::whole(1_000_000);
        // A single-precision float holds about seven digits.
        let noise = (&exact / Ratio::whole(8_000_000)).max(millionth.clone());
        let error = |decimals| (&exact - exact.round(decimals)).abs();
        let decimals = if error(2) <= noise { Some(2) } else { (error(4) < millionth).then_some(4) };
        Self::rounded(&exact, decimals?).filter(|meant| *meant != Self::ZERO)
    }

    /// With the cents at least, as it is shown and stored.
    pub fn decimal(self) -> Decimal {
        let mut shown = self.0;
        shown.rescale(self.0.scale().max(2));
        shown
    }
}

impl FromStr for Price {
    type Err = Invalid;

    /// `6.10`, `R6.10` and `610c` are equal.
    fn from_str(text: &str) -> Result<Self, Invalid> {
        let text = text.trim();
        match text.strip_suffix(['c', 'C']) {
            Some(cents) => decimal(cents.trim_end(), 2),
            None => decimal(text.strip_prefix(['R', 'r']).unwrap_or(text).trim_start(), 0),
        }
        .map(Self)
        .map_err(|fault| Invalid::text(text, fault))
    }
}

impl fmt::Display for Price {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.decimal())
    }
}

stored_as_text!(Price);

/// A number of shares above zero: a contract's size, or a part of a basket.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shares(Decimal);

impl Shares {
    /// Rounds half away from zero; `None` if the result is zero or out of range.
    pub fn rounded(exact: &Ratio, decimals: u32) -> Option<Self> {
        exact.to_fixed(decimals).parse().ok()
    }

    pub fn exact(self) -> Ratio {
        Ratio::from(self.0)
    }

    pub fn decimal(self) -> Decimal {
        self.0
    }
}

impl FromStr for Shares {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        match decimal(text.trim(), 0) {
            Ok(number) if number.is_zero() => Err(Invalid::text(text, "must be above zero")),
            Ok(number) => Ok(Self(number)),
            Err(fault) => Err(Invalid::text(text, fault)),
        }
    }
}

impl fmt::Display for Shares {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}

stored_as_text!(Shares);

impl FromStr for Ratio {
    type Err = Invalid;

    /// A ratio above zero, as a fraction or a decimal.
    fn from_str(text: &str) -> Result<Self, Invalid> {
        const MAX_DIGITS: usize = 200;
        let side = |side: &str| {
            // Reading digits takes quadratic time, so their count is checked first.
            if side.len() > MAX_DIGITS {
                return Err(Invalid::text(side, &format!("is too long: the limit is {MAX_DIGITS} digits")));
            }
            match side.trim().parse::<BigUint>() {
                Ok(whole) if whole != BigUint::ZERO => Ok(whole.into()),
                _ => side.parse().map(Shares::exact),
            }
        };
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        Ok(side(above)? / side(below)?)
    }
}

stored_as_text!(Ratio);
