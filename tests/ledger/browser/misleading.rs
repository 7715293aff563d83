//! Nothing misleads.

use super::{Console, EXAMPLES};
use crate::support::{Ledger, POSITIONS};

const PICTURE: &str = "//main//*[local-name()='svg']";

#[test]
fn a_mistyped_name_is_called_unknown() {
    let console = Console::after(&["apply F4237"]);
    let ada = console.user("ada", "auditor");
    ada.follow("Daily book");
    ada.fill("Reconcile", &[("file", &format!("{EXAMPLES}/positions.csv")), ("member", "M9")]);
    ada.press("Reconcile");
    assert!(ada.fault("member").contains("knows no member M9"));
    ada.fill("Reconcile", &[("member", "M2")]);
    ada.press("Reconcile");
    ada.sees("Note: only the file's rows of M2 are compared");
    ada.sees("1 break.");

    for (page, name) in [
        ("/lists/positions?member=M1&account=C", "account M1/C"),
        ("/lists/trades?share=ADX", "share ADX"),
        ("/lists/events?contract=ADHX", "contract ADHX"),
        ("/statement?id=F4237&member=M9", "member M9"),
    ] {
        ada.open(page);
        ada.sees(&format!("Unknown name. This ledger knows no {name}"));
        ada.does_not_see("No rows");
    }
}

#[test]
fn a_draft_in_doubt_is_held_back_and_its_notice_stays_with_the_action() {
    let ledger = Ledger::empty();
    ledger.ok(&format!("import contracts '{EXAMPLES}/contracts.csv'"));
    let console = Console::on(ledger);
    let notice = format!(
        "{}\nA dividend of 7 cents per share is also paid.\n",
        include_str!("../../../examples/notices/F4725.txt")
    );
    let bea = console.user("bea", "back-office");
    bea.follow("Actions");
    bea.fill("Draft terms", &[("file", &console.file("notice.txt", &notice))]);
    bea.press("Draft terms");
    bea.sees("To settle: dividend");
    // The server holds it back even where the browser does not.
    bea.run("document.querySelector('form.command').noValidate = true");
    bea.press("Announce");
    bea.sees("Draft incomplete");
    bea.fill("Announce", &[("terms.dividend", "2.5c")]);
    bea.tick("settled");
    bea.press("Announce");

    bea.follow("Go to F4725");
    bea.sees("The preview needs the close");
    bea.sees("The source notice, notice.txt");
    bea.follow("Amend the terms");
    bea.fill("Amend", &[("terms.amount", "12c"), ("reason", "revised")]);
    bea.press("Amend");
    bea.follow("Go to F4725");
    bea.sees("The source notice, notice.txt");
}

#[test]
fn a_date_goes_only_where_it_was_meant() {
    let console = Console::after(&["seal 2010-04-08"]);
    let rights = include_str!("../../../examples/F4975.toml")
        .replace("F4975", "NEXT")
        .replace("2011-10-03", "2099-10-06");
    console.file("next.toml", rights.split("new_codes").next().unwrap());
    console.ledger.ok("announce next.toml");
    let otto = console.user("otto", "operator");
    otto.follow_in_row("F4237", "Seal the day");
    assert_eq!(otto.value("date"), "2010-04-09");
    assert_eq!(otto.run("return document.querySelectorAll('[name=date]').length"), 1);
    otto.open("/actions/NEXT");
    assert_eq!(otto.value("date"), console.ledger.json("status")["today"]);
}

#[test]
fn links_keep_the_chosen_time_and_a_picture_keeps_to_its_own() {
    let console = Console::after(&["apply F4975", "import trades trade-out.csv"]);
    let ada = console.user("ada", "auditor");
    let head = console.ledger.head();
    ada.open(&format!("/lists/series?share=ADW&as_of=2011-10-03&known_at={head}"));
    ada.follow_in_row("ADWX", "Positions");
    ada.follow_in_row("25", "Explain");
    ada.follow_in_row("F4975", "Explain");
    ada.follow("Actions");
    ada.follow("F4975");
    ada.sees("This page shows the present");
    ada.follow("The share's lineage");
    ada.sees(&format!("the close of 2011-10-03, as the ledger knew it at seq {head}"));
    assert!(ada.text(PICTURE).contains("temporary, active, open interest 45"));

    ada.follow("Back to the present");
    let picture = ada.text(PICTURE);
    for words in [
        "ADWQ, 100 ADW, standard, open interest 45 at LDT",
        "ADWX, 136 ADW, temporary, dormant, open interest 0",
    ] {
        assert!(picture.contains(words), "no {words} in {picture}");
    }
}

#[test]
fn merged_strikes_show_what_is_left_after_netting() {
    let console = Console::after(&[]);
    let rows = ["M1,A,0.03,10", "M2,C,0.03,-10", "M1,A,0.04,-4", "M3,E,0.04,4"]
        .map(|row| row.replacen(",0.0", ",DTCQ,put,2014-09-18,0.0", 1));
    console.file("puts.csv", &format!("{POSITIONS}\n{}\n", rows.join("\n")));
    console.file(
        "split.toml",
        "id = 'S'\nshare = 'DTC'\nkind = 'split'\nex_date = 2012-03-06\nbefore = 1\nafter = 2",
    );
    for command in ["import positions puts.csv --date 2010-04-08", "announce split.toml", "apply S"] {
        console.ledger.ok(command);
    }
    let ada = console.user("ada", "auditor");
    ada.open("/lineage?code=DTCQ&kind=put&expiry=2014-09-18&strike=0.04");
    let path = ada.text(&format!("({PICTURE})[2]"));
    for words in [
        "put 0.03, DTCQ 2014-09-18, open interest 10 at LDT",
        "put 0.02, DTCQ 2014-09-18, open interest 20 on that day",
    ] {
        assert!(path.contains(words), "no {words} in {path}");
    }
}

#[test]
fn a_renamed_contract_is_explained_from_its_first_share() {
    let console = Console::after(&["apply --due 2011-03-28"]);
    console.file("name.toml", "id = '..'\nshare = 'AMA'\nkind = 'name_change'\nex_date = 2011-04-05\ninto = 'NEW'\nnew_codes = { AMAQ = 'NEWQ' }");
    console.ledger.ok("announce name.toml");
    console.ledger.ok("apply ..");
    let ada = console.user("ada", "auditor");
    ada.open("/lists/positions?contract=NEWQ");
    ada.follow_in_row("NEWQ", "Explain");
    assert_eq!(ada.rows(&["id"]), ["..", "F4694"]);
    ada.follow("..");
    ada.sees("..: name change on AMA");
    ada.press("View");
    ada.sees("Statement of ..");
}

#[test]
fn a_key_with_no_checkpoint_verifies_nothing_and_times_name_their_zone() {
    let console = Console::after(&[]);
    let ada = console.user("ada", "auditor");
    ada.follow("Audit");
    assert!(ada.rows(&["recorded at"]).iter().all(|time| time.ends_with(" UTC")));
    ada.fill("Verify", &[("public_key", &"ab".repeat(32))]);
    ada.press("Verify");
    ada.does_not_see("Verified");
    assert!(ada.fault("checkpoint").contains("checks nothing without it"));
}
