//! One event: what it says, what it moved, and where it stands in the log.

use axum::response::Response;
use maud::html;
use serde_json::Value;

use crate::{
    domain::{
        Seq,
        event::Event,
        view::{EventDetails, PositionRow},
    },
    formats::{document::Table, present},
    web::{
        call::Call,
        html::{Section, Viewer, address, strip, text, time},
        problem::Result,
    },
};

pub async fn page(call: Call) -> Result<Response> {
    let viewer = Viewer::of(&call);
    let seq: Seq = call.input.read("seq")?;
    let EventDetails { row, event, ended_by, source } = call.ledger.event(seq).await?;
    let to_event = |seq: Seq| html! { a href=(viewer.link(&address::event(seq), &[])) { "event " (seq) } };
    let moved = movements(&event);
    let payload: Value = serde_json::from_str(row.payload.0.get()).unwrap_or_default();
    let body = html! {
        p.lead { (present::sentence(&event, call.ledger.market().await?.currency)) }
        (strip(&[
            ("type", text(&row.r#type)),
            ("business date", text(row.effective_on)),
            ("recorded at", row.recorded_at.parse().ok().map(time)),
            ("actor", text(&row.actor)),
            ("database user", text(&row.db_user)),
            ("file", source.map(|(file, line)| html! { a href=(viewer.link("/lists/imports", &[])) { (file) } ", line " (line) })),
            ("cause", row.cause.map(to_event)),
            ("ended by", ended_by.map(to_event)),
            ("action", event.action().map(|id| html! { a href=(viewer.link(&address::action(id), &[])) { (id) } })),
        ]))
        p.tools {
            a href=(viewer.link("/lists/events", &[("command", &row.command.to_string()), ("as_of", "")])) { "All events of its command" }
        }
        @if !moved.is_empty() {
            h2 { "What it moved" }
            (viewer.table("Movements", &Table::of(&moved)))
        }
        h2 { "As it is stored" }
        dl.facts {
            dt { "id" } dd { code { (row.id) } }
            dt { "version" } dd { (row.version) }
            dt { "hash" } dd { code { (row.hash) } }
        }
        pre { (format!("{payload:#}")) }
    };
    Ok(viewer.page(Section::Audit, &format!("Event {seq}"), body))
}

/// Each quantity is a change.
pub fn movements(event: &Event) -> Vec<PositionRow> {
    let mut rows = Vec::new();
    event.for_each_leg(|(series, holder, quantity)| rows.push(PositionRow::new(holder, series, quantity)));
    rows
}
