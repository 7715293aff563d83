//! A primary and a synchronous standby, set up as in `docs/operations.md`.

use std::fs::{self, DirBuilder};
use std::os::unix::fs::{DirBuilderExt, MetadataExt, chown};
use std::os::unix::process::CommandExt;
use std::process::Command;

use nix::unistd::geteuid;

use super::private::Private;
use super::process::{Process, wait_until};
use super::proxy::{Held, Point};
use super::{IMPORT, RUN, assert_same_book, rows, sample_after};
use crate::support::{Ledger, Run, TRADES};

struct Pair {
    primary: Private,
    standby: Private,
}

impl Pair {
    /// Both hold the history of `twin`, which reaches the standby through the stream.
    fn like(twin: &Ledger) -> Self {
        let mut primary = Private::new();
        primary.start();
        let pair = Self { standby: standby_of(&primary.ledger), primary };

        // Set after the backup, so that the standby, once promoted, waits for no standby of its own.
        let mut sql = pair.primary.ledger.sql();
        sql.execute("ALTER SYSTEM SET synchronous_standby_names = 'standby1'");
        sql.execute("SELECT pg_reload_conf()");
        wait_until("the standby is synchronous", || {
            sql.one("SELECT EXISTS (SELECT FROM pg_stat_replication WHERE sync_state = 'sync')")
        });
        // Commits wait only once the checkpointer has read the setting too.
        sql.execute("CHECKPOINT");

        pair.primary.ledger.file("log.jsonl", &export(twin));
        pair.primary.ledger.ok("restore log.jsonl");
        let end: String = sql.one("SELECT pg_current_wal_flush_lsn()::text");
        let mut sql = pair.standby.ledger.sql();
        wait_until("the standby catches up", || {
            sql.one(&format!("SELECT pg_last_wal_replay_lsn() >= '{end}'"))
        });
        pair
    }

    fn kill_primary(&self) {
        self.primary.stop_immediately();
        wait_until("the primary is gone", || {
            Run::of(&mut self.primary.command("db status")).exits(0).stdout.contains("is not running")
        });
    }

    fn promote(&self) -> &Ledger {
        assert!(self.standby.ledger.sql().one::<bool>("SELECT pg_promote(wait_seconds => 120)"));
        &self.standby.ledger
    }
}

/// An embedded cluster whose data is swapped for a base backup, so that exdate starts and stops it.
fn standby_of(primary: &Ledger) -> Private {
    let mut standby = Private::new();
    standby.start();
    stop(&standby);
    let data = standby.ledger.folder.join("data/postgres");
    let owner = fs::metadata(&data).unwrap();
    fs::remove_dir_all(&data).unwrap();
    DirBuilder::new().mode(0o700).create(&data).unwrap();

    let mut backup = Command::new(primary.postgres_programs().join("pg_basebackup"));
    backup.env_clear().current_dir("/").arg("--pgdata").arg(&data);
    backup.arg(format!("--dbname={}&application_name=standby1", primary.url));
    backup.args(["--write-recovery-conf", "--create-slot", "--slot=standby1"]);
    backup.args(["--checkpoint=fast", "--no-sync"]);
    if geteuid().is_root() {
        chown(&data, Some(owner.uid()), Some(owner.gid())).unwrap();
        backup.uid(owner.uid()).gid(owner.gid());
    }
    Run::of(&mut backup).exits(0);
    // If the primary's socket lies among its data, the backup has its lock, which names a live process.
    fs::remove_file(data.join(".s.PGSQL.5432.lock")).ok();
    standby.start();
    standby
}

fn stop(server: &Private) {
    Run::of(&mut server.command("db stop")).exits(0);
}

fn export(ledger: &Ledger) -> String {
    ledger.ok("export log.jsonl");
    fs::read_to_string(ledger.folder.join("log.jsonl")).unwrap()
}

/// Writes a file of one trade, and gives the command that imports it.
fn trade(ledger: &Ledger, number: u32) -> String {
    let row = format!("S{number},2010-04-09,ADHQ,future,2011-06-15,,{number},6.10,M4,F,M2,C");
    ledger.file(&format!("{number}.csv"), &format!("{TRADES}\n{row}\n"));
    format!("import trades {number}.csv")
}

#[track_caller]
fn assert_outcome_unknown(run: Run) {
    let stderr = run.exits(3).stderr;
    assert!(stderr.contains("[outcome_unknown]"), "{stderr}");
}

#[test]
fn a_standby_answers_queries_and_refuses_writes() {
    let twin = sample_after(&[IMPORT, RUN]);
    let pair = Pair::like(&twin);
    let standby = &pair.standby.ledger;
    for query in [
        "actions",
        "contracts",
        "series --all",
        "positions",
        "positions --as-of 2010-04-09 --known-at 58",
        "lineage ADHQ",
        "events --action F4237",
        "explain F4237",
        "preview F7108",
    ] {
        assert_eq!(standby.json(query), twin.json(query), "{query}");
    }
    assert_eq!(standby.json("status")["head"], twin.head());
    assert_eq!(export(standby), export(&twin));
    standby.ok("verify");
    standby.ok("checkpoint --output head.json --signing-key key");

    for write in [&trade(standby, 1), "apply F4694", "rebuild"] {
        let stderr = standby.refused(write, "read_only");
        assert!(stderr.contains("connect to the primary"), "{stderr}");
    }
}

#[test]
fn a_promoted_standby_has_every_acknowledged_command_and_goes_on() {
    let twin = sample_after(&[]);
    let pair = Pair::like(&twin);
    let primary = &pair.primary.ledger;
    // The worst case: the standby has stored the commands, and has yet to replay them.
    pair.standby.ledger.sql().execute("SELECT pg_wal_replay_pause()");
    for number in 1..=10 {
        primary.ok(&trade(primary, number));
        twin.ok(&trade(&twin, number));
    }
    // The crash finds one command committed but not told so, and the next written but not committed.
    let unheard = Held::at(primary, &trade(primary, 11), Point::AfterCommit);
    twin.ok(&trade(&twin, 11));
    let unfinished = Held::at(primary, RUN, Point::BeforeCommit);
    let committed = export(primary);
    pair.kill_primary();
    assert_outcome_unknown(unheard.cut());
    assert_outcome_unknown(unfinished.resume());

    let promoted = pair.promote();
    assert_eq!(export(promoted), committed);
    assert_same_book(promoted, &twin);

    // Both are safe to repeat: one does nothing, and the other extends the chain.
    let before = rows(promoted);
    promoted.ok(&trade(promoted, 11));
    assert_eq!(rows(promoted), before);
    promoted.ok(RUN);
    twin.ok(RUN);
    assert!(export(promoted).starts_with(&committed));
    assert_same_book(promoted, &twin);
}

#[test]
fn a_command_that_the_standby_lacks_is_never_acknowledged() {
    let twin = sample_after(&[]);
    let mut pair = Pair::like(&twin);
    stop(&pair.standby);
    let run = Process::start(&mut pair.primary.ledger.command(RUN));
    let mut sql = pair.primary.ledger.sql();
    wait_until("the commit waits for the standby", || {
        sql.one(
            "SELECT EXISTS (SELECT FROM pg_stat_activity
             WHERE application_name = 'exdate' AND wait_event = 'SyncRep')",
        )
    });
    pair.kill_primary();
    assert_outcome_unknown(run.finish());

    pair.standby.start();
    let promoted = pair.promote();
    assert_same_book(promoted, &twin);
    promoted.ok(RUN);
    twin.ok(RUN);
    assert_same_book(promoted, &twin);
}
