//! Checking each key of the terms, and putting its value in the form that is stored.

use std::str::FromStr;

use serde_json::Value;

use super::Fields;
use crate::domain::{
    Amount, ContractCode, Currency, Invalid, MAX_DECIMALS, Price, Ratio, Reason, ShareCount,
    event::Market,
    parse_date,
    terms::{ActionKind, Key, KeyType, Terms},
};

/// The most keys that are reported at once.
const MAX_FAULTS: usize = 100;

/// Each beside the key that it is about.
pub type Faults = Vec<(String, String)>;

/// Gives all that is wrong at once.
pub fn check_terms(given: &Fields, market: &Market) -> Result<Fields, Faults> {
    let is_provisional = given.get("provisional").and_then(|value| flag(value).ok()).unwrap_or_default();
    Checker { market, is_provisional }.of_kind(given, Terms::KEYS)
}

struct Checker<'a> {
    market: &'a Market,
    is_provisional: bool,
}

impl Checker<'_> {
    /// A table that has these keys, and those of its kind.
    fn of_kind(&self, given: &Fields, common: &[Key]) -> Result<Fields, Faults> {
        let kind = kind_of(given);
        let keys: Vec<Key> = common.iter().chain(ActionKind::keys(&kind)).copied().collect();
        // Which keys are unknown depends on the kind, so an unknown kind is reported alone.
        let is_judged = |name: &str| {
            ActionKind::NAMES.contains(&kind.as_str()) || keys.iter().any(|key| key.name == name)
        };
        let judged = given.iter().filter(|(name, _)| is_judged(name));
        self.table(&judged.map(|(name, value)| (name.clone(), value.clone())).collect(), &keys)
    }

    fn table(&self, given: &Fields, keys: &[Key]) -> Result<Fields, Faults> {
        let mut checked = Fields::new();
        let mut faults = Vec::new();
        for (name, value) in given.iter().filter(|(_, value)| !value.is_null()) {
            match keys.iter().find(|key| key.name == name).map(|key| self.canonical(key.form, value)) {
                Some(Ok(value)) => {
                    checked.insert(name.clone(), value);
                }
                Some(Err(fault)) => faults.push((name.clone(), format!("{name}: {fault}"))),
                None => faults.push((name.clone(), unknown(name, keys))),
            }
            if faults.len() == MAX_FAULTS {
                break;
            }
        }
        let is_needed = |key: &&Key| key.required && !(self.is_provisional && key.may_follow());
        for key in keys.iter().filter(is_needed).filter(|key| given.get(key.name).is_none_or(Value::is_null))
        {
            faults.push((key.name.into(), format!("{} is missing ({})", key.name, key.help)));
        }
        if faults.is_empty() { Ok(checked) } else { Err(faults) }
    }

    fn step(&self, given: &Fields) -> Result<Fields, Invalid> {
        const KEYS: &[Key] =
            &[Key::required("kind", KeyType::Choice(ActionKind::STEPS), "The kind of event"), Terms::METHOD];
        // Before its keys are looked at, so that steps never nest.
        if kind_of(given) == "combined" {
            return Err(Invalid("kind: a step cannot have steps of its own".into()));
        }
        self.of_kind(given, KEYS).map_err(joined)
    }

    /// The value as [`Terms`] stores it.
    fn canonical(&self, form: KeyType, value: &Value) -> Result<Value, Invalid> {
        match (form, value) {
            (KeyType::Tables(keys), _) => tables(value)?
                .into_iter()
                .map(|table| self.table(table, keys).map(Value::from).map_err(joined))
                .collect(),
            (KeyType::Steps, _) => {
                let step = |(number, table): (usize, &Fields)| {
                    self.step(table)
                        .map(Value::from)
                        .map_err(|fault| Invalid(format!("in step {number}, {fault}")))
                };
                (1..).zip(tables(value)?).map(step).collect()
            }
            (KeyType::Codes, Value::Object(codes)) => {
                let pair = |(from, to): (&String, &Value)| {
                    Ok((from.parse::<ContractCode>()?.to_string(), self.canonical(KeyType::Code, to)?))
                };
                Ok(codes.iter().map(pair).collect::<Result<Fields, Invalid>>()?.into())
            }
            (KeyType::Codes, _) => Err(Invalid("must be a table such as { ADWQ = \"ADWX\" }".into())),
            (KeyType::Flag, _) => flag(value).map(Value::from),
            (_, Value::Number(whole)) if whole.is_u64() => self.canonical(form, &whole.to_string().into()),
            (KeyType::Code, Value::String(text)) => parsed::<ContractCode>(text),
            (KeyType::Date, Value::String(text)) => Ok(parse_date(text)?.to_string().into()),
            (KeyType::Shares, Value::String(text)) => parsed::<ShareCount>(text),
            (KeyType::Ratio, Value::String(text)) => parsed::<Ratio>(text),
            (KeyType::Text, Value::String(text)) => parsed::<Reason>(text),
            (KeyType::Price, Value::String(text)) => Ok(self.price(text)?.to_string().into()),
            (KeyType::Amount, Value::String(text)) => Ok(self.amount(text)?.to_string().into()),
            (KeyType::Number, Value::String(text)) => match self.market.price(text)? {
                price if price == Price::ZERO => Err(Invalid::text(text, "must be above zero")),
                price => Ok(price.to_string().into()),
            },
            (KeyType::Decimals, Value::String(text)) => match text.trim().parse::<u32>() {
                Ok(decimals @ ..=MAX_DECIMALS) => Ok(decimals.into()),
                _ => Err(Invalid::text(text, &format!("is not a whole number from 0 to {MAX_DECIMALS}"))),
            },
            (KeyType::Choice(choices), Value::String(text)) => match text.trim().to_lowercase() {
                choice if choices.contains(&choice.as_str()) => Ok(choice.into()),
                _ => Err(Invalid::text(text, &format!("is none of {}", choices.join(", ")))),
            },
            _ => Err(Invalid("must be one value, written as text".into())),
        }
    }

    /// Notices give some in rand and some in cents, so one with no unit is never guessed at.
    fn price(&self, text: &str) -> Result<Price, Invalid> {
        let price = self.market.price(text)?;
        let is_bare = !text.contains(|letter: char| !letter.is_ascii_digit() && !matches!(letter, '.' | ' '));
        if !is_bare || price == Price::ZERO {
            return Ok(price);
        }
        let Market { currency, minor_unit, .. } = self.market;
        let hundredths = if *currency == Currency::RAND { "cents" } else { "its hundredths" };
        let other = minor_unit
            .as_ref()
            .map(|unit| format!(" or \"{text}{unit}\" for {hundredths}"))
            .unwrap_or_default();
        let fault = format!("has no unit; write \"{}\" for {}{other}", currency.show(text), currency.name());
        Err(Invalid::text(text, &fault))
    }

    fn amount(&self, text: &str) -> Result<Amount, Invalid> {
        let code = text.trim().get(..3).and_then(|code| code.parse::<Currency>().ok());
        match code.filter(|code| *code != self.market.currency) {
            Some(_) => text.parse(),
            None => self.price(text).map(Amount::from),
        }
    }
}

fn kind_of(table: &Fields) -> String {
    table.get("kind").and_then(Value::as_str).unwrap_or_default().trim().to_lowercase()
}

fn tables(value: &Value) -> Result<Vec<&Fields>, Invalid> {
    let tables = value.as_array().and_then(|items| items.iter().map(Value::as_object).collect());
    tables.ok_or_else(|| Invalid("must be a list of tables, each under its own [[heading]]".into()))
}

fn flag(value: &Value) -> Result<bool, Invalid> {
    match value {
        Value::Bool(flag) => Ok(*flag),
        Value::String(text) => {
            text.trim().to_lowercase().parse().map_err(|_| Invalid::text(text, "is neither true nor false"))
        }
        _ => Err(Invalid("must be true or false".into())),
    }
}

fn parsed<T: FromStr<Err = Invalid> + ToString>(text: &str) -> Result<Value, Invalid> {
    Ok(text.parse::<T>()?.to_string().into())
}

fn joined(faults: Faults) -> Invalid {
    Invalid(faults.into_iter().map(|(_, fault)| fault).collect::<Vec<_>>().join("; "))
}

fn unknown(name: &str, keys: &[Key]) -> String {
    let takes_it = |kind: &&&str| ActionKind::keys(kind).iter().any(|key| key.name == name);
    let fault = match ActionKind::NAMES.iter().find(takes_it) {
        Some(other) => format!("is a key of {other}, not of this kind"),
        None if Terms::KEYS.iter().any(|key| key.name == name) => {
            "is a key of the whole terms, so put it above the first [[heading]]".into()
        }
        None => "is no known key".into(),
    };
    format!(
        "{}; the nearest is {}",
        Invalid::text(name, &fault),
        nearest(name, keys.iter().map(|key| key.name))
    )
}

fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> &'a str {
    let name: String = name.to_lowercase().chars().take(40).collect();
    known.min_by_key(|known| strsim::damerau_levenshtein(&name, known)).unwrap_or_default()
}
