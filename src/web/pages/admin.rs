//! Users, and the policy.

use axum::response::Response;
use maud::html;

use crate::{
    domain::view::Waiting,
    formats::document::Table,
    web::{
        call::Call,
        html::{Cells, Section, Viewer, address},
        problem::Result,
    },
};

pub async fn page(call: Call) -> Result<Response> {
    let viewer = Viewer::of(&call);
    let users = call.ledger.users().await?;
    let status = call.ledger.status().await?;
    let revoke = |row: &Cells| match row.text("revoked").as_str() {
        "false" => viewer.form("/users/{name}/revoke", &[("name", row.text("name"))], &[]),
        _ => html! {},
    };
    let issuer =
        Vec::from_iter(call.app.settings.provider.iter().map(|it| ("issuer", it.issuer.to_string())));
    let other = if status.four_eyes { "off" } else { "on" };
    let body = html! {
        (viewer.table_with_links("Users", &Table::of(&users), revoke))
        div.columns {
            section.card { h2 { "Add a user" } (viewer.form("/users", &[], &issuer)) (viewer.folded("/users/{name}/rotate", &[], &[], false)) }
            section.card {
                h2 { "Four eyes are " (if status.four_eyes { "on" } else { "off" }) }
                p.muted { "While they are on, a run or a correction needs a second person. So does switching them off: an operator approves that." }
                @for item in &status.attention {
                    @if let Waiting::Proposal(id) = item.waiting {
                        p { a href=(address::proposal(id)) { (id) } " waits: " (item.detail) }
                    }
                }
                (viewer.form("/policy", &[], &[("four_eyes", other.into())]))
            }
            section.card {
                h2 { "The strict policy is " (if status.strict { "on" } else { "off" }) }
                p.muted { "While it is on, a warning that an input may be wrong stops its command until a person confirms it." }
                (viewer.form("/policy/strict", &[], &[("strict", if status.strict { "off" } else { "on" }.into())]))
            }
            section.card {
                h2 { "The market is " (status.market.name) }
                p.muted {
                    "Its currency is " (status.market.currency) ", its time zone " (status.market.time_zone) " and its rulebook "
                    (status.market.rulebook) ". It can be set until the first action is announced."
                }
                (viewer.form("/policy/market", &[], &[]))
            }
        }
    };
    Ok(viewer.page(Section::Admin, "Users and policy", body))
}
