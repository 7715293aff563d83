//! Each command and list, defined once. The terminal, the API, the console and the library are made from these.
//!
//! A definition is a struct of fields, and an `impl` of [`definition::Write`], [`definition::Read`] or
//! [`list::List`] that names it, gives its role and runs it. `Holiday`, in `jobs/day.rs`, is a short one.
//! A front end gathers an [`Input`], finds the [`Definition`], and shows the [`Reply`] or the [`Failure`].

#[macro_use]
mod field;

mod definition;
mod diagnostic;
mod failure;
pub mod faults;
mod input;
pub mod jobs;
pub mod list;
pub mod members;
mod remedies;
mod remedy;
mod reply;
mod signature;
mod suggestion;
mod table_remedies;
pub mod values;

use std::sync::LazyLock;

pub use definition::Definition;
pub use diagnostic::{Diagnostic, Place, Report, Style};
pub use failure::Failure;
pub use field::{Field, Fields, Shape};
pub use input::{Given, Input};
pub use remedy::Remedy;
pub use reply::Reply;
pub use signature::{Job, Method, Signature, Terminal, Word};

/// In the order in which they are shown.
pub static ALL: LazyLock<Vec<Definition>> = LazyLock::new(jobs::definitions);

/// Of the forms of a command that take all these fields, the one that lacks the fewest.
pub fn find(name: &str, given: &[&str], is_proposal: bool) -> Option<&'static Definition> {
    let named = ALL.iter().filter(|form| form.name() == name);
    let forms = named.filter(|form| given.iter().all(|field| form.field(field).is_some()));
    forms.min_by_key(|form| (form.takes_proposal() != is_proposal, form.missing(given).count()))
}

/// By its method and its path under `/api/v1`.
pub fn at(method: Method, path: &str) -> Option<&'static Definition> {
    ALL.iter().find(|definition| definition.method == method && definition.about.path == path)
}
