//! The terminal. `parser.rs` makes it from the definitions in [`crate::commands`]. The other files are the
//! commands that act on this machine's own files and processes, which no other front end offers.

mod backup;
mod db;
mod demo;
mod env_file;
pub mod help;
mod local;
mod log;
mod parser;
mod print;
mod progress;
mod publish;
mod run;
mod save;
mod serve;
mod settings;

use std::{io, process::ExitCode};

use clap::FromArgMatches;
use tokio::runtime::{Builder, Runtime};

use self::{local::Local, settings::Settings};
use crate::{
    commands::{Failure, Job},
    domain::refusal::Refusal,
    formats::{self, save::NotCreated},
    ledger::{Error, StoreError},
};

const REFUSED: u8 = 1;
const WRONG_USAGE: u8 = 2;
const UNAVAILABLE: u8 = 3;
const OUTPUT_LOST: u8 = 4;

/// Runs the `exdate` command with this process's arguments, and gives its exit status.
pub fn main() -> ExitCode {
    if let Some(outcome) = formats::serve_parent() {
        return if outcome.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE };
    }
    match parse_and_run() {
        Ok(()) => ExitCode::SUCCESS,
        // Whoever closed the pipe has read all they wanted.
        Err(Failure { error: Error::Output(error), .. }) if error.kind() == io::ErrorKind::BrokenPipe => {
            ExitCode::SUCCESS
        }
        Err(failure) => {
            print::failure(&failure);
            ExitCode::from(exit_status(&failure.error))
        }
    }
}

/// Every command, as clap knows it.
pub fn command() -> clap::Command {
    help::with_commands_by_job(parser::with_definitions(local::command()))
}

fn parse_and_run() -> Result<(), Failure> {
    env_file::load()?;
    let matches = command().get_matches();
    let settings = Settings::read(&matches);
    if let Ok(command) = Local::from_arg_matches(&matches) {
        return runtime(true)?.block_on(command.run(&settings, self::command));
    }
    let typed = parser::read(&matches, command);
    let reads_whole_log = typed.form.about.job == Job::Evidence && typed.form.lister().is_none();
    runtime(reads_whole_log)?.block_on(run::run(typed, &settings))
}

/// A command that does one thing at a time feeds the database sooner if it waits on its own socket.
fn runtime(has_workers: bool) -> io::Result<Runtime> {
    if has_workers {
        Builder::new_multi_thread().worker_threads(2).enable_all().build()
    } else {
        Builder::new_current_thread().enable_all().build()
    }
}

fn exit_status(error: &Error) -> u8 {
    match error {
        Error::Store(error) if error.is_unavailable() => UNAVAILABLE,
        Error::Store(StoreError::BadUrl(_) | StoreError::BadUrlKey(_)) => WRONG_USAGE,
        Error::Output(fault) if !NotCreated::is(fault) => OUTPUT_LOST,
        Error::Refused(refusal) if matches!(**refusal, Refusal::BadValue { .. }) => WRONG_USAGE,
        _ => REFUSED,
    }
}
