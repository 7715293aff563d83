//! A server that does not wait for its disk.

use std::fs;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use super::with_setting;
use crate::faults::{private::Private, process::wait_until};
use crate::support::Ledger;

#[test]
fn an_acknowledged_command_outlives_a_crash_with_synchronous_commit_off() {
    let mut private = Private::started();
    private.ledger.sql().execute("ALTER SYSTEM SET synchronous_commit = off");
    private.restart();
    let ledger = &private.ledger;
    ledger.ok("holiday 2012-05-10");

    // It is what would soon write out a commit that nobody waited for. Its death is a crash of the server.
    let wal_writer =
        Pid::from_raw(ledger.sql().one("SELECT pid FROM pg_stat_activity WHERE backend_type = 'walwriter'"));
    let mut sql = ledger.sql();
    // Stopped in its sleep, it holds no lock that a commit needs.
    wait_until("the WAL writer is stopped while idle", || {
        kill(wal_writer, Signal::SIGSTOP).unwrap();
        let is_idle =
            sql.one("SELECT EXISTS (SELECT FROM pg_stat_activity WHERE wait_event = 'WalWriterMain')");
        if is_idle {
            return true;
        }
        kill(wal_writer, Signal::SIGCONT).unwrap();
        false
    });
    let acknowledged = ledger.run("holiday 2012-05-11");
    kill(wal_writer, Signal::SIGKILL).unwrap();
    acknowledged.exits(0);

    let log = ledger.folder.join("data/server.log");
    wait_until("the server recovers", || fs::read_to_string(&log).unwrap().contains("automatic recovery"));
    wait_until("the server is back", || ledger.run("status").status == Some(0));
    assert_eq!(ledger.head(), 2);
}

#[test]
fn a_commit_is_never_weaker_than_the_servers_setting() {
    let ledger = Ledger::empty();
    let mut sql = ledger.sql();
    sql.execute(
        "CREATE TABLE seen (setting text);
         CREATE FUNCTION see() RETURNS trigger LANGUAGE plpgsql
             AS 'BEGIN INSERT INTO seen VALUES (current_setting(''synchronous_commit'')); RETURN NULL; END';
         CREATE CONSTRAINT TRIGGER at_commit AFTER INSERT ON events
             INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION see()",
    );
    for (day, given, used) in [
        (7, "off", "on"),
        (8, "local", "local"),
        (9, "remote_write", "remote_write"),
        (10, "on", "on"),
        (11, "remote_apply", "remote_apply"),
    ] {
        with_setting(&ledger, &format!("synchronous_commit={given}"))
            .ok(&format!("holiday 2012-05-{day:02}"));
        assert_eq!(sql.one::<String>("DELETE FROM seen RETURNING setting"), used);
    }
}
