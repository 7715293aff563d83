//! Four eyes: who may approve a run or a proposal, and what it is that they approve.

use super::harness::{Command::*, *};
use crate::domain::{Digest, correct::effect::Effect, event::Correction};

const FUTURES: &str = "Q future 2011-06-15";

/// `tester` has entered the terms and the close.
fn ledger() -> Given {
    announced(REDUCTION).and(&[Trade("T", LDT, FUTURE, 955), FourEyes(true)])
}

fn applied() -> Given {
    ledger().and(&[By("checker", &Approve("A")), Apply("A")])
}

fn run_a(correction: &mut Correction) {
    correction.action = Some(value("A"));
}

fn lower_the_close(correction: &mut Correction) {
    (correction.action, correction.close) = (Some(value("A")), Some(value("1.60")));
}

#[test]
fn a_run_needs_a_person_who_entered_neither_its_terms_nor_its_close() {
    ledger().when(Apply("A")).is_refused("approval_missing");
    ledger().when(Approve("A")).is_refused("own_work");
    ledger().and(&[By("checker", &Approve("A"))]).when(Apply("A")).holds(FUTURES, "M/A 1023, N/B -1023");
}

#[test]
fn an_approval_is_void_once_the_positions_change() {
    let ledger = ledger().and(&[By("checker", &Approve("A")), Trade("LATE", LDT, FUTURE, 1)]);
    ledger.when(Apply("A")).is_refused("approval_void");
}

#[test]
fn a_correction_is_only_proposed_until_another_person_approves_it() {
    applied()
        .when(Correct(&lower_the_close))
        .records(&["proposal_made"])
        .holds(FUTURES, "M/A 1023, N/B -1023");
    let ledger = applied().and(&[Correct(&lower_the_close)]);
    ledger.when(Correct(&lower_the_close)).records(&[]);
    ledger.when(ApproveLast(None)).is_refused("own_work");
    ledger.when(By("checker", &ApproveLast(None))).holds(FUTURES, "M/A 1026, N/B -1026");
}

#[test]
fn nobody_approves_their_own_run_by_way_of_a_correction() {
    let ledger = ledger().and(&[By("second", &Correct(&run_a))]);
    ledger.when(ApproveLast(None)).is_refused("own_work");
    ledger.when(By("checker", &ApproveLast(None))).holds(FUTURES, "M/A 1023, N/B -1023");
}

#[test]
fn the_proposer_entered_a_corrected_close() {
    let ledger =
        applied().and(&[By("second", &Correct(&lower_the_close)), By("checker", &ApproveLast(None))]);
    let close = ledger.book().entered_close(&value("AMA"), date(LDT)).unwrap().unwrap();
    assert_eq!(close.by, value("second"));
}

#[test]
fn a_digest_must_be_that_of_the_effect() {
    let digest = applied().when(Correct(&lower_the_close)).effect().digest();
    let ledger = applied().and(&[Correct(&lower_the_close)]);
    let wrong: Digest = value(&"0".repeat(64));
    ledger.when(By("checker", &ApproveLast(Some(wrong)))).is_refused("preview_stale");
    ledger.when(By("checker", &ApproveLast(Some(digest)))).holds(FUTURES, "M/A 1026, N/B -1026");
}

#[test]
fn a_digest_does_not_depend_on_the_wording() {
    let mut effect = Effect::new("one wording".into());
    let digest = effect.digest();
    effect.summary = "another".into();
    assert_eq!(effect.digest(), digest);
    // Proposals store it, so it never changes.
    let stored = applied().when(Correct(&lower_the_close)).effect().digest();
    assert_eq!(stored.to_string(), "b1f9eef8fb159c6073ec91e6f74e9648c95ef829a66ac207c04b908e8e3f5603");
}

#[test]
fn a_proposal_is_stale_once_its_effect_has_changed() {
    let ledger = ledger().and(&[Port("M", "O", "2011-03-10"), Trade("EARLY", "2011-03-09", FUTURE, 1)]);
    ledger.when(By("checker", &ApproveLast(None))).is_refused("proposal_stale");
}

#[test]
fn a_proposal_has_one_verdict() {
    let rejected = applied().and(&[Correct(&lower_the_close), RejectLast]);
    rejected.when(RejectLast).records(&[]);
    rejected.when(By("checker", &ApproveLast(None))).is_refused("proposal_ended");
    let approved = applied().and(&[Correct(&lower_the_close), By("checker", &ApproveLast(None))]);
    approved.when(By("checker", &ApproveLast(None))).records(&[]);
    approved.when(RejectLast).is_refused("proposal_ended");
}

#[test]
fn loosening_a_control_needs_a_second_person_and_tightening_one_does_not() {
    ledger().when(FourEyes(false)).records(&["proposal_made"]);
    ledger().when(Seal(LDT, None)).records(&["book_sealed"]);
    ledger().and(&[Seal(LDT, None)]).when(Seal("2011-03-01", Some("late file"))).records(&["proposal_made"]);
}
