//! A request that is sent again under its `Idempotency-Key`.

use serde_json::{Value, json};

use super::{Api, assert_problem, text};
use crate::support::Ledger;
use crate::support::http::Request;

fn keyed(api: &Api, role: &str, path: &str, body: Value) -> Request {
    api.command(role, path).header("Idempotency-Key", "7f3a").json(&body)
}

#[test]
fn a_repeat_gets_the_first_answer_and_does_nothing() {
    let api = Api::on(Ledger::sample());
    let apply = keyed(&api, "operator", "actions/F4237/apply", json!({}));
    let first = apply.send().is(200);
    // Without its key, the request would now apply the action again.
    api.ledger.ok("reverse F4237 --reason early");
    let head = api.ledger.head();
    assert_eq!(apply.send().is(200).body, first.body);
    for (path, body) in
        [("actions/F4237/apply", json!({ "confirm": true })), ("actions/F4694/apply", json!({}))]
    {
        assert_problem(keyed(&api, "operator", path, body).send(), 422, "idempotency_key_reused");
    }
    assert_eq!(api.ledger.head(), head);
}

#[test]
fn a_key_is_its_users_own_and_keeps_a_refusal_too() {
    let api = Api::on(Ledger::sample());
    let unknown = keyed(&api, "operator", "actions/F0/apply", json!({}));
    for _ in 0..2 {
        assert_problem(unknown.send(), 404, "unknown_action");
    }
    let import = |file: &str| {
        api.command("back-office", "import/trades")
            .header("Idempotency-Key", "7f3a")
            .body("text/csv", api.file(file))
            .send()
    };
    import("trades.csv").is(200);
    assert_problem(import("unwind.csv"), 422, "idempotency_key_reused");
    let long = api.command("operator", "rebuild").header("Idempotency-Key", &"k".repeat(256));
    assert_problem(long.send(), 400, "bad_request");
}

#[test]
fn repeats_at_the_same_time_all_get_the_first_answer() {
    let api = Api::on(Ledger::sample());
    let apply = keyed(&api, "operator", "actions/F4237/apply", json!({}));
    let answers = [(); 5].map(|()| apply.start()).map(|pending| pending.finish().is(200).json());
    assert_eq!(answers[0]["already_applied"], false);
    assert!(answers.iter().all(|answer| *answer == answers[0]), "{answers:?}");
}

#[test]
fn a_token_is_not_kept_for_a_repeat() {
    let api = Api::on(Ledger::empty());
    let add = keyed(&api, "admin", "users", json!({ "name": "new", "role": "auditor" }));
    let (token, repeat) = (text(&add.send().is(200).json()["token"]), add.send().is(200).json());
    assert_eq!((&repeat["name"], &repeat["token"]), (&json!("new"), &Value::Null));
    assert!(!api.ledger.sql().one::<String>("SELECT body FROM answers").contains(&token));
}

#[test]
fn a_command_whose_answer_cannot_be_kept_is_not_saved() {
    let api = Api::on(Ledger::sample());
    let apply = keyed(&api, "operator", "actions/F4237/apply", json!({}));
    let head = api.ledger.head();
    api.ledger.sql().execute("ALTER TABLE answers ADD CONSTRAINT no_room CHECK (false)");
    apply.send().is(500);
    assert_eq!(api.ledger.head(), head);

    api.ledger.sql().execute("ALTER TABLE answers DROP CONSTRAINT no_room");
    assert_eq!(apply.send().is(200).json()["already_applied"], false);
}

#[test]
fn a_night_that_waits_keeps_its_report_and_goes_on_under_no_key() {
    let api = Api::on(Ledger::sample());
    api.ledger.ok("policy four-eyes on");
    let day = json!({ "date": "2010-04-09" });
    let night = keyed(&api, "operator", "night", day.clone());
    let first = api.checked("post", "night", night.send()).is(200).json();
    assert_eq!((&first["complete"], &first["waits"][0]["name"]), (&json!(false), &json!("approval_missing")));

    api.ledger.ok("--actor checker approve F4237");
    let head = api.ledger.head();
    assert_eq!(night.send().is(200).json(), first);
    assert_eq!(api.ledger.head(), head);
    assert_eq!(api.ok("operator", "night", day)["runs"][0]["action"], "F4237");
}

#[test]
fn a_quoted_key_is_the_same_key() {
    let api = Api::on(Ledger::sample());
    let first = keyed(&api, "operator", "actions/F4237/apply", json!({})).send().is(200);
    let quoted = api.command("operator", "actions/F4237/apply").header("Idempotency-Key", "\"7f3a\"");
    assert_eq!(quoted.json(&json!({})).send().is(200).body, first.body);
}

#[test]
fn an_expired_key_is_as_good_as_a_new_one() {
    let api = Api::on(Ledger::sample());
    assert_problem(keyed(&api, "operator", "actions/F0/apply", json!({})).send(), 404, "unknown_action");
    api.ledger.sql().execute("UPDATE answers SET given_at = now() - interval '31 days'");
    let apply = keyed(&api, "operator", "actions/F4237/apply", json!({}));
    for _ in 0..2 {
        assert_eq!(apply.send().is(200).json()["already_applied"], false);
    }
}
