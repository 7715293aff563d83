//! All actions, each with how far it has come.

use axum::response::Response;
use maud::html;

use super::{action, terms};
use crate::{
    commands::{Fields, jobs::scope::Time},
    domain::{
        ActionId, Date, Share,
        book::ActionStatus,
        view::{ActionRow, Status, Waiting},
    },
    formats::document::Table,
    web::{
        call::Call,
        html::{Section, TIME_AXES, Viewer},
        problem::Result,
    },
};

row!(StateRow {
    action: ActionId,
    state: &'static str,
    share: Share,
    kind: &'static str,
    ldt: Option<Date>,
    ex_date: Option<Date>,
    outcome: Option<String>,
    version: usize,
    runs: usize,
});

pub async fn page(call: Call) -> Result<Response> {
    if call.input.has("id") {
        return action::page(call).await;
    }
    let viewer = Viewer::of(&call).going_by(&TIME_AXES);
    let query = Time::take(&mut call.input.clone())?.query();
    let is_present = query.as_of.is_none() && query.known_at.is_none();
    let status = if is_present { Some(call.ledger.status().await?) } else { None };
    let mut rows = Vec::new();
    for row in call.ledger.actions(&query).await?.into_iter().rev() {
        let state = state(&row, status.as_ref());
        let ActionRow { id, share, kind, ldt, ex_date, outcome, version, runs, .. } = row;
        let outcome = outcome.map(|outcome| outcome.replace('_', " "));
        rows.push(StateRow { action: id, state, share, kind, ldt, ex_date, outcome, version, runs });
    }
    let body = html! {
        (terms::start(&viewer))
        h2 { "All actions, latest first" }
        @if rows.is_empty() {
            p.empty { "No action is announced. The back office uploads a notice here, or fills in its terms." }
        } @else {
            (viewer.table("Actions", &Table::of(&rows)))
        }
    };
    Ok(viewer.page(Section::Actions, "Actions", body))
}

/// Only the present's status can tell a priced or an approved action from one that is just announced.
fn state(row: &ActionRow, status: Option<&Status>) -> &'static str {
    let status = match (row.status, status) {
        (ActionStatus::Applied, _) => return "applied",
        (ActionStatus::Withdrawn, _) => return "withdrawn",
        (ActionStatus::Provisional, _) => return "provisional",
        (ActionStatus::Postponed, _) => return "postponed",
        (ActionStatus::Announced, None) => return "not_applied",
        (ActionStatus::Announced, Some(status)) if row.ldt <= Some(status.today) => status,
        (ActionStatus::Announced, _) => return "announced",
    };
    let mut state = if status.four_eyes { "approved" } else { "priced" };
    for item in &status.attention {
        match &item.waiting {
            Waiting::CloseMissing(id, _) | Waiting::PricesMissing(id) if *id == row.id => return "announced",
            Waiting::ApprovalMissing(id) if *id == row.id => state = "priced",
            _ => {}
        }
    }
    state
}
