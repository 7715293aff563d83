//! Changes that `verify` finds and names with no checkpoint.

use std::collections::BTreeSet;

use super::{
    assert_says, history,
    log::{Log, tamper},
};
use crate::support::Ledger;

fn fault(ledger: &Ledger) -> String {
    ledger.refused("verify", "damaged_ledger")
}

#[test]
fn a_change_to_any_one_field_is_named() {
    let changes = [
        ("seq", "1000"),
        ("id", "gen_random_uuid()"),
        ("recorded_at", "recorded_at + interval '1 microsecond'"),
        ("recorded_at", "'infinity'"),
        ("command", "command + 1"),
        ("cause", "NULL"),
        ("effective_on", "effective_on + 1"),
        ("version", "version + 1"),
        ("ends_command", "NOT ends_command"),
        ("type", "'position_expired'"),
        ("actor", "'other'"),
        ("db_user", "'other'"),
        ("hash", "sha256(hash)"),
        ("hash", "''"),
        ("payload", "replace(payload::text, 'M1', 'M2')::json"),
        ("payload", "payload::jsonb::json"),
    ];
    let ledger = history();
    let columns = "SELECT attname::text FROM pg_attribute WHERE attrelid = 'events'::regclass AND attnum > 0";
    let columns = BTreeSet::from_iter(ledger.sql().column::<String>(columns));
    assert_eq!(columns, changes.map(|(column, _)| column.to_owned()).into());

    let log = Log::of(&ledger);
    let seq = log.first("position_adjusted");
    for (column, value) in changes {
        tamper(&ledger, &format!("UPDATE events SET {column} = {value} WHERE seq = {seq}"));
        assert_says(&fault(&ledger), &format!("seq {seq} "));
        log.plant(&ledger);
    }
    ledger.ok("verify");
}

#[test]
fn a_removed_row_is_named() {
    let ledger = history();
    tamper(&ledger, "DELETE FROM events WHERE seq = 40");
    assert_says(&fault(&ledger), "seq 40 is missing");
}

#[test]
fn swapped_rows_are_named() {
    let ledger = history();
    tamper(
        &ledger,
        "UPDATE events SET seq = -seq WHERE seq IN (10, 11); UPDATE events SET seq = 21 + seq WHERE seq < 0",
    );
    assert_says(&fault(&ledger), "seq 10 does not match its hash");
}

#[test]
fn a_tail_cut_inside_a_command_is_named() {
    let ledger = history();
    let head = ledger.head();
    tamper(&ledger, &format!("DELETE FROM events WHERE seq = {head}"));
    assert_says(&fault(&ledger), &format!("seq {head} is missing: the log stops inside the command"));
}

#[test]
fn forged_entries_with_a_valid_chain_fail_recomputation() {
    let ledger = history();
    let mut log = Log::of(&ledger);
    let (run, seq) = (log.first("action_applied"), log.first("position_adjusted"));
    // One long takes a contract from the next, so the series still balances.
    for (seq, change) in [(seq, 1), (seq + 1, -1)] {
        let quantity = &mut log.event(seq)["payload"]["quantity"];
        *quantity = (quantity.as_i64().unwrap() + change).into();
    }
    log.rechain().plant(&ledger);
    ledger.file("forged.jsonl", &log.text());

    // It never recomputes, so the projections now agree with the forgery.
    ledger.ok("rebuild");
    let words = format!("seq {seq} differs from the run at seq {run}");
    assert_says(&fault(&ledger), &words);
    assert_says(&ledger.refused("verify --file forged.jsonl", "bad_export"), &words);
}

#[test]
fn forged_cash_that_still_adds_up_to_zero_fails_recomputation() {
    let ledger = history();
    ledger.ok("announce dividend.toml");
    ledger.ok("apply --due 2014-07-21");
    let cash = ledger.json("cash");
    let first = "SELECT amount::text FROM audit_cash ORDER BY seq LIMIT 1";
    assert_eq!(ledger.sql().one::<String>(first), cash[0]["amount"]);

    let mut log = Log::of(&ledger);
    let seq = log.first("cash_paid");
    // Two holders swap their amounts.
    let [first, second] = [seq, seq + 1].map(|seq| log.event(seq)["payload"]["amount"].clone());
    log.event(seq)["payload"]["amount"] = second;
    log.event(seq + 1)["payload"]["amount"] = first;
    log.rechain().plant(&ledger);
    assert_says(&fault(&ledger), &format!("seq {seq} differs from the run"));
}

#[test]
fn a_forged_input_with_a_valid_chain_no_longer_gives_its_run() {
    let ledger = history();
    let mut log = Log::of(&ledger);
    let (run, close) = (log.first("action_applied"), log.first("close_recorded"));
    log.event(close)["payload"]["price"] = "6.20".into();
    log.rechain().plant(&ledger);
    assert_says(&fault(&ledger), &format!("seq {run} records a run of F4237 that its inputs"));
}

#[test]
fn a_change_to_each_projection_is_named_and_rebuild_mends_it() {
    let ledger = history();
    for (table, change) in [
        ("actions", "UPDATE actions SET status = 'announced' WHERE id = 'F4237'"),
        ("contracts", "UPDATE contracts SET size = 137 WHERE code = 'ADWX'"),
        ("lineage", "UPDATE lineage SET after = after + 1 WHERE action = 'F4694'"),
        ("links", "INSERT INTO links VALUES ('ADH', 'AMA')"),
        ("holders", "DELETE FROM holders WHERE account = 'HOUSE'"),
        // A renamed holder shows in its positions.
        ("positions", "UPDATE holders SET account = 'OTHER' WHERE account = 'HOUSE'"),
        ("series", "UPDATE series SET open_interest = 1 WHERE contract = 'DTCC'"),
        ("positions", "UPDATE position_blocks SET packed = set_byte(packed, 12, 7) WHERE contract = 'DTCC'"),
        ("positions", "UPDATE position_blocks SET packed = substring(packed FROM 2)"),
        ("position_blocks", "UPDATE position_blocks SET bucket = 1 WHERE contract = 'DTCC'"),
        ("snapshots", "UPDATE snapshot_blocks SET packed = set_byte(packed, 12, 7)"),
        ("snapshots", "DELETE FROM snapshot_blocks WHERE contract = 'ADHQ'"),
        ("snapshots", "DELETE FROM snapshots"),
        ("snapshots", "INSERT INTO snapshots SELECT max(seq), 0 FROM events"),
        ("snapshot_blocks", "UPDATE snapshot_blocks SET contract = 'OTHER' WHERE contract = 'ADHQ'"),
        ("holder_events", "UPDATE holder_events SET holders = holders + 1"),
        ("holder_events", "UPDATE holder_events SET packed = substring(packed FROM 9)"),
        ("movement_days", "UPDATE movement_days SET effective_on = effective_on + 1000"),
        ("movement_blocks", "UPDATE movement_blocks SET command = 1 WHERE contract = 'DTCC'"),
        ("movement_blocks", "UPDATE movement_blocks SET effective_on = '2010-04-09' WHERE contract = 'DTCC'"),
        ("deals", "UPDATE deals SET packed = overlay(packed PLACING 'T9' FROM 1)"),
        ("deals", r"UPDATE deals SET packed = overlay(packed PLACING '\xff' FROM 1)"),
        ("deals", "UPDATE deals SET packed = packed || packed"),
        ("deals", "UPDATE deals SET packed = overlay(packed PLACING 'T10' FROM 1)"),
        ("deals", "UPDATE deals SET stem = 'T'"),
        ("deals", "UPDATE deals SET packed = packed || int8send(1)"),
        ("deals", "UPDATE deals SET stem_hash = 0"),
        ("facts", "DELETE FROM facts WHERE topic = 'close' AND share = 'AMA'"),
        ("commands", "UPDATE commands SET recorded_at = '2000-01-01' WHERE first_seq = 1"),
        ("shares_in_breach", "INSERT INTO shares_in_breach VALUES ('AMA')"),
        ("undone", "INSERT INTO undone VALUES (48, 90)"),
    ] {
        assert!(ledger.sql().execute(change) > 0, "{change}");
        let fault = fault(&ledger);
        assert_says(&fault, "a projection is damaged");
        assert_says(&fault, &format!(" {table} "));
        ledger.ok("rebuild");
        ledger.ok("verify");
    }
}
