//! What an auditor asks, and what a dishonest operator would try.

mod checkpoints;
mod docs;
mod evidence;
mod explain;
mod exports;
mod log;
mod past;
mod since;
mod tampering;
mod time;
mod versions;

use std::fs;

use serde_json::Value;

use crate::support::{Ledger, Run};

/// The sample book after four runs, with trades and a nomination among them.
fn history() -> Ledger {
    let ledger = Ledger::sample();
    ledger.ok("apply F4237");
    ledger.ok("import trades trades.csv --actor desk");
    ledger.ok("apply --due 2011-04-15");
    ledger.ok("nominate F4975 M2 --principal HOUSE --date 2011-09-30");
    ledger.ok("apply F4975");
    ledger
}

fn read(ledger: &Ledger, file: &str) -> String {
    fs::read_to_string(ledger.folder.join(file)).unwrap()
}

/// Signs with a key in the scratch folder, never the developer's own.
fn sign(ledger: &Ledger, key: &str, output: &str) -> Run {
    let mut command = ledger.command(&format!("checkpoint --output {output}"));
    Run::of(command.env("EXDATE_SIGNING_KEY", ledger.folder.join(key)))
}

/// The named columns of each row of a list, joined by spaces. Null is `-`.
#[track_caller]
fn rows(ledger: &Ledger, args: &str, columns: &str) -> Vec<String> {
    let cell = |value: &Value| match value {
        Value::Null => "-".to_owned(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    };
    let row = |row: &Value| {
        Vec::from_iter(columns.split(' ').map(|column| cell(row.get(column).expect(column)))).join(" ")
    };
    ledger.json(args).as_array().unwrap().iter().map(row).collect()
}

#[track_caller]
fn assert_says(text: &str, words: &str) {
    assert!(text.contains(words), "no {words:?} in: {text}");
}
