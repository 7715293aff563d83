//! Temporary contracts, on their way down to zero.

use axum::response::Response;
use maud::{Markup, html};

use crate::{
    commands::{Diagnostic, Fields, jobs::scope::Time},
    domain::view::PositionRow,
    domain::{
        ContractCode, Role,
        event::Class,
        view::{OpenInterestRow, TemporaryContract},
    },
    formats::document::Table,
    ledger::{Filter, Query},
    web::{
        call::Call,
        html::{Cells, Section, TIME_AXES, Viewer, address, badge, number, sentence, strip, text, warning},
        problem::Result,
    },
};

/// More than these are left to the list of positions.
const SHOWN_HOLDERS: usize = 100;

pub async fn index(call: Call) -> Result<Response> {
    if call.input.has("code") {
        return page(call).await;
    }
    let viewer = Viewer::of(&call).going_by(&TIME_AXES);
    let mut rows = call.ledger.contracts(&Time::take(&mut call.input.clone())?.query()).await?;
    rows.retain(|row| row.class == Class::Temporary);
    rows.sort_by_key(|row| row.terminated_on.is_some());
    let open =
        |row: &Cells| html! { a href=(viewer.link(&address::temporary(row.text("code")), &[])) { "Open" } };
    let body = html! {
        @if rows.is_empty() {
            p.empty { "There is none. One is listed when an " a href="/actions" { "action" } " such as a rights issue changes a contract's size." }
        } @else {
            (viewer.table_with_links("Temporary contracts", &Table::of(&rows).without(&["class", "isin", "ceased_on"]), open))
        }
    };
    Ok(viewer.page(Section::Temporary, "Temporary contracts", body))
}

pub async fn page(call: Call) -> Result<Response> {
    let viewer = Viewer::of(&call);
    let code: ContractCode = call.input.read("code")?;
    let temporary = call.ledger.temporary_contract(&code).await?;
    let contract = &temporary.contract;
    let filter = Filter { contract: Some(code.clone()), ..Filter::default() };
    let held =
        call.ledger.positions_after(&Query { filter, ..Query::default() }, None, SHOWN_HOLDERS + 1).await?;
    let held: Vec<PositionRow> =
        held.iter().map(|(holder, series, quantity)| PositionRow::new(holder, series, *quantity)).collect();
    let lineage = viewer.link("/lineage", &[("code", code.as_str())]);
    let body = html! {
        (strip(&[
            ("status", Some(badge(contract.status))),
            ("delivers", text(contract.deliverable())),
            ("open interest", text(number(contract.open_interest))),
            ("listed by", contract.action.as_ref().map(|id| html! { a href=(viewer.link(&address::action(id), &[])) { (id) } })),
            ("from", contract.parent.as_ref().map(|parent| html! { a href=(lineage) { (parent) } })),
        ]))
        h2 { "Open interest" }
        @if temporary.history.is_empty() {
            p.empty { "It has never been held." }
        } @else {
            (plot(&temporary.history))
            details.card open[call.query.has("table")] {
                summary { "Day by day" }
                (viewer.table("Open interest", &Table::of(&temporary.history)))
            }
        }
        h2 { "Who still holds it" }
        @if held.is_empty() {
            p.empty { "Nobody." }
        } @else if held.len() > SHOWN_HOLDERS {
            p { a href=(address::with_query("/lists/positions", &[("contract", code.as_str())])) { "There are more than " (SHOWN_HOLDERS) " positions. List them." } }
        } @else {
            (viewer.table("Holders", &Table::of(&held)))
        }
        h2 { "Its end" }
        (end(&viewer, &temporary))
    };
    Ok(viewer.page(Section::Temporary, &format!("Temporary contract {code}"), body))
}

fn end(viewer: &Viewer, temporary: &TemporaryContract) -> Markup {
    let code = temporary.contract.code.to_string();
    let reinstate = address::with_query(
        "/commands/correct",
        &[("reinstate", &code), ("main", "reinstate"), ("back", &address::temporary(&code))],
    );
    html! {
        @match (temporary.contract.terminated_on, &temporary.obstacle) {
            (Some(date), _) => {
                p.result { "Terminated on " (date) "." }
                @if viewer.may(Role::Operator) { p.tools { a href=(reinstate) { "It was terminated too soon" } } }
            }
            (None, Some(obstacle)) => {
                div.tools {
                    button disabled aria-describedby="why" { "Terminate" }
                    span #why { (sentence(&obstacle.to_string())) }
                }
                p.tools { @for remedy in Diagnostic::of_refusal(obstacle, None).remedies() { (viewer.remedy(remedy)) } }
            }
            (None, None) => {
                @if !temporary.is_sealed { (warning(&format!("{} is not sealed, so trades may still be missing", temporary.end_on))) }
                (viewer.form("/contracts/{code}/terminate", &[("code", code.clone())], &[("date", temporary.end_on.to_string())]))
            }
        }
    }
}

/// A step for each day on which it moved.
fn plot(history: &[OpenInterestRow]) -> Markup {
    const LEFT: i64 = 70;
    const RIGHT: i64 = 740;
    const TOP: i64 = 16;
    const BOTTOM: i64 = 176;
    let first = history[0].date;
    let last = history[history.len() - 1].date;
    let days = (last - first).num_days().max(1);
    let peak = history.iter().map(|day| day.open_interest.get()).fold(1, i64::max);
    let point = |day: &OpenInterestRow| {
        (
            LEFT + (day.date - first).num_days() * (RIGHT - LEFT - 40) / days,
            BOTTOM - day.open_interest.get() * (BOTTOM - TOP) / peak,
        )
    };
    let steps: String = history.iter().map(point).map(|(x, y)| format!("H{x}V{y}")).collect();
    html! {
        div.scroll.graph tabindex="0" {
            svg width="760" height="204" viewBox="0 0 760 204" role="img" aria-label={ "Open interest from " (first) " to " (last) } {
                path.area d=(format!("M{LEFT} {BOTTOM}{steps}H{RIGHT}V{BOTTOM}z")) {}
                path.axis d=(format!("M{LEFT} {TOP}V{BOTTOM}H{RIGHT}")) {}
                path.line d=(format!("M{LEFT} {BOTTOM}{steps}H{RIGHT}")) {}
                @for day in history {
                    @let (x, y) = point(day);
                    circle cx=(x) cy=(y) r="3.5" {
                        title { (day.date) ": " (day.open_interest) }
                    }
                }
                text.end x=(LEFT - 8) y=(TOP + 4) { (number(peak)) }
                text.end x=(LEFT - 8) y=(BOTTOM + 4) { "0" }
                text.label x=(LEFT) y=(BOTTOM + 20) { (first) }
                @if last > first {
                    text.label x=(RIGHT - 40) y=(BOTTOM + 20) { (last) }
                }
            }
        }
    }
}
