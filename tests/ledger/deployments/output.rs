//! Standard output is a full disk, or a pipe that nobody reads.

use std::fs::File;

use super::assert_has;
use crate::support::{BINARY, Ledger, Run};

fn to_a_full_disk(ledger: &Ledger, args: &str) -> Run {
    Run::of(ledger.command(args).stdout(File::create("/dev/full").unwrap()))
}

/// Another test's child could hold the reader of a pipe made here, so a shell makes it, and awaits the reader's end.
fn to_a_closed_pipe(ledger: &Ledger, args: &str) -> Run {
    let script = format!(r#"mkfifo pipe; : <pipe & exec >pipe; wait; rm pipe; exec "$0" {args}"#);
    Run::of(ledger.program("sh").env("DATABASE_URL", &ledger.url).args(["-c", &script, BINARY]))
}

#[test]
fn a_command_that_is_recorded_and_cannot_say_so_exits_4() {
    let ledger = Ledger::sample();
    for command in ["seal 2010-04-09", "apply F4237 --format json"] {
        let head = ledger.head();
        assert_has(
            &to_a_full_disk(&ledger, command).exits(4).stderr,
            &["[output_failed]", "recorded stands"],
        );
        assert!(ledger.head() > head, "{command}");
    }
    ledger.ok("export log.jsonl");
    let copy = ledger.at(Ledger::empty().url);
    to_a_full_disk(&copy, "restore log.jsonl").exits(4);
    assert_eq!(copy.head(), ledger.head());
}

#[test]
fn a_question_exits_4_too_and_a_refusal_stays_1() {
    let ledger = Ledger::sample();
    for question in ["status", "positions --format csv", "verify", "export /dev/full"] {
        to_a_full_disk(&ledger, question).exits(4);
    }
    to_a_full_disk(&ledger, "apply F4725").exits(1);
    let incomplete =
        to_a_full_disk(&ledger, "night 2011-10-14 --dry-run --closes trades.csv").exits(1).stderr;
    assert_has(&incomplete, &["[night_incomplete]", "cannot write the output"]);
    ledger.refused("export nowhere/log.jsonl", "output_failed");
    to_a_closed_pipe(&ledger, "positions").exits(0);
}

#[test]
fn a_lost_token_is_reported_with_a_way_out_that_works() {
    let ledger = Ledger::empty();
    for lose in [to_a_full_disk, to_a_closed_pipe] {
        let error = lose(&ledger, "user add ann --role auditor").exits(4).stderr;
        assert_has(&error, &["token is lost", "exdate user rotate"]);
        assert!(!error.contains("exd_"), "{error}");
        ledger.ok("user revoke ann");
    }
    assert_has(&ledger.ok("user add ann --role auditor"), &["exd_"]);
}
