//! What happens around a run that is half written. A table's lock holds it there, so no test depends on timing.

use super::Api;
use crate::faults::process::wait_for_queue;
use crate::support::http::Pending;
use crate::support::{Ledger, Sql};

/// The run holds the writer's lock, and goes on when the connection is dropped.
fn held_run(api: &Api) -> (Pending, Sql) {
    let mut gate = api.ledger.sql();
    gate.execute("BEGIN; LOCK TABLE position_blocks IN SHARE MODE");
    let run = api.command("operator", "actions/F4237/apply").start();
    wait_for_queue(&api.ledger, 1);
    (run, gate)
}

#[track_caller]
fn assert_applied_whole(ledger: &Ledger) {
    // This queues for the writer's lock, so it also shows that the lock is let go.
    assert_eq!(ledger.json("apply F4237")["already_applied"], true);
    ledger.ok("verify");
}

#[test]
fn a_dropped_request_leaves_a_whole_write_and_no_lock() {
    let api = Api::on(Ledger::sample());
    let (run, gate) = held_run(&api);
    drop(run);
    api.get("status").is(200);
    drop(gate);
    assert_applied_whole(&api.ledger);
}

#[test]
fn sigterm_lets_a_running_write_finish_and_answer() {
    let mut api = Api::on(Ledger::sample());
    let (run, gate) = held_run(&api);
    api.server.terminate();
    drop(gate);
    run.finish().is(200);
    assert_eq!(api.server.exit_status(), Some(0));
    assert_applied_whole(&api.ledger);
}

#[test]
fn sigterm_lets_a_write_finish_whose_caller_has_gone() {
    let mut api = Api::on(Ledger::sample());
    let (run, gate) = held_run(&api);
    drop(run);
    api.server.terminate();
    drop(gate);
    assert_eq!(api.server.exit_status(), Some(0));
    assert_applied_whole(&api.ledger);
}

#[test]
fn reads_answer_while_every_writer_waits_on_a_run() {
    let api = Api::on(Ledger::sample());
    let (cookie, before) = (api.sign_in(api.token("auditor")), api.get("positions").json());
    let (run, gate) = held_run(&api);
    let queued = [(); 7].map(|()| api.command("operator", "actions/F4237/apply").start());
    wait_for_queue(&api.ledger, 8);

    for path in ["/", "/actions/F4237", "/lists/positions", "/healthz"] {
        api.page(&cookie, path).is(200);
    }
    api.command("auditor", "actions/F4237/preview").send().is(200);
    assert_eq!(api.get("positions").json(), before);

    drop(gate);
    for pending in queued.into_iter().chain([run]) {
        pending.finish().is(200);
    }
    assert_ne!(api.get("positions").json(), before);
}
