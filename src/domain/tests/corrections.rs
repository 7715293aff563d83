//! Corrections: what they restate, what they show, and what they refuse.

use super::harness::{Command::*, *};
use crate::domain::{
    DealKind::{self, Transfer},
    event::{Correction, LaterDeals},
};

const FUTURES: &str = "Q future 2011-06-15";

fn applied(terms: &str) -> Given {
    announced(terms).and(&[Apply("A")])
}

fn close(price: &'static str) -> impl Fn(&mut Correction) {
    move |it| (it.action, it.close) = (Some(value("A")), Some(value(price)))
}

fn trades(files: &'static [&str]) -> impl Fn(&mut Correction) {
    move |it| it.deals = files.iter().map(|rows| deals(DealKind::Trade, rows)).collect()
}

#[test]
fn a_corrected_close_runs_the_action_again() {
    // R is 39/40 at 1.60, and 45 / R is 46.15; at 2.00 it is 49/50, and 45.92.
    let ledger = announced(REDUCTION).and(&[Trade("T", LDT, FUTURE, 955), Apply("A")]);
    let corrected = ledger.when(Correct(&close("1.60")));
    corrected.holds(FUTURES, "M/A 1026, N/B -1026");
    let rows = corrected.effect().differences.iter().map(|row| (row.before.get(), row.after.get()));
    assert_eq!(Vec::from_iter(rows), [(1023, 1026), (-1023, -1026)]);
}

#[test]
fn a_correction_that_changes_nothing_records_nothing() {
    applied(REDUCTION).when(Correct(&close("1.80"))).records(&[]);
    applied(REDUCTION).and(&[Correct(&close("1.60"))]).when(Correct(&close("1.60"))).records(&[]);
    applied(REDUCTION).when(Correct(&|it| it.restate = vec![value("AMA")])).records(&[]);
}

#[test]
fn the_effect_shows_a_size_that_changes_though_no_position_does() {
    let corrected = applied(RIGHTS).when(Correct(&close("2.00")));
    let effect = serde_json::to_value(corrected.effect()).unwrap();
    let sizes = serde_json::json!([{ "code": "Q-CA1", "size_before": "133", "size_after": "138" }]);
    assert_eq!(effect["contracts"], sizes);
    assert!(corrected.effect().differences.is_empty());
}

#[test]
fn the_effect_shows_a_strike_that_changes() {
    let ledger = announced(REDUCTION).and(&[Open("2011-03-01", CALL, "M/A 1, N/B -1"), Apply("A")]);
    let corrected = ledger.when(Correct(&close("1.40")));
    let [row] = &corrected.effect().strikes[..] else { panic!("one strike changes") };
    assert_eq!([row.strike_before, row.strike_after], [Some(value("1.76")), Some(value("1.75"))]);
}

#[test]
fn a_late_trade_is_adjusted_as_if_it_had_come_in_time() {
    let ledger = applied(REDUCTION);
    ledger.when(Trade("T", LDT, FUTURE, 45)).is_refused("behind_run");
    ledger
        .when(Correct(&trades(&["T,2011-03-25,Q,future,2011-06-15,,45,N/B,M/A"])))
        .holds(FUTURES, "M/A 92, N/B -92");
}

#[test]
fn an_id_in_two_files_is_booked_once_or_refused() {
    const ONE: &str = "T,2011-03-29,Q,future,2011-06-15,,1,N/B,M/A";
    const TWO: &str = "T,2011-03-29,Q,future,2011-06-15,,2,N/B,M/A";
    applied(REDUCTION).when(Correct(&trades(&[ONE, ONE]))).holds(FUTURES, "M/A 47, N/B -47");
    applied(REDUCTION).when(Correct(&trades(&[ONE, TWO]))).is_refused("deal_differs");
}

#[test]
fn a_withdrawn_action_gives_the_old_positions_back() {
    let withdrawn = applied(RIGHTS).when(Correct(&|it| (it.action, it.withdraw) = (Some(value("A")), true)));
    withdrawn.holds(FUTURES, "M/A 45, N/B -45").holds("Q-CA1 future 2011-06-15", "");
}

#[test]
fn a_bust_cannot_leave_a_later_transfer_uncovered() {
    let ledger = given(&[
        Trade("T", "2011-03-01", FUTURE, 5),
        Deals(Transfer, &format!("X,2011-03-10,{FUTURE},5,M/A,O/C")),
    ]);
    ledger.when(Correct(&|it| it.bust = vec![value("T")])).is_refused("overdrawn");
    ledger.when(Correct(&|it| it.bust = vec![value("T"), value("X")])).holds(FUTURES, "");
}

#[test]
fn deals_in_a_replaced_series_are_carried_or_kept_as_a_person_says() {
    let ledger = announced(REDUCTION).and(&[
        Open("2011-03-01", CALL, "M/A 1, N/B -1"),
        Apply("A"),
        Trade("T", EX, "Q,call,2011-06-15,1.76", 2),
    ]);
    let with = |choice| {
        ledger.when(Correct(&|it| {
            close("1.40")(it);
            it.later_deals = choice;
        }))
    };
    let old = "Q call 2011-06-15 1.76";
    let new = "Q call 2011-06-15 1.75";
    with(None).is_refused("carry_or_keep");
    with(Some(LaterDeals::Carry)).holds(old, "").holds(new, "M/A 3, N/B -3");
    with(Some(LaterDeals::Keep)).holds(old, "M/A 2, N/B -2").holds(new, "M/A 1, N/B -1");
}

#[test]
fn a_deal_in_two_merged_strikes_is_not_carried_when_they_part() {
    let ledger = given(&[
        Open("2011-03-01", "Q,call,2011-06-15,1.79", "M/A 1, N/B -1"),
        Open("2011-03-01", CALL, "M/A 1, N/B -1"),
        Announce("A", EX, "kind = 'split'; before = 1; after = 10"),
        Apply("A"),
        Trade("T", EX, "Q,call,2011-06-15,0.18", 1),
    ]);
    let withdraw = |it: &mut Correction| {
        (it.action, it.withdraw, it.later_deals) = (Some(value("A")), true, Some(LaterDeals::Carry));
    };
    let refusal = ledger.when(Correct(&withdraw)).is_refused("carry_ambiguous");
    assert!(refusal.contains("1.79 or Q call 2011-06-15 1.80"), "{refusal}");
}

#[test]
fn the_terms_of_another_action_are_refused() {
    let terms = submission("B", EX, RIGHTS).ok();
    applied(REDUCTION)
        .when(Correct(&|it| (it.action, it.terms) = (Some(value("A")), terms.clone())))
        .is_refused("terms_of_another");
}

#[test]
fn missed_opening_positions_need_a_date_if_the_share_has_none() {
    let open = |day: Option<&str>| {
        given(&[]).when(Correct(&|it| {
            (it.positions, it.date) = (Some(positions(FUTURE, "M/A 1, N/B -1")), day.map(date));
        }))
    };
    open(None).is_refused("opening_date_missing");
    open(Some(LDT)).holds(FUTURES, "M/A 1, N/B -1");
}

#[test]
fn an_opening_cannot_come_after_a_deal_in_its_series() {
    given(&[Trade("T", "2011-03-01", FUTURE, 1)])
        .when(Correct(&|it| {
            (it.positions, it.date) = (Some(positions(FUTURE, "M/A 1, N/B -1")), Some(date(LDT)))
        }))
        .is_refused("in_the_way");
}

#[test]
fn a_contract_that_a_run_lists_can_be_opened_while_that_run_is_corrected() {
    let open = |day| {
        applied(RIGHTS).when(Correct(&|it| {
            close("2.00")(it);
            (it.positions, it.date) =
                (Some(positions("Q-CA1,call,2011-06-15,1", "M/A 1, N/B -1")), Some(date(day)));
        }))
    };
    open("2011-03-29").holds("Q-CA1 call 2011-06-15 1.00", "M/A 1, N/B -1");
    assert!(open(LDT).is_refused("in_the_way").contains("Q-CA1 exists only from 2011-03-28"));
}

#[test]
fn a_corrected_size_reaches_a_renamed_contract_that_nobody_held() {
    let ledger = given(&[
        Announce("A", EX, "kind = 'name_change'; into = 'NEW'; new_codes = { Q = 'R' }"),
        Apply("A"),
    ]);
    let corrected = ledger.when(Correct(&|it| it.contracts = Some(contracts("Q,AMA,200,"))));
    assert_eq!(corrected.journal().book.contract(&value("R")).unwrap().listing.size, value("200"));
}
