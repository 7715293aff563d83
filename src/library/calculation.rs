//! The arithmetic of an action, by the very functions that a run uses.

use std::{fmt, str::FromStr};

use rust_decimal::Decimal;

use super::error::Error;
use crate::{
    domain::{
        self, Holder, Invalid, Price, Quantity, Shares,
        allocation::allocate,
        event::Market,
        refusal::Refusal,
        terms::{self, Treatment},
    },
    formats::{self, Upload},
};

/// An action's terms, parsed from the TOML that `exdate announce` takes.
#[derive(Debug, Clone)]
pub struct Terms(terms::Terms);

/// What an action does at one close.
///
/// ```
/// use exdate::{Decimal, Kind, Position, Terms};
///
/// let rights = "id = 'F4975'\nshare = 'ADW'\nkind = 'rights_issue'\nex_date = 2011-10-03
///     held = 100\nnew = 112.145\nprice = '10c'";
/// let adjustment = rights.parse::<Terms>()?.at_close(Decimal::new(20, 2))?;
/// assert_eq!(adjustment.size(Decimal::from(100))?, Decimal::from(136));
///
/// // The new size takes up the change, so futures keep their number.
/// let book = [Position::new("M1", "A", 25), Position::new("M3", "E", -25)];
/// assert_eq!(adjustment.allocate(Kind::Future, &book)?, [25, -25]);
/// assert_eq!(adjustment.allocate(Kind::Cfd, &book)?, [34, -34]);
/// # Ok::<(), exdate::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Adjustment {
    terms: terms::Terms,
    treatment: Treatment,
}

/// R: the share's price after an action, over its price before. It is exact, and displays as a fraction.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Ratio(domain::Ratio);

/// What a position is held in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A future.
    Future,
    /// A call option.
    Call,
    /// A put option.
    Put,
    /// A contract for difference.
    Cfd,
}

/// What one account holds in one series.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// The clearing member.
    pub member: String,
    /// One of its accounts.
    pub account: String,
    /// Short is negative.
    pub quantity: i64,
}

impl FromStr for Terms {
    type Err = Error;

    fn from_str(toml: &str) -> Result<Self, Error> {
        let upload = Upload::new("the text", toml);
        Ok(Self(formats::terms::read(&upload, &Market::default()).map_err(Error::of)?.terms))
    }
}

impl Terms {
    /// Works the formula out at the close of the last day to trade, in rand. A kind that needs no close ignores it.
    pub fn at_close(&self, close: Decimal) -> Result<Adjustment, Error> {
        let close: Price = value("close", close)?;
        if close == Price::ZERO && self.0.needs_close() {
            return Err(Error::of(Refusal::ZeroClose));
        }
        let (_, treatment) = self.0.work(close).map_err(Error::of)?;
        Ok(Adjustment { terms: self.0.clone(), treatment })
    }
}

impl Adjustment {
    /// It is 1 where nothing is scaled.
    pub fn ratio(&self) -> Ratio {
        Ratio(self.treatment.scaling().map_or(domain::Ratio::whole(1), |scaling| scaling.ratio.clone()))
    }

    /// The price at which futures are closed out, where the action settles every position in cash.
    pub fn close_out_price(&self) -> Option<Decimal> {
        match &self.treatment {
            Treatment::Settle(settlement) => Some(settlement.price.decimal()),
            Treatment::NoAdjustment | Treatment::Scale(_) => None,
        }
    }

    /// An option's new strike, rounded as the terms say.
    pub fn strike(&self, old: Decimal) -> Result<Decimal, Error> {
        let old: Price = value("strike", old)?;
        let Some(scaling) = self.treatment.scaling() else { return Ok(old.decimal()) };
        match self.terms.new_strike(scaling, old) {
            Some(price) if price == Price::ZERO => {
                Err(bad_value("strike", "rounds to zero or less; raise strike_decimals in the terms"))
            }
            Some(new) => Ok(new.decimal()),
            None => Err(Error::of(Refusal::TooLarge { what: format!("the new strike of {old}") })),
        }
    }

    /// The new size of a contract of futures and options, in shares, rounded as the terms say.
    pub fn size(&self, old: Decimal) -> Result<Decimal, Error> {
        let old: Shares = value("size", old)?;
        let Some(scaling) = self.treatment.scaling() else { return Ok(old.decimal()) };
        Ok(self.terms.new_size(scaling, old, "the contract").map_err(Error::of)?.decimal())
    }

    /// The new quantity of each position in one series, in the order given.
    ///
    /// It takes the whole series, since the spare contracts go to the highest fractions in the market.
    pub fn allocate(&self, kind: Kind, positions: &[Position]) -> Result<Vec<i64>, Error> {
        let factor = match &self.treatment {
            Treatment::NoAdjustment => domain::Ratio::whole(1),
            Treatment::Scale(scaling) => self.terms.position_factor(scaling, kind.inner()),
            Treatment::Settle(_) => domain::Ratio::whole(0),
        };
        let mut sorted = Vec::new();
        for (place, position) in positions.iter().enumerate() {
            let holder =
                Holder::new(value("member", &position.member)?, value("account", &position.account)?);
            let quantity: Quantity = value("quantity", position.quantity)?;
            sorted.push(((holder, quantity), place));
        }
        sorted.sort();
        let (series, places): (Vec<(Holder, Quantity)>, Vec<usize>) = sorted.into_iter().unzip();
        require_whole_series(&series)?;
        let too_large = || Error::of(Refusal::TooLarge { what: "the new open interest".into() });
        let allocated = allocate(&series, &factor, self.terms.allocation).ok_or_else(too_large)?;
        let mut quantities = vec![0; places.len()];
        for (place, quantity) in places.into_iter().zip(allocated) {
            quantities[place] = quantity.get();
        }
        Ok(quantities)
    }
}

fn require_whole_series(sorted: &[(Holder, Quantity)]) -> Result<(), Error> {
    if let Some([(holder, _), _]) = sorted.array_windows().find(|[one, next]| one.0 == next.0) {
        return Err(bad_value("positions", &format!("has {holder} twice; give its net position once")));
    }
    let net: Quantity = sorted.iter().map(|(_, quantity)| *quantity).sum();
    if !net.is_zero() {
        return Err(bad_value(
            "positions",
            &format!("has longs and shorts that differ by {net}; give the whole series"),
        ));
    }
    Ok(())
}

impl Ratio {
    /// Rounded half away from zero. `None` if a [`Decimal`] cannot hold that many digits.
    pub fn to_decimal(&self, decimals: u32) -> Option<Decimal> {
        if decimals > Decimal::MAX_SCALE {
            return None;
        }
        Decimal::from_str_exact(&self.0.to_fixed(decimals)).ok()
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Kind {
    fn inner(self) -> domain::Kind {
        match self {
            Self::Future => domain::Kind::Future,
            Self::Call => domain::Kind::Call,
            Self::Put => domain::Kind::Put,
            Self::Cfd => domain::Kind::Cfd,
        }
    }
}

impl Position {
    /// Short is negative.
    pub fn new(member: &str, account: &str, quantity: i64) -> Self {
        Self { member: member.to_owned(), account: account.to_owned(), quantity }
    }
}

/// By the parser that reads it from a file, so that the limits are the same.
fn value<T: FromStr<Err = Invalid>>(name: &str, given: impl ToString) -> Result<T, Error> {
    given.to_string().parse().map_err(|fault| Error::of(Refusal::bad_value(name, fault)))
}

fn bad_value(name: &str, fault: &str) -> Error {
    Error::of(Refusal::bad_value(name, Invalid(fault.into())))
}
