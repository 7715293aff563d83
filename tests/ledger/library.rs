//! The crate as a Rust program uses it. Its doc examples, and the program in `examples/`, show the straight paths.

use exdate::{Command, Decimal, Kind, Position, Terms};
use serde_json::{Value, json};

use crate::support::{Ledger, POSITIONS, TRADES, http::RUNTIME};

fn open(ledger: &Ledger) -> exdate::Ledger {
    exdate::Ledger::connect(&ledger.url, "program").unwrap()
}

#[test]
fn a_command_and_a_list_give_what_the_terminal_gives() {
    let ledger = Ledger::sample();
    let library = open(&ledger);
    let preview = RUNTIME.block_on(library.execute(Command::new("preview").with("id", "F4237"))).unwrap();
    assert_eq!(preview.json, ledger.json("preview F4237"));

    RUNTIME.block_on(library.execute(Command::new("apply").with("due", "2010-04-12"))).unwrap();
    assert_eq!(ledger.json("events --type action_applied")[0]["actor"], "program");
    for list in ["positions", "actions", "events"] {
        let rows: Vec<Value> = RUNTIME.block_on(library.list(Command::new(list))).unwrap();
        assert_eq!(json!(rows), ledger.json(list), "{list}");
    }
}

#[test]
fn a_list_longer_than_a_page_is_whole() {
    let ledger = Ledger::sample();
    let rows: String =
        (0..20_001).map(|account| format!("M9,A{account},DTCQ,future,2015-03-19,,1\n")).collect();
    ledger.file("many.csv", &format!("{POSITIONS}\n{rows}"));
    ledger.ok("import positions many.csv --date 2010-04-08 --against M8/H");
    let list = Command::new("positions").with("member", "M9");
    assert_eq!(RUNTIME.block_on(open(&ledger).list::<Value>(list)).unwrap().len(), 20_001);
}

#[test]
fn a_mistake_is_an_error_with_a_name() {
    let ledger = Ledger::sample();
    let library = open(&ledger);
    let refusal = |command| RUNTIME.block_on(library.execute(command)).unwrap_err().message().clone();
    assert_eq!(refusal(Command::new("frobnicate")).name, "unknown_command");
    assert_eq!(refusal(Command::new("positions")).name, "unknown_command");
    assert_eq!(refusal(Command::new("holiday").with("day", "2012-05-10")).name, "bad_request");
    assert_eq!(refusal(Command::new("holiday")).name, "bad_value");

    let file = format!("{TRADES}\nT1,2010-04-09,ADHQ,future,2011-06-15,,2.5,6.12,M1,A,M2,B\n");
    let bad = refusal(Command::new("import trades").with_file("file", "bad.csv", file));
    assert_eq!((bad.name, bad.parts[0].name), ("bad_rows", "bad_value"));
    assert_eq!(
        [&bad.parts[0].fields["line"], &bad.parts[0].fields["column"]],
        [&json!(2), &json!("quantity")]
    );

    let numbers = RUNTIME.block_on(library.list::<u8>(Command::new("actions")));
    assert_eq!(numbers.unwrap_err().message().name, "wrong_row_type");
}

#[test]
fn the_calculation_refuses_what_a_run_would() {
    let terms: Terms = include_str!("../../examples/F4237.toml").parse().unwrap();
    let name = |error: exdate::Error| error.message().name;
    assert_eq!(name("id = 'F1'".parse::<Terms>().unwrap_err()), "bad_terms");
    assert_eq!(name(terms.at_close(Decimal::new(10, 2)).unwrap_err()), "adjusted_price_not_positive");
    assert_eq!(name(terms.at_close(Decimal::MIN).unwrap_err()), "bad_value");

    let adjustment = terms.at_close(Decimal::new(610, 2)).unwrap();
    let allocate = |book: &[Position]| name(adjustment.allocate(Kind::Future, book).unwrap_err());
    assert_eq!(allocate(&[Position::new("M", "A", 1), Position::new("M", "A", -1)]), "bad_value");
    assert_eq!(
        allocate(&[Position::new("M", "A", i64::MAX), Position::new("M", "B", i64::MIN)]),
        "bad_value"
    );
}
