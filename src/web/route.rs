//! One address, who may use it, and its handler.

use axum::{http::Method, response::Response};
use futures_util::future::LocalBoxFuture;

use super::{call::Call, problem::Result};
use crate::{commands::Definition, domain::Role};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Access {
    Public,
    /// Public too, but asked by programs, which get no page.
    Probe,
    /// By a session's cookie, and for a POST its CSRF token.
    Console(Role),
    /// By a bearer token. A cookie counts for nothing here, so no other site can call it.
    Api(Role),
}

type Handler = Box<dyn Fn(Call) -> LocalBoxFuture<'static, Result<Response>> + Send + Sync>;

pub struct Route {
    pub method: Method,
    pub path: String,
    pub access: Access,
    /// Whether a member's user may use it too. What it then sees is for `commands/members.rs` to say.
    pub admits_members: bool,
    /// The field that a bare file in the body stands for.
    pub bare: Option<&'static str>,
    /// It queues among the writers, so that pages answer during a run.
    pub writes: bool,
    /// It may carry a PDF, which is read in a queue of its own before it takes any writer's place.
    pub takes_notice: bool,
    /// It waits for the login provider, in a queue of its own, so that a slow one holds no page up.
    pub asks_provider: bool,
    /// The command whose form is posted here.
    pub form: Option<&'static Definition>,
    /// The command or list that it carries out, under whose name it is counted.
    pub command: Option<&'static Definition>,
    pub handler: Handler,
}

pub fn route<F: Future<Output = Result<Response>> + 'static>(
    method: Method,
    path: impl Into<String>,
    access: Access,
    handler: impl Fn(Call) -> F + Send + Sync + 'static,
) -> Route {
    Route {
        method,
        path: path.into(),
        access,
        admits_members: false,
        bare: None,
        writes: false,
        takes_notice: false,
        asks_provider: false,
        form: None,
        command: None,
        handler: Box::new(move |call| Box::pin(handler(call))),
    }
}
