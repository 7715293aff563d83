//! Every route, and who may use it. The router is made from this table alone, so no route lacks a guard.

use std::{sync::Arc, time::Instant};

use axum::{
    Router,
    extract::{DefaultBodyLimit, Request},
    http::{HeaderValue, Method, StatusCode, header},
    middleware::{Next, from_fn},
    response::{IntoResponse, Response},
    routing::{get, post},
};

use super::{
    App, api, evidence, guard, html, pages, probes,
    problem::{Problem, Refused},
    request::MAX_BODY,
    route::{Access, Route, route},
};
use crate::{
    commands::{self, ALL, Definition},
    domain::Role,
};

/// No script runs, and nothing is fetched from anywhere else.
const POLICY: &str = "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

pub fn routes() -> Vec<Route> {
    use Access::{Api, Console, Probe, Public};
    let read = Console(Role::Auditor);
    let for_all = |route: Route| Route { admits_members: true, ..route };
    let asking_provider = |route: Route| Route { asks_provider: true, ..route };
    let mut routes = vec![
        route(Method::GET, "/healthz", Probe, probes::ready),
        route(Method::GET, "/readyz", Probe, probes::ready),
        route(Method::GET, "/metrics", Probe, probes::metrics),
        route(Method::GET, "/openapi.json", Public, api::openapi::document),
        route(Method::GET, "/assets/{name}", Public, pages::asset),
        route(Method::GET, "/sign-in", Public, pages::sign_in::form),
        route(Method::POST, "/sign-in", Public, pages::sign_in::submit),
        asking_provider(route(Method::GET, pages::login::START, Public, pages::login::start)),
        asking_provider(route(Method::GET, pages::login::CALLBACK, Public, pages::login::finish)),
        for_all(route(Method::POST, "/sign-out", read, pages::sign_in::sign_out)),
        for_all(route(Method::GET, "/", read, pages::home)),
        route(Method::GET, "/calendar", read, pages::calendar::page),
        route(Method::GET, "/book", read, pages::book::page),
        route(Method::GET, "/actions", read, pages::actions::page),
        route(Method::GET, "/actions/{id}", read, pages::action::page),
        for_all(route(Method::GET, "/actions/{id}/statement", read, pages::statement::page)),
        for_all(route(Method::GET, "/statement", read, pages::statement::page)),
        route(Method::GET, "/terms", Console(Role::BackOffice), pages::terms::page),
        Route {
            takes_notice: true,
            ..route(Method::POST, "/terms", Console(Role::BackOffice), pages::submit::notice)
        },
        route(Method::GET, "/proposals/{id}", read, pages::proposal::page),
        route(Method::GET, "/lineage", read, pages::lineage::page),
        route(Method::GET, "/temporary", read, pages::temporary::index),
        route(Method::GET, "/temporary/{code}", read, pages::temporary::page),
        route(Method::GET, "/audit", read, pages::audit::page),
        route(Method::POST, "/audit/checkpoint", read, evidence::checkpoint),
        route(Method::GET, "/audit/export", read, evidence::export),
        route(Method::POST, "/api/v1/checkpoint", Api(Role::Auditor), evidence::checkpoint),
        route(Method::GET, "/api/v1/export", Api(Role::Auditor), evidence::export),
        route(Method::GET, "/published", read, evidence::statements),
        route(Method::GET, "/api/v1/actions/{id}/published", Api(Role::Auditor), evidence::statements),
        route(Method::POST, "/audit/evidence", read, evidence::of_action),
        route(Method::POST, "/api/v1/actions/{id}/evidence", Api(Role::Auditor), evidence::of_action),
        route(Method::GET, "/events/{seq}", read, pages::event::page),
        route(Method::GET, "/admin", Console(Role::Admin), pages::admin::page),
        route(Method::GET, "/commands", read, pages::commands::index),
        for_all(route(Method::GET, "/results/{id}", read, pages::result::page)),
    ];
    for definition in ALL.iter() {
        let admits_members = definition.is_open_to_members();
        routes.extend(routes_of(definition).into_iter().map(|route| Route { admits_members, ..route }));
    }
    routes
}

/// A definition's routes, in the API and in the console.
fn routes_of(definition: &'static Definition) -> Vec<Route> {
    let path = definition.about.path;
    let api = format!("/api/v1{path}");
    let role = definition.about.role;
    let counted = |route: Route| Route { command: Some(definition), ..route };
    if let Some(lister) = definition.lister() {
        let page = move |call| pages::list::page(call, definition, lister);
        return vec![
            counted(route(Method::GET, api, Access::Api(role), move |call| api::list(call, definition))),
            counted(route(Method::GET, format!("/lists{path}"), Access::Console(role), page)),
        ];
    }
    if definition.method == commands::Method::Get {
        return vec![counted(route(Method::GET, api, Access::Api(role), move |call| {
            api::get(call, definition)
        }))];
    }
    let writes = definition.writes();
    let takes_notice = definition.name() == "draft" || definition.field("source").is_some();
    let bare =
        definition.fields.iter().find(|field| field.is_required && field.is_file()).map(|field| field.name);
    let form = html::address::form(definition);
    let submit = |path: &str| {
        let handler = move |call| pages::submit::submit(call, definition);
        Route {
            writes,
            takes_notice,
            form: Some(definition),
            ..counted(route(Method::POST, path, Access::Console(role), handler))
        }
    };
    vec![
        Route {
            bare,
            writes,
            takes_notice,
            ..counted(route(Method::POST, api, Access::Api(role), move |call| api::post(call, definition)))
        },
        route(Method::GET, &form, Access::Console(role), move |call| pages::commands::form(call, definition)),
        submit(&form),
        submit(&format!("/do{path}")),
    ]
}

pub fn router(app: &Arc<App>) -> Router {
    let add = |router: Router, route: Route| {
        let app = app.clone();
        let route = Arc::new(route);
        let path = route.path.clone();
        let is_post = route.method == Method::POST;
        let handler = move |request: Request| measured(app, route, request);
        router.route(&path, if is_post { post(handler) } else { get(handler) })
    };
    let wrong_method = || async {
        Problem::new(StatusCode::METHOD_NOT_ALLOWED, "wrong_method", "lists take GET, and commands take POST")
    };
    routes()
        .into_iter()
        .fold(Router::new(), add)
        .method_not_allowed_fallback(wrong_method)
        .fallback(nowhere)
        .layer(DefaultBodyLimit::max(MAX_BODY))
        .layer(from_fn(around))
}

async fn measured(app: Arc<App>, route: Arc<Route>, request: Request) -> Response {
    let start = Instant::now();
    let response = guard::detached(app.clone(), route.clone(), request).await;
    let refusal = Refused::name_in(&response);
    if let Some(name) = refusal {
        app.metrics.count_refusal(name);
    }
    if let Some(command) = route.command {
        app.metrics.count_command(command, start.elapsed(), refusal);
    }
    response
}

/// Logs each request, without its query, and sets the headers that every answer has.
async fn around(request: Request, next: Next) -> Response {
    let method = request.method().clone();
    let path = request.uri().path().to_owned();
    let start = Instant::now();
    let mut response = next.run(request).await;
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-store"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    let ms = start.elapsed().as_millis() as u64;
    tracing::info!(%method, path, status = response.status().as_u16(), ms, refusal = Refused::name_in(&response));
    response
}

async fn nowhere(uri: axum::http::Uri) -> Response {
    let problem = Problem::not_found();
    if uri.path().starts_with("/api") {
        return problem.into_response();
    }
    pages::refused(&html::Viewer::default(), &problem)
}
