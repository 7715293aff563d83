//! What whole columns show of their conventions, for a cell that could be read in two ways.

use super::{
    DateOrder, DecimalMark,
    date::{self, ORDERS, Reading},
    fields::Holds,
    header::Column,
    number::{Fit, Spelled},
    record::{Record, Stored},
    unit::{self, Unit},
};
use crate::domain::event::Market;

#[derive(Debug, Clone, Copy, Default)]
struct Evidence {
    comma: bool,
    point: bool,
    unmarked: bool,
    /// Some cell names cents or another currency.
    other_unit: bool,
    /// For each of [`ORDERS`], whether some date is none under it.
    ruled_out: [bool; 3],
}

#[derive(Debug)]
pub struct Survey {
    /// By place in the row.
    columns: Vec<Evidence>,
    delimiter: Option<u8>,
    pub has_negative_quantity: bool,
    /// Whether the currency or the unit of any row is the market's minor unit.
    pub has_minor_unit: bool,
}

impl Survey {
    pub fn new(width: usize, delimiter: Option<u8>) -> Self {
        Self {
            columns: vec![Evidence::default(); width],
            delimiter,
            has_negative_quantity: false,
            has_minor_unit: false,
        }
    }

    pub fn note(&mut self, record: &Record, column: Column, market: &Market) {
        if let Some(index) = column.place.filter(|_| column.name == "quantity") {
            self.has_negative_quantity |= Spelled::new(record.text(index), market).is_negative;
        }
        let Some(place) = column.place.filter(|place| record.stored(*place) == Stored::Text) else { return };
        let evidence = &mut self.columns[place];
        match column.holds {
            Holds::Price | Holds::Shares | Holds::Quantity => {
                match Spelled::new(record.text(place), market).fit() {
                    Fit::Only(DecimalMark::Comma) => evidence.comma = true,
                    Fit::Only(DecimalMark::Point) => evidence.point = true,
                    Fit::Unmarked => evidence.unmarked = true,
                    Fit::Either(_) | Fit::Neither => {}
                }
            }
            Holds::Date => {
                if let Some(Reading::ByOrder(dates)) = date::read(record.text(place)) {
                    for (out, date) in evidence.ruled_out.iter_mut().zip(dates) {
                        *out |= date.is_none();
                    }
                }
            }
            Holds::Text if unit::COLUMNS.contains(&column.name) => {
                let unit = Unit::named_by(record.text(place), market);
                evidence.other_unit |= unit.is_some_and(|unit| unit != Unit::Major);
                self.has_minor_unit |= unit == Some(Unit::Minor);
            }
            Holds::Code | Holds::Kind | Holds::Text => {}
        }
    }

    /// Whether the currency or the unit of any row is other than the market's currency.
    pub fn has_other_unit(&self) -> bool {
        self.columns.iter().any(|evidence| evidence.other_unit)
    }

    /// The orders under which every date of the column is a date.
    pub fn allows(&self, column: Column, order: DateOrder) -> bool {
        ORDERS.iter().zip(self.of(column).ruled_out).any(|(other, is_out)| *other == order && !is_out)
    }

    /// The decimal mark for a number such as `1,000` or `1.678`, whose one mark is `held`.
    pub fn mark(&self, column: Column, held: DecimalMark) -> Option<DecimalMark> {
        use DecimalMark::{Comma, Point};
        let own = self.of(column);
        let any_comma = self.columns.iter().any(|evidence| evidence.comma);
        let any_point = self.columns.iter().any(|evidence| evidence.point);
        let is_plain = self.delimiter == Some(b',');
        let is_count = column.holds == Holds::Quantity;
        match (own.comma, own.point, held) {
            (true, true, _) => None,
            // In our own form a point is a decimal point; a stray `6,10` must not multiply it by 1000.
            (true, false, Point) if is_plain && !is_count => None,
            (true, false, _) => Some(Comma),
            (false, true, _) => Some(Point),
            (false, false, Point) if is_count => (any_comma && !any_point).then_some(Comma),
            (false, false, Point) => (!any_comma && (is_plain || any_point)).then_some(Point),
            // Contracts are whole, so this is a thousand, unless the file may give them three decimals.
            (false, false, Comma) => {
                let is_doubtful = any_comma || (self.delimiter == Some(b';') && !any_point && !own.unmarked);
                (is_count && !is_doubtful).then_some(Point)
            }
        }
    }

    fn of(&self, column: Column) -> Evidence {
        column.place.map(|place| self.columns[place]).unwrap_or_default()
    }
}
