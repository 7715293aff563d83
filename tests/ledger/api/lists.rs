//! The API's rows are the command line's, however they are cut into pages.

use serde_json::{Value, json};

use super::{Api, assert_problem, text};
use crate::support::{Ledger, POSITIONS};

/// Four runs with trades among them, and codes that a locale would sort in another order than their bytes.
fn history() -> Api {
    let ledger = Ledger::sample();
    let odd = "M10,Ä,DTCQ,put,2014-09-18,100,1\nM10,Z,DTCQ,put,2014-09-18,100,-1\nM-2,_,DTCQ,put,2014-09-18,9,-2\n\
               M10,Ä,DTCQ,put,2014-09-18,9,2\nM10,Ä,DTCQ,call,2014-12-18,9,3\nM10,Z,DTCQ,call,2014-12-18,9,-3\n\
               M10,Ä,DTCQ,future,2014-12-18,,4\nM10,Z,DTCQ,future,2014-12-18,,-4";
    ledger.file("odd.csv", &format!("{POSITIONS}\n{odd}\n"));
    ledger.file(
        "dividend.toml",
        &include_str!("../../../examples/dividend.toml").replace("2014-07-21", "2011-10-05"),
    );
    for args in [
        "import positions odd.csv --date 2010-04-08",
        "import prices prices.csv",
        "apply F4237",
        "import trades trades.csv",
        "nominate F4975 M2 --principal HOUSE --date 2011-09-30",
        "apply --due 2011-10-03",
        "import accounts accounts.csv",
        "announce dividend.toml",
        "apply DIV-DTC",
    ] {
        ledger.ok(args);
    }
    Api::on(ledger)
}

/// All the rows. `between` runs after each page but the last.
#[track_caller]
fn walk(api: &Api, path: &str, limit: usize, mut between: impl FnMut()) -> Value {
    let (mut rows, mut cursor) = (Vec::new(), String::new());
    loop {
        let page = api.get(&format!("{path}&limit={limit}&cursor={cursor}")).is(200).json();
        let items = page["items"].as_array().unwrap();
        rows.extend_from_slice(items);
        if page["next"].is_null() {
            return rows.into();
        }
        assert_eq!(items.len(), limit, "{path}");
        cursor = text(&page["next"]);
        between();
    }
}

/// The same question as an address: `lineage ADWX --as-of D` is `lineage?code=ADWX&as_of=D`.
fn address(args: &str) -> String {
    let args = args
        .replace("lineage ", "lineage --code ")
        .replace("explain ", "explain --action ")
        .replace("versions ", "versions --action ")
        .replace("nominations ", "nominations --action ")
        .replace("owed ", "owed --action ")
        .replace("value ", "value --action ");
    let mut parts = args.split(" --");
    let list = parts.next().unwrap();
    let pairs = parts.map(|flag| match flag.split_once(' ') {
        Some((name, value)) => format!("{}={value}", name.replace('-', "_")),
        None => format!("{flag}=true"),
    });
    format!("{list}?{}", Vec::from_iter(pairs).join("&"))
}

#[test]
fn every_list_has_the_rows_of_the_command_line() {
    let api = history();
    let traded: i64 =
        api.ledger.sql().one("SELECT max(seq) FROM events WHERE payload ->> 'file' = 'trades.csv'");
    let mut questions = Vec::from(
        [
            "positions --member M1 --account A",
            "positions --contract ADWX",
            "positions --share DTC --as-of 2011-01-03",
            "trades --member M3",
            "series --all",
            "accounts",
            "accounts --member M2",
            "imports",
            "lineage ADWX",
            "lineage ADHQ --kind call --expiry 2011-06-15 --strike 6.10",
            "explain F4694",
            "explain F4237 --member M1",
            "prices",
            "value F4237",
            "value F4237 --member M1",
            "cash",
            "closes",
            "history --member M1 --account A",
            "roll-forward --from 2011-01-01 --to 2011-12-31",
            "exceptions --from 2010-01-01 --to 2011-12-31",
            "versions F4237",
            "nominations F4975",
            "owed F4975",
            "deliveries --expiry 2011-06-15",
            "events --action F4975",
            "events --type action_applied --since 40",
        ]
        .map(String::from),
    );
    for list in ["positions", "trades", "series", "contracts", "actions", "lineage ADHQ", "events"] {
        let (as_of, known_at) = (" --as-of 2011-04-13", &format!(" --known-at {traded}"));
        questions
            .extend(["", as_of, known_at, &format!("{as_of}{known_at}")].map(|when| format!("{list}{when}")));
    }
    for args in questions {
        let rows = api.ledger.json(&args);
        assert_ne!(rows, json!([]), "{args}");
        let limit = rows.as_array().unwrap().len().div_ceil(4);
        assert_eq!(walk(&api, &address(&args), limit, || ()), rows, "{args}");
    }
    assert_eq!(walk(&api, "positions?", 1, || ()), api.ledger.json("positions"));
    assert_eq!(walk(&api, "search?text=AD&", 2, || ()), api.ledger.json("search AD"));
    assert_eq!(
        walk(&api, "calendar?from=2011-03-01&", 2, || ()),
        api.ledger.json("calendar --from 2011-03-01")
    );
    for list in ["proposals", "approvals", "corrections", "batches"] {
        assert_eq!(walk(&api, &format!("{list}?"), 2, || ()), api.ledger.json(list));
    }
    assert_eq!(
        api.get("positions?member=M9").json()["notes"],
        json!(["this ledger knows no member M9; check the spelling"])
    );
    assert_eq!(walk(&api, "users?", 3, || ()), api.ledger.json("user list"));
    assert_eq!(api.get("status").is(200).json(), api.ledger.json("status"));
    assert_eq!(
        api.get("status?as_of=2011-04-13").is(200).json(),
        api.ledger.json("status --as-of 2011-04-13")
    );
    assert_eq!(api.get("status?_=1").is(200).json(), api.ledger.json("status"));
    assert_problem(api.get("status?as_of=yesterday"), 400, "bad_value");
    assert_problem(api.get("status?as-of=2011-04-13"), 400, "bad_request");
    assert_eq!(api.unused("get"), ["/healthz", "/api/v1/export", "/api/v1/actions/{id}/published"]);
}

#[test]
fn the_export_is_the_command_lines_and_passes_a_checkpoint_from_the_api() {
    let api = Api::on(Ledger::sample());
    let many = String::from_iter(
        (0..10_500)
            .map(|n| format!("M7,L{n},ADHQ,future,2030-06-20,,1\nM8,S{n},ADHQ,future,2030-06-20,,-1\n")),
    );
    api.ledger.file("many.csv", &format!("{POSITIONS}\n{many}"));
    api.ledger.ok("import positions many.csv --date 2012-01-03");
    api.ledger.file("signed.json", &api.ok("auditor", "checkpoint", json!({})).to_string());
    let fetched = api.server.get("/api/v1/export").bearer(api.token("auditor")).send().is(200).body;
    api.ledger.ok("export log.jsonl");
    assert!(fetched == api.file("log.jsonl"), "the two exports differ");
    api.ledger.ok("verify --file log.jsonl --checkpoint signed.json");
}

#[test]
fn later_pages_show_the_book_of_the_first() {
    let api = history();
    for (list, write) in [
        ("trades", "import trades unwind.csv"),
        ("positions", "apply F7108"),
        ("series", "expire 2011-06-15 --confirm"),
        ("actions", "reverse F7108 --reason early"),
    ] {
        let (before, mut write) = (api.ledger.json(list), Some(write));
        let walked =
            walk(&api, &format!("{list}?"), 2, || drop(write.take().map(|args| api.ledger.ok(args))));
        assert_eq!(walked, before, "{list}");
        assert_ne!(api.ledger.json(list), before, "{list}");
    }
}

#[test]
fn a_follower_of_the_log_misses_nothing() {
    let api = Api::on(Ledger::sample());
    let mut writes = ["apply F4237", "import trades trades.csv", "apply --due 2011-10-03"].into_iter();
    let mut seen: Vec<Value> = Vec::new();
    loop {
        let since = seen.last().map_or(json!(0), |event| event["seq"].clone());
        let page = api.get(&format!("events?since={since}&limit=30")).is(200).json();
        seen.extend_from_slice(page["items"].as_array().unwrap());
        match writes.next() {
            Some(args) => drop(api.ledger.ok(args)),
            None if page["items"] == json!([]) => break,
            None => {}
        }
    }
    assert_eq!(json!(seen), api.ledger.json("events"));
}

#[test]
fn a_page_has_its_limits() {
    let api = history();
    let contracts: String = (1..=120).map(|share| format!("S{share}Q,S{share},100\n")).collect();
    api.ledger.file("many.csv", &format!("code,share,size\n{contracts}"));
    api.ledger.ok("import contracts many.csv");
    assert_eq!(api.get("contracts").json()["items"].as_array().unwrap().len(), 100);
    assert_eq!(api.get("contracts?limit=1000").json()["items"], api.ledger.json("contracts"));
    for query in ["limit=0", "limit=1001", "limit=-1", "cursor=abc", "as_of=soon"] {
        assert_problem(api.get(&format!("positions?{query}")), 400, "bad_value");
    }
    assert_problem(api.get("positions?membr=M1"), 400, "bad_request");
}
