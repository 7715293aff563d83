//! Finds PostgreSQL's server programs, which most systems keep off the PATH.

use std::{
    env, fs, iter,
    path::{Path, PathBuf},
    process::Command,
};

use super::account::Account;
use crate::store::error::StoreError;

/// Names the programs' folder. When it is set, no other is tried.
const SETTING: &str = "EXDATE_PG_BIN";
const OLDEST_VERSION: u32 = 13;
const UPGRADE: &str = ". No other version can open its data; to move it to one, you need those programs once more, \
                       as docs/operations.md says under \"Upgrading PostgreSQL\"";

/// Where packages go, as a parent folder and the start of a name: Debian, Red Hat, Homebrew, source.
const PLACES: [(&str, &str); 6] = [
    ("/usr/lib/postgresql", ""),
    ("/usr", "pgsql-"),
    ("/opt/homebrew/opt", "postgresql"),
    ("/usr/local/opt", "postgresql"),
    ("/home/linuxbrew/.linuxbrew/opt", "postgresql"),
    ("/usr/local", "pgsql"),
];

pub(super) struct Programs {
    pub initdb: PathBuf,
    pub postgres: PathBuf,
}

impl Programs {
    /// Programs that the account can run: of the `wanted` major version, or else of any supported one.
    pub fn find(wanted: Option<u32>, account: &Account) -> Result<Self, StoreError> {
        let suits = |found: u32| wanted.map_or(found >= OLDEST_VERSION, |wanted| found == wanted);
        let usable = |dir: PathBuf| Self::within(&dir).filter(|it| it.version(account).is_some_and(suits));
        let version = wanted.map_or(format!("{OLDEST_VERSION} or later"), |major| {
            format!("{major} (the version that made this ledger)")
        });
        match env::var_os(SETTING).filter(|dir| !dir.is_empty()) {
            Some(dir) => usable(dir.clone().into()).ok_or_else(|| {
                format!(
                    "{SETTING} is {}, which has no `initdb` and `postgres` of PostgreSQL {version} \
                     that {} can run; correct it or unset it",
                    dir.display(),
                    account.name()
                )
            }),
            None => candidates().find_map(usable).ok_or_else(|| {
                format!(
                    "the server programs of PostgreSQL {version} were not found; install them with `{}`, \
                     or set {SETTING} to their folder, or set DATABASE_URL to use a server",
                    install_command(wanted)
                )
            }),
        }
        .map_err(|fault| StoreError::Unavailable(fault + if wanted.is_some() { UPGRADE } else { "" }))
    }

    fn within(dir: &Path) -> Option<Self> {
        // Follow a link, so that both programs come from one installation.
        let postgres = dir.join("postgres").canonicalize().ok()?;
        let initdb = postgres.with_file_name("initdb");
        initdb.is_file().then_some(Self { initdb, postgres })
    }

    fn version(&self, account: &Account) -> Option<u32> {
        let output = account.command(&self.postgres).arg("--version").output().ok()?;
        first_number(&String::from_utf8_lossy(&output.stdout))
    }
}

/// Folders that may hold the programs, best first.
fn candidates() -> impl Iterator<Item = PathBuf> {
    let path: Vec<_> = env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
    let packaged = PLACES.into_iter().flat_map(|(parent, prefix)| installations(parent, prefix));
    // The PATH of a cron job or a service may lack even /usr/bin.
    path.into_iter()
        .chain(iter::once_with(ask_pg_config).flatten())
        .chain(packaged)
        .chain(["/usr/bin".into()])
}

fn ask_pg_config() -> Option<PathBuf> {
    let output = Command::new("pg_config").arg("--bindir").output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into())
}

/// The `bin` folder of each installation in `parent`, newest first.
fn installations(parent: &str, prefix: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(parent).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.retain(|name| name.starts_with(prefix));
    names.sort_by_key(|name| first_number(name));
    names.iter().rev().map(|name| Path::new(parent).join(name).join("bin")).collect()
}

fn first_number(text: &str) -> Option<u32> {
    text.split(|c: char| !c.is_ascii_digit()).find_map(|digits| digits.parse().ok())
}

fn install_command(version: Option<u32>) -> String {
    let suffix = |joint: &str| version.map(|major| format!("{joint}{major}")).unwrap_or_default();
    let has = |manager: &str| Path::new("/usr/bin").join(manager).exists();
    if cfg!(target_os = "macos") {
        format!("brew install postgresql{}", suffix("@"))
    } else if has("dnf") {
        format!("sudo dnf install postgresql{}-server", suffix(""))
    } else if has("pacman") {
        "sudo pacman -S postgresql".to_owned()
    } else {
        format!("sudo apt-get install postgresql{}", suffix("-"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_major_version() {
        assert_eq!(first_number("postgres (PostgreSQL) 15.18 (Debian 15.18-0+deb12u1)"), Some(15));
        assert_eq!(first_number("postgres (PostgreSQL) 18beta1"), Some(18));
        assert_eq!(first_number("postgresql"), None);
    }
}
