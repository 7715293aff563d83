//! Tables. Each has a count, pages, sorting by any column, and a download of all its rows.

use maud::{Markup, html};
use rust_decimal::Decimal;
use serde_json::Value;

use super::{
    address,
    download::Format,
    figures::{badge, label, number, time},
    viewer::Viewer,
};
use crate::{
    domain::value::row::{Column, ColumnType},
    formats::{
        document::{LongTable, Table, plain},
        output::printable,
    },
};

pub const PAGE_ROWS: usize = 100;
/// A later page must pass over all that comes before it.
const MAX_PAGE: usize = 2000;

/// Which rows of a table are asked for. A page may have several tables, and the query is about one of them.
pub struct Paging {
    table: String,
    /// From 1.
    page: usize,
    pub sort: Option<Sort>,
    pub unsortable: &'static [&'static str],
    pub is_download_sorted: bool,
    /// More values for the links between pages.
    pub kept: Vec<(&'static str, String)>,
}

#[derive(Clone, Copy)]
pub struct Sort {
    pub column: &'static str,
    pub is_descending: bool,
}

#[derive(Clone, Copy)]
pub enum Count {
    Exact(usize),
    Over(usize),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum SortKey {
    Null,
    Number(Decimal),
    Text(String),
}

/// One row, by the names of its columns.
pub struct Cells<'a>(pub &'a [Column], pub &'a [Value]);

impl Cells<'_> {
    /// Empty where it is null, or where there is no such column.
    pub fn text(&self, name: &str) -> String {
        self.find(name).map(|(_, value)| plain(value)).unwrap_or_default()
    }

    pub fn sort_key(&self, name: &str) -> SortKey {
        match self.find(name) {
            None | Some((_, Value::Null)) => SortKey::Null,
            Some((column, value)) => match plain(value).parse() {
                Ok(number) if is_number(column) => SortKey::Number(number),
                _ => SortKey::Text(plain(value)),
            },
        }
    }

    fn find(&self, name: &str) -> Option<(&Column, &Value)> {
        self.0.iter().zip(self.1).find(|(column, _)| column.name == name)
    }
}

impl Paging {
    /// How many rows come before its page.
    pub fn skipped(&self) -> usize {
        (self.page - 1) * PAGE_ROWS
    }
}

impl Viewer {
    pub fn paging(&self, caption: &str, columns: &[Column]) -> Paging {
        let table: String = caption
            .to_lowercase()
            .replace(|c: char| !c.is_ascii_alphanumeric(), "-")
            .chars()
            .take(40)
            .collect();
        let is_meant = self.query.text("table").is_none_or(|meant| meant == table);
        let asked = |name: &str| self.query.text(name).filter(|_| is_meant).unwrap_or_default();
        let page = asked("page").parse().unwrap_or(1).clamp(1, MAX_PAGE);
        let sorted = asked("sort");
        let column = columns.iter().find(|column| column.name == sorted.trim_start_matches('-'));
        let sort = column.map(|column| Sort { column: column.name, is_descending: sorted.starts_with('-') });
        let kept = Vec::from_iter(self.effect.map(|digest| ("seen", digest.to_string())));
        Paging { table, page, sort, unsortable: &[], is_download_sorted: true, kept }
    }

    pub fn table(&self, caption: &str, table: &Table) -> Markup {
        self.table_with_links(caption, table, |_| html! {})
    }

    /// Only sorting or downloading it takes more than a page of its rows.
    pub fn long_table(&self, caption: &str, table: &LongTable) -> Markup {
        let paging = self.paging(caption, table.columns);
        if paging.sort.is_some() || Format::wanted(&self.query).is_some() {
            return self.table(caption, &Table::part_of(table, 0, table.count));
        }
        let shown = Table::part_of(table, paging.skipped(), PAGE_ROWS);
        self.rows(caption, &shown, &paging, Count::Exact(table.count), |_| html! {})
    }

    /// For a table that is whole in memory. `links` gives a last cell for each row.
    pub fn table_with_links(&self, caption: &str, table: &Table, links: impl Fn(&Cells) -> Markup) -> Markup {
        let paging = self.paging(caption, &table.columns);
        let mut rows: Vec<&Vec<Value>> = table.rows.iter().collect();
        if let Some(Sort { column, is_descending }) = paging.sort {
            rows.sort_by_cached_key(|row| Cells(&table.columns, row).sort_key(column));
            if is_descending {
                rows.reverse();
            }
        }
        let part = |skipped, count| Table {
            columns: table.columns.clone(),
            rows: rows.iter().skip(skipped).take(count).map(|row| (*row).clone()).collect(),
        };
        let is_meant = self.query.text("table").is_none_or(|meant| meant == paging.table);
        if is_meant && Format::wanted(&self.query).is_some() && self.wanted_table.borrow().is_none() {
            self.wanted_table.replace(Some((paging.table.clone(), part(0, usize::MAX))));
        }
        let shown = part(paging.skipped(), PAGE_ROWS);
        self.rows(caption, &shown, &paging, Count::Exact(rows.len()), links)
    }

    /// One page of rows. A column that is empty in all of them is left out.
    pub fn rows(
        &self,
        caption: &str,
        table: &Table,
        paging: &Paging,
        count: Count,
        links: impl Fn(&Cells) -> Markup,
    ) -> Markup {
        let is_used = |place: &usize| table.rows.iter().any(|row| !row[*place].is_null());
        let places: Vec<usize> = (0..table.columns.len()).filter(is_used).collect();
        let links: Vec<Markup> = table.rows.iter().map(|row| links(&Cells(&table.columns, row))).collect();
        let has_links = links.iter().any(|links| !links.0.is_empty());
        html! {
            div.table id=(paging.table) {
                div.scroll tabindex="0" role="group" aria-label=(caption) {
                    table {
                        thead {
                            tr {
                                @for place in &places { (self.heading(&table.columns[*place], paging)) }
                                @if has_links { th.links scope="col" { span.unseen { "links" } } }
                            }
                        }
                        tbody {
                            @for (row, links) in table.rows.iter().zip(links) {
                                tr {
                                    @for place in &places { (self.cell(&table.columns[*place], &row[*place])) }
                                    @if has_links { td.links { (links) } }
                                }
                            }
                        }
                    }
                }
                (self.pager(paging, table.rows.len(), count))
            }
        }
    }

    fn paged(&self, paging: &Paging, changes: &[(&str, &str)]) -> String {
        let sort =
            paging.sort.map(|sort| format!("{}{}", if sort.is_descending { "-" } else { "" }, sort.column));
        let mut all = vec![
            ("table", paging.table.as_str()),
            ("page", ""),
            ("changed", ""),
            ("sort", sort.as_deref().unwrap_or_default()),
        ];
        all.extend(paging.kept.iter().map(|(name, value)| (*name, value.as_str())));
        all.extend(changes);
        format!("{}#{}", self.here(&all), paging.table)
    }

    fn heading(&self, column: &Column, paging: &Paging) -> Markup {
        let (order, next) = match paging.sort.filter(|sort| sort.column == column.name) {
            None => (None, column.name.to_owned()),
            Some(Sort { is_descending: false, .. }) => (Some("ascending"), format!("-{}", column.name)),
            Some(_) => (Some("descending"), String::new()),
        };
        html! {
            th.number[is_number(column)] scope="col" aria-sort=[order] {
                @if paging.unsortable.contains(&column.name) {
                    (label(column.name))
                } @else {
                    a href=(self.paged(paging, &[("sort", &next)])) { (label(column.name)) }
                }
            }
        }
    }

    fn pager(&self, paging: &Paging, shown: usize, count: Count) -> Markup {
        let last = paging.skipped() + shown;
        let page = |page: usize| self.paged(paging, &[("page", &page.to_string())]);
        let has_more = match count {
            Count::Exact(all) => last < all,
            Count::Over(_) => true,
        };
        html! {
            p.pager {
                span {
                    @match count {
                        Count::Exact(1) => "1 row",
                        Count::Exact(all) if all == shown || shown == 0 => { (number(all)) " rows" }
                        Count::Exact(all) => { "Rows " (number(paging.skipped() + 1)) " to " (number(last)) " of " (number(all)) }
                        Count::Over(least) => { "Rows " (number(paging.skipped() + 1)) " to " (number(last)) " of more than " (number(least)) }
                    }
                }
                @if let Count::Over(_) = count {
                    a href=(self.paged(paging, &[("page", &paging.page.to_string()), ("count", "all")])) { "Count them all" }
                }
                @if paging.page > 1 { a rel="prev" href=(page(paging.page - 1)) { "Previous" } }
                @if has_more && paging.page < MAX_PAGE { a rel="next" href=(page(paging.page + 1)) { "Next" } }
                @if has_more && paging.page == MAX_PAGE { span { "The downloads have the rest." } }
                a href=(self.paged(paging, &[("format", "csv")])) { "CSV" }
                a href=(self.paged(paging, &[("format", "xlsx")])) { "Workbook" }
                @if paging.sort.is_some() && !paging.is_download_sorted { span { "These are in the list's own order." } }
            }
        }
    }

    fn cell(&self, column: &Column, value: &Value) -> Markup {
        let text = printable(&plain(value));
        let is_prose = ["detail", "why", "note", "summary", "why_rejected", "description", "change", "fault"]
            .contains(&column.name);
        html! {
            td.number[is_number(column)].short[is_number(column) && text.starts_with('-')].wrap[is_prose] {
                @match (self.page_of(column.name, &text), value) {
                    (_, Value::Null) => {}
                    (Some(page), _) => a href=(page) { (text) },
                    (_, Value::Bool(flag)) => (if *flag { "yes" } else { "no" }),
                    _ if ["status", "state", "what"].contains(&column.name) => (badge(text)),
                    _ if column.name == "kind" || column.name == "action_kind" => (label(&text)),
                    _ if is_number(column) && column.name != "line" => (number(text)),
                    _ => @match text.parse().ok().filter(|_| column.name.ends_with("_at")) {
                        Some(moment) => (time(moment)),
                        None => (text),
                    },
                }
            }
        }
    }

    /// The page of what a cell names.
    fn page_of(&self, column: &str, text: &str) -> Option<String> {
        Some(match column {
            _ if self.is_member() => return None,
            "action" | "id" => self.link(&address::action(text), &[]),
            "proposal" => self.link(&address::proposal(text), &[]),
            "seq" | "cause" | "reopen_seq" => self.link(&address::event(text), &[]),
            "command" => self.link("/lists/events", &[("command", text), ("as_of", "")]),
            _ => return None,
        })
    }
}

fn is_number(column: &Column) -> bool {
    matches!(column.holds, ColumnType::Integer | ColumnType::Decimal)
}
