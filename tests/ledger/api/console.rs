//! What protects a browser: cookies, headers and escaping.

use serde_json::json;

use super::{Api, text};
use crate::faults::proxy::{Point, Proxy};
use crate::support::{Ledger, POSITIONS, Server};

#[test]
fn the_cookie_is_secure_by_the_public_url_or_else_by_the_first_proxy() {
    let ledger = Ledger::empty();
    let token = text(&ledger.json("user add ann --role auditor")["token"]);
    for (flags, forwarded_scheme, is_secure) in [
        ("", "https, https", true),
        ("", "https, http", true),
        ("", "http, https", false),
        ("--public-url https://ledger.example.org", "http", true),
    ] {
        let server = Server::with_flags(&ledger, flags);
        let response = server
            .post("/sign-in")
            .form(&[("token", &token)])
            .header("X-Forwarded-Proto", forwarded_scheme)
            .send();
        assert_eq!(
            response.header("set-cookie").ends_with("; Secure"),
            is_secure,
            "{flags} {forwarded_scheme}"
        );
    }
    ledger.run("serve --public-url ledger.example.org/console").exits(2);
}

#[test]
fn the_cookie_is_guarded_and_ends_with_the_sign_out() {
    let api = Api::on(Ledger::empty());
    let sign_in = api.server.post("/sign-in").form(&[("token", api.token("auditor"))]);
    let (plain, proxied) = (sign_in.send(), sign_in.clone().header("X-Forwarded-Proto", "https").send());
    let (cookie, attributes) = plain.header("set-cookie").split_once("; ").unwrap();
    assert_eq!(attributes, "Path=/; HttpOnly; SameSite=Lax; Max-Age=28800");
    assert!(proxied.header("set-cookie").ends_with("; Secure"));
    assert_eq!(sign_in.header("Sec-Fetch-Site", "cross-site").send().is(403).header("set-cookie"), "");

    let page = api.page(cookie, "/").is(200).body;
    let csrf = csrf_in(&page);
    let sign_out = api.server.post("/sign-out").header("Cookie", cookie).form(&[("csrf", csrf)]);
    sign_out.clone().header("Sec-Fetch-Site", "same-site").send().is(403);
    assert!(sign_out.send().is(303).header("set-cookie").contains("Max-Age=0"));
    api.page(cookie, "/").is(303);
}

#[test]
fn a_sign_in_leads_only_to_this_site() {
    let api = Api::on(Ledger::empty());
    let leads_to = |next| {
        let form = [("token", api.token("auditor")), ("next", next)];
        api.server.post("/sign-in").form(&form).send().is(303).header("location").to_owned()
    };
    assert_eq!(leads_to("/lineage?code=ADWX"), "/lineage?code=ADWX");
    for next in ["//a.invalid", "https://a.invalid", "/\\a.invalid", "/\t/a.invalid", "/\r\nX: y"] {
        assert_eq!(leads_to(next), "/", "{next:?}");
    }
}

#[test]
fn failed_sign_ins_are_limited_without_locking_anyone_out() {
    let api = Api::on(Ledger::empty());
    let wrong = api.server.post("/sign-in").form(&[("token", "exd_0")]);
    assert_eq!(
        [(); 11].map(|()| wrong.send().status),
        [401, 401, 401, 401, 401, 401, 401, 401, 401, 401, 429]
    );
    api.page(&api.sign_in(api.token("auditor")), "/").is(200);
}

#[test]
fn every_kind_of_answer_forbids_scripts_frames_and_caches() {
    let api = Api::on(Ledger::empty());
    let cookie = api.sign_in(api.token("auditor"));
    for path in ["/", "/admin", "/nothing", "/sign-out", "/assets/icon.svg", "/api/v1/status", "/healthz"] {
        let response = api.page(&cookie, path);
        let policy = response.header("content-security-policy");
        assert!(
            policy.starts_with("default-src 'none'") && policy.contains("frame-ancestors 'none'"),
            "{path}"
        );
        assert!(!policy.contains("script") && !policy.contains("unsafe"), "{policy}");
        assert_eq!(
            ["x-content-type-options", "cache-control"].map(|name| response.header(name)),
            ["nosniff", "no-store"]
        );
    }
}

#[test]
fn hostile_text_is_only_ever_text() {
    const HOSTILE: &str = r#""><XSS>"#;
    const ENCODED: &str = "%22%3E%3CXSS%3E";
    let api = Api::on(Ledger::empty());
    let cell = format!("\"{}\"", HOSTILE.replace('"', "\"\""));
    api.ok("operator", "import/contracts", json!({ "file": format!("code,share,size\n{cell},ADW,100\n") }));
    let book = format!(
        "{POSITIONS}\n{cell},{cell},{cell},future,2011-12-15,,5\nM2,A,{cell},future,2011-12-15,,-5\n"
    );
    api.ok("operator", "import/positions", json!({ "file": book, "date": "2011-09-01" }));
    let terms = json!({
        "id": HOSTILE, "share": "ADW", "kind": "rights_issue", "ex_date": "2011-10-03",
        "held": "100", "new": "112.145", "price": "10c", "new_codes": { HOSTILE: format!("{HOSTILE}X") },
    });
    api.ok("operator", "actions", json!({ "terms": terms }));
    api.ok("operator", "closes", json!({ "share": "ADW", "date": "2011-09-30", "price": "20c" }));
    api.ok("operator", &format!("actions/{ENCODED}/apply"), json!({}));
    let cookie =
        api.sign_in(&text(&api.ok("admin", "users", json!({ "name": HOSTILE, "role": "admin" }))["token"]));

    let pages =
        "/ /admin /audit /actions /actions/@ /actions/@/statement /actions/@Y /lineage /lineage?code=@
        /lineage?code=@&kind=future&expiry=2011-12-15 /temporary /temporary/@X /lists/positions?member=@
        /lists/positions?as_of=@ /lists/events /events/1 /lists/search?text=@
        /calendar?from=2011-10-03 /commands/users?name=@ /lists/explain?action=@ /sign-in?next=/@";
    for path in pages.split_whitespace().map(|path| path.replace('@', ENCODED)) {
        let response = api.page(&cookie, &path);
        assert_eq!(response.status, if path.ends_with('Y') { 404 } else { 200 }, "{path}: {}", response.body);
        assert!(response.body.contains("&lt;XSS&gt;") && !response.body.contains("<XSS"), "{path}");
    }
    let lineage = api.page(&cookie, &format!("/lineage?code={ENCODED}")).body;
    assert!(lineage.split_once("<svg").unwrap().1.split_once("</svg>").unwrap().0.contains("&lt;XSS&gt;"));
    let download = api.page(&cookie, &format!("/actions/{ENCODED}/statement?format=csv")).is(200);
    assert_eq!(download.header("content-disposition"), r#"attachment; filename="___XSS_.csv""#);
}

fn csrf_in(page: &str) -> &str {
    &page.split_once(r#"name="csrf" value=""#).unwrap().1[..64]
}

#[test]
fn a_connection_lost_at_the_commit_is_not_said_to_have_saved_nothing() {
    let ledger = Ledger::sample();
    let token = text(&ledger.json("user add otto --role operator")["token"]);
    let proxy = Proxy::cutting(&ledger, Point::AfterCommit);
    let server = Server::start(&Ledger { url: proxy.url(&ledger), folder: ledger.folder.clone() });
    let signed_in = server.post("/sign-in").form(&[("token", &token)]).send();
    let cookie = signed_in.header("set-cookie").split(';').next().unwrap();
    let get = |path: &str| server.get(path).header("Cookie", cookie).send();

    let today = get("/").body;
    let form = [("csrf", csrf_in(&today)), ("form", "1"), ("date", "2029-05-16")];
    let send = || server.post("/commands/holidays").header("Cookie", cookie).form(&form).send().is(303);
    let page = get(send().header("location")).is(503).body;
    assert!(
        page.contains("It is not known whether this was saved") && !page.contains("Nothing was"),
        "{page}"
    );
    assert!(page.contains(r#"value="2029-05-16""#), "{page}");
    assert!(get(send().header("location")).is(200).body.contains("already has 2029-05-16 as a holiday"));
}

#[test]
fn a_form_sent_twice_at_once_is_carried_out_once_and_shown_only_to_its_user() {
    let api = Api::on(Ledger::empty());
    let cookie = api.sign_in(api.token("admin"));
    let today = api.page(&cookie, "/").body;
    let form = [("csrf", csrf_in(&today)), ("form", "1"), ("name", "new"), ("role", "auditor")];
    let add = api.server.post("/commands/users").header("Cookie", &cookie).form(&form);
    let results =
        [add.start(), add.start()].map(|click| click.finish().is(303).header("location").to_owned());
    assert_eq!(results[0], results[1]);
    let page = api.page(&cookie, &results[1]).is(200).body;
    api.sign_in(&page[page.find("exd_").unwrap()..][..68]);
    api.page(&api.sign_in(api.token("auditor")), &results[1]).is(404);
}

#[test]
fn a_form_of_an_earlier_session_is_kept_but_not_sent() {
    let api = Api::on(Ledger::empty());
    let cookie = api.sign_in(api.token("operator"));
    let head = api.ledger.head();
    let form = [("csrf", "old"), ("date", "2029-05-16")];
    let page =
        api.server.post("/commands/holidays").header("Cookie", &cookie).form(&form).send().is(403).body;
    let kept = &page[page.find("/results/").unwrap()..][..73];
    assert!(api.page(&cookie, kept).is(200).body.contains(r#"value="2029-05-16""#));
    assert_eq!(api.ledger.head(), head);
}

#[test]
fn a_page_of_something_unknown_says_which_sort_of_thing() {
    let api = Api::on(Ledger::empty());
    let cookie = api.sign_in(api.token("auditor"));
    for (path, name) in [
        ("/events/999", "unknown_event"),
        ("/proposals/P-9", "unknown_proposal"),
        ("/lists/events?action=X", "unknown_name"),
    ] {
        assert!(api.page(&cookie, path).body.to_lowercase().contains(&name.replace('_', " ")), "{path}");
    }
}
