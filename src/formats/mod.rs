//! Files in and reports out.

pub mod checkpoint;
mod child;
pub mod document;
pub mod draft;
pub mod evidence;
pub mod export;
#[cfg(test)]
mod fuzz;
mod long_table;
pub mod market;
pub mod output;
pub mod present;
pub mod published;
pub mod rows;
pub mod save;
pub mod table;
pub mod terms;
mod upload;

use std::{cell::Cell, io, panic, sync::Once};

use child::Job;
pub use upload::{Limit, Upload};

/// Reads a file for another `exdate` process, if this one was started for that.
pub fn serve_parent() -> Option<io::Result<()>> {
    Some(match child::job_of_this_process()? {
        Job::Pdf => child::answer(draft::pdf::extract),
        Job::Xls => child::answer(table::xls_sheets),
    })
}

/// Runs a library that may panic on a damaged file. A panic gives `None`, and prints nothing.
pub(crate) fn guarded<T>(f: impl FnOnce() -> T) -> Option<T> {
    thread_local!(static IS_GUARDED: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();
    // The hook is the whole process's, so every other panic is passed on.
    HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_GUARDED.get() {
                report(info);
            }
        }));
    });
    let outer = IS_GUARDED.replace(true);
    let outcome = panic::catch_unwind(panic::AssertUnwindSafe(f));
    IS_GUARDED.set(outer);
    outcome.ok()
}
