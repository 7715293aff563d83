//! Three people take a rights issue from its terms to its audit.

use super::{EXAMPLES, user::User};
use crate::support::{Ledger, Server};

const LDT: &str = "2011-09-30";
const HOLDING: [&str; 5] = ["member", "account", "contract", "kind", "quantity"];

#[test]
fn a_rights_issue_goes_from_its_terms_to_its_audit() {
    let ledger = Ledger::empty();
    ledger.ok(&format!("import contracts '{EXAMPLES}/contracts.csv'"));
    ledger.ok(&format!("import positions '{EXAMPLES}/positions.csv' --date 2010-04-08"));
    let [clerk, operator, auditor] = [("bea", "back-office"), ("otto", "operator"), ("ada", "auditor")]
        .map(|(name, role)| ledger.json(&format!("user add {name} --role {role}")))
        .map(|added| added["token"].as_str().unwrap().to_owned());
    ledger.ok("policy four-eyes on");
    let server = Server::start(&ledger);
    let user = User::at(&server.url, &ledger.folder);

    user.open("/");
    let turn = |token: &str, work: &dyn Fn(&User)| {
        user.sign_in(token);
        work(&user);
        user.press("Sign out");
    };
    turn(&clerk, &enter_the_terms_and_the_close);
    turn(&operator, &approve_and_apply);
    turn(&clerk, &|user| trade_down(user, &ledger));
    turn(&operator, &terminate);
    turn(&auditor, &audit);
    ledger.ok("verify");
}

fn enter_the_terms_and_the_close(user: &User) {
    user.follow("Actions");
    user.fill("Fill in the terms", &[("kind", "rights_issue")]);
    user.press("Fill in the terms");
    user.fill(
        "Announce",
        &[
            ("terms.id", "F4975"),
            ("terms.share", "ADW"),
            ("terms.ex_date", "2011-10-03"),
            ("terms.held", "100"),
            ("terms.new", "112.145"),
            ("terms.price", "10c"),
        ],
    );
    user.fill("Announce", &[("terms.new_codes", r#"{ ADWQ = "ADWX" }"#)]);
    user.press("Announce");
    user.follow("Go to F4975");

    user.sees("The preview needs the close of LDT");
    user.fill("Record the close", &[("price", "20c")]);
    user.press("Record the close");
    user.follow("Go to F4975");
    user.sees("(m * TOP + n * IRV) / (m * TOP)");

    user.unfold("Nominate");
    user.fill("Nominate", &[("member", "M2"), ("principal", "HOUSE")]);
    user.press("Nominate");
    user.follow("Go to F4975");
    user.sees("M2 receives its new positions in HOUSE");
    assert!(!user.can_press("Approve") && !user.can_press("Apply"), "the back office runs nothing");
}

fn approve_and_apply(user: &User) {
    user.follow_in_row("F4975", "Approve it");
    assert!(!user.can_press("Apply"), "four eyes need the approval first");
    user.press("Approve");
    user.follow("Go to F4975");
    user.press("Apply");
    user.follow("Go to F4975");
    user.sees("Statements");

    open_the_temporary_contract(user);
    assert_eq!(
        user.rows(&HOLDING),
        [
            "M1,A,ADWX,future,25",
            "M1,B,ADWX,call,12",
            "M2,HOUSE,ADWX,future,5",
            "M3,E,ADWX,call,-12",
            "M3,E,ADWX,future,-30",
        ]
    );
    let reason = user.why_not("Terminate");
    assert!(reason.contains("open interest") && reason.contains("42"), "{reason}");
}

fn trade_down(user: &User, ledger: &Ledger) {
    let head = ledger.head();
    user.follow("Daily book");
    user.fill("Import trades…", &[("file", &format!("{EXAMPLES}/unwind.csv"))]);
    user.press("Import trades…");
    user.sees("A dry run");
    user.sees("T6");
    assert_eq!(ledger.head(), head, "a dry run saves nothing");
    user.press("Confirm: import trades");

    open_the_temporary_contract(user);
    user.sees("Nobody.");
    assert!(!user.can_press("Terminate…"), "the back office terminates nothing");
}

fn terminate(user: &User) {
    user.follow_in_row("ADWX", "Terminate it");
    user.fill("Terminate…", &[("date", "2011-10-14")]);
    user.press("Terminate…");
    user.sees("A dry run");
    user.press("Confirm: terminate");
    user.follow("Go to ADWX");
    user.sees("Terminated on 2011-10-14");
}

fn audit(user: &User) {
    user.follow("Positions and history");
    user.fill("Search", &[("share", "ADW")]);
    user.press("Search");
    user.sees("No rows");
    user.fill("Search", &[("as_of", LDT)]);
    user.press("Search");
    user.sees(&format!("You are looking at the past: the close of {LDT}"));
    assert_eq!(
        user.rows(&HOLDING),
        [
            "M1,A,ADWQ,future,25",
            "M1,B,ADWQ,call,12",
            "M2,C,ADWQ,future,8",
            "M2,D,ADWQ,future,-3",
            "M3,E,ADWQ,call,-12",
            "M3,E,ADWQ,future,-30",
        ]
    );

    user.follow("Back to the present");
    user.follow("Lineage");
    user.follow_in_row("ADWQ", "Lineage");
    let picture = user.text("//main//*[local-name()='svg']");
    for words in ["ADWQ", "F4975", "ADWX", "terminated"] {
        assert!(picture.contains(words), "no {words} in the lineage: {picture}");
    }

    // Each step is in the log under the name of whoever was signed in.
    user.open("/lists/events");
    let log = user.rows(&["description", "actor"]);
    for (words, actor) in [
        ("F4975 is announced", "bea"),
        ("ADW closes at 0.20", "bea"),
        ("The run of F4975 is approved", "otto"),
        ("F4975 is applied", "otto"),
        ("M3/E buys 25 from M1/A", "bea"),
        ("ADWX is terminated", "otto"),
    ] {
        assert!(
            log.iter().any(|row| row.starts_with(words) && row.ends_with(actor)),
            "no {words} by {actor} in {log:?}"
        );
    }
}

fn open_the_temporary_contract(user: &User) {
    user.follow("Temporary contracts");
    user.follow_in_row("ADWX", "Open");
}
