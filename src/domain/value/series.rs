//! The series of a contract.

use std::{fmt, str::FromStr, sync::Arc};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{ContractCode, Date, Invalid, Price, Ratio};

/// Declared in byte order of their names, so that Rust and SQL sort series alike.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Serialize,
    Deserialize,
    JsonSchema,
    strum::Display,
    strum::IntoStaticStr,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Kind {
    Call,
    Cfd,
    Future,
    Put,
}

impl Kind {
    pub fn is_option(self) -> bool {
        matches!(self, Self::Call | Self::Put)
    }
}

impl FromStr for Kind {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        [Self::Future, Self::Call, Self::Put, Self::Cfd]
            .into_iter()
            .find(|kind| text.trim().eq_ignore_ascii_case(kind.into()))
            .ok_or_else(|| Invalid::text(text, "is not future, call, put or cfd"))
    }
}

type Parts = (ContractCode, Kind, Option<Date>, Option<Price>);

/// What a position is held in. Stored as `["ADHQ","call","2010-06-17","6.10"]`.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "Parts")]
pub struct Series(Arc<Parts>);

impl Series {
    pub fn new(
        contract: ContractCode,
        kind: Kind,
        expiry: Option<Date>,
        strike: Option<Price>,
    ) -> Result<Self, Invalid> {
        let fault = match (kind, expiry, strike) {
            (Kind::Future | Kind::Call | Kind::Put, None, _) => "needs an expiry",
            (Kind::Cfd | Kind::Future, _, Some(_)) => "has no strike; leave it empty",
            (Kind::Call | Kind::Put, ..) if strike.unwrap_or_default() == Price::ZERO => {
                "needs a strike above zero"
            }
            _ => return Ok(Self(Arc::new((contract, kind, expiry, strike)))),
        };
        Err(Invalid(format!("a {kind} {fault}")))
    }

    pub fn contract(&self) -> &ContractCode {
        &self.0.0
    }

    pub fn kind(&self) -> Kind {
        self.0.1
    }

    pub fn expiry(&self) -> Option<Date> {
        self.0.2
    }

    pub fn strike(&self) -> Option<Price> {
        self.0.3
    }

    pub fn parts(&self) -> Parts {
        (*self.0).clone()
    }

    pub fn in_contract(&self, contract: ContractCode) -> Self {
        Self(Arc::new((contract, self.kind(), self.expiry(), self.strike())))
    }

    /// The same with another expiry day, if it has one.
    pub fn expiring_on(&self, day: Date) -> Self {
        Self(Arc::new((self.contract().clone(), self.kind(), self.expiry().map(|_| day), self.strike())))
    }

    /// The options are options on the contract's future of the same expiry.
    pub fn underlying_future(&self) -> Option<Self> {
        self.kind()
            .is_option()
            .then(|| Self(Arc::new((self.contract().clone(), Kind::Future, self.expiry(), None))))
    }

    /// Whether the series is still there after the close of `date`.
    pub fn outlives(&self, date: Date) -> bool {
        self.expiry().is_none_or(|expiry| expiry > date)
    }

    /// Whether the series is there during `date`, as it is on the day of its expiry.
    pub fn is_live_on(&self, date: Date) -> bool {
        self.expiry().is_none_or(|expiry| expiry >= date)
    }

    /// What an option gains its holder on each share at this price of the share. Below zero, it is out of the money.
    pub fn gain_if_exercised(&self, price: &Ratio) -> Option<Ratio> {
        let gain = price - self.strike()?.exact();
        Some(if self.kind() == Kind::Put { -gain } else { gain })
    }

    /// The same, or nothing.
    pub fn intrinsic_value(&self, price: Price) -> Option<Price> {
        let gain = self.gain_if_exercised(&price.exact())?;
        Some(Price::rounded(&gain, super::MAX_DECIMALS).unwrap_or(Price::ZERO))
    }
}

impl TryFrom<Parts> for Series {
    type Error = Invalid;

    fn try_from((contract, kind, expiry, strike): Parts) -> Result<Self, Invalid> {
        Self::new(contract, kind, expiry, strike)
    }
}

impl fmt::Display for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.contract(), self.kind())?;
        self.expiry().map_or(Ok(()), |expiry| write!(f, " {expiry}"))?;
        self.strike().map_or(Ok(()), |strike| write!(f, " {strike}"))
    }
}
