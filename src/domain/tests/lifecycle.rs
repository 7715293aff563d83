//! Expiry and termination.

use super::harness::{Command::*, *};

const TEMPORARY: &str = "Q-CA1,future,2011-06-15,";
const ENDED: &[&str] = &["contract_terminated"];

/// Q-CA1 was traded down to nothing on 2011-04-04.
fn dormant() -> Given {
    announced(RIGHTS).and(&[Apply("A"), Trade("OUT", "2011-04-04", TEMPORARY, -45)])
}

#[test]
fn positions_expire_once_and_on_their_own_day() {
    let ledger = given(&[Trade("T", LDT, FUTURE, 3), Trade("U", LDT, "Q,cfd,,", 2)]);
    ledger.when(Expire("2011-06-14")).records(&[]);
    ledger.when(Expire("2020-01-16")).is_refused("future_date");
    let then = ledger.when(Expire(TODAY));
    then.records(&["expiry_ordered", "series_expired", "position_expired", "position_expired"]);
    then.holds("Q future 2011-06-15", "").holds("Q cfd", "M/A 2, N/B -2");
    assert!(then.events()[1..].iter().all(|record| record.effective_on == date("2011-06-15")));
    ledger.and(&[Expire(TODAY)]).when(Expire(TODAY)).records(&[]);
}

#[test]
fn options_in_the_money_or_with_no_close_do_not_lapse_unconfirmed() {
    let options = || given(&[Trade("T", LDT, CALL, 1), Trade("U", LDT, "Q,put,2011-06-15,1.80", 1)]);
    let at = |price| options().and(&[Close(&format!("AMA,2011-06-15,{price}"))]).when(Expire(TODAY));
    for price in ["1.81", "1.79"] {
        assert!(at(price).is_refused("unconfirmed").contains("1 in 1 series, worth R1.00"));
    }
    at("1.80").warns(&[]);
    options().and(&[Close("AMA,2011-06-14,1.80")]).when(Expire(TODAY)).is_refused("close_missing");
}

#[test]
fn an_expiry_waits_for_an_action_that_would_adjust_it() {
    let ledger = announced(REDUCTION).and(&[Trade("T", LDT, "Q,future,2011-03-25,", 1)]);
    ledger.when(Expire("2011-06-15")).is_refused("expiry_before_action");
    ledger.when(Expire(EX)).holds("Q future 2011-03-25", "");
}

#[test]
fn only_a_temporary_contract_with_no_open_interest_ends() {
    let ledger = dormant();
    ledger.when(Terminate("Q", TODAY, 0)).is_refused("not_temporary");
    ledger.when(Terminate("Q-CA1", LDT, 0)).is_refused("before_listing");
    ledger.when(Terminate("Q-CA1", "2011-04-01", 0)).is_refused("open_interest");
    ledger.when(Terminate("Q-CA1", "2020-01-16", 0)).is_refused("future_date");
    ledger.when(Terminate("Q-CA1", "2011-04-04", 0)).records(ENDED);
}

#[test]
fn a_termination_waits_for_quiet_and_for_actions() {
    dormant().when(Terminate("Q-CA1", "2011-04-06", 3)).is_refused("recent_movement");
    dormant().when(Terminate("Q-CA1", "2011-04-07", 3)).records(ENDED);
    let revived = dormant().and(&[Trade("T", "2011-04-08", TEMPORARY, 1)]);
    revived.when(Terminate("Q-CA1", "2011-04-07", 0)).is_refused("recent_movement");
    let pending = dormant().and(&[Announce("B", "2011-05-10", REDUCTION)]);
    pending.when(Terminate("Q-CA1", "2011-05-09", 0)).records(ENDED);
    pending.when(Terminate("Q-CA1", "2011-05-10", 0)).is_refused("termination_before_action");
}

#[test]
fn a_sweep_ends_what_can_end_for_good() {
    dormant().when(TerminateDue("2011-04-01")).records(&[]);
    dormant().when(TerminateDue(TODAY)).records(ENDED);
    let ended = dormant().and(&[TerminateDue("2011-04-04")]);
    ended.when(Terminate("Q-CA1", TODAY, 0)).records(&[]);
    ended.when(Trade("T", "2011-04-05", TEMPORARY, 1)).is_refused("contract_terminated");
}

#[test]
fn a_series_that_expires_between_ldt_and_the_ex_date_closes_after_the_run() {
    let saturday = "Q,future,2011-03-26,";
    let name = "Q future 2011-03-26";
    let ledger = announced(REDUCTION).and(&[Open("2011-03-01", saturday, "M/A 45, N/B -45")]);
    ledger.and(&[Apply("A")]).when(Expire(EX)).holds(name, "");

    let split = "kind = 'split'; before = 1; after = 2";
    let missed =
        given(&[Open("2011-03-01", saturday, "M/A 45, N/B -45"), Expire(EX), Announce("A", EX, split)]);
    missed.when(Correct(&|it| it.action = Some(value("A")))).holds(name, "");
}
