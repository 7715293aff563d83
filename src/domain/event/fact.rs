//! The payloads of events that move no position.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use crate::domain::{
    Account, ActionId, ContractCode, Date, Digest, Holder, Isin, Member, Price, Reason, Series, Share,
    Shares, if_dated, is_undated,
    terms::{Basket, Source, Terms},
    undated,
    value::row::{Cell, ColumnType},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema, strum::Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Class {
    Standard,
    /// Never fungible with another contract, and lives only until its open interest is zero.
    Temporary,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Listing {
    pub code: ContractCode,
    pub share: Share,
    pub size: Shares,
    pub class: Class,
    pub parent: Option<ContractCode>,
    /// The action whose run listed it.
    pub action: Option<ActionId>,
    /// Its first day; without one, it has always been there.
    pub listed_on: Option<Date>,
    pub isin: Option<Isin>,
    /// What it delivered when it was listed, where that is more than its share.
    pub basket: Option<Basket>,
    /// Whether its futures and CFDs pass an ordinary dividend from shorts to longs. Unless it is said, they do not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pays_dividends: Option<bool>,
    /// Physical, unless it is said.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub settlement: Option<SettlementMethod>,
}

impl Listing {
    pub fn pays_dividends(&self) -> bool {
        self.pays_dividends.unwrap_or_default()
    }

    pub fn settlement(&self) -> SettlementMethod {
        self.settlement.unwrap_or_default()
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema, strum::Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum SettlementMethod {
    #[default]
    Physical,
    Cash,
}

/// Heads the opening positions of one series.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Opening {
    pub share: Share,
    pub series: Series,
    /// The holder who took the imbalance, in a book that keeps only its own side.
    pub against: Option<Holder>,
    /// Of the positions, so that the same file is known when it comes again.
    pub digest: Digest,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Announcement {
    pub terms: Terms,
    /// Only provisional terms may lack it.
    #[serde(default = "undated", skip_serializing_if = "is_undated")]
    pub ldt: Date,
    pub source: Option<Source>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Close {
    pub share: Share,
    pub date: Date,
    pub price: Price,
    /// Whether someone overruled the guard on unlikely prices.
    pub confirmed: bool,
    /// Why it replaces an earlier close of the same day.
    pub reason: Option<Reason>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Nomination {
    pub action: ActionId,
    pub share: Share,
    pub member: Member,
    /// The account that receives the new positions; without one, they stay with each client.
    pub principal: Option<Account>,
    pub date: Date,
}

/// An account in the register.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Registration {
    pub holder: Holder,
    pub r#type: AccountType,
    pub name: Option<Reason>,
    /// Its last day.
    pub closed_on: Option<Date>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema, strum::Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum AccountType {
    /// The member's own.
    House,
    Client,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Day {
    pub date: Date,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Termination {
    pub contract: ContractCode,
    pub share: Share,
    pub date: Date,
    pub quiet_days: u16,
    pub reason: Option<Reason>,
}

impl Cell for Class {
    const TYPE: ColumnType = ColumnType::Text;
}

impl Cell for SettlementMethod {
    const TYPE: ColumnType = ColumnType::Text;
}

impl Cell for AccountType {
    const TYPE: ColumnType = ColumnType::Text;
}

impl Announcement {
    /// The keys in which the two differ, in words.
    pub fn changes_to(&self, new: &Self) -> String {
        let [old, new] = [self, new].map(Self::keys);
        let dropped = old.keys().filter(|key| !new.contains_key(*key));
        let mut changed = Vec::new();
        for key in new.keys().chain(dropped).filter(|key| old.get(*key) != new.get(*key)) {
            let [was, is] = [&old, &new].map(|keys| keys.get(key).map(Value::to_string));
            changed.push(match (was, is) {
                (Some(was), Some(is)) => format!("{key} {is}, not {was}"),
                (Some(was), None) => format!("no {key}, which was {was}"),
                // An amount that terms leave out is stored as zero.
                (None, Some(is)) if is == r#""0.00""# => continue,
                (None, is) => format!("{key} {}, which is new", is.unwrap_or_default()),
            });
        }
        if changed.is_empty() { "the same terms".into() } else { changed.join("; ") }
    }

    /// Those that have a value, with the ones that the stored form leaves out.
    fn keys(&self) -> Map<String, Value> {
        let Self { terms, ldt, .. } = self;
        let mut keys = json!(terms);
        keys["ldt"] = json!(if_dated(*ldt));
        keys["rulebook"] = json!(terms.rulebook);
        keys["equalise"] = terms.equalise.into();
        keys["provisional"] = terms.provisional.into();
        let given = keys.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null());
        given.map(|(key, value)| (key.clone(), value.clone())).collect()
    }
}
