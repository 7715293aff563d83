//! A run's statement, to read or to send.

use axum::response::{IntoResponse, Response};
use maud::{Markup, html};

use crate::{
    commands::{Fields, Method, jobs::reports::Statement, members::Pass},
    formats::{output::workbook, present},
    web::{
        call::Call,
        html::{
            Section, Viewer, address,
            download::{self, Format},
        },
        problem::{Problem, Result},
    },
};

pub async fn page(call: Call) -> Result<Response> {
    let viewer = Viewer::of(&call).going_by(&["known_at"]);
    let mut input = call.input.clone();
    let pass = Pass::new(Method::Post, "/actions/{id}/statement", &mut input, &call.ledger).await?;
    let wanted = Statement::take(&mut input)?;
    let (back, action) = match viewer.is_member() {
        true => ("Go to today".into(), "/".into()),
        false => (format!("Go to {}", wanted.id), viewer.link(&address::action(&wanted.id), &[])),
    };
    let statement = match wanted.fetch(&pass.ledger).await {
        Ok(statement) => statement,
        Err(failure) => {
            let problem = Problem::from(failure.map_error(|error| pass.error(error)));
            let body = html! {
                (viewer.refusal(&problem.diagnostic))
                (form(&viewer, wanted.id.as_str(), call.input.text("member"), wanted.preview))
                p.tools { a href=(action) { (back) } }
            };
            return Ok((problem.status, viewer.page(Section::Actions, "Statement", body)).into_response());
        }
    };
    let name = wanted.member.map_or(wanted.id.to_string(), |member| format!("{}-{member}", wanted.id));
    // A download that names no one table is of the whole statement.
    let format =
        call.input.text("statement").or(call.input.text("format").filter(|_| !call.input.has("table")));
    if format.as_deref() == Some("xlsx") {
        return Ok(download::file(
            &name,
            Format::Xlsx,
            workbook::write(&present::statement_sheets(&statement))?,
        ));
    }
    let document = present::statement(&statement);
    if let (Some("csv"), Some(table)) = (format.as_deref(), &document.table) {
        return Ok(download::table(&name, Format::Csv, table.clone())?);
    }
    let body = html! {
        (viewer.blocks(&document.blocks))
        p.tools {
            a.button href=(viewer.here(&[("statement", "xlsx")])) { "Download workbook" }
            a.button href=(viewer.here(&[("statement", "csv")])) { "Download CSV" }
            a href=(action) { (back) }
        }
    };
    Ok(viewer.page(Section::Actions, &format!("Statement {name}"), body))
}

pub fn form(viewer: &Viewer, action: &str, member: Option<String>, is_preview: bool) -> Markup {
    html! {
        form.filters action="/statement" {
            input type="hidden" name="id" value=(action);
            @if is_preview { input type="hidden" name="preview" value="true"; }
            (viewer.hidden_time())
            div.field { label for="member" { "member" } input #member name="member" value=[member] placeholder="all of them"; }
            @if is_preview { div.field { label for="supposed-close" { "supposed close" } input #supposed-close name="close"; } }
            button { "View" }
            button.quiet name="statement" value="xlsx" { "Download workbook" }
            button.quiet name="statement" value="csv" { "Download CSV" }
        }
    }
}
