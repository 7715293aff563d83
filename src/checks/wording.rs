//! What each layer may say.

use regex::Regex;

use super::source::{self, SourceFile};

fn matching(pattern: &str, macros: &[&str], is_checked: impl Fn(&SourceFile) -> bool) -> Vec<String> {
    let pattern = Regex::new(pattern).unwrap();
    let mut found = Vec::new();
    for file in source::files().into_iter().filter(is_checked) {
        let strings = file.strings_outside(macros).into_iter().filter(|text| pattern.is_match(text));
        found.extend(strings.map(|text| format!("{}: {text}", file.path)));
    }
    found
}

#[test]
fn nothing_below_the_commands_spells_a_flag_or_a_command_line() {
    // The embedded cluster gives flags to PostgreSQL's own programs, and only the terminal manages it.
    let is_checked = |file: &SourceFile| {
        ["domain/", "formats/", "ledger/", "store/"].iter().any(|folder| file.path.starts_with(folder))
            && !file.path.starts_with("store/cluster/")
    };
    assert_eq!(matching(r"(^|[ `])--[a-z]|`exdate ", &[], is_checked), [""; 0]);
}

const STATEMENT: &str = r"^\s*(SELECT|INSERT|UPDATE|DELETE|WITH) ";

#[test]
fn all_sql_is_in_the_store() {
    assert_eq!(matching(STATEMENT, &[], |file| !file.path.starts_with("store/")), [""; 0]);
}

/// `store/tests.rs` prepares what these macros mark, and runs every statement that the lists can build.
#[test]
fn every_fixed_statement_is_marked_to_be_prepared() {
    let is_checked =
        |file: &SourceFile| !file.path.starts_with("store/lists/") && file.path != "store/selection.rs";
    assert_eq!(matching(STATEMENT, &["sql!", "columns!", "facts_at!"], is_checked), [""; 0]);
}
