//! Exports that a release wrote, which every later version must restore, verify and read alike.
//!
//! The files of a release are never edited or made again. A new event type or kind of action gets
//! a further export, named in `EXPORTS`.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;

use crate::support::{Ledger, Run};

pub const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/frozen");
/// Each has its `.jsonl`, `.checkpoint.json` and `.lists.txt`.
pub const EXPORTS: &[&str] = &[
    "format-1",
    "format-2",
    "format-2-money",
    "format-2-terms",
    "format-2-members",
    "format-2-audit",
    "format-3",
];

pub fn read(name: &str, ending: &str) -> String {
    fs::read_to_string(format!("{FOLDER}/{name}.{ending}")).unwrap()
}

fn events(name: &str) -> Vec<Value> {
    read(name, "jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn restored(name: &str) -> Ledger {
    let ledger = Ledger::empty();
    ledger.ok(&format!("restore '{FOLDER}/{name}.jsonl'"));
    ledger
}

#[track_caller]
fn assert_verifies(name: &str, ledger: &Ledger, file: Option<&str>) {
    let mut command = ledger.command(&format!("verify --checkpoint '{FOLDER}/{name}.checkpoint.json'"));
    if let Some(file) = file {
        command.args(["--file", file]).env("DATABASE_URL", "no database");
    }
    let said = Run::of(&mut command).exits(0).stdout;
    assert!(said.contains(&format!("Verified {} events", events(name).len())), "{name}: {said}");
}

#[test]
fn each_verifies_with_no_database() {
    for name in EXPORTS {
        assert_verifies(name, &Ledger::empty(), Some(&format!("{FOLDER}/{name}.jsonl")));
    }
}

#[test]
fn each_restores_verifies_and_exports_the_same_bytes() {
    for name in EXPORTS {
        let ledger = restored(name);
        assert_verifies(name, &ledger, None);
        ledger.ok("export again.jsonl");
        let again = fs::read_to_string(ledger.folder.join("again.jsonl")).unwrap();
        assert!(again == read(name, "jsonl"), "{name} comes out of the ledger changed");
    }
}

#[test]
fn each_gives_the_rows_that_it_gave_when_it_was_frozen() {
    for name in EXPORTS {
        let (ledger, lists) = (restored(name), format!("\n{}", read(name, "lists.txt")));
        let lists: Vec<_> = lists.split("\n$ ").filter_map(|list| list.split_once('\n')).collect();
        assert!(!lists.is_empty(), "{name} has no lists");
        for (args, wanted) in lists {
            // A later version may add columns, but not change these.
            let columns: Vec<_> = wanted.lines().next().unwrap().split(',').collect();
            let found = ledger.ok(&format!("--format csv {args}"));
            assert_eq!(rows(&found, &columns), rows(wanted, &columns), "{name}: {args}");
        }
    }
}

fn rows(text: &str, columns: &[&str]) -> Vec<Vec<String>> {
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let header = reader.headers().unwrap().clone();
    let place = |column: &&str| header.iter().position(|name| name == *column).expect(column);
    let places: Vec<_> = columns.iter().map(place).collect();
    let cells = |row: csv::StringRecord| places.iter().map(|place| row[*place].to_owned()).collect();
    reader.records().map(Result::unwrap).map(cells).collect()
}

/// Every text that a frozen event has at this place.
fn frozen(pointer: &str) -> BTreeSet<String> {
    let events = EXPORTS.iter().flat_map(|name| events(name));
    events.filter_map(|event| Some(event.pointer(pointer)?.as_str()?.to_owned())).collect()
}

/// The names that a refusal lists between two marks, which are all that the binary knows.
fn listed(refusal: &str, start: &str, end: char) -> BTreeSet<String> {
    let list = refusal.split_once(start).and_then(|(_, rest)| rest.split(end).next()).expect(refusal);
    list.split(", ").map(str::to_owned).collect()
}

#[test]
fn together_they_hold_every_event_type() {
    let refusal = Ledger::empty().run("events --type unknown").exits(2).stderr;
    assert_eq!(frozen("/type"), listed(&refusal, "possible values: ", ']'));
}

#[test]
fn together_they_hold_every_kind_of_action() {
    let ledger = Ledger::empty();
    ledger.file("terms.toml", "id = 'A'\nshare = 'B'\nkind = 'unknown'\nex_date = 2011-10-03\n");
    let refusal = ledger.run("announce terms.toml").exits(1).stderr;
    assert_eq!(frozen("/payload/terms/kind"), listed(&refusal, "is none of ", '\n'));
}
