//! One ledger, whatever the `search_path`.

use super::{as_role, assert_has, with_setting};
use crate::faults::process::{Process, wait_for_queue};
use crate::frozen;
use crate::support::Ledger;

fn on_path(ledger: &Ledger, path: &str) -> Ledger {
    with_setting(ledger, &format!("search_path={path}"))
}

fn schemas_with_a_log(ledger: &Ledger) -> Vec<String> {
    ledger.sql().column("SELECT schemaname::text FROM pg_tables WHERE tablename = 'events' ORDER BY 1")
}

/// Adds a database that release 1 left, as it would be had it been made in this schema.
fn release_1_in(ledger: &Ledger, schema: &str) {
    ledger.sql().execute(&frozen::read("format-1-pending", "sql"));
    ledger.sql().execute(&format!("ALTER SCHEMA public RENAME TO {schema}; CREATE SCHEMA public"));
}

#[test]
fn every_path_leads_to_the_one_ledger() {
    let ledger = Ledger::sample();
    ledger.sql().execute("CREATE SCHEMA other; CREATE TABLE other.positions (decoy text)");
    for (day, path) in [(7, "other"), (8, "other,public"), (9, "nowhere"), (10, "")] {
        let head = ledger.head();
        let elsewhere = on_path(&ledger, path);
        assert_eq!(elsewhere.run(&format!("holiday 2012-05-{day:02}")).exits(0).stderr, "");
        assert_eq!(ledger.head(), head + 1);
        assert_eq!(elsewhere.json("positions"), ledger.json("positions"));
    }
    assert_eq!(schemas_with_a_log(&ledger), ["public"]);
}

#[test]
fn a_ledger_of_release_1_is_upgraded_in_the_schema_where_it_is() {
    let ledger = Ledger::unmigrated();
    release_1_in(&ledger, r#""Clearing House""#);
    ledger.ok("holiday 2012-05-10");
    ledger.ok("verify");
    let in_public = "SELECT count(*) FROM pg_tables WHERE schemaname = 'public'";
    assert_eq!(ledger.sql().one::<i64>(in_public), 0);

    ledger
        .sql()
        .execute(r#"CREATE ROLE outsider LOGIN; REVOKE USAGE ON SCHEMA "Clearing House" FROM PUBLIC"#);
    let refusal = as_role(&ledger, "outsider").run("status").exits(1).stderr;
    assert_has(&refusal, &["[permission_denied]", "Clearing House", "USAGE"]);
}

#[test]
fn two_first_commands_on_different_paths_make_one_ledger() {
    let ledger = Ledger::unmigrated();
    let mut gate = ledger.sql();
    // The key spells `exdate:m`.
    gate.execute(
        "CREATE SCHEMA one; CREATE SCHEMA two; SELECT pg_advisory_lock(x'6578646174653a6d'::bigint)",
    );
    let rivals = ["one", "two"].map(|path| Process::start(&mut on_path(&ledger, path).command("status")));
    wait_for_queue(&ledger, 2);
    drop(gate);
    for rival in rivals {
        rival.finish().exits(0);
    }
    assert_eq!(schemas_with_a_log(&ledger).len(), 1);
}

#[test]
fn between_two_ledgers_only_the_path_chooses_and_never_in_silence() {
    let ledger = Ledger::unmigrated();
    release_1_in(&ledger, "live");
    release_1_in(&ledger, "trial");
    assert_has(
        &ledger.run("status").exits(1).stderr,
        &["[several_ledgers]", "live and trial", "search_path"],
    );

    let before = on_path(&ledger, "live").head();
    let warning = on_path(&ledger, "trial,live").run("holiday 2012-05-10").exits(0).stderr;
    assert_has(&warning, &["warning:", "schema trial, not in live"]);
    assert_eq!(["live", "trial"].map(|path| on_path(&ledger, path).head()), [before, before + 1]);
}

#[test]
fn an_empty_second_ledger_gives_way_to_the_real_one() {
    let ledger = Ledger::empty();
    ledger.sql().execute("ALTER SCHEMA public RENAME TO stray; CREATE SCHEMA public");
    release_1_in(&ledger, "live");
    let before = on_path(&ledger, "live").head();
    let warning = on_path(&ledger, "stray").run("holiday 2012-05-10").exits(0).stderr;
    assert_has(&warning, &["schema live, not in stray"]);
    assert_eq!(["live", "stray"].map(|path| on_path(&ledger, path).head()), [before + 1, 0]);
}
