//! An embedded cluster for one test alone, which may therefore crash it.

use std::fs::{self, Permissions};
use std::os::unix::{fs::PermissionsExt, process::CommandExt};
use std::process::{Child, Command, Stdio};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::support::{Ledger, Run};

/// Cleans up when its input closes, which happens however the test ends.
const WATCHDOG: &str = r#"read -r _; "$0" --data-dir "$1/data" db stop; rm -rf "$1""#;

pub struct Private {
    /// It has no URL until [`Self::start`].
    pub ledger: Ledger,
    watchdog: Child,
}

impl Private {
    /// A folder with no cluster in it yet.
    pub fn new() -> Self {
        let folder = tempfile::Builder::new().prefix("exdate-test-").tempdir().unwrap().keep();
        // Under root the server runs as another user, who must get through.
        fs::set_permissions(&folder, Permissions::from_mode(0o755)).unwrap();
        let mut shell = Command::new("sh");
        shell.args(["-c", WATCHDOG, env!("CARGO_BIN_EXE_exdate")]).arg(&folder).current_dir(&folder);
        shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        // In a group of its own, so that Ctrl-C spares it.
        let watchdog = shell.process_group(0).spawn().unwrap();
        Self { ledger: Ledger { url: String::new(), folder }, watchdog }
    }

    /// With no URL, so that the command finds the cluster and starts it if need be.
    pub fn command(&self, args: &str) -> Command {
        let mut command = self.ledger.command(args);
        command.env_remove("DATABASE_URL");
        command
    }

    pub fn start(&mut self) {
        self.ledger.url = Run::of(&mut self.command("db url")).exits(0).stdout.trim().into();
    }

    /// A cluster that is running.
    pub fn started() -> Self {
        let mut private = Self::new();
        private.start();
        private
    }

    /// Starts it again, so that new settings hold.
    pub fn restart(&mut self) {
        Run::of(&mut self.command("db stop")).exits(0);
        self.start();
    }

    /// What `pg_ctl stop -m immediate` does: no checkpoint, so the next start must recover.
    pub fn stop_immediately(&self) {
        let pid = self.ledger.sql().one(r"SELECT split_part(pg_read_file('postmaster.pid'), E'\n', 1)::int");
        kill(Pid::from_raw(pid), Signal::SIGQUIT).unwrap();
    }
}

impl Drop for Private {
    fn drop(&mut self) {
        // Waiting closes its input first.
        self.watchdog.wait().ok();
    }
}
