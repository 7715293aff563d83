//! What a later version may change about a run, and what it may not.

use super::{assert_says, history, log::Log};

#[test]
fn a_run_whose_display_figures_were_worded_otherwise_still_verifies() {
    let ledger = history();
    let mut log = Log::of(&ledger);
    let run = log.first("action_applied");
    *log.event(run).pointer_mut("/payload/figures").unwrap() = serde_json::json!({ "R": "about 0.98" });
    ledger.file("reworded.jsonl", &log.rechain().text());
    ledger.ok("verify --file reworded.jsonl");
}

#[test]
fn an_event_or_a_run_from_a_later_version_is_named_and_not_guessed_at() {
    let ledger = history();
    for (pointer, words) in [("/version", "version 9"), ("/payload/rules", "version 9 of the rules")] {
        let mut log = Log::of(&ledger);
        let run = log.first("action_applied");
        *log.event(run).pointer_mut(pointer).unwrap() = 9.into();
        ledger.file("later.jsonl", &log.rechain().text());
        let refusal = ledger.refused("verify --file later.jsonl", "bad_export");
        assert_says(&refusal, &format!("line {run} "));
        assert_says(&refusal, words);
    }
}

#[test]
fn each_event_type_has_its_own_version() {
    let mut log = Log::of(&history());
    for (name, version) in [("action_applied", 2), ("trade_booked", 1)] {
        let seq = log.first(name);
        assert_eq!(log.event(seq)["version"], version, "{name}");
    }
}
