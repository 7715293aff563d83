//! A number of shares in terms, which no decimal need hold.

use std::{fmt, str::FromStr};

use super::{Invalid, Ratio, Shares};

/// Above zero, and kept as it was written: `112.145`, or `1/3`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ShareCount {
    above: Shares,
    below: Option<Shares>,
}

impl ShareCount {
    pub fn exact(self) -> Ratio {
        self.above.exact() / self.below.map_or(Ratio::whole(1), Shares::exact)
    }

    /// As it stands in a formula, where a fraction needs its brackets.
    pub fn operand(self) -> String {
        if self.below.is_some() { format!("({self})") } else { self.to_string() }
    }
}

impl FromStr for ShareCount {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        match text.split_once('/') {
            Some((above, below)) => match (above.parse(), below.parse()) {
                (Ok(above), Ok(below)) => Ok(Self { above, below: Some(below) }),
                _ => Err(Invalid::text(text, "is no fraction of two numbers above zero, such as 1/3")),
            },
            None => Ok(Self { above: text.parse()?, below: None }),
        }
    }
}

impl fmt::Display for ShareCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.below {
            Some(below) => write!(f, "{}/{below}", self.above),
            None => self.above.fmt(f),
        }
    }
}

stored_as_text!(ShareCount);
