//! A report, or all of a command's reply, on a page.

use maud::{Markup, html};
use serde_json::json;

use super::{shell::note, viewer::Viewer};
use crate::{
    commands::{Diagnostic, Reply},
    domain::value::row::{Column, ColumnType},
    formats::document::{Block, Table},
};

/// A longer list is a table, with pages.
const LISTED: usize = 20;

impl Viewer {
    /// All that the terminal would say of it.
    pub fn reply<A>(&self, reply: &Reply<A>) -> Markup {
        let (outcomes, rest): (Vec<&Block>, Vec<&Block>) =
            reply.document.blocks.iter().partition(|block| matches!(block, Block::Outcome(_)));
        html! {
            (self.blocks(outcomes))
            @if let Some(refusal) = &reply.failed_check { (self.refusal(&Diagnostic::of_refusal(refusal, None))) }
            @for wait in &reply.waits { (self.refusal(wait)) }
            (self.warnings(&reply.warnings))
            @for words in &reply.notes { (note(words)) }
            (self.blocks(rest))
        }
    }

    pub fn blocks<'a>(&self, blocks: impl IntoIterator<Item = &'a Block>) -> Markup {
        let mut heading = "";
        let mut parts = Vec::new();
        for (block, place) in blocks.into_iter().zip(1..) {
            // The number keeps two tables under one heading apart.
            let caption = format!("Part {place} {heading}");
            parts.push(match block {
                Block::Heading(text) => {
                    heading = text;
                    html! { h2.part { (text) } }
                }
                Block::Text(text) | Block::Outcome(text) => html! { p.result { (text) } },
                Block::Lines(lines) => html! { p.lines { (lines.join("\n")) } },
                Block::List(items) if items.len() > LISTED => self.table(&caption, &as_table(items)),
                Block::List(items) => html! { ul { @for item in items { li { (item) } } } },
                Block::Facts(facts) => {
                    html! { dl.facts { @for (name, value) in facts { dt { (name) } dd { (value) } } } }
                }
                Block::Table(table) => self.table(&caption, table),
                Block::LongTable(table) => self.long_table(&caption, table),
            });
        }
        html! { @for part in parts { (part) } }
    }
}

fn as_table(items: &[String]) -> Table {
    let columns = vec![Column { name: "change", holds: ColumnType::Text }];
    Table { columns, rows: items.iter().map(|item| vec![json!(item)]).collect() }
}
