//! A request that is sent again under its `Idempotency-Key` gets the first answer, and does nothing.
//!
//! A command's answer is stored in its own transaction. So if two requests with one key race, even on two
//! servers, the second finds the first's answer there and rolls back.

use axum::{
    Extension,
    http::{StatusCode, header},
    response::{IntoResponse, Response},
};
use serde_json::Value;

use crate::{
    commands::Definition,
    domain::{Digest, Seq},
    formats::document::Json,
    ledger::KeptAnswer,
    web::{
        call::Call,
        problem::{PROBLEM_JSON, Problem, Refused, Result},
        request::digest,
    },
};

const MAX_KEY: usize = 255;

pub struct Key {
    user: Seq,
    key: String,
    request: Digest,
}

impl Key {
    pub fn of(call: &Call, command: &Definition) -> Result<Option<Self>> {
        let (Some(key), Some(user)) = (call.headers.get("idempotency-key"), &call.user) else {
            return Ok(None);
        };
        let Some(key) = key.to_str().ok().map(strip_quotes).filter(|key| (1..=MAX_KEY).contains(&key.len()))
        else {
            return Err(Problem::bad_request(format!(
                "an Idempotency-Key is 1 to {MAX_KEY} ASCII characters"
            )));
        };
        Ok(Some(Self {
            user: user.seq,
            key: key.to_owned(),
            request: digest(command.about.path, &call.input),
        }))
    }

    pub async fn answer_once(
        self,
        Call { ledger, input, .. }: Call,
        command: &'static Definition,
    ) -> Result<Response> {
        if let Some(first) = ledger.kept_answer(self.user, &self.key).await? {
            return self.repeat(first);
        }
        let mut transaction = ledger.transaction();
        let outcome = command.run(input, &mut transaction).await.map_err(Problem::from);
        let mark = match &outcome {
            Ok(reply) => Refused::by_check(reply),
            Err(problem) => Some(problem.mark()),
        };
        let (status, body, kept) = match outcome {
            Ok(reply) => (StatusCode::OK, text_of(&reply.document.json), without_token(reply.document.json)),
            Err(problem) if problem.status.is_client_error() => {
                (problem.status, problem.body(), problem.body())
            }
            // The outcome is not settled, so a repeat must try again.
            Err(problem) => return Err(problem),
        };
        let answer = KeptAnswer { request: self.request, status: status.as_u16(), body: kept };
        let first = if status.is_success() && transaction.has_written() {
            transaction.commit_with_answer(self.user, &self.key, &answer).await?
        } else {
            transaction.roll_back().await;
            // Nothing was written, so the answer stands even where it cannot be kept, as on a standby.
            let kept = ledger.keep_answer(self.user, &self.key, &answer).await;
            kept.inspect_err(|error| tracing::warn!(%error, "an answer could not be kept")).unwrap_or(None)
        };
        match first {
            Some(first) => self.repeat(first),
            None => Ok((mark, respond(status, body)).into_response()),
        }
    }

    fn repeat(&self, first: KeptAnswer) -> Result<Response> {
        if first.request != self.request {
            let detail = "this Idempotency-Key was used for a different request; use a new key";
            return Err(Problem::new(StatusCode::UNPROCESSABLE_ENTITY, "idempotency_key_reused", detail));
        }
        let status = StatusCode::from_u16(first.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        let is_incomplete_batch =
            || serde_json::from_str(&first.body).is_ok_and(|body: Value| body["complete"] == false);
        let mark = (!status.is_success() || is_incomplete_batch()).then_some(Extension(Refused::REPLAYED));
        Ok((mark, respond(status, first.body)).into_response())
    }
}

/// The header is specified as a quoted string, and many clients send it bare.
fn strip_quotes(key: &str) -> &str {
    key.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(key)
}

/// A token is shown once, and never stored.
fn without_token(mut answer: Json) -> String {
    if let Some(token) = answer.value.get_mut("token") {
        *token = Value::Null;
    }
    text_of(&answer)
}

fn text_of(answer: &Json) -> String {
    serde_json::to_string(answer).unwrap_or_default()
}

fn respond(status: StatusCode, body: String) -> Response {
    let kind = if status.is_success() { "application/json" } else { PROBLEM_JSON };
    (status, [(header::CONTENT_TYPE, kind)], body).into_response()
}
