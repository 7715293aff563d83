//! What a member's user meets first: the actions that are to come, and the ways into its own book.

use axum::response::Response;
use maud::html;

use super::list;
use crate::{
    commands::{ALL, Input, list::keeping},
    domain::Member,
    formats::document::Table,
    web::{
        call::Call,
        html::{Cells, Section, Viewer},
        problem::{Problem, Result},
    },
};

/// What the clearing house's own users need to know of an action.
const UNSHOWN: &[&str] = &["outcome", "version", "close_replaced", "runs"];

pub async fn page(call: Call, member: Member) -> Result<Response> {
    let viewer = Viewer::of(&call);
    let actions = list::named("actions")?.lister().ok_or_else(Problem::not_found)?;
    let mut rows = Vec::new();
    (actions.each)(Input::default(), &call.ledger, &mut keeping(&mut rows)).await?;
    rows.reverse();
    let table = Table { columns: actions.columns.to_vec(), rows }.without(UNSHOWN);
    let links = |row: &Cells| {
        let id = row.text("id");
        let statement = |preview| viewer.link("/statement", &[("id", &id), ("preview", preview)]);
        html! {
            @match row.text("status").as_str() {
                "applied" => a href=(statement("")) { "Statement" },
                "announced" => a href=(statement("true")) { "Indicative statement" },
                _ => {}
            }
            @if ["applied", "announced"].contains(&row.text("status").as_str()) {
                a href=(viewer.link("/commands/actions_id_notice", &[("id", &id)])) { "Notice" }
                a href=(viewer.link("/lists/nominations", &[("action", &id)])) { "Nomination" }
            }
        }
    };
    let lists = ALL.iter().filter(|list| list.lister().is_some() && list.is_open_to_members());
    let own = [("member", member.to_string())];
    let today = [own[0].clone(), ("date", call.ledger.today().await?.to_string())];
    let body = html! {
        p.tools {
            @for list in lists { a href=(viewer.link(&format!("/lists{}", list.about.path), &[])) { (list.about.title) } }
        }
        h2 { "Corporate actions" }
        (viewer.table_with_links("Corporate actions", &table, links))
        (viewer.folded("/actions/{id}/nominate", &today, &[], false))
        (viewer.folded("/reconcile", &own, &[], false))
    };
    Ok(viewer.page(Section::Today, &format!("The book of {member}"), body))
}
