//! From a run that waits for its prices to each holder's value, cash and deliveries.

use super::{Console, EXAMPLES, look::Inspector};

#[test]
fn an_equalised_run_asks_for_its_prices_and_shows_what_it_paid() {
    let console = Console::after(&[]);
    let terms = format!("{}equalise = true\n", include_str!("../../../examples/F4237.toml"));
    console.ledger.ok(&format!("amend {} --reason equalise", console.file("equalised.toml", &terms)));
    let otto = console.user("otto", "operator");
    let mut inspector = Inspector::new(&otto, "money");

    otto.open("/actions/F4237");
    inspector.inspect("waiting");
    otto.fill("Import prices…", &[("file", &format!("{EXAMPLES}/prices.csv"))]);
    otto.press("Import prices…");
    otto.press("Confirm: import prices");
    otto.sees("Imported");

    console.ledger.ok("apply F4237");
    otto.open("/actions/F4237");
    inspector.inspect("applied");
    otto.follow("Each holder's value");
    inspector.inspect("value");
    assert!(otto.rows(&["account", "kind", "difference"]).contains(&"A,future,-293.74".into()));

    otto.open("/actions/F4237");
    otto.follow("Its cash");
    inspector.inspect("cash");
    assert!(otto.rows(&["account", "kind", "amount"]).contains(&"A,future,293.74".into()));

    otto.open("/lists/deliveries?expiry=2011-06-15&member=M1&account=A");
    inspector.inspect("deliveries");
    assert!(otto.rows(&["contract", "share"]).contains(&"ADHQ,ADH".into()));
    assert_eq!(inspector.faults, [""; 0]);
}
