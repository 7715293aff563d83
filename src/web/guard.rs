//! What every request goes through on the way to its handler.

use std::{net::SocketAddr, sync::Arc, time::Duration};

use axum::{
    RequestExt,
    extract::{ConnectInfo, RawPathParams, Request},
    http::{HeaderMap, Method, StatusCode, header},
    response::{IntoResponse, Redirect, Response},
};
use tokio::time::timeout;

use super::{
    App,
    call::Call,
    html::{Viewer, address},
    pages,
    problem::{Problem, Result},
    request::{is_foreign, read_body, read_pairs, too_slow},
    route::{Access, Route},
    sessions::Session,
    strangers,
};
use crate::{
    commands::Input,
    domain::{ProposalId, book::User},
    formats::draft,
    ledger::{Credential, Ledger, Notes, token_hash},
};

/// After this a list goes ahead out of turn, so that a few long downloads hold nobody up.
const LONGEST_WAIT_FOR_TURN: Duration = Duration::from_millis(500);

const STALE: &str =
    "This form was loaded in an earlier session, so it was not sent. Check it, and send it again.";

/// Runs a request on a thread of its own. A dropped request cannot cancel it half-way, and a long
/// decision holds no other request up.
pub async fn detached(app: Arc<App>, route: Arc<Route>, mut request: Request) -> Response {
    if route.access == Access::Public && route.method == Method::POST {
        request = match strangers::buffered(&app, request).await {
            Ok(request) => request,
            Err(problem) => return problem.into_response(),
        };
    }
    if let Some(command) = route.form
        && app.sessions.find(request.headers()).is_none()
    {
        return strangers::sign_in_first(&app, command, request).await.into_response();
    }
    let queue = match *route {
        Route { takes_notice: true, .. } => &app.notices,
        Route { access: Access::Probe, .. } => &app.probes,
        Route { asks_provider: true, .. } => &app.logins,
        Route { writes: true, .. } => &app.writers,
        _ => &app.readers,
    };
    let turn = match route.command {
        Some(command) if command.lister().is_some() => {
            timeout(LONGEST_WAIT_FOR_TURN, app.list_turns.clone().acquire_owned()).await.ok()
        }
        _ => None,
    };
    let permit = queue.clone().acquire_owned().await;
    let runtime = tokio::runtime::Handle::current();
    let work = move || {
        let _held_to_the_end = (permit, turn);
        runtime.block_on(answer(app, &route, request))
    };
    let answered = tokio::task::spawn_blocking(work).await;
    answered.unwrap_or_else(|_| {
        Problem::new(StatusCode::INTERNAL_SERVER_ERROR, "failed", "the request failed; see the server's log")
            .into_response()
    })
}

async fn answer(app: Arc<App>, route: &Route, request: Request) -> Response {
    let is_program = matches!(route.access, Access::Api(_) | Access::Probe);
    let wanted = request
        .uri()
        .path_and_query()
        .filter(|_| route.method == Method::GET)
        .map_or("/", |wanted| wanted.as_str())
        .to_owned();
    let mut viewer = Viewer::default();
    let mut is_known = false;
    let mut outcome = match admit(app, route, request).await {
        Ok(Admitted::Call(call)) => {
            viewer = Viewer::of(&call);
            is_known = call.user.is_some();
            handle(route, *call).await
        }
        Ok(Admitted::Page(page)) => Ok(page),
        Err(problem) => Err(problem),
    };
    if let Some(problem) = outcome.as_mut().err().filter(|problem| problem.status.is_server_error()) {
        tracing::error!(name = problem.name(), detail = problem.detail());
        // It may say where the database is.
        if !is_known {
            *problem = Problem::new(
                problem.status,
                problem.name(),
                "the server cannot answer now; its log says why",
            );
        }
    }
    match outcome {
        Ok(response) => response,
        Err(mut problem) if is_program => {
            if viewer.is_member() {
                problem.diagnostic.narrow_to_member();
            }
            problem.into_response()
        }
        Err(problem) if problem.status == StatusCode::UNAUTHORIZED => {
            Redirect::to(&address::with_query("/sign-in", &[("next", &wanted)])).into_response()
        }
        Err(problem) => pages::refused(&viewer, &problem),
    }
}

async fn handle(route: &Route, call: Call) -> Result<Response> {
    if !(route.takes_notice && route.writes) {
        return (route.handler)(call).await;
    }
    for (_, notice) in call.input.files().filter(|(field, _)| *field == "source") {
        draft::read_ahead(notice);
    }
    let _writer = call.app.writers.clone().acquire_owned().await;
    (route.handler)(call).await
}

enum Admitted {
    Call(Box<Call>),
    /// It is turned away, with a page that knows its user.
    Page(Response),
}

/// The body is read only once the user is known.
async fn admit(app: Arc<App>, route: &Route, mut request: Request) -> Result<Admitted> {
    let (mut call, session) = identify(app, route, &request).await?;
    if let (Access::Console(role) | Access::Api(role), Some(user)) = (route.access, &call.user)
        && !user.role.includes(role)
        && !(user.member.is_some() && route.admits_members)
    {
        let detail = format!(
            "this needs the role {role}, and {} has {}; ask someone who has it",
            user.name, user.role
        );
        let forbidden = Problem::new(StatusCode::FORBIDDEN, "forbidden", detail);
        return if session.is_some() {
            Ok(Admitted::Page(pages::refused(&Viewer::of(&call), &forbidden)))
        } else {
            Err(forbidden)
        };
    }
    let params = request.extract_parts::<RawPathParams>().await.map_err(|_| Problem::not_found())?;
    if route.method == Method::POST {
        let body = read_body(&mut call.input, request, route.bare);
        timeout(call.app.clock.body_time, body).await.map_err(too_slow)??;
        if is_foreign(&call.headers) && !matches!(route.access, Access::Api(_)) {
            return Err(stale_form());
        }
        let given = call.input.text("csrf").map(|given| token_hash(&given));
        call.input.remove("csrf");
        if session.is_some_and(|session| given != Some(token_hash(&session.csrf.to_string()))) {
            return Ok(Admitted::Page(of_another_session(call, route).await?));
        }
    }
    for (name, value) in &params {
        // A blank would count as absent, and "terminate this" would become "terminate all".
        let is_no_proposal = route.path.contains("/proposals/") && value.parse::<ProposalId>().is_err();
        if value.trim().is_empty() || is_no_proposal {
            return Err(Problem::not_found());
        }
        call.input.set(name, value);
    }
    Ok(Admitted::Call(Box::new(call)))
}

async fn identify(app: Arc<App>, route: &Route, request: &Request) -> Result<(Call, Option<Session>)> {
    let headers = request.headers().clone();
    let is_console = matches!(route.access, Access::Console(_));
    let mut ledger = Ledger {
        notes: Some(Notes::default()),
        refuses_unknown_names: is_console,
        ..app.settings.ledger.clone()
    };
    let session = app.sessions.find(&headers).filter(|_| is_console);
    let user = match route.access {
        Access::Public | Access::Probe => None,
        Access::Console(_) => Some(user_of(&ledger, session.map(|session| session.credential)).await?),
        Access::Api(_) => Some(user_of(&ledger, bearer(&headers)).await?),
    };
    if let Some(user) = &user {
        ledger.actor = user.name.clone();
        ledger.member = user.member.clone();
    }
    let mut query = Input::default();
    read_pairs(&mut query, request.uri().query().unwrap_or_default().as_bytes());
    let path = request.uri().path().to_owned();
    let peer = request.extensions().get::<ConnectInfo<SocketAddr>>().map(|peer| peer.0);
    let csrf = session.map(|session| session.csrf);
    Ok((Call { app, ledger, user, csrf, path, input: query.clone(), query, headers, peer }, session))
}

fn stale_form() -> Problem {
    Problem::new(
        StatusCode::FORBIDDEN,
        "stale_form",
        "this stale form is not from your session, so it was not sent",
    )
}

/// Its user may have signed in again in another tab, so what it holds is kept for them to send.
async fn of_another_session(call: Call, route: &Route) -> Result<Response> {
    let viewer = Viewer::of(&call);
    let Some(command) = route.form else { return Ok(pages::refused(&viewer, &stale_form())) };
    let id = call.app.submissions.hold(call.owner(), command, call.input.clone(), STALE).await?;
    Ok(pages::refused_with(&viewer, &stale_form(), ("Return to the form", &format!("/results/{id}"))))
}

fn bearer(headers: &HeaderMap) -> Option<Credential> {
    let (scheme, token) = headers.get(header::AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| Credential::Token(token_hash(token)))
}

async fn user_of(ledger: &Ledger, credential: Option<Credential>) -> Result<User> {
    let unknown = || {
        let detail = "this needs a user's token, as `Authorization: Bearer TOKEN`; an admin can make one";
        Problem::new(StatusCode::UNAUTHORIZED, "unauthenticated", detail)
    };
    ledger.authenticate(credential.ok_or_else(unknown)?).await?.ok_or_else(unknown)
}
