//! Databases that release 1 left behind: sound, with work pending, and with its faults in them. And one of format 2.
//!
//! Each is opened both ways: its dump through the migrations, and its export through `restore`.

use std::fs;

use serde_json::Value;

use crate::{
    frozen::{FOLDER, read},
    support::{Ledger, Run, TRADES},
};

fn upgraded(name: &str) -> Ledger {
    let ledger = Ledger::unmigrated();
    ledger.sql().execute(&read(name, "sql"));
    ledger.ok("status");
    ledger
}

fn both_ways(name: &str) -> [Ledger; 2] {
    let restored = Ledger::empty();
    restored.ok(&format!("restore '{FOLDER}/{name}.jsonl'"));
    [upgraded(name), restored]
}

fn export(ledger: &Ledger) -> String {
    ledger.ok("export again.jsonl");
    fs::read_to_string(ledger.folder.join("again.jsonl")).unwrap()
}

fn held(ledger: &Ledger, contract: &str) -> Vec<i64> {
    let rows = ledger.json(&format!("positions --contract {contract}"));
    rows.as_array().unwrap().iter().map(|row| row["quantity"].as_i64().unwrap()).collect()
}

/// The items of `status` that are breaches.
fn breaches(ledger: &Ledger) -> Vec<Value> {
    let status = ledger.json("status");
    let is_breach = |item: &&Value| item["what"].as_str().unwrap().ends_with("_in_breach");
    status["attention"].as_array().unwrap().iter().filter(is_breach).cloned().collect()
}

#[test]
fn a_database_of_format_2_verifies_and_keeps_its_notice() {
    let ledger = upgraded("format-2-audit");
    ledger.ok(&format!("verify --checkpoint '{FOLDER}/format-2-audit.checkpoint.json'"));
    ledger.ok("evidence F4237 --output evidence.zip --signing-key key");
    let zip = fs::read(ledger.folder.join("evidence.zip")).unwrap();
    assert!(String::from_utf8_lossy(&zip).contains("notices/1-notice.txt"));
}

#[test]
fn the_upgrade_finds_each_accounts_history() {
    let [upgraded, restored] =
        both_ways("format-1").map(|ledger| ledger.json("history --member M1 --account A"));
    assert!(upgraded == restored && upgraded.as_array().unwrap().len() > 10);
}

#[test]
fn every_database_keeps_its_log_to_the_byte() {
    for name in ["format-1", "format-1-pending", "format-1-flawed", "format-2-audit"] {
        assert!(export(&upgraded(name)) == read(name, "jsonl"), "{name} is changed by the upgrade");
    }
}

#[test]
fn a_sound_ledger_verifies_and_takes_new_commands() {
    for ledger in both_ways("format-1") {
        ledger.ok(&format!("verify --checkpoint '{FOLDER}/format-1.checkpoint.json'"));
        assert_eq!(breaches(&ledger), [Value::Null; 0]);
        ledger.file("contracts.csv", "code,share,size\nZZZQ,ZZZ,100\n");
        ledger.file("trades.csv", &format!("{TRADES}\nZ1,2024-03-01,ZZZQ,cfd,,,5,1.00,M1,A,M2,B\n"));
        ledger.file(
            "Z.toml",
            "id = 'Z'\nshare = 'ZZZ'\nkind = 'split'\nex_date = 2024-03-05\nbefore = 1\nafter = 2",
        );
        for args in ["import contracts contracts.csv", "import trades trades.csv", "announce Z.toml"] {
            ledger.ok(args);
        }
        ledger.ok("apply Z --confirm");
        assert_eq!(held(&ledger, "ZZZQ"), [10, -10]);
        ledger.ok("verify");
    }
}

#[test]
fn approvals_and_proposals_survive_the_upgrade() {
    for ledger in both_ways("format-1-pending") {
        ledger.ok("apply WAITS");
        assert_eq!(held(&ledger, "BBBQ"), [102, -102]);
        assert_eq!(ledger.json("--actor second correct MISSED --reason missed")["proposal"], "P-58");
        // A late trade, a missed action, a porting and a seal moved back.
        for proposal in ["P-57", "P-58", "P-59", "P-63"] {
            ledger.refused(&format!("--actor maker approve {proposal}"), "own_work");
            ledger.ok(&format!("--actor checker approve {proposal}"));
        }
        assert_eq!(held(&ledger, "CCCQ"), [102, -102]);
        // Its holder traded after it was proposed.
        ledger.refused("--actor checker approve P-60", "proposal_stale");
        ledger.ok("verify");
    }
}

#[test]
fn a_close_that_release_1_put_down_to_its_approver_is_the_proposers() {
    for ledger in both_ways("format-1-pending") {
        ledger.ok("--actor checker approve P-62");
        ledger.refused("--actor second approve REDONE", "own_work");
        ledger.ok("--actor checker approve REDONE");
    }
}

#[test]
fn verify_names_each_old_breach_with_or_without_a_database() {
    let file = format!("verify --file '{FOLDER}/format-1-flawed.jsonl'");
    let said = Run::of(Ledger::empty().command(&file).env("DATABASE_URL", "no database")).exits(1).stderr;
    insta::assert_snapshot!("breaches", said);
    for ledger in both_ways("format-1-flawed") {
        assert_eq!(ledger.refused("verify", "book_in_breach"), said);
    }
}

#[test]
fn an_old_breach_blocks_no_other_work() {
    for ledger in both_ways("format-1-flawed") {
        let before = breaches(&ledger);
        let rows = ["JJJQ", "DDDQ", "FFFQ"]
            .map(|code| format!("N{code},2011-11-01,{code},cfd,,,5,1.00,M8,A,M9,B\n"));
        ledger.file("trades.csv", &format!("{TRADES}\n{}", rows.concat()));
        ledger.ok("import trades trades.csv");
        ledger.ok("rebuild");
        assert_eq!(breaches(&ledger), before);
    }
}

#[test]
fn the_remedies_that_status_gives_repair_every_breach() {
    for ledger in both_ways("format-1-flawed") {
        let mut left = breaches(&ledger);
        assert!(left.len() >= 7, "{left:?}");
        while let Some(breach) = left.first() {
            let remedy = breach["remedy"].as_str().unwrap();
            ledger.ok(&remedy.strip_prefix("exdate ").unwrap().replace("TEXT", "repair"));
            let now = breaches(&ledger);
            assert!(now.len() < left.len(), "`{remedy}` repairs nothing");
            left = now;
        }
        ledger.ok("verify");
        assert!(export(&ledger).starts_with(&read("format-1-flawed", "jsonl")));
    }
}
