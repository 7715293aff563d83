//! The server, as another system or a browser meets it.

mod client;
mod commands;
mod console;
mod idempotency;
mod interruptions;
mod lists;
mod members;
mod pool;
mod problems;
mod schema;
mod users;

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;

use crate::support::http::{Request, Response};
use crate::support::{Ledger, Server};

/// A server with a user of each role, named after it. Every answer is checked against `/openapi.json`.
struct Api {
    ledger: Ledger,
    server: Server,
    tokens: [(&'static str, String); 4],
    document: Value,
    /// The document's operations that have answered 200.
    used: RefCell<BTreeSet<String>>,
}

impl Api {
    fn on(ledger: Ledger) -> Self {
        let tokens = ["auditor", "back-office", "operator", "admin"].map(|role| {
            (role, text(&ledger.json(&format!("--actor owner user add {role} --role {role}"))["token"]))
        });
        let server = Server::start(&ledger);
        let document = server.get("/openapi.json").send().is(200).json();
        Self { ledger, server, tokens, document, used: RefCell::default() }
    }

    fn token(&self, role: &str) -> &str {
        &self.tokens.iter().find(|(name, _)| *name == role).unwrap().1
    }

    fn file(&self, name: &str) -> String {
        fs::read_to_string(self.ledger.folder.join(name)).unwrap()
    }

    /// A command, not yet sent.
    fn command(&self, role: &str, path: &str) -> Request {
        self.server.post(&format!("/api/v1/{path}")).bearer(self.token(role))
    }

    #[track_caller]
    fn checked(&self, method: &str, path: &str, response: Response) -> Response {
        let operation = schema::check(&self.document, method, &format!("/api/v1/{path}"), &response);
        self.used.borrow_mut().extend((response.status == 200).then_some(operation));
        response
    }

    #[track_caller]
    fn get(&self, path: &str) -> Response {
        self.checked(
            "get",
            path,
            self.server.get(&format!("/api/v1/{path}")).bearer(self.token("admin")).send(),
        )
    }

    #[track_caller]
    fn post(&self, role: &str, path: &str, body: Value) -> Response {
        self.checked("post", path, self.command(role, path).json(&body).send())
    }

    #[track_caller]
    fn ok(&self, role: &str, path: &str, body: Value) -> Value {
        self.post(role, path, body).is(200).json()
    }

    /// Must be refused by this name, and append nothing.
    #[track_caller]
    fn refused(&self, role: &str, path: &str, body: Value, status: u16, name: &str) {
        let head = self.ledger.head();
        assert_problem(self.post(role, path, body), status, name);
        assert_eq!(self.ledger.head(), head, "{path} was refused, yet appended events");
    }

    /// The document's paths with this method that have not yet answered 200.
    fn unused(&self, method: &str) -> Vec<&str> {
        let paths = self.document["paths"].as_object().unwrap().iter();
        let offered = paths.filter(|(_, methods)| methods[method].is_object()).map(|(path, _)| path.as_str());
        offered.filter(|path| !self.used.borrow().contains(&format!("{method} {path}"))).collect()
    }

    /// Gives the session's cookie.
    #[track_caller]
    fn sign_in(&self, token: &str) -> String {
        let response = self.server.post("/sign-in").form(&[("token", token)]).send().is(303);
        response.header("set-cookie").split(';').next().unwrap().into()
    }

    fn page(&self, cookie: &str, path: &str) -> Response {
        self.server.get(path).header("Cookie", cookie).send()
    }
}

#[track_caller]
fn assert_problem(response: Response, status: u16, name: &str) {
    let problem = response.json();
    assert_eq!((response.status, text(&problem["name"]).as_str()), (status, name), "{problem}");
    assert_eq!(problem["status"], status);
    assert_eq!(response.header("content-type"), "application/problem+json");
}

#[track_caller]
fn text(value: &Value) -> String {
    value.as_str().unwrap_or_else(|| panic!("{value} is no string")).into()
}
