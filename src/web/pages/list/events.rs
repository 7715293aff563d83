//! Events as people read them.

use maud::{Markup, html};

use crate::{
    domain::{Currency, Quantity, Seq, event::Event},
    formats::{document::Table, present},
    web::html::{Cells, Viewer, address},
};

/// The columns that are read out of a payload, and that the list therefore cannot sort by.
pub const MADE_HERE: &[&str] = &["description", "holder", "series", "quantity"];

row!(WordedRow {
    seq: Seq,
    effective_on: String,
    description: String,
    holder: Option<String>,
    series: Option<String>,
    quantity: Option<Quantity>,
    actor: String,
    recorded_at: String,
    cause: Option<Seq>,
    command: Option<Seq>,
});

/// From a table of the log's own columns.
pub fn in_words(events: &Table, currency: Currency) -> Table {
    let rows: Vec<WordedRow> =
        events.rows.iter().map(|row| worded(&Cells(&events.columns, row), currency)).collect();
    Table::of(&rows)
}

fn worded(row: &Cells, currency: Currency) -> WordedRow {
    let seq = |name: &str| row.text(name).parse().ok().map(Seq);
    let effective_on = row.text("effective_on");
    let event = Event::decode(
        &row.text("type"),
        row.text("version").parse().unwrap_or_default(),
        &row.text("payload"),
    );
    // A deal moves two positions, and its sentence names both holders. The taker's is shown.
    let mut legs = Vec::new();
    if let Ok(event) = &event {
        event.for_each_leg(|(series, holder, quantity)| {
            legs.push((holder.to_string(), series.to_string(), quantity))
        });
    }
    let leg = legs.get(1).or(legs.first()).cloned();
    WordedRow {
        seq: seq("seq").unwrap_or_default(),
        effective_on,
        description: event.map_or_else(
            |fault| format!("This event cannot be read: {fault}"),
            |event| present::sentence(&event, currency),
        ),
        holder: leg.clone().map(|(holder, ..)| holder),
        series: leg.clone().map(|(_, series, _)| series),
        quantity: leg.map(|(.., quantity)| quantity),
        actor: row.text("actor"),
        recorded_at: row.text("recorded_at"),
        cause: seq("cause"),
        command: seq("command"),
    }
}

pub fn links(viewer: &Viewer, row: &Cells) -> Markup {
    html! { a href=(viewer.link(&address::event(row.text("seq")), &[])) { "Payload" } }
}
