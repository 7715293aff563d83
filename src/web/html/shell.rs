//! What surrounds every page: the navigation, the search box, the point in time, and the ledger's notes.

use axum::response::{IntoResponse, Response};
use maud::{DOCTYPE, Markup, html};
use strum::VariantArray;

use super::{
    download::{self, Format},
    figures::sentence,
    viewer::Viewer,
};
use crate::{
    domain::{Date, Role},
    ledger::{KnownAt, Notes},
    web::problem::Problem,
};

#[derive(Clone, Copy, PartialEq, VariantArray)]
pub enum Section {
    Today,
    Calendar,
    Book,
    Actions,
    Proposals,
    Temporary,
    Lineage,
    Positions,
    Audit,
    Admin,
    Commands,
}

impl Section {
    fn entry(self) -> (&'static str, &'static str) {
        match self {
            Self::Today => ("Today", "/"),
            Self::Calendar => ("Calendar", "/calendar"),
            Self::Book => ("Daily book", "/book"),
            Self::Actions => ("Actions", "/actions"),
            Self::Proposals => ("Proposals", "/lists/proposals"),
            Self::Temporary => ("Temporary contracts", "/temporary"),
            Self::Lineage => ("Lineage", "/lineage"),
            Self::Positions => ("Positions and history", "/lists/positions"),
            Self::Audit => ("Audit", "/audit"),
            Self::Admin => ("Users and policy", "/admin"),
            Self::Commands => ("All commands", "/commands"),
        }
    }

    fn is_shown_to(self, viewer: &Viewer) -> bool {
        match self {
            Self::Today | Self::Positions => true,
            Self::Admin => viewer.may(Role::Admin),
            _ => viewer.may(Role::Auditor),
        }
    }
}

impl Viewer {
    /// The page, or one of its tables if that table's download link was followed.
    pub fn page(&self, section: impl Into<Option<Section>>, title: &str, body: Markup) -> Response {
        if let (Some((name, table)), Some(format)) = (self.wanted_table.take(), Format::wanted(&self.query)) {
            return download::table(&name, format, table).map_err(Problem::from).into_response();
        }
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    title { (title) " · exdate" }
                    link rel="stylesheet" href="/assets/console.css";
                    link rel="icon" href="/assets/icon.svg";
                }
                body {
                    (self.header(section.into()))
                    main #main {
                        h1 { (title) }
                        (self.point_in_time())
                        @for words in self.notes.iter().flat_map(Notes::all) { (note(&words)) }
                        (body)
                    }
                }
            }
        };
        page.into_response()
    }

    fn header(&self, current: Option<Section>) -> Markup {
        html! {
            header {
                a.skip href="#main" { "Skip to the content" }
                div.bar {
                    a.brand href=(self.link("/", &[])) { "exdate" }
                    @if let Some(user) = &self.user {
                        @if !self.is_member() {
                            form.search role="search" action="/lists/search" {
                                (self.hidden_time())
                                input type="search" name="text" required aria-label="Find" placeholder="Share, contract, action, member, account or deal";
                                button { "Find" }
                            }
                        }
                        form.user method="post" action="/sign-out" {
                            (self.csrf())
                            span { (user.name) ", " (user.role) }
                            button { "Sign out" }
                        }
                    }
                }
                @if self.user.is_some() {
                    nav aria-label="Sections" {
                        @for section in Section::VARIANTS.iter().filter(|section| section.is_shown_to(self)) {
                            @let (name, path) = section.entry();
                            a href=(self.link(path, &[])) aria-current=[(current == Some(*section)).then_some("page")] { (name) }
                        }
                    }
                }
            }
        }
    }

    fn point_in_time(&self) -> Markup {
        let mut shown = Vec::new();
        let mut carried = Vec::new();
        for (axis, words) in self.chosen_time() {
            if self.axes.contains(&axis) { shown.push(words) } else { carried.push(words) }
        }
        html! {
            @if !(shown.is_empty() && carried.is_empty()) {
                p.banner.past {
                    @if shown.is_empty() {
                        strong { "This page shows the present. " }
                    } @else {
                        strong { "You are looking at the past: " } (shown.join(", ")) ". "
                    }
                    @if !carried.is_empty() { "Its links keep the time that you chose: " (carried.join(", ")) ". " }
                    a href=(self.here(&[("as_of", ""), ("known_at", ""), ("page", ""), ("head", ""), ("count", "")])) { "Back to the present" }
                }
            }
        }
    }

    fn chosen_time(&self) -> Vec<(&'static str, String)> {
        let mut chosen = Vec::new();
        if let Ok(Some(date)) = self.query.read::<Option<Date>>("as_of") {
            chosen.push(("as_of", format!("the close of {date}")));
        }
        if let Ok(Some(known_at)) = self.query.read("known_at") {
            let moment = match known_at {
                KnownAt::Seq(seq) => format!("seq {seq}"),
                KnownAt::Time(time) => time.format("%F %T UTC").to_string(),
            };
            chosen.push(("known_at", format!("as the ledger knew it at {moment}")));
        }
        chosen
    }
}

pub fn note(words: &str) -> Markup {
    html! { p.note { strong { "Note: " } (sentence(words)) } }
}
