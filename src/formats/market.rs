//! The file that sets a ledger's market.

use serde::Deserialize;

use super::{Limit, Upload};
use crate::domain::{Currency, Invalid, Reason, event::Market, refusal::Refusal, terms::Rulebook};

const MAX_MINOR_UNIT: usize = 8;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Keys {
    name: Reason,
    currency: Currency,
    minor_unit: Option<String>,
    time_zone: String,
    rulebook: Rulebook,
    south_african_holidays: bool,
}

pub fn read(upload: &Upload) -> Result<Market, Refusal> {
    upload.require_within(Limit::SMALL)?;
    let text = upload.unix_text()?;
    let refuse = |fault: String| Refusal::BadMarket { file: upload.name.clone(), fault };
    let Keys { name, currency, minor_unit, time_zone, rulebook, south_african_holidays } =
        toml::from_str(&text).map_err(|fault| {
            let start = fault.span().map_or(0, |span| span.start);
            let line = text.bytes().take(start).filter(|byte| *byte == b'\n').count() + 1;
            refuse(format!("line {line}: {:.300}", fault.message()))
        })?;
    let unknown_zone = || Invalid::text(&time_zone, "is no IANA time zone, such as Europe/Berlin");
    let time_zone = time_zone.parse().map_err(|_| refuse(format!("time_zone: {}", unknown_zone())))?;
    if let Some(unit) = minor_unit.as_deref().filter(|unit| !is_minor_unit(unit, currency)) {
        let fault = Invalid::text(unit, "is not a few letters that can follow a number, such as c or p");
        return Err(refuse(format!("minor_unit: {fault}")));
    }
    Ok(Market { name: name.to_string(), currency, minor_unit, time_zone, rulebook, south_african_holidays })
}

fn is_minor_unit(unit: &str, currency: Currency) -> bool {
    (1..=MAX_MINOR_UNIT).contains(&unit.len())
        && unit.bytes().all(|byte| byte.is_ascii_alphabetic())
        && !unit.eq_ignore_ascii_case(currency.code())
}
