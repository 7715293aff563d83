//! The restatement, the one way to put a mistake right: undo the steps, record the changed inputs, and do
//! the steps again through the decisions that did them the first time.
//!
//! To correct the close of an action that has run:
//!
//! 1. `request.rs` is the decision. Under four eyes `proposal.rs` first tries it out, and records a proposal.
//! 2. `changes/` finds that the close really differs, and that the share is affected from the ex-date.
//! 3. `undo.rs` appends the opposite of that run's entries, and of every later step's on the share.
//! 4. `restate.rs` records the new close.
//! 5. `redo.rs` does each step again in date order, and `carry.rs` moves the deals whose series is replaced.
//!    `instructions.rs` moves the instructions for such a series.
//! 6. `effect/` compares the book with how it was, for a person to see and approve.

mod carry;
mod changes;
pub mod effect;
mod instructions;
mod needs;
pub mod proposal;
mod redo;
mod request;
mod restate;
mod reverse;
mod tasks;
mod undo;

#[cfg(test)]
pub use restate::from_first_day;
