//! Where each thing's page is.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::{
    commands::{Given, Input, Method, Remedy, Signature},
    formats::document::plain,
};

const UNSAFE_IN_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-');

pub fn action(id: impl ToString) -> String {
    under("/actions", "id", &id.to_string())
}

pub fn temporary(code: impl ToString) -> String {
    under("/temporary", "code", &code.to_string())
}

pub fn proposal(id: impl ToString) -> String {
    under("/proposals", "id", &id.to_string())
}

pub fn event(seq: impl ToString) -> String {
    under("/events", "seq", &seq.to_string())
}

/// A browser takes `.` and `..` in a path for directions, however they are encoded, so those go in the query.
fn under(folder: &str, field: &str, name: &str) -> String {
    match name {
        "." | ".." => with_query(folder, &[(field, name)]),
        _ => format!("{folder}/{}", utf8_percent_encode(name, UNSAFE_IN_PATH)),
    }
}

/// Where a command's form is, and where any form of it is sent.
pub fn form(command: &Signature) -> String {
    format!("/commands/{}", command.path_as_name())
}

/// The page that shows what the command is about, for one that is to be given only from there.
pub fn own_page(command: &Signature, id: Option<String>) -> Option<String> {
    match command.about.path {
        "/actions/{id}/preview"
        | "/actions/{id}/approve"
        | "/actions/{id}/apply"
        | "/actions/{id}/statement" => Some(id.map_or("/actions".into(), action)),
        "/proposals/{id}/preview" | "/proposals/{id}/approve" => {
            Some(id.map_or("/lists/proposals".into(), proposal))
        }
        "/actions" => Some("/actions".into()),
        "/actions/{id}/amend" => {
            Some(id.map_or("/actions".into(), |id| with_query("/terms", &[("amend", &id)])))
        }
        _ => None,
    }
}

/// A command's form, or a list, with nothing filled in.
pub fn of(command: &Signature) -> String {
    match (command.method, command.about.path) {
        (Method::Post, _) => own_page(command, None).unwrap_or_else(|| form(command)),
        (Method::Get, "/status") => "/".into(),
        (Method::Get, path @ ("/actions" | "/calendar" | "/lineage")) => path.into(),
        (Method::Get, path) => format!("/lists{path}"),
    }
}

/// The same with what is known filled in. `back` is the page to return to afterwards.
pub fn of_remedy(remedy: &Remedy, back: &str) -> String {
    let command = remedy.command;
    let id = remedy.given.get("id").map(plain);
    if let Some(page) = own_page(command, id.clone()) {
        return page;
    }
    let missing = remedy.missing();
    if let Some(id) = id.filter(|_| missing.contains(&"terms")) {
        return with_query("/terms", &[("correct", &id)]);
    }
    let mut values = Input::default();
    for (name, value) in &remedy.given {
        for item in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
            values.add(name, Given::Value(item.clone()));
        }
    }
    if command.method == Method::Post {
        values.set("main", missing.join(","));
        values.set("back", back);
    }
    with_input(&of(command), &values)
}

/// Empty values are left out.
pub fn with_query(page: &str, query: &[(&str, &str)]) -> String {
    let given = query.iter().filter(|(_, value)| !value.is_empty());
    let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(given).finish();
    match (query.is_empty(), page.contains('?')) {
        (true, _) => page.to_owned(),
        (false, true) => format!("{page}&{query}"),
        (false, false) => format!("{page}?{query}"),
    }
}

pub fn with_input(page: &str, input: &Input) -> String {
    let values = input.values();
    with_query(page, &values.iter().map(|(name, value)| (*name, value.as_str())).collect::<Vec<_>>())
}

/// Only a path of this site, so that a link cannot send anyone elsewhere.
pub fn is_local(path: &str) -> bool {
    path.starts_with('/')
        && !path.starts_with("//")
        && path.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\')
}
