//! Every page is accessible, fits its window, and prints.
//!
//! With `EXDATE_SCREENSHOTS` set to a folder, these tests also save a picture of each.

use std::{env, fs, path::Path};

use serde_json::json;

use super::{Console, seeing, user::User};
use crate::support::Ledger;

const AXE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/target/axe/node_modules/axe-core/axe.min.js");
const SERIOUS: &str = "return axe.run().then(({ violations }) => violations
    .filter(({ impact }) => ['serious', 'critical'].includes(impact))
    .map(({ id, nodes }) => `${id}: ${nodes[0].html}`))";

const OF_ANY_LEDGER: &str =
    "/ /calendar /book /actions /lists/proposals /temporary /lineage /lists/positions /lists/trades
    /lists/series /lists/contracts /lists/prices /lists/value /lists/cash /lists/deliveries
    /lists/explain /lists/events /lists/search?text=A /audit /admin /commands /nothing
    /terms?kind=rights_issue /commands/correct /events/1";
const OF_THE_SAMPLE: &str = "/calendar?from=2011-04-01 /actions/F4237 /actions/F4694 /actions/F4725 /actions/F4975
    /statement?id=F7108 /temporary/ADWX /lineage?code=ADW /lineage?code=ADHQ&kind=call&expiry=2011-06-15&strike=5.97
    /lists/explain?action=F7108 /lists/positions?as_of=2010-04-09&member=M1 /lists/positions?member=M9 /terms?correct=F4237";

pub struct Inspector<'a> {
    user: &'a User,
    axe: String,
    name: String,
    pub faults: Vec<String>,
}

impl<'a> Inspector<'a> {
    pub fn new(user: &'a User, name: &str) -> Self {
        let axe = fs::read_to_string(AXE).expect("axe-core is missing; run `make axe`");
        Self { user, axe, name: name.into(), faults: Vec::new() }
    }

    fn resize(&self, width: u32, height: u64) {
        let window = json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.user.devtools("Emulation.setDeviceMetricsOverride", window);
    }

    pub fn inspect(&mut self, page: &str) {
        for width in [400, 1280] {
            self.resize(width, 800);
            if self.user.run("return document.documentElement.scrollWidth > innerWidth") == true {
                self.faults.push(format!("{page} is wider than {width} pixels"));
            }
            self.photograph(page, width);
        }
        self.user.run(&self.axe);
        let serious = self.user.run(SERIOUS);
        self.faults.extend(serious.as_array().unwrap().iter().map(|fault| format!("{page}: {fault}")));
    }

    fn photograph(&self, page: &str, width: u32) {
        let Some(folder) = env::var_os("EXDATE_SCREENSHOTS") else { return };
        let height = self.user.run("return document.body.offsetHeight").as_u64().unwrap();
        self.resize(width, height.min(1800));
        let page = page.replace(|c: char| !c.is_alphanumeric(), "_");
        self.user.screenshot(&Path::new(&folder).join(format!("{}-{width}-{page}.png", self.name)));
    }

    fn visit(&mut self, pages: &str) {
        for page in pages.split_whitespace() {
            self.user.open(page);
            self.user.does_not_see("This failed");
            self.inspect(page);
        }
    }
}

/// An operator has every form but the admin's. The other roles' pages are these, less some forms.
fn roles() -> &'static [&'static str] {
    if env::var_os("EXDATE_SCREENSHOTS").is_some() {
        &["auditor", "back-office", "operator", "admin"]
    } else {
        &["operator"]
    }
}

#[test]
fn with_an_empty_ledger() {
    let console = Console::on(Ledger::empty());
    let stranger = console.browser("stranger");
    let mut inspector = Inspector::new(&stranger, "stranger");
    inspector.inspect("/sign-in");
    stranger.sign_in(&console.token("adam", "admin"));
    inspector.visit("/admin");
    assert_eq!(inspector.faults, [""; 0]);
    for role in roles() {
        let user = console.user(role, role);
        let mut inspector = Inspector::new(&user, &format!("empty-{role}"));
        inspector.visit(OF_ANY_LEDGER);
        assert_eq!(inspector.faults, [""; 0]);
    }
}

#[test]
fn with_a_large_ledger() {
    let console = seeing::large();
    for command in [
        "withdraw F4694 --reason off",
        "apply F4237",
        "apply F4975",
        "apply F7108",
        "import trades trade-out.csv",
        "policy four-eyes on",
    ] {
        console.ledger.ok(command);
    }
    let proposal = console.ledger.json("correct F7108 --close 50 --reason typo")["proposal"]
        .as_str()
        .unwrap()
        .to_owned();
    for role in roles() {
        let user = console.user(role, role);
        let mut inspector = Inspector::new(&user, &format!("large-{role}"));
        inspector.visit(&format!("{OF_ANY_LEDGER} {OF_THE_SAMPLE} /proposals/{proposal}"));
        if *role == "operator" {
            user.open("/commands/closes?share=ADH&date=2010-04-12&price=610");
            user.press("Record the close");
            inspector.inspect("a refusal");
            user.open("/commands/actions_id_correct?id=F4237&close=6.5&reason=typo&main=close");
            user.press("Correct the action…");
            inspector.inspect("a dry run");
        }
        assert_eq!(inspector.faults, [""; 0]);
    }
}

#[test]
fn a_printed_page_has_its_figures_and_none_of_its_controls() {
    let console = Console::after(&["apply F4975"]);
    let otto = console.user("otto", "operator");
    otto.devtools("Emulation.setEmulatedMedia", json!({ "media": "print" }));
    // The length of A4, inside its margins.
    Inspector::new(&otto, "print").resize(1030, 700);
    for page in
        ["/actions/F4975", "/statement?id=F4975", "/lists/events?action=F4975", "/lists/explain?action=F4975"]
    {
        otto.open(page);
        otto.sees("ADWX");
        for control in ["Sign out", "Download", "Put it right"] {
            otto.does_not_see(control);
        }
        assert_eq!(otto.run("return document.documentElement.scrollWidth > innerWidth"), false, "{page}");
    }
}
