//! One embedded cluster for the whole test process, and a database in it for each test.

use std::fs::{self, Permissions};
use std::io::{BufRead, BufReader};
use std::os::unix::{fs::PermissionsExt, process::CommandExt};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU32, Ordering};

use super::{BINARY, Run, Sql, isolated};

/// Statics are never dropped, and a killed process cleans nothing up. So a shell owns the cluster, and
/// removes it when its input closes, which happens however the tests end.
const WATCHDOG: &str = r#"
    "$0" --data-dir "$1/data" db url
    exec >/dev/null 2>&1
    read -r _
    "$0" --data-dir "$1/data" db stop
    rm -rf "$1"
"#;

pub static CLUSTER: LazyLock<Cluster> = LazyLock::new(Cluster::start);

pub struct Cluster {
    root: PathBuf,
    url: String,
    next: AtomicU32,
    _watchdog: Child,
}

impl Cluster {
    fn start() -> Self {
        let root = tempfile::Builder::new().prefix("exdate-test-").tempdir().unwrap().keep();
        // Under root the server runs as another user, who must get through.
        fs::set_permissions(&root, Permissions::from_mode(0o755)).unwrap();
        let mut shell = isolated(Command::new("sh"), &root);
        shell.args(["-c", WATCHDOG, BINARY]).arg(&root).stdin(Stdio::piped()).stdout(Stdio::piped());
        // In a group of its own, so that Ctrl-C spares it.
        let mut watchdog = shell.process_group(0).spawn().unwrap();
        let mut url = String::new();
        BufReader::new(watchdog.stdout.take().unwrap()).read_line(&mut url).unwrap();
        let cluster = Self { root, url: url.trim().into(), next: AtomicU32::new(1), _watchdog: watchdog };
        assert!(!cluster.url.is_empty(), "the embedded cluster did not start; its error is above");

        Sql::connect(&cluster.url).execute("CREATE DATABASE migrated");
        let mut migrate = isolated(Command::new(BINARY), &cluster.root);
        Run::of(migrate.env("DATABASE_URL", cluster.url_of("migrated")).arg("status")).exits(0);
        cluster
    }

    /// The URL of a new copy of a database, and a scratch folder to go with it.
    pub fn allot(&self, template: &str) -> (String, PathBuf) {
        let name = format!("ledger_{}", self.next.fetch_add(1, Ordering::Relaxed));
        Sql::connect(&self.url).execute(&format!("CREATE DATABASE {name} TEMPLATE {template}"));
        let folder = self.root.join(&name);
        fs::create_dir(&folder).unwrap();
        (self.url_of(&name), folder)
    }

    fn url_of(&self, database: &str) -> String {
        format!("{}&dbname={database}", self.url)
    }
}
