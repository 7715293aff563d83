//! An action's terms, and the way from them to a treatment.

mod basket;
mod conversion;
mod key;
mod kinds;
mod rulebooks;
mod scale;
mod treatment;
mod work;
mod working;

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::domain::{
    ActionId, ContractCode, Date, Digest, Invalid, Isin, MAX_DECIMALS, Price, Reason, Share,
    allocation::Allocation, if_dated, is_undated, refusal::Refusal, undated,
};

pub use basket::{Basket, Substitution};
pub use key::{Key, KeyType};
pub use kinds::{ActionKind, Combined};
pub use rulebooks::{Rulebook, SIZE_DECIMALS, STRIKE_DECIMALS};
pub use treatment::{Method, OptionValue, Received, Scaling, Settlement, ShareOutcome, Treatment};
pub use working::{Figure, Working};

// A run's digest covers this stored form, so a new key must be left out of it while it is unused.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Terms {
    pub id: ActionId,
    pub share: Share,
    #[serde(flatten)]
    pub kind: ActionKind,
    /// Only provisional terms may lack it.
    #[serde(default = "undated", skip_serializing_if = "is_undated")]
    pub ex_date: Date,
    pub announced: Option<Date>,
    pub isin: Option<Isin>,
    /// Overrules the kind's own method, and the rulebook's.
    pub method: Option<Method>,
    #[serde(default)]
    pub allocation: Allocation,
    /// Each of these three overrules the rulebook.
    pub ratio_decimals: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub strike_decimals: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size_decimals: Option<u32>,
    /// The exchange's code for the contract that replaces each source contract.
    #[serde(default)]
    pub new_codes: BTreeMap<ContractCode, ContractCode>,
    /// Whether cash evens out what rounding moves.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub equalise: bool,
    /// Left out for the JSE's.
    #[serde(default, skip_serializing_if = "Rulebook::is_jse")]
    pub rulebook: Rulebook,
    /// The step in prices, under the NSE's rulebook.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tick: Option<Price>,
    /// Whether a size may stand that rounding moves by over 1%.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub accept_rounded_size: bool,
    /// The price of one unit of the other currency, for amounts that are in one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fx_rate: Option<Price>,
    /// Such terms may lack their amounts and dates, and cannot run.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub provisional: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub record_date: Option<Date>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pay_date: Option<Date>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<Reason>,
}

/// Terms as they are handed in.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Submission {
    pub terms: Terms,
    /// Derived from the calendar when it is left out.
    pub ldt: Option<Date>,
    pub source: Option<Source>,
}

/// The notice that terms came from, for an approver to check them against.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Source {
    pub name: String,
    pub sha256: Digest,
    /// For each key of the terms, the notice's own words.
    pub words: BTreeMap<String, String>,
    /// For each key that the notice gives one plain value, that value.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub values: BTreeMap<String, String>,
}

impl Terms {
    pub const METHOD: Key =
        Key::optional("method", KeyType::Choice(&["position", "size"]), "Overrules the kind's method");

    /// The keys that any kind takes.
    pub const KEYS: &[Key] = &[
        Key::required("id", KeyType::Code, "The action's reference, such as its notice's number"),
        Key::required("share", KeyType::Code, "The share's code"),
        Key::required("kind", KeyType::Choice(ActionKind::NAMES), "The kind of action"),
        Key::optional("ldt", KeyType::Date, "The last day to trade; derived if left out"),
        Key::required("ex_date", KeyType::Date, "The business day after LDT"),
        Key::optional("record_date", KeyType::Date, "The record date, which no figure rests on"),
        Key::optional("pay_date", KeyType::Date, "The day of payment, likewise"),
        Key::optional("announced", KeyType::Date, "The notice's date"),
        Key::optional("isin", KeyType::Code, "The share's ISIN, for the record"),
        Key::optional(
            "new_codes",
            KeyType::Codes,
            "The exchange's code for each new contract, by source contract",
        ),
        Key::optional(
            "fx_rate",
            KeyType::Number,
            "For amounts in another currency, the price of one unit of it",
        ),
        Key::optional(
            "provisional",
            KeyType::Flag,
            "The terms may lack amounts and dates, and cannot run until they are amended",
        ),
        Key::optional("note", KeyType::Text, "Anything that should be kept with the terms"),
        Key::optional(
            "rulebook",
            KeyType::Choice(Rulebook::NAMES),
            "Whose method and rounding; the market's if left out",
        ),
        Self::METHOD,
        Key::optional(
            "allocation",
            KeyType::Choice(&["market", "member"]),
            "Among whom spare contracts are shared first",
        ),
        Key::optional("ratio_decimals", KeyType::Decimals, "Rounds R before use; the JSE leaves it exact"),
        Key::optional("strike_decimals", KeyType::Decimals, "Decimals of a new strike; 2 for the JSE"),
        Key::optional("size_decimals", KeyType::Decimals, "Decimals of a new size; 0 for the JSE"),
        Key::optional("tick", KeyType::Number, "The step in prices under the rulebook nse; 0.05 if left out"),
        Key::optional("accept_rounded_size", KeyType::Flag, "Accepts a size that rounding moves by over 1%"),
        Key::optional(
            "equalise",
            KeyType::Flag,
            "Evens out the rounding in cash, at each series' price on LDT",
        ),
    ];

    /// Refuses terms that make no sense at any close.
    pub fn check(&self) -> Result<(), Invalid> {
        if self.announced.is_some_and(|announced| announced > self.ex_date) {
            return Err(Invalid("announced is after ex_date; check both dates".into()));
        }
        if self.shares()[1..].contains(&self.share) {
            return Err(Invalid(format!(
                "{} cannot turn into, or receive, itself; check into and receives",
                self.share
            )));
        }
        if self.tick.is_some() && self.rulebook != Rulebook::Nse {
            return Err(Invalid(
                "tick is a key of the rulebook nse alone; leave it out, or give strike_decimals".into(),
            ));
        }
        self.check_conversion()?;
        let rules = self.rulebook.rules();
        rules.check(self)?;
        self.kind.rule().check(self.method.or(rules.method(&self.kind)))
    }

    pub fn known_ex_date(&self) -> Option<Date> {
        if_dated(self.ex_date)
    }

    /// Whether `new` terms move a known ex-date, or make final terms provisional.
    pub fn is_rescheduled_by(&self, new: &Self) -> bool {
        self.known_ex_date().is_some_and(|ex_date| ex_date != new.ex_date)
            || (new.provisional && !self.provisional)
    }

    /// The keys that provisional terms lack, and that a run would need.
    pub fn lacking(&self) -> Vec<String> {
        let mut keys = self.kind.lacking();
        keys.extend(self.lacks_fx_rate().then(|| "fx_rate".into()));
        keys.extend(is_undated(&self.ex_date).then(|| "ex_date".into()));
        keys
    }

    /// Why provisional terms cannot run.
    pub fn not_final(&self) -> Refusal {
        Refusal::ActionProvisional { action: self.id.clone(), lacking: self.lacking() }
    }

    /// `None` for a kind that scales nothing.
    fn method(&self) -> Option<Method> {
        let own = self.kind.rule().method()?;
        let of_rulebook = self.rulebook.rules().method(&self.kind);
        let default = match &self.kind {
            ActionKind::Combined(steps) => steps.method_under(of_rulebook),
            _ => of_rulebook,
        };
        Some(self.method.or(default).unwrap_or(own))
    }

    /// Whether the rulebook takes an amount off every price, in place of a ratio.
    fn deducts(&self) -> bool {
        self.rulebook.rules().deduction(&self.kind, &mut Working::default()).is_some()
    }

    /// The share whose close on LDT the formula takes.
    pub fn priced_share(&self) -> &Share {
        self.kind.rule().priced_share().unwrap_or(&self.share)
    }

    pub fn share_outcome(&self) -> ShareOutcome {
        self.kind.rule().share_outcome()
    }

    /// The action's own share, then every other that the terms name.
    pub fn shares(&self) -> Vec<Share> {
        [self.share.clone()].into_iter().chain(self.kind.rule().other_shares()).collect()
    }

    /// The subscription or takeover price, unless it is nothing.
    pub fn share_price(&self) -> Option<Price> {
        self.converted(&mut Working::default())?.rule().share_price().filter(|price| *price != Price::ZERO)
    }

    /// The ordinary dividend on each share, unless it is nothing or has been taken off the prices.
    pub fn dividend(&self) -> Option<Price> {
        let dividend = self.converted(&mut Working::default())?.rule().dividend();
        Price::rounded(&dividend, MAX_DECIMALS).filter(|dividend| *dividend != Price::ZERO && !self.deducts())
    }

    /// Whether a run may scale positions or sizes, and so may round them.
    pub fn may_scale(&self) -> bool {
        self.kind.rule().method().is_some() || self.shares().len() > 1
    }

    /// Whether a run may pay cash at the series' prices on LDT.
    pub fn may_take_prices(&self) -> bool {
        (self.equalise && self.may_scale()) || self.share_outcome() == ShareOutcome::Ceases
    }

    /// Whether a run that treats positions so pays cash at their prices on LDT.
    pub fn takes_prices(&self, treatment: &Treatment) -> bool {
        match treatment {
            Treatment::NoAdjustment => false,
            Treatment::Scale(_) => self.equalise,
            Treatment::Settle(_) => true,
        }
    }

    pub fn needs_close(&self) -> bool {
        self.kind.rule().needs_close() && !self.deducts()
    }

    /// Whether a run may change positions, which for some kinds depends on the close.
    pub fn may_adjust(&self) -> bool {
        self.kind.rule().method().is_some() || self.share_outcome() != ShareOutcome::Continues
    }

    /// Whether a run may move positions into new contracts.
    pub fn lists_contracts(&self) -> bool {
        self.shares().len() > 1 || self.method() == Some(Method::Size)
    }

    /// Whether a nomination may come to have an effect.
    pub fn may_list_contracts(&self) -> bool {
        self.lists_contracts() || !self.kind.is_complete()
    }

    /// `rights issue on ADW`.
    pub fn title(&self) -> String {
        format!("{} on {}", self.kind.name().replace('_', " "), self.share)
    }
}
