//! Drives the built binary against real PostgreSQL. One test binary, so that linking stays quick.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod api;
mod audit;
mod batch_simulation;
mod browser;
mod deployments;
mod digests;
mod faults;
mod files;
mod finding;
mod frozen;
mod help;
mod kinds;
mod library;
mod night;
mod notices;
mod output;
mod publish;
mod readme;
mod refusals;
mod runbook;
mod scenarios;
mod statements;
mod storage;
mod support;
mod upgrade;
