//! Announcements and nominations.

use super::harness::{Command::*, *};

#[test]
fn an_action_comes_again_only_with_the_same_terms() {
    let ledger = announced(REDUCTION);
    ledger.when(Announce("A", EX, REDUCTION)).records(&[]);
    ledger.when(Announce("A", EX, RIGHTS)).is_refused("action_differs");
    ledger.when(Announce("B", EX, RIGHTS)).is_refused("ex_date_taken");
}

#[test]
fn like_terms_within_fourteen_days_draw_a_warning() {
    let ledger = announced(REDUCTION);
    ledger.when(Announce("B", "2011-04-11", REDUCTION)).warns(&["A has the same terms"]);
    ledger.when(Announce("B", "2011-04-12", REDUCTION)).warns(&[]);
    ledger.when(Announce("B", "2011-04-11", RIGHTS)).warns(&[]);
}

#[test]
fn terms_must_fit_the_book_and_the_calendar() {
    let ledger = given(&[]);
    ledger.when(Terms(include_str!("../../../examples/F4237.toml"))).is_refused("unknown_share");
    ledger.when(Announce("A", "2011-03-21", REDUCTION)).is_refused("ex_date_not_business_day");
    ledger.when(Announce("A", EX, &format!("{REDUCTION}; ldt = 2011-03-24"))).is_refused("ldt_mismatch");
    ledger.when(Announce("A", EX, "kind = 'capital_reduction'; amount = '0c'")).is_refused("bad_terms");
}

#[test]
fn a_new_code_needs_a_source_and_must_be_free() {
    let coded = |codes| format!("{RIGHTS}; new_codes = {{ {codes} }}");
    let ledger = given(&[Contracts("S,AMA,100,")]);
    ledger.when(Announce("A", EX, &coded("Z = 'X'"))).is_refused("unknown_source");
    ledger.when(Announce("A", EX, &coded("Q = 'S'"))).is_refused("code_imported");
    ledger.when(Announce("A", EX, &coded("Q = 'X', S = 'X'"))).is_refused("code_taken");
    let ledger = ledger.and(&[Announce("A", EX, &coded("Q = 'X'"))]);
    ledger.when(Announce("B", "2011-05-03", &coded("S = 'X'"))).is_refused("code_taken");
    ledger.when(Contracts("X,AMA,133,")).is_refused("code_promised");
}

#[test]
fn a_nomination_comes_before_the_ex_date_and_the_run() {
    let ledger = announced(RIGHTS);
    ledger.when(Nominate(LDT, Some("A"))).records(&["nomination_recorded"]).warns(&[]);
    ledger.when(Nominate(EX, Some("P"))).is_refused("nomination_too_late");
    ledger.and(&[Apply("A")]).when(Nominate(LDT, Some("P"))).is_refused("already_applied");
}

#[test]
fn a_doubtful_nomination_draws_a_warning() {
    announced(RIGHTS).when(Nominate(LDT, Some("UNSEEN"))).warns(&["has not seen M/UNSEEN"]);
    announced(REDUCTION).when(Nominate(LDT, Some("A"))).warns(&["has no effect"]);
    announced(RIGHTS)
        .and(&[Nominate(LDT, None)])
        .when(Nominate("2011-03-24", Some("A")))
        .warns(&["is later"]);
}

#[test]
fn the_latest_nomination_by_date_wins_and_then_the_last_entered() {
    let ledger = announced(RIGHTS).and(&[Nominate(LDT, Some("P")), Nominate("2011-03-24", None)]);
    ledger.when(Apply("A")).holds("Q-CA1 future 2011-06-15", "M/P 45, N/B -45");
    ledger.and(&[Nominate(LDT, None)]).when(Apply("A")).holds("Q-CA1 future 2011-06-15", "M/A 45, N/B -45");
}
