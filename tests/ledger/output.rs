//! What people and scripts see. Review a changed snapshot with `cargo insta review`.

use std::io;

use insta::{assert_snapshot, with_settings};

use crate::support::{Ledger, POSITIONS, Run, TRADES};

#[test]
fn preview_shows_the_formula_and_each_series() {
    let ledger = Ledger::sample();
    assert_snapshot!("preview_capital_reduction", ledger.ok("preview F7108"));
    assert_snapshot!("preview_rights_issue", ledger.ok("preview F4975"));
}

#[test]
fn preview_is_the_real_run() {
    let ledger = Ledger::sample();
    let [preview, run] = ["preview F4975", "apply F4975"].map(|args| ledger.json(args));
    for key in ["outcome", "figures", "contracts", "series", "digest"] {
        assert_eq!(preview.get(key).expect(key), &run[key], "{key}");
    }
}

#[test]
fn a_correction_shows_who_gains_and_who_loses() {
    let ledger = Ledger::sample();
    ledger.ok("nominate F4975 M2 --principal HOUSE --date 2011-09-30");
    ledger.ok("apply F4975");
    ledger.ok("import trades unwind.csv");
    ledger.ok("terminate ADWX --date 2011-10-14");
    assert_snapshot!("correction", ledger.ok("correct F4975 --close 21c --bust T4 --carry --reason typo"));
}

#[test]
fn lineage_is_a_tree() {
    let ledger = Ledger::sample();
    ledger.ok("apply --due 2011-10-03");
    assert_snapshot!("lineage", [ledger.ok("lineage ADHQ"), ledger.ok("lineage ADWX")].concat());
}

#[test]
fn status_is_the_morning_list() {
    let ledger = Ledger::sample();
    ledger.ok("apply --due 2011-04-15");
    let filters = vec![(r"(?m)^( +(ledger|today) +).+$", "$1[varies]"), ("[0-9a-f]{64}", "[hash]")];
    with_settings!({ filters => filters }, { assert_snapshot!("status", ledger.ok("status")) });
}

#[test]
fn demo_leaves_the_ledger_in_use_alone() {
    let ledger = Ledger::empty();
    assert_snapshot!("demo", ledger.ok("demo"));
    assert_eq!(ledger.head(), 0);
}

#[test]
fn a_list_comes_in_three_formats() {
    let ledger = Ledger::sample();
    for format in ["table", "json", "csv"] {
        let list = ledger.ok(&format!("positions --share DTC --account E --format {format}"));
        assert_snapshot!(format!("positions_{format}"), list);
    }
}

#[test]
fn refusals_give_the_cause_and_the_way_out() {
    let ledger = Ledger::sample();
    ledger.ok("apply F4975");
    ledger.file("lopsided.csv", &format!("{POSITIONS}\nM1,A,DTCQ,future,2015-03-19,,10\n"));
    let terms = "id = 'X1'\nshare = 'ADH'\nkind = 'capital_reduction'\nex_date = 2012-05-10";
    ledger.file("typo.toml", &format!("{terms}\namuont = '1c'\n"));
    let transcript = [
        ("announce typo.toml", "bad_terms"),
        ("import positions lopsided.csv --date 2010-04-08", "bad_rows"),
        ("apply F0000", "unknown_action"),
        ("apply F4725", "earlier_action_pending"),
        ("preview F4237 --close 0.10", "adjusted_price_not_positive"),
        ("close ADH 2010-04-12 610", "close_out_of_scale"),
        ("close ADW 2011-09-30 0.21", "close_in_use"),
        ("nominate F4975 M1 --clients --date 2011-09-30", "already_applied"),
        ("expire 2011-06-15", "expiry_before_action"),
        ("terminate ADWQ --date 2011-10-04", "not_temporary"),
        ("terminate ADWX --date 2011-10-04", "open_interest"),
    ]
    .map(|(args, name)| format!("$ exdate {args}\n{}", ledger.refused(args, name)));
    assert_snapshot!("refusals", transcript.join("\n"));
}

#[test]
fn every_bad_row_is_reported_by_line() {
    let ledger = Ledger::sample();
    let rows = [
        TRADES,
        "T1,2010-04-09,ADHQ,future,2011-06-15,,5,6.12,M1,A,M2,B",
        "T2,2010-04-09,NOPE,future,2011-06-15,,5,6.12,M1,A,M2,B",
        "T3,2010-04-31,ADHQ,future,2011-06-15,,5,6.12,M1,A,M2,B",
        "T4,2010-04-09,ADHQ,call,2011-06-15,,5,6.12,M1,A,M2,B",
        "T5,2010-04-09,ADHQ,future,2011-06-15,,2.5,6.12,M1,A,M2,B",
        "T6,2011-06-17,ADHQ,future,2011-06-15,,5,6.12,M1,A,M2,B",
        "T7,2010-04-09,ADHQ",
    ];
    ledger.file("bad.csv", &rows.join("\n"));
    assert_snapshot!("bad_rows", ledger.refused("import trades bad.csv", "bad_rows"));
}

#[test]
fn a_quantity_or_price_too_large_to_hold_is_refused() {
    let ledger = Ledger::sample();
    let huge = "9".repeat(40);
    let trade = |id, quantity, price| format!("{id},2010-04-09,DTCC,cfd,,,{quantity},{price},M1,A,M2,B");
    let rows = [TRADES.into(), trade("T1", "9223372036854775808", "6.12"), trade("T2", "5", &huge)];
    ledger.file("huge.csv", &rows.join("\n"));
    assert_snapshot!("too_large", ledger.refused("import trades huge.csv", "bad_rows"));
}

#[test]
fn a_job_that_lost_its_ledger_does_not_report_all_clear() {
    let ledger = Ledger::empty();
    for args in ["verify", "apply --due 2012-05-10", "terminate --due --date 2012-05-10", "expire 2012-05-10"]
    {
        ledger.refused(args, "empty_ledger");
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let ledger = Ledger::sample();
    for args in ["events", "events --format json", "events --format csv", "status", "preview F4237"] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        assert_eq!(Run::of(ledger.command(args).stdout(writer)).exits(0).stderr, "", "{args}");
    }
}

#[test]
fn wrong_usage_exits_2() {
    let ledger = Ledger::empty();
    for args in ["frobnicate", "apply", "apply F1 --due 2012-05-10", "status --format xml", "expire soon"] {
        let run = ledger.run(args).exits(2);
        assert!(run.stdout.is_empty() && run.stderr.starts_with("error:"), "{run:?}");
    }
}

#[test]
fn an_unavailable_database_exits_3() {
    let ledger = Ledger::empty();
    // The scratch folder holds no socket.
    let url = format!("{}&host={}", ledger.url, ledger.folder.display());
    let run = Run::of(ledger.command("status").env("DATABASE_URL", url)).exits(3);
    assert!(run.stdout.is_empty() && run.stderr.starts_with("error: ["), "{run:?}");
}
