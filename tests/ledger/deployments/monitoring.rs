//! The metrics, the readiness probe and the JSON log.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::{assert_has, operator, with_setting};
use crate::faults::{
    TAKE_WRITER_LOCK,
    process::{wait_for_queue, wait_until},
};
use crate::support::{Ledger, Server};

/// Each sample's value, by its name and labels.
fn scrape(server: &Server) -> BTreeMap<String, String> {
    let response = server.get("/metrics").send().is(200);
    assert_has(response.header("content-type"), &["openmetrics-text"]);
    let samples = response.body.lines().filter(|line| !line.starts_with('#'));
    samples
        .map(|line| line.rsplit_once(' ').unwrap())
        .map(|(name, value)| (name.into(), value.into()))
        .collect()
}

#[test]
fn commands_and_refusals_are_counted_by_name_and_name_nobody() {
    let ledger = Ledger::sample();
    let token = operator(&ledger);
    let server = Server::start(&ledger);
    assert_eq!(scrape(&server)["exdate_overdue_actions"], "5");

    let apply = |id: &str| server.post(&format!("/api/v1/actions/{id}/apply")).bearer(&token);
    apply("F4725").send().is(409);
    for _ in 0..2 {
        apply("F4725").header("Idempotency-Key", "one").send().is(409);
    }
    let signed_in = server.post("/sign-in").form(&[("token", &token)]).send().is(303);
    let cookie = signed_in.header("set-cookie").split(';').next().unwrap();
    let page = server.get("/").header("Cookie", cookie).send().is(200).body;
    let csrf = &page.split_once(r#"name="csrf" value=""#).unwrap().1[..64];
    server.post("/do/actions/F4725/apply").header("Cookie", cookie).form(&[("csrf", csrf)]).send().is(303);
    apply("F4237").send().is(200);
    server.get("/api/v1/positions?member=M1").bearer(&token).send().is(200);

    let metrics = scrape(&server);
    for (name, value) in [
        ("exdate_database_up", "1"),
        ("exdate_head", &ledger.head().to_string()),
        ("exdate_overdue_actions", "4"),
        (r#"exdate_commands_total{command="actions_id_apply",outcome="done"}"#, "1"),
        (r#"exdate_commands_total{command="actions_id_apply",outcome="refused"}"#, "4"),
        (r#"exdate_commands_total{command="list_positions",outcome="done"}"#, "1"),
        (r#"exdate_refusals_total{name="earlier_action_pending"}"#, "3"),
        (r#"exdate_refusals_total{name="replayed"}"#, "1"),
        (r#"exdate_command_duration_seconds_count{command="actions_id_apply"}"#, "5"),
        ("exdate_lock_wait_seconds_count", "0"),
    ] {
        assert_eq!(metrics.get(name).map(String::as_str), Some(value), "{name} in {metrics:#?}");
    }
    let text = server.get("/metrics").send().body;
    for private in ["M1", "ADH", "F4237", "night-job"] {
        assert!(!text.contains(private), "{private} is in {text}");
    }
}

#[test]
fn a_night_that_is_missed_or_not_complete_shows() {
    let ledger = Ledger::sample();
    let token = operator(&ledger);
    let server = Server::start(&ledger);
    assert!(!scrape(&server).contains_key("exdate_unsealed_days"));
    ledger.file(
        "N.toml",
        "id = 'N'\nshare = 'DTC'\nkind = 'capital_reduction'\nex_date = 2010-04-12\namount = '4c'",
    );
    ledger.ok("announce N.toml");
    server.post("/api/v1/night?date=2010-04-09").bearer(&token).send().is(200);
    let before = scrape(&server);
    assert_eq!(before[r#"exdate_refusals_total{name="night_incomplete"}"#], "1");

    ledger.ok("seal 2010-04-13");
    let [before, after] =
        [before, scrape(&server)].map(|it| it["exdate_unsealed_days"].parse::<u32>().unwrap());
    assert_eq!(before - after, 2);
}

#[test]
fn a_wait_for_the_writer_lock_shows_while_it_lasts_and_after() {
    let ledger = Ledger::sample();
    let token = operator(&ledger);
    let server = Server::start(&ledger);
    let mut writer = ledger.sql();
    writer.execute(TAKE_WRITER_LOCK);
    let pending = server.post("/api/v1/actions/F4237/apply").bearer(&token).start();
    wait_for_queue(&ledger, 1);
    assert_eq!(scrape(&server)["exdate_writers_waiting"], "1");
    server.get("/readyz").send().is(200);
    drop(writer);
    pending.finish().is(200);
    let metrics = scrape(&server);
    assert_eq!([&metrics["exdate_writers_waiting"], &metrics["exdate_lock_wait_seconds_count"]], ["0", "1"]);
}

#[test]
fn the_age_is_that_of_the_last_checkpoint_from_the_command_line() {
    const SIGN: &str = "checkpoint --output head.json --signing-key key";
    const DAY: i64 = 86_400;
    let ledger = Ledger::sample();
    let server = Server::start(&ledger);
    let days =
        || scrape(&server).get("exdate_checkpoint_age_seconds").map(|age| age.parse::<i64>().unwrap() / DAY);
    let note = with_setting(&ledger, "default_transaction_read_only=on").run(SIGN).exits(0).stderr;
    assert_has(&note, &["metrics will not count it"]);
    assert_eq!(days(), None);

    ledger.ok(SIGN);
    ledger.sql().execute("UPDATE checkpoints SET signed_at = signed_at - interval '50 hours'");
    assert_eq!(days(), Some(2));
    ledger.ok(&format!("{SIGN} --since head.json"));
    assert_eq!(days(), Some(0));
}

#[test]
fn without_the_database_it_is_not_ready_and_the_metrics_say_so() {
    let (ledger, other) = (Ledger::sample(), Ledger::empty());
    let server = Server::start(&ledger);
    assert_eq!(server.get("/readyz").send().is(200).json(), json!({ "status": "ok" }));
    let name = ledger.url.rsplit('=').next().unwrap();
    let allow = |is_allowed: bool| {
        other.sql().execute(&format!("ALTER DATABASE {name} ALLOW_CONNECTIONS {is_allowed}"))
    };
    allow(false);
    let connections =
        format!("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'");
    wait_until("its connections are gone", || other.sql().execute(&connections) == 0);

    assert_eq!(server.get("/readyz").send().is(503).json()["name"], "database_unavailable");
    let metrics = scrape(&server);
    assert_eq!((metrics["exdate_database_up"].as_str(), metrics.get("exdate_head")), ("0", None));
    allow(true);
    server.get("/readyz").send().is(200);
}

fn json_lines(log: &str) -> Vec<Value> {
    log.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
}

#[test]
fn every_line_of_a_json_log_is_an_object() {
    let ledger = Ledger::sample();
    let token = operator(&ledger);
    let mut server = Server::with_flags(&ledger, "--log-format json");
    server.post("/api/v1/actions/F4725/apply?confirm=true").bearer(&token).send().is(409);
    let taken = server.url.trim_start_matches("http://");
    let failure =
        ledger.run(&format!("serve --log-format json --listen {taken} --signing-key key")).exits(1).stderr;
    assert_eq!(json_lines(&failure).last().unwrap()["name"], "cannot_listen");
    server.terminate();

    let lines = json_lines(&server.log());
    let request = lines.iter().find(|line| line["method"] == "POST").unwrap();
    assert_eq!(request["path"], "/api/v1/actions/F4725/apply");
    assert_eq!((&request["status"], &request["refusal"]), (&json!(409), &json!("earlier_action_pending")));
    assert!(
        request["ms"].is_u64() && request["timestamp"].is_string() && request["level"] == "INFO",
        "{request}"
    );
    assert!(!server.log().contains(&token));
}
