//! The checker and the auditor see enough.

use std::io::Cursor;

use calamine::{Reader, Xlsx};

use super::{Console, user::User};
use crate::support::{
    POSITIONS,
    http::{RUNTIME, client},
};

/// The sample, with 1,200 more accounts that hold from 1,001 to 2,200 futures on DTC.
pub fn large() -> Console {
    let console = Console::after(&[]);
    let rows: String =
        (1..=1200).map(|n| format!("N{},A{n:04},DTCQ,future,2015-03-19,,{}\n", n % 2, 1000 + n)).collect();
    console.file("many.csv", &format!("{POSITIONS}\n{rows}"));
    console.ledger.ok("import positions many.csv --date 2010-04-08 --against N2/H");
    console
}

fn download(console: &Console, user: &User, address: &str) -> Vec<u8> {
    let request = client().get(format!("{}{address}", console.server.url)).header("Cookie", user.cookie());
    RUNTIME.block_on(async { request.send().await?.error_for_status()?.bytes().await }).unwrap().into()
}

fn lines(file: &[u8]) -> usize {
    str::from_utf8(file).unwrap().lines().count()
}

#[test]
fn an_approver_sees_who_asked_the_totals_and_every_row() {
    let console = large();
    console.ledger.ok("apply F7108");
    console.ledger.ok("policy four-eyes on");
    let [olga, otto] = [console.user("olga", "operator"), console.user("otto", "operator")];
    olga.open("/actions/F7108");
    olga.follow("The close was wrong");
    olga.fill(
        "Correct the action…",
        &[("close", "40.00"), ("reason", "the vendor's typo"), ("later_deals", "keep")],
    );
    olga.press("Correct the action…");
    olga.sees("this will be a proposal");
    olga.press("Confirm: correct the action");
    let id = format!("P-{}", console.ledger.head());
    olga.follow(&format!("Go to {id}"));
    olga.sees("You cannot approve this: olga made the proposal");
    assert!(!olga.can_press("Approve and carry out"));

    otto.open(&format!("/proposals/{id}"));
    for words in ["olga asked to correct F7108: the vendor's typo", " UTC"] {
        otto.sees(words);
    }
    assert_eq!(otto.rows(&["person", "work"]), ["maker,entered the terms", "olga,entered the close"]);
    assert!(otto.rows(&["member", "positions"]).contains(&"N1,600".into()));
    let differences = console.ledger.json(&format!("preview {id}"))["differences"].as_array().unwrap().len();
    otto.follow("Next");
    otto.sees(&format!("Rows 101 to 200 of 1,{}", differences - 1000));
    let csv = otto.address_of("Next").replace("page=3", "format=csv");
    assert_eq!(lines(&download(&console, &otto, &csv)), differences + 1);
    otto.press("Approve and carry out");
    otto.sees("positions");
    assert_eq!(console.ledger.json("proposals")[0]["status"], "approved");
}

#[test]
fn a_list_is_counted_paged_sorted_and_downloaded_whole() {
    let console = large();
    let ada = console.user("ada", "auditor");
    ada.follow("Positions and history");
    ada.sees("Rows 1 to 100 of more than 1,000");
    let first = ada.rows(&["member", "account"]);
    ada.follow("Count them all");
    console.ledger.ok("transfer --from M1 --to M9 --date 2010-04-09 --reason moved");
    ada.follow("Next");
    ada.sees("Rows 101 to 200 of 1,224");
    ada.follow("Previous");
    assert_eq!(ada.rows(&["member", "account"]), first);

    ada.follow("quantity");
    assert_eq!(ada.rows(&["quantity"])[..2], ["-1,920,600", "-4,500"]);
    ada.follow("quantity");
    ada.follow("Next");
    assert_eq!(ada.rows(&["quantity"])[..2], ["2,101", "2,100"]);

    assert_eq!(lines(&download(&console, &ada, &ada.address_of("CSV"))), 1225);
    let mut workbook = Xlsx::new(Cursor::new(download(&console, &ada, &ada.address_of("Workbook")))).unwrap();
    assert_eq!(workbook.worksheet_range_at(0).unwrap().unwrap().get_size(), (1225, 7));
}

#[test]
fn an_event_is_a_sentence_that_leads_to_its_cause_and_its_command() {
    let console = Console::after(&["apply F4237"]);
    let ada = console.user("ada", "auditor");
    ada.open("/lists/events?member=M2&type=position_adjusted");
    assert_eq!(
        ada.rows(&["description", "holder", "series", "quantity"]),
        ["A run changes the position of M2/C by -19, at a value of zero,M2/C,ADHQ future 2011-06-15,-19"]
    );
    ada.follow("Payload");
    ada.sees("\"quantity\": -19");
    ada.follow(&format!("event {}", console.ledger.json("events --type action_applied")[0]["seq"]));
    ada.sees("F4237 is applied to 2 series");
    ada.follow("All events of its command");
    ada.sees("8 rows");
}

#[test]
fn one_box_finds_anything_by_the_keyboard_alone() {
    const TAB: &str = "\u{e004}";
    const ENTER: &str = "\u{e007}";
    let console = Console::after(&["import trades trades.csv"]);
    let ada = console.user("ada", "auditor");
    for (text, link, words) in [
        ("t3", "Open", "M3/E buys 35 from M1/A"),
        ("f4975", "Open", "rights issue on ADW"),
        ("ama", "Lineage", "Lineage of AMA"),
        ("dtcc", "Positions", "-4,500"),
        ("m3", "Trades", "T3"),
        ("m2/d", "Positions", "56.08"),
    ] {
        ada.leave_by_keys(&format!("{TAB}{TAB}{TAB}{text}{ENTER}"));
        ada.follow_in_main(link);
        ada.sees(words);
    }
}
