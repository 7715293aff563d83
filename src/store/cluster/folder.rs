//! The cluster's folder.
//!
//! ```text
//! exdate.lock   marks the folder as ours; held by whoever is starting or stopping the server
//! server.lock   held by the server's processes for as long as any of them lives
//! server.log
//! postgres/     PostgreSQL's data, private to the account that the server runs as
//! ```

use std::{
    env,
    fs::{self, DirBuilder, File, Permissions},
    io,
    os::unix::fs::{DirBuilderExt, OpenOptionsExt, PermissionsExt},
    path::{self, Path, PathBuf},
};

use nix::{fcntl::OFlag, unistd::geteuid};
use uuid::Uuid;

use super::{account::Account, cannot};
use crate::store::error::StoreError;

/// The server's account cannot enter root's home.
const ROOT_DEFAULT: &str = "/var/lib/exdate";

#[derive(Clone, Debug)]
pub(super) struct Folder(PathBuf);

impl Folder {
    pub fn at(path: &Path) -> Result<Self, StoreError> {
        Ok(Self(resolve(&path::absolute(path).map_err(cannot("find", path))?)))
    }

    pub fn default_path() -> Result<PathBuf, StoreError> {
        if geteuid().is_root() {
            return Ok(ROOT_DEFAULT.into());
        }
        dirs::data_dir()
            .map(|dir| dir.join("exdate"))
            .ok_or_else(|| StoreError::BadFolder("this user has no home folder; choose a folder".into()))
    }

    pub fn create_temporary() -> Result<PathBuf, StoreError> {
        // Root's TMPDIR is often for root alone.
        let shut = Account::for_new_data()?.is_shut_out_of(&env::temp_dir());
        let parent = if shut { PathBuf::from("/tmp") } else { env::temp_dir() };
        let path = parent.join(format!("exdate-{}", Uuid::now_v7().simple()));
        DirBuilder::new().mode(0o700).create(&path).map_err(cannot("create", &path))?;
        Ok(path)
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn data(&self) -> PathBuf {
        self.0.join("postgres")
    }

    pub fn log(&self) -> PathBuf {
        self.0.join("server.log")
    }

    pub fn server_lock(&self) -> PathBuf {
        self.0.join("server.lock")
    }

    fn marker(&self) -> PathBuf {
        self.0.join("exdate.lock")
    }

    pub fn is_claimed(&self) -> Result<bool, StoreError> {
        self.marker().try_exists().map_err(cannot("read", &self.0))
    }

    /// Makes the folder ours, unless it holds somebody else's files or the server could not reach it.
    pub fn claim(&self, account: &Account) -> Result<(), StoreError> {
        self.check_reachable(account)?;
        fs::create_dir_all(&self.0).map_err(cannot("create", &self.0))?;
        // Again, because a strict umask shuts the parents that were just made.
        self.check_reachable(account)?;
        let mut entries = fs::read_dir(&self.0).map_err(cannot("read", &self.0))?.flatten();
        // The marker is written first and looked for last, so a rival first command is never a stranger.
        if entries.any(|entry| entry.file_name() != "lost+found") && !self.is_claimed()? {
            return Err(StoreError::BadFolder(format!(
                "{} holds other files and no exdate ledger; choose a new or empty folder",
                self.0.display()
            )));
        }
        append_to(&self.marker())?;
        if account.is_shut_out_of(&self.0) {
            allow_passage(&self.0).map_err(cannot("let the server into", &self.0))?;
        }
        Ok(())
    }

    fn check_reachable(&self, account: &Account) -> Result<(), StoreError> {
        let shut = self.0.ancestors().skip(1).filter(|parent| account.is_shut_out_of(parent)).last();
        let Some(parent) = shut else { return Ok(()) };
        Err(StoreError::BadFolder(format!(
            "PostgreSQL does not run as root, and its account, {}, cannot enter {}; \
             choose a folder outside it, such as {ROOT_DEFAULT}",
            account.name(),
            parent.display()
        )))
    }

    /// Waits until nobody else is starting or stopping the server. Dropping the file ends the turn.
    pub fn take_turn(&self) -> Result<File, StoreError> {
        lock(&self.marker())
    }

    /// The major version of PostgreSQL that made the data, if there is any.
    pub fn major_version(&self) -> Result<Option<u32>, StoreError> {
        if !self.data().exists() {
            return Ok(None);
        }
        let path = self.data().join("PG_VERSION");
        let version =
            fs::read_to_string(&path).and_then(|text| text.trim().parse().map_err(io::Error::other));
        version.map(Some).map_err(cannot("read", &path))
    }

    /// Deletes the folder, which must be ours or empty.
    pub fn delete(&self) -> Result<(), StoreError> {
        let outcome = if self.is_claimed()? { fs::remove_dir_all(&self.0) } else { fs::remove_dir(&self.0) };
        match outcome {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            outcome => outcome.map_err(cannot("delete", &self.0)),
        }
    }
}

/// Opens or creates a private file. Root must not follow a link that another account left there.
pub(super) fn append_to(path: &Path) -> Result<File, StoreError> {
    let mut options = File::options();
    options.create(true).append(true).mode(0o600).custom_flags(OFlag::O_NOFOLLOW.bits());
    options.open(path).map_err(cannot("open", path))
}

pub(super) fn lock(path: &Path) -> Result<File, StoreError> {
    let file = append_to(path)?;
    file.lock().map_err(cannot("lock", path))?;
    Ok(file)
}

/// Lets other accounts pass through a folder, without letting them list it.
fn allow_passage(dir: &Path) -> io::Result<()> {
    let mode = fs::metadata(dir)?.permissions().mode();
    fs::set_permissions(dir, Permissions::from_mode(mode | 0o011))
}

/// Follows links as far as the path exists, so that each spelling of a folder leads to the same socket.
fn resolve(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| match (path.parent(), path.file_name()) {
        (Some(parent), Some(name)) => resolve(parent).join(name),
        _ => path.to_owned(),
    })
}
