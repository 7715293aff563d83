//! Refusals that need the binary, a database or the file system.

use std::net::TcpListener;

use crate::support::{Ledger, POSITIONS, Run};

#[test]
fn a_series_that_was_never_held_has_no_lineage() {
    Ledger::sample().refused("lineage ADHQ --kind call --expiry 2011-06-15 --strike 99", "unknown_series");
}

#[test]
fn a_close_that_is_no_price_is_named() {
    assert!(Ledger::sample().refused("close ADH 2011-01-03 six", "bad_close").contains("six"));
}

#[test]
fn a_user_who_was_never_added_cannot_be_revoked() {
    Ledger::sample().refused("user revoke nobody", "unknown_user");
}

#[test]
fn one_refused_action_stops_all_that_are_due() {
    let ledger = Ledger::sample();
    ledger.file(
        "N.toml",
        "id = 'N'\nshare = 'DTC'\nkind = 'special_dividend'\nex_date = 2012-03-06\namount = '1c'",
    );
    ledger.ok("announce N.toml");
    assert!(ledger.refused("apply --due 2012-03-06", "several").contains("[close_missing]"));
}

#[test]
fn a_notice_with_terms_missing_gives_no_whole_draft() {
    let ledger = Ledger::empty();
    ledger.file("notice.txt", "ADH CAPITAL REDUCTION\nThe company will repay capital to its shareholders.\n");
    ledger.refused("draft notice.txt", "draft_incomplete");
}

#[test]
fn a_message_that_calls_an_action_off_points_to_its_withdrawal() {
    let ledger = Ledger::empty();
    ledger.file("off.mt564", &include_str!("../../examples/F4237.mt564").replace("NEWM", "CANC"));
    assert!(
        ledger
            .refused("draft off.mt564", "unreadable_file")
            .contains("`exdate withdraw F4237 --reason TEXT`")
    );
}

#[test]
fn a_file_that_is_no_key_signs_nothing() {
    let ledger = Ledger::sample();
    ledger.file("key", "not a key");
    ledger.refused("checkpoint --signing-key key --output checkpoint.json", "bad_signing_key");
    assert!(!ledger.folder.join("checkpoint.json").exists());
}

#[test]
fn the_server_needs_a_free_address() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    Ledger::sample().refused(&format!("serve --listen {}", taken.local_addr().unwrap()), "cannot_listen");
}

#[test]
fn a_typed_folder_never_writes_to_the_server_of_a_settings_file() {
    let ledger = Ledger::sample();
    let head = ledger.head();
    ledger.file(".env", &format!("DATABASE_URL='{}'\n", ledger.url));
    let practise =
        |args| Run::of(ledger.command(args).env_remove("DATABASE_URL").args(["--data-dir", "practice"]));

    let refusal = practise("apply F4237").exits(1).stderr;
    for words in ["[two_ledgers]", "practice", "DATABASE_URL"] {
        assert!(refusal.contains(words), "{refusal}");
    }
    let read = practise("contracts").exits(0);
    assert!(
        read.stdout.contains("ADHQ") && read.stderr.contains("the ledger in use is the server"),
        "{read:?}"
    );
    assert_eq!(ledger.head(), head);
    assert!(!ledger.folder.join("practice").exists());
}

#[test]
fn a_remedy_is_safe_to_paste() {
    let ledger = Ledger::sample();
    ledger.ok("user add --role admin -- -z");
    assert!(
        ledger.refused("user add --role admin -- -z", "user_exists").contains("`exdate user revoke -- -z`")
    );
    ledger.ok("user revoke -- -z");

    ledger.ok("seal 2010-04-09");
    ledger.file(
        "late.csv",
        &format!("{POSITIONS}\nM1,A,DTCQ,future,2015-03-19,,1\nM2,B,DTCQ,future,2015-03-19,,-1\n"),
    );
    let refusal = ledger.refused("import positions late.csv --date 2010-04-08 --dry-run", "bad_rows");
    assert!(refusal.contains("`exdate correct --positions FILE --reason TEXT --dry-run`"), "{refusal}");
}

#[test]
fn flags_of_an_expiry_or_a_settlement_that_contradict_each_other_are_usage_errors() {
    let ledger = Ledger::sample();
    ledger.ok("nominate F4975 M2 --principal HOUSE --date 2011-09-30");
    ledger.ok("apply F4975");
    let head = ledger.head();
    for (args, expected) in [
        ("expire 2010-06-17 --exercise --lapse", "contradicts `exercise`"),
        ("night 2010-06-17 --exercise --lapse", "contradicts `exercise`"),
        ("hand-back F4975 --member M2 --date 2011-10-04 --settle", "is required with `settle`"),
        ("hand-back F4975 --member M2 --date 2011-10-04 --reason recreated", "only with it"),
        ("hand-back F4975 --member M2 --date 2011-09-30 --settle --reason recreated", "before the ex-date"),
    ] {
        let stderr = ledger.run(args).exits(2).stderr;
        assert!(stderr.contains(expected), "{args}: {stderr}");
    }
    assert_eq!(ledger.head(), head);
}
