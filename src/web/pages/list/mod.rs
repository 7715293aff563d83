//! Any list, with its filters, on both time axes.

mod download;
pub mod events;
mod explain;
mod window;

use axum::response::{IntoResponse, Response};
use maud::{Markup, html};

use self::window::Window;
use crate::{
    commands::{self, Definition, Diagnostic, Input, Method, list::Lister},
    formats::document::Table,
    web::{
        call::Call,
        html::{self, Cells, Section, TIME_AXES, Viewer, address, download::Format},
        problem::{Problem, Result},
    },
};

const TABS: [&str; 13] = [
    "positions",
    "trades",
    "history",
    "roll-forward",
    "series",
    "contracts",
    "closes",
    "prices",
    "explain",
    "value",
    "cash",
    "deliveries",
    "events",
];
/// What the query may hold beside the list's fields.
const OF_THE_TABLE: [&str; 7] = ["table", "page", "sort", "count", "head", "format", "cursor"];

/// A list, and the values of its fields.
struct Asked {
    list: &'static Definition,
    lister: &'static Lister,
    input: Input,
}

pub async fn page(call: Call, list: &'static Definition, lister: &'static Lister) -> Result<Response> {
    let axes: Vec<&str> = TIME_AXES.into_iter().filter(|axis| list.field(axis).is_some()).collect();
    let viewer = Viewer::of(&call).going_by(&axes);
    let mut input = call.input.clone();
    for name in OF_THE_TABLE.into_iter().chain(TIME_AXES.into_iter().filter(|axis| !axes.contains(axis))) {
        input.remove(name);
    }
    if let Some(member) =
        call.ledger.member.as_ref().filter(|_| list.field("member").is_some() && !input.has("member"))
    {
        input.set("member", member.as_str());
    }
    let format = Format::wanted(&call.query);
    // A download is of the ledger that the pages before it showed.
    if let (Some(_), Some(head)) = (format, call.query.text("head"))
        && axes.contains(&"known_at")
        && !input.has("known_at")
    {
        input.set("known_at", head);
    }
    let asked = Asked { list, lister, input };
    let is_unfilled = list.missing(&asked.input.names().collect::<Vec<_>>()).next().is_some();
    let shown = match format {
        _ if is_unfilled && asked.name() == "explain" => explain::choices(&call, &viewer).await,
        _ if is_unfilled => Ok(html! { p.empty { (list.summary) "." } }),
        Some(format) => match download::whole(&call, &asked, format).await {
            Ok(file) => return Ok(file),
            Err(problem) => Err(problem),
        },
        None => asked.rows(&call, &viewer).await,
    };
    let refusal = shown.as_ref().err();
    let body = html! {
        @if TABS.contains(&asked.name()) { (asked.tabs(&viewer)) }
        (filters(&viewer, list, &asked.input, refusal.map(|problem| &*problem.diagnostic)))
        @match &shown {
            Ok(rows) => (rows),
            Err(problem) => (viewer.refusal(&problem.diagnostic)),
        }
    };
    let page = viewer.page(asked.section(), list.about.title, body);
    Ok(match refusal {
        Some(problem) if problem.status.is_server_error() => (problem.status, page).into_response(),
        _ => page,
    })
}

/// The list of this name.
pub fn named(name: &str) -> Result<&'static Definition> {
    commands::at(Method::Get, &format!("/{name}")).ok_or_else(Problem::not_found)
}

pub fn filters(viewer: &Viewer, list: &Definition, input: &Input, refusal: Option<&Diagnostic>) -> Markup {
    html! {
        @if !list.fields.is_empty() {
            form.filters {
                (viewer.hidden_time_except(|axis| list.field(axis).is_some()))
                @for field in &list.fields { (html::filter(field, input, refusal)) }
                button { "Search" }
            }
        }
    }
}

impl Asked {
    fn name(&self) -> &'static str {
        &self.list.about.path[1..]
    }

    fn section(&self) -> Option<Section> {
        match self.name() {
            "proposals" => Some(Section::Proposals),
            "calendar" => Some(Section::Calendar),
            "approvals" | "corrections" => Some(Section::Audit),
            name => TABS.contains(&name).then_some(Section::Positions),
        }
    }

    /// Each leads to the same search in another list.
    fn tabs(&self, viewer: &Viewer) -> Markup {
        let values = self.input.values();
        let target = |list: &Definition| {
            let kept = values.iter().filter(|(name, _)| list.field(name).is_some());
            viewer.link(
                &address::of(list),
                &kept.map(|(name, value)| (*name, value.as_str())).collect::<Vec<_>>(),
            )
        };
        html! {
            nav.tabs aria-label="Lists" {
                @for list in TABS.into_iter().flat_map(named).filter(|list| viewer.may_use(list)) {
                    a href=(target(list)) aria-current=[(list.about.path == self.list.about.path).then_some("page")] { (list.about.title) }
                }
            }
        }
    }

    async fn rows(&self, call: &Call, viewer: &Viewer) -> Result<Markup> {
        self.list.require_known(&self.input, &[])?;
        let caption = self.list.about.title;
        let mut paging = viewer.paging(caption, self.lister.columns);
        paging.is_download_sorted = false;
        let Window { rows, count } = window::fetch(call, self, &mut paging).await?;
        let mut table = Table { columns: self.lister.columns.to_vec(), rows };
        let is_empty = table.rows.is_empty() && paging.skipped() == 0;
        if self.name() == "events" {
            table = events::in_words(&table, call.ledger.market().await?.currency);
            paging.unsortable = events::MADE_HERE;
        }
        Ok(html! {
            @if self.name() == "explain" { (explain::preface(call, viewer, &self.input).await?) }
            @if is_empty {
                p.empty { (self.nothing()) }
            } @else {
                (viewer.rows(caption, &table, &paging, count, |row| self.links(viewer, row)))
            }
        })
    }

    fn nothing(&self) -> &'static str {
        match self.name() {
            "proposals" => {
                "There has been no proposal. Under four eyes, a correction waits here for a second person."
            }
            "approvals" => "Nobody has approved anything. Under four eyes, each approval is listed here.",
            "corrections" => "Nothing has been corrected or reversed.",
            "search" => "No share, contract, action, member, account or deal has that name.",
            _ if self.input.names().next().is_none() => {
                "No rows. A new ledger starts with its contracts and positions, in the daily book."
            }
            _ => "No rows. Widen the search, or choose another date.",
        }
    }

    fn links(&self, viewer: &Viewer, row: &Cells) -> Markup {
        let [member, account, kind, expiry, strike] =
            ["member", "account", "kind", "expiry", "strike"].map(|name| row.text(name));
        let contract = [row.text("contract"), row.text("code")].concat();
        let action = self.input.text("action").unwrap_or_default();
        let of_holder =
            |page: &str, more| viewer.link(page, &[("member", &member), ("account", &account), more]);
        let series = [("code", contract.as_str()), ("kind", &kind), ("expiry", &expiry), ("strike", &strike)];
        html! {
            @match self.name() {
                "positions" | "roll-forward" if viewer.is_member() => a href=(of_holder("/lists/history", ("contract", &contract))) { "History" },
                _ if viewer.is_member() => {}
                "positions" => {
                    a href=(of_holder("/lists/explain", ("contract", &contract))) { "Explain" }
                    a href=(of_holder("/lists/history", ("contract", &contract))) { "History" }
                    a href=(of_holder("/lists/events", ("contract", &contract))) { "Events" }
                }
                "roll-forward" => a href=(of_holder("/lists/history", ("contract", &contract))) { "History" },
                "corrections" => a href=(viewer.link("/lists/events", &[("command", &row.text("command"))])) { "Events" },
                "explain" => a href=(of_holder("/lists/events", ("action", &action))) { "Events" },
                "value" => a href=(of_holder("/lists/cash", ("action", &action))) { "Cash" },
                "cash" | "prices" | "closes" | "history" | "approvals" => a href=(viewer.link(&address::event(row.text("seq")), &[])) { "Event" },
                "series" | "contracts" => {
                    a href=(viewer.link("/lineage", &series)) { "Lineage" }
                    a href=(viewer.link("/lists/positions", &[("contract", &contract)])) { "Positions" }
                }
                "events" => (events::links(viewer, row)),
                "search" => (found(viewer, row)),
                _ => {}
            }
        }
    }
}

/// The pages of something that a search has found.
fn found(viewer: &Viewer, row: &Cells) -> Markup {
    let what = row.text("what");
    let name = row.text("name");
    let filter = [("member", row.text("member")), (what.as_str(), name.clone())];
    let list =
        |page: &str| viewer.link(page, &filter.each_ref().map(|(field, value)| (*field, value.as_str())));
    html! {
        @match what.as_str() {
            "action" => a href=(viewer.link(&address::action(&name), &[])) { "Open" },
            "deal" => a href=(viewer.link(&address::event(row.text("seq")), &[])) { "Open" },
            _ => {
                a href=(list("/lists/positions")) { "Positions" }
                a href=(list("/lists/trades")) { "Trades" }
                @if what == "share" || what == "contract" {
                    a href=(list("/lists/actions")) { "Actions" }
                    a href=(viewer.link("/lineage", &[("code", &name)])) { "Lineage" }
                }
            }
        }
    }
}
