//! What stands around the header: the titles above it, and a row of units below.

use std::ops::ControlFlow;

use super::{
    QuantityUnit, date,
    fields::{Holds, is_among, key, words},
    grid::Grid,
    header::{Column, Header},
    number::{Fit, Spelled},
    record::Record,
    title::{Title, UnitStatements},
    unit::{self, Unit},
};
use crate::domain::event::Market;

#[derive(Default)]
pub struct Preamble {
    /// The header's line, or that of its units.
    pub last_line: u32,
    /// Each line above the header, and whether it has the form of a record.
    pub titles: Vec<(Title, bool)>,
    pub unit_statements: UnitStatements,
    /// What the row of units says of the quantity.
    pub quantity_unit: Option<QuantityUnit>,
}

impl Preamble {
    /// Gives the header's columns their units, if a row has them.
    pub fn read(grid: &Grid, header: &mut Header, market: &Market) -> Self {
        let mut preamble = Self { last_line: header.line, ..Self::default() };
        // Whatever stops this pass stops the reading too, which reports it.
        let _ = grid.each(|record| {
            if record.line < header.line {
                let title = Title::new(record);
                preamble.unit_statements.add_title(&title, market);
                preamble.titles.push((title, is_like_a_row(record, header, market)));
            }
            if record.line <= header.line {
                return ControlFlow::Continue(());
            }
            if is_row_of_units(record, header, market) {
                preamble.last_line = record.line;
                preamble.quantity_unit = header
                    .column("quantity")
                    .place
                    .and_then(|index| QuantityUnit::from_header(record.text(index)));
                for column in header.columns.iter_mut().filter(|column| column.holds == Holds::Price) {
                    column.unit = column
                        .place
                        .and_then(|place| Unit::of_cell(record.text(place), market))
                        .or(column.unit);
                }
            }
            ControlFlow::Break(())
        });
        preamble
    }
}

/// As a row that was sorted above the header would be. A sender's own header record begins with `HDR` or the like.
fn is_like_a_row(record: &Record, header: &Header, market: &Market) -> bool {
    let fits = |column: &Column| {
        let text = column.place.map_or("", |place| record.text(place));
        match column.holds {
            Holds::Code => !text.is_empty(),
            _ if column.name == "date" => {
                date::read(text).is_some() || date::day_number(text, false).is_some()
            }
            _ if ["quantity", "price", "size"].contains(&column.name) => {
                Spelled::new(text, market).fit() != Fit::Neither
            }
            _ => true,
        }
    };
    !is_among(record.text(0), "h hdr head header") && header.columns.iter().all(fits)
}

/// It holds no figure, and each of its words under a number or a date is a unit of that.
fn is_row_of_units(record: &Record, header: &Header, market: &Market) -> bool {
    let mut has_unit = false;
    for column in &header.columns {
        let text = column.place.map_or("", |place| record.text(place));
        let is_unit = match column.holds {
            _ if text.bytes().any(|byte| byte.is_ascii_digit()) => false,
            _ if key(text).is_empty() => continue,
            Holds::Price => Unit::of_cell(text, market)
                .is_some_and(|unit| column.unit.is_none_or(|own| own == unit || own == Unit::Major)),
            Holds::Quantity => unit::is_count(text),
            Holds::Shares => words(text).all(|word| is_among(&word, "shares share per contract units")),
            Holds::Date => key(text) == "date" || key(text).chars().all(|letter| "ymdc".contains(letter)),
            Holds::Code | Holds::Kind | Holds::Text => continue,
        };
        if !is_unit {
            return false;
        }
        has_unit = true;
    }
    has_unit
}
