//! The server ends a command's work. A lock on a table holds the command there until it does.

use super::{assert_has, operator, with_setting};
use crate::faults::process::{Process, wait_for_queue};
use crate::support::{Ledger, Server, Sql};

const CANCEL: &str = "SELECT pg_cancel_backend(pid) FROM pg_stat_activity
    WHERE datname = current_database() AND wait_event_type = 'Lock'";

fn locking(ledger: &Ledger, what: &str) -> Sql {
    let mut obstacle = ledger.sql();
    obstacle.execute(&format!("BEGIN; LOCK {what}"));
    obstacle
}

#[test]
fn a_timeout_exits_3_and_the_command_can_be_repeated() {
    let ledger = Ledger::sample();
    let head = ledger.head();
    let obstacle = locking(&ledger, "positions");
    for (setting, cause) in
        [("statement_timeout=200", "statement timeout"), ("lock_timeout=200", "lock timeout")]
    {
        for command in ["apply F4237", "positions", "verify"] {
            let error = with_setting(&ledger, setting).run(command).exits(3).stderr;
            assert_has(&error, &["[query_cancelled]", cause]);
        }
    }
    assert_eq!(ledger.head(), head);
    drop(obstacle);
    ledger.ok("apply F4237");
}

#[test]
fn a_cancel_in_the_middle_of_an_append_exits_3() {
    let ledger = Ledger::sample();
    let head = ledger.head();
    for table in ["events", "positions"] {
        let _obstacle = locking(&ledger, &format!("{table} IN SHARE MODE"));
        let run = Process::start(&mut ledger.command("apply F4237"));
        wait_for_queue(&ledger, 1);
        ledger.sql().execute(CANCEL);
        assert_has(&run.finish().exits(3).stderr, &["[query_cancelled]", "user request"]);
        assert_eq!(ledger.head(), head);
    }
}

#[test]
fn a_reading_of_the_log_that_is_cut_short_exits_3_and_leaves_no_file() {
    for (ending, name) in
        [("pg_cancel_backend", "[query_cancelled]"), ("pg_terminate_backend", "[database_unavailable]")]
    {
        let ledger = Ledger::sample();
        let last = ledger.head();
        // No lock can stop the server between two rows, so it ends its own work at the last one.
        ledger.sql().execute(&format!(
            "ALTER TABLE events RENAME TO log;
             CREATE VIEW events AS SELECT * FROM log WHERE CASE
                 WHEN seq < {last} OR current_query() NOT LIKE 'COPY%' THEN true
                 WHEN {ending}(pg_backend_pid()) THEN pg_sleep(60) IS NULL END"
        ));
        for command in ["verify", "export log.jsonl", "checkpoint --signing-key key --output last.json"] {
            assert_has(&ledger.run(command).exits(3).stderr, &[name]);
        }
        assert!(!ledger.folder.join("log.jsonl").exists());
        assert!(!ledger.folder.join("last.json").exists());
    }
}

#[test]
fn the_api_answers_a_cancel_with_503_and_goes_on() {
    let ledger = Ledger::sample();
    let token = operator(&ledger);
    let server = Server::start(&ledger);
    let apply = server.post("/api/v1/actions/F4237/apply").bearer(&token).header("Idempotency-Key", "one");
    let obstacle = locking(&ledger, "events IN SHARE MODE");
    let pending = apply.start();
    wait_for_queue(&ledger, 1);
    ledger.sql().execute(CANCEL);
    assert_eq!(pending.finish().is(503).json()["name"], "query_cancelled");
    drop(obstacle);
    apply.send().is(200);
}
