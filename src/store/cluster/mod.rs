//! The embedded cluster: a private PostgreSQL server, run from the installed programs.
//!
//! It listens only on a Unix socket in a private folder, and stays up between commands.

mod account;
mod folder;
mod programs;
mod server;
mod socket;
#[cfg(test)]
mod tests;

use std::{
    io,
    path::{Path, PathBuf},
};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use sqlx::postgres::{PgConnectOptions, PgSslMode};

use self::{
    account::Account,
    folder::Folder,
    programs::Programs,
    server::Server,
    socket::{PORT, Socket},
};
use super::error::StoreError;

/// The role that owns the ledger.
const OWNER: &str = "exdate";
/// The database that `initdb` makes anyway.
const DATABASE: &str = "postgres";
const URL_ESCAPES: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_');

/// A handle on the cluster in one folder, which need not exist yet.
#[derive(Clone, Debug)]
pub struct Cluster {
    folder: Folder,
    socket: Socket,
    temporary: bool,
    on_start: fn(&str),
}

impl Cluster {
    /// The cluster in `dir`, or in the default folder. `on_start` gets a notice when this handle starts it.
    pub fn new(dir: Option<PathBuf>, on_start: fn(&str)) -> Result<Self, StoreError> {
        let folder = Folder::at(&dir.map_or_else(Folder::default_path, Ok)?)?;
        Ok(Self { socket: Socket::of(&folder), folder, temporary: false, on_start })
    }

    /// A quiet cluster in a fresh folder, to be ended with [`Self::discard`]. Ctrl-C stops it too.
    pub fn temporary() -> Result<Self, StoreError> {
        let cluster = Self::new(Some(Folder::create_temporary()?), |_| ())?;
        Ok(Self { temporary: true, ..cluster })
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// The owner's URL, for `psql` or `DATABASE_URL`.
    pub fn url(&self) -> String {
        let socket = self.socket.dir().to_string_lossy();
        let host = utf8_percent_encode(&socket, URL_ESCAPES);
        format!("postgresql://{OWNER}@{host}:{PORT}/{DATABASE}?sslmode=disable")
    }

    /// Sets every option that the driver would otherwise take from a `PG*` variable.
    pub(super) fn options(&self) -> PgConnectOptions {
        PgConnectOptions::new_without_pgpass()
            .socket(self.socket.dir())
            .port(PORT)
            .username(OWNER)
            .database(DATABASE)
            .ssl_mode(PgSslMode::Disable)
            // The driver cannot be made to drop PGOPTIONS, so overrule the one that says where a new ledger goes.
            .options([("search_path", "public")])
    }

    /// Of the PostgreSQL that made its data, if it has any that may be read.
    pub fn major_version(&self) -> Option<u32> {
        self.folder.major_version().ok().flatten()
    }

    pub fn is_running(&self) -> bool {
        self.server().is_alive()
    }

    /// Creates the cluster if need be, and returns once it accepts connections.
    pub fn start(&self) -> Result<(), StoreError> {
        let account = Account::for_data(&self.folder.data())?;
        self.folder.claim(&account)?;
        let _turn = self.folder.take_turn()?;
        let server = self.server();
        if server.settle()? {
            return Ok(());
        }
        let version = self.folder.major_version()?;
        let programs = Programs::find(version, &account)?;
        if version.is_none() {
            server.create(&programs, &account)?;
        }
        server.launch(&programs, &account)?;
        (self.on_start)(&format!(
            "started the embedded PostgreSQL in {}; it stays up until `exdate db stop`",
            self.folder().display()
        ));
        Ok(())
    }

    /// Stops the server cleanly, and tells whether it was running.
    pub fn stop(&self) -> Result<bool, StoreError> {
        if !self.folder.is_claimed()? {
            return Ok(false);
        }
        let _turn = self.folder.take_turn()?;
        self.server().shut_down()
    }

    /// Stops the server and deletes the cluster with its ledger.
    pub fn discard(&self) -> Result<(), StoreError> {
        self.stop()?;
        self.folder.delete()
    }

    fn server(&self) -> Server<'_> {
        Server { folder: &self.folder, socket: &self.socket, temporary: self.temporary }
    }
}

/// Turns a file system error into one that says what was being done, and to what.
fn cannot(action: &str, path: &Path) -> impl FnOnce(io::Error) -> StoreError {
    move |error| {
        StoreError::BadFolder(format!(
            "cannot {action} {}: {error}; put that right, or choose another folder",
            path.display()
        ))
    }
}
