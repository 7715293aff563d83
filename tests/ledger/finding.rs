//! Search, the calendar, the proposals, and one command's events.

use serde_json::Value;

use crate::support::Ledger;

fn rows(ledger: &Ledger, args: &str, columns: &[&str]) -> Vec<String> {
    let row = |row: &Value| {
        columns.iter().map(|column| row[column].as_str().unwrap_or("-")).collect::<Vec<_>>().join(" ")
    };
    ledger.json(args).as_array().unwrap().iter().map(row).collect()
}

#[test]
fn a_search_finds_each_sort_of_name_and_takes_no_pattern() {
    let ledger = Ledger::sample();
    ledger.ok("import trades trades.csv");
    let found = |text: &str| rows(&ledger, &format!("search '{text}'"), &["what", "name", "member"]);
    assert_eq!(found("adh"), ["share ADH -", "contract ADHQ -"]);
    assert_eq!(found("F47"), ["action F4725 -"]);
    assert_eq!(found("M2"), ["member M2 -"]);
    assert_eq!(found("C"), ["account C M2"]);
    assert_eq!(found("M2/"), ["account C M2", "account D M2"]);
    assert_eq!(found("t2"), ["deal T2 -"]);
    assert_eq!([found("%"), found("_"), found("T")], [[""; 0]; 3]);
}

#[test]
fn the_calendar_has_ldts_ex_dates_expiries_and_holidays() {
    let ledger = Ledger::sample();
    ledger.ok("withdraw F4694 --reason off");
    assert_eq!(
        rows(&ledger, "calendar --from 2011-03-22 --days 86", &["date", "what", "action"]),
        [
            "2011-04-14 ldt F4725",
            "2011-04-15 ex_date F4725",
            "2011-04-22 holiday -",
            "2011-04-25 holiday -",
            "2011-04-27 holiday -",
            "2011-05-02 holiday -",
            "2011-05-18 holiday -",
            "2011-06-15 expiry -",
        ]
    );
}

#[test]
fn the_proposals_come_with_their_verdicts() {
    let ledger = Ledger::sample();
    ledger.ok("policy four-eyes on");
    let [first, second, _] = ["F4237", "F4694", "F4725"]
        .map(|id| ledger.json(&format!("withdraw {id} --reason off"))["proposal"].clone());
    ledger.ok(&format!("--actor checker approve {first}"));
    ledger.ok(&format!("--actor checker reject {second} --reason stands"));
    assert_eq!(
        rows(&ledger, "proposals", &["status", "proposed_by", "decided_by", "why_rejected"]),
        ["waiting maker - -", "rejected maker checker stands", "approved maker checker -"]
    );
    let approval = &ledger.json("events --type proposal_approved")[0]["seq"];
    assert_eq!(
        rows(&ledger, &format!("events --command {approval}"), &["type"]),
        ["proposal_approved", "action_withdrawn"]
    );
}
