//! What `sslmode` and `sslrootcert` come to, by libpq's rules.

use sqlx::{
    ConnectOptions, PgConnection,
    postgres::{PgConnectOptions, PgSslMode},
};

use super::{keys::Keys, tunnel::Tunnel};
use crate::store::{Result, error::sqlstate};

/// The value of `sslrootcert` that stands for the authorities which the system trusts.
const SYSTEM: &str = "system";
/// The SQLSTATE of a client that `pg_hba.conf` turns away.
const NOT_ADMITTED: &str = "28000";

pub enum Tls {
    /// The driver connects in the first mode, and in the second if the server turns that one away.
    Driver(PgSslMode, Option<PgSslMode>),
    /// Only the authorities in one file are trusted.
    Tunnel(Tunnel),
}

impl Tls {
    pub const NONE: Self = Self::Driver(PgSslMode::Disable, None);

    pub fn of(keys: &Keys, options: &PgConnectOptions) -> Result<Self> {
        use PgSslMode::*;
        let mode: Option<PgSslMode> = keys.parse("sslmode")?;
        let root = keys.value("sslrootcert").or_else(default_root);
        if options.get_socket().is_some() || options.get_host().starts_with('/') {
            return Ok(Self::NONE);
        }
        match (mode, root.as_deref()) {
            (None | Some(VerifyFull), Some(SYSTEM)) | (Some(VerifyFull), None) => {
                Ok(Self::Driver(VerifyFull, None))
            }
            // Anyone can get a certificate from a public authority, so only the name in it proves anything.
            (Some(_), Some(SYSTEM)) | (Some(VerifyCa), None) => Err(keys.bad(
                "sslmode",
                "must be verify-full to trust the system's authorities; \
                 make it so, or name your own authority's file with sslrootcert",
            )),
            (Some(Disable), _) => Ok(Self::NONE),
            (Some(Allow), _) => Ok(Self::Driver(Disable, Some(Require))),
            (None | Some(Prefer), _) => Ok(Self::Driver(Prefer, Some(Disable))),
            (Some(Require), None) => Ok(Self::Driver(Require, None)),
            (Some(Require | VerifyCa), Some(root)) => Tunnel::trusting(root, false, keys).map(Self::Tunnel),
            (Some(VerifyFull), Some(root)) => Tunnel::trusting(root, true, keys).map(Self::Tunnel),
        }
    }

    pub async fn connect(&self, options: &PgConnectOptions) -> sqlx::Result<PgConnection> {
        let (first, second) = match self {
            Self::Driver(first, second) => (*first, *second),
            Self::Tunnel(tunnel) => return tunnel.connect(options).await,
        };
        match (by_driver(options, first).await, second) {
            (Err(refusal), Some(second)) if is_turned_away(&refusal) => by_driver(options, second)
                .await
                .map_err(|error| if is_turned_away(&error) { refusal } else { error }),
            (outcome, _) => outcome,
        }
    }
}

async fn by_driver(options: &PgConnectOptions, mode: PgSslMode) -> sqlx::Result<PgConnection> {
    // The driver would take PGSSLROOTCERT=system for the name of a file.
    options.clone().ssl_mode(mode).ssl_root_cert_from_pem(Vec::new()).connect().await
}

fn is_turned_away(error: &sqlx::Error) -> bool {
    matches!(error, sqlx::Error::Tls(_)) || sqlstate(error).as_deref() == Some(NOT_ADMITTED)
}

fn default_root() -> Option<String> {
    let file = dirs::home_dir()?.join(".postgresql/root.crt");
    file.exists().then(|| file.display().to_string())
}
