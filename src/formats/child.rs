//! Reading a file in a child process, where a library that it defeats can exhaust or end only that process.

use std::{
    env,
    io::{self, Read, Write},
    path::PathBuf,
    process::{Child, Command, Stdio},
    sync::{OnceLock, mpsc},
    thread,
    time::Duration,
};

use nix::sys::resource::{Resource, setrlimit};
use serde::{Serialize, de::DeserializeOwned};

const MAX_SECONDS: u64 = 10;
const MAX_MIB: u64 = 200;
/// The first argument of a child. No command has this name.
const MARK: &str = "read-as-child";

/// Set where this process is the `exdate` program, and not another that uses the library.
static OWN_PROGRAM: OnceLock<PathBuf> = OnceLock::new();

#[derive(Debug, Clone, Copy, strum::EnumString, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Job {
    Pdf,
    Xls,
}

/// The job, if this process was started for one. The program calls this first.
pub fn job_of_this_process() -> Option<Job> {
    // Linux keeps this name good even after an upgrade has replaced the file.
    let running = PathBuf::from("/proc/self/exe");
    if let Some(program) = if running.exists() { Some(running) } else { env::current_exe().ok() } {
        OWN_PROGRAM.get_or_init(|| program);
    }
    match &Vec::from_iter(env::args_os().skip(1))[..] {
        [mark, job] if mark == MARK => job.to_str()?.parse().ok(),
        _ => None,
    }
}

/// The child's side: limits itself, reads the file from its input, and writes the outcome as JSON.
pub fn answer<T: Serialize>(read: fn(&[u8]) -> Result<T, String>) -> io::Result<()> {
    // The limit on processor time ends a child whose parent has gone.
    for (resource, limit) in [
        (Resource::RLIMIT_DATA, MAX_MIB << 20),
        (Resource::RLIMIT_CPU, MAX_SECONDS + 1),
        (Resource::RLIMIT_CORE, 0),
    ] {
        // This fails where the limit is lower already, or the system has none. The parent's clock still runs.
        setrlimit(resource, limit, limit).ok();
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    let mut out = io::BufWriter::new(io::stdout());
    serde_json::to_writer(&mut out, &read(&bytes))?;
    out.flush()
}

/// The parent's side. A fault is worded to follow the file's name, and `way_out` ends it.
pub fn read<T: DeserializeOwned>(job: Job, bytes: &[u8], way_out: &str) -> Result<T, String> {
    let program = OWN_PROGRAM.get().cloned().unwrap_or_else(|| "exdate".into());
    let mut command = Command::new(program);
    // It has no use for the database's address, or for any other secret.
    command.args([MARK, job.into()]).env_clear().envs(env::var_os("PATH").map(|path| ("PATH", path)));
    // The allocator would otherwise reserve a gibibyte before the child has set its limit.
    command.env("MIMALLOC_ARENA_RESERVE", "0");
    let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let child = child.map_err(|fault| {
        format!("the exdate program reads such a file, and cannot be started ({fault}); put it on the PATH")
    })?;
    let output = exchange(child, bytes)
        .ok_or_else(|| format!("reading it takes over the limit of {MAX_SECONDS} seconds; {way_out}"))?;
    serde_json::from_slice(&output).unwrap_or_else(|_| {
        Err(format!(
            "it is damaged, or reading it takes over the limit of {MAX_MIB} MiB of memory; {way_out}"
        ))
    })
}

/// All that the child writes, unless it runs out of time.
fn exchange(mut child: Child, input: &[u8]) -> Option<Vec<u8>> {
    let pipes = child.stdin.take().zip(child.stdout.take());
    let (sender, receiver) = mpsc::channel();
    thread::scope(|scope| {
        scope.spawn(move || {
            let mut output = Vec::new();
            // A child that dies breaks these pipes, and its output is then no answer.
            if let Some((mut stdin, mut stdout)) = pipes {
                stdin.write_all(input).ok();
                drop(stdin);
                stdout.read_to_end(&mut output).ok();
            }
            sender.send(output).ok();
        });
        let output = receiver.recv_timeout(Duration::from_secs(MAX_SECONDS)).ok();
        child.kill().ok();
        child.wait().ok();
        output
    })
}
