//! A report as one HTML file, to print or to post. It runs no script and fetches nothing.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use serde_json::Value;

use crate::{
    domain::value::row::{Column, ColumnType},
    formats::document::{Block, Table, plain},
};

const STYLE: &str = "\
body { font: 11pt/1.45 system-ui, sans-serif; color: #111; max-width: 48rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.5em } h2 { font-size: 1.1em; margin: 1.6em 0 .4em; break-after: avoid }
dl { display: grid; grid-template-columns: max-content auto; gap: .2em 1.5em } dt { font-weight: 600 } dd { margin: 0 }
table { border-collapse: collapse } tr { break-inside: avoid }
th, td { text-align: left; padding: .2em 1.2em .2em 0; border-bottom: 1px solid #ccc }
.number { text-align: right; font-variant-numeric: tabular-nums }
@page { size: A4; margin: 2cm }";

/// The heading that equals the title is the page's own.
pub fn write(title: &str, blocks: &[Block]) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                style { (PreEscaped(STYLE)) }
            }
            body { main { @for block in blocks { (part(title, block)) } } }
        }
    };
    page.into_string()
}

fn part(title: &str, block: &Block) -> Markup {
    match block {
        Block::Heading(text) if text == title => html! { h1 { (text) } },
        Block::Heading(text) => html! { h2 { (text) } },
        Block::Text(text) | Block::Outcome(text) => html! { p { (text) } },
        Block::Lines(lines) => html! { pre { (lines.join("\n")) } },
        Block::List(items) => html! { ul { @for item in items { li { (item) } } } },
        Block::Facts(facts) => html! { dl { @for (name, value) in facts { dt { (name) } dd { (value) } } } },
        Block::Table(rows) => table(rows),
        Block::LongTable(rows) => table(&Table::part_of(rows, 0, rows.count)),
    }
}

fn table(Table { columns, rows }: &Table) -> Markup {
    let class = |column: &Column| {
        matches!(column.holds, ColumnType::Integer | ColumnType::Decimal).then_some("number")
    };
    let cells = |row: &[Value]| html! { @for (column, cell) in columns.iter().zip(row) { td class=[class(column)] { (plain(cell)) } } };
    html! {
        table {
            thead { tr { @for column in columns { th scope="col" class=[class(column)] { (column.name.replace('_', " ")) } } } }
            tbody { @for row in rows { tr { (cells(row)) } } }
        }
    }
}
