//! A contract's family, and the path of one series through it.

use axum::response::Response;
use maud::{Markup, html};

use super::{graph, list};
use crate::{
    commands::{
        Fields,
        jobs::{history::Lineage, scope::Time},
        list::keeping,
    },
    domain::{Quantity, event::Class, view::LineageRow},
    formats::document::Table,
    ledger::{Filter, Query},
    web::{
        call::Call,
        html::{Cells, Section, TIME_AXES, Viewer},
        problem::Result,
    },
};

pub async fn page(call: Call) -> Result<Response> {
    let viewer = Viewer::of(&call).going_by(&TIME_AXES);
    let code = call.input.text("code");
    let shown = if code.is_some() { family(&call, &viewer).await } else { roots(&call, &viewer).await };
    let refusal = shown.as_ref().err().map(|problem| &*problem.diagnostic);
    let body = html! {
        (list::filters(&viewer, list::named("lineage")?, &call.input, refusal))
        @match &shown {
            Ok(shown) => (shown),
            Err(problem) => (viewer.refusal(&problem.diagnostic)),
        }
    };
    let title = code.map_or("Lineage".into(), |code| format!("Lineage of {}", code.trim().to_uppercase()));
    Ok(viewer.page(Section::Lineage, &title, body))
}

async fn roots(call: &Call, viewer: &Viewer) -> Result<Markup> {
    let mut roots = call.ledger.contracts(&Time::take(&mut call.input.clone())?.query()).await?;
    roots.retain(|contract| contract.class == Class::Standard);
    let link = |row: &Cells| html! { a href=(viewer.link("/lineage", &[("code", &row.text("code"))])) { "Lineage" } };
    Ok(html! {
        @if roots.is_empty() {
            p.empty { "There is no contract yet. They are imported in the " a href="/book?open=/import/contracts" { "daily book" } "." }
        } @else {
            (viewer.table_with_links("Contracts", &Table::of(&roots).without(&["class", "isin"]), link))
        }
    })
}

async fn family(call: &Call, viewer: &Viewer) -> Result<Markup> {
    let wanted = Lineage::take(&mut call.input.clone())?;
    let series = wanted.series()?;
    let query = wanted.time.query();
    let family = call.ledger.lineage(&wanted.code, None, &query).await?;
    let mut path = None;
    if let Some(series) = &series {
        let own = call.ledger.lineage(&wanted.code, Some(series), &query).await?.adjustments;
        let all = call
            .ledger
            .lineage(&wanted.code, None, &Query { as_of: None, ..query.clone() })
            .await?
            .adjustments;
        path = Some((series, with_merging(&own, all)));
    }
    let steps = path.as_ref().map_or(&family.adjustments, |(_, steps)| steps);
    let follow = |row: &Cells| {
        let [code, kind, expiry, strike, day] =
            ["to_contract", "kind", "to_expiry", "to_strike", "ex_date"].map(|name| row.text(name));
        let target = viewer.link(
            "/lineage",
            &[("code", &code), ("kind", &kind), ("expiry", &expiry), ("strike", &strike), ("as_of", &day)],
        );
        html! { @if !code.is_empty() { a href=(target) { "Follow this series" } } }
    };
    Ok(html! {
        (graph::family(viewer, &family))
        @if let Some((series, steps)) = &path {
            h2 { "The path of " (series) }
            (graph::path(viewer, steps, &open_interest_after(call, steps, &query).await?))
        }
        h2 { "Steps" }
        @if steps.is_empty() {
            p.empty { "No action has adjusted it." }
        } @else {
            (viewer.table_with_links("Steps", &Table::of(steps).without(&["share"]), follow))
        }
    })
}

/// A series' own steps, and those of any other that a run merged into the same series.
fn with_merging(own: &[LineageRow], mut all: Vec<LineageRow>) -> Vec<LineageRow> {
    all.retain(|step| {
        own.iter().any(|own| {
            let is_same = (&own.from_contract, own.from_strike) == (&step.from_contract, step.from_strike);
            let merges = own.to_contract.is_some()
                && (&own.to_contract, own.to_strike) == (&step.to_contract, step.to_strike);
            (&own.action, own.kind, own.expiry) == (&step.action, step.kind, step.expiry)
                && (is_same || merges)
        })
    });
    all
}

/// For each step, that of its new series at the close of the ex-date. Strikes that merge net against each other, so
/// it is not the sum of what went in.
async fn open_interest_after(call: &Call, steps: &[LineageRow], query: &Query) -> Result<Vec<Quantity>> {
    let mut figures = Vec::new();
    for step in steps {
        let filter = Filter {
            contract: Some(step.to_contract.as_ref().unwrap_or(&step.from_contract).clone()),
            ..Filter::default()
        };
        let mut open = Vec::new();
        call.ledger
            .series(&Query { filter, as_of: Some(step.ex_date), ..query.clone() }, false, keeping(&mut open))
            .await?;
        let series = open
            .iter()
            .find(|row| (row.kind, row.expiry, row.strike) == (step.kind, step.to_expiry, step.to_strike));
        figures.push(series.map_or(Quantity::ZERO, |row| row.open_interest));
    }
    Ok(figures)
}
