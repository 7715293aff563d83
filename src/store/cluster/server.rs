//! The server's processes: creating the data, launching, waiting and shutting down.
//!
//! Each process holds the locked `server.lock` as its standard input, so the kernel says whether any is
//! alive. A pid file cannot: it outlives a crash, and its number gets reused.

use std::{
    fs::{self, File, TryLockError},
    io::Write,
    os::unix::process::CommandExt,
    process::{Child, Command},
    thread,
    time::{Duration, Instant},
};

use nix::{
    sys::signal::{Signal, kill},
    unistd::Pid,
};

use super::{
    OWNER,
    account::Account,
    cannot,
    folder::{Folder, append_to, lock},
    programs::Programs,
    socket::{PORT, Socket},
};
use crate::store::error::StoreError;

/// Long enough for crash recovery, or for the checkpoint at shutdown.
const PATIENCE: Duration = Duration::from_secs(60);
const POLL: Duration = Duration::from_millis(5);

/// Written once to `postgresql.conf`, where the owner may change it.
const TUNING: &str = "
# exdate writes in large batches.
shared_buffers = 256MB
wal_buffers = 64MB
wal_writer_delay = 20ms
max_wal_size = 4GB
work_mem = 64MB
maintenance_work_mem = 256MB
log_checkpoints = off
";

pub(super) struct Server<'a> {
    pub folder: &'a Folder,
    pub socket: &'a Socket,
    pub temporary: bool,
}

impl Server<'_> {
    pub fn is_alive(&self) -> bool {
        File::open(self.folder.server_lock())
            .is_ok_and(|file| matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock)))
    }

    /// Waits for a server in transit until it is ready (true) or gone (false).
    pub fn settle(&self) -> Result<bool, StoreError> {
        self.wait_until("become ready", || !self.is_alive() || self.is_ready())?;
        Ok(self.is_alive())
    }

    /// Runs `initdb` in a draft folder and renames it, so that an interruption leaves no half cluster.
    pub fn create(&self, programs: &Programs, account: &Account) -> Result<(), StoreError> {
        let draft = self.folder.data().with_extension("new");
        if draft.exists() {
            fs::remove_dir_all(&draft).map_err(cannot("delete", &draft))?;
        }
        account.make_private(&draft).map_err(cannot("create", &draft))?;

        let mut initdb = account.command(&programs.initdb);
        initdb.arg("-D").arg(&draft).args(["-U", OWNER, "--auth=trust", "--locale=C", "--encoding=UTF8"]);
        initdb.args(self.temporary.then_some("--no-sync"));
        if !self.spawn(initdb)?.wait().is_ok_and(|status| status.success()) {
            return Err(self.failed_to("create its data"));
        }

        let settings = draft.join("postgresql.conf");
        append_to(&settings)?.write_all(TUNING.as_bytes()).map_err(cannot("write", &settings))?;
        fs::rename(&draft, self.folder.data())
            .and_then(|()| File::open(self.folder.path())?.sync_all())
            .map_err(cannot("create", &self.folder.data()))
    }

    /// Starts the server, which must not be alive, and waits until it is ready.
    pub fn launch(&self, programs: &Programs, account: &Account) -> Result<(), StoreError> {
        self.socket.prepare(account)?;
        let mut postgres = account.command(&programs.postgres);
        postgres.arg("-D").arg(self.folder.data()).arg("-k").arg(self.socket.dir());
        postgres.args(["-p", &PORT.to_string(), "-c", "listen_addresses=", "-c", "fsync=on"]);
        if let Some(stale) = self.pid() {
            // pg_ctl's way to say that a live pid is not the server. Unlike deleting the pid file,
            // it keeps PostgreSQL's own check that nothing is using the data.
            postgres.env("PG_GRANDPARENT_PID", stale.to_string());
        }
        if !self.temporary {
            // Out of reach of a Ctrl-C meant for the command.
            postgres.process_group(0);
        }
        let mut child = self.spawn(postgres)?;
        // A caller that outlives the server must not collect zombies.
        thread::spawn(move || child.wait());
        if self.settle()? { Ok(()) } else { Err(self.failed_to("start")) }
    }

    /// Rolls back open work and stops. Tells whether there was anything to stop.
    pub fn shut_down(&self) -> Result<bool, StoreError> {
        let was_alive = self.is_alive();
        if was_alive && let Some(pid) = self.pid() {
            // It may be on its way out already; the wait is the judge.
            kill(pid, Signal::SIGINT).ok();
        }
        self.wait_until("stop", || !self.is_alive())?;
        self.socket.tidy();
        Ok(was_alive)
    }

    /// Takes the command by value, so that only the child is left holding `server.lock`.
    fn spawn(&self, mut command: Command) -> Result<Child, StoreError> {
        // A pipe or a lock that our own caller passed down would stay open for the server's whole life.
        close_fds::set_fds_cloexec_threadsafe(3, &[]);
        let log = self.folder.log();
        command.stdin(lock(&self.folder.server_lock())?).stdout(append_to(&log)?).stderr(append_to(&log)?);
        command.spawn().map_err(cannot("run PostgreSQL in", self.folder.path()))
    }

    fn is_ready(&self) -> bool {
        // The socket goes first: until it answers, the pid file may be a crashed server's.
        self.socket.answers() && self.pid_file().lines().any(|line| line.trim() == "ready")
    }

    fn pid(&self) -> Option<Pid> {
        self.pid_file().lines().next()?.parse().ok().filter(|&pid| pid > 0).map(Pid::from_raw)
    }

    fn pid_file(&self) -> String {
        let bytes = fs::read(self.folder.data().join("postmaster.pid")).unwrap_or_default();
        String::from_utf8_lossy(&bytes).into_owned()
    }

    fn wait_until(&self, goal: &str, reached: impl Fn() -> bool) -> Result<(), StoreError> {
        let deadline = Instant::now() + PATIENCE;
        while !reached() {
            if Instant::now() > deadline {
                return Err(StoreError::Unavailable(format!(
                    "the embedded PostgreSQL did not {goal} in {} seconds; see {}, and try again",
                    PATIENCE.as_secs(),
                    self.folder.log().display()
                )));
            }
            thread::sleep(POLL);
        }
        Ok(())
    }

    fn failed_to(&self, goal: &str) -> StoreError {
        let path = self.folder.log();
        let log = fs::read(&path).unwrap_or_default();
        let log = String::from_utf8_lossy(&log);
        let reason = log.lines().rev().find_map(|line| {
            ["FATAL:", "PANIC:", "error:"].iter().find_map(|mark| Some(line.split_once(mark)?.1.trim()))
        });
        StoreError::Unavailable(format!(
            "the embedded PostgreSQL failed to {goal}: {}; see {}",
            reason.unwrap_or("it ended without a reason"),
            path.display()
        ))
    }
}
