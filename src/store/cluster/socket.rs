//! Where the server listens. It asks for no password, so the socket's folder must be private.

use std::{
    fs,
    os::unix::{ffi::OsStrExt, net::UnixStream},
    path::{Path, PathBuf},
};

use sha2::{Digest, Sha256};

use super::{account::Account, cannot, folder::Folder};
use crate::store::error::StoreError;

/// No port is opened: the number is only part of the socket's name.
pub(super) const PORT: u16 = 5432;
/// Linux allows 107 bytes and macOS 103.
const LONGEST_PATH: usize = 103;

#[derive(Clone, Debug)]
pub(super) enum Socket {
    /// In the data folder.
    WithData(PathBuf),
    /// In a short folder of its own, because the data folder's path will not do.
    Apart(PathBuf),
}

impl Socket {
    pub fn of(folder: &Folder) -> Self {
        let data = folder.data();
        // Both the server and psql read a comma as the end of the path.
        let fits = |path: &str| path.len() <= LONGEST_PATH && !path.contains(',');
        if file_in(&data).to_str().is_some_and(fits) {
            return Self::WithData(data);
        }
        let digest = Sha256::digest(data.as_os_str().as_bytes());
        Self::Apart(format!("/tmp/exdate-socket-{}", hex::encode(&digest[..8])).into())
    }

    pub fn dir(&self) -> &Path {
        let (Self::WithData(dir) | Self::Apart(dir)) = self;
        dir
    }

    pub fn prepare(&self, account: &Account) -> Result<(), StoreError> {
        match self {
            Self::WithData(_) => Ok(()),
            Self::Apart(dir) => account.make_private(dir).map_err(cannot("put the socket in", dir)),
        }
    }

    pub fn answers(&self) -> bool {
        UnixStream::connect(file_in(self.dir())).is_ok()
    }

    /// Clears up after a stopped server. What a crash leaves here is reused by the next start.
    pub fn tidy(&self) {
        if let Self::Apart(dir) = self {
            fs::remove_dir(dir).ok();
        }
    }
}

fn file_in(dir: &Path) -> PathBuf {
    dir.join(format!(".s.PGSQL.{PORT}"))
}
