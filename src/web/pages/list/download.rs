//! The whole of a list as a file, in the list's own order.

use std::io;

use axum::response::Response;
use serde_json::Value;

use super::Asked;
use crate::{
    commands::{Fields, jobs::movements::RollForward, list::Lister, members::Pass},
    formats::{document::Table, output::workbook::ListWorkbook},
    web::{
        call::Call,
        html::download::{self, Format},
        problem::Result,
        stream,
    },
};

/// The rows that a CSV holds in memory at once.
const CHUNK: usize = 20_000;

pub async fn whole(call: &Call, asked: &Asked, format: Format) -> Result<Response> {
    asked.list.require_known(&asked.input, &[])?;
    if format != Format::Xlsx {
        return csv(call, asked).await;
    }
    if asked.name() == "roll-forward" {
        let mut input = asked.input.clone();
        let pass = Pass::new(asked.list.method, asked.list.about.path, &mut input, &call.ledger).await?;
        let workbook = RollForward::take(&mut input)?.workbook(&pass.ledger).await;
        return Ok(download::file(asked.name(), format, workbook.map_err(|error| pass.error(error))?));
    }
    let mut workbook = ListWorkbook::new(asked.lister.columns)?;
    (asked.lister.each)(asked.input.clone(), &call.ledger, &mut |cells| workbook.push(&cells)).await?;
    Ok(download::file(asked.name(), format, workbook.finish()?))
}

/// A chunk at a time. The first is fetched here, so that a refusal is still a page.
async fn csv(call: &Call, asked: &Asked) -> Result<Response> {
    let ledger = call.ledger.clone();
    let lister = asked.lister;
    let mut input = asked.input.clone();
    let page = (lister.page)(input.clone(), &ledger, CHUNK).await?;
    let mut first = Some(chunk(lister, &page.items, true)?);
    let mut cursor = page.next;
    let body = stream::in_chunks(call.app.clone(), async move || {
        if first.is_some() {
            return Ok(first.take());
        }
        let Some(after) = cursor.take() else { return Ok(None) };
        input.set("cursor", after);
        let page = (lister.page)(input.clone(), &ledger, CHUNK).await?;
        cursor = page.next;
        Ok(Some(chunk(lister, &page.items, false)?))
    });
    Ok(download::file(asked.name(), Format::Csv, body))
}

fn chunk(lister: &Lister, items: &[Value], has_header: bool) -> io::Result<Vec<u8>> {
    let rows = items.iter().map(|item| lister.cells(item)).collect();
    let mut bytes = download::csv(Table { columns: lister.columns.to_vec(), rows })?;
    if !has_header && let Some(end) = bytes.iter().position(|byte| *byte == b'\n') {
        bytes.drain(..=end);
    }
    Ok(bytes)
}
