//! An event-sourced corporate-action ledger for equity derivatives, by the rules of the JSE.
//!
//! The library offers two things.
//!
//! - The calculation alone, with no database: [`Terms`] and a close give an [`Adjustment`].
//! - A [`Ledger`], which carries out every [`Command`] of the API and answers its lists.
//!
//! ```
//! use exdate::{Decimal, Kind, Position, Terms};
//!
//! let terms: Terms = r#"
//!     id = "F4237"
//!     share = "ADH"
//!     kind = "capital_reduction"
//!     ex_date = 2010-04-12
//!     amount = "13.5c"
//! "#
//! .parse()?;
//! let adjustment = terms.at_close(Decimal::new(610, 2))?;
//! assert_eq!(adjustment.ratio().to_string(), "1193/1220");
//! assert_eq!(adjustment.strike(Decimal::new(500, 2))?, Decimal::new(489, 2));
//!
//! let book = [Position::new("M1", "A", 1000), Position::new("M2", "B", -1000)];
//! assert_eq!(adjustment.allocate(Kind::Future, &book)?, [1023, -1023]);
//! # Ok::<(), exdate::Error>(())
//! ```

// A release build works out the layout of futures that nest more deeply than the default allows.
#![recursion_limit = "256"]

#[macro_use]
mod domain;

#[cfg(test)]
mod checks;
mod cli;
mod commands;
mod formats;
mod ledger;
mod library;
#[cfg(test)]
mod simulation;
mod store;
mod web;

pub use cli::main;
pub use library::{
    Adjustment, Answer, Command, Error, Kind, Ledger, Message, Position, Ratio, Remedy, Terms,
};
pub use rust_decimal::Decimal;
