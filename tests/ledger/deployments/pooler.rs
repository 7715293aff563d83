//! Through a real PgBouncer.

use std::fs::{self, Permissions};
use std::os::unix::{
    fs::{MetadataExt, PermissionsExt},
    net::UnixStream,
};

use nix::unistd::{Uid, User, geteuid};
use sqlx::postgres::PgConnectOptions;

use super::{assert_has, operator};
use crate::faults::process::{Process, wait_until};
use crate::support::{Ledger, Server, Sql};

/// On a Unix socket in the test's folder, with PgBouncer's defaults.
struct Pooler {
    ledger: Ledger,
    _process: Process,
}

impl Pooler {
    fn before(direct: &Ledger, mode: &str) -> Self {
        let server: PgConnectOptions = direct.url.parse().unwrap();
        let (socket, database) = (server.get_socket().unwrap(), server.get_database().unwrap());
        let folder = direct.folder.join("pooler");
        fs::create_dir(&folder).unwrap();
        fs::set_permissions(&folder, Permissions::from_mode(0o777)).unwrap();
        let (host, own) = (socket.display(), folder.display());
        // Round robin hands each transaction to another server connection, where there are several.
        let settings = format!(
            "[databases]\nbook = host={host} dbname={database} user=exdate\n\
             [pgbouncer]\nunix_socket_dir = {own}\nauth_type = any\npool_mode = {mode}\nserver_round_robin = 1\n"
        );
        direct.file("pgbouncer.ini", &settings);

        let mut command = direct.program("pgbouncer");
        command.env("PATH", format!("{}:/usr/sbin", std::env::var("PATH").unwrap())).arg("pgbouncer.ini");
        if geteuid().is_root() {
            let owner = Uid::from_raw(fs::metadata(socket).unwrap().uid());
            command.args(["--user", &User::from_uid(owner).unwrap().unwrap().name]);
        }
        let mut process = Process::start(&mut command);
        wait_until("PgBouncer listens", || {
            process.has_ended() || UnixStream::connect(folder.join(".s.PGSQL.6432")).is_ok()
        });
        assert!(!process.has_ended(), "{:?}", process.finish());
        Self {
            ledger: direct.at(format!("postgres://exdate@localhost:6432/book?host={own}")),
            _process: process,
        }
    }

    /// Three strangers, each in a transaction, so that each has a server connection of its own.
    fn strangers(&self) -> [Sql; 3] {
        [(); 3].map(|()| {
            let mut sql = self.ledger.sql();
            sql.execute("BEGIN");
            sql
        })
    }
}

fn works_from_the_first_migration(mode: &str) {
    let (direct, twin) = (Ledger::unmigrated(), Ledger::sample());
    let pooler = Pooler::before(&direct, mode);
    for mut stranger in pooler.strangers() {
        stranger.execute("COMMIT");
    }
    let pooled = &pooler.ledger;
    pooled.load_sample();
    for command in [
        "apply F4237",
        "import trades trades.csv",
        "apply --due 2011-10-03",
        "correct F4237 --close 6.20 --reason typo",
        "expire 2011-06-15 --confirm",
        "close ADW 2011-12-15 20c --confirm",
        "night 2011-12-15 --lapse --dry-run",
        "night 2011-12-15 --lapse",
        "rebuild",
        "verify",
        "export log.jsonl",
        "checkpoint --output head.json --signing-key key",
        "verify --since head.json",
    ] {
        pooled.ok(command);
        twin.ok(command);
    }
    for list in [
        "positions",
        "positions --member M1 --as-of 2011-03-25",
        "series --all",
        "trades --member M1",
        "contracts --known-at 58",
        "explain F4237",
        "lineage ADHQ",
        "search AD",
    ] {
        assert_eq!(pooled.json(list), twin.json(list), "{list}");
    }

    // The server's connections outlive their transactions, and race for the pooler's.
    let token = operator(pooled);
    let server = Server::start(pooled);
    let head = direct.head();
    for day in 7..=11 {
        let holiday = server.post(&format!("/api/v1/holidays?date=2012-05-{day:02}")).bearer(&token).start();
        let reads = ["status", "positions", "events", "contracts"]
            .map(|list| server.get(&format!("/api/v1/{list}")).bearer(&token).start());
        for request in reads.into_iter().chain([holiday]) {
            request.finish().is(200);
        }
    }
    assert_eq!(direct.head(), head + 5);
    direct.ok("verify");
}

#[test]
fn transaction_mode_works() {
    works_from_the_first_migration("transaction");
}

#[test]
fn session_mode_works() {
    works_from_the_first_migration("session");
}

#[test]
fn nothing_is_left_on_a_shared_connection() {
    let pooler = Pooler::before(&Ledger::sample(), "transaction");
    pooler.ledger.ok("apply F4237");
    for mut stranger in pooler.strangers() {
        let left: Vec<String> = stranger.column(
            "SELECT name FROM pg_settings
             WHERE source = 'session' AND name NOT IN ('application_name', 'client_encoding', 'DateStyle', 'TimeZone')
             UNION ALL SELECT statement FROM pg_prepared_statements",
        );
        assert_eq!(left, [""; 0]);
    }
}

#[test]
fn statement_mode_is_refused_with_the_modes_that_work() {
    let direct = Ledger::empty();
    let refusal = Pooler::before(&direct, "statement").ledger.run("holiday 2012-05-10").exits(1).stderr;
    assert_has(&refusal, &["[statement_pooling]", "transaction or session"]);
    assert_eq!(direct.head(), 0);
}

#[test]
fn with_no_pooler_statements_stay_prepared() {
    let ledger = Ledger::empty();
    ledger.sql().execute(
        "CREATE TABLE seen (prepared bigint);
         CREATE FUNCTION see() RETURNS trigger LANGUAGE plpgsql
             AS 'BEGIN INSERT INTO seen SELECT count(*) FROM pg_prepared_statements; RETURN NULL; END';
         CREATE TRIGGER on_append AFTER INSERT ON events EXECUTE FUNCTION see()",
    );
    ledger.ok("holiday 2012-05-10");
    assert_ne!(ledger.sql().one::<i64>("TABLE seen"), 0);
}
