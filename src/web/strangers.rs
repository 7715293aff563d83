//! The bodies of people who are not signed in. They are read before a permit is taken, and little is kept of them,
//! so that sending one slowly holds nobody up.

use axum::{
    body::to_bytes,
    extract::Request,
    http::StatusCode,
    response::{IntoResponse, Redirect, Response},
};
use tokio::time::timeout;

use super::{
    App,
    html::address,
    problem::{Problem, Result},
    request::{is_foreign, read_parts, too_slow},
};
use crate::commands::{Definition, Input};

const MAX_SIGN_IN: usize = 8 << 10;
const MAX_FORM: usize = 2 << 20;
const EXPIRED: &str = "Your session had ended, so this form was not sent. Check it, and send it again.";

pub async fn buffered(app: &App, request: Request) -> Result<Request> {
    let (parts, body) = request.into_parts();
    let bytes = timeout(app.clock.stranger_time, to_bytes(body, MAX_SIGN_IN)).await.map_err(too_slow)?;
    let bytes = bytes.map_err(|_| {
        Problem::new(StatusCode::PAYLOAD_TOO_LARGE, "body_too_large", "this is too large to be a sign-in")
    })?;
    Ok(Request::from_parts(parts, bytes.into()))
}

/// A form whose session has ended waits, unsent, for its user to sign in again.
pub async fn sign_in_first(app: &App, command: &'static Definition, request: Request) -> Result<Response> {
    let mut values = Input::default();
    if !is_foreign(request.headers()) {
        // Whatever has arrived is worth keeping, even if the rest does not.
        timeout(app.clock.stranger_time, read_parts(&mut values, request, MAX_FORM)).await.ok();
    }
    let next = if values.names().next().is_some() {
        format!("/results/{}", app.submissions.hold(None, command, values, EXPIRED).await?)
    } else {
        address::of(command)
    };
    Ok(Redirect::to(&address::with_query("/sign-in", &[("next", &next)])).into_response())
}
