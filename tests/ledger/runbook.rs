//! The commands of `docs/runbook.md`, read out of the page and run.

use std::fs;

use serde_json::Value;

use crate::support::Ledger;

const RUNBOOK: &str = include_str!("../../docs/runbook.md");

/// The commands in the code blocks from one heading up to another.
fn commands(from: &str, to: &str) -> Vec<&'static str> {
    let commands: Vec<_> = between(from, to).filter_map(|line| line.strip_prefix("exdate ")).collect();
    assert!(!commands.is_empty(), "no commands under {from}");
    commands
}

/// The commands of each row in the table under a heading.
fn mistakes(heading: &str) -> Vec<Vec<&'static str>> {
    let spans =
        |line: &'static str| line.split('`').filter_map(|span| span.strip_prefix("exdate ")).collect();
    let rows: Vec<Vec<_>> = between(heading, "#").map(spans).filter(|row: &Vec<_>| !row.is_empty()).collect();
    assert!(!rows.is_empty(), "no mistakes under {heading}");
    rows
}

fn between(from: &str, to: &str) -> impl Iterator<Item = &'static str> {
    RUNBOOK
        .lines()
        .skip_while(move |line| *line != from)
        .skip(1)
        .take_while(move |line| !line.starts_with(to))
}

/// A ledger that has followed the page up to the line that begins so.
fn ledger_before(line: &str) -> Ledger {
    let ledger = Ledger::empty();
    for folder in ["", "runbook"] {
        let copy = ledger.folder.join(folder);
        fs::create_dir_all(&copy).unwrap();
        let entries = fs::read_dir(format!("{}/examples/{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        for entry in entries.map(Result::unwrap).filter(|entry| entry.path().is_file()) {
            fs::copy(entry.path(), copy.join(entry.file_name())).unwrap();
        }
    }
    follow(&ledger, &commands("# Runbook", line));
    ledger
}

/// Fills in `P-n`, `PORT-n` and `MOVE-n` with the id that an earlier command printed.
fn follow(ledger: &Ledger, commands: &[&str]) {
    let mut id = String::new();
    for command in commands {
        let reply = ledger.json(&command.replace("P-n", &id).replace("PORT-n", &id).replace("MOVE-n", &id));
        if let Some(printed) =
            ["proposal", "porting", "expiry_move"].iter().find_map(|key| reply.get(key)?.as_str())
        {
            id = printed.into();
        }
    }
}

fn each_mistake_is_corrected(heading: &str, before: &str) {
    let start = ledger_before(before);
    start.ok("export log.jsonl");
    for row in mistakes(heading) {
        let ledger = Ledger { folder: start.folder.clone(), ..Ledger::empty() };
        ledger.ok("restore log.jsonl");
        follow(&ledger, &row);
        assert!(ledger.head() > start.head(), "{row:?} changed nothing");
        ledger.ok("verify");
    }
}

fn temporary_contract(ledger: &Ledger) -> Value {
    ledger.json("contracts --contract ADWX")[0].clone()
}

#[test]
fn the_routine_ends_the_contract_and_a_night_can_be_run_again() {
    let ledger = ledger_before("## Mistakes");
    assert_eq!(temporary_contract(&ledger)["status"], "terminated");
    let head = ledger.head();
    follow(&ledger, &commands("## The nightly job", "## "));
    assert_eq!(ledger.head(), head);
}

#[test]
fn mistakes_before_the_run_are_corrected() {
    each_mistake_is_corrected("### Before the run", "## The morning");
}

#[test]
fn a_run_made_too_soon_is_reversed() {
    each_mistake_is_corrected("### Just after the run", "exdate import transfers");
}

#[test]
fn mistakes_found_later_are_corrected() {
    each_mistake_is_corrected("### At any time after", "## Mistakes");
}

#[test]
fn a_second_person_carries_out_a_correction() {
    let ledger = ledger_before("## Mistakes");
    assert_eq!(temporary_contract(&ledger)["size"], "136");
    follow(&ledger, &commands("## Four eyes", "## "));
    assert_eq!(temporary_contract(&ledger)["size"], "138");
}
