//! The laws of the book. They hold on every business date, for all that stands.
//!
//! 1. [`balance`]: longs equal shorts in every series, within the limit of open interest.
//! 2. [`ends`]: nothing is held in a terminated contract, an expired series, a moved expiry or a share that has ceased.
//! 3. [`ids`]: a deal's id stands once within its kind.
//! 4. [`cover`]: no transfer, porting or exercise moves more than was held at its turn, and a porting
//!    leaves nothing behind.
//! 5. [`runs`]: a run that adjusts or pays was worked out on exactly what was held at the close of LDT.
//! 6. A restatement that changes nothing moves nobody.
//! 7. [`cash`]: each action's cash adds up to zero.
//!
//! They stand here once, and have three callers: the write path on what a command touched, `verify` on the
//! whole log, and the simulation. The sixth is about the code and not about one book, so only the
//! simulation checks it.

mod balance;
mod breach;
mod cash;
mod cover;
mod ends;
mod hand_backs;
mod ids;
mod owed;
mod refusal;
mod repair;
mod runs;
mod scope;

pub use breach::{Breach, End, Fault};
pub use cover::check as overdrafts;
pub use hand_backs::{Debt, add_debts_to_span, debts};
pub use scope::{Scope, Touched, whole_span, widen};

use std::collections::BTreeSet;

use crate::domain::{
    Share,
    book::Book,
    refusal::{BreachReport, Loaded},
};

/// Every breach in the scope, law by law.
pub fn breaches(book: &Book, scope: &Scope) -> Loaded<Vec<Breach>> {
    let mut breaches = Vec::new();
    for law in [balance::check, ends::check, ids::check, cover::check, runs::check, cash::check] {
        breaches.extend(law(book, scope)?);
    }
    Ok(breaches)
}

/// Every breach that stands on these shares, which must be loaded whole.
pub fn breaches_on(book: &Book, shares: &BTreeSet<Share>) -> Loaded<Vec<Breach>> {
    let mut breaches = breaches(book, &Scope::of_shares(book, shares)?)?;
    breaches.retain(|breach| shares.contains(&breach.share));
    Ok(breaches)
}

/// The same, each with its repair.
pub fn reports(book: &Book, shares: &BTreeSet<Share>) -> Loaded<Vec<BreachReport>> {
    breaches_on(book, shares)?.iter().map(|breach| breach.report(book)).collect()
}
