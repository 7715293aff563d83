//! Every member is sent a signed statement, and a correction restates only those that it changes.

use std::{fs, os::unix::fs::PermissionsExt};

use calamine::{Reader, Xlsx, open_workbook};
use serde_json::{Value, json};

use crate::support::{Ledger, Run, TRADES};

const PUBLISH: &str = "publish F4237 --output out --signing-key key";

fn published() -> Ledger {
    let ledger = Ledger::sample();
    ledger.refused(PUBLISH, "not_applied");
    assert!(!ledger.folder.join("out").exists());
    ledger.ok("apply F4237");
    ledger.ok(PUBLISH);
    ledger
}

/// All the words of a member's file.
fn words(ledger: &Ledger, member: &str) -> String {
    let mut book: Xlsx<_> = open_workbook(ledger.folder.join(format!("out/F4237-{member}.xlsx"))).unwrap();
    assert_eq!(book.sheet_names(), [member]);
    Vec::from_iter(book.worksheet_range(member).unwrap().cells().map(|(.., cell)| cell.to_string())).join(" ")
}

fn out_of_date(ledger: &Ledger) -> Vec<Value> {
    let status = ledger.json("status");
    let items = status["attention"].as_array().unwrap().iter();
    items.filter(|item| item["what"] == "statements_out_of_date").map(|item| item["detail"].clone()).collect()
}

#[test]
fn a_member_checks_its_file_with_no_ledger() {
    let ledger = published();
    let manifest = fs::read_to_string(ledger.folder.join("out/manifest.json")).unwrap();
    assert!(!manifest.contains("M1"));
    let key = ledger.json("checkpoint --signing-key key --output signed.json")["public_key"].clone();
    let check = |file: &str, manifest: &str, key: &str| {
        let mut command =
            ledger.command(&format!("check-statement {file} --manifest {manifest} --public-key {key}"));
        Run::of(command.env("DATABASE_URL", "no database"))
    };
    let key = key.as_str().unwrap();
    assert!(
        check("out/F4237-M1.xlsx", "out/manifest.json", key)
            .exits(0)
            .stdout
            .contains("is a statement of F4237")
    );

    let mut altered = fs::read(ledger.folder.join("out/F4237-M1.xlsx")).unwrap();
    altered.push(0);
    fs::write(ledger.folder.join("altered.xlsx"), altered).unwrap();
    ledger.file("changed.json", &manifest.replace("F4237", "F4238"));
    for (file, manifest, key, fault) in [
        ("altered.xlsx", "out/manifest.json", key, "not among the manifest's files"),
        ("out/F4237-M1.xlsx", "changed.json", key, "changed after it was signed"),
        ("out/F4237-M1.xlsx", "out/manifest.json", &"0".repeat(64), "another key"),
    ] {
        let error = check(file, manifest, key).exits(1).stderr;
        assert!(error.contains("[statement_unproven]") && error.contains(fault), "{error}");
    }
    assert!(check("out/F4237-M1.xlsx", "signed.json", key).exits(1).stderr.contains("no manifest"));
}

#[test]
fn a_correction_restates_only_the_statements_that_it_changes() {
    let ledger = published();
    assert_eq!(ledger.json(PUBLISH)["outcome"], "already_done");
    assert!(out_of_date(&ledger).is_empty());

    // It is in a series of its own, so that nobody else's rounding changes.
    ledger
        .file("late.csv", &format!("{TRADES}\nL1,2010-04-09,ADHQ,put,2011-06-15,5.00,100,0.10,M1,A,M9,Z\n"));
    ledger.ok("correct --trades late.csv --reason late");
    assert_eq!(out_of_date(&ledger), [json!("a correction has changed the statements of M1, M9")]);

    for _ in 0..2 {
        ledger.ok(PUBLISH);
        let is_restated = |member| words(&ledger, member).contains("RESTATED");
        assert_eq!(["M1", "M2", "M9"].map(is_restated), [true, false, false]);
    }
    assert!(out_of_date(&ledger).is_empty());
    assert_eq!(ledger.json("events --type statements_published").as_array().unwrap().len(), 2);
    ledger.ok("verify");
}

#[test]
fn after_a_reversal_each_member_is_told_so() {
    let ledger = published();
    ledger.ok("reverse F4237 --reason 'called off'");
    assert_eq!(out_of_date(&ledger).len(), 1);
    ledger.ok(PUBLISH);
    assert!(
        words(&ledger, "M2").starts_with("RESTATED statement of F4237 for M2: its run has been taken back")
    );
    assert!(out_of_date(&ledger).is_empty());
}

#[test]
fn a_folder_that_cannot_be_made_records_nothing() {
    let ledger = Ledger::sample();
    ledger.ok("apply F4237");
    let head = ledger.head();
    ledger.run("publish F4237 --output contracts.csv/out --signing-key key").exits(1);
    assert_eq!(ledger.head(), head);
}

#[test]
fn a_correction_that_moves_no_position_still_restates() {
    let ledger = Ledger::sample();
    let terms = |ex_date: &str, per_share: &str| {
        let keys =
            format!("kind = 'unbundling'\nreceives = [{{ share = 'KID', per_share = '{per_share}' }}]");
        ledger.file("B1.toml", &format!("id = 'B1'\nshare = 'AMA'\nex_date = {ex_date}\n{keys}\n"));
    };
    terms("2010-05-10", "0.5");
    for args in ["announce B1.toml", "apply B1", "publish B1 --signing-key key"] {
        ledger.ok(args);
    }
    for (ex_date, per_share) in [("2010-05-10", "0.8"), ("2010-05-17", "0.8")] {
        terms(ex_date, per_share);
        ledger.ok("correct B1 --terms B1.toml --reason wrong");
        assert_eq!(out_of_date(&ledger).len(), 1);
        assert_eq!(ledger.json("publish B1 --signing-key key")["outcome"], "recorded");
    }
}

#[test]
fn a_manifest_gives_nothing_away_and_is_never_replaced_by_another_actions() {
    let ledger = published();
    let read = |file: &str| fs::read(ledger.folder.join(file)).unwrap();
    let manifest = read("out/manifest.json");
    assert_eq!(
        serde_json::from_slice::<Value>(&manifest).unwrap()["statements"].as_array().unwrap().len(),
        64
    );
    // Without the key, nobody can make a member's file from its figures, and so test a guess at them.
    ledger.ok("publish F4237 --output guess --signing-key other");
    assert!(read("guess/F4237-M1.xlsx") != read("out/F4237-M1.xlsx"));

    ledger.ok("apply F4694");
    assert!(ledger.run("publish F4694 --output out --signing-key key").exits(2).stderr.contains("of F4237"));
    ledger.ok(PUBLISH);
    assert!(read("out/manifest.json") == manifest);
}

#[test]
fn only_their_owner_can_read_exports_evidence_and_statements() {
    let ledger = Ledger::sample();
    for args in [
        "apply F4237",
        "publish F4237 --output new/F4237 --signing-key key",
        "export log.jsonl",
        "evidence F4237 --output F4237.zip --signing-key key",
        "statement F4237 --output all.csv",
    ] {
        ledger.ok(args);
    }
    let get_mode = |path| fs::metadata(ledger.folder.join(path)).unwrap().permissions().mode() & 0o777;
    assert_eq!(["new", "new/F4237"].map(get_mode), [0o700; 2]);
    assert_eq!(["new/F4237/F4237-M1.xlsx", "log.jsonl", "F4237.zip", "all.csv"].map(get_mode), [0o600; 4]);
}

#[test]
fn members_with_long_codes_each_get_a_file() {
    let ledger = Ledger::sample();
    let [buyer, seller] = ["А", "Б"].map(|last| "Ж".repeat(59) + last);
    let trade = format!("T1,2010-04-09,ADHQ,future,2011-06-15,,50,6.12,{buyer},A,{seller},B");
    ledger.file("long.csv", &format!("{TRADES}\n{trade}\n"));
    ledger.ok("import trades long.csv");
    ledger.ok("apply F4237");
    ledger.ok("publish F4237 --output out --signing-key key");
    let names = fs::read_dir(ledger.folder.join("out")).unwrap().map(|entry| entry.unwrap().file_name());
    let truncated =
        Vec::from_iter(names.filter_map(|name| name.into_string().ok()).filter(|name| name.contains('~')));
    assert_eq!(truncated.len(), 2);
    for name in truncated {
        ledger.ok(&format!("check-statement 'out/{name}' --manifest out/manifest.json"));
    }
}
