//! A real server with TLS. `psql` is given each URL too, so libpq itself says what is right.

use std::fs;
use std::net::TcpListener;
use std::os::unix::fs::{MetadataExt, chown};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;

use super::assert_has;
use crate::faults::private::Private;
use crate::support::{Ledger, Run, Server};

/// Two authorities, and `ours` signs the server's certificate and a client's.
const CERTIFICATES: &str = r#"
    set -e
    new="openssl req -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes"
    for name in ours other; do $new -x509 -subj /CN=$name -keyout $name.key -out $name.crt; done
    echo subjectAltName=DNS:localhost > names
    for name in server holder; do
        $new -subj /CN=$name -keyout $name.key |
            openssl x509 -req -CA ours.crt -CAkey ours.key -CAcreateserial -extfile names -out $name.crt
    done
    chmod 600 *.key
"#;

const ADMITTED: &str = "
hostssl   all exdate  127.0.0.1/32 trust
hostnossl all plain   127.0.0.1/32 trust
hostssl   all holder  127.0.0.1/32 cert
";

/// An embedded cluster's data, served on a port, which exdate itself never does.
struct TlsServer {
    port: u16,
    programs: PathBuf,
    private: Private,
}

impl TlsServer {
    fn showing(certificate: &str) -> Self {
        let private = Private::started();
        let ledger = &private.ledger;
        ledger
            .sql()
            .execute("CREATE ROLE plain LOGIN IN ROLE exdate; CREATE ROLE holder LOGIN IN ROLE exdate");
        let programs = ledger.postgres_programs();
        Run::of(&mut private.command("db stop")).exits(0);
        Run::of(ledger.program("sh").args(["-c", CERTIFICATES])).exits(0);
        ledger.file("data/postgres/pg_hba.conf", ADMITTED);
        let owner = fs::metadata(ledger.folder.join("data/postgres")).unwrap().uid();
        for (from, to) in [
            (format!("{certificate}.crt"), "server.crt"),
            (format!("{certificate}.key"), "server.key"),
            ("ours.crt".into(), "clients.crt"),
        ] {
            let to = ledger.folder.join("data/postgres").join(to);
            fs::copy(ledger.folder.join(from), &to).unwrap();
            chown(to, Some(owner), None).unwrap();
        }

        let mut server = Self { port: 0, programs, private };
        // Another test may take the port before the server does.
        for _ in 0..5 {
            server.port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
            let options =
                format!("-h 127.0.0.1 -p {} -k '' -c ssl=on -c ssl_ca_file=clients.crt", server.port);
            let start = Run::of(server.pg_ctl().args(["start", "--log=tls.log", "--options", &options]));
            if start.status == Some(0) {
                return server;
            }
        }
        panic!("{}", fs::read_to_string(server.ledger().folder.join("data/postgres/tls.log")).unwrap());
    }

    fn pg_ctl(&self) -> Command {
        let data = self.ledger().folder.join("data/postgres");
        let owner = fs::metadata(&data).unwrap();
        let mut command = self.ledger().program(self.programs.join("pg_ctl"));
        command.uid(owner.uid()).gid(owner.gid()).current_dir(&data).arg("--pgdata").arg(&data);
        command
    }

    fn ledger(&self) -> &Ledger {
        &self.private.ledger
    }

    /// `who` is a role and a host.
    fn at(&self, who: &str, keys: &str) -> Ledger {
        self.ledger().at(format!("postgres://{who}:{}/postgres?hostaddr=127.0.0.1&{keys}", self.port))
    }

    /// Here the system trusts `ours`, so a check that also went by the system's authorities would show.
    fn run(&self, command: &mut Command) -> Run {
        Run::of(command.env("HOME", &self.ledger().folder).env("SSL_CERT_FILE", "ours.crt"))
    }

    #[track_caller]
    fn admits_as_libpq_does(&self, who: &str, keys: &str) -> bool {
        let ledger = self.at(who, keys);
        let ours = self.run(&mut ledger.command("status"));
        let theirs = self.run(ledger.program(self.programs.join("psql")).args(["-XwcSELECT", &ledger.url]));
        let is_admitted = theirs.status == Some(0);
        assert_eq!(ours.status, Some(if is_admitted { 0 } else { 3 }), "{who}?{keys}: {ours:?} {theirs:?}");
        is_admitted
    }
}

impl Drop for TlsServer {
    fn drop(&mut self) {
        self.pg_ctl().args(["stop", "--mode=immediate"]).output().ok();
    }
}

#[test]
fn each_mode_admits_what_libpq_admits() {
    let server = TlsServer::showing("server");
    let client = "sslmode=verify-full&sslrootcert=ours.crt&sslcert=holder.crt&sslkey=holder.key";
    for (who, keys, is_admitted) in [
        ("exdate@localhost", "sslmode=require", true),
        ("exdate@localhost", "sslmode=require&sslrootcert=ours.crt", true),
        ("exdate@localhost", "sslmode=require&sslrootcert=other.crt", false),
        ("exdate@localhost", "ssl=true&sslrootcert=other.crt", false),
        ("exdate@misnamed", "sslmode=require&sslrootcert=ours.crt", true),
        ("exdate@misnamed", "sslmode=verify-ca&sslrootcert=ours.crt", true),
        ("exdate@localhost", "sslmode=verify-ca&sslrootcert=other.crt", false),
        ("exdate@localhost", "sslmode=verify-full&sslrootcert=ours.crt", true),
        ("exdate@localhost", "sslmode=verify-full&sslrootcert=other.crt", false),
        ("exdate@misnamed", "sslmode=verify-full&sslrootcert=ours.crt", false),
        ("exdate@localhost", "sslmode=disable", false),
        ("exdate@localhost", "sslmode=allow", true),
        ("exdate@localhost", "sslmode=prefer", true),
        ("plain@localhost", "sslmode=prefer", true),
        ("plain@localhost", "sslmode=require", false),
        ("holder@localhost", client, true),
        ("holder@localhost", "sslmode=verify-full&sslrootcert=ours.crt", false),
    ] {
        assert_eq!(server.admits_as_libpq_does(who, keys), is_admitted, "{who}?{keys}");
    }
}

#[test]
fn a_self_signed_server_is_trusted_only_by_its_own_certificate() {
    let server = TlsServer::showing("other");
    assert!(server.admits_as_libpq_does("exdate@localhost", "sslmode=require&sslrootcert=other.crt"));
    assert!(!server.admits_as_libpq_does("exdate@localhost", "sslmode=require&sslrootcert=ours.crt"));
    assert!(!server.admits_as_libpq_does("exdate@localhost", "sslmode=verify-full&sslrootcert=other.crt"));
}

#[test]
fn the_root_may_come_from_a_variable_the_home_folder_or_the_system() {
    let server = TlsServer::showing("server");
    let status = |who, keys| server.at(who, keys).command("status");
    let require = || status("exdate@localhost", "sslmode=require");
    assert_has(&server.run(require().env("PGSSLROOTCERT", "other.crt")).exits(3).stderr, &["certificate"]);
    assert_has(&server.run(require().env("PGSSLROOTCERT", "typo.crt")).exits(2).stderr, &["typo.crt"]);

    for keys in ["sslrootcert=system", "sslmode=verify-full"] {
        server.run(&mut status("exdate@localhost", keys)).exits(0);
        server.run(&mut status("exdate@misnamed", keys)).exits(3);
    }
    for keys in ["sslrootcert=system&sslmode=require", "sslmode=verify-ca"] {
        assert_has(&server.run(&mut status("exdate@localhost", keys)).exits(2).stderr, &["verify-full"]);
    }

    let home = &server.ledger().folder;
    fs::create_dir(home.join(".postgresql")).unwrap();
    fs::copy(home.join("other.crt"), home.join(".postgresql/root.crt")).unwrap();
    assert!(!server.admits_as_libpq_does("exdate@localhost", "sslmode=require"));
}

#[test]
fn a_ledger_works_over_verified_tls() {
    let server = TlsServer::showing("server");
    let ledger = server.at("exdate@localhost", "sslmode=verify-full&sslrootcert=ours.crt");
    ledger.load_sample();
    for command in ["apply F4237", "rebuild", "verify"] {
        ledger.ok(command);
    }
    let served = Server::start(&ledger);
    served.get("/readyz").send().is(200);
    Run::of(server.pg_ctl().args(["stop", "--mode=fast"])).exits(0);
    served.get("/readyz").send().is(503);
}
