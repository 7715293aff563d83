//! A statement, for a screen, a program or a spreadsheet.

use serde_json::json;

use super::{explain::reading, run::title};
use crate::{
    domain::{
        ActionId, Member,
        event::Letterhead,
        value::row::{Column, ColumnType},
        view::{Statement, StatementRow},
    },
    formats::{
        document::{Block, Document, Table, plain},
        output::workbook::Sheet,
    },
};

const TOTALLED: &[&str] = &[
    "before",
    "closed_out",
    "reopened",
    "added",
    "after",
    "close_out_value",
    "value_before",
    "value_after",
    "difference",
    "strike_effect",
    "cash",
];
const VALUES: [&str; 5] = ["price", "adjusted_price", "value_before", "value_after", "difference"];
const RESTATED: &str = "This takes the place of any earlier statement of the action.";
const INDICATIVE: &str = "This book keeps only its own side, so the exchange's allocations may differ.";
const PREVIEW: &str = "The action has not run. These figures may change until it does.";

pub fn statement(statement: &Statement) -> Document {
    let Statement { explanation, rows, head, restated, indicative, preview, .. } = statement;
    let report = &explanation.report;
    let about = [
        ("action", json!(report.action)),
        ("ex_date", json!(report.ex_date)),
        ("ratio", json!(report.figures.get("ratio"))),
        ("restated", json!(restated)),
        ("indicative", json!(*indicative || *preview)),
        ("head", json!(head.seq)),
        ("hash", json!(head.hash)),
        ("reading", json!(reading(report.rulebook))),
    ];
    // CSV has no room above its header, so each row says what it is part of.
    let mut table = Table::of(rows);
    let in_words = [
        ("terms", json!(super::terms(&report.terms, report.currency))),
        ("figures", json!(figures(statement))),
    ];
    for (name, value) in about.iter().chain(&in_words) {
        table.columns.push(Column { name, holds: ColumnType::Text });
        for row in &mut table.rows {
            row.push(value.clone());
        }
    }
    // Release 1 lacked these, and its columns keep their places.
    for name in [&["delivers", "new_delivers", "booked_at"][..], &VALUES, &["strike_effect", "cash"]].concat()
    {
        table.move_to_end(name);
    }

    let blocks = vec![Block::Heading(heading(statement)), Block::Facts(facts(statement))];
    let document = Document { blocks, ..Document::with_table(table) };
    let document = by_member(rows)
        .fold(document, |document, (member, table)| document.section(&member, Block::Table(table)));
    let document =
        if rows.is_empty() { document.text("The run touched no position here.") } else { document };
    document.text(footer(statement.letterhead.as_ref()).unwrap_or_default())
}

/// A sheet for each member.
pub fn statement_sheets(statement: &Statement) -> Vec<Sheet> {
    let sheet = |name, title, table| Sheet {
        name,
        title,
        facts: facts(statement),
        table,
        totalled: TOTALLED,
        footer: footer(statement.letterhead.as_ref()),
    };
    let heading = heading(statement);
    if statement.rows.is_empty() {
        let title = format!("{heading}: the run touched no position here");
        return vec![sheet("No positions".into(), title, Table::of(&statement.rows))];
    }
    by_member(&statement.rows)
        .map(|(member, table)| sheet(member.clone(), format!("{heading} for {member}"), table))
        .collect()
}

/// For a member whose earlier statement had rows, and now has none.
pub fn empty_statement(
    action: &ActionId,
    member: &Member,
    letterhead: Option<&Letterhead>,
    has_run: bool,
) -> Sheet {
    let why = if has_run { "it adjusts no position" } else { "its run has been taken back" };
    let sender = letterhead.map(|letterhead| ("from".to_owned(), letterhead.name.to_string()));
    Sheet {
        name: member.to_string(),
        title: format!("RESTATED statement of {action} for {member}: {why}"),
        facts: sender.into_iter().chain([("restated".into(), RESTATED.into())]).collect(),
        table: Table::of::<StatementRow>([]).without(&["member"]),
        totalled: TOTALLED,
        footer: footer(letterhead),
    }
}

/// Each member's rows, without the columns that are empty for this kind of run.
fn by_member(rows: &[StatementRow]) -> impl Iterator<Item = (String, Table)> {
    rows.chunk_by(|a, b| a.member == b.member).map(|rows| {
        let mut unused = vec!["member"];
        if rows.iter().all(|row| row.new_contract.is_none()) {
            unused.extend(["new_account", "new_contract", "new_strike", "new_size"]);
        }
        if rows.iter().all(|row| row.close_out_price.is_none()) {
            unused.extend(["close_out_price", "close_out_value"]);
        }
        if rows.iter().all(|row| row.new_delivers.is_none()) {
            unused.extend(["delivers", "new_delivers"]);
        }
        if rows.iter().all(|row| row.price.is_none()) {
            unused.extend(VALUES);
        }
        if rows.iter().all(|row| row.strike_effect.is_none()) {
            unused.push("strike_effect");
        }
        if rows.iter().all(|row| row.cash.is_none()) {
            unused.push("cash");
        }
        (rows[0].member.to_string(), Table::of(rows).without(&unused))
    })
}

fn heading(statement: &Statement) -> String {
    let name = match statement {
        Statement { preview: true, .. } => "INDICATIVE statement",
        Statement { restated: true, .. } => "RESTATED statement",
        _ => "Statement",
    };
    format!("{name} of {}", statement.explanation.report.action)
}

fn footer(letterhead: Option<&Letterhead>) -> Option<String> {
    letterhead?.footer.as_ref().map(ToString::to_string)
}

fn figures(statement: &Statement) -> String {
    let figures = statement.explanation.report.figures.iter();
    let named = figures.map(|(name, value)| format!("{} {}", name.replace('_', " "), plain(value)));
    named.collect::<Vec<_>>().join(", ")
}

fn facts(statement: &Statement) -> Vec<(String, String)> {
    let Statement { explanation, head, restated, indicative, preview, .. } = statement;
    let facts = [
        ("action", title(&explanation.report)),
        ("terms", super::terms(&explanation.report.terms, explanation.report.currency)),
        ("figures", figures(statement)),
        ("ledger", format!("head {}, hash {}", head.seq, head.hash)),
    ];
    let marks = [
        preview.then(|| ("preview", PREVIEW.into())),
        restated.then(|| ("restated", RESTATED.into())),
        indicative.then(|| ("indicative", INDICATIVE.into())),
    ];
    let sender = statement.letterhead.as_ref().map(|letterhead| ("from", letterhead.name.to_string()));
    let all = sender.into_iter().chain(facts).chain(marks.into_iter().flatten());
    all.map(|(name, value)| (name.into(), value)).collect()
}
