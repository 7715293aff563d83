//! The connection drops, or is never made.

use std::net::TcpListener;
use std::thread;

use super::private::Private;
use super::process::Process;
use super::proxy::{Held, Point};
use super::{IMPORT, RUN, TAKE_WRITER_LOCK, assert_same_book, rows, sample_after};

#[test]
fn a_run_that_loses_its_connection_says_whether_it_may_have_committed() {
    let ledger = sample_after(&[]);
    let before = rows(&ledger);
    for step in 0.. {
        let held = Held::at(&ledger, RUN, Point::Step(step));
        let is_commit = held.is_about_to_commit();
        let stderr = held.cut().exits(3).stderr;
        let name = if is_commit { "[outcome_unknown]" } else { "[database_unavailable]" };
        assert!(stderr.contains(name), "cut before step {step}: {stderr}");
        assert_eq!(rows(&ledger), before, "cut before step {step}");
        if is_commit {
            break;
        }
    }
    ledger.ok(RUN);
    assert_same_book(&ledger, &sample_after(&[RUN]));
}

#[test]
fn a_commit_whose_answer_is_lost_is_safe_to_repeat() {
    let ledger = sample_after(&[]);
    let run = Held::at(&ledger, RUN, Point::AfterCommit).cut().exits(3);
    for words in ["[outcome_unknown]", "outcome is unknown", "safe to repeat"] {
        assert!(run.stderr.contains(words), "{}", run.stderr);
    }
    assert_eq!(run.stdout, "");
    assert_same_book(&ledger, &sample_after(&[RUN]));

    let committed = rows(&ledger);
    ledger.ok(RUN);
    assert_eq!(rows(&ledger), committed);
}

const NIGHT: &str = "night 2010-04-09 --trades on-ldt.csv";

#[test]
fn a_night_that_loses_the_database_names_the_steps_that_it_saved() {
    let ledger = sample_after(&[]);
    let held = Held::at(&ledger, &format!("{NIGHT} --lock-timeout 1"), Point::AfterCommit);
    let mut other_writer = ledger.sql();
    other_writer.execute(TAKE_WRITER_LOCK);
    let stderr = held.resume().exits(3).stderr;
    for words in ["[ledger_busy]", "These earlier steps were saved: import trades on-ldt.csv."] {
        assert!(stderr.contains(words), "{stderr}");
    }
    assert_same_book(&ledger, &sample_after(&[IMPORT]));

    drop(other_writer);
    ledger.ok(NIGHT);
    assert_same_book(&ledger, &sample_after(&[NIGHT]));
}

#[test]
fn a_night_under_a_digest_saves_no_step_before_its_last() {
    let ledger = sample_after(&[]);
    let before = rows(&ledger);
    let confirmed = format!("{NIGHT} --digest {}", ledger.json(&format!("{NIGHT} --dry-run"))["digest"]);
    let stderr = Held::at(&ledger, &confirmed, Point::BeforeCommit).cut().exits(3).stderr;
    assert!(!stderr.contains("were saved"), "{stderr}");
    assert_eq!(rows(&ledger), before);
}

/// The listener stays bound throughout, so the port cannot pass to a stranger. Gives standard error.
fn fails_to_reach(listener: &TcpListener) -> String {
    let address = listener.local_addr().unwrap();
    let url = format!("postgres://ann:hunter2@{address}/book");
    let run = Process::start(Private::new().command(RUN).env("DATABASE_URL", url)).finish().exits(3);
    for words in ["[database_unavailable]", &format!("ann@{address}/book")] {
        assert!(run.stderr.contains(words), "{}", run.stderr);
    }
    assert!(!run.stderr.contains("hunter2"), "{}", run.stderr);
    assert_eq!(run.stdout, "");
    run.stderr
}

#[test]
fn a_server_that_hangs_up_is_named_without_the_password() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let door = listener.try_clone().unwrap();
    thread::spawn(move || drop(door.accept()));
    let stderr = fails_to_reach(&listener);
    assert!(stderr.contains("check DATABASE_URL"), "{stderr}");
}

#[test]
fn a_server_that_never_answers_is_given_up() {
    let stderr = fails_to_reach(&TcpListener::bind("127.0.0.1:0").unwrap());
    assert!(stderr.contains("no answer in 5 seconds"), "{stderr}");
}
