//! Errors, as `application/problem+json` or as a page.

use axum::{
    Extension,
    http::{StatusCode, header},
    response::{IntoResponse, Response},
};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::json;

use crate::{
    commands::{Diagnostic, Failure, Reply, Report, Style},
    domain::refusal::Refusal,
    formats::document::Document,
    ledger::{Error, StoreError},
};

pub const PROBLEM_JSON: &str = "application/problem+json";

pub struct Problem {
    pub status: StatusCode,
    pub diagnostic: Box<Diagnostic>,
    /// What a page shows beside it.
    pub context: Option<Box<Document>>,
}

/// Why a request was refused, or failed.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Problem")]
pub struct ProblemBody {
    r#type: String,
    title: String,
    status: u16,
    #[serde(flatten)]
    report: Report,
}

/// Marks a response with its refusal's name, for the log and the metrics, since a page or a redirect does not show it.
#[derive(Clone, Copy)]
pub struct Refused(&'static str);

impl Refused {
    /// A stored rejection that is sent again under its `Idempotency-Key`.
    pub const REPLAYED: Self = Self("replayed");

    /// For an answer that stands, and yet may show that a check has failed or a night is not complete.
    pub fn by_check(reply: &Reply) -> Option<Extension<Self>> {
        reply.failed_check.as_ref().map(|refusal| Extension(Self(refusal.name())))
    }

    pub fn name_in(response: &Response) -> Option<&'static str> {
        response.extensions().get::<Self>().map(|refused| refused.0)
    }
}

pub type Result<T, E = Problem> = std::result::Result<T, E>;

impl Problem {
    pub fn new(status: StatusCode, name: &'static str, detail: impl ToString) -> Self {
        Self { status, diagnostic: Box::new(Diagnostic::new(name, detail)), context: None }
    }

    pub fn bad_request(detail: impl ToString) -> Self {
        Self::new(StatusCode::BAD_REQUEST, "bad_request", detail)
    }

    pub fn not_found() -> Self {
        Self::new(
            StatusCode::NOT_FOUND,
            "not_found",
            "there is nothing at this address; /openapi.json lists the API's",
        )
    }

    pub fn name(&self) -> &'static str {
        self.diagnostic.name
    }

    pub fn mark(&self) -> Extension<Refused> {
        Extension(Refused(self.name()))
    }

    pub fn detail(&self) -> String {
        self.diagnostic.words(Style::Plain)
    }

    pub fn body(&self) -> String {
        let name = self.name();
        let body = ProblemBody {
            r#type: format!("urn:exdate:{name}"),
            title: name.replace('_', " "),
            status: self.status.as_u16(),
            report: self.diagnostic.report(),
        };
        json!(body).to_string()
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let challenge =
            (self.status == StatusCode::UNAUTHORIZED).then_some([(header::WWW_AUTHENTICATE, "Bearer")]);
        (self.status, self.mark(), challenge, [(header::CONTENT_TYPE, PROBLEM_JSON)], self.body())
            .into_response()
    }
}

impl<E> From<E> for Problem
where
    Failure: From<E>,
{
    fn from(failure: E) -> Self {
        let failure = Failure::from(failure);
        // To the API, a price that cannot be read is a bad value like any other.
        if let Error::Refused(refusal) = &failure.error
            && let Refusal::BadClose { fault } = &**refusal
        {
            return Self::from_failure(Refusal::bad_value("price", fault.clone()).into());
        }
        Self::from_failure(failure)
    }
}

impl Problem {
    fn from_failure(failure: Failure) -> Self {
        Self {
            status: status_of(&failure.error),
            diagnostic: Box::new(failure.diagnostic()),
            context: failure.context,
        }
    }
}

fn status_of(error: &Error) -> StatusCode {
    use Refusal::*;
    match error {
        Error::Refused(refusal) => match **refusal {
            UnknownAction { .. } | UnknownContract { .. } | UnknownProposal { .. } => StatusCode::NOT_FOUND,
            UnknownSeries { .. } | UnknownUser { .. } | UnknownName { .. } | UnknownEvent { .. } => {
                StatusCode::NOT_FOUND
            }
            ClosedToMembers => StatusCode::FORBIDDEN,
            LawBroken { .. } | NotLoaded(_) => StatusCode::INTERNAL_SERVER_ERROR,
            BadValue { .. } | UnknownField { .. } => StatusCode::BAD_REQUEST,
            BadRows { .. } | BadTerms { .. } | UnreadableFile { .. } | UnclearTable { .. } => {
                StatusCode::UNPROCESSABLE_ENTITY
            }
            _ => StatusCode::CONFLICT,
        },
        Error::Store(error) if error.is_unavailable() => StatusCode::SERVICE_UNAVAILABLE,
        Error::Store(StoreError::ReadOnly) => StatusCode::CONFLICT,
        _ => StatusCode::INTERNAL_SERVER_ERROR,
    }
}
