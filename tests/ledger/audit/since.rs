//! Checking the log from a checkpoint onwards.

use serde_json::json;

use super::{
    assert_says,
    log::{Log, tamper},
    read, sign,
};
use crate::support::{Ledger, POSITIONS, TRADES};

const SINCE: &str = "verify --since last.json";

/// Signed after its first run. Trades and three more runs follow.
fn signed_early() -> (Ledger, i64) {
    let ledger = Ledger::sample();
    ledger.ok("apply F4237");
    sign(&ledger, "key", "last.json").exits(0);
    let signed = ledger.head();
    for args in ["import trades trades.csv", "apply --due 2011-04-15", "apply F4975"] {
        ledger.ok(args);
    }
    (ledger, signed)
}

/// The seq of the first event of a type after this one.
fn first_after(log: &Log, seq: i64, name: &str) -> usize {
    let later = log.0.iter().enumerate().skip(seq as usize);
    1 + later.into_iter().find(|(_, event)| event["type"] == name).unwrap().0
}

#[test]
fn it_works_out_only_the_later_runs_and_says_what_it_left() {
    let (ledger, signed) = signed_early();
    let (whole, since) = (ledger.json("verify"), ledger.json(SINCE));
    assert_eq!([&whole["runs_recomputed"], &whole["unchecked"]], [&json!(4), &json!([])]);
    assert_eq!([&since["runs_recomputed"], &since["checkpoint"]], [&json!(3), &json!(signed)]);
    assert_eq!([&since["hash"], &since["projections"]], [&whole["hash"], &json!(false)]);
    let said = ledger.ok(SINCE);
    assert_says(&said, &format!("Verified the last {} events", ledger.head() - signed));
    assert_says(&said, &format!("Not checked, until a whole verify\n  the events up to seq {signed}"));
}

#[test]
fn a_changed_event_is_found_after_the_checkpoint_and_left_before_it() {
    let (ledger, signed) = signed_early();
    tamper(&ledger, &format!("UPDATE events SET actor = 'other' WHERE seq = {}", signed - 1));
    ledger.ok(SINCE);
    ledger.refused("verify", "damaged_ledger");
    tamper(&ledger, &format!("UPDATE events SET actor = 'other' WHERE seq = {}", signed + 1));
    assert_says(&ledger.refused(SINCE, "damaged_ledger"), &format!("seq {} does not match", signed + 1));
}

#[test]
fn a_log_that_is_rewritten_cut_or_another_is_refused() {
    let (ledger, signed) = signed_early();
    let mut log = Log::of(&ledger);
    for (seq, refusal) in [(40, "log_rewritten"), (1, "other_ledger")] {
        log.event(seq)["actor"] = "other".into();
        log.rechain().plant(&ledger);
        ledger.refused(SINCE, refusal);
    }
    let (ledger, _) = signed_early();
    tamper(&ledger, &format!("DELETE FROM events WHERE seq >= {signed}"));
    ledger.refused(SINCE, "log_cut");
}

#[test]
fn a_forged_run_after_the_checkpoint_fails_recomputation() {
    let (ledger, signed) = signed_early();
    let mut log = Log::of(&ledger);
    let seq = first_after(&log, signed, "position_adjusted");
    for (seq, change) in [(seq, 1), (seq + 1, -1)] {
        let quantity = &mut log.event(seq)["payload"]["quantity"];
        *quantity = (quantity.as_i64().unwrap() + change).into();
    }
    log.rechain().plant(&ledger);
    assert_says(&ledger.refused(SINCE, "damaged_ledger"), &format!("seq {seq} differs from the run"));
}

#[test]
fn a_forged_trade_is_found_with_its_projections_or_without() {
    let (ledger, signed) = signed_early();
    let mut log = Log::of(&ledger);
    let seq = first_after(&log, signed, "trade_booked");
    log.event(seq + 1)["payload"]["id"] = log.event(seq)["payload"]["id"].clone();
    log.rechain().plant(&ledger);
    assert_says(&ledger.refused(SINCE, "damaged_ledger"), "the rows of deals");
    ledger.ok("rebuild");
    ledger.sql().execute("DELETE FROM shares_in_breach");
    assert_says(&ledger.refused(SINCE, "book_in_breach"), "T1");
}

#[test]
fn a_position_in_an_expired_series_is_found() {
    let ledger = Ledger::sample();
    ledger.ok("apply --due 2011-04-15");
    ledger.ok("expire 2011-06-15 --confirm");
    sign(&ledger, "key", "last.json").exits(0);
    let trade = "X1,2011-06-15,ADHQ,future,2011-09-15,,1,6.10,M1,A,M2,B";
    ledger.file("late.csv", &format!("{TRADES}\n{trade}\n"));
    ledger.ok("import trades late.csv");
    let mut log = Log::of(&ledger);
    let seq = log.first("trade_booked");
    log.event(seq)["payload"]["series"][2] = "2011-06-15".into();
    log.rechain().plant(&ledger);
    ledger.ok("rebuild");
    ledger.sql().execute("DELETE FROM shares_in_breach");
    assert_says(&ledger.refused(SINCE, "book_in_breach"), "ADHQ future 2011-06-15");
}

#[test]
fn a_checkpoint_is_renewed_from_the_last_one_of_the_same_key() {
    let (ledger, signed) = signed_early();
    sign(&ledger, "other.key", "other.json").exits(0);
    for key in ["other.key", "missing.key"] {
        assert_says(&sign(&ledger, key, "next.json --since last.json").exits(1).stderr, "[bad_signing_key]");
    }
    assert!(!ledger.folder.join("missing.key").exists());
    sign(&ledger, "key", "next.json --since last.json").exits(0);
    assert_eq!(ledger.json("verify --checkpoint next.json")["checkpoint"], ledger.head());

    let last = read(&ledger, "last.json");
    tamper(&ledger, &format!("UPDATE events SET actor = 'other' WHERE seq = {}", signed + 1));
    assert_says(&sign(&ledger, "key", "last.json --since last.json").exits(1).stderr, "damaged_ledger");
    assert_eq!(read(&ledger, "last.json"), last);
}

#[test]
fn it_goes_with_neither_an_export_nor_another_checkpoint() {
    let (ledger, _) = signed_early();
    ledger.ok("export log.jsonl");
    for other in ["--file log.jsonl", "--checkpoint last.json"] {
        assert_says(&ledger.run(&format!("{SINCE} {other}")).exits(2).stderr, "--since");
    }
}

#[test]
fn a_contract_that_is_moved_to_another_share_raises_no_alarm() {
    let ledger = Ledger::empty();
    ledger.file("contracts.csv", "code,share,size\nAQ,A,100\nBQ,B,100\n");
    ledger.file("moved.csv", "code,share,size\nAQ,B,100\n");
    ledger.file("positions.csv", &format!("{POSITIONS}\nM1,X,AQ,cfd,,,5\nM2,Y,AQ,cfd,,,-5\n"));
    for share in ["A", "B"] {
        let ex_date = if share == "A" { "2010-07-05" } else { "2010-08-02" };
        let terms = format!(
            "id = '{share}'\nshare = '{share}'\nkind = 'split'\nex_date = {ex_date}\nbefore = 1\nafter = 2"
        );
        ledger.file(&format!("{share}.toml"), &terms);
    }
    ledger.ok("import contracts contracts.csv");
    ledger.ok("import positions positions.csv --date 2010-06-14");
    sign(&ledger, "key", "last.json").exits(0);
    for args in [
        "announce A.toml",
        "apply A",
        "correct --contracts moved.csv --reason typo",
        "announce B.toml",
        "apply B",
    ] {
        ledger.ok(args);
        ledger.ok(SINCE);
        ledger.ok("verify");
    }
    assert_eq!(ledger.json("positions --member M1")[0]["quantity"], 10);
}
