//! The walk-throughs of the README and the pages on concepts, money and other exchanges, as a new user would type them, and the docs' links.

use std::{fs, os::unix::fs::symlink, path::Path};

use regex::Regex;

use crate::support::Ledger;

/// The ledger that a page's commands leave, when they are run beside `examples`.
fn followed(page: &str) -> Ledger {
    let ledger = Ledger::empty();
    symlink(concat!(env!("CARGO_MANIFEST_DIR"), "/examples"), ledger.folder.join("examples")).unwrap();
    for command in page.lines().filter_map(|line| line.strip_prefix("exdate ")) {
        ledger.ok(command);
    }
    ledger
}

#[test]
fn the_walk_through_ends_with_a_terminated_contract() {
    let ledger = followed(include_str!("../../README.md"));
    assert_eq!(ledger.json("contracts --contract ADWX")[0]["status"], "terminated");
}

#[test]
fn the_page_on_money_leads_to_values_deliveries_and_cash() {
    let ledger = followed(include_str!("../../docs/money.md"));
    assert_eq!(ledger.json("value F4237 --account B")[0]["difference"], "81.31");
    assert_eq!(ledger.json("deliveries --expiry 2011-06-15")[0]["share"], "ADH");
    assert_eq!(ledger.json("cash")[0]["reason"], "dividend");
}

#[test]
fn the_page_on_other_exchanges_gives_the_figures_that_eurex_published() {
    let ledger = followed(include_str!("../../docs/rulebooks.md"));
    let run = ledger.json("preview RCO-1");
    assert_eq!(
        [&run["rulebook"], &run["currency"], &run["figures"]["ratio"]],
        ["eurex", "EUR", "0.99439305"]
    );
    assert_eq!([&run["contracts"][0]["size"], &run["series"][0]["to_strike"]], ["100.5639", "95.46"]);
    let values = ledger.json("value RCO-1 --member M1");
    let future = values.as_array().unwrap().iter().find(|row| row["kind"] == "future").unwrap();
    assert_eq!(future["adjusted_price"], "177.4793");
    for command in ["preview RCO-1", "explain RCO-1", "statement RCO-1", "versions RCO-1"] {
        let shown = ledger.ok(command);
        assert!(shown.contains("EUR") && !shown.contains("rand") && !shown.contains("R1.00"), "{shown}");
    }
}

#[test]
fn the_concepts_give_the_figures_on_their_page() {
    let ledger = Ledger::empty();
    for file in ["contracts.csv", "positions.csv", "F4975.toml", "trade-out.csv"] {
        symlink(format!("{}/examples/{file}", env!("CARGO_MANIFEST_DIR")), ledger.folder.join(file)).unwrap();
    }
    for command in
        include_str!("../../docs/concepts.md").lines().filter_map(|line| line.strip_prefix("exdate "))
    {
        ledger.ok(command);
    }
    let size = |when: &str| {
        ledger.json(&format!("contracts --contract ADWX --as-of 2011-10-03 {when}"))[0]["size"].clone()
    };
    let before = ledger.json("events --type contract_terminated")[0]["seq"].clone();
    assert_eq!([size(""), size(&format!("--known-at {before}"))], ["138", "136"]);
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let link = Regex::new(r"\]\(([^)#:]*)(?:#([^)]*))?\)").unwrap();
    let files = ["", "docs", "docs/reference"]
        .into_iter()
        .flat_map(|folder| fs::read_dir(root.join(folder)).unwrap());
    let pages =
        files.map(|entry| entry.unwrap().path()).filter(|path| path.extension() == Some("md".as_ref()));
    for page in pages {
        for found in link.captures_iter(&fs::read_to_string(&page).unwrap()) {
            let target = if found[1].is_empty() { page.clone() } else { page.with_file_name(&found[1]) };
            let is_there =
                target.exists() && found.get(2).is_none_or(|anchor| has_heading(&target, anchor.as_str()));
            assert!(is_there, "{} has a dead link: {}", page.display(), &found[0]);
        }
    }
}

fn has_heading(page: &Path, anchor: &str) -> bool {
    let text = fs::read_to_string(page).unwrap().to_lowercase().replace(['(', ')', ',', '`'], "");
    let mut headings = text.lines().filter_map(|line| Some(line.strip_prefix('#')?.split_once(' ')?.1));
    headings.any(|heading| heading.replace(' ', "-") == anchor)
}
