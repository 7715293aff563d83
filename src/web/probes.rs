//! What a load balancer or a monitor asks, with no token.

use axum::{
    Json,
    response::{IntoResponse, Response},
};
use serde_json::json;

use super::{call::Call, problem::Result};

pub async fn ready(call: Call) -> Result<Response> {
    call.ledger.head().await?;
    Ok(Json(json!({ "status": "ok" })).into_response())
}

/// It answers without the database too, which is when it is most wanted.
pub async fn metrics(call: Call) -> Result<Response> {
    let vitals = call.ledger.vitals().await;
    if let Err(error) = &vitals {
        tracing::error!(name = error.name(), detail = error.to_string());
    }
    Ok(call.app.metrics.response(vitals.ok()))
}
