//! Reading an action's terms. Each key is checked by its type, so a new kind needs nothing here.

mod boxes;
mod keys;

use serde_json::{Map, Value};
use toml::de::{DeTable, DeValue};

use super::{Limit, Upload};
use crate::domain::{
    event::Market,
    parse_date,
    refusal::Refusal,
    terms::{SIZE_DECIMALS, STRIKE_DECIMALS, Submission, Terms},
};

pub use boxes::{step_key, to_box, to_boxes};

/// Keys and their values, with every number still in its digits.
pub type Fields = Map<String, Value>;

/// Terms as they came. Their amounts mean nothing until the market is known.
pub enum GivenTerms {
    File(Upload),
    Keys(Fields),
}

impl GivenTerms {
    pub fn read(self, market: &Market) -> Result<Submission, Refusal> {
        match self {
            Self::File(upload) => read(&upload, market),
            Self::Keys(keys) => from_form(keys, market),
        }
    }
}

pub fn read(upload: &Upload, market: &Market) -> Result<Submission, Refusal> {
    upload.require_within(Limit::SMALL)?;
    let text = &upload.unix_text()?;
    let line_of = |offset: usize| text.bytes().take(offset).filter(|byte| *byte == b'\n').count() + 1;
    let refuse = |faults| Refusal::BadTerms { file: upload.name.clone(), faults };
    let table = DeTable::parse(text).map_err(|fault| {
        refuse(vec![format!(
            "line {}: not valid TOML: {}",
            line_of(fault.span().map_or(0, |span| span.start)),
            fault.message()
        )])
    })?;
    let place = |name: &str| {
        let key = table.get_ref().keys().find(|key| key.get_ref() == name);
        key.map(|key| format!("line {}: ", line_of(key.span().start))).unwrap_or_default()
    };
    from_fields(&fields(table.get_ref()), market).map_err(|faults| {
        refuse(faults.into_iter().map(|(key, fault)| format!("{}{fault}", place(&key))).collect())
    })
}

fn fields(table: &DeTable) -> Fields {
    table.iter().map(|(key, value)| (key.get_ref().to_string(), field(value.get_ref()))).collect()
}

fn field(value: &DeValue) -> Value {
    match value {
        DeValue::String(text) => text.as_ref().into(),
        DeValue::Integer(number) => number.to_string().trim_start_matches('+').into(),
        DeValue::Float(number) => number.as_str().trim_start_matches('+').into(),
        DeValue::Boolean(flag) => (*flag).into(),
        DeValue::Datetime(date) => date.to_string().into(),
        DeValue::Array(items) => items.iter().map(|item| field(item.get_ref())).collect(),
        DeValue::Table(table) => fields(table).into(),
    }
}

/// Terms from a JSON object or a form. A table or a list may stand in its box as inline TOML.
fn from_form(mut given: Fields, market: &Market) -> Result<Submission, Refusal> {
    Upload::new("the request's terms", Value::from(given.clone()).to_string())
        .require_within(Limit::SMALL)?;
    for (_, value) in
        given.iter_mut().filter(|(name, _)| !name.ends_with("note") && !name.ends_with("reason"))
    {
        let inline = value.as_str().map(str::trim).filter(|text| text.starts_with(['{', '[']));
        if let Some(parsed) =
            inline.and_then(|text| DeValue::parse(text).ok()).map(|parsed| field(parsed.get_ref()))
        {
            *value = parsed;
        }
    }
    let refuse = |faults: keys::Faults| Refusal::BadTerms {
        file: "the request".into(),
        faults: faults.into_iter().map(|(_, fault)| fault).collect(),
    };
    from_fields(&boxes::gather_steps(given), market).map_err(refuse)
}

fn from_fields(given: &Fields, market: &Market) -> Result<Submission, keys::Faults> {
    let mut checked = keys::check_terms(given, market)?;
    let ldt = checked.shift_remove("ldt").and_then(|ldt| parse_date(ldt.as_str()?).ok());
    checked.entry("rulebook").or_insert(market.rulebook.to_string().into());

    let whole = |fault: String| vec![(String::new(), fault)];
    let mut terms: Terms =
        serde_json::from_value(checked.into()).map_err(|fault| whole(fault.to_string()))?;
    // Release 1 stored these, and the same file must still give the same terms.
    if terms.rulebook.is_jse() {
        terms.strike_decimals.get_or_insert(STRIKE_DECIMALS);
        terms.size_decimals.get_or_insert(SIZE_DECIMALS);
    }
    if ldt.is_some() && terms.known_ex_date().is_none() {
        return Err(whole(
            "ex_date is missing beside ldt; give the business day after it, or neither".into(),
        ));
    }
    terms.check().map_err(|fault| whole(fault.0))?;
    Ok(Submission { terms, ldt, source: None })
}
