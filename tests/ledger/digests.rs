//! What is saved under a digest is what its dry run showed.

use crate::support::{Ledger, TRADES};

fn digest(ledger: &Ledger, command: &str) -> String {
    let answer = ledger.json(&format!("{command} --dry-run"));
    let found = ["/0/due_digest", "/0/digest", "/digest"].into_iter().find_map(|place| answer.pointer(place));
    found.unwrap_or_else(|| panic!("{command}: {answer}")).as_str().unwrap().to_owned()
}

#[test]
fn each_command_with_a_dry_run_saves_only_the_effect_that_was_seen() {
    let trade = |id: &str| format!("{id},2010-04-09,ADHQ,future,2011-06-15,,50,6.12,M1,A,M2,C\n");
    for (before, command, meanwhile) in [
        (&[][..], "import trades two.csv", "import trades one.csv"),
        (&[], "apply --due 2010-04-12", "import trades one.csv"),
        (&[], "transfer --from M1/A --to M4 --date 2010-04-09 --reason moved", "import trades one.csv"),
        (
            &["apply F4237"],
            "correct F4237 --close 3.50 --confirm --reason typo",
            "correct --trades one.csv --reason late",
        ),
        (&["apply F4237"], "reverse F4237 --reason early", "correct --trades one.csv --reason late"),
        (
            &["apply --due 2011-04-15"],
            "expire 2011-06-15 --confirm",
            "correct --trades one.csv --reason late",
        ),
    ] {
        let ledger = Ledger::sample();
        ledger.file("one.csv", &format!("{TRADES}\n{}", trade("T1")));
        ledger.file("two.csv", &format!("{TRADES}\n{}{}", trade("T1"), trade("T2")));
        for command in before {
            ledger.ok(command);
        }
        let stale = digest(&ledger, command);
        ledger.ok(meanwhile);
        ledger.refused(&format!("{command} --digest {stale}"), "preview_stale");

        let seen = digest(&ledger, command);
        ledger.ok("holiday 2029-05-16");
        let head = ledger.head();
        ledger.ok(&format!("{command} --digest {seen}"));
        let saved = ledger.head();
        assert!(saved > head, "{command}");
        ledger.ok(&format!("{command} --digest {seen}"));
        assert_eq!(ledger.head(), saved, "{command} is safe to repeat");
    }
}

#[test]
fn an_amendment_replaces_only_the_version_that_was_seen_and_keeps_its_notice() {
    let ledger = Ledger::sample();
    let terms = include_str!("../../examples/F4237.toml");
    ledger.file("first.toml", &terms.replace("13.5c", "14c"));
    ledger.file("second.toml", &terms.replace("13.5c", "15c"));
    for _ in 0..2 {
        ledger.ok("amend first.toml --source F4237.mt564 --reason one --replaces 1");
    }
    assert!(
        ledger
            .refused("amend second.toml --reason two --replaces 1", "terms_changed")
            .contains("--replaces 2")
    );
    ledger.ok("amend second.toml --reason two --replaces 2");
    assert_eq!(ledger.json("apply F4237 --confirm")["source"]["name"], "F4237.mt564");
    ledger.ok("correct F4237 --terms first.toml --reason three --confirm");
    assert_eq!(ledger.json("preview F4237")["source"]["name"], "F4237.mt564");
}
