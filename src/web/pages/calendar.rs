//! A month of LDTs, ex-dates, expiries and holidays.

use axum::response::Response;
use chrono::{Datelike, Months};
use maud::{Markup, html};

use crate::{
    commands::Diagnostic,
    domain::{Date, refusal::Refusal, value::calendar::is_weekend, view::CalendarRow},
    web::{
        call::Call,
        html::{Section, Viewer, address, badge},
        problem::Result,
    },
};

const WEEKDAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

pub async fn page(call: Call) -> Result<Response> {
    let viewer = Viewer::of(&call);
    let today = call.ledger.today().await?;
    let chosen: Result<Option<Date>, Refusal> = call.input.read("from");
    let day = chosen.clone().unwrap_or_default().unwrap_or(today);
    let first = day.with_day(1).unwrap_or(day);
    let length = first.num_days_in_month();
    let rows = call.ledger.calendar(Some(first), length.into()).await?;

    let lead = first.weekday().num_days_from_monday() as usize;
    let mut days: Vec<Option<Date>> = vec![None; lead];
    days.extend(first.iter_days().take(length.into()).map(Some));
    days.resize(days.len().next_multiple_of(7), None);
    let month = |first: Date| viewer.here(&[("from", &first.to_string())]);
    let body = html! {
        form.filters {
            (viewer.hidden_time())
            div.field { label for="from" { "the month of" } input #from name="from" value=[call.input.text("from")] placeholder="YYYY-MM-DD"; }
            button.quiet { "Show" }
            a rel="prev" href=(month(first - Months::new(1))) { "Previous month" }
            a rel="next" href=(month(first + Months::new(1))) { "Next month" }
            a href=(viewer.link("/lists/calendar", &[("from", &first.to_string())])) { "As a list" }
        }
        @if let Err(refusal) = &chosen { (viewer.refusal(&Diagnostic::of_refusal(refusal, None))) }
        table.month {
            thead { tr { @for weekday in WEEKDAYS { th scope="col" { (weekday) } } } }
            tbody {
                @for week in days.chunks(7) {
                    tr { @for day in week { (cell(&viewer, *day, today, &rows)) } }
                }
            }
        }
        @if rows.is_empty() { p.empty { "This month has no LDT, ex-date, expiry or holiday." } }
    };
    Ok(viewer.page(Section::Calendar, &first.format("%B %Y").to_string(), body))
}

fn cell(viewer: &Viewer, day: Option<Date>, today: Date, rows: &[CalendarRow]) -> Markup {
    let Some(day) = day else { return html! { td.free {} } };
    let of_day: Vec<&CalendarRow> = rows.iter().filter(|row| row.date == day).collect();
    let is_closed = is_weekend(day) || of_day.iter().any(|row| row.what == "holiday");
    html! {
        td.closed[is_closed].free[of_day.is_empty()] aria-current=[(day == today).then_some("date")] {
            time datetime=(day) { span.weekday { (day.format("%a ")) } (day.day()) }
            @for row in of_day {
                p {
                    (badge(&row.what)) " "
                    @if let Some(action) = &row.action { a href=(viewer.link(&address::action(action), &[])) { (action) } " " }
                    small { (row.detail) }
                }
            }
        }
    }
}
