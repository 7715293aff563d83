//! A member's user reads its own statements and positions, and finds no way to anything else.

use super::{Console, look::Inspector};

#[test]
fn a_member_serves_itself() {
    let console = Console::after(&["apply F4237"]);
    let desk = console.user("desk", "member --member M1");
    let mut inspector = Inspector::new(&desk, "member");

    desk.open("/");
    inspector.inspect("home");
    desk.sees("The book of M1");
    assert!(!desk.can_follow("Audit") && !desk.can_press("Find"));
    desk.follow_in_row("F4694", "Indicative statement");
    desk.sees("INDICATIVE statement of F4694");

    desk.open("/");
    desk.follow_in_row("F4237", "Statement");
    inspector.inspect("statement");
    desk.sees("Statement of F4237");

    desk.follow("Positions and history");
    inspector.inspect("positions");
    assert!(desk.rows(&["member"]).iter().all(|member| member == "M1"));
    assert!(!desk.can_follow("Explain") && !desk.can_follow("Events"));
    desk.follow_in_row("654", "History");
    assert!(desk.rows(&["reference", "balance"]).contains(&"F4237,654".into()));

    desk.open("/");
    desk.unfold("Nominate");
    desk.fill("Nominate", &[("id", "F4975"), ("principal", "HOUSE")]);
    desk.press("Nominate");
    desk.sees("Nothing was saved");
    assert_eq!(inspector.faults, [""; 0]);
}
