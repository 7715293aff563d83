//! The rules, tested as given / when / then over a journal and with no database.

mod actions;
mod allocation;
mod approval;
mod book;
mod calendar;
mod closes;
mod corrections;
mod harness;
mod kinds;
mod laws;
mod lifecycle;
mod notices;
mod porting;
mod refusals;
mod runs;
mod values;
