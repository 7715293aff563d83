//! A night, from Today to its report.

use super::{Console, look::Inspector};
use crate::support::TRADES;

#[test]
fn a_night_is_shown_before_it_is_saved_and_leads_to_its_remedies() {
    let console = Console::after(&[]);
    let terms = "id = 'N'\nshare = 'DTC'\nkind = 'special_dividend'\nex_date = 2010-04-12\namount = '1c'";
    console.ledger.ok(&format!("announce {}", console.file("N.toml", terms)));
    let trade = |id: &str| format!("{TRADES}\n{id},2010-04-09,ADHQ,future,2011-06-15,,100,6.12,M1,A,M2,C\n");
    let otto = console.user("otto", "operator");
    let mut inspector = Inspector::new(&otto, "night");
    inspector.inspect("today");
    otto.follow("Run the night");
    inspector.inspect("form");
    otto.fill(
        "Run the night…",
        &[("date", "2010-04-09"), ("trades", &console.file("day.csv", &trade("T1")))],
    );
    let head = console.ledger.head();
    otto.press("Run the night…");
    otto.sees("would commit 3 steps and leave 1 blocked");
    inspector.inspect("dry run");
    assert_eq!(console.ledger.head(), head);

    console.ledger.ok(&format!("import trades {}", console.file("other.csv", &trade("T2"))));
    let head = console.ledger.head();
    otto.press("Confirm: run the night");
    otto.sees("Nothing was saved. The book changed");
    assert_eq!(console.ledger.head(), head);

    otto.press("Confirm: run the night");
    let steps = otto.rows(&["step", "subject", "outcome"]);
    for step in
        ["import trades,day.csv,recorded", "apply,F4237,recorded", "apply,N,waits", "verify,the log,passed"]
    {
        assert!(steps.contains(&step.into()), "{steps:?}");
    }
    inspector.inspect("report");
    assert_eq!(inspector.faults, [""; 0]);
    otto.follow("Record the close");
    assert_eq!([otto.value("share"), otto.value("date")], ["DTC", "2010-04-09"]);

    assert!(!console.user("bea", "back-office").can_follow("Run the night"));
}
