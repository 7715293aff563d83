//! Walks the router's own routes with every kind of caller, so that a new route cannot be left open.

use std::collections::BTreeSet;

use super::{Served, http};
use crate::{
    domain::{
        Role::{self, Admin, Auditor, BackOffice, Member, Operator},
        decide::holiday::SetHoliday,
    },
    ledger::{Error, Ledger, Query},
    web::{Clock, route::Route, routes},
};

const PUBLIC: &str =
    "GET:/healthz GET:/readyz GET:/metrics GET:/openapi.json GET:/assets/{name} GET:/sign-in POST:/sign-in
     GET:/sign-in/start GET:/sign-in/callback";

/// Who may use what. A list or a command has routes both in the API and in the console.
struct Rights {
    roles: &'static [Role],
    routes: &'static str,
    lists: &'static str,
    commands: &'static str,
}

const RIGHTS: [Rights; 6] = [
    Rights {
        roles: &[Auditor, BackOffice, Operator, Admin, Member],
        routes: "GET:/ GET:/actions/{id}/statement GET:/statement GET:/results/{id} POST:/sign-out",
        lists: "actions lineage positions trades history roll-forward value cash deliveries nominations owed",
        commands: "actions/{id}/statement actions/{id}/notice reconcile",
    },
    Rights {
        roles: &[BackOffice, Operator, Member],
        routes: "",
        lists: "",
        commands: "actions/{id}/nominate",
    },
    Rights {
        roles: &[Auditor, BackOffice, Operator, Admin],
        routes: "GET:/book GET:/actions GET:/actions/{id} GET:/proposals/{id} GET:/lineage GET:/temporary
                 GET:/temporary/{code} GET:/audit POST:/audit/checkpoint GET:/calendar GET:/events/{seq}
                 GET:/commands GET:/audit/export GET:/api/v1/status GET:/api/v1/export POST:/api/v1/checkpoint
                 GET:/published GET:/api/v1/actions/{id}/published
                 POST:/audit/evidence POST:/api/v1/actions/{id}/evidence",
        lists: "series contracts explain events search calendar proposals accounts imports prices versions
                closes approvals corrections exceptions batches",
        commands: "actions/{id}/preview proposals/{id}/preview verify",
    },
    Rights {
        roles: &[BackOffice, Operator],
        routes: "GET:/terms POST:/terms",
        lists: "",
        commands: "draft import/contracts import/positions import/trades import/transfers import/exercises
                   import/closes import/prices import/accounts actions actions/{id}/amend closes
                   actions/{id}/postpone actions/{id}/hand-back import/nominations",
    },
    Rights {
        roles: &[Operator],
        routes: "",
        lists: "",
        commands: "actions/{id}/approve actions/{id}/apply apply actions/{id}/withdraw actions/{id}/reverse
                   actions/{id}/correct correct transfer seal holidays expire contracts/{code}/terminate
                   terminate proposals/{id}/approve proposals/{id}/reject rebuild move-expiry night
                   import/holidays policy/letterhead actions/{id}/publish",
    },
    Rights {
        roles: &[Admin],
        routes: "GET:/admin",
        lists: "users",
        commands: "policy policy/strict policy/market users users/{name}/rotate users/{name}/revoke",
    },
];

impl Rights {
    fn names(&self) -> Vec<String> {
        let under = |names: &str, prefix: &str| {
            Vec::from_iter(names.split_whitespace().map(|name| format!("{prefix}{name}")))
        };
        let forms = self.commands.replace(['{', '}'], "").replace('/', "_");
        [
            under(&forms, "GET:/commands/"),
            under(&forms, "POST:/commands/"),
            under(self.routes, ""),
            under(self.lists, "GET:/api/v1/"),
            under(self.lists, "GET:/lists/"),
            under(self.commands, "POST:/api/v1/"),
            under(self.commands, "POST:/do/"),
        ]
        .concat()
    }
}

fn name(route: &Route) -> String {
    format!("{}:{}", route.method, route.path)
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Verdict {
    Admitted,
    Unknown,
    Forbidden,
    Forged,
}

fn verdict(request: &http::Request) -> Verdict {
    let response = request.send();
    match response.status {
        401 if response.header("www-authenticate") == "Bearer" => Verdict::Unknown,
        303 if response.header("location").starts_with("/sign-in?next=") => Verdict::Unknown,
        403 if response.body.contains("stale form") => Verdict::Forged,
        403 => Verdict::Forbidden,
        405 | 500.. => panic!("{request:?} gave {response:?}"),
        _ => Verdict::Admitted,
    }
}

#[test]
fn every_route_is_in_the_table_of_rights() {
    let expected = RIGHTS.iter().flat_map(Rights::names).chain(PUBLIC.split_whitespace().map(String::from));
    let expected = BTreeSet::from_iter(expected);
    let actual = routes::routes().iter().map(name).collect();
    assert_eq!(Vec::from_iter(expected.symmetric_difference(&actual)), [""; 0]);
}

#[test]
fn every_route_admits_its_roles_and_nobody_else() {
    let served = Served::start(Clock::default());
    let users = [Auditor, BackOffice, Operator, Admin, Member].map(|role| (role, served.token(role)));
    for route in routes::routes() {
        let name = name(&route);
        let path = route.path.replace(['{', '}'], "");
        let request = served.request(route.method.as_str(), &path);
        if PUBLIC.split_whitespace().any(|public| public == name) {
            assert_eq!(verdict(&request), Verdict::Admitted, "{name}");
            continue;
        }
        let stranger = request.clone().bearer("exd_0").header("Cookie", &served.session("exd_0").0);
        assert_eq!([&request, &stranger].map(verdict), [Verdict::Unknown; 2], "{name}");

        let rights = RIGHTS.iter().find(|rights| rights.names().contains(&name)).expect(&name);
        for (role, token) in &users {
            let ((cookie, csrf), (_, other_csrf)) = (served.session(token), served.session(token));
            let by_cookie = request.clone().header("Cookie", &cookie);
            // The one that passes comes last, since it may be the sign-out.
            let callers = [
                request.clone().bearer(token),
                by_cookie.clone(),
                by_cookie.clone().form(&[("csrf", &other_csrf)]),
                by_cookie.form(&[("csrf", &csrf)]),
            ];
            let due = if rights.roles.contains(role) { Verdict::Admitted } else { Verdict::Forbidden };
            let forged =
                if due == Verdict::Admitted && route.method == "POST" { Verdict::Forged } else { due };
            let expected = match path.starts_with("/api/") {
                true => [due, Verdict::Unknown, Verdict::Unknown, Verdict::Unknown],
                false => [Verdict::Unknown, forged, forged, due],
            };
            assert_eq!(callers.each_ref().map(verdict), expected, "{name} as {role}");
        }
    }
}

/// So a page that is opened to members by mistake still shows them nothing.
#[test]
fn a_members_ledger_answers_no_question_and_takes_no_command() {
    let served = Served::start(Clock::default());
    let ledger = Ledger { member: "M1".parse().ok(), ..served.app.settings.ledger.clone() };
    let holiday = || SetHoliday { date: "2020-01-15".parse().unwrap(), is_holiday: true };
    let errors = http::RUNTIME.block_on(async {
        [
            ledger.status().await.err(),
            ledger.contracts(&Query::default()).await.err(),
            ledger.verify(None).await.err(),
            ledger.try_out(holiday()).await.err(),
            ledger.execute(holiday()).await.err(),
        ]
    });
    for error in errors {
        assert!(matches!(&error, Some(Error::Refused(it)) if it.name() == "closed_to_members"), "{error:?}");
    }
}
