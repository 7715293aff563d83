//! What members are sent, and what they send back.

use std::fs;

use calamine::{Data, Reader, Xlsx, open_workbook};
use serde_json::{Value, json};

use crate::support::{Ledger, POSITIONS};

const MOVES: &str = "account contract kind before closed_out reopened added after new_strike";

fn applied(action: &str) -> Ledger {
    let ledger = Ledger::sample();
    ledger.ok(&format!("apply {action}"));
    ledger
}

/// The named cells of each row, on a line.
fn lines(rows: &Value, keys: &str) -> Vec<String> {
    let text = |cell: &Value| cell.as_str().map_or_else(|| cell.to_string(), String::from);
    let line = |row: &Value| keys.split(' ').map(|key| text(&row[key])).collect::<Vec<_>>().join(" ");
    rows.as_array().unwrap().iter().map(line).collect()
}

fn workbook(ledger: &Ledger, args: &str) -> Xlsx<std::io::BufReader<fs::File>> {
    ledger.ok(&format!("statement {args} --output out.xlsx"));
    open_workbook(ledger.folder.join("out.xlsx")).unwrap()
}

/// The cells under a heading, with the total last.
fn column(sheet: &calamine::Range<Data>, heading: &str) -> Vec<Data> {
    let mut rows = sheet.rows().skip_while(|row| row[0] != "Account");
    let place = rows.next().unwrap().iter().position(|cell| cell == heading).unwrap();
    rows.map(|row| row[place].clone()).collect()
}

/// Reconciles these rows of a member, which must break.
fn breaks(ledger: &Ledger, rows: &str, args: &str) -> Vec<String> {
    ledger.file("theirs.csv", &format!("{POSITIONS}\n{rows}"));
    let run = ledger.run(&format!("--format json reconcile theirs.csv {args}")).exits(1);
    assert!(run.stderr.contains("[breaks]"), "{}", run.stderr);
    lines(&serde_json::from_str(&run.stdout).unwrap(), "account contract strike ours theirs note")
}

/// M1's rows as the book has them, without a header.
fn own_rows(ledger: &Ledger, args: &str) -> String {
    let rows = ledger.json(&format!("positions --member M1 {args}"));
    lines(&rows, &POSITIONS.replace(',', " ")).join("\n").replace("null", "").replace(' ', ",")
}

#[test]
fn a_statement_shows_each_move_and_where_it_came_from() {
    let ledger = applied("F4237");
    let (statement, status) = (ledger.json("statement F4237 --member M1"), ledger.json("status"));
    assert_eq!(
        lines(&statement["rows"], MOVES),
        [
            "A ADHQ call 120 -120 123 0 123 5.97",
            "A ADHQ future 640 0 0 14 654 null",
            "B ADHQ future 215 0 0 5 220 null"
        ]
    );
    assert_eq!([&statement["head"], &statement["hash"]], [&status["head"], &status["hash"]]);
    assert_eq!([&statement["restated"], &statement["indicative"]], [false, false]);
    for format in ["table", "csv", "json"] {
        let text = ledger.ok(&format!("--format {format} statement F4237 --member M1"));
        for wanted in ["0.135", "1.0226320201", "5.97", status["hash"].as_str().unwrap()] {
            assert!(text.contains(wanted), "no {wanted} in {text}");
        }
        assert_eq!(text.contains("this ledger's reading"), format != "table");
        assert!(!text.contains("M2") && !text.contains("M3") && !text.contains("RESTATED"), "{text}");
        let file = format!("out.{}", format.replace("table", "txt"));
        ledger.ok(&format!("statement F4237 --member M1 --output {file}"));
        assert_eq!(fs::read_to_string(ledger.folder.join(file)).unwrap(), text);
    }
    ledger.refused("statement F4694", "not_applied");
}

#[test]
fn a_rights_issue_shows_the_new_size_and_a_nominated_account() {
    let ledger = Ledger::sample();
    ledger.ok("nominate F4975 M2 --principal HOUSE --date 2011-09-29");
    ledger.ok("apply F4975");
    let rows = &ledger.json("statement F4975 --member M2")["rows"];
    assert_eq!(
        lines(rows, "account closed_out reopened size new_size new_account"),
        ["C -8 8 100 136 HOUSE", "D 3 -3 100 136 HOUSE"]
    );
}

#[test]
fn a_restated_run_is_marked() {
    let ledger = applied("F4237");
    let head = ledger.head();
    ledger.ok("correct F4237 --close 6.00 --reason 'wrong close'");
    assert_eq!(ledger.json("statement F4237")["restated"], true);
    assert!(ledger.ok("statement F4237").starts_with("RESTATED"));
    let sheet = workbook(&ledger, "F4237").worksheet_range("M1").unwrap();
    assert!(sheet[(0, 0)].to_string().starts_with("RESTATED"));
    let earlier = ledger.json(&format!("statement F4237 --known-at {head}"));
    assert_eq!([&earlier["restated"], &earlier["head"]], [&json!(false), &json!(head)]);
}

#[test]
fn a_one_sided_book_gives_an_indicative_statement() {
    let ledger = Ledger::sample();
    ledger.file("own.csv", &format!("{POSITIONS}\nM1,A,ADHQ,future,2010-06-17,,50"));
    ledger.ok("import positions own.csv --date 2010-04-08 --against JSE/MARKET");
    ledger.ok("apply F4237");
    assert_eq!(ledger.json("statement F4237 --member M1")["indicative"], true);
    assert!(ledger.ok("statement F4237 --member M1").contains("allocations may differ"));
}

#[test]
fn a_workbook_has_real_numbers_dates_and_totals() {
    let ledger = applied("F4237");
    assert_eq!(workbook(&ledger, "F4237").sheet_names(), ["M1", "M2", "M3"]);
    let mut book = workbook(&ledger, "F4237 --member M3");
    assert_eq!(book.sheet_names(), ["M3"]);
    let sheet = book.worksheet_range("M3").unwrap();
    assert_eq!(column(&sheet, "After"), [Data::Float(-123.0), Data::Float(-123.0)]);
    assert_eq!(column(&sheet, "New strike")[0], Data::Float(5.97));
    // 2011-06-15, in days of a spreadsheet's calendar.
    assert!(matches!(&column(&sheet, "Expiry")[0], Data::DateTime(date) if date.as_f64() == 40709.0));
}

#[test]
fn text_is_never_a_formula() {
    let ledger = Ledger::sample();
    let rows = "=1+1,+A,ADHQ,future,2010-06-17,,-50\n=1+1,-B,ADHQ,future,2010-06-17,,20\n=1+1,@C,ADHQ,future,2010-06-17,,30";
    ledger.file("odd.csv", &format!("{POSITIONS}\n{rows}"));
    ledger.ok("import positions odd.csv --date 2010-04-08");
    ledger.ok("apply F4237");
    ledger.ok("withdraw F4694 --reason '=SUM(1)'");
    assert!(ledger.ok("--format csv statement F4237").contains("'=1+1,'+A,ADHQ,future,2010-06-17,,100,-50,"));
    for command in ["statement F4237", "positions", "actions", "events", "explain F4237"] {
        let text = ledger.ok(&format!("--format csv {command}"));
        for record in csv::Reader::from_reader(text.as_bytes()).records() {
            let is_safe = |cell: &str| !cell.starts_with(['=', '+', '-', '@']) || cell.parse::<f64>().is_ok();
            assert!(record.unwrap().iter().all(is_safe), "{text}");
        }
    }
    let mut book = workbook(&ledger, "F4237 --member '=1+1'");
    let name = book.sheet_names().remove(0);
    assert_eq!(column(&book.worksheet_range(&name).unwrap(), "Account"), ["+A", "-B", "@C", "Total"]);
    assert!(
        book.worksheet_formula(&name).unwrap().used_cells().all(|(.., formula)| formula.starts_with("SUM("))
    );

    ledger.file("ours.csv", &ledger.ok("--format csv positions"));
    assert_eq!(ledger.json("reconcile ours.csv"), json!([]));
}

#[test]
fn breaks_are_listed_both_ways() {
    let ledger = Ledger::sample();
    let rows = own_rows(&ledger, "").replace(",640", ",600").replace("M1,B,DTCC", "M1,Z,DTCC");
    assert_eq!(
        breaks(&ledger, &rows, "--member M1"),
        ["A ADHQ null 640 600 null", "B DTCC null 4500 0 null", "Z DTCC null 0 4500 null"]
    );
}

#[test]
fn a_break_names_the_action_that_one_side_has_not_applied() {
    let (behind, ahead) = (Ledger::sample(), applied("F4237"));
    let (before, after) = (own_rows(&behind, ""), own_rows(&ahead, ""));
    for (ledger, rows, as_of, note) in [
        (&ahead, &before, "", "matches F4237: they have not applied it"),
        (&behind, &after, "", "matches F4237: they have applied it, and we have not"),
        (
            &ahead,
            &after,
            "--as-of 2010-04-09",
            "matches F4237: they have applied it before its ex-date, 2010-04-12",
        ),
    ] {
        let breaks = breaks(ledger, rows, &format!("--member M1 {as_of}"));
        assert!(breaks.len() == 4 && breaks.iter().all(|line| line.ends_with(note)), "{breaks:#?}");
    }
}

#[test]
fn an_action_with_no_close_is_only_a_suspect() {
    let ledger = Ledger::sample();
    ledger.ok("withdraw F4237 --reason 'wrong dates'");
    let terms =
        "id = 'X1'\nshare = 'ADH'\nkind = 'capital_reduction'\nex_date = 2010-05-10\namount = '13.5c'";
    ledger.file("X1.toml", terms);
    ledger.ok("announce X1.toml");
    let rows = own_rows(&ledger, "").replace(",640", ",654");
    assert!(breaks(&ledger, &rows, "--member M1")[0].contains("may be X1"));
    assert_eq!(breaks(&ledger, &rows, "--member M1 --as-of 2010-05-07"), ["A ADHQ null 640 654 null"]);
}

#[test]
fn the_csv_keeps_the_columns_of_release_1_in_their_places() {
    let ledger = Ledger::sample();
    ledger.ok("apply F4237");
    let csv = ledger.ok("statement F4237 --format csv");
    let header = csv.lines().next().unwrap();
    assert!(
        header.contains(",close_out_value,action,")
            && header.contains(",figures,delivers,new_delivers,booked_at,"),
        "{header}"
    );
}

#[test]
fn a_preview_is_marked_and_has_the_rows_of_the_real_statement() {
    let ledger = Ledger::sample();
    ledger.ok("nominate F4975 M2 --principal HOUSE --date 2011-09-30");
    for action in ["F4237", "F4975"] {
        let foreseen = ledger.json(&format!("statement {action} --preview"));
        assert!(ledger.ok(&format!("statement {action} --preview")).starts_with("INDICATIVE statement"));
        ledger.ok(&format!("apply {action}"));
        assert_eq!(foreseen["rows"], ledger.json(&format!("statement {action}"))["rows"], "{action}");
    }
    ledger.run("statement F4237 --close 6.10").exits(2);
}

#[test]
fn a_roll_forward_has_totals_by_member_in_its_table_and_its_workbook() {
    let ledger = applied("F4237");
    let command = "roll-forward --from 2010-04-09 --to 2010-04-30 --share ADH";
    let held = ledger.json("positions --member M1 --share ADH --as-of 2010-04-30");
    let closing: i64 = held.as_array().unwrap().iter().map(|row| row["quantity"].as_i64().unwrap()).sum();

    let table = ledger.ok(command);
    let (_, totals) = table.split_once("Totals by member").unwrap();
    let of_member = totals.lines().find(|line| line.starts_with("M1 ")).unwrap();
    assert_eq!(of_member.split_whitespace().last(), Some(closing.to_string().as_str()));

    ledger.ok(&format!("{command} --output out.xlsx"));
    let mut book: Xlsx<_> = open_workbook(ledger.folder.join("out.xlsx")).unwrap();
    assert_eq!(book.sheet_names()[..2], ["Totals by member", "M1"]);
    let totals = book.worksheet_range("Totals by member").unwrap();
    let of_member = totals.rows().find(|row| row[0] == "M1").unwrap();
    assert_eq!(of_member.last(), Some(&Data::Float(closing as f64)));

    ledger.run(&format!("{command} --output out.csv")).exits(2);
    let backwards = ledger.run("roll-forward --from 2010-05-01 --to 2010-04-30").exits(2).stderr;
    assert!(backwards.contains("before the period's first day"), "{backwards}");
}

#[test]
fn a_statement_is_the_clearing_houses_own() {
    let ledger = applied("F4237");
    let before = ledger.head();
    let command = "policy letterhead '=Example Clearing' --footer 'Query any figure within two days.'";
    ledger.ok(command);
    assert_eq!(ledger.json(command)["outcome"], "already_done");

    let sheet = workbook(&ledger, "F4237 --member M1").worksheet_range("M1").unwrap();
    let cells = Vec::from_iter(sheet.cells().map(|(.., cell)| cell.to_string()));
    assert!(
        cells.contains(&"=Example Clearing".into())
            && cells.contains(&"Query any figure within two days.".into())
    );
    assert!(!cells.concat().contains("reading"));
    let statement = ledger.json("statement F4237");
    assert_eq!(statement["letterhead"]["name"], "=Example Clearing");
    assert!(statement["reading"].as_str().unwrap().contains("this ledger's reading"));
    assert_eq!(ledger.json(&format!("statement F4237 --known-at {before}"))["letterhead"], Value::Null);
}

#[test]
fn a_notice_has_the_dates_the_formula_an_example_and_the_deadline() {
    let ledger = Ledger::sample();
    ledger.ok("policy letterhead 'Smith & <Co>' --footer 'Made up.'");
    let supposed = ledger.ok("notice F4237 --close 6.20");
    for words in [
        "Indicative notice F4237",
        "suppose a close of R6.20",
        "2010-04-12",
        "It becomes 102 in ADHQ, on 100 shares each. Its exact entitlement is 102.2",
        "It becomes 102 in ADHQ with a strike of 5.97",
    ] {
        assert!(supposed.contains(words), "no {words:?} in {supposed}");
    }
    assert!(!supposed.contains("Nominations"));

    ledger.ok("apply F4975");
    ledger.ok("notice F4975 --output notice.html");
    let page = fs::read_to_string(ledger.folder.join("notice.html")).unwrap();
    for words in ["<h1>Notice F4975", "Smith &amp; &lt;Co&gt;", "ADWX", "before 2011-10-03", "Made up."] {
        assert!(page.contains(words), "no {words:?} in {page}");
    }
    assert!(!page.contains("M1") && !page.contains("suppose"));
    ledger.ok("withdraw F7108 --reason 'to come to the dividend'");
    ledger.ok("announce dividend.toml");
    assert!(ledger.ok("notice DIV-DTC").contains("In the futures and CFDs of DTCC, each short pays"));
    ledger.run("notice F4975 --output notice.pdf").exits(2);
}
