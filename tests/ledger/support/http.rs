//! A blocking HTTP client. It follows no redirect, and can hang up on a request.

use std::sync::LazyLock;
use std::time::Duration;

use reqwest::{Client, header::HeaderMap, redirect::Policy};
use serde_json::Value;
use tokio::{runtime::Runtime, task::JoinHandle};

/// Only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(180);

pub static RUNTIME: LazyLock<Runtime> = LazyLock::new(|| Runtime::new().unwrap());

/// It goes through no proxy, and each request has a connection of its own.
pub fn client() -> Client {
    let direct = Client::builder().no_proxy().redirect(Policy::none());
    direct.pool_max_idle_per_host(0).timeout(PATIENCE).build().unwrap()
}

#[derive(Debug)]
pub struct Request(reqwest::RequestBuilder);

impl Clone for Request {
    fn clone(&self) -> Self {
        Self(self.0.try_clone().unwrap())
    }
}

impl Request {
    pub(super) fn new(address: &str, method: &str, path: &str) -> Self {
        Self(client().request(method.parse().unwrap(), format!("http://{address}{path}")))
    }

    pub fn header(self, name: &str, value: &str) -> Self {
        Self(self.0.header(name, value))
    }

    pub fn bearer(self, token: &str) -> Self {
        Self(self.0.bearer_auth(token))
    }

    pub fn body(self, kind: &str, body: impl Into<Vec<u8>>) -> Self {
        Self(self.0.header("Content-Type", kind).body(body.into()))
    }

    pub fn json(self, body: &Value) -> Self {
        self.body("application/json", body.to_string())
    }

    pub fn form(self, fields: &[(&str, &str)]) -> Self {
        let body = form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
        self.body("application/x-www-form-urlencoded", body)
    }

    /// Sends it, and does not wait for the answer.
    pub fn start(&self) -> Pending {
        let request = self.clone().0;
        Pending(RUNTIME.spawn(async move {
            let response = request.send().await?;
            let status = response.status().as_u16();
            let headers = response.headers().clone();
            Ok(Response { status, headers, body: response.text().await? })
        }))
    }

    pub fn send(&self) -> Response {
        self.start().finish()
    }
}

/// Dropping it hangs up.
pub struct Pending(JoinHandle<reqwest::Result<Response>>);

impl Pending {
    pub fn finish(mut self) -> Response {
        RUNTIME.block_on(&mut self.0).unwrap().unwrap()
    }
}

impl Drop for Pending {
    fn drop(&mut self) {
        if !self.0.is_finished() {
            self.0.abort();
            RUNTIME.block_on(&mut self.0).ok();
        }
    }
}

#[derive(Debug)]
pub struct Response {
    pub status: u16,
    headers: HeaderMap,
    pub body: String,
}

impl Response {
    /// Empty if there is none.
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    #[track_caller]
    pub fn is(self, status: u16) -> Self {
        assert_eq!(self.status, status, "{}", self.body);
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).expect(&self.body)
    }
}
