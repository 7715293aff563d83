//! The rules. Plain values and functions: no I/O, no clock, no async.
//!
//! The folders are layers. Each may use only those above it in this list, and a test holds them to that.
//!
//! | Folder | Holds |
//! |---|---|
//! | [`value`] | Prices, quantities, codes, series and dates. Each is valid once made |
//! | [`refusal`] | Each way in which a command can be refused, or draw a warning |
//! | [`allocation`] | Whole contracts from fractional entitlements |
//! | [`terms`] | Each kind of action, and its formula |
//! | [`event`] | What the log holds |
//! | [`book`] | The state that the events fold into |
//! | [`run`] | The ex-date run: from terms and the book to entries |
//! | [`laws`] | What no book may break |
//! | [`decide`] | Each command's decision: events, or a refusal |
//! | [`correct`] | Restating the book, and the proposals of four eyes |
//! | [`evidence`] | The hash chain, checkpoints, and replaying a log to check it |
//! | [`view`] | Rows and reports that are read off a book |

#[macro_use]
pub mod value;

pub mod allocation;
pub mod book;
pub mod correct;
pub mod decide;
pub mod event;
pub mod evidence;
pub mod laws;
pub mod refusal;
pub mod run;
pub mod terms;
#[cfg(test)]
mod tests;
pub mod view;

pub use value::*;
