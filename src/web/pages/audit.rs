//! The log and its evidence.

use axum::response::Response;
use maud::html;

use super::list::events;
use crate::{
    commands::list::keeping,
    domain::Seq,
    formats::document::Table,
    ledger::{EventFilter, Query},
    web::{
        call::Call,
        html::{Section, Viewer, number, strip, text},
        problem::Result,
    },
};

const LATEST: i64 = 25;

pub async fn page(call: Call) -> Result<Response> {
    let viewer = Viewer::of(&call);
    let head = call.ledger.head().await?;
    let filter = EventFilter {
        since: Some(Seq((head.0 - LATEST).max(0))),
        limit: Some(LATEST as usize),
        ..EventFilter::default()
    };
    let mut latest = Vec::new();
    call.ledger.events(&Query::default(), &filter, keeping(&mut latest)).await?;
    latest.reverse();
    let hash = latest.first().map(|event| html! { code { (event.hash) } });
    let body = html! {
        (strip(&[("events", text(number(head))), ("the last one's hash", hash)]))
        div.columns.unprinted {
            section.card {
                h2 { "Verify" }
                p.muted { "Checks the chain, the laws of the book, every run's arithmetic and the projections." }
                (viewer.form("/verify", &[], &[]))
            }
            section.card {
                h2 { "Checkpoint" }
                p.muted { "A signed statement of the head. Kept outside this system, it shows later whether the log was cut or rewritten." }
                form method="post" action="/audit/checkpoint" { (viewer.csrf()) button { "Download a checkpoint" } }
            }
        }
        p.tools {
            a href=(viewer.link("/lists/roll-forward", &[])) { "Tie out a period" }
            a href=(viewer.link("/lists/exceptions", &[])) { "Exceptions" }
            a href=(viewer.link("/lists/batches", &[])) { "Batches" }
            a href=(viewer.link("/lists/corrections", &[])) { "Corrections" }
            a href=(viewer.link("/lists/approvals", &[])) { "Approvals" }
            a href="/audit/export" { "Download the whole log" }
        }
        h2 { "The latest events " small { a href=(viewer.link("/lists/events", &[])) { "Search the whole log" } } }
        (viewer.table_with_links("Latest events", &events::in_words(&Table::of(&latest), call.ledger.market().await?.currency), |row| events::links(&viewer, row)))
    };
    Ok(viewer.page(Section::Audit, "Audit", body))
}
