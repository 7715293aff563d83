//! Portings, transfers and exercises: none moves more than is held at its turn.

use super::harness::{Command::*, *};
use crate::domain::DealKind::{self, Exercise, Transfer};

const FUTURES: &str = "Q future 2011-06-15";

fn ledger() -> Given {
    given(&[Open("2011-03-01", FUTURE, "M/A 10, M/B 5, N/B -15")])
}

#[test]
fn a_porting_moves_an_account_or_a_whole_member() {
    ledger().when(Port("M/A", "O/C", "2011-03-10")).holds(FUTURES, "M/B 5, N/B -15, O/C 10");
    ledger().when(Port("M", "O", "2011-03-10")).holds(FUTURES, "N/B -15, O/A 10, O/B 5");
    ledger().when(Port("O", "M", "2011-03-10")).is_refused("nothing_to_port");
}

#[test]
fn a_porting_is_safe_to_repeat() {
    let port = || Port("M/A", "O/C", "2011-03-10");
    ledger().and(&[port()]).when(port()).records(&[]);
}

#[test]
fn a_position_is_not_ported_twice_by_an_earlier_date() {
    let ledger = ledger().and(&[Port("M/A", "M3/A", "2011-03-10")]);
    let refusal = ledger.when(Port("M/A", "M4/A", "2011-03-09")).is_refused("behind_porting");
    assert!(refusal.contains("--bust PORT-"), "{refusal}");
}

#[test]
fn what_comes_in_behind_a_porting_goes_with_it_only_by_a_correction() {
    let ledger = ledger().and(&[Port("M/A", "O/C", "2011-03-10")]);
    ledger.when(Open("2011-03-01", CALL, "M/A 3, N/B -3")).is_refused("behind_porting");
    ledger.when(Trade("T", "2011-03-09", FUTURE, 1)).is_refused("behind_porting");
    ledger
        .when(Correct(&|it| it.positions = Some(positions(CALL, "M/A 3, N/B -3"))))
        .holds("Q call 2011-06-15 1.80", "N/B -3, O/C 3");
}

#[test]
fn a_porting_that_is_taken_back_leaves_no_trace() {
    let ledger = ledger();
    let id = ledger.when(Port("M", "O", "2011-03-10")).effect().porting.clone().unwrap();
    let ledger = ledger.and(&[Port("M", "O", "2011-03-10")]);
    ledger.when(Correct(&|it| it.bust = vec![value(&id)])).holds(FUTURES, "M/A 10, M/B 5, N/B -15");
}

#[test]
fn a_transfer_counts_what_is_held_on_its_day_and_not_on_the_last() {
    let ledger = ledger().and(&[Trade("T", "2011-03-20", FUTURE, 100)]);
    ledger.when(Deals(Transfer, &format!("X,2011-03-10,{FUTURE},11,M/A,O/C"))).is_refused("overdrawn");
    ledger
        .when(Deals(Transfer, &format!("X,2011-03-10,{FUTURE},10,M/A,O/C")))
        .holds(FUTURES, "M/A 100, M/B 5, N/B -115, O/C 10");
}

#[test]
fn a_trade_cannot_sell_what_a_later_exercise_used() {
    let ledger = given(&[
        Open("2011-03-01", CALL, "M/A 10, N/B -10"),
        Deals(Exercise, &format!("E,2011-03-10,{CALL},8,M/A,N/B")),
    ]);
    ledger.when(Trade("T", "2011-03-09", CALL, -3)).is_refused("overdrawn");
    ledger.when(Trade("T", "2011-03-09", CALL, -2)).holds("Q call 2011-06-15 1.80", "");
}

#[test]
fn a_run_cannot_be_confirmed_past_a_transfer_that_it_would_overdraw() {
    let ledger = announced(REDUCTION).and(&[
        Open("2011-03-01", CALL, "M/A 45, N/B -45"),
        Deals(Transfer, &format!("X,{EX},{CALL},45,M/A,O/C")),
    ]);
    let refusal = ledger.when(Confirm("A")).is_refused("later_trades");
    assert!(refusal.contains("correct A --carry"), "{refusal}");
    announced(REDUCTION)
        .and(&[Trade("T", EX, FUTURE, 1)])
        .when(Confirm("A"))
        .holds(FUTURES, "M/A 47, N/B -47");
}

#[test]
fn what_is_owed_to_a_client_follows_a_split() {
    let ledger = announced(RIGHTS).and(&[
        Nominate(LDT, Some("P")),
        Apply("A"),
        // The principal's own short hides the client's long, so only the debt can cover the hand-back.
        Deals(DealKind::Trade, "T,2011-03-29,Q-CA1,future,2011-06-15,,45,M/P,O/C"),
        Announce("B", "2011-04-05", "kind = 'split'; before = 1; after = 2"),
        Apply("B"),
    ]);
    let hand_back = |quantity| format!("H,2011-04-06,Q-CA1,future,2011-06-15,,{quantity},M/P,M/A");
    ledger.when(Deals(Transfer, &hand_back(91))).is_refused("overdrawn");
    ledger
        .when(Deals(Transfer, &hand_back(90)))
        .holds("Q-CA1 future 2011-06-15", "M/A 90, M/P -90, N/B -90, O/C 90");
}

#[test]
fn what_a_run_closes_out_cannot_be_moved_on_the_days_before_its_ex_date() {
    let ledger = || announced(REDUCTION).and(&[Open("2011-03-01", CALL, "M/A 45, N/B -45")]);
    let [calls, futures] = [CALL, FUTURE].map(|series| format!("X,2011-03-26,{series},45,M/A,O/C"));
    let moves = || [Deals(Transfer, &calls), Port("M", "O", "2011-03-26")];
    for command in moves() {
        ledger().and(&[command]).when(Confirm("A")).is_refused("later_trades");
    }
    for command in moves() {
        ledger().and(&[Apply("A")]).when(command).is_refused("before_ex_date");
    }
    ledger().and(&[Apply("A")]).when(Deals(Transfer, &futures)).holds(FUTURES, "M/A 1, N/B -46, O/C 45");
}
