//! Every refusal has a test.

use std::{fs, path::Path};

use strum::VariantNames;

use crate::domain::refusal::Refusal;

fn text_under(folder: &Path) -> String {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .map(|path| if path.is_dir() { text_under(&path) } else { fs::read_to_string(path).unwrap() })
        .collect()
}

#[test]
fn each_is_expected_by_name_in_some_test() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let tests =
        ["src/domain/tests", "tests/ledger", "tests/scenarios"].map(|folder| text_under(&root.join(folder)));
    let tests = tests.concat();
    let is_expected = |name: &str| {
        [format!("\"{name}\""), format!("[{name}]"), format!("~ {name}\n")]
            .iter()
            .any(|it| tests.contains(it))
    };
    let untested = Vec::from_iter(Refusal::VARIANTS.iter().filter(|name| !is_expected(name)));
    assert!(untested.is_empty(), "no test expects {untested:?}");
}
