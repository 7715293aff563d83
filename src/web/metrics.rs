//! `/metrics`. Every label is a name from the source, so none can hold a holder's data.

use std::{fmt, time::Duration};

use axum::{
    http::{StatusCode, header},
    response::{IntoResponse, Response},
};
use prometheus_client::{
    encoding::text::encode,
    metrics::{counter::Counter, family::Family, gauge::ConstGauge, histogram::Histogram},
    registry::Registry,
};

use crate::{commands::Definition, ledger::Vitals};

const OPEN_METRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";
/// In seconds, from a page to a run on a whole market.
const BUCKETS: [f64; 11] = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1.0, 2.5, 10.0, 60.0, 300.0];

type Labels = Vec<(&'static str, String)>;

/// What this server has done since it started. A clone counts into the same figures.
#[derive(Clone)]
pub struct Metrics {
    commands: Family<Labels, Counter>,
    refusals: Family<Labels, Counter>,
    durations: Family<Labels, Histogram>,
    lock_waits: Histogram,
}

impl Metrics {
    pub fn new() -> Self {
        Self {
            commands: Family::default(),
            refusals: Family::default(),
            durations: Family::new_with_constructor(|| Histogram::new(BUCKETS)),
            lock_waits: Histogram::new(BUCKETS),
        }
    }

    pub fn count_command(&self, command: &Definition, took: Duration, refusal: Option<&str>) {
        let name = ("command", command.id());
        let outcome = if refusal.is_some() { "refused" } else { "done" };
        self.commands.get_or_create(&vec![name.clone(), ("outcome", outcome.into())]).inc();
        self.durations.get_or_create(&vec![name]).observe(took.as_secs_f64());
    }

    pub fn count_refusal(&self, name: &str) {
        self.refusals.get_or_create(&vec![("name", name.into())]).inc();
    }

    pub fn count_lock_wait(&self, waited: Duration) {
        self.lock_waits.observe(waited.as_secs_f64());
    }

    /// There are no `vitals` while the database does not answer.
    pub fn response(&self, vitals: Option<Vitals>) -> Response {
        let Self { commands, refusals, durations, lock_waits } = self.clone();
        let mut registry = Registry::with_prefix("exdate");
        registry.register("commands", "Commands and lists answered", commands);
        registry.register("refusals", "Requests that were refused or failed", refusals);
        registry.register("command_duration_seconds", "Time from a request to its answer", durations);
        registry.register("lock_wait_seconds", "Waits for the writer lock", lock_waits);
        let mut gauge = |name, help, value: i64| registry.register(name, help, ConstGauge::new(value));
        gauge("database_up", "Whether the database answered", vitals.is_some().into());
        if let Some(vitals) = vitals {
            gauge("head", "The seq of the last event", vitals.head.0);
            gauge(
                "overdue_actions",
                "Actions past their ex-date and not applied",
                vitals.overdue_actions as i64,
            );
            gauge("writers_waiting", "Commands that wait for the writer lock now", vitals.writers_waiting);
            if let Some(days) = vitals.unsealed_days {
                gauge("unsealed_days", "Business days before today that are not sealed", days as i64);
            }
            if let Some(age) = vitals.since_checkpoint {
                gauge(
                    "checkpoint_age_seconds",
                    "Time since the last checkpoint was signed",
                    age.num_seconds(),
                );
            }
        }
        let mut text = String::new();
        match encode(&mut text, &registry) {
            Ok(()) => ([(header::CONTENT_TYPE, OPEN_METRICS)], text).into_response(),
            Err(fmt::Error) => StatusCode::INTERNAL_SERVER_ERROR.into_response(),
        }
    }
}
