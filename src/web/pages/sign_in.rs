//! Signing in and out.

use axum::{
    http::{StatusCode, header},
    response::{IntoResponse, Redirect, Response},
};
use maud::html;

use crate::{
    ledger::{Credential, token_hash},
    web::{
        call::Call,
        html::{Viewer, address},
        problem::{Problem, Result},
    },
};

pub async fn form(call: Call) -> Result<Response> {
    Ok(page(&call, None))
}

fn page(call: &Call, problem: Option<&Problem>) -> Response {
    let demo_users = &call.app.settings.demo_users;
    let body = html! {
        @if let Some(problem) = problem { (Viewer::default().refusal(&problem.diagnostic)) }
        @if destination(call).starts_with("/results/") { p.banner { "Your session has ended. Sign in to return to your form." } }
        @if call.app.settings.provider.is_some() {
            // A link, since the pages' policy lets no form lead to another site.
            p.tools { a.button href=(address::with_query("/sign-in/start", &[("next", &destination(call))])) { "Use your firm's login" } }
            h2 { "Or use a token" }
        }
        form.command method="post" action="/sign-in" {
            input type="hidden" name="next" value=(destination(call));
            div.field.wide {
                label for="token" { "token" }
                input #token type="password" name="token" required autofocus[call.app.settings.provider.is_none()] autocomplete="current-password";
                small { "Your admin gives you one." }
            }
            div.submit {
                button { "Sign in" }
            }
        }
        @if !demo_users.is_empty() {
            h2 { "Or try the demo as" }
            form.tools method="post" action="/sign-in" {
                @for (user, token) in demo_users {
                    button name="token" value=(token) { (user.role) }
                }
            }
        }
    };
    Viewer::default().page(None, "Sign in", body)
}

pub(super) fn refused(call: &Call, problem: &Problem) -> Response {
    (problem.status, page(call, Some(problem))).into_response()
}

pub(super) fn admitted(call: &Call, credential: Credential) -> Result<Response> {
    let cookie = call.app.sessions.open(credential, call.is_secure())?;
    Ok(([(header::SET_COOKIE, cookie)], Redirect::to(&destination(call))).into_response())
}

pub(super) fn destination(call: &Call) -> String {
    call.input.text("next").filter(|path| address::is_local(path)).unwrap_or_else(|| "/".into())
}

pub async fn submit(call: Call) -> Result<Response> {
    let token = Credential::Token(token_hash(&call.input.text("token").unwrap_or_default()));
    if call.ledger.authenticate(token).await?.is_some() {
        return admitted(&call, token);
    }
    // A right token always passes, so nobody can lock others out from behind the same proxy.
    let problem = match call.peer.is_some_and(|peer| call.app.sessions.fail(peer.ip())) {
        true => Problem::new(
            StatusCode::TOO_MANY_REQUESTS,
            "too_many_sign_ins",
            "too many sign-ins have failed; wait a minute",
        ),
        false => Problem::new(
            StatusCode::UNAUTHORIZED,
            "unknown_token",
            "that is no user's token, or it was revoked or has expired; ask your admin for a new one",
        ),
    };
    Ok(refused(&call, &problem))
}

pub async fn sign_out(call: Call) -> Result<Response> {
    if let Some(user) = call.owner() {
        call.app.submissions.forget(user);
    }
    Ok((
        [(header::SET_COOKIE, call.app.sessions.close(&call.headers, call.is_secure()))],
        Redirect::to("/sign-in"),
    )
        .into_response())
}
