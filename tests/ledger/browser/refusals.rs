//! A refusal is never a dead end.

use super::{Console, EXAMPLES};
use crate::support::TRADES;

#[test]
fn a_refused_form_comes_back_with_its_values_its_file_and_its_fault() {
    let console = Console::after(&[]);
    let bea = console.user("bea", "back-office");
    let file = format!("{TRADES}\nT1,08/04/2011,ADWQ,future,2011-12-15,,5,0.20,M1,A,M2,C\n");
    bea.follow("Daily book");
    bea.fill("Import trades…", &[("file", &console.file("day.csv", &file))]);
    bea.press("Import trades…");
    assert!(bea.fault("file").contains("1 bad row"));
    assert_eq!(bea.rows(&["line", "column"]), ["2,date"]);
    bea.press("Read the day first");
    bea.go_back();
    bea.sees("Keep day.csv");
    bea.press("Read the day first");
    bea.press("Confirm: import trades");
    assert_eq!(console.ledger.json("trades")[0]["date"], "2011-04-08");

    bea.open("/commands/closes");
    bea.fill("Record the close", &[("share", "ADH"), ("date", "2010-04-12"), ("price", "610")]);
    bea.press("Record the close");
    assert!(bea.fault("price").contains("check whether one is in cents"));
    assert_eq!([bea.value("share"), bea.value("date")], ["ADH", "2010-04-12"]);
    bea.press("Accept the price");
    bea.sees("Recorded the close");
}

#[test]
fn a_form_outlives_its_session() {
    let console = Console::after(&[]);
    let token = console.token("bea", "back-office");
    let bea = console.browser("bea");
    bea.sign_in(&token);
    bea.follow("Daily book");
    bea.fill("Import trades…", &[("file", &format!("{EXAMPLES}/trades.csv"))]);
    for button in ["Import trades…", "Confirm: import trades"] {
        bea.lose_session();
        bea.press(button);
        bea.sign_in(&token);
        bea.sees("Keep trades.csv");
        bea.press("Import trades…");
    }
    bea.press("Confirm: import trades");
    bea.sees("Imported 3 trades");

    bea.go_back();
    bea.unfold("Change the form");
    bea.fill("Import trades…", &[("file", &console.file("large.csv", &"x".repeat(3 << 20)))]);
    bea.lose_session();
    bea.press("Import trades…");
    bea.sign_in(&token);
    bea.sees("What was attached as file could not be kept");
    bea.does_not_see("Keep trades.csv");
}

#[test]
fn a_remedy_is_a_link_for_whoever_may_use_it() {
    let console = Console::after(&["apply F4237"]);
    for (user, may) in [(console.user("bea", "back-office"), false), (console.user("otto", "operator"), true)]
    {
        user.open("/commands/closes?share=ADH&date=2010-04-09&price=6.20");
        user.press("Record the close");
        assert_eq!(user.can_follow("Correct it"), may);
        if may {
            user.follow("Correct it");
            assert_eq!([user.value("id"), user.value("close")], ["F4237", "6.20"]);
            user.fill("Correct the action…", &[("reason", "typo")]);
            user.press("Correct the action…");
            user.press("Confirm: correct the action");
            user.follow("Go to F4237");
            user.sees("at 6.20, by otto");
        } else {
            user.sees("this needs the role operator");
        }
    }
}

#[test]
fn a_proposal_that_is_overtaken_or_decided_still_has_its_page() {
    let console = Console::after(&["apply F4237", "policy four-eyes on"]);
    let propose = |args: &str| console.ledger.json(args)["proposal"].as_str().unwrap().to_owned();
    let id = propose("reverse F4237 --reason early");
    let trade = format!("{TRADES}\nT1,2010-04-12,ADHQ,call,2011-06-15,5.97,1,0.30,M1,A,M2,C\n");
    console.ledger.ok(&format!("import trades {}", console.file("later.csv", &trade)));
    let otto = console.user("otto", "operator");
    otto.follow("Proposals");
    otto.follow(&id);
    otto.sees("The book has overtaken this proposal");
    assert!(!otto.can_press("Approve and carry out"));
    otto.fill("Reject", &[("reason", "it has traded since")]);
    otto.press("Reject");
    otto.follow(&format!("Go to {id}"));
    otto.sees("it has traded since");
    assert!(!otto.can_press("Reject"));
}

#[test]
fn a_void_approval_can_be_given_again() {
    let console = Console::after(&[
        "policy four-eyes on",
        "--actor checker approve F4237",
        "close ADH 2010-04-09 6.20 --reason typo",
    ]);
    let otto = console.user("otto", "operator");
    otto.open("/actions/F4237");
    otto.sees("the approval by checker is void");
    otto.press("Approve");
    otto.follow("Go to F4237");
    otto.press("Apply");
    otto.sees("Applied F4237");
}

#[test]
fn four_eyes_are_switched_off_by_two_people() {
    let console = Console::after(&["policy four-eyes on"]);
    let [adam, otto] = [console.user("adam", "admin"), console.user("otto", "operator")];
    adam.follow("Users and policy");
    adam.press("Set the policy");
    let id = format!("P-{}", console.ledger.head());
    adam.follow(&format!("Go to {id}"));
    adam.sees("this needs the role operator");
    otto.follow("Today");
    otto.follow_in_row(&id, "Review it");
    otto.press("Approve and carry out");
    assert_eq!(console.ledger.json("status")["four_eyes"], false);
}

#[test]
fn applied_and_withdrawn_terms_are_corrected_in_their_form() {
    let console = Console::after(&["apply F4237", "withdraw F7108 --reason off"]);
    let otto = console.user("otto", "operator");
    for (id, link, amount) in
        [("F4237", "The terms were wrong", "R0.135"), ("F7108", "Bring it back, and apply it", "R0.93")]
    {
        otto.open(&format!("/actions/{id}"));
        if id == "F7108" {
            otto.sees("F7108 is called off: off. Entered by maker.");
        }
        otto.follow(link);
        assert_eq!(otto.value("terms.amount"), amount);
        otto.fill("Correct the action…", &[("terms.amount", "20"), ("reason", "misread")]);
        otto.press("Correct the action…");
        assert!(otto.fault("terms.amount").contains("has no unit"));
        otto.fill("Correct the action…", &[("terms.amount", "20c")]);
        otto.press("Correct the action…");
        otto.press("Confirm: correct the action");
        let run = console.ledger.json(&format!("preview {id}"));
        assert_eq!(
            (run["terms"]["amount"].as_str(), run["already_applied"].as_bool()),
            (Some("0.20"), Some(true))
        );
    }
}

#[test]
fn a_file_of_terms_fills_their_form_and_is_not_taken_for_a_notice() {
    let console = Console::after(&[]);
    let bea = console.user("bea", "back-office");
    bea.follow("All commands");
    bea.follow("Amend");
    bea.fill("Draft terms", &[("file", &format!("{EXAMPLES}/runbook/price.toml"))]);
    bea.press("Draft terms");
    assert_eq!([bea.value("terms.id"), bea.value("terms.price")], ["F4975", "R0.12"]);
    console.ledger.ok(&format!("amend '{EXAMPLES}/runbook/code.toml' --reason code"));
    bea.fill("Amend", &[("reason", "price")]);
    bea.press("Amend");
    bea.sees("maker has amended the terms");
}

#[test]
fn a_second_notice_of_an_applied_action_becomes_its_correction() {
    let console = Console::after(&["apply F4237"]);
    let revised = include_str!("../../../examples/F4237.mt564").replace("13,5", "14,");
    let otto = console.user("otto", "operator");
    otto.follow("Actions");
    otto.fill("Draft terms", &[("file", &console.file("revised.mt564", &revised))]);
    otto.press("Draft terms");
    otto.fill("Correct the action…", &[("reason", "revised")]);
    otto.press("Correct the action…");
    otto.press("Confirm: correct the action");
    let run = console.ledger.json("preview F4237");
    assert_eq!([&run["terms"]["amount"], &run["source"]["name"]], ["0.14", "revised.mt564"]);
}
