//! Signing in at the firm's own provider.

use std::time::Duration;

use axum::{
    http::{StatusCode, header},
    response::{AppendHeaders, IntoResponse, Redirect, Response},
};
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use url::Url;

use super::sign_in;
use crate::{
    ledger::{Credential, secret},
    web::{
        call::Call,
        cookies,
        oidc::{Attempt, Fault, Provider},
        problem::{Problem, Result},
    },
};

pub const START: &str = "/sign-in/start";
pub const CALLBACK: &str = "/sign-in/callback";

const LIFETIME: Duration = Duration::from_secs(10 * 60);
/// A browser drops a cookie of over 4 KiB.
const MAX_NEXT: usize = 1024;

pub async fn start(call: Call) -> Result<Response> {
    let attempt = Attempt(secret()?);
    let address = match provider(&call)?.begin(attempt, callback(&call)?).await {
        Ok(address) => address,
        Err(fault) => return Ok(sign_in::refused(&call, &fault.into())),
    };
    let next = Some(sign_in::destination(&call)).filter(|next| next.len() <= MAX_NEXT).unwrap_or_default();
    let value = format!("{}.{}", attempt.0, utf8_percent_encode(&next, NON_ALPHANUMERIC));
    let cookie = cookies::set(cookie_name(&call), &value, LIFETIME, call.is_secure());
    Ok(([(header::SET_COOKIE, cookie)], Redirect::to(address.as_str())).into_response())
}

pub async fn finish(mut call: Call) -> Result<Response> {
    provider(&call)?;
    let Some(code) = call.input.text("code") else {
        // Anyone can write this address, so its words are not shown.
        let error = call.input.text("error").map(|error| String::from_iter(error.chars().take(40)));
        tracing::info!(?error, "the login provider gave no code");
        let detail = "the provider did not sign you in; try again, or tell your admin";
        return Ok(sign_in::refused(
            &call,
            &Problem::new(StatusCode::UNAUTHORIZED, "sign_in_denied", detail),
        ));
    };
    let Some((attempt, next)) = begun(&call) else {
        let detail =
            "this sign-in was not begun in this browser, or began over ten minutes ago; sign in again";
        return Ok(sign_in::refused(&call, &Problem::new(StatusCode::UNAUTHORIZED, "sign_in_stale", detail)));
    };
    call.input.set("next", next);
    let response = match identify(&call, attempt, code).await {
        Ok(credential) => sign_in::admitted(&call, credential)?,
        Err(problem) if problem.status.is_server_error() && problem.status != StatusCode::BAD_GATEWAY => {
            return Err(problem);
        }
        Err(problem) => sign_in::refused(&call, &problem),
    };
    Ok((
        AppendHeaders([(header::SET_COOKIE, cookies::clear(cookie_name(&call), call.is_secure()))]),
        response,
    )
        .into_response())
}

/// The attempt that this browser began and the provider has answered, and the page to go on to.
fn begun(call: &Call) -> Option<(Attempt, String)> {
    let (secret, next) = cookies::get(cookie_name(call), &call.headers)?.split_once('.')?;
    let attempt = Attempt(secret.parse().ok()?);
    let next = percent_decode_str(next).decode_utf8_lossy().into_owned();
    (call.input.text("state")? == attempt.state()).then_some((attempt, next))
}

async fn identify(call: &Call, attempt: Attempt, code: String) -> Result<Credential> {
    let login = provider(call)?.finish(attempt, callback(call)?, code).await?;
    call.ledger.credential_of(&login).await?.ok_or_else(|| {
        let detail = format!(
            "you are {} at {}, and no current user has that login; ask your admin to add you",
            login.subject, login.issuer
        );
        Problem::new(StatusCode::UNAUTHORIZED, "unknown_login", detail)
    })
}

/// The cookie holds the attempt's secret, a full stop, and the page to go on to. The prefix keeps a neighbouring
/// site from planting one, and a browser allows it only with TLS.
fn cookie_name(call: &Call) -> &'static str {
    if call.is_secure() { "__Host-exdate_sign_in" } else { "exdate_sign_in" }
}

fn provider(call: &Call) -> Result<&Provider> {
    call.app.settings.provider.as_ref().ok_or_else(Problem::not_found)
}

/// By the address that the browser used. The provider accepts only those that are registered with it.
fn callback(call: &Call) -> Result<Url> {
    call.find_public_url().and_then(|site| site.join(CALLBACK).ok()).ok_or_else(Problem::not_found)
}

/// The cause goes only to the log, since it may describe the network.
impl From<Fault> for Problem {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Provider(cause) => {
                tracing::warn!("the login provider failed: {cause}");
                let detail =
                    "the login provider failed, and the server's log says why; try again, or tell your admin";
                Self::new(StatusCode::BAD_GATEWAY, "provider_failed", detail)
            }
            Fault::Token(cause) => {
                tracing::warn!("the login provider's answer is refused: {cause}");
                let detail = "the provider's answer does not prove who you are, and the server's log says why; tell your admin";
                Problem::new(StatusCode::UNAUTHORIZED, "bad_id_token", detail)
            }
        }
    }
}
