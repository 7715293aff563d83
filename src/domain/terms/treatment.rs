//! What the engine is to do. Every kind of action comes down to a treatment and an outcome.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::domain::{ContractCode, Date, Kind, Price, Ratio, Series, Share, ShareCount};

/// Which of a position's two dimensions takes up the change in price.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema, strum::Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Method {
    /// More or fewer contracts of the same size.
    Position,
    /// As many contracts, of a new size.
    Size,
}

/// What happens to positions.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Treatment {
    NoAdjustment,
    Scale(Scaling),
    Settle(Settlement),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Scaling {
    /// R: the share's price after the action, over its price before. Above zero.
    pub ratio: Ratio,
    pub method: Method,
    /// R before its rounding, where the rulebook works sizes out on that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub size_ratio: Option<Ratio>,
    /// What the rulebook takes off every price, in place of a ratio. R is then 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub deduction: Option<Price>,
    /// The exact R of the steps that come after an unbundling.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ratio_after_unbundling: Option<Ratio>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Settlement {
    pub price: Price,
    pub option_values: Vec<OptionValue>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct OptionValue {
    pub contract: Option<ContractCode>,
    pub kind: Kind,
    pub expiry: Date,
    pub strike: Price,
    pub value: Price,
}

/// What happens to the share itself.
#[derive(Debug, Clone, PartialEq)]
pub enum ShareOutcome {
    Continues,
    Merges(Share),
    Renamed(Share),
    /// It continues, without what its holders receive.
    Unbundles(Vec<Received>),
    Ceases,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Received {
    pub share: Share,
    pub per_share: ShareCount,
}

impl Treatment {
    /// Scales by R. The terms settle the method.
    pub fn scale(ratio: Ratio) -> Self {
        Self::Scale(Scaling::by(ratio))
    }

    /// R, which is 1 where nothing is scaled.
    pub fn ratio(&self) -> Ratio {
        self.scaling().map_or(Ratio::whole(1), |scaling| scaling.ratio.clone())
    }

    /// What a price of the share comes to on the ex-date, before any rounding.
    pub fn ex_price(&self, price: Price) -> Ratio {
        self.scaling().map_or(price.exact(), |scaling| scaling.ex_price(price.exact()))
    }

    pub fn scaling(&self) -> Option<&Scaling> {
        match self {
            Self::Scale(scaling) => Some(scaling),
            _ => None,
        }
    }
}

impl Scaling {
    pub fn by(ratio: Ratio) -> Self {
        Self {
            ratio,
            method: Method::Position,
            size_ratio: None,
            deduction: None,
            ratio_after_unbundling: None,
        }
    }

    pub fn ex_price(&self, price: Ratio) -> Ratio {
        price * &self.ratio - self.deduction.unwrap_or_default().exact()
    }

    /// The new size of a contract, before any rounding.
    pub fn exact_size(&self, old: Ratio) -> Ratio {
        match self.method {
            Method::Position => old,
            Method::Size => old / self.size_ratio.as_ref().unwrap_or(&self.ratio),
        }
    }

    /// It changes no price, so there is nothing to round.
    pub fn is_one_for_one(&self) -> bool {
        self.ratio == Ratio::whole(1) && self.deduction.is_none()
    }
}

impl Settlement {
    /// For each share: the price, or for an option its supplied value, else its intrinsic one.
    pub fn value_of(&self, series: &Series) -> Price {
        let supplied = self.option_values.iter().filter(|supplied| supplied.is_for(series));
        let supplied =
            supplied.max_by_key(|supplied| supplied.contract.is_some()).map(|supplied| supplied.value);
        supplied.or(series.intrinsic_value(self.price)).unwrap_or(self.price)
    }
}

impl OptionValue {
    pub fn is_for(&self, series: &Series) -> bool {
        (series.kind(), series.expiry(), series.strike()) == (self.kind, Some(self.expiry), Some(self.strike))
            && self.contract.iter().all(|contract| contract == series.contract())
    }
}

impl ShareOutcome {
    /// The share that takes this one's place.
    pub fn successor(&self) -> Option<&Share> {
        match self {
            Self::Merges(into) | Self::Renamed(into) => Some(into),
            _ => None,
        }
    }

    pub fn received(&self) -> &[Received] {
        if let Self::Unbundles(received) = self { received } else { &[] }
    }

    pub fn ends_the_share(&self) -> bool {
        self.successor().is_some() || *self == Self::Ceases
    }
}
