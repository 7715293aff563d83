//! The ex-date run: one engine for every kind of action.
//!
//! [`Plan::new`] is the whole of it. The terms give a treatment; each series that is open at LDT gets its
//! successor, in a new contract if need be; and its positions are allocated there. Cash follows where the
//! terms or the contracts call for it. Nothing is recorded here.

mod basis;
mod baskets;
mod cash;
mod entries;
mod gains;
mod listing;
mod nominations;
mod plan;
mod report;
mod rounding;
mod successor;
mod value;
mod warnings;

pub use basis::Basis;
pub use entries::Entries;
pub use gains::{Differences, Gains};
pub use nominations::NominationRow;
pub use plan::{Plan, inputs};
pub use report::{BasketRow, ListedRow, RunReport};
pub use value::{Allocated, Valuation, ValuedAt, last_close, span_at_ldt};
pub use warnings::warnings;
