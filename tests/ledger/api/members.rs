//! A member's user sees its own book, and learns nothing of any other.

use serde_json::{Value, json};

use super::{Api, assert_problem, text};
use crate::support::{Ledger, POSITIONS, TRADES};

/// The other member's code, its account, and a quantity that only it and the market's totals have.
const SECRETS: [&str; 4] = ["RIVAL", "HIDDEN", "77700", "77740"];

fn terms(id: &str, ex_date: &str, kind: &str) -> String {
    format!("id = '{id}'\nshare = 'KLM'\nex_date = {ex_date}\n{kind}\n")
}

/// An applied rights issue, an expiry, a consolidation whose principal account is now a client's, and one to nominate for.
fn market() -> (Api, String) {
    let ledger = Ledger::empty();
    ledger.file("contracts.csv", "code,share,size,pays_dividends\nKLMQ,KLM,100,yes\n");
    let held = |series: &str| {
        format!(
            "OWN,A,KLMQ,{series},40\nRIVAL,HIDDEN,KLMQ,{series},77700\nRIVAL,HIDDEN2,KLMQ,{series},-77739\nRIVAL,HIDDEN3,KLMQ,{series},-1\n"
        )
    };
    ledger.file(
        "positions.csv",
        &format!("{POSITIONS}\n{}{}", held("future,2021-06-17,"), held("future,2099-06-17,")),
    );
    ledger.file(
        "RIVAL.csv",
        &format!("{TRADES}\nT1,2021-03-11,KLMX,future,2021-06-17,,5,9.00,OWN,A,RIVAL,HIDDEN\n"),
    );
    let register = "OWN,A,house\nRIVAL,HIDDEN,client\nRIVAL,HIDDEN2,client\nRIVAL,HIDDEN3,client";
    ledger.file("accounts.csv", &format!("member,account,type\n{register}\n"));
    let rights = "kind = 'rights_issue'\nheld = 5\nnew = 1\nprice = 'R4'";
    ledger.file("R1.toml", &terms("R1", "2021-03-10", &format!("{rights}\nnew_codes = {{ KLMQ = 'KLMX' }}")));
    ledger.file("D1.toml", &terms("D1", "2021-03-17", "kind = 'cash_dividend'\namount = '10c'"));
    ledger.file(
        "C1.toml",
        &terms("C1", "2021-07-07", "kind = 'consolidation'\nbefore = 10\nafter = 1\nmethod = 'size'"),
    );
    ledger.file("R2.toml", &terms("R2", "2099-03-11", rights));
    for args in [
        "import contracts contracts.csv",
        "import positions positions.csv --date 2021-02-01",
        "announce R1.toml",
        "close KLM 2021-03-09 10.00",
        "nominate R1 RIVAL --principal HIDDEN --date 2021-03-09",
        "apply R1",
        "publish R1 --signing-key key",
        "import trades RIVAL.csv",
        "announce D1.toml",
        "apply D1",
        "expire 2021-06-17 --confirm",
        "announce C1.toml",
        "nominate C1 RIVAL --principal HIDDEN --date 2021-07-06",
        "import accounts accounts.csv",
        "announce R2.toml",
    ] {
        ledger.ok(args);
    }
    let token = text(&ledger.json("user add desk --role member --member OWN")["token"]);
    (Api::on(ledger), token)
}

#[track_caller]
fn assert_no_secret(request: &str, body: &str) {
    // Hashes, cursors and a form's numbers may hold any digits.
    let words = body.split(|c: char| !c.is_alphanumeric()).filter(|word| word.len() < 8);
    for word in words {
        assert!(!SECRETS.iter().any(|secret| word.starts_with(secret)), "{request} gave away {word}: {body}");
    }
}

/// A value for each field that a route needs.
fn query(operation: &Value, action: &str) -> String {
    let value = |name: &str| match name {
        "action" => Some(action),
        "code" | "text" => Some("KLM"),
        "member" => Some("OWN"),
        "account" => Some("A"),
        "from" => Some("2021-01-01"),
        "to" | "expiry" => Some("2021-06-17"),
        _ => None,
    };
    let needed = operation["parameters"].as_array().into_iter().flatten().filter(|it| it["required"] == true);
    let pairs =
        needed.filter_map(|it| Some(format!("{}={}", it["name"].as_str()?, value(it["name"].as_str()?)?)));
    Vec::from_iter(pairs).join("&")
}

#[test]
fn no_route_or_page_gives_another_member_away() {
    let (api, token) = market();
    let cookie = api.sign_in(&token);
    let mut answered = Vec::new();
    let mut links = Vec::new();
    for action in ["R1", "D1", "C1", "R2"] {
        let mut pages = Vec::from(
            [
                "/",
                "/book",
                "/actions",
                "/calendar",
                "/lineage?code=KLM",
                "/temporary",
                "/temporary/KLMX",
                "/audit",
                "/audit/export",
                "/events/4",
            ]
            .map(String::from),
        );
        pages.extend([format!("/actions/{action}"), format!("/published?id={action}")]);
        pages.extend(
            ["", "&preview=true", "&statement=csv"].map(|more| format!("/statement?id={action}{more}")),
        );
        for (path, methods) in api.document["paths"].as_object().unwrap() {
            let Some(short) = path.strip_prefix("/api/v1") else { continue };
            if ["/export", "/actions/{id}/published"].contains(&short) {
                api.server.get(&path.replace("{id}", action)).bearer(&token).send().is(403);
            } else if methods["get"].is_object() {
                let asked = format!("{short}?{}", query(&methods["get"], action));
                let response = api.server.get(&format!("/api/v1{asked}")).bearer(&token).send();
                let response = api.checked("get", &asked[1..], response);
                assert_no_secret(&asked, &response.body);
                if response.status == 200 && response.json()["items"] != json!([]) {
                    answered.push(short.to_owned());
                }
                pages.extend(["", "&format=csv", "&count=all"].map(|more| format!("/lists{asked}{more}")));
            }
            for body in [json!({}), json!({ "preview": true }), json!({ "principal": "HIDDEM2" })]
                .iter()
                .filter(|_| methods["post"].is_object())
            {
                let path = path.replace("{id}", action).replace("{code}", "KLMX").replace("{name}", "desk");
                assert_no_secret(&path, &api.server.post(&path).bearer(&token).json(body).send().body);
            }
        }
        for page in pages {
            let response = api.page(&cookie, &page);
            assert!(response.status < 500, "{page}: {}", response.body);
            assert_no_secret(&page, &response.body);
            if response.status == 200 {
                links.extend(
                    response
                        .body
                        .split(" href=\"")
                        .skip(1)
                        .filter_map(|rest| Some(rest.split('"').next()?.replace("&amp;", "&"))),
                );
            }
        }
    }
    // One link to each page.
    links.retain(|link| link.starts_with('/'));
    links.sort();
    links.dedup_by_key(|link| link.split('?').next().map(String::from));
    assert!(links.len() > 10, "{links:?}");
    for link in links {
        assert_ne!(api.page(&cookie, &link).status, 403, "a member's page leads to {link}");
    }
    answered.sort();
    answered.dedup();
    let own = [
        "/actions",
        "/cash",
        "/deliveries",
        "/history",
        "/lineage",
        "/nominations",
        "/positions",
        "/roll-forward",
        "/trades",
        "/value",
    ];
    assert_eq!(answered, own);
    // The clearing house is told what the member is not.
    assert!(api.ledger.run("statement C1 --member OWN --preview").stderr.contains("RIVAL"));
    // A nomination suggests only the member's own accounts, whoever makes it.
    assert!(
        api.ledger.run("nominate R2 OWN --principal HIDDEM2 --date 2021-07-06").stderr.contains("is OWN/")
    );
}

#[test]
fn it_has_its_own_rows_and_cannot_ask_for_another_members() {
    let (api, token) = market();
    let get = |path: &str| api.server.get(&format!("/api/v1/{path}")).bearer(&token).send();
    assert_eq!(get("positions").is(200).json()["items"], api.ledger.json("positions --member OWN"));
    let trade = &get("trades").is(200).json()["items"][0];
    assert_eq!([&trade["buyer_account"], &trade["seller_member"]], [&json!("A"), &Value::Null]);
    // A member that exists gets the same answer as one that does not.
    assert_eq!(get("positions?member=RIVAL").body, get("positions?member=NOBODY").body);
    assert_problem(get("positions?member=RIVAL"), 403, "closed_to_members");
    assert_eq!(
        get("positions?account=HIDDEN").body.replace("HIDDEN", "NOBODY"),
        get("positions?account=NOBODY").body
    );

    let post = |path: &str| api.server.post(&format!("/api/v1/{path}")).bearer(&token);
    let statement = post("actions/R1/statement").json(&json!({})).send().is(200).json();
    assert_eq!(statement["rows"], api.ledger.json("statement R1 --member OWN")["rows"]);
    assert_eq!(get("value?action=R2").json()["remedies"], json!([]));
    assert_problem(get("value?action=R2"), 409, "earlier_action_pending");
    let file = "account,contract,kind,expiry,strike,quantity\nA,KLMX,future,2099-06-17,,41\n";
    let breaks = post("reconcile").body("text/csv", file).send().is(200).json();
    assert_eq!((breaks.as_array().unwrap().len(), &breaks[0]["ours"]), (1, &json!(40)));
}

#[test]
fn it_nominates_only_for_itself_and_only_in_time() {
    let (api, token) = market();
    let nominate = |action: &str, body: Value| {
        let request = api.server.post(&format!("/api/v1/actions/{action}/nominate")).bearer(&token);
        request.header("Idempotency-Key", &format!("{action} {body}")).json(&body).send()
    };
    nominate("R2", json!({ "principal": "A" })).is(200);
    let event = &api.ledger.json("events --action R2 --type nomination_recorded")[0];
    assert_eq!([&event["actor"], &event["payload"]["member"]], ["desk", "OWN"]);

    let listed = api.server.get("/api/v1/nominations?action=R2").bearer(&token).send().is(200).json();
    assert_eq!(
        (listed["items"].as_array().unwrap().len(), &listed["items"][0]["principal"]),
        (1, &json!("A"))
    );

    assert_problem(nominate("R2", json!({ "member": "RIVAL" })), 403, "closed_to_members");
    assert_problem(nominate("C1", json!({})), 409, "nomination_too_late");
    assert_problem(nominate("C1", json!({ "date": "2021-07-06" })), 400, "bad_value");
}

#[test]
fn only_the_role_member_names_a_member() {
    let ledger = Ledger::empty();
    for args in ["user add one --role member", "user add one --role auditor --member M1"] {
        assert!(ledger.run(args).exits(2).stderr.contains("--member: is needed for the role member"));
    }
    assert!(ledger.run("user add one --role member --member M9").exits(0).stderr.contains("has not seen M9"));
}

#[test]
fn a_suggested_account_does_not_depend_on_other_members_accounts() {
    let bodies = ["HOUSEX", "OTHER"].map(|rival_account| {
        let ledger = Ledger::empty();
        ledger.file("contracts.csv", "code,share,size\nXQ,X,100\n");
        ledger.file("accounts.csv", &format!("member,account,type\nM1,MAIN,house\nM2,{rival_account},house\n"));
        ledger.file("R.toml", "id = 'R'\nshare = 'X'\nkind = 'rights_issue'\nex_date = 2090-03-07\nheld = '1'\nnew = '1'\nprice = 'R1'");
        for args in ["import contracts contracts.csv", "import accounts accounts.csv", "announce R.toml"] {
            ledger.ok(args);
        }
        let token = text(&ledger.json("user add desk --role member --member M1")["token"]);
        let api = Api::on(ledger);
        api.server.post("/api/v1/actions/R/nominate?principal=HOUSEX").bearer(&token).send().body
    });
    assert!(bodies[0].contains("the nearest is M1/MAIN"), "{}", bodies[0]);
    assert_eq!(bodies[0], bodies[1]);
}
