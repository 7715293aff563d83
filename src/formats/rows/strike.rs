//! A strike in a cell, which a binary float may have given more decimals than a price can have.

use std::str::FromStr;

use crate::domain::{Invalid, Price};

pub struct Strike(pub Price);

impl FromStr for Strike {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        text.parse().map(Self).map_err(|fault| match meant_by(text) {
            Some(meant) => Invalid::text(text, &format!("is too fine, and looks like {meant}; write it so")),
            None => fault,
        })
    }
}

fn meant_by(text: &str) -> Option<Price> {
    const ENOUGH_DECIMALS: usize = 10;
    let digits = text.get(..=text.find('.')? + ENOUGH_DECIMALS)?;
    let unit = if text.ends_with('c') { "c" } else { "" };
    let cut: Price = format!("{digits}{unit}").parse().ok()?;
    cut.without_noise().or((cut.decimal().scale() <= 4).then_some(cut))
}
