//! The layout of each report, shared by every front end.

mod effect;
mod event;
mod explain;
mod lineage;
mod log;
mod notice;
mod roll_forward;
mod run;
mod statement;

pub use effect::{changed, effect};
pub use event::sentence;
pub use explain::{explanation, idle_columns, reading, terms};
pub use lineage::lineage;
pub use log::{checkpoint, events, verified};
pub use notice::{notice, notice_title};
pub use roll_forward::RollForwardWorkbook;
pub use run::{adjusted, formula, run, runs, source};
pub use statement::{empty_statement, statement, statement_sheets};

/// `1 trade`, `2 trades`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 || noun.ends_with('s') { "" } else { "s" })
}
