//! The server keeps its connections to the database.

use super::Api;
use crate::support::{Ledger, Sql};

const SERVERS: &str = "FROM pg_stat_activity
    WHERE datname = current_database() AND backend_type = 'client backend' AND pid <> pg_backend_pid()";

fn connections(sql: &mut Sql) -> Vec<i32> {
    sql.column(&format!("SELECT pid {SERVERS} ORDER BY pid"))
}

#[test]
fn reads_one_after_another_open_no_connection() {
    let api = Api::on(Ledger::sample());
    let mut sql = api.ledger.sql();
    api.get("status").is(200);
    let before = connections(&mut sql);
    for path in ["positions", "status", "events"].repeat(10) {
        api.get(path).is(200);
        api.get("lineage?code=NOPE").is(404);
    }
    let after = connections(&mut sql);
    assert!(!after.is_empty() && after.iter().all(|pid| before.contains(pid)), "{before:?}, then {after:?}");
}

#[test]
fn a_connection_that_was_ended_is_replaced_unseen() {
    let api = Api::on(Ledger::sample());
    api.get("status").is(200);
    assert_ne!(api.ledger.sql().execute(&format!("SELECT pg_terminate_backend(pid) {SERVERS}")), 0);
    api.command("operator", "actions/F4237/apply").send().is(200);
}

#[test]
fn a_refused_command_leaves_no_lock_on_its_connection() {
    let api = Api::on(Ledger::sample());
    api.command("operator", "actions/F4725/apply").send().is(409);
    api.ledger.ok("apply F4237 --lock-timeout 1");
}
