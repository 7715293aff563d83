//! Refusals and warnings. Each remedy is a link, or says whose role it takes.

use maud::{Markup, html};

use super::{
    address,
    figures::{label, number, sentence},
    viewer::{TIME_AXES, Viewer},
};
use crate::{
    commands::{Diagnostic, Method, Place, Remedy},
    domain::refusal::Warning,
    formats::document::Table,
};

row!(BadRow { line: usize, column: Option<String>, fault: String });

impl Viewer {
    pub fn refusal(&self, refusal: &Diagnostic) -> Markup {
        let mut rows = Vec::new();
        let mut causes = Vec::new();
        for (place, part) in refusal.parts() {
            match place {
                Place::Row { line, column } => rows.push(BadRow {
                    line: *line as usize,
                    column: column.clone(),
                    fault: part.cause.clone(),
                }),
                Place::Action(action) => causes.push(format!("{action}: {}", part.cause)),
                Place::Book => causes.push(part.cause.clone()),
            }
        }
        let mut lines = refusal.cause.lines();
        let first = lines.next().unwrap_or_default();
        causes.extend(lines.map(String::from));
        html! {
            div.refusal role="alert" {
                p { strong { (sentence(&label(refusal.name))) } " " (sentence(first)) }
                @if !causes.is_empty() { ul { @for cause in causes { li { (cause.trim()) } } } }
                (self.remedies(refusal))
            }
            @if !rows.is_empty() { (self.table("Bad rows", &Table::of(&rows))) }
            @if refusal.unlisted > 0 { p.muted { "There are " (number(refusal.unlisted)) " more bad rows." } }
        }
    }

    pub fn warnings(&self, warnings: &[Warning]) -> Markup {
        html! {
            @for diagnostic in warnings.iter().map(Diagnostic::of_warning) {
                div.warning {
                    p { strong { "Warning: " } (sentence(&diagnostic.cause)) }
                    (self.remedies(&diagnostic))
                }
            }
        }
    }

    /// Those that are the same request again are offered by its form.
    fn remedies(&self, diagnostic: &Diagnostic) -> Markup {
        let mut remedies = diagnostic.remedies();
        // A member can take none of the clearing house's steps.
        remedies.retain(|remedy| remedy.added.is_none() && !self.is_at(remedy) && !self.is_member());
        html! {
            @if !remedies.is_empty() {
                p.tools { @for remedy in remedies { (self.remedy(remedy)) } }
            }
        }
    }

    pub fn remedy(&self, remedy: &Remedy) -> Markup {
        let role = remedy.command.about.role;
        let words = sentence(remedy.description());
        let words = words.trim_end_matches('.');
        html! {
            @if self.may(role) {
                a.button href=(self.link(&address::of_remedy(remedy, &self.to_return()), &self.own_time(remedy))) { (words) }
            } @else {
                span.muted { (words) ": this needs the role " (role) "." }
            }
        }
    }

    /// The page's time goes on to a list, unless the remedy names one of its own.
    fn own_time(&self, remedy: &Remedy) -> Vec<(&'static str, &'static str)> {
        let is_not_carried =
            |axis: &&str| remedy.given.contains_key(*axis) || remedy.command.method == Method::Post;
        TIME_AXES.into_iter().filter(is_not_carried).map(|axis| (axis, "")).collect()
    }

    fn is_at(&self, remedy: &Remedy) -> bool {
        address::of_remedy(remedy, "")
            == self.here(&[("as_of", ""), ("known_at", ""), ("changed", ""), ("seen", "")])
    }
}

pub fn warning(words: &str) -> Markup {
    html! { div.warning { p { strong { "Warning: " } (sentence(words)) } } }
}
