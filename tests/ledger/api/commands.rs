//! Every command, and the ways in which one is refused.

use serde_json::{Value, json};

use super::{Api, assert_problem, text};
use crate::support::{Ledger, TRADES};

const RIGHTS: &str = include_str!("../../../examples/F4975.toml");
const OFFICE: &str = "back-office";
const OPERATOR: &str = "operator";

/// Must append events, all in the user's name.
#[track_caller]
fn write(api: &Api, role: &str, path: &str, body: Value) -> Value {
    let (head, answer) = (api.ledger.head(), api.ok(role, path, body));
    let actors = format!("SELECT DISTINCT actor FROM events WHERE seq > {head}");
    assert_eq!(api.ledger.sql().column::<String>(&actors), [role], "{path}: {answer}");
    answer
}

macro_rules! example {
    ($name:literal) => {
        include_str!(concat!("../../../examples/", $name))
    };
}

#[test]
fn a_whole_life_can_be_led_through_the_api() {
    let api = Api::on(Ledger::empty());
    enter_a_rights_issue(&api);
    apply_and_wind_down(&api);
    correct(&api);
    write(&api, OPERATOR, "seal", json!({ "date": "2012-01-09" }));
    assert_eq!(write(&api, OPERATOR, "night", json!({ "date": "2012-01-10" }))["complete"], true);
    assert!(api.ok(OPERATOR, "rebuild", json!({})).as_object().is_some_and(|report| !report.is_empty()));
    assert_eq!(api.ok("auditor", "verify", json!({})), api.ledger.json("verify"));
    assert_eq!(api.unused("post"), ["/api/v1/actions/{id}/evidence"]);
}

fn enter_a_rights_issue(api: &Api) {
    let market = "name = 'JSE Clear'\ncurrency = 'ZAR'\nminor_unit = 'c'\ntime_zone = 'Africa/Johannesburg'\n\
                  rulebook = 'jse'\nsouth_african_holidays = true";
    write(api, "admin", "policy/market", json!({ "file": market }));
    write(api, OPERATOR, "policy/letterhead", json!({ "name": "Example Clearing" }));
    assert_eq!(api.ok("auditor", "checkpoint", json!({}))["head"], api.ledger.head());
    write(api, OPERATOR, "import/holidays", json!({ "file": "date\n2012-05-09" }));
    write(api, OFFICE, "import/contracts", json!({ "file": example!("contracts.csv") }));
    write(
        api,
        OFFICE,
        "import/accounts",
        json!({ "file": format!("{}M4,A,client,,\nM5,A,client,,", example!("accounts.csv")) }),
    );
    write(api, "admin", "policy/strict", json!({ "strict": "on" }));
    let opening = json!({ "file": example!("positions.csv"), "date": "2010-04-08" });
    write(api, OFFICE, "import/positions", opening);
    assert_eq!(api.ok("auditor", "reconcile", json!({ "file": example!("positions.csv") })), json!([]));
    assert_eq!(api.ok(OFFICE, "draft", json!({ "file": example!("F4237.mt564") }))["share"], "ADH");
    write(api, OFFICE, "actions", json!({ "terms": example!("runbook/price.toml") }));
    write(api, OFFICE, "actions/F4975/postpone", json!({ "reason": "no approval yet" }));
    write(api, OFFICE, "actions/F4975/amend", json!({ "terms": RIGHTS, "reason": "typo" }));
    write(api, OFFICE, "import/trades", json!({ "file": example!("runbook/ldt.csv") }));
    write(api, OPERATOR, "seal", json!({ "date": "2011-09-30" }));
    write(
        api,
        OFFICE,
        "import/nominations",
        json!({ "file": "action,member,principal,date\nF4975,M1,,2011-09-29" }),
    );
    let nomination = json!({ "member": "M2", "principal": "HOUSE", "date": "2011-09-30" });
    write(api, OFFICE, "actions/F4975/nominate", nomination);
    write(api, OFFICE, "closes", json!({ "share": "ADW", "date": "2011-09-30", "price": "20c" }));
    write(api, OFFICE, "import/closes", json!({ "file": example!("closes.csv") }));
    write(api, OFFICE, "import/prices", json!({ "file": example!("runbook/prices.csv") }));
}

fn apply_and_wind_down(api: &Api) {
    let preview = api.ok("auditor", "actions/F4975/preview", json!({}));
    assert_eq!(preview, api.ledger.json("preview F4975"));
    write(api, OPERATOR, "actions/F4975/approve", json!({ "digest": preview["digest"] }));
    let run = write(api, OPERATOR, "actions/F4975/apply", json!({ "digest": preview["digest"] }));
    assert_eq!(run["series"], preview["series"]);
    let fetch = || api.server.get("/api/v1/actions/F4975/published").bearer(api.token("auditor")).send();
    super::assert_problem(fetch(), 409, "not_published");
    write(api, OPERATOR, "actions/F4975/publish", json!({}));
    let zip = fetch().is(200).body;
    assert!(zip.starts_with("PK") && zip.contains("F4975-M1.xlsx") && zip.contains("manifest.json"));
    let zip = api.command("auditor", "actions/F4975/evidence").send().is(200).body;
    assert!(
        zip.starts_with("PK") && zip.contains("published/F4975-M1.xlsx") && zip.contains("signature.json")
    );
    assert_eq!(api.ok("auditor", "actions/F4975/notice", json!({})), api.ledger.json("notice F4975"));
    assert_eq!(api.ok("auditor", "actions/F4975/statement", json!({})), api.ledger.json("statement F4975"));

    let tried = json!({ "member": "M2", "date": "2011-10-04", "dry_run": true });
    assert_eq!(api.ok(OFFICE, "actions/F4975/hand-back", tried)["outcome"], "dry_run");
    write(api, OFFICE, "import/transfers", json!({ "file": example!("runbook/hand-back.csv") }));
    write(api, OFFICE, "import/exercises", json!({ "file": example!("runbook/exercises.csv") }));
    let end = json!({ "date": "2011-10-14", "confirm": true });
    api.refused(OPERATOR, "contracts/ADWX/terminate", end.clone(), 409, "open_interest");
    write(api, OFFICE, "import/trades", json!({ "file": example!("runbook/trade-out.csv") }));
    // A blank code must not mean every contract.
    api.refused(OPERATOR, "contracts/%20/terminate", end.clone(), 404, "not_found");
    assert_eq!(api.ok(OPERATOR, "terminate?dry_run=true", end.clone())[0]["code"], "ADWX");
    write(api, OPERATOR, "contracts/ADWX/terminate", end);
}

fn correct(api: &Api) {
    write(api, OPERATOR, "correct", json!({ "reinstate": ["ADWX"], "reason": "too soon" }));
    let terms = json!({ "id": "F7108", "share": "DTC", "kind": "capital_reduction", "ex_date": "2014-07-14", "amount": "93c" });
    write(api, OFFICE, "actions", json!({ "terms": terms }));
    let runs = write(api, OPERATOR, "apply", json!({ "due": "2014-07-14", "confirm": true }));
    assert_eq!(runs[0]["action"], "F7108");
    write(
        api,
        OPERATOR,
        "actions/F7108/correct",
        json!({ "close": "56.10", "reason": "typo", "confirm": true }),
    );
    write(api, OPERATOR, "actions/F7108/reverse", json!({ "reason": "not yet" }));
    write(api, OPERATOR, "actions/F7108/withdraw", json!({ "reason": "called off" }));
    let moved =
        json!({ "from": "2014-09-18", "to": "2014-09-17", "date": "2012-01-09", "reason": "a holiday" });
    write(api, OPERATOR, "move-expiry", moved);
    let own = json!({ "file": example!("runbook/member.csv").replace("17/10/2011", "13/01/2012").replace("18SEP14", "SEP14"), "layout": example!("runbook/member.toml"), "dry_run": true });
    assert_eq!(api.ok(OFFICE, "import/trades", own)["left_out"]["filtered"], 1);
    write(api, OPERATOR, "holidays", json!({ "date": "2012-05-10" }));
    write(api, OPERATOR, "expire", json!({ "date": "2011-12-15", "confirm": true }));

    write(api, "admin", "users", json!({ "name": "temp", "role": "auditor" }));
    write(api, "admin", "users/temp/rotate", json!({}));
    write(api, "admin", "users/temp/revoke", json!({}));
    write(api, "admin", "policy", json!({ "four_eyes": "on" }));
    let port = json!({ "from": "M1/A", "to": "M4/A", "date": "2012-01-10", "reason": "default" });
    let id = text(&write(api, OPERATOR, "transfer", port)["proposal"]);
    assert_ne!(api.ok("auditor", &format!("proposals/{id}/preview"), json!({}))["differences"], json!([]));
    api.refused(OPERATOR, &format!("proposals/{id}/approve"), json!({}), 409, "own_work");
    write(api, OPERATOR, &format!("proposals/{id}/reject"), json!({ "reason": "wrong member" }));
    let id = text(
        &api.ledger.json("transfer --from M1/A --to M5/A --date 2012-01-10 --reason default")["proposal"],
    );
    write(api, OPERATOR, &format!("proposals/{id}/approve"), json!({}));
}

#[test]
fn a_refusal_is_a_problem_with_its_name() {
    let api = Api::on(Ledger::sample());
    let close = json!({ "share": "ADH", "date": "2012-01-10", "price": 6.1 });
    for (path, body, status, name) in [
        ("actions/F0/apply", json!({}), 404, "unknown_action"),
        ("actions/F4237/apply", json!({ "digset": "00" }), 400, "bad_request"),
        ("actions/F4237/apply", json!({ "confirm.x": true }), 400, "bad_request"),
        ("actions/F4237/apply", json!({ "dry_run": true }), 400, "bad_request"),
        ("actions/F4237/apply", json!([1]), 400, "bad_request"),
        ("actions/F4237/withdraw", json!({}), 400, "bad_value"),
        ("closes", close, 400, "bad_value"),
        ("import/trades", json!({ "file": format!("{TRADES}\nT1,never,,,,,,,,,,\n") }), 422, "bad_rows"),
        ("actions", json!({ "terms": "id = 'F1'" }), 422, "bad_terms"),
        ("policy", json!({ "four_eyes": "off" }), 403, "forbidden"),
    ] {
        api.refused(OPERATOR, path, body, status, name);
    }
    assert_problem(
        api.checked("get", "status", api.server.get("/api/v1/status").send()),
        401,
        "unauthenticated",
    );
    assert_problem(api.server.get("/api/v1/rebuild").send(), 405, "wrong_method");
    assert_problem(api.server.get("/api/v1/nothing").send(), 404, "not_found");
}

#[test]
fn a_run_that_is_not_the_one_previewed_is_refused() {
    let api = Api::on(Ledger::sample());
    let seen = json!({ "digest": api.ok("auditor", "actions/F4237/preview", json!({}))["digest"] });
    api.ledger.ok("close ADH 2010-04-09 6.20 --reason typo");
    for step in ["approve", "apply"] {
        api.refused(OPERATOR, &format!("actions/F4237/{step}"), seen.clone(), 409, "preview_stale");
    }
}

#[test]
fn a_file_may_be_the_body_or_a_part_of_it() {
    let api = Api::on(Ledger::sample());
    let bare = |path: &str, file: &str| {
        api.checked("post", path, api.command(OFFICE, path).body("application/octet-stream", file).send())
            .is(200)
            .json()
    };
    assert_eq!(bare("draft", example!("F4237.mt564")), api.ledger.json("draft F4237.mt564"));

    let (head, trades) = (api.ledger.head(), example!("runbook/ldt.csv"));
    for path in ["import/trades?dry_run=true", "import/trades?dry_run"] {
        assert_eq!(bare(path, trades)["imported"], 1);
        assert_eq!(api.ledger.head(), head, "{path}");
    }
    let form = format!(
        "--cut\r\nContent-Disposition: form-data; name=\"file\"; filename=\"ldt.csv\"\r\n\r\n{trades}\r\n--cut--\r\n"
    );
    api.command(OFFICE, "import/trades").body("multipart/form-data; boundary=cut", form).send().is(200);
    assert_eq!(api.ledger.json("trades")[0]["trade_id"], "T10");
}

#[test]
fn a_body_over_the_limit_is_refused() {
    let api = Api::on(Ledger::empty());
    let file = api.command(OFFICE, "import/trades").body("text/csv", vec![b'a'; (64 << 20) + 1]);
    assert_problem(file.send(), 413, "body_too_large");
    let sign_in = api.server.post("/sign-in").form(&[("token", &"a".repeat(8 << 10))]);
    assert_problem(sign_in.send(), 413, "body_too_large");
}

#[test]
fn a_list_field_keeps_every_value_that_it_is_given() {
    let api = Api::on(Ledger::sample());
    let trade = |id: &str| format!("{TRADES}\n{id},2010-04-09,ADHQ,future,2011-06-15,,5,6.12,M1,A,M2,B\n");
    let part = |id: &str| {
        let header = format!("Content-Disposition: form-data; name=\"trades\"; filename=\"{id}.csv\"");
        format!("--cut\r\n{header}\r\n\r\n{}\r\n", trade(id))
    };
    let booked = || api.ledger.json("trades").as_array().unwrap().len();

    let two_files = format!("{}{}--cut--\r\n", part("T1"), part("T2"));
    let correct = api.command(OPERATOR, "correct?reason=late");
    correct.body("multipart/form-data; boundary=cut", two_files).send().is(200);
    api.ok(OPERATOR, "correct", json!({ "trades": [trade("T3"), trade("T4")], "reason": "late" }));
    assert_eq!(booked(), 4);

    api.command(OPERATOR, "correct").form(&[("bust", "T1"), ("bust", "T2"), ("reason", "no")]).send().is(200);
    api.ok(OPERATOR, "correct?bust=T3", json!({ "bust": ["T4"], "reason": "no" }));
    assert_eq!(booked(), 0);
}
