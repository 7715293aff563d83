//! The public face of the crate. All that is public here stays so for good, so it wraps what is inside.

mod calculation;
mod command;
mod error;
mod ledger;

pub use calculation::{Adjustment, Kind, Position, Ratio, Terms};
pub use command::Command;
pub use error::{Error, Message, Remedy};
pub use ledger::{Answer, Ledger};
