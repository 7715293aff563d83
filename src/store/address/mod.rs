//! The two ways to a database, a server's URL or the embedded cluster, behind one `connect`.

mod authority;
mod keys;
mod peer;
mod tls;
mod tunnel;

use std::{
    sync::{
        OnceLock,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

use sqlx::{ConnectOptions, Connection, PgConnection, postgres::PgConnectOptions};
use tokio::{
    task::spawn_blocking,
    time::{sleep, timeout},
};
use url::Url;

use self::{
    keys::Keys,
    peer::{Peer, Wanted},
    tls::Tls,
};
use super::{
    Result,
    cluster::Cluster,
    error::{StoreError, cause, sqlstate},
};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const RETRY_PAUSE: Duration = Duration::from_millis(50);
/// The SQLSTATE of a server that is starting, stopping or recovering from a crash.
const CANNOT_CONNECT_NOW: &str = "57P03";

/// Where a ledger lives. It has no `Debug`, which would print the password.
pub struct Address {
    options: PgConnectOptions,
    tls: Tls,
    patience: Duration,
    wanted: Wanted,
    cluster: Option<Cluster>,
    has_pooler: AtomicBool,
    /// What a person should know about the database, once a connection has found it out.
    pub(super) warning: OnceLock<String>,
}

impl Address {
    pub fn server(url: &str) -> Result<Self> {
        let mut url = Url::parse(url).map_err(|error| StoreError::BadUrl(error.to_string()))?;
        if !matches!(url.scheme(), "postgres" | "postgresql") || !url.has_authority() {
            return Err(StoreError::BadUrl("it does not start with postgres://".into()));
        }
        if has_stray_at(&url) {
            return Err(StoreError::BadUrl("it has a /, ? or # before an @".into()));
        }
        if url.fragment().is_some() {
            return Err(StoreError::BadUrl("it has a #".into()));
        }
        let keys = Keys::of(&url)?;
        url.query_pairs_mut().clear().extend_pairs(keys.for_the_driver());
        let options = PgConnectOptions::from_url(&url).map_err(|error| StoreError::BadUrl(cause(&error)))?;
        let application = options.get_application_name().or(keys.given("fallback_application_name"));
        let application = application.unwrap_or("exdate").to_owned();
        Ok(Self {
            tls: Tls::of(&keys, &options)?,
            patience: keys.parse("connect_timeout")?.map_or(CONNECT_TIMEOUT, seconds_or_forever),
            wanted: keys.parse("target_session_attrs")?.unwrap_or_default(),
            ..Self::with(options, &application)
        })
    }

    pub fn embedded(cluster: Cluster) -> Self {
        let address = Self::with(cluster.options(), "exdate");
        Self { cluster: Some(cluster), ..address }
    }

    fn with(options: PgConnectOptions, application: &str) -> Self {
        Self {
            // Nothing here is a float, and PgBouncer turns away a client that asks for their digits.
            options: options.application_name(application).extra_float_digits(None),
            tls: Tls::NONE,
            patience: CONNECT_TIMEOUT,
            wanted: Wanted::default(),
            cluster: None,
            has_pooler: AtomicBool::new(false),
            warning: OnceLock::new(),
        }
    }

    /// Names the ledger in use: the embedded folder, or the server's URL without its secrets.
    pub fn name(&self) -> String {
        if let Some(cluster) = &self.cluster {
            return cluster.folder().display().to_string();
        }
        let options = &self.options;
        let user = options.get_username();
        let host = options.get_host();
        let port = options.get_port();
        let host = options.get_socket().map_or(host.into(), |socket| socket.to_string_lossy());
        let database = options.get_database().unwrap_or(user);
        format!("postgres://{user}@{}:{port}/{database}", host.replace('/', "%2F"))
    }

    pub async fn connect(&self) -> Result<PgConnection> {
        let expects_pooler = self.has_pooler.load(Ordering::Relaxed);
        let mut connection = match &self.cluster {
            Some(cluster) => self.open_embedded(cluster).await?,
            None => self.open(expects_pooler).await?,
        };
        let peer = Peer::of(&mut connection).await?;
        if peer.encoding != "UTF8" {
            return Err(StoreError::WrongEncoding(peer.encoding));
        }
        if !peer.is(self.wanted) {
            return Err(self.unreachable(&format!("it is not {}, as target_session_attrs asks", self.wanted)));
        }
        if peer.is_pooler && !expects_pooler {
            self.has_pooler.store(true, Ordering::Relaxed);
            connection.close().await.ok();
            return self.open(true).await;
        }
        Ok(connection)
    }

    async fn open_embedded(&self, cluster: &Cluster) -> Result<PgConnection> {
        if cluster.is_running()
            && let Ok(Ok(connection)) = timeout(self.patience, self.options.connect()).await
        {
            return Ok(connection);
        }
        let cluster = cluster.clone();
        spawn_blocking(move || cluster.start())
            .await
            .map_err(|error| self.unreachable(&error.to_string()))??;
        self.open(false).await
    }

    async fn open(&self, has_pooler: bool) -> Result<PgConnection> {
        let mut options = self.options.clone();
        if has_pooler {
            // The next transaction may get another server connection, which lacks what this one prepared.
            options = options.statement_cache_capacity(0);
        }
        let mut reason = format!("no answer in {} seconds", self.patience.as_secs());
        let attempts = async {
            loop {
                match self.tls.connect(&options).await {
                    Err(error) if sqlstate(&error).as_deref() == Some(CANNOT_CONNECT_NOW) => {
                        reason = cause(&error);
                        sleep(RETRY_PAUSE).await;
                    }
                    outcome => return outcome.map_err(|error| self.unreachable(&cause(&error))),
                }
            }
        };
        timeout(self.patience, attempts).await.map_err(|_| self.unreachable(&reason))?
    }

    fn unreachable(&self, reason: &str) -> StoreError {
        let remedy = match self.cluster {
            Some(_) => "see server.log in that folder, or stop the cluster and try again",
            None => "check DATABASE_URL, and that the server is up",
        };
        StoreError::Unavailable(format!("cannot connect to {}: {reason}; {remedy}", self.name()))
    }
}

/// An unencoded `/`, `?` or `#` in a password spills it into parts of the URL that messages show.
fn has_stray_at(url: &Url) -> bool {
    url.path().contains('@')
        || url.fragment().is_some_and(|fragment| fragment.contains('@'))
        || url.query_pairs().any(|(key, _)| key.contains('@'))
}

/// To libpq, a timeout of zero or less is none.
fn seconds_or_forever(seconds: i32) -> Duration {
    if seconds > 0 { Duration::from_secs(seconds.unsigned_abs().into()) } else { Duration::MAX }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_name_holds_no_password() {
        for url in [
            "postgres://ann:secret@db.example:6543/book?sslmode=require",
            "postgresql://ann@db.example:6543/book?password=secret",
        ] {
            assert_eq!(Address::server(url).unwrap().name(), "postgres://ann@db.example:6543/book");
        }
    }

    #[test]
    fn a_bad_url_is_refused_without_being_repeated() {
        for url in [
            "",
            "ann:secret@db.example/book",
            "mysql://ann:secret@db.example/book",
            "postgres://ann:secret@db.example:port/book",
            "postgres://ann:secret@db.example/book?sslmode=maybe",
            "postgres://ann:12/secret@db.example/book",
            "postgres://ann:12?secret@db.example/book",
            "postgres://ann:12#secret@db.example/book",
        ] {
            let error = Address::server(url).err().unwrap();
            assert_eq!(error.name(), "bad_database_url", "{url}");
            assert!(!error.to_string().contains("secret"), "{error}");
        }
    }
}
