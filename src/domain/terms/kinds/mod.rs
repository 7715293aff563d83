//! The kinds of action. To add one, write its file and name it in the list below.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Key, Method, ShareOutcome, Treatment, Working};
use crate::domain::{Amount, Invalid, MAX_DECIMALS, Price, Ratio, Share, refusal::Refusal};

pub use combined::Combined;
use incomplete::Incomplete;

/// The way from one kind's own terms to a treatment. Everything after that is shared.
///
/// Its amounts are converted before it is asked for any figure.
pub trait Rule {
    /// The method unless the terms name another; `None` for a kind that scales nothing.
    fn method(&self) -> Option<Method>;

    fn needs_close(&self) -> bool {
        false
    }

    /// The share whose close it takes, if that is not its own.
    fn priced_share(&self) -> Option<&Share> {
        None
    }

    /// Those that may be in another currency, each with its key.
    fn amounts(&mut self) -> Vec<(String, &mut Amount)> {
        Vec::new()
    }

    /// How many shares a holder of one has afterwards, without paying for any.
    fn shares_after(&self) -> Ratio {
        Ratio::whole(1)
    }

    /// A price for one share that the terms name, and that its close should be of the same scale as.
    fn share_price(&self) -> Option<Price> {
        None
    }

    /// The ordinary dividend on each share that goes ex with it.
    fn dividend(&self) -> Ratio {
        Ratio::whole(0)
    }

    fn share_outcome(&self) -> ShareOutcome {
        ShareOutcome::Continues
    }

    /// Those that the share turns into, or that its holders receive.
    fn other_shares(&self) -> Vec<Share> {
        let outcome = self.share_outcome();
        let received = outcome.received().iter().map(|received| &received.share);
        outcome.successor().into_iter().chain(received).cloned().collect()
    }

    /// Refuses terms that make no sense at any close. `method` is the one that the terms or their rulebook set.
    fn check(&self, _method: Option<Method>) -> Result<(), Invalid> {
        Ok(())
    }

    /// `close` is zero for a kind that needs none.
    fn treat(&self, close: &Ratio, working: &mut Working) -> Result<Treatment, Refusal>;
}

/// Refuses a payment that leaves nothing of the share's price.
fn require_positive(close: &Ratio, adjusted: &Ratio) -> Result<(), Refusal> {
    if adjusted.is_positive() {
        return Ok(());
    }
    let close = Price::rounded(close, MAX_DECIMALS).unwrap_or_default();
    Err(Refusal::AdjustedPriceNotPositive { close, adjusted: adjusted.price() })
}

fn above_zero(key: &str, amount: Amount) -> Result<(), Invalid> {
    if amount.is_zero() { Err(Invalid(format!("{key} must be above zero"))) } else { Ok(()) }
}

macro_rules! kinds {
    ($($name:literal => $variant:ident($terms:ty),)*) => {
        #[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
        #[serde(tag = "kind")]
        pub enum ActionKind {
            $(#[serde(rename = $name)] $variant($terms),)*
            #[serde(untagged)]
            Incomplete(Incomplete),
        }

        impl ActionKind {
            pub const NAMES: &[&str] = &[$($name),*];

            /// The keys that the named kind takes beside [`super::Terms::KEYS`].
            pub fn keys(name: &str) -> &'static [Key] {
                match name {
                    $($name => <$terms>::KEYS,)*
                    _ => &[],
                }
            }

            pub fn name(&self) -> &'static str {
                match self {
                    $(Self::$variant(_) => $name,)*
                    Self::Incomplete(terms) => terms.name(),
                }
            }

            pub(super) fn rule(&self) -> &dyn Rule {
                match self {
                    $(Self::$variant(terms) => terms,)*
                    Self::Incomplete(terms) => terms,
                }
            }

            pub(super) fn amounts(&mut self) -> Vec<(String, &mut Amount)> {
                match self {
                    $(Self::$variant(terms) => terms.amounts(),)*
                    Self::Incomplete(_) => Vec::new(),
                }
            }
        }
    };
}

impl ActionKind {
    /// The kinds that can be one step of several.
    pub const STEPS: &[&str] = &[
        "capital_reduction",
        "rights_issue",
        "special_dividend",
        "cash_dividend",
        "split",
        "consolidation",
        "capitalisation_issue",
        "share_merger",
        "name_change",
        "unbundling",
        "no_adjustment",
        "manual",
    ];

    /// Whether it is of this kind, or has a step that is.
    pub fn includes(&self, name: &str) -> bool {
        match self {
            Self::Combined(combined) => combined.kinds().any(|kind| kind.name() == name),
            kind => kind.name() == name,
        }
    }

    pub fn is_complete(&self) -> bool {
        !matches!(self, Self::Incomplete(_))
    }

    /// Those of its own keys that it needs, and lacks.
    pub(super) fn lacking(&self) -> Vec<String> {
        if let Self::Incomplete(terms) = self { terms.lacking() } else { Vec::new() }
    }
}

mod capital_reduction;
mod capitalisation_issue;
mod cash_dividend;
mod cash_settlement;
mod combined;
mod incomplete;
mod manual;
mod name_change;
mod no_adjustment;
mod rights_issue;
mod share_merger;
mod split;
mod unbundling;

kinds! {
    "capital_reduction" => CapitalReduction(capital_reduction::CapitalReduction),
    "rights_issue" => RightsIssue(rights_issue::RightsIssue),
    "special_dividend" => SpecialDividend(capital_reduction::CapitalReduction),
    "cash_dividend" => CashDividend(cash_dividend::CashDividend),
    "split" => Split(split::Split),
    "consolidation" => Consolidation(split::Consolidation),
    "capitalisation_issue" => CapitalisationIssue(capitalisation_issue::CapitalisationIssue),
    "share_merger" => ShareMerger(share_merger::ShareMerger),
    "name_change" => NameChange(name_change::NameChange),
    "unbundling" => Unbundling(unbundling::Unbundling),
    "cash_takeover" => CashTakeover(cash_settlement::CashSettlement),
    "delisting" => Delisting(cash_settlement::CashSettlement),
    "combined" => Combined(combined::Combined),
    "no_adjustment" => NoAdjustment(no_adjustment::NoAdjustment),
    "manual" => Manual(manual::Manual),
}
