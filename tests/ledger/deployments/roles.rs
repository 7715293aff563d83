//! `deploy/`, the compose file and `.env`. Roles belong to a whole cluster, so each test has its own.

use std::process::Command;

use sqlx::postgres::PgConnectOptions;

use super::{as_role, assert_has, operator, with_keys};
use crate::faults::private::Private;
use crate::support::{Ledger, Run, Server};

const DEPLOY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/deploy");
const COMPOSE: &str = include_str!("../../../docker-compose.yml");
const ENV_EXAMPLE: &str = include_str!("../../../.env.example");
const AWKWARD_PASSWORD: &str = r#"pa$word #1%41@/:"&"#;

/// Only the owner gets in without a password.
fn asking_for_passwords() -> Private {
    let mut private = Private::started();
    private.ledger.file("data/postgres/pg_hba.conf", "local all exdate trust\nlocal all all scram-sha-256\n");
    private.ledger.sql().execute("ALTER SYSTEM SET password_encryption = 'scram-sha-256'");
    private.restart();
    private
}

fn run_roles_script(admin: &Ledger, role: &Ledger) -> Run {
    let mut psql = admin.program(admin.postgres_programs().join("psql"));
    psql.args(["-X", "--set", "ON_ERROR_STOP=1", "--file", &format!("{DEPLOY}/roles.sql")]);
    Run::of(psql.arg(&role.url))
}

#[test]
fn an_owner_without_createrole_is_told_what_to_ask_for() {
    let private = Private::started();
    let admin = &private.ledger;
    admin.sql().execute("CREATE ROLE clerk LOGIN; CREATE ROLE stranger LOGIN");
    admin.sql().execute("CREATE DATABASE book OWNER clerk");
    let book = with_keys(admin, "dbname=book");
    let script = |role: &str| run_roles_script(admin, &as_role(&book, role));
    assert_has(&script("clerk").exits(3).stderr, &["no ledger", "exdate status"]);
    as_role(&book, "clerk").ok("status");
    assert_has(&script("stranger").exits(3).stderr, &["Connect as clerk"]);

    let refusal = script("clerk").exits(3).stderr;
    assert_has(&refusal, &["needs CREATEROLE, which clerk lacks"]);
    let (_, hint) = refusal.split_once("run the script again: ").unwrap();
    admin.sql().execute(hint.lines().next().unwrap());
    script("clerk").exits(0);
    as_role(&book, "exdate_writer").ok("holiday 2012-05-10");
    as_role(&book, "exdate_reader").refused("holiday 2012-05-11", "permission_denied");
}

#[test]
fn the_script_fails_where_the_owner_cannot_revoke_create() {
    let private = Private::started();
    let admin = &private.ledger;
    admin.sql().execute("CREATE ROLE clerk LOGIN CREATEROLE");
    admin.sql().execute("CREATE DATABASE book OWNER clerk");
    let book = with_keys(admin, "dbname=book");
    // As PostgreSQL 13 and 14 create the schema.
    book.sql().execute("ALTER SCHEMA public OWNER TO exdate; GRANT CREATE ON SCHEMA public TO PUBLIC");
    let clerk = as_role(&book, "clerk");
    clerk.ok("status");
    let stderr = run_roles_script(admin, &clerk).exits(3).stderr;
    let (_, hint) = stderr.split_once("run the script again: ").unwrap();
    book.sql().execute(hint.lines().next().unwrap());
    run_roles_script(admin, &clerk).exits(0);
    assert!(!book.sql().one::<bool>("SELECT has_schema_privilege('exdate_reader', 'public', 'CREATE')"));
}

#[test]
fn no_password_has_a_default() {
    assert!(!COMPOSE.contains("PASSWORD:-"));
    assert_has(ENV_EXAMPLE, &["POSTGRES_PASSWORD=''", "WRITER_PASSWORD=''"]);
}

fn compose_roles(owner: &Ledger, password: &str) -> Command {
    let server: PgConnectOptions = owner.url.parse().unwrap();
    let mut job = owner.program("sh");
    job.arg(format!("{DEPLOY}/compose-roles")).env("WRITER_PASSWORD", password);
    job.env("PATH", format!("{}:/usr/bin:/bin", owner.postgres_programs().display()));
    job.env("PGHOST", server.get_socket().unwrap()).env("PGUSER", "exdate").env("PGDATABASE", "postgres");
    job
}

#[test]
fn the_compose_files_steps_leave_a_server_that_is_no_superuser() {
    let (_, service) = COMPOSE.split_once("\n  exdate:\n").unwrap();
    assert!(
        service.contains("postgres://exdate_writer@") && !service.contains("POSTGRES_PASSWORD"),
        "{service}"
    );

    let private = asking_for_passwords();
    let owner = &private.ledger;
    for password in ["of an earlier start", AWKWARD_PASSWORD] {
        owner.ok("status");
        Run::of(&mut compose_roles(owner, password)).exits(0);
    }
    let writer = as_role(owner, "exdate_writer");
    writer.run("status").exits(3);
    owner.file(".env", &format!("PGPASSWORD='{AWKWARD_PASSWORD}'"));
    let token = operator(&writer);
    Server::start(&writer).post("/api/v1/holidays?date=2012-05-10").bearer(&token).send().is(200);

    let mut sql = owner.sql();
    assert_eq!(sql.one::<String>("SELECT DISTINCT db_user FROM events"), "exdate_writer");
    assert!(!sql.one::<bool>(
        "SELECT rolsuper OR rolcreaterole OR rolcreatedb OR has_schema_privilege(oid, 'public', 'CREATE')
             OR has_table_privilege(oid, 'events', 'UPDATE, DELETE, TRUNCATE, TRIGGER')
         FROM pg_roles WHERE rolname = 'exdate_writer'"
    ));
}

#[test]
fn a_password_in_the_example_settings_is_read_rightly_or_refused() {
    let private = asking_for_passwords();
    let clerk = as_role(&private.ledger, "clerk");
    private.ledger.sql().execute("CREATE ROLE clerk LOGIN IN ROLE exdate");
    let status = |password: &str, written: &str| {
        private.ledger.sql().execute(&format!("ALTER ROLE clerk PASSWORD '{password}'"));
        clerk.file(
            ".env",
            &ENV_EXAMPLE.replace("POSTGRES_PASSWORD=''", &format!("POSTGRES_PASSWORD={written}")),
        );
        clerk.run("status")
    };
    status(AWKWARD_PASSWORD, &format!("'{AWKWARD_PASSWORD}'")).exits(0);
    status("pa#hunter2", "pa#hunter2").exits(0);
    for password in ["pa$hunter2", "#hunter2", "pa #hunter2"] {
        let refusal = status(password, password).exits(1).stderr;
        assert_has(&refusal, &[".env", "line 5, POSTGRES_PASSWORD", "single quotes"]);
        assert!(!refusal.contains("hunter2"), "{refusal}");
    }
}
