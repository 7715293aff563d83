//! A client that a standard generator makes from `/openapi.json`.

use std::{path::Path, process::Command};

use serde_json::Value;

use super::Api;
use crate::support::{Ledger, Run};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn takes_an_action_from_import_to_statement() {
    let tools = Path::new(ROOT).join("target/client/bin");
    assert!(tools.join("openapi-python-client").exists(), "the generator is missing; run `make client`");
    let api = Api::on(Ledger::empty());
    api.ledger.file("openapi.json", &api.document.to_string());
    // By default the generator goes on to run a formatter.
    api.ledger.file("config.json", r#"{ "post_hooks": [] }"#);
    let tool = |name: &str| {
        let mut command = Command::new(tools.join(name));
        command.current_dir(&api.ledger.folder);
        command
    };

    let generate = "generate --path openapi.json --config config.json --meta none --fail-on-warning";
    Run::of(tool("openapi-python-client").args(generate.split(' '))).exits(0);
    let mut script = tool("python");
    script.arg(format!("{ROOT}/tests/client/life_of_an_action.py")).env("PYTHONPATH", ".");
    let run = Run::of(script.args([&api.server.url, api.token("operator")])).exits(0);

    let statement: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(statement, api.ledger.json("statement F4237"));
    assert_eq!(statement["rows"].as_array().unwrap().len(), 5);
}
