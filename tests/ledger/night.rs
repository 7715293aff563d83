//! A night's check, its report and its sample service. The scenarios named `night-*` have its rules.

use std::{env, fs, os::unix::fs::PermissionsExt, path::Path, process::Command};

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::support::{Ledger, Run, TRADES};

const NIGHT: &str = "night 2010-04-09";

/// Gives the public key.
fn sign(ledger: &Ledger) -> String {
    ledger.json("checkpoint --signing-key key --output last.json")["public_key"].as_str().unwrap().into()
}

fn incomplete(ledger: &Ledger, args: &str) -> Value {
    serde_json::from_str(&ledger.run(&format!("--format json {args}")).exits(1).stdout).unwrap()
}

#[test]
fn one_report_says_what_was_done_and_what_waits() {
    let ledger = Ledger::sample();
    ledger.file(
        "N.toml",
        "id = 'N'\nshare = 'DTC'\nkind = 'special_dividend'\nex_date = 2010-04-12\namount = '1c'",
    );
    ledger.ok("announce N.toml");
    let run = ledger.run(NIGHT).exits(1);
    assert_snapshot!("report", format!("{}\n{}", run.stdout, run.stderr));
}

#[test]
fn under_its_digest_a_long_night_leaves_the_book_of_a_plain_one() {
    let night = "night 2011-10-14 --lapse";
    let [plain, shown] = [Ledger::sample(), Ledger::sample()];
    for ledger in [&plain, &shown] {
        ledger.ok("import trades trades.csv");
        ledger.ok("close ADH 2011-06-15 5");
        ledger.ok("close AMA 2011-06-15 1");
    }
    let runs = plain.json(night)["runs"].clone();
    assert_eq!(runs.as_array().unwrap().len(), 4);
    let dry_run = shown.json(&format!("{night} --dry-run"));
    assert_eq!(dry_run["runs"], runs);
    shown.ok(&format!("{night} --digest {}", dry_run["digest"]));
    assert_eq!(shown.head(), plain.head());
    for list in ["positions", "series --all", "contracts"] {
        assert_eq!(shown.json(list), plain.json(list), "{list}");
    }
}

/// Under a digest the steps share a transaction, so the refusal of one does not end it.
#[test]
fn under_its_digest_a_night_keeps_nothing_of_a_file_that_was_refused() {
    let ledger = Ledger::sample();
    let row = |id, contract| format!("{id},2010-04-09,{contract},future,2011-06-15,,1,6.10,M1,A,M3,E\n");
    ledger.file("bad.csv", &format!("{TRADES}\n{}{}", row("GOOD", "ADHQ"), row("BAD", "NONE")));
    ledger.file("close.csv", "share,date,price\nDTC,2010-04-09,30.00\n");
    let night = format!("{NIGHT} --trades bad.csv --closes close.csv");
    let head = ledger.head();
    let dry_run = incomplete(&ledger, &format!("{night} --dry-run"));
    incomplete(&ledger, &format!("{night} --digest {}", dry_run["digest"]));
    assert!(ledger.head() > head);
    assert_eq!(ledger.sql().one::<i64>("SELECT count(*) FROM deals WHERE stem = 'GO'"), 0);
    ledger.ok("verify");
}

#[test]
fn the_remedies_of_a_dry_run_are_whole_requests() {
    let ledger = Ledger::sample();
    ledger
        .file("later.csv", &format!("{TRADES}\nT1,2010-04-12,ADHQ,call,2011-06-15,6.10,1,0.30,M1,A,M3,E\n"));
    ledger.ok("import trades later.csv");
    let night = incomplete(&ledger, "night 2010-04-12 --dry-run");
    let wait = &night["waits"][0];
    assert_eq!(wait["name"], "later_trades");
    let [apply, correct] = [0, 1].map(|place| &wait["remedies"][place]);
    assert_eq!(apply["path"], "/api/v1/actions/F4237/apply");
    assert_eq!(apply["fields"], json!({ "confirm": true }));
    assert_eq!(correct["fields"], json!({ "later_deals": "carry", "dry_run": true }));
}

#[test]
fn the_check_goes_by_a_checkpoint_under_its_key() {
    let ledger = Ledger::sample();
    let (signed, key) = (ledger.head(), sign(&ledger));
    let night = incomplete(&ledger, &format!("{NIGHT} --since last.json --public-key {}", "0".repeat(64)));
    assert_eq!(night["waits"][0]["name"], "checkpoint_key_differs");
    assert_eq!(night["runs"][0]["action"], "F4237");

    let night = ledger.json(&format!("{NIGHT} --since last.json --public-key {key}"));
    assert_eq!(night["verified"]["checkpoint"], signed);
    // The record of the attempt follows the check.
    assert_eq!(night["verified"]["head"], ledger.head() - 1);
    let unpinned = ledger.json(&format!("{NIGHT} --since last.json"));
    assert_eq!(unpinned["warning_details"][0]["name"], "key_not_pinned");
}

#[test]
fn damage_that_the_check_finds_is_in_the_report() {
    let ledger = Ledger::sample();
    ledger.sql().execute("UPDATE contracts SET share = 'XXX' WHERE code = 'DTCC'");
    let night = incomplete(&ledger, NIGHT);
    assert_eq!(night["runs"][0]["action"], "F4237");
    assert_eq!([&night["waits"][0]["step"], &night["waits"][0]["name"]], ["verify", "damaged_ledger"]);
}

#[test]
fn a_layout_that_serves_no_file_is_wrong_usage() {
    let ledger = Ledger::sample();
    let head = ledger.head();
    ledger.file("trade.toml", "dates = 'dmy'");
    let run = ledger.run(&format!("{NIGHT} --trades trades.csv --layout trade.toml")).exits(2);
    assert!(run.stderr.contains("--layout: trade.toml serves none of the files"), "{}", run.stderr);
    assert_eq!(ledger.head(), head);
}

#[test]
fn the_sample_service_runs_the_night_of_the_clock() {
    let ledger = Ledger::sample();
    let key = sign(&ledger);
    fs::create_dir_all(ledger.folder.join("in/2010-04-09")).unwrap();
    ledger.file("in/2010-04-09/trades.csv", &format!("{TRADES}\n"));
    ledger.file("in/2010-04-09/closes.csv", "share,date,price\nZZZ,2010-04-09,1\n");
    ledger.file("date", "#!/bin/sh\necho 2010-04-09\n");
    fs::set_permissions(ledger.folder.join("date"), fs::Permissions::from_mode(0o700)).unwrap();

    let service = include_str!("../../deploy/exdate-night.service");
    let script = service.lines().find_map(|line| line.strip_prefix("ExecStart=/bin/sh -c ")).unwrap();
    let script = script.trim_matches('\'').replace("$$", "$").replace("%%", "%");
    let binaries = Path::new(env!("CARGO_BIN_EXE_exdate")).parent().unwrap();
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", &script]).current_dir(&ledger.folder).env_clear();
    shell.env("PATH", env::join_paths([&ledger.folder, binaries]).unwrap());
    shell.env("DATABASE_URL", &ledger.url).env("EXDATE_ACTOR", "night-job").env("EXDATE_PUBLIC_KEY", key);
    assert!(Run::of(&mut shell).exits(0).stdout.contains("The batch of 2010-04-09 is complete"));
}
