//! A run as the log holds it. [`crate::domain::run`] works one out.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Rules;
use crate::domain::{
    Account, Date, Digest, Member, Money, Price, Quantity, Ratio, Series, Share, Shares,
    terms::{Substitution, Terms, Treatment},
};

/// All that a run depends on, beside the book.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Inputs {
    pub terms: Terms,
    pub ldt: Date,
    pub close: Option<Price>,
    pub principals: BTreeMap<Member, Account>,
}

/// A run's inputs and results, complete, so that no replay has to work them out.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Run {
    pub rules: Rules,
    pub terms: Terms,
    pub ldt: Date,
    /// Absent for a kind that needs none.
    pub close: Option<Price>,
    /// The members whose new positions go to a principal account.
    pub principals: BTreeMap<Member, Account>,
    /// Of the above, the contracts' sizes, the positions at LDT and the prices that it paid on.
    pub digest: Digest,
    pub treatment: Treatment,
    /// The formula's figures, for display only.
    pub figures: BTreeMap<String, String>,
    pub series: Vec<Adjustment>,
    pub baskets: Vec<Substitution>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub dividends: Vec<Dividend>,
    /// All the cash that holders received. Others paid as much.
    #[serde(default, skip_serializing_if = "Money::is_zero")]
    pub paid: Money,
}

/// An ordinary dividend, as one series passed it on.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Dividend {
    pub series: Series,
    /// How many of the share one contract delivers.
    pub shares: Shares,
    /// At LDT.
    pub open_interest: Quantity,
}

/// What a run did to one series.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Adjustment {
    pub from: Series,
    /// Absent where the series is settled in cash.
    pub to: Option<Series>,
    /// Rand per share at which a series with no successor is closed out.
    pub value: Option<Price>,
    /// What each position was multiplied by, where it has a successor.
    pub factor: Option<Ratio>,
    /// The open interest at LDT.
    pub before: Quantity,
    /// What was allocated for it, before any netting.
    pub after: Quantity,
    /// Its settlement price on LDT, where the run paid cash on that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub price: Option<Price>,
}

impl Run {
    pub fn inputs(&self) -> Inputs {
        let Self { terms, ldt, close, principals, .. } = self;
        Inputs { terms: terms.clone(), ldt: *ldt, close: *close, principals: principals.clone() }
    }

    /// The binding parts in which the two differ. Figures for display bind nobody.
    pub fn differences(&self, other: &Self) -> Vec<&'static str> {
        let Self {
            rules,
            terms,
            ldt,
            close,
            principals,
            digest,
            treatment,
            figures: _,
            series,
            baskets,
            dividends,
            paid,
        } = self;
        let parts = [
            ("rules", *rules == other.rules),
            ("terms", *terms == other.terms),
            ("ldt", *ldt == other.ldt),
            ("close", *close == other.close),
            ("principals", *principals == other.principals),
            ("digest", *digest == other.digest),
            ("treatment", *treatment == other.treatment),
            ("series", *series == other.series),
            ("baskets", *baskets == other.baskets),
            ("dividends", *dividends == other.dividends),
            ("paid", *paid == other.paid),
        ];
        parts.into_iter().filter(|(_, is_same)| !is_same).map(|(name, _)| name).collect()
    }

    pub fn outcome(&self) -> &'static str {
        if self.treatment == Treatment::NoAdjustment { "no_adjustment" } else { "adjusted" }
    }

    /// Whether the run rests on this share's positions at LDT.
    pub fn adjusts(&self, share: &Share) -> bool {
        self.terms.share == *share && self.treatment != Treatment::NoAdjustment
    }

    /// Whether its cash rests on the series' price on this day, or on the lack of one.
    pub fn takes_price(&self, series: &Series, date: Date) -> bool {
        self.ldt == date && self.terms.takes_prices(&self.treatment) && self.adjustment_of(series).is_some()
    }

    /// The prices on which it paid cash.
    pub fn prices(&self) -> Vec<(&Series, Price)> {
        self.series.iter().filter_map(|adjustment| Some((&adjustment.from, adjustment.price?))).collect()
    }

    /// Each series whose positions at LDT it read, with its open interest.
    pub fn counted(&self) -> impl Iterator<Item = (&Series, Quantity)> {
        let adjusted = self.series.iter().map(|adjustment| (&adjustment.from, adjustment.before));
        adjusted.chain(self.dividends.iter().map(|dividend| (&dividend.series, dividend.open_interest)))
    }

    pub fn ratio(&self) -> Ratio {
        self.treatment.ratio()
    }

    pub fn adjustment_of(&self, series: &Series) -> Option<&Adjustment> {
        let place = self.series.binary_search_by(|adjustment| adjustment.from.cmp(series)).ok()?;
        self.series.get(place)
    }
}

impl Adjustment {
    pub fn factor(&self) -> Ratio {
        self.factor.clone().unwrap_or(Ratio::whole(0))
    }

    /// Futures and CFDs that stay in their contract only gain or lose contracts. All else is closed out.
    pub fn closes_out(&self) -> bool {
        self.from.kind().is_option() || self.moves()
    }

    pub fn moves(&self) -> bool {
        self.to.as_ref() != Some(&self.from)
    }
}
