//! Contracts, opening positions and trades.

use super::harness::{Command::*, *};

#[test]
fn a_contract_comes_again_only_as_it_was() {
    given(&[]).when(Contracts("Q,AMA,100,")).records(&[]);
    given(&[]).when(Contracts("Q,AMA,10,")).is_refused("contract_differs");
}

#[test]
fn a_parent_is_listed_already_or_anywhere_in_the_file() {
    given(&[]).when(Contracts("X,AMA,133,S\nS,AMA,100,")).records(&["contract_listed"; 2]);
    given(&[]).when(Contracts("X,AMA,133,S")).is_refused("unknown_parent");
    given(&[]).when(Contracts("X,AMA,133,Y\nY,AMA,133,X")).is_refused("unknown_parent");
}

#[test]
fn the_twin_of_a_made_up_contract_draws_a_warning() {
    announced(RIGHTS).and(&[Apply("A")]).when(Contracts("X,AMA,133,")).warns(&["size of Q-CA1"]);
}

#[test]
fn opening_positions_add_up_and_must_balance() {
    let ledger = given(&[]);
    let series = "Q future 2011-06-15";
    ledger.when(Open(LDT, FUTURE, "M/A 4, N/B -10, M/A 6")).holds(series, "M/A 10, N/B -10");
    ledger.when(Open(LDT, FUTURE, "M/A 10, N/B -9")).is_refused("unbalanced");
    ledger.when(OpenAgainst(LDT, FUTURE, "M/A 10")).holds(series, "M/A 10, REST/ALL -10");
}

#[test]
fn only_a_series_with_no_history_is_opened() {
    let ledger = given(&[Open(LDT, FUTURE, "M/A 1, N/B -1"), Trade("T", LDT, CALL, 1)]);
    ledger.when(Open(LDT, FUTURE, "N/B -1, M/A 1")).records(&[]);
    ledger.when(Open(LDT, FUTURE, "M/A 2, N/B -2")).is_refused("series_has_history");
    ledger.when(Open(LDT, CALL, "M/A 2, N/B -2")).is_refused("series_has_history");
}

#[test]
fn a_trade_comes_again_only_as_it_was() {
    let ledger = given(&[Trade("T", LDT, FUTURE, 5)]);
    ledger.when(Trade("T", LDT, FUTURE, 5)).records(&[]);
    ledger.when(Trade("T", LDT, FUTURE, 6)).is_refused("deal_differs");
}

#[test]
fn a_trade_falls_within_the_life_of_its_series() {
    let ledger = announced(RIGHTS);
    ledger.when(Trade("T", LDT, "Z,cfd,,", 1)).is_refused("unknown_contract");
    ledger.when(Trade("T", TODAY, "Q,cfd,,", 1)).records(&["trade_booked"]);
    ledger.when(Trade("T", "2020-01-16", "Q,cfd,,", 1)).is_refused("future_date");
    ledger.when(Trade("T", "2011-03-01", FUTURE, 1)).is_refused("before_opening");
    ledger.when(Trade("T", "2011-06-15", FUTURE, 1)).records(&["trade_booked"]);
    ledger.when(Trade("T", "2011-06-17", FUTURE, 1)).is_refused("after_expiry");
    let ledger = ledger.and(&[Apply("A"), Expire("2011-06-15")]);
    ledger.when(Trade("T", LDT, "Q-CA1,cfd,,", 1)).is_refused("before_listing");
    ledger.when(Trade("T", "2011-06-15", FUTURE, 1)).is_refused("series_expired");
}

#[test]
fn nothing_enters_behind_a_run() {
    let ledger = announced(REDUCTION).and(&[Apply("A")]);
    ledger.when(Trade("T", LDT, FUTURE, 1)).is_refused("behind_run");
    ledger.when(Open(LDT, CALL, "M/A 1, N/B -1")).is_refused("behind_run");
    ledger.when(Trade("T", EX, FUTURE, 1)).records(&["trade_booked"]).warns(&[]);
}

#[test]
fn a_doubtful_trade_is_booked_with_a_warning() {
    let ledger = announced(REDUCTION).and(&[Trade("C", LDT, CALL, 1)]);
    ledger.when(Trade("T", "2011-03-21", FUTURE, 1)).warns(&["no business day"]);
    ledger.when(Trade("T", EX, FUTURE, 1)).warns(&["not yet applied"]);
    ledger.and(&[Apply("A")]).when(Trade("T", EX, CALL, 1)).warns(&["went to Q call 2011-06-15 1.76"]);
}
