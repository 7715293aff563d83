//! Stands between one command and the test's server, and holds the command at a chosen message.

use std::fs::Permissions;
use std::io::{self, Read, Write};
use std::net::Shutdown;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::{UnixListener, UnixStream};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, OnceLock};
use std::thread;

use sqlx::postgres::PgConnectOptions;
use tempfile::TempDir;

use super::process::{Process, wait_until};
use crate::support::{Ledger, Run};

const COMMIT: &[u8] = b"Q\0\0\0\x0bCOMMIT\0";
const COMMITTED: &[u8] = b"C\0\0\0\x0bCOMMIT\0";
/// The tags of Query, Execute, CopyData and CopyDone: the messages that make the server do something.
const STEPS: &[u8] = b"QEdc";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Point {
    /// Before this step, counted from 0 over all of the command's connections.
    Step(usize),
    /// All is written, and the server has not seen COMMIT.
    BeforeCommit,
    /// The server has committed, and the command has not heard so.
    AfterCommit,
}

enum Verdict {
    Resume,
    Cut,
}

struct Gate {
    point: Point,
    steps: AtomicUsize,
    held: OnceLock<Vec<u8>>,
    verdict: OnceLock<Verdict>,
    is_closed: AtomicBool,
}

impl Gate {
    fn lets_through(&self, message: &[u8], is_request: bool) -> bool {
        let is_point = match self.point {
            Point::Step(n) => {
                is_request && STEPS.contains(&message[0]) && self.steps.fetch_add(1, SeqCst) == n
            }
            Point::BeforeCommit => message == COMMIT,
            Point::AfterCommit => message == COMMITTED,
        };
        if !is_point {
            return true;
        }
        self.held.get_or_init(|| message.to_vec());
        matches!(self.verdict.wait(), Verdict::Resume)
    }

    /// Carries messages one way, and hangs up on both sides when either does.
    fn relay(&self, mut from: &UnixStream, mut to: &UnixStream, is_request: bool) {
        let mut carry = || -> io::Result<()> {
            if is_request {
                // The start-up message alone has no tag.
                to.write_all(&read_message(&mut from, 0)?)?;
            }
            loop {
                let message = read_message(&mut from, 1)?;
                if !self.lets_through(&message, is_request) {
                    return Ok(());
                }
                to.write_all(&message)?;
            }
        };
        carry().ok();
        from.shutdown(Shutdown::Both).ok();
        to.shutdown(Shutdown::Both).ok();
    }
}

/// A tag, then a length that counts itself, then the body.
fn read_message(from: &mut impl Read, tag_len: usize) -> io::Result<Vec<u8>> {
    let mut message = vec![0; tag_len + 4];
    from.read_exact(&mut message)?;
    let length = u32::from_be_bytes(message[tag_len..].try_into().unwrap());
    message.resize(tag_len + length as usize, 0);
    from.read_exact(&mut message[tag_len + 4..])?;
    Ok(message)
}

/// On a Unix socket in a private folder, since the server behind it asks for no password.
pub struct Proxy {
    gate: Arc<Gate>,
    folder: TempDir,
    socket: String,
}

impl Proxy {
    /// For a process that goes on running. The connection that reaches the point is cut there.
    pub fn cutting(ledger: &Ledger, point: Point) -> Self {
        let proxy = Self::start(ledger, point);
        proxy.gate.verdict.get_or_init(|| Verdict::Cut);
        proxy
    }

    pub fn url(&self, ledger: &Ledger) -> String {
        format!("{}&host={}", ledger.url, self.folder.path().display())
    }

    fn start(ledger: &Ledger, point: Point) -> Self {
        let options: PgConnectOptions = ledger.url.parse().unwrap();
        let socket = format!(".s.PGSQL.{}", options.get_port());
        let upstream = options.get_socket().unwrap().join(&socket);
        let folder = tempfile::Builder::new().permissions(Permissions::from_mode(0o700)).tempdir().unwrap();
        let listener = UnixListener::bind(folder.path().join(&socket)).unwrap();
        let (steps, held, verdict, is_closed) = Default::default();
        let gate = Arc::new(Gate { point, steps, held, verdict, is_closed });
        let proxy = Self { gate: gate.clone(), folder, socket };
        thread::spawn(move || {
            thread::scope(|scope| {
                let gate = &*gate;
                for client in listener.incoming().take_while(|_| !gate.is_closed.load(SeqCst)) {
                    let ends = Arc::new((client.unwrap(), UnixStream::connect(&upstream).unwrap()));
                    let same = ends.clone();
                    scope.spawn(move || gate.relay(&ends.0, &ends.1, true));
                    scope.spawn(move || gate.relay(&same.1, &same.0, false));
                }
            })
        });
        proxy
    }
}

impl Drop for Proxy {
    fn drop(&mut self) {
        self.gate.verdict.get_or_init(|| Verdict::Cut);
        self.gate.is_closed.store(true, SeqCst);
        // Wakes the listener, so that its thread ends.
        UnixStream::connect(self.folder.path().join(&self.socket)).ok();
    }
}

/// A command that stands at a [`Point`] until the test lets it go on or cuts it off.
pub struct Held {
    process: Process,
    proxy: Proxy,
}

impl Held {
    #[track_caller]
    pub fn at(ledger: &Ledger, args: &str, point: Point) -> Self {
        Self::try_at(ledger, args, point).unwrap_or_else(|| panic!("`{args}` never reached {point:?}"))
    }

    /// Nothing, if the command succeeds without reaching the point.
    pub fn try_at(ledger: &Ledger, args: &str, point: Point) -> Option<Self> {
        let proxy = Proxy::start(ledger, point);
        let mut process = Process::start(ledger.command(args).env("DATABASE_URL", proxy.url(ledger)));
        wait_until("the command is held", || proxy.gate.held.get().is_some() || process.has_ended());
        if proxy.gate.held.get().is_none() {
            process.finish().exits(0);
            return None;
        }
        Some(Self { process, proxy })
    }

    pub fn is_about_to_commit(&self) -> bool {
        self.proxy.gate.held.wait() == COMMIT
    }

    #[track_caller]
    pub fn kill(self) {
        self.process.kill();
    }

    pub fn resume(self) -> Run {
        self.end(Verdict::Resume)
    }

    /// Drops the connection, and the held message with it.
    pub fn cut(self) -> Run {
        self.end(Verdict::Cut)
    }

    fn end(self, verdict: Verdict) -> Run {
        self.proxy.gate.verdict.get_or_init(|| verdict);
        self.process.finish()
    }
}
