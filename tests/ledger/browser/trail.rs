//! An auditor follows a position to its history, ties out a period, and reads what was corrected.

use super::{Console, look::Inspector};

#[test]
fn an_auditor_needs_no_sql() {
    let console = Console::after(&["apply F4237", "correct F4237 --close 6.20 --reason typo"]);
    let aud = console.user("aud", "auditor");
    let mut inspector = Inspector::new(&aud, "trail");

    aud.open("/lists/positions?member=M1&account=B&contract=ADHQ");
    aud.follow_in_row("future", "History");
    inspector.inspect("history");
    assert_eq!(aud.rows(&["type", "change", "balance"]), ["opening,215,215", "adjustment,5,220"]);

    aud.open("/lists/roll-forward?from=2010-04-09&to=2010-04-30&member=M1&account=B&contract=ADHQ");
    inspector.inspect("roll-forward");
    assert_eq!(aud.rows(&["opening", "adjusted", "closing"]), ["215,5,220"]);

    aud.open("/audit");
    aud.follow("Corrections");
    inspector.inspect("corrections");
    assert_eq!(aud.rows(&["action", "reason"]), ["F4237,typo"]);

    aud.open("/lists/exceptions?from=2010-01-01&to=2010-12-31");
    inspector.inspect("exceptions");
    assert_eq!(aud.rows(&["what", "subject"]), ["late run,F4237", "correction,F4237"]);

    aud.open("/?as_of=2010-04-09");
    inspector.inspect("past-day");
    aud.sees("capital reduction on ADH, since applied");

    aud.open("/actions/F4237");
    assert!(aud.can_press("Download the evidence"));

    aud.open("/statement?id=F4694&member=M1&preview=true");
    inspector.inspect("indicative");
    aud.sees("INDICATIVE statement of F4694");
    assert_eq!(inspector.faults, [""; 0]);
}
