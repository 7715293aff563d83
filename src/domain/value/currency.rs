//! Currencies, and the amounts in terms that may be in another one than the market's.

use std::{fmt, str::FromStr};

use super::{Invalid, Price};

/// An ISO 4217 code.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Currency([u8; 3]);

impl Currency {
    pub const RAND: Self = Self(*b"ZAR");

    pub fn code(&self) -> &str {
        str::from_utf8(&self.0).unwrap_or_default()
    }

    /// As a sentence names it: `rand`, or `EUR`.
    pub fn name(&self) -> &str {
        if *self == Self::RAND { "rand" } else { self.code() }
    }

    /// `R6.10`, or `EUR 6.10`.
    pub fn show(self, number: impl fmt::Display) -> String {
        if self == Self::RAND { format!("R{number}") } else { format!("{self} {number}") }
    }

    /// The sign that stands for it in its own market.
    pub fn symbol(&self) -> Option<char> {
        match self.code() {
            "EUR" => Some('€'),
            "GBP" => Some('£'),
            "INR" => Some('₹'),
            "CNY" | "JPY" => Some('¥'),
            "AUD" | "CAD" | "HKD" | "NZD" | "SGD" | "USD" => Some('$'),
            _ => None,
        }
    }
}

impl FromStr for Currency {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        match <[u8; 3]>::try_from(text.trim().as_bytes()) {
            Ok(code) if code.iter().all(u8::is_ascii_uppercase) => Ok(Self(code)),
            _ => Err(Invalid::text(text, "is no currency's code, such as USD")),
        }
    }
}

impl fmt::Display for Currency {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.code())
    }
}

stored_as_text!(Currency);

/// Money for one share, as a notice declares it: `0.135`, or `USD 0.087`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Amount {
    pub price: Price,
    /// Absent for the market's own.
    pub currency: Option<Currency>,
}

impl Amount {
    pub fn is_zero(&self) -> bool {
        self.price == Price::ZERO
    }
}

impl From<Price> for Amount {
    fn from(price: Price) -> Self {
        Self { price, currency: None }
    }
}

impl FromStr for Amount {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let Some((code, number)) = text.trim().split_at_checked(3) else {
            return text.parse::<Price>().map(Self::from);
        };
        match code.parse() {
            Ok(_) if Price::has_unit(number) => {
                Err(Invalid::text(text, "has two units; write it as USD 0.087"))
            }
            Ok(currency) => Ok(Self { price: number.parse()?, currency: Some(currency) }),
            Err(_) => text.parse::<Price>().map(Self::from),
        }
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.currency {
            Some(currency) => write!(f, "{currency} {}", self.price),
            None => self.price.fmt(f),
        }
    }
}

stored_as_text!(Amount);
