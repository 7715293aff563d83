//! A ledger of its own for each test. Arguments are one string, split as a shell would.

mod cluster;
pub mod http;
pub mod scenario;
mod server;
mod sql;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use serde_json::Value;

pub use self::{server::Server, sql::Sql};

pub const BINARY: &str = env!("CARGO_BIN_EXE_exdate");
pub const POSITIONS: &str = "member,account,contract,kind,expiry,strike,quantity";
pub const TRADES: &str = "trade_id,date,contract,kind,expiry,strike,quantity,price,\
    buyer_member,buyer_account,seller_member,seller_account";

/// Keeps the developer's own ledger and settings out of reach.
fn isolated(mut command: Command, folder: &Path) -> Command {
    for (name, _) in env::vars_os() {
        let text = name.to_string_lossy();
        if text != "EXDATE_PG_BIN" && ["EXDATE_", "PG", "DATABASE_URL"].iter().any(|p| text.starts_with(p)) {
            command.env_remove(&name);
        }
    }
    command.env("EXDATE_ACTOR", "maker").env("EXDATE_DATA_DIR", folder.join("data"));
    command.env("EXDATE_SIGNING_KEY", folder.join("signing.key"));
    command.current_dir(folder).stdin(Stdio::null());
    command
}

/// A database, and the scratch folder in which commands run. Both go when the test process ends.
pub struct Ledger {
    pub url: String,
    pub folder: PathBuf,
}

impl Ledger {
    pub fn empty() -> Self {
        let (url, folder) = cluster::CLUSTER.allot("migrated");
        Self { url, folder }
    }

    /// A database with no tables.
    pub fn unmigrated() -> Self {
        let (url, folder) = cluster::CLUSTER.allot("template0");
        Self { url, folder }
    }

    /// The book of `examples/`, with its closes and five actions announced but none applied.
    pub fn sample() -> Self {
        let ledger = Self::empty();
        ledger.load_sample();
        ledger
    }

    pub fn load_sample(&self) {
        for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap() {
            let entry = entry.unwrap();
            if entry.path().is_file() {
                fs::copy(entry.path(), self.folder.join(entry.file_name())).unwrap();
            }
        }
        self.ok("import contracts contracts.csv");
        self.ok("import positions positions.csv --date 2010-04-08");
        for action in ["F4237", "F4694", "F4725", "F4975", "F7108"] {
            self.ok(&format!("announce {action}.toml"));
        }
        self.ok("import closes closes.csv");
    }

    pub fn file(&self, name: &str, text: &str) {
        fs::write(self.folder.join(name), text).unwrap();
    }

    /// The same folder, with another way to a database.
    pub fn at(&self, url: impl Into<String>) -> Self {
        Self { url: url.into(), folder: self.folder.clone() }
    }

    /// Another program, as cut off from the developer's settings as exdate is.
    pub fn program(&self, program: impl AsRef<OsStr>) -> Command {
        isolated(Command::new(program), &self.folder)
    }

    /// Where its server's programs are, such as `psql`.
    pub fn postgres_programs(&self) -> PathBuf {
        self.sql().one::<String>("SELECT setting FROM pg_config WHERE name = 'BINDIR'").into()
    }

    /// Not yet started, for a test that needs pipes, variables or a process to kill.
    pub fn command(&self, args: &str) -> Command {
        let mut command = self.program(BINARY);
        command.env("DATABASE_URL", &self.url).args(shlex::split(args).expect("balanced quotes"));
        command
    }

    pub fn run(&self, args: &str) -> Run {
        Run::of(&mut self.command(args))
    }

    /// Must exit 0. Gives standard output.
    #[track_caller]
    pub fn ok(&self, args: &str) -> String {
        self.run(args).exits(0).stdout
    }

    #[track_caller]
    pub fn json(&self, args: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("--format json {args}"))).unwrap()
    }

    /// Must exit 1, name the refusal and append nothing. Gives standard error.
    #[track_caller]
    pub fn refused(&self, args: &str, name: &str) -> String {
        let head = self.head();
        let stderr = self.run(args).exits(1).stderr;
        assert!(stderr.contains(&format!("[{name}]")), "`{args}` is not refused as {name}: {stderr}");
        assert_eq!(self.head(), head, "`{args}` was refused, yet appended events");
        stderr
    }

    pub fn sql(&self) -> Sql {
        Sql::connect(&self.url)
    }

    pub fn head(&self) -> i64 {
        self.sql().one("SELECT coalesce(max(seq), 0) FROM events")
    }
}

/// A finished command.
#[derive(Debug, Default)]
pub struct Run {
    pub args: String,
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            args: command.get_args().map(|arg| arg.to_string_lossy()).collect::<Vec<_>>().join(" "),
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "exit status of `{}`: {}", self.args, self.stderr);
        self
    }
}
