//! The whole log, a checkpoint, an action's evidence and its published statements, for the API and the console alike.

use axum::response::Response;
use serde_json::json;

use super::{
    call::Call,
    html::download::{self, Format},
    problem::Result,
    stream,
};
use crate::{
    commands::jobs::run_evidence,
    domain::{ActionId, Seq},
    formats::{checkpoint::signing_key, export::write_line, published},
    ledger::{self, EventFilter, KnownAt, Ledger, Query},
};

/// The events that are held in memory at once.
const CHUNK: usize = 20_000;

pub async fn checkpoint(call: Call) -> Result<Response> {
    let checkpoint = call.ledger.checkpoint(&signing_key(&call.app.settings.signing_key)?).await?;
    let name = format!("checkpoint-{}", checkpoint.head);
    Ok(download::file(&name, Format::Json, format!("{:#}\n", json!(checkpoint))))
}

/// As they were last published, with their manifest.
pub async fn statements(call: Call) -> Result<Response> {
    let id: ActionId = call.input.read("id")?;
    let publication = call.ledger.published(&id).await?;
    let files = published::files(publication, &signing_key(&call.app.settings.signing_key)?)?;
    Ok(download::file(&published::folder_name(&id), Format::Zip, published::zipped(&files)?))
}

pub async fn of_action(call: Call) -> Result<Response> {
    let id: ActionId = call.input.read("id")?;
    let mut zip = Vec::new();
    run_evidence::write(&call.ledger, &id, &signing_key(&call.app.settings.signing_key)?, &mut zip).await?;
    Ok(download::file(&format!("{id}-evidence"), Format::Zip, zip))
}

/// The log up to the head at which it was asked for. It holds no connection while a slow client reads.
pub async fn export(Call { app, ledger, .. }: Call) -> Result<Response> {
    let head = ledger.head().await?;
    let mut starts = (0..head.0).step_by(CHUNK);
    let body = stream::in_chunks(app, async move || match starts.next() {
        Some(after) => lines(&ledger, Seq(after), head).await.map(Some),
        None => Ok(None),
    });
    Ok(download::file(&format!("log-{head}"), Format::JsonLines, body))
}

async fn lines(ledger: &Ledger, after: Seq, head: Seq) -> ledger::Result<Vec<u8>> {
    let query = Query { known_at: Some(KnownAt::Seq(head)), ..Query::default() };
    let window = EventFilter { since: Some(after), limit: Some(CHUNK), ..EventFilter::default() };
    let mut bytes = Vec::new();
    ledger.events(&query, &window, |event| write_line(&mut bytes, &event)).await?;
    Ok(bytes)
}
