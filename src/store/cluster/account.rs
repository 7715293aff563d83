//! The system account that the server runs as. PostgreSQL refuses to run as root.

use std::{
    env,
    fs::{self, DirBuilder},
    io,
    os::unix::{
        fs::{DirBuilderExt, MetadataExt, lchown},
        process::CommandExt,
    },
    path::Path,
    process::Command,
};

use nix::unistd::{User, geteuid};

use crate::store::error::StoreError;

pub(super) enum Account {
    /// Whoever runs exdate.
    Caller,
    /// An unprivileged account that stands in for root.
    StandIn { name: String, uid: u32, gid: u32 },
}

impl Account {
    /// The account for a new cluster.
    pub fn for_new_data() -> Result<Self, StoreError> {
        if !geteuid().is_root() {
            return Ok(Self::Caller);
        }
        let found = ["postgres", "nobody"].into_iter().find_map(|name| User::from_name(name).ok()?);
        let user = found.ok_or_else(|| {
            StoreError::Unavailable(
                "PostgreSQL does not run as root, and there is no `postgres` or `nobody` account; \
                 run exdate as an ordinary user, or set DATABASE_URL"
                    .into(),
            )
        })?;
        Ok(Self::StandIn { name: user.name, uid: user.uid.as_raw(), gid: user.gid.as_raw() })
    }

    /// The account for the cluster in `data`. One that exists stays with its owner.
    pub fn for_data(data: &Path) -> Result<Self, StoreError> {
        match fs::metadata(data) {
            Ok(found) if geteuid().is_root() && found.uid() != 0 => {
                let uid = found.uid();
                let gid = found.gid();
                let user = User::from_uid(uid.into()).ok().flatten();
                Ok(Self::StandIn { name: user.map_or_else(|| uid.to_string(), |user| user.name), uid, gid })
            }
            _ => Self::for_new_data(),
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Caller => "the current user",
            Self::StandIn { name, .. } => name,
        }
    }

    /// A command that runs as this account, and sees neither `PG*` settings nor the caller's secrets.
    pub fn command(&self, program: &Path) -> Command {
        let kept = env::vars_os().filter(|(name, _)| name == "PATH" || name == "LD_LIBRARY_PATH");
        let mut command = Command::new(program);
        command.env_clear().envs(kept).env("LC_ALL", "C").env("TZ", "UTC").current_dir("/");
        if let Self::StandIn { uid, gid, .. } = *self {
            command.uid(uid).gid(gid);
        }
        command
    }

    /// Whether an existing folder is shut to a stand-in. Trying it takes access lists into account.
    pub fn is_shut_out_of(&self, dir: &Path) -> bool {
        let enter = || self.command(Path::new("/bin/sh")).args(["-c", ":"]).current_dir(dir).status();
        matches!(self, Self::StandIn { .. })
            && enter().is_err_and(|error| error.kind() == io::ErrorKind::PermissionDenied)
    }

    /// Makes sure of a folder that only this account can enter, refusing one that somebody else prepared.
    pub fn make_private(&self, dir: &Path) -> io::Result<()> {
        let caller = geteuid().as_raw();
        let (uid, gid) = match *self {
            Self::Caller => (caller, None),
            Self::StandIn { uid, gid, .. } => (uid, Some(gid)),
        };
        match DirBuilder::new().mode(0o700).create(dir) {
            Err(error) if error.kind() != io::ErrorKind::AlreadyExists => return Err(error),
            _ => {}
        }
        let found = fs::symlink_metadata(dir)?;
        if !found.is_dir() || ![uid, caller].contains(&found.uid()) || found.mode() & 0o077 != 0 {
            return Err(io::Error::other("it exists and is not a private folder of this account"));
        }
        lchown(dir, Some(uid), gid)
    }
}
