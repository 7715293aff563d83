//! The daily book: its files, its day, and its corrections.

use axum::response::Response;
use maud::html;

use crate::{
    domain::Role,
    web::{
        call::Call,
        html::{Section, Viewer, strip, text},
        problem::Result,
    },
};

const FILES: &[&str] = &[
    "/import/trades",
    "/import/transfers",
    "/import/exercises",
    "/import/closes",
    "/import/prices",
    "/import/contracts",
    "/import/positions",
    "/import/accounts",
    "/import/holidays",
    "/reconcile",
];
const DAY: &[&str] = &["/closes", "/seal", "/expire", "/apply", "/terminate", "/holidays", "/move-expiry"];

/// Each with the fields of a correction that it takes.
const MISTAKES: [(&str, &str); 7] = [
    ("A deal is late, or was booked wrongly", "trades,transfers,exercises"),
    ("A deal, a porting or an expiry move never happened", "bust"),
    ("Opening positions were wrong", "positions,date,against"),
    ("A contract was listed wrongly", "contracts"),
    ("Settlement prices were wrong or missing, and a run paid on them", "prices"),
    ("A contract was terminated too soon", "reinstate"),
    ("A day was expired too soon, or its options were exercised wrongly", "unexpire"),
];

pub async fn page(call: Call) -> Result<Response> {
    let viewer = Viewer::of(&call);
    let status = call.ledger.status().await?;
    let first = if viewer.may(Role::BackOffice) { "/import/trades" } else { "/reconcile" };
    let open = call.input.text("open").unwrap_or_else(|| first.into());
    let forms =
        |paths: &[&str]| html! { @for path in paths { (viewer.folded(path, &[], &[], *path == open)) } };
    let body = html! {
        (strip(&[(&format!("date in {}", status.market.city()), text(status.today)), ("sealed up to", status.sealed.map_or(text("never"), text))]))
        div.columns {
            section {
                h2 { "Files" }
                (forms(FILES))
                p.tools {
                    a href=(viewer.link("/lists/imports", &[])) { "Files imported so far" }
                    a href=(viewer.link("/lists/accounts", &[])) { "The register of accounts" }
                }
            }
            section {
                @if viewer.may(Role::BackOffice) { h2 { "The day" } (forms(DAY)) }
                h2 { "Put it right" }
                @if viewer.may(Role::Operator) {
                    ul.choices {
                        @for (mistake, fields) in MISTAKES {
                            li { a href=(viewer.link("/commands/correct", &[("main", fields), ("back", "/book")])) { (mistake) } }
                        }
                    }
                    (forms(&["/transfer"]))
                } @else {
                    p.muted { "An operator seals the day, and corrects the book." }
                }
            }
        }
    };
    Ok(viewer.page(Section::Book, "Daily book", body))
}
