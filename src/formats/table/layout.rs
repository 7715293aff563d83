//! A sender's options, kept in a small TOML file so that a job says them once.

use std::{collections::BTreeMap, str::FromStr};

use serde::Deserialize;

use super::{DateOrder, DecimalMark, HiddenRows, Options, TrailerCount};
use crate::{
    domain::{Invalid, refusal::Refusal},
    formats::Upload,
};

pub struct Layout(pub Options);

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
struct Keys {
    map: Pairs,
    r#where: Pairs,
    ignore: Texts,
    sheet: Option<String>,
    dates: Option<DateOrder>,
    decimal: Option<DecimalMark>,
    hidden: Option<HiddenRows>,
    trailer: Option<TrailerCount>,
    ignore_title: Texts,
    price_unit: Option<String>,
    strike_unit: Option<String>,
    quantity_unit: Option<String>,
    no_totals: bool,
    drop_duplicates: bool,
    add_repeats: bool,
    signed_quantities: bool,
    exact_exponents: bool,
    no_quotes: bool,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected text in quotes, or a list of it")]
enum Texts {
    One(String),
    Many(Vec<String>),
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a table of text in quotes, or a list such as [\"a=b\"]")]
enum Pairs {
    /// As they are typed in a command.
    Typed(Texts),
    Table(BTreeMap<String, Texts>),
}

impl Default for Texts {
    fn default() -> Self {
        Self::Many(Vec::new())
    }
}

impl Default for Pairs {
    fn default() -> Self {
        Self::Typed(Texts::default())
    }
}

impl Texts {
    fn into_vec(self) -> Vec<String> {
        match self {
            Self::One(text) => vec![text],
            Self::Many(texts) => texts,
        }
    }
}

impl Pairs {
    fn parse<T: FromStr<Err = Invalid>>(self) -> Result<Vec<T>, Invalid> {
        let mut typed = Vec::new();
        match self {
            Self::Typed(texts) => typed = texts.into_vec(),
            Self::Table(table) => {
                for (name, values) in table {
                    typed.extend(values.into_vec().iter().map(|value| format!("{name}={value}")));
                }
            }
        }
        typed.iter().map(|pair| pair.parse()).collect()
    }
}

impl Layout {
    pub fn read(upload: &Upload) -> Result<Self, Refusal> {
        let text = upload.unix_text()?;
        let refuse = |fault: String| upload.unreadable(format!("it is no valid layout: {fault}; fix it"));
        let keys: Keys = toml::from_str(&text).map_err(|fault| {
            let start = fault.span().map_or(0, |span| span.start);
            let line = text.bytes().take(start).filter(|byte| *byte == b'\n').count() + 1;
            refuse(format!("line {line}: {:.300}", fault.message()))
        })?;
        Ok(Self(Options {
            map: keys.map.parse().map_err(|fault| refuse(format!("in map, {fault}")))?,
            conditions: keys.r#where.parse().map_err(|fault| refuse(format!("in where, {fault}")))?,
            ignore: keys.ignore.into_vec(),
            ignore_title: keys.ignore_title.into_vec(),
            sheet: keys.sheet,
            dates: keys.dates,
            decimal: keys.decimal,
            hidden: keys.hidden,
            trailer: keys.trailer,
            price_unit: keys.price_unit,
            strike_unit: keys.strike_unit,
            quantity_unit: keys.quantity_unit,
            no_totals: keys.no_totals,
            drop_duplicates: keys.drop_duplicates,
            add_repeats: keys.add_repeats,
            signed_quantities: keys.signed_quantities,
            exact_exponents: keys.exact_exponents,
            no_quotes: keys.no_quotes,
            ..Options::default()
        }))
    }
}
