//! A refusal or a warning, as data.

use serde_json::{Value, json};

use super::{Api, text};
use crate::support::{Ledger, TRADES};

const DIVIDEND: &str =
    "id = 'N'\nshare = 'ADH'\nkind = 'special_dividend'\nex_date = 2010-04-09\namount = '10c'";

#[test]
fn a_remedy_can_be_sent_as_it_comes() {
    let api = Api::on(Ledger::sample());
    api.ok("operator", "actions", json!({ "terms": DIVIDEND }));
    let problem = api.post("operator", "actions/N/apply", json!({})).is(409).json();
    assert_eq!(problem["name"], "close_missing");
    assert_eq!([&problem["fields"]["share"], &problem["fields"]["date"]], ["ADH", "2010-04-08"]);

    let remedy = &problem["remedies"][0];
    assert_eq!([&remedy["command"], &remedy["method"]], ["close", "POST"]);
    assert_eq!(remedy["missing"], json!(["price"]));
    let mut fields = remedy["fields"].clone();
    fields["price"] = "6.00".into();
    api.ok("operator", text(&remedy["path"]).trim_start_matches("/api/v1/"), fields);
    api.ok("operator", "actions/N/apply", json!({}));
}

#[test]
fn the_words_name_no_flag_and_no_command_line() {
    let api = Api::on(Ledger::sample());
    api.ledger.ok("apply F4975");
    for (path, body) in [
        ("actions/F4725/apply", json!({})),
        ("closes", json!({ "share": "ADH", "date": "2010-04-12", "price": "610" })),
        ("closes", json!({ "share": "ADW", "date": "2011-09-30", "price": "0.21" })),
        ("contracts/ADWX/terminate", json!({ "date": "2011-10-04" })),
    ] {
        let problem = api.post("operator", path, body).is(409).json();
        let detail = text(&problem["detail"]);
        assert!(!detail.contains("--") && !detail.contains("exdate "), "{detail}");
        assert_ne!(problem["remedies"], json!([]), "{detail}");
    }
}

#[test]
fn bad_rows_come_with_line_column_and_name() {
    let api = Api::on(Ledger::sample());
    let rows = [
        TRADES,
        "T1,2010-04-09,ADHQ,future,2011-06-15,,5,6.12,M1,A,M2,B",
        "T2,2010-04-09,NOPE,future,2011-06-15,,5,6.12,M1,A,M2,B",
        "T3,2010-04-09,ADHQ,future,2011-06-15,,2.5,6.12,M1,A,M2,B",
    ];
    let problem = api.post("operator", "import/trades", json!({ "file": rows.join("\n") })).is(422).json();
    let brief = |row: &Value| json!([row["line"], row["column"], row["name"]]);
    let rows: Value = problem["rows"].as_array().unwrap().iter().map(brief).collect();
    assert_eq!(rows, json!([[3, "contract", "unknown_contract"], [4, "quantity", "bad_value"]]));
    assert_eq!(problem["fields"]["count"], 2);
}

#[test]
fn each_warning_has_a_name_and_fields_beside_its_words() {
    let api = Api::on(Ledger::sample());
    api.ledger.ok("seal 2010-04-08");
    let preview = api.ok("auditor", "actions/F4237/preview", json!({}));
    assert!(text(&preview["warnings"][0]).contains("`exdate seal 2010-04-09`"), "{preview}");
    let warning = &preview["warning_details"][0];
    assert_eq!(warning["name"], "not_sealed");
    assert_eq!(warning["fields"], json!({ "date": "2010-04-09", "sealed": "2010-04-08" }));
    assert_eq!(warning["remedies"][0]["path"], "/api/v1/seal");
}

/// The remedy of a refused request that has this description.
#[track_caller]
fn remedy(api: &Api, path: &str, body: Value, description: &str) -> Value {
    let problem = api.post("operator", path, body).json();
    let mut remedies = problem["remedies"].as_array().expect("a refusal").iter();
    remedies
        .find(|remedy| remedy["description"] == description)
        .unwrap_or_else(|| panic!("{problem}"))
        .clone()
}

#[test]
fn a_remedy_that_repeats_the_request_loses_none_of_it() {
    let api = Api::on(Ledger::sample());
    let file = "a1,a2,size\nNEWQ,NEW,100\n";
    let mapped =
        remedy(&api, "import/contracts", json!({ "file": file, "map": ["code=a1"] }), "name its heading");
    assert_eq!(
        [&mapped["fields"]["map"], &mapped["missing"]],
        [&json!(["code=a1"]), &json!(["file", "map"])]
    );

    api.ledger.ok("apply F4975");
    api.ledger.ok("import trades unwind.csv");
    let terms = json!({
        "terms.id": "F4975", "terms.share": "ADW", "terms.kind": "rights_issue", "terms.ex_date": "2011-10-03",
        "terms.held": "100", "terms.new": "50", "terms.price": "10c", "reason": "typo",
    });
    let carry = remedy(&api, "actions/F4975/correct", terms, "move them there");
    assert_eq!(carry["fields"], json!({ "reason": "typo", "later_deals": "carry" }));
    assert_eq!(carry["missing"], json!(["terms"]));
}

#[test]
fn a_remedy_names_what_the_refusal_knows() {
    let api = Api::on(Ledger::sample());
    let other = json!({ "terms": api.file("F4237.toml").replace("13.5c", "14c") });
    assert_eq!(remedy(&api, "actions", other, "amend the terms")["path"], "/api/v1/actions/F4237/amend");
    let on_a_holiday = json!({ "terms": DIVIDEND.replace("2010-04-09", "2010-04-27") });
    let calendar = remedy(&api, "actions", on_a_holiday, "make it a business day");
    assert_eq!(calendar["fields"], json!({ "date": "2010-04-27", "remove": true }));
}
