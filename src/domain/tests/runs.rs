//! What a run does to the book, and when it is refused.

use super::harness::{Command::*, *};

const PAIR: &str = "M/A 44, N/B -44";

#[test]
fn a_reduction_scales_every_contract_on_its_share() {
    announced(REDUCTION)
        .and(&[Contracts("S,AMA,100,\nZ,ZZZ,100,"), Open(LDT, CALL, PAIR)])
        .and(&[Open(LDT, "S,cfd,,", PAIR), Open(LDT, "Z,cfd,,", PAIR)])
        .when(Apply("A"))
        .holds("Q future 2011-06-15", "M/A 46, N/B -46")
        .holds("Q call 2011-06-15 1.80", "")
        .holds("Q call 2011-06-15 1.76", "M/A 45, N/B -45")
        .holds("S cfd", "M/A 45, N/B -45")
        .holds("Z cfd", PAIR)
        .warns(&[]);
}

#[test]
fn a_run_happens_once() {
    let ledger = announced(REDUCTION);
    ledger.when(Apply("A")).records(&["action_applied", "position_adjusted", "position_adjusted"]);
    assert_eq!(ledger.when(Preview("A")).events(), ledger.when(Apply("A")).events());
    ledger.and(&[Apply("A")]).when(Apply("A")).records(&[]);
}

#[test]
fn later_trades_and_series_that_end_on_ldt_are_not_scaled() {
    announced(REDUCTION)
        .and(&[Trade("T", EX, FUTURE, 440), Open(LDT, "Q,future,2011-03-25,", PAIR)])
        .when(Apply("A"))
        .holds("Q future 2011-06-15", "M/A 486, N/B -486")
        .holds("Q future 2011-03-25", PAIR);
}

#[test]
fn each_strike_moves_one_step() {
    announced(REDUCTION)
        .and(&[Open(LDT, CALL, PAIR), Open(LDT, "Q,call,2011-06-15,1.84", "M/A 88, N/B -88")])
        .when(Apply("A"))
        .holds("Q call 2011-06-15 1.76", "M/A 45, N/B -45")
        .holds("Q call 2011-06-15 1.80", "M/A 90, N/B -90");
}

#[test]
fn strikes_that_round_to_one_are_allocated_alone_and_merged() {
    let held = "M/A 20, N/B -20";
    announced(REDUCTION)
        .and(&[Open(LDT, "Q,put,2011-06-15,0.22", held), Open(LDT, "Q,put,2011-06-15,0.23", held)])
        .when(Apply("A"))
        .holds("Q put 2011-06-15 0.22", "M/A 40, N/B -40")
        .warns(&["0.22 and 0.23 merge"]);
}

#[test]
fn rights_give_each_source_a_contract_and_leave_cfds_in_theirs() {
    announced(RIGHTS)
        .and(&[Contracts("S,AMA,100,"), Open(LDT, "S,put,2011-06-15,1.80", PAIR), Open(LDT, "Q,cfd,,", PAIR)])
        .when(Apply("A"))
        .holds("Q future 2011-06-15", "")
        .holds("Q-CA1 future 2011-06-15", "M/A 45, N/B -45")
        .holds("S-CA1 put 2011-06-15 1.35", PAIR)
        .holds("Q cfd", "M/A 59, N/B -59")
        .warns(&["Q cfd keeps its contract", "Q-CA1 is a code", "S-CA1 is a code"]);
}

#[test]
fn a_second_action_starts_from_the_booked_size() {
    let then = announced(RIGHTS)
        .and(&[Apply("A"), Announce("B", "2011-05-10", RIGHTS), Close("AMA,2011-05-09,1.80")])
        .when(Apply("B"));
    then.holds("Q-CA1 future 2011-06-15", "").holds("Q-CA2 future 2011-06-15", "M/A 45, N/B -45");
    let listing = &then.journal().book.contract(&"Q-CA2".parse().unwrap()).unwrap().listing;
    // 133 x 4/3; from the exact size it would be 178.
    assert_eq!(listing.size.to_string(), "177");
}

#[test]
fn worthless_rights_adjust_nothing() {
    let ledger = announced(&format!("{RIGHTS}; excluded = '45c'"));
    assert!(ledger.when(Apply("A")).is_refused("unconfirmed").contains("worthless"));
    let then = ledger.when(Confirm("A"));
    assert_eq!(then.records(&["action_applied", "command_confirmed"]).run().outcome(), "no_adjustment");
}

#[test]
fn a_run_needs_its_action_and_the_close_of_ldt_itself() {
    let ledger = given(&[Announce("A", EX, REDUCTION), Close("AMA,2011-03-24,1.80")]);
    ledger.when(Apply("B")).is_refused("unknown_action");
    ledger.when(Apply("A")).is_refused("close_missing");
}

#[test]
fn results_that_cannot_be_booked_are_refused() {
    let reduction = |rest| announced(&format!("kind = 'capital_reduction'; {rest}"));
    reduction("amount = 'R1.80'").when(Apply("A")).is_refused("adjusted_price_not_positive");
    reduction("amount = 'R1'; ratio_decimals = 0").when(Apply("A")).is_refused("ratio_rounds_to_zero");
    reduction("amount = 'R1.79999999999999'").when(Apply("A")).is_refused("too_large");
    let tiny_strike = Open(LDT, "Q,call,2011-06-15,0.01", PAIR);
    reduction("amount = 'R1'").and(&[tiny_strike]).when(Apply("A")).is_refused("strike_rounds_to_zero");
    let tiny_size = [Contracts("S,AMA,1,"), Open(LDT, "S,future,2011-06-15,", PAIR)];
    announced(RIGHTS).and(&tiny_size).when(Apply("A")).is_refused("size_rounds_too_far");
}

#[test]
fn an_implausible_payment_requires_confirmation_and_a_one_sided_book_warns() {
    announced("kind = 'capital_reduction'; amount = '18c'").when(Apply("A")).warns(&[]);
    announced("kind = 'capital_reduction'; amount = '0.18c'").when(Apply("A")).warns(&[]);
    for (amount, phrase) in [("19c", "below 0.9"), ("0.17c", "above 0.999")] {
        let ledger = announced(&format!("kind = 'capital_reduction'; amount = '{amount}'"));
        ledger.when(Apply("A")).is_refused("unconfirmed");
        ledger.when(Confirm("A")).warns(&[phrase]);
    }
    announced(REDUCTION).and(&[OpenAgainst(LDT, CALL, "M/A 1")]).when(Apply("A")).warns(&["indicative"]);
}

#[test]
fn actions_on_a_share_run_in_ex_date_order() {
    let earlier = [Announce("B", "2011-03-08", REDUCTION), Close("AMA,2011-03-07,1.80")];
    announced(REDUCTION).and(&earlier).when(Apply("A")).is_refused("earlier_action_pending");
    announced(REDUCTION).and(&[Apply("A")]).and(&earlier).when(Apply("B")).is_refused("later_action_applied");
}

#[test]
fn closing_out_a_series_traded_since_ldt_needs_confirming() {
    let ledger = announced(REDUCTION).and(&[Open(LDT, CALL, PAIR), Trade("T7", EX, CALL, 2)]);
    ledger.when(Apply("A")).is_refused("later_trades");
    ledger.when(Preview("A")).warns(&["trade T7"]);
    ledger.when(Confirm("A")).holds("Q call 2011-06-15 1.80", "M/A 2, N/B -2");
}

#[test]
fn a_missed_action_cannot_touch_what_has_ended() {
    let missed = [Announce("A", EX, REDUCTION), Close("AMA,2011-03-25,1.80")];
    let expired = given(&[Open(LDT, FUTURE, PAIR), Expire("2011-06-15")]);
    expired.and(&missed).when(Apply("A")).is_refused("run_touches_expired");
    given(&[Contracts("X,AMA,133,Q"), Open(LDT, "X,cfd,,", PAIR), Trade("T", EX, "X,cfd,,", -44)])
        .and(&[Terminate("X", EX, 0)])
        .and(&missed)
        .when(Apply("A"))
        .is_refused("run_touches_terminated");
}

#[test]
fn a_run_waits_for_its_ldt() {
    let ledger = given(&[Announce("A", "2020-02-04", "kind = 'split'; before = 1; after = 2")]);
    ledger.when(Apply("A")).is_refused("ldt_not_reached");
}
