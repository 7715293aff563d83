//! The server's log, on standard error.

use std::{
    io,
    sync::atomic::{AtomicBool, Ordering},
};

use clap::ValueEnum;

static IS_JSON: AtomicBool = AtomicBool::new(false);

#[derive(Debug, Clone, Copy, ValueEnum)]
pub enum LogFormat {
    Text,
    Json,
}

pub fn start(format: LogFormat) {
    let log = tracing_subscriber::fmt().with_writer(io::stderr).with_target(false);
    match format {
        LogFormat::Text => log.init(),
        LogFormat::Json => {
            log.json().flatten_event(true).init();
            IS_JSON.store(true, Ordering::Relaxed);
        }
    }
}

/// If so, nothing else may be written to standard error.
pub fn is_json() -> bool {
    IS_JSON.load(Ordering::Relaxed)
}
