//! The console's pages.

pub mod action;
pub mod actions;
pub mod admin;
pub mod audit;
pub mod book;
pub mod calendar;
pub mod commands;
pub mod event;
mod graph;
pub mod lineage;
pub mod list;
pub mod login;
mod member;
pub mod proposal;
pub mod result;
pub mod sign_in;
pub mod statement;
pub mod submit;
pub mod temporary;
pub mod terms;
mod today;

use axum::{
    http::header,
    response::{IntoResponse, Response},
};
use maud::{Markup, html};

use super::{
    call::Call,
    html::Viewer,
    problem::{Problem, Result},
};

pub async fn home(call: Call) -> Result<Response> {
    match call.ledger.member.clone() {
        Some(member) => member::page(call, member).await,
        None => today::page(call).await,
    }
}

pub async fn asset(call: Call) -> Result<Response> {
    let (kind, text) = match call.input.text("name").as_deref() {
        Some("console.css") => ("text/css", include_str!("../assets/console.css")),
        Some("icon.svg") => ("image/svg+xml", include_str!("../assets/icon.svg")),
        _ => return Err(Problem::not_found()),
    };
    Ok(([(header::CONTENT_TYPE, kind)], text).into_response())
}

/// For a request that has no page or form of its own to return to.
pub fn refused(viewer: &Viewer, problem: &Problem) -> Response {
    refused_with(viewer, problem, ("Go to today", "/"))
}

pub fn refused_with(viewer: &Viewer, problem: &Problem, (words, target): (&str, &str)) -> Response {
    let title = if problem.status.is_server_error() { "This failed" } else { "This cannot be done" };
    let body = html! {
        (viewer.refusal(&problem.diagnostic))
        p.tools { a href=(target) { (words) } }
    };
    (problem.status, problem.mark(), viewer.page(None, title, body)).into_response()
}

/// For a person whose confirmation, or reading, has been overtaken.
fn effect_changed() -> Markup {
    html! {
        p.refusal role="alert" {
            strong { "Nothing was saved. " }
            "The book changed after you were shown the effect. This is the effect now."
        }
    }
}
