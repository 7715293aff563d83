//! `exdate serve` on a test's ledger.

use std::fs;
use std::process::Child;
use std::time::{Duration, Instant};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use tempfile::NamedTempFile;

use super::{Ledger, http::Request};

/// Only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

/// Dropping it sends SIGKILL. The log goes to a file, which unlike a pipe never fills.
pub struct Server {
    /// Such as `http://127.0.0.1:40123`.
    pub url: String,
    child: Child,
    log: NamedTempFile,
}

impl Server {
    pub fn start(ledger: &Ledger) -> Self {
        Self::with_flags(ledger, "")
    }

    pub fn with_flags(ledger: &Ledger, flags: &str) -> Self {
        Self::with_variables(ledger, flags, &[])
    }

    pub fn with_variables(ledger: &Ledger, flags: &str, variables: &[(&str, &str)]) -> Self {
        let log = NamedTempFile::new_in(&ledger.folder).unwrap();
        let mut command = ledger.command(&format!("serve --listen 127.0.0.1:0 {flags}"));
        command.stderr(log.reopen().unwrap());
        command.envs(variables.iter().copied());
        let mut server = Self { url: String::new(), child: command.spawn().unwrap(), log };
        server.url = format!("http://{}", server.wait_for_log(" on http://").trim_end_matches(['"', '}']));
        server
    }

    pub fn get(&self, path: &str) -> Request {
        Request::new(self.url.trim_start_matches("http://"), "GET", path)
    }

    pub fn post(&self, path: &str) -> Request {
        Request::new(self.url.trim_start_matches("http://"), "POST", path)
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.log.path()).unwrap()
    }

    /// Gives the rest of the first whole line that has these words.
    fn wait_for_log(&mut self, words: &str) -> String {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let (has_ended, log) = (self.child.try_wait().unwrap().is_some(), self.log());
            if let Some((rest, _)) = log.split_once(words).and_then(|(_, rest)| rest.split_once('\n')) {
                return rest.into();
            }
            assert!(!has_ended && Instant::now() < deadline, "the server never said {words:?}: {log}");
            std::thread::sleep(Duration::from_millis(5));
        }
    }

    /// Sends SIGTERM, and returns once the server has taken note of it.
    pub fn terminate(&mut self) {
        kill(Pid::from_raw(self.child.id().try_into().unwrap()), Signal::SIGTERM).unwrap();
        self.wait_for_log("stopping");
    }

    pub fn exit_status(mut self) -> Option<i32> {
        self.child.wait().unwrap().code()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}
