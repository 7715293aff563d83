//! Who a caller is, and what becomes of their secret.

use serde_json::json;

use super::{Api, assert_problem, text};
use crate::support::Ledger;

#[test]
fn revoking_ends_the_token_and_its_sessions_for_good() {
    let api = Api::on(Ledger::empty());
    let (token, cookie) = (api.token("auditor"), api.sign_in(api.token("auditor")));
    api.page(&cookie, "/").is(200);
    api.refused("admin", "users", json!({ "name": "Auditor", "role": "admin" }), 409, "user_exists");
    api.ok("admin", "users/auditor/revoke", json!({}));
    // Nor does a new user of the same name bring them back.
    let new = text(&api.ok("admin", "users", json!({ "name": "auditor", "role": "auditor" }))["token"]);

    assert_problem(api.server.get("/api/v1/status").bearer(token).send(), 401, "unauthenticated");
    assert_eq!(api.page(&cookie, "/audit").is(303).header("location"), "/sign-in?next=%2Faudit");
    api.server.post("/sign-in").form(&[("token", token)]).send().is(401);
    api.server.get("/api/v1/status").bearer(&new).send().is(200);
}

#[test]
fn a_rotation_ends_the_old_token_and_links_its_maker_to_the_user() {
    let api = Api::on(Ledger::sample());
    let (old, cookie) = (api.token("operator"), api.sign_in(api.token("operator")));
    // `maker` entered the sample's terms.
    let new = text(&api.ledger.json("user rotate operator --expires 2999-01-01")["token"]);

    assert_problem(api.server.get("/api/v1/status").bearer(old).send(), 401, "unauthenticated");
    api.page(&cookie, "/").is(303);
    assert_problem(
        api.server.post("/api/v1/actions/F4237/approve").bearer(&new).send(),
        409,
        "not_independent",
    );
    assert_eq!(api.ledger.json("user list")[2]["expires"], "2999-01-01");
    api.refused("admin", "users/nobody/rotate", json!({}), 404, "unknown_user");
    api.refused("admin", "users/auditor/rotate", json!({ "expires": "2020-01-01" }), 400, "bad_value");
}

#[test]
fn a_user_and_whoever_added_it_are_not_four_eyes() {
    let api = Api::on(Ledger::sample());
    // `maker` entered the sample's terms, and adds this user too.
    let puppet = text(&api.ledger.json("user add puppet --role operator")["token"]);
    let approve = api.server.post("/api/v1/actions/F4237/approve").bearer(&puppet);
    assert_problem(approve.send(), 409, "not_independent");
    api.ok("operator", "actions/F4237/approve", json!({}));

    let close = json!({ "share": "AMA", "date": "2011-03-25", "price": "1.81", "reason": "typo" });
    api.ok("operator", "closes", close);
    api.ledger.refused("--actor owner approve F4694", "not_independent");
    api.refused("operator", "actions/F4694/approve", json!({}), 409, "own_work");
}

#[test]
fn no_secret_is_stored_logged_or_exported() {
    let api = Api::on(Ledger::empty());
    let token = text(&api.ok("admin", "users", json!({ "name": "new", "role": "auditor" }))["token"]);
    let cookie = api.sign_in(&token);
    api.page(&cookie, &format!("/?token={token}")).is(200);
    api.ledger.ok("export log.jsonl");
    let mut sql = api.ledger.sql();
    let hash: String = sql.one("SELECT encode(hash, 'hex') FROM tokens ORDER BY user_seq DESC LIMIT 1");
    let tables: String = sql.one("SELECT schema_to_xml('public', true, false, '')::text");
    let public =
        [api.file("log.jsonl"), api.server.log(), api.get("users").body, api.get("events").body].concat();
    assert!(public.contains("user_added") && public.contains("/sign-in") && tables.contains("user_added"));

    for secret in [token.trim_start_matches("exd_"), cookie.split_once('=').unwrap().1] {
        assert!(!public.contains(secret) && !tables.contains(secret));
    }
    assert!(!public.contains(&hash));
    // A reader of the database sees the hash, which must be of no use.
    assert_problem(api.server.get("/api/v1/status").bearer(&hash).send(), 401, "unauthenticated");
}

#[test]
fn a_stranger_is_not_told_where_the_database_is() {
    let (api, other) = (Api::on(Ledger::empty()), Ledger::empty());
    api.server.get("/healthz").send().is(200);
    let name = api.ledger.url.rsplit('=').next().unwrap();
    other.sql().execute(&format!("DROP DATABASE {name} WITH (FORCE)"));
    for request in [
        api.server.get("/healthz"),
        api.server.get("/api/v1/status").bearer("exd_0"),
        api.server.post("/sign-in").form(&[("token", "exd_0")]),
    ] {
        let body = request.send().is(503).body;
        assert!(!body.contains(name), "{body}");
    }
    let log = api.server.log();
    assert!(log.lines().any(|line| line.contains("database_unavailable") && line.contains(name)), "{log}");
}
