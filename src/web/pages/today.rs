//! The morning list, each item one click from its remedy, and the days to come.

use axum::response::Response;
use maud::{Markup, html};

use crate::{
    commands::{
        Remedy,
        jobs::status::{self, StatusAnswer},
    },
    domain::{Date, Role},
    formats::document::Table,
    web::{
        call::Call,
        html::{Cells, Section, Viewer, number, strip, text},
        problem::Result,
    },
};

const DAYS_AHEAD: u16 = 92;

pub async fn page(call: Call) -> Result<Response> {
    let viewer = Viewer::of(&call).going_by(&["as_of"]);
    let as_of: Option<Date> = call.input.read("as_of")?;
    let status = call.ledger.status_as_of(as_of).await?;
    let remedies: Vec<Option<Remedy>> = status.attention.iter().map(status::remedy).collect();
    let status = StatusAnswer::from(status);
    let coming = call.ledger.calendar(as_of, DAYS_AHEAD).await?;
    let remedy = |row: &Cells| {
        let place = status.attention.iter().position(|item| {
            item.what == row.text("what")
                && item.subject == row.text("subject")
                && item.detail == row.text("detail")
        });
        place
            .and_then(|place| remedies[place].as_ref())
            .map(|remedy| viewer.remedy(remedy))
            .unwrap_or_default()
    };
    let body = html! {
        (summary(&status))
        @if viewer.may(Role::Operator) {
            p.tools { a.button href="/commands/night" { "Run the night" } a href="/lists/batches" { "Past batches" } }
        }
        h2 { @if let Some(day) = as_of { "What needed attention on " (day) } @else { "What needs attention" } }
        @if status.attention.is_empty() {
            p.empty {
                "Nothing needs attention. New files go into the " a href="/book" { "daily book" }
                ", and notices under " a href="/actions" { "actions" } "."
            }
        } @else {
            (viewer.table_with_links("Attention", &Table::of(&status.attention).without(&["remedy"]), remedy))
        }
        form.filters.unprinted action="/" {
            div.field { label for="as_of" { "another day" } input #as_of type="date" name="as_of" value=[as_of]; }
            button.quiet { "Show" }
        }
        h2 { "The next three months" }
        @if coming.is_empty() {
            p.empty { "There is no LDT, ex-date, expiry or holiday." }
        } @else {
            (viewer.table("Coming", &Table::of(&coming)))
        }
    };
    Ok(viewer.page(Section::Today, "Today", body))
}

fn summary(status: &StatusAnswer) -> Markup {
    strip(&[
        (&format!("date in {}", status.market.city()), text(status.today)),
        ("sealed up to", status.sealed.map_or(text("never"), text)),
        ("four eyes", text(if status.four_eyes { "on" } else { "off" })),
        ("strict", text(if status.strict { "on" } else { "off" })),
        ("events", text(number(status.head))),
        ("ledger", text(&status.ledger)),
    ])
}
