//! The JSON side of the lists and commands.

mod idempotency;
pub mod openapi;

use axum::{
    Json,
    response::{IntoResponse, Response},
};

use super::{
    call::Call,
    problem::{Refused, Result},
};
use crate::commands::Definition;

pub async fn list(call: Call, list: &'static Definition) -> Result<Response> {
    Ok(Json(list.page(call.input, &call.ledger).await?).into_response())
}

pub async fn get(call: Call, command: &'static Definition) -> Result<Response> {
    let mut input = call.input;
    // Clients add this only to get past a cache.
    input.remove("_");
    Ok(Json(command.execute(input, &call.ledger).await?.document.json).into_response())
}

pub async fn post(call: Call, command: &'static Definition) -> Result<Response> {
    match idempotency::Key::of(&call, command)? {
        Some(key) => key.answer_once(call, command).await,
        None => {
            let reply = command.execute(call.input, &call.ledger).await?;
            Ok((Refused::by_check(&reply), Json(reply.document.json)).into_response())
        }
    }
}
