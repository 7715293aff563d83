//! "Why did I get 10 and they 11?"

use insta::assert_snapshot;

use super::{history, rows};
use crate::support::{Ledger, POSITIONS};

/// Runs an action with a factor of 5/4 on these holders of one future.
fn quarter_more(allocation: &str, positions: &[(&str, i32)]) -> Ledger {
    let ledger = Ledger::empty();
    let lines = positions.iter().map(|(holder, size)| format!("{holder},AMAQ,future,2011-06-15,,{size}\n"));
    ledger.file("positions.csv", &format!("{POSITIONS}\n{}", String::from_iter(lines)));
    ledger.file("contracts.csv", "code,share,size\nAMAQ,AMA,100\n");
    let terms = "id = 'X'\nshare = 'AMA'\nkind = 'capital_reduction'\nex_date = 2011-03-28\namount = 'R1'";
    ledger.file("terms.toml", &format!("{terms}\nallocation = '{allocation}'\n"));
    ledger.ok("import contracts contracts.csv");
    ledger.ok("import positions positions.csv --date 2011-03-25");
    ledger.ok("announce terms.toml");
    ledger.ok("close AMA 2011-03-25 5.00");
    ledger.ok("apply X --confirm");
    ledger
}

#[test]
fn the_table_opens_with_the_inputs_and_who_entered_them() {
    let ledger = Ledger::sample();
    ledger.ok("apply F4694 --actor checker");
    assert_snapshot!("capital_reduction", ledger.ok("explain F4694"));
}

#[test]
fn a_tie_goes_to_the_larger_position_then_by_name() {
    let ledger =
        quarter_more("market", &[("M1,A", 2), ("M1,B", 6), ("M2,Y", -2), ("M2,Z", -2), ("M3,W", -4)]);
    assert_eq!(
        rows(&ledger, "explain X", "account before whole rank won tie_break after"),
        [
            "A 2 2 2 false larger_position 2",
            "B 6 7 1 true larger_position 8",
            "Y -2 -2 1 true name_order -3",
            "Z -2 -2 2 false name_order -2",
            "W -4 -5 3 false - -5",
        ]
    );
    assert_eq!(rows(&ledger, "explain X --member M2 --account Z", "rank spares"), ["2 1"]);
}

#[test]
fn by_member_a_holder_is_ranked_within_its_member() {
    // C has the highest fraction, but M1 as a whole has a higher one.
    let ledger = quarter_more("member", &[("M1,A", 1), ("M1,B", 1), ("M1,D", 1), ("M2,C", 2), ("M3,Z", -5)]);
    assert_eq!(
        rows(&ledger, "explain X", "account member_rank member_won rank won after"),
        [
            "A 1 true 1 true 2",
            "B 1 true 2 false 1",
            "D 1 true 3 false 1",
            "C 2 false 1 false 2",
            "Z 1 false 1 false -6",
        ]
    );
}

#[test]
fn a_nominated_position_names_its_new_account_and_its_events() {
    let ledger = history();
    assert_eq!(
        rows(
            &ledger,
            "explain F4975 --member M2",
            "account before after to_account to_contract seq reopen_seq"
        ),
        ["C 8 8 HOUSE ADWX 92 93", "D -3 -3 HOUSE ADWX 94 95"]
    );
}

#[test]
fn later_events_do_not_change_an_explanation() {
    let ledger = Ledger::sample();
    let unapplied = ledger.head();
    ledger.ok("apply F4237");
    let explanation = ledger.json("explain F4237");
    for args in ["import trades trades.csv", "apply --due 2011-04-15", "expire 2011-06-15 --confirm"] {
        ledger.ok(args);
    }
    assert_eq!(ledger.json("explain F4237"), explanation);
    ledger.refused(&format!("explain F4237 --known-at {unapplied}"), "not_applied");
    ledger.refused("explain F7108", "not_applied");
}
