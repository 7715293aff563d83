//! What a user can tell the reader, where a file does not say it.

use std::{collections::BTreeMap, fmt, str::FromStr};

use super::fields::{self, FIELDS};
use crate::domain::{Date, Invalid, event::Market, view::BookedSeries};

#[derive(Debug, Clone, Default)]
pub struct Options {
    pub map: Vec<Mapping>,
    pub conditions: Vec<Condition>,
    /// Headings to pass over.
    pub ignore: Vec<String>,
    pub sheet: Option<String>,
    pub dates: Option<DateOrder>,
    pub decimal: Option<DecimalMark>,
    pub hidden: Option<HiddenRows>,
    pub trailer: Option<TrailerCount>,
    /// A holder named Total is a holder.
    pub no_totals: bool,
    /// A title or a note that contains any of these texts is skipped.
    pub ignore_title: Vec<String>,
    /// The unit of prices for which the file states none.
    pub price_unit: Option<String>,
    /// The unit of strikes for which the file states none.
    pub strike_unit: Option<String>,
    /// `contracts`, or `shares` to divide each quantity by the row's contract size.
    pub quantity_unit: Option<String>,
    /// Equal rows under one id are one deal.
    pub drop_duplicates: bool,
    /// Rows of one holder and series are one position, whatever their other columns say.
    pub add_repeats: bool,
    /// A quantity with no minus is a purchase or a long position.
    pub signed_quantities: bool,
    /// A number such as `1.50E+03` has not been rounded.
    pub exact_exponents: bool,
    /// A double quote in delimited text is an ordinary character.
    pub no_quotes: bool,
    /// The day of a file of positions, which settles an expiry month whose day has been moved.
    pub day: Option<Date>,
    /// The ledger's answer to what an earlier reading of the file asked.
    pub booked: BookedSeries,
    /// Its currency is the one that prices must be in.
    pub market: Market,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, serde::Deserialize)]
#[strum(serialize_all = "lowercase")]
#[serde(rename_all = "lowercase")]
pub enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, serde::Deserialize)]
#[strum(serialize_all = "lowercase")]
#[serde(rename_all = "lowercase")]
pub enum DecimalMark {
    Comma,
    Point,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, serde::Deserialize)]
#[strum(serialize_all = "lowercase")]
#[serde(rename_all = "lowercase")]
pub enum HiddenRows {
    Take,
    Leave,
}

/// What the number in a trailer counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, serde::Deserialize)]
#[strum(serialize_all = "lowercase")]
#[serde(rename_all = "lowercase")]
pub enum TrailerCount {
    Rows,
    /// The header too, and perhaps the trailer itself.
    Lines,
}

impl Options {
    /// These, and for whatever they do not say, those of `base`.
    pub fn over(self, mut base: Self) -> Self {
        base.conditions.retain(|old| self.conditions.iter().all(|new| !new.is_on_same_heading(old)));
        Self {
            map: [base.map, self.map].concat(),
            conditions: [base.conditions, self.conditions].concat(),
            ignore: [base.ignore, self.ignore].concat(),
            sheet: self.sheet.or(base.sheet),
            dates: self.dates.or(base.dates),
            decimal: self.decimal.or(base.decimal),
            hidden: self.hidden.or(base.hidden),
            trailer: self.trailer.or(base.trailer),
            ignore_title: [base.ignore_title, self.ignore_title].concat(),
            price_unit: self.price_unit.or(base.price_unit),
            strike_unit: self.strike_unit.or(base.strike_unit),
            quantity_unit: self.quantity_unit.or(base.quantity_unit),
            no_totals: self.no_totals || base.no_totals,
            drop_duplicates: self.drop_duplicates || base.drop_duplicates,
            add_repeats: self.add_repeats || base.add_repeats,
            signed_quantities: self.signed_quantities || base.signed_quantities,
            exact_exponents: self.exact_exponents || base.exact_exponents,
            no_quotes: self.no_quotes || base.no_quotes,
            day: self.day,
            booked: self.booked,
            market: self.market,
        }
    }

    /// Those that the choice of sheet and columns does not show, for the record.
    pub(super) fn in_words(&self) -> BTreeMap<String, String> {
        let conditions: Vec<String> = self.conditions.iter().map(ToString::to_string).collect();
        let format_list = |items: &[String]| (!items.is_empty()).then(|| items.join(", "));
        let format_flag = |is_set: bool| is_set.then(|| true.to_string());
        let all = [
            ("where", format_list(&conditions)),
            ("ignore", format_list(&self.ignore)),
            ("ignore_title", format_list(&self.ignore_title)),
            ("dates", self.dates.map(|order| order.to_string())),
            ("decimal", self.decimal.map(|mark| mark.to_string())),
            ("hidden", self.hidden.map(|rows| rows.to_string())),
            ("trailer", self.trailer.map(|count| count.to_string())),
            ("price_unit", self.price_unit.clone()),
            ("strike_unit", self.strike_unit.clone()),
            ("quantity_unit", self.quantity_unit.clone()),
            ("no_totals", format_flag(self.no_totals)),
            ("drop_duplicates", format_flag(self.drop_duplicates)),
            ("add_repeats", format_flag(self.add_repeats)),
            ("signed_quantities", format_flag(self.signed_quantities)),
            ("exact_exponents", format_flag(self.exact_exponents)),
            ("no_quotes", format_flag(self.no_quotes)),
        ];
        all.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))).collect()
    }
}

/// One of our columns, and the file's heading for it. An id may have several, with `+` between them.
#[derive(Debug, Clone)]
pub struct Mapping {
    pub(super) column: &'static str,
    pub(super) heading: String,
}

impl FromStr for Mapping {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let (column, heading) = text.split_once('=').unwrap_or((text, ""));
        match FIELDS.iter().find(|field| fields::key(field.name) == fields::key(column)) {
            Some(field) if !heading.trim().is_empty() => {
                Ok(Self { column: field.name, heading: heading.trim().into() })
            }
            _ => Err(Invalid::text(
                text,
                "is not one of our columns and then its heading, as in quantity=Lots",
            )),
        }
    }
}

/// A value that a row must have under a heading, or must not have.
#[derive(Debug, Clone)]
pub struct Condition {
    pub(super) heading: String,
    pub(super) value: String,
    pub(super) is_wanted: bool,
}

impl Condition {
    fn is_on_same_heading(&self, other: &Self) -> bool {
        fields::key(&self.heading) == fields::key(&other.heading)
    }
}

impl FromStr for Condition {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let Some((heading, value)) =
            text.split_once('=').filter(|(heading, _)| !fields::key(heading).is_empty())
        else {
            return Err(Invalid::text(text, "is not a heading and then a value, as in status=matched"));
        };
        let (heading, is_wanted) = heading.strip_suffix('!').map_or((heading, true), |rest| (rest, false));
        Ok(Self { heading: heading.trim().into(), value: value.trim().into(), is_wanted })
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}={}", self.heading, if self.is_wanted { "" } else { "!" }, self.value)
    }
}
