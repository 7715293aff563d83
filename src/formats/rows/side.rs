//! A signed quantity, from one column, from one with a side, or from two.

use crate::{
    domain::{
        Invalid, Quantity,
        refusal::{Refusal, TableOption},
    },
    formats::table::{Cell, Cells, Column, LONG, NO, SHORT, YES, is_among, key},
};

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Long,
    Short,
}

impl Side {
    pub fn of(text: &str) -> Option<Self> {
        let named = |word: &str| {
            let sides = [(Self::Long, LONG), (Self::Short, SHORT)];
            sides.into_iter().find(|(_, names)| is_among(word, names)).map(|(side, _)| side)
        };
        named(text).or_else(|| named(&key(text)))
    }
}

/// Any of them may be one that the file lacks.
#[derive(Clone, Copy)]
pub struct Signed {
    pub quantity: Column,
    pub side: Column,
    /// The long and the short, or what was bought and what was sold.
    pub pair: [Column; 2],
}

impl Signed {
    pub fn read(&self, cells: &Cells) -> Result<Quantity, Refusal> {
        let quantity = match self.pair.map(|column| cells.text(column)) {
            ["", ""] => cells.required(self.quantity, Cell::number)?,
            // `Short` may be a yes or a no beside the quantity.
            ["", flag] if is_flag(flag, YES) => {
                -cells.required(self.quantity, Cell::number::<Quantity>)?.abs()
            }
            ["", flag] if is_flag(flag, NO) => cells.required(self.quantity, Cell::number)?,
            _ => self.net(cells)?,
        };
        Ok(cells.optional(self.side, |side| signed(quantity, &side))?.unwrap_or(quantity))
    }

    /// Whether anything in the row, but a minus, says which way it goes.
    pub fn has_direction(&self, cells: &Cells) -> bool {
        let [long, short] = self.pair;
        [self.side, long, short].iter().any(|column| !cells.text(*column).is_empty())
            || cells.text(self.quantity).starts_with('+')
    }

    /// A net quantity beside the pair must agree with it.
    fn net(&self, cells: &Cells) -> Result<Quantity, Refusal> {
        let [long, short] = self.pair.map(|column| match cells.text(column) {
            "-" => Ok(None),
            _ => cells.optional(column, Cell::number::<Quantity>),
        });
        let (long, short) = (long?.unwrap_or_default(), short?.unwrap_or_default());
        if long != long.abs() {
            return Err(Refusal::bad_value(self.pair[0].name, Invalid("is negative; check the row".into())));
        }
        let net = long - short.abs();
        let stated: Option<Quantity> = cells.optional(self.quantity, Cell::number)?;
        let is_unsigned = !cells.text(self.side).is_empty();
        match stated {
            // With no long beside it, a short of nothing leaves the quantity as it is.
            Some(stated) if short.is_zero() && cells.text(self.pair[0]).is_empty() => Ok(stated),
            Some(stated) if stated != net && !(is_unsigned && stated == net.abs()) => {
                let [first, second] = self.pair.map(|column| column.name);
                Err(Refusal::UnclearValue {
                    name: self.quantity.name.into(),
                    fault: Invalid(format!(
                        "{stated} is not the {first} less the {second}, which is {net}; check the row"
                    )),
                    options: vec![TableOption::Ignore(None)],
                })
            }
            _ => Ok(net),
        }
    }
}

fn is_flag(text: &str, words: &str) -> bool {
    text.starts_with(char::is_alphabetic) && is_among(text, words)
}

fn signed(quantity: Quantity, side: &Cell) -> Result<Quantity, Invalid> {
    match Side::of(side.text) {
        Some(Side::Short) => Ok(-quantity.abs()),
        Some(Side::Long) if quantity == quantity.abs() => Ok(quantity),
        Some(Side::Long) => Err(side.invalid("does not fit a negative quantity; check the row")),
        None => Err(side.invalid("is none of long, short, buy and sell; write one of those")),
    }
}
