//! `docs/reference/` is made from the source. `make docs` writes it, and these tests keep it current.

mod commands;
mod events;
mod refusals;

use std::{env, fs, path::Path};

use super::source::ROOT;

const NOTICE: &str = "This page is made from the source by `make docs`. Do not edit it.";

#[track_caller]
fn assert_current(name: &str, made: &str) {
    let path = Path::new(ROOT).join("docs/reference").join(name);
    if env::var_os("EXDATE_WRITE_DOCS").is_some() {
        fs::write(&path, made).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap() == made,
        "docs/reference/{name} is out of date; run `make docs`"
    );
}

fn table(headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut table = format!("| {} |\n|{}\n", headings.join(" | "), "---|".repeat(headings.len()));
    for row in rows {
        let cells: Vec<String> = row.iter().map(|cell| cell.replace('|', "\\|").replace('\n', " ")).collect();
        table += &format!("| {} |\n", cells.join(" | "));
    }
    table
}

fn in_code(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    names.into_iter().map(|name| format!("`{}`", name.as_ref())).collect::<Vec<_>>().join(", ")
}
