//! Each file in `examples/kinds` through every command, and an MT564 of each kind through to its preview.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;

use crate::support::Ledger;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/kinds");

fn opened() -> Ledger {
    let ledger = Ledger::empty();
    ledger.ok(&format!("import contracts '{FOLDER}/contracts.csv'"));
    ledger.ok(&format!("import positions '{FOLDER}/positions.csv' --date 2020-08-31"));
    ledger.ok("close AAA 2020-09-01 20.00");
    ledger
}

fn count(list: &Value) -> usize {
    list.as_array().unwrap().len()
}

/// What became of the 100 calls at 22.00, in the words of the rules page.
fn calls(run: &Value) -> String {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let find = |list: &str, key: &str, wanted: &Value| {
        run[list].as_array().unwrap().iter().find(|row| row[key] == *wanted)
    };
    let Some(call) = find("series", "kind", &"call".into()) else { return "unchanged".into() };
    if call["to_contract"].is_null() {
        return format!("closed out at {}", text(&call["close_out_price"]));
    }
    let size = find("contracts", "code", &call["to_contract"]).map_or("100".into(), |new| text(&new["size"]));
    format!("{} of size {size} at {}", text(&call["after"]), text(&call["to_strike"]))
}

fn carry_out(ledger: &Ledger, request: &str) {
    let before = ledger.json("positions");
    let proposed = ledger.json(request);
    assert_eq!(ledger.json("positions"), before, "`{request}` did not wait for approval");
    ledger.ok(&format!("--actor checker approve {}", proposed["proposal"].as_str().unwrap()));
}

fn works_everywhere(kind: &str, worked: &str) {
    let (ledger, terms) = (opened(), fs::read_to_string(format!("{FOLDER}/{kind}.toml")).unwrap());
    let opening = ledger.json("positions");
    ledger.file("right.toml", &terms);
    ledger.ok("policy four-eyes on");
    ledger.ok("announce right.toml");

    let preview = ledger.json("preview K1");
    assert_eq!((preview["kind"].as_str(), calls(&preview).as_str()), (Some(kind), worked));
    let row = format!("| `{kind}` |");
    let rules = include_str!("../../docs/rules.md");
    assert!(rules.lines().any(|line| line.starts_with(&row) && line.contains(worked)), "rules.md: {worked}");

    ledger.refused("apply K1", "approval_missing");
    ledger.ok("--actor checker approve K1");
    assert_eq!(ledger.json("apply K1")["series"], preview["series"]);
    let (adjusted, adjusts) = (ledger.json("positions"), worked != "unchanged");
    assert_eq!(adjusted != opening, adjusts);
    let (held, series) = if adjusts { (count(&opening), 3) } else { (0, 0) };
    assert_eq!(count(&ledger.json("explain K1")), held);
    assert_eq!(count(&ledger.json("statement K1")["rows"]), held);
    assert_eq!(count(&ledger.json("lineage AAA")), series);

    carry_out(&ledger, "reverse K1 --reason 'too soon'");
    assert_eq!(ledger.json("positions"), opening);

    // Booked a day late and then put right, it must end as it did the first time.
    ledger.file("late.toml", &terms.replace("2020-09-02", "2020-09-03"));
    ledger.ok("close AAA 2020-09-02 21.00");
    carry_out(&ledger, "correct K1 --terms late.toml --reason misread");
    assert_eq!(ledger.json("positions --as-of 2020-09-02"), opening);
    carry_out(&ledger, "correct K1 --terms right.toml --reason reread");
    assert_eq!(ledger.json("positions --as-of 2020-09-02"), adjusted);
    assert_eq!(ledger.json("positions"), adjusted);
    ledger.ok("verify");
}

macro_rules! examples {
    ($($kind:ident => $worked:literal,)*) => {
        const LISTED: &[&str] = &[$(stringify!($kind)),*];
        $(#[test]
        fn $kind() {
            works_everywhere(stringify!($kind), $worked);
        })*
    };
}

examples! {
    capital_reduction => "103 of size 100 at 21.44",
    rights_issue => "100 of size 105 at 20.90",
    special_dividend => "105 of size 100 at 20.90",
    cash_dividend => "unchanged",
    split => "400 of size 100 at 5.50",
    consolidation => "100 of size 10 at 220.00",
    capitalisation_issue => "110 of size 100 at 20.00",
    share_merger => "100 of size 62.75 at 35.06",
    name_change => "100 of size 100 at 22.00",
    unbundling => "100 of size 100 at 22.00",
    cash_takeover => "closed out at 3.00",
    delisting => "closed out at 0.35",
    combined => "100 of size 110 at 20.02",
    no_adjustment => "unchanged",
    manual => "211 of size 100 at 10.45",
}

#[test]
fn every_kind_has_an_example() {
    let ledger = Ledger::empty();
    ledger.file("terms.toml", "kind = 'unheard_of'");
    let refusal = ledger.run("announce terms.toml").exits(1).stderr;
    let known = refusal.split_once("is none of ").unwrap().1.lines().next().unwrap();
    assert_eq!(known.split(", ").collect::<BTreeSet<_>>(), LISTED.iter().copied().collect());
}

#[test]
fn a_draft_from_an_mt564_is_announced_as_it_stands() {
    let option = |code: &str, block: &str, fields: &str| {
        format!(
            ":16R:CAOPTN|:22F::CAOP//{code}|:16R:{block}|:22H::CRDB//CRED|{fields}|:16S:{block}|:16S:CAOPTN"
        )
    };
    let cash = |fields: &str| option("CASH", "CASHMOVE", fields);
    let shares = |fields: &str| option("SECU", "SECMOVE", fields);
    let cases = [
        (
            "DVCA",
            ":22F::DIVI//SPEC|",
            cash(":92F::GRSS//ZAR1,"),
            "special_dividend",
            "105 of size 100 at 20.90",
        ),
        ("DVCA", "", cash(":92F::GRSS//ZAC30,"), "cash_dividend", "unchanged"),
        ("SPLF", "", shares(":92D::NEWO//4,/1,"), "split", "400 of size 100 at 5.50"),
        ("SPLR", "", shares(":92D::NEWO//1,/10,"), "consolidation", "100 of size 10 at 220.00"),
        ("BONU", "", shares(":92D::ADEX//1,/10,"), "capitalisation_issue", "110 of size 100 at 20.00"),
        ("MRGR", "", shares(":35B:/TS/BBB|:92D::NEWO//2,/1,"), "share_merger", "100 of size 200 at 11.00"),
        ("CHAN", ":22F::CHAN//NAME|", shares(":35B:/TS/NEW"), "name_change", "100 of size 100 at 22.00"),
        ("SOFF", "", shares(":35B:/TS/BBB|:92D::ADEX//1,/4,"), "unbundling", "100 of size 100 at 22.00"),
        ("TEND", "", cash(":90B::OFFR//ACTU/ZAR25,"), "cash_takeover", "closed out at 3.00"),
        ("DLST", "", cash(":90B::OFFR//ACTU/ZAR18,"), "delisting", "closed out at 0.00"),
    ];
    let ledger = opened();
    for (number, (event, details, option, kind, worked)) in cases.into_iter().enumerate() {
        let message = format!(
            ":16R:GENL|:20C::CORP//K{number}|:23G:NEWM|:22F::CAEV//{event}|:16S:GENL|\
             :16R:USECU|:35B:ISIN ZAE000000014|/TS/AAA|:16S:USECU|\
             :16R:CADETL|:98A::XDTE//20200902|{details}:16S:CADETL|{option}"
        );
        ledger.file("message.txt", &message.replace('|', "\r\n"));
        ledger.file("terms.toml", &ledger.ok("draft message.txt"));
        ledger.ok("announce terms.toml");
        let preview = ledger.json(&format!("preview K{number}"));
        assert_eq!((preview["kind"].as_str(), calls(&preview).as_str()), (Some(kind), worked));
        // That frees the ex-date for the next.
        ledger.ok(&format!("withdraw K{number} --reason tried"));
    }
}
