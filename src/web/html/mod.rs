//! The parts that pages are made of. maud escapes every value that goes into them.

pub mod address;
pub mod download;
mod figures;
mod form;
mod refusal;
mod report;
mod shell;
mod table;
mod terms;
mod viewer;

pub use figures::{badge, label, number, sentence, strip, text, time};
pub use form::{Form, OWN_FIELDS, filter};
pub use refusal::warning;
pub use shell::{Section, note};
pub use table::{Cells, Count, PAGE_ROWS, Paging, SortKey};
pub use terms::{Notice, step_kinds};
pub use viewer::{TIME_AXES, Viewer};
