//! The one market that a ledger serves.

use chrono_tz::Tz;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::domain::{Currency, Date, Invalid, Price, Timestamp, terms::Rulebook};

/// By default it is the JSE.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Market {
    pub name: String,
    pub currency: Currency,
    /// What follows a price in hundredths of the currency, as `c` does in `610c`.
    pub minor_unit: Option<String>,
    /// By its IANA name. It decides which day it is.
    #[schemars(with = "String")]
    pub time_zone: Tz,
    /// For terms that name none.
    pub rulebook: Rulebook,
    pub south_african_holidays: bool,
}

impl Default for Market {
    fn default() -> Self {
        Self {
            name: "JSE".into(),
            currency: Currency::RAND,
            minor_unit: Some("c".into()),
            time_zone: Tz::Africa__Johannesburg,
            rulebook: Rulebook::Jse,
            south_african_holidays: true,
        }
    }
}

impl Market {
    pub fn date_at(&self, time: Timestamp) -> Date {
        time.with_timezone(&self.time_zone).date_naive()
    }

    /// `Johannesburg`.
    pub fn city(&self) -> String {
        self.time_zone.name().rsplit('/').next().unwrap_or_default().replace('_', " ")
    }

    /// The number, if the text has the currency's code or sign beside it.
    pub fn strip_currency<'a>(&self, text: &'a str) -> Option<&'a str> {
        let code = self.currency.code();
        let signed = match self.currency {
            Currency::RAND => text.strip_prefix(['R', 'r']),
            currency => text.strip_prefix(currency.symbol().as_slice()),
        };
        signed.or(text.strip_prefix(code)).or(text.strip_suffix(code))
    }

    /// The number, if the text ends in the minor unit.
    pub fn strip_minor_unit<'a>(&self, text: &'a str) -> Option<&'a str> {
        let unit = self.minor_unit.as_ref()?;
        let (number, end) = text.split_at_checked(text.len().checked_sub(unit.len())?)?;
        (end.eq_ignore_ascii_case(unit) && !number.ends_with(char::is_alphabetic)).then_some(number)
    }

    /// A price in the currency, with or without its sign, or in the minor unit.
    pub fn price(&self, text: &str) -> Result<Price, Invalid> {
        if self.currency == Currency::RAND && Price::has_unit(text) {
            return text.parse();
        }
        let in_hundredths = self.strip_minor_unit(text.trim());
        let number = in_hundredths.or(self.strip_currency(text.trim())).unwrap_or(text);
        if Price::has_unit(number) {
            return Err(Invalid::text(
                text,
                &format!("is not in {}, this market's currency", self.currency.name()),
            ));
        }
        number.parse::<Price>()?;
        if in_hundredths.is_some() { format!("{number}c").parse() } else { number.parse() }
    }
}
