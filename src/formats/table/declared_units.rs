//! The units that options declare for columns whose file states none.

use super::{
    Options,
    fields::{has_word, is_among},
    header::Header,
    unit::{self, Unit},
};
use crate::domain::{Invalid, event::Market, refusal::Refusal};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum QuantityUnit {
    Contracts,
    Shares,
}

impl QuantityUnit {
    /// The unit that a header such as `Lots` or `Net Contracts` states.
    pub(super) fn from_header(header: &str) -> Option<Self> {
        has_word(header, "lot lots contract contracts").then_some(Self::Contracts)
    }
}

#[derive(Clone, Copy)]
pub struct DeclaredUnits {
    price: Option<Unit>,
    pub strike: Option<Unit>,
    pub quantity: Option<QuantityUnit>,
}

impl DeclaredUnits {
    pub fn new(options: &Options) -> Result<Self, Refusal> {
        let parse = |name, text: &Option<String>| {
            text.as_deref().map(|text| parse_price_unit(name, text, &options.market)).transpose()
        };
        Ok(Self {
            price: parse("price_unit", &options.price_unit)?,
            strike: parse("strike_unit", &options.strike_unit)?,
            quantity: options.quantity_unit.as_deref().map(parse_quantity_unit).transpose()?,
        })
    }

    /// A unit in the file takes precedence.
    pub fn apply_to(self, header: &mut Header) {
        for column in &mut header.columns {
            match column.name {
                "price" => column.unit = column.unit.or(self.price),
                "strike" => column.unit = column.unit.or(self.strike),
                _ => {}
            }
        }
    }
}

fn parse_price_unit(name: &str, text: &str, market: &Market) -> Result<Unit, Refusal> {
    Unit::named_by(text, market).filter(|unit| *unit != Unit::Foreign).ok_or_else(|| {
        let fault = format!("is neither {} nor its minor unit", market.currency.name());
        Refusal::bad_value(name, Invalid::text(text, &fault))
    })
}

fn parse_quantity_unit(text: &str) -> Result<QuantityUnit, Refusal> {
    if is_among(text, "shares") {
        return Ok(QuantityUnit::Shares);
    }
    QuantityUnit::from_header(text).filter(|_| unit::is_count(text)).ok_or_else(|| {
        Refusal::bad_value("quantity_unit", Invalid::text(text, "is neither contracts nor shares"))
    })
}
