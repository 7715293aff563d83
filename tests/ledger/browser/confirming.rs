//! What is confirmed is what was shown.

use super::Console;
use crate::support::TRADES;

fn trade(id: &str, date: &str) -> String {
    format!("{TRADES}\n{id},{date},ADHQ,future,2011-06-15,,1000,6.12,M1,A,M2,C\n")
}

#[test]
fn an_effect_that_another_session_has_changed_is_shown_again() {
    let console =
        Console::after(&["apply --due 2011-04-15", "close ADH 2011-06-15 5", "close AMA 2011-06-15 1"]);
    let [otto, bea] = [console.user("otto", "operator"), console.user("bea", "back-office")];
    otto.follow("Daily book");
    otto.unfold("Expire");
    otto.fill("Expire…", &[("date", "2011-06-15")]);
    otto.tick("lapse");
    otto.press("Expire…");
    assert!(otto.rows(&["contract", "kind", "open interest"]).contains(&"ADHQ,future,894".into()));

    bea.follow("Daily book");
    bea.fill("Import trades…", &[("file", &console.file("late.csv", &trade("T1", "2011-06-01")))]);
    bea.press("Import trades…");
    bea.press("Confirm: import trades");

    let head = console.ledger.head();
    otto.press("Confirm: expire");
    otto.sees("Nothing was saved. The book changed");
    assert!(otto.rows(&["contract", "kind", "open interest"]).contains(&"ADHQ,future,1,894".into()));
    assert_eq!(console.ledger.head(), head);
    otto.press("Confirm: expire");
    otto.sees("series expired");
}

#[test]
fn a_run_that_has_changed_is_previewed_again() {
    let console = Console::after(&[]);
    let otto = console.user("otto", "operator");
    otto.open("/actions/F4237");
    console.ledger.ok("close ADH 2010-04-09 6.20 --reason typo");
    otto.press("Apply");
    otto.sees("Nothing was saved. The book changed");
    otto.sees("at 6.20");
    otto.press("Apply");
    otto.sees("Applied F4237");
}

#[test]
fn the_second_of_two_amendments_is_told_of_the_first() {
    let console = Console::after(&[]);
    let [ann, bea] = [console.user("ann", "back-office"), console.user("bea", "back-office")];
    for (user, amount) in [(&ann, "14c"), (&bea, "15c")] {
        user.open("/actions/F4237");
        user.follow("Amend the terms");
        user.fill("Amend", &[("terms.amount", amount), ("reason", "typo")]);
    }
    ann.press("Amend");
    bea.press("Amend");
    bea.sees("ann has amended the terms of F4237 since version 1");
    assert_eq!(bea.value("terms.amount"), "15c");
    assert_eq!(console.ledger.json("preview F4237")["terms"]["amount"], "0.14");
    bea.press("Replace those all the same");
    assert_eq!(console.ledger.json("preview F4237")["terms"]["amount"], "0.15");
}

#[test]
fn a_file_of_35_megabytes_is_confirmed() {
    let console = Console::after(&[]);
    let remark = "x".repeat(1000);
    let row = |id| format!("T{id},2010-04-09,ADHQ,future,2011-06-15,,1,6.12,M1,A,M2,C,{remark}\n");
    let file = format!("{TRADES},remark\n{}", (0..35_000).map(row).collect::<String>());
    let bea = console.user("bea", "back-office");
    bea.follow("Daily book");
    bea.fill("Import trades…", &[("file", &console.file("large.csv", &file))]);
    bea.press("Import trades…");
    bea.press("Confirm: import trades");
    bea.sees("Imported 35000 trades");
}

#[test]
fn revoking_asks_first_and_names_the_last_admin() {
    let console = Console::after(&[]);
    let adam = console.user("adam", "admin");
    adam.follow("Users and policy");
    adam.press("Revoke…");
    adam.sees("adam is the last admin");
    assert_eq!(console.ledger.json("user list")[0]["revoked"], false);
    adam.press("Confirm: revoke");
    assert_eq!(console.ledger.json("user list")[0]["revoked"], true);
}

#[test]
fn what_was_shown_as_a_proposal_is_not_carried_out_at_once() {
    let console = Console::after(&["policy four-eyes on"]);
    let otto = console.user("otto", "operator");
    otto.open("/commands/actions_id_withdraw?id=F4237&reason=off");
    otto.press("Withdraw…");
    let off = console.ledger.json("policy four-eyes off")["proposal"].clone();
    console.ledger.ok(&format!("--actor checker approve {off}"));
    otto.press("Confirm: withdraw");
    otto.sees("Nothing was saved. The book changed");
    otto.does_not_see("proposal");
}

#[test]
fn an_effect_that_changes_while_it_is_read_says_so() {
    let console = Console::after(&[]);
    let otto = console.user("otto", "operator");
    otto.open("/actions/F4237");
    otto.follow("kind");
    otto.does_not_see("The book changed");
    console.ledger.ok("close ADH 2010-04-09 6.20 --reason typo");
    otto.follow("kind");
    otto.sees("The book changed");
}
