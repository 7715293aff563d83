//! What the list `explain` has above its rows, and in their place while no action is chosen.

use std::collections::BTreeSet;

use maud::{Markup, html};

use crate::{
    commands::{
        Fields, Input,
        jobs::{history::Explain, scope::OfHolders},
    },
    domain::{ActionId, ContractCode},
    formats::{document::Table, present},
    ledger::{Filter, Query},
    web::{
        call::Call,
        html::{Cells, Viewer},
        problem::Result,
    },
};

pub async fn preface(call: &Call, viewer: &Viewer, input: &Input) -> Result<Markup> {
    let (explanation, _) = Explain::take(&mut input.clone())?.fetch(&call.ledger).await?;
    Ok(viewer.blocks(&present::explanation(&explanation).blocks))
}

/// A position leads here: the runs behind its contract, each of which can explain its part.
pub async fn choices(call: &Call, viewer: &Viewer) -> Result<Markup> {
    let query = OfHolders::take(&mut call.input.clone())?.query();
    let of_any_contract =
        Query { filter: Filter { contract: None, ..query.filter.clone() }, ..query.clone() };
    let mut actions = call.ledger.actions(&of_any_contract).await?;
    actions.retain(|action| action.outcome == Some("adjusted"));
    if let Some(code) = &query.filter.contract {
        let behind = runs_behind(call, code, &query).await?;
        actions.retain(|action| behind.contains(&action.id));
    }
    let explain = |row: &Cells| {
        let target = viewer.here(&[
            ("action", &row.text("id")),
            ("contract", ""),
            ("table", ""),
            ("page", ""),
            ("sort", ""),
        ]);
        html! { a href=(target) { "Explain" } }
    };
    Ok(html! {
        @if actions.is_empty() {
            p.empty { "No action has adjusted this. Its events show the deals that made it." }
        } @else {
            h2 { "Choose the action to explain" }
            (viewer.table_with_links("Actions", &Table::of(actions.iter().rev()), explain))
        }
    })
}

/// Those that adjusted the contract, or one that it came from. That may have been on another share.
async fn runs_behind(call: &Call, code: &ContractCode, query: &Query) -> Result<BTreeSet<ActionId>> {
    let lineage = call.ledger.lineage(code, None, query).await?;
    let mut line = BTreeSet::from([code]);
    let mut actions = BTreeSet::new();
    for step in lineage.adjustments.iter().rev() {
        if line.contains(&step.from_contract) || step.to_contract.as_ref().is_some_and(|to| line.contains(to))
        {
            line.insert(&step.from_contract);
            actions.insert(step.action.clone());
        }
    }
    Ok(actions)
}
