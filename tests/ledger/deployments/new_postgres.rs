//! Moving the embedded cluster to other programs, by the steps in `docs/operations.md`.

use std::path::{Path, PathBuf};
use std::{env, fs};

use super::{assert_has, operator};
use crate::faults::private::Private;
use crate::support::{BINARY, Run, Server};

const OPERATIONS: &str = include_str!("../../../docs/operations.md");

fn major_version(private: &Private) -> String {
    private.ledger.json("db status")["version"].to_string()
}

#[test]
fn the_documented_steps_keep_the_log_and_the_tokens() {
    let mut private = Private::started();
    private.ledger.load_sample();
    private.ledger.ok("apply F4237");
    let token = operator(&private.ledger);
    let before = private.ledger.json("status")["hash"].clone();
    // Most machines have one version, and the steps are the same from it to itself.
    let new = env::var_os("NEW_PG_BIN").map_or_else(|| private.ledger.postgres_programs(), PathBuf::from);

    let (_, section) = OPERATIONS.split_once("## Upgrading PostgreSQL").unwrap();
    let steps = section.split("```").nth(1).unwrap().trim_start_matches("sh");
    let folder = &private.ledger.folder;
    let mut shell = private.ledger.program("sh");
    shell.args(["-c", steps]).env("FOLDER", folder.join("data")).env("NEW", &new);
    shell.env(
        "PATH",
        format!("{}:{}", Path::new(BINARY).parent().unwrap().display(), env::var("PATH").unwrap()),
    );
    Run::of(shell.env("EXDATE_SIGNING_KEY", "key")).exits(0);
    assert!(folder.join("data.old/postgres").is_dir());

    private.start();
    let ledger = &private.ledger;
    let programs = Run::of(ledger.program(new.join("postgres")).arg("--version")).exits(0).stdout;
    assert_has(&programs, &[&format!(") {}", major_version(&private))]);
    assert_eq!(ledger.json("status")["hash"], before);
    Server::start(ledger).post("/api/v1/actions/F4694/apply").bearer(&token).send().is(200);
    ledger.ok("verify");
    assert!(ledger.sql().try_execute("DELETE FROM events").is_err());
}

#[test]
fn data_whose_programs_are_gone_is_left_alone_and_the_way_is_named() {
    let private = Private::started();
    Run::of(&mut private.command("db stop")).exits(0);
    // No machine has the programs of this one.
    private.ledger.file("data/postgres/PG_VERSION", "4\n");
    let error = Run::of(&mut private.command("status")).exits(3).stderr;
    assert_has(&error, &["PostgreSQL 4 (the version that made this ledger)", "Upgrading PostgreSQL"]);
    assert_eq!(major_version(&private), "4");
    assert!(fs::exists(private.ledger.folder.join("data/postgres/base")).unwrap());
}
