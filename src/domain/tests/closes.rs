//! The guards on closes.

use super::harness::{Command::*, *};
use crate::domain::book::Reference;

const RECORDED: &[&str] = &["close_recorded"];

#[test]
fn an_impossible_close_is_refused_even_when_confirmed() {
    given(&[]).when(ConfirmClose("AMA,2011-03-25,0")).is_refused("zero_close");
    given(&[]).when(ConfirmClose("AMA,2020-01-16,1")).is_refused("future_date");
    given(&[]).when(ConfirmClose("ZZZ,2011-03-25,1")).is_refused("unknown_share");
}

#[test]
fn a_close_over_twenty_times_from_the_last_needs_confirming() {
    let ledger = given(&[Close("AMA,2011-01-03,2.00")]);
    ledger.when(Close("AMA,2011-03-25,40.00")).records(RECORDED);
    ledger.when(Close("AMA,2011-03-25,40.01")).is_refused("close_out_of_scale");
    ledger.when(Close("AMA,2011-03-25,0.09")).is_refused("close_out_of_scale");
    ledger.when(ConfirmClose("AMA,2011-03-25,200")).records(&["close_recorded", "command_confirmed"]);
}

#[test]
fn a_first_close_is_compared_with_the_market() {
    for reference in [Reference::LastFuturesPrice, Reference::MedianOpenStrike] {
        let mut ledger = given(&[]);
        ledger.memory.references.push((value("AMA"), reference(value("1.80"))));
        ledger.when(Close("AMA,2011-03-25,180")).is_refused("close_out_of_scale");
        ledger.when(Close("AMA,2011-03-25,180c")).records(RECORDED);
    }
}

#[test]
fn a_jump_within_five_business_days_needs_confirming_or_an_action() {
    let ledger = given(&[Close("AMA,2011-03-25,2.00")]);
    ledger.when(Close("AMA,2011-04-01,2.49")).records(RECORDED);
    ledger.when(Close("AMA,2011-04-01,2.50")).is_refused("close_jumps");
    ledger.when(Close("AMA,2011-04-01,1.50")).is_refused("close_jumps");
    ledger.when(Close("AMA,2011-04-04,1.50")).records(RECORDED);
    ledger.and(&[Announce("A", EX, RIGHTS)]).when(Close("AMA,2011-04-01,1.50")).records(RECORDED);
}

#[test]
fn a_close_changes_with_a_reason_until_a_run_rests_on_it() {
    let ledger = announced(REDUCTION);
    ledger.when(Close("AMA,2011-03-25,180c")).records(&[]);
    ledger.when(Close("AMA,2011-03-25,1.81")).is_refused("close_differs");
    ledger.when(ReplaceClose("AMA,2011-03-25,1.81")).records(RECORDED);
    ledger.and(&[Apply("A")]).when(ReplaceClose("AMA,2011-03-25,1.81")).is_refused("close_in_use");
}
