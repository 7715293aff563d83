//! The layers that the docs describe are the ones that the code has.

use std::collections::{BTreeMap, BTreeSet};

use regex::Regex;

use super::{
    modules::{Modules, Path},
    source::{self, SourceFile},
};

fn uses() -> BTreeSet<(Path, Path)> {
    Modules::of(&source::files()).uses()
}

#[test]
fn each_folder_uses_only_what_the_architecture_allows() {
    let page = source::read("docs/architecture.md");
    let row = Regex::new(r"(?m)^\| `(\w+)/` \|.*\|([^|]*)\|$").unwrap();
    let allowed: BTreeMap<&str, &str> =
        row.captures_iter(&page).map(|row| row.extract().1).map(|[folder, uses]| (folder, uses)).collect();
    let mut forbidden = Vec::new();
    for (user, other) in Modules::of(&source::files()).folders_named() {
        if let Some(folder) = user.first()
            && *folder != other
            && !allowed[folder.as_str()].contains(&format!("`{other}`"))
        {
            forbidden.push(format!("{} uses {other}", user.join("/")));
        }
    }
    assert_eq!(forbidden, [""; 0]);
}

#[test]
fn each_folder_of_the_domain_uses_only_those_listed_before_it() {
    let table = source::read("src/domain/mod.rs");
    let place = |folder: &String| table.find(&format!("| [`{folder}`] |")).expect(folder);
    let mut forbidden = Vec::new();
    for (user, used) in uses() {
        if let ([domain, folder, ..], [_, other, ..]) = (&user[..], &used[..])
            && domain == "domain"
            && place(other) > place(folder)
        {
            forbidden.push(format!("{} uses {}", user.join("/"), used.join("/")));
        }
    }
    assert_eq!(forbidden, [""; 0]);
}

#[test]
fn no_modules_of_one_folder_use_each_other_in_a_circle() {
    assert_eq!(in_circles(&uses()), [""; 0]);
}

#[test]
fn a_circle_is_found_through_a_re_export() {
    let files = [
        ("lib.rs", "mod a; mod b; mod c; pub use a::*;"),
        ("a.rs", "use crate::b::inner::B; pub struct A(B);"),
        ("b/mod.rs", "pub mod inner;"),
        ("b/inner.rs", "pub struct B(Box<crate::A>);"),
        ("c.rs", "use super::a::A;"),
    ];
    let files = files.map(|(path, text)| SourceFile { path: path.into(), text: text.into() });
    assert_eq!(in_circles(&Modules::of(&files).uses()), ["a uses b", "b uses a"]);
}

/// A folder's `mod.rs` and its files are one module, and may use each other.
fn in_circles(uses: &BTreeSet<(Path, Path)>) -> Vec<String> {
    let mut between_siblings = BTreeSet::new();
    for (user, used) in uses {
        if let Some(fork) = user.iter().zip(used).position(|(one, other)| one != other) {
            between_siblings.insert((user[..=fork].join("/"), used[..=fork].join("/")));
        }
    }
    let circular = between_siblings.iter().filter(|(user, used)| reaches(&between_siblings, used, user));
    circular.map(|(user, used)| format!("{user} uses {used}")).collect()
}

fn reaches(uses: &BTreeSet<(String, String)>, start: &str, goal: &str) -> bool {
    let mut seen = BTreeSet::from([start]);
    let mut pending = vec![start];
    while let Some(module) = pending.pop() {
        for (_, used) in uses.iter().filter(|(user, _)| user == module) {
            let is_new = seen.insert(used);
            if is_new {
                pending.push(used);
            }
        }
    }
    seen.contains(goal)
}
