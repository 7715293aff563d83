//! Terms that come a part at a time, terms with steps, and what a principal account then owes.

use super::{Console, look::Inspector};

#[test]
fn provisional_terms_with_steps_are_previewed_postponed_made_final_and_handed_back() {
    let console = Console::after(&[]);
    let bea = console.user("bea", "back-office");
    let mut inspector = Inspector::new(&bea, "terms");

    bea.open("/terms?kind=combined");
    inspector.inspect("choose-steps");
    bea.open("/terms?kind=combined&step=special_dividend&step=consolidation");
    inspector.inspect("steps");
    let known = [
        ("terms.id", "C1"),
        ("terms.share", "ADH"),
        ("terms.steps.2.before", "2"),
        ("terms.steps.2.after", "1"),
    ];
    bea.fill("Save as provisional", &known);
    bea.press("Save as provisional");
    assert_eq!(
        console.ledger.json("actions --share ADH").as_array().unwrap().last().unwrap()["status"],
        "provisional"
    );

    bea.open("/actions/C1");
    inspector.inspect("provisional");
    bea.sees("the terms lack steps.1.amount, ex_date");
    bea.fill(
        "Preview",
        &[("suppose.steps.1.amount", "R1"), ("suppose.ex_date", "2010-04-09"), ("close", "5")],
    );
    bea.press("Preview");
    bea.sees("0.8 * 2 = 1.6");

    bea.unfold("Postpone");
    bea.fill("Postpone", &[("reason", "no circular yet")]);
    bea.press("Postpone");
    bea.open("/actions/C1");
    inspector.inspect("postponed");
    bea.sees("C1 is postponed: no circular yet");

    bea.follow("Amend the terms");
    assert_eq!(bea.value("terms.steps.2.before"), "2");
    let rest = [
        ("terms.steps.1.amount", "R1"),
        ("terms.ex_date", "2010-04-09"),
        ("terms.provisional", "false"),
        ("reason", "final"),
    ];
    bea.fill("Amend", &rest);
    bea.press("Amend");
    for args in
        ["close ADH 2010-04-08 5", "nominate C1 M1 --principal HOUSE --date 2010-04-08", "apply C1 --confirm"]
    {
        console.ledger.ok(args);
    }

    bea.open("/actions/C1");
    inspector.inspect("owed");
    bea.sees("History of the terms");
    bea.unfold("Hand back");
    bea.fill("Hand back…", &[("date", "2010-04-09")]);
    bea.press("Hand back…");
    bea.press("Confirm: hand back");
    bea.sees("Handed back");
    assert_eq!(console.ledger.json("owed C1").as_array().unwrap().len(), 0);
    assert_eq!(inspector.faults, [""; 0]);
}
