//! Connections that are kept for the next transaction.

use std::time::Duration;

use deadpool::managed::{self, Metrics, PoolError, RecycleError, RecycleResult};
use sqlx::{Connection, PgConnection};
use tokio::time::timeout;

use super::{
    Cluster, Result, StoreError,
    address::Address,
    lease::{Lease, Place},
    migrate,
};

/// Above what the server ever has in hand, so that nobody waits here.
const MAX_CONNECTIONS: usize = 64;
/// After this long, something between us and the server may have dropped the line without a word.
const MAX_IDLE: Duration = Duration::from_secs(300);
const CHECK_TIMEOUT: Duration = Duration::from_secs(5);

/// Where a ledger lives, and the connections to it. A clone shares them.
#[derive(Clone)]
pub struct Database(managed::Pool<Address>);

impl managed::Manager for Address {
    type Type = Place;
    type Error = StoreError;

    async fn create(&self) -> Result<Self::Type> {
        let (connection, schema) = migrate::ensure_current(self.connect().await?).await?;
        if let Some(warning) = schema.warning() {
            self.warning.get_or_init(|| warning);
        }
        Ok(Place { connection: Some(connection), schema })
    }

    /// One query shows both that the connection lives and that no newer exdate has changed the schema.
    async fn recycle(&self, place: &mut Self::Type, metrics: &Metrics) -> RecycleResult<StoreError> {
        if let Place { connection: Some(connection), schema } = place
            && metrics.last_used() < MAX_IDLE
            && let Ok(Ok(true)) =
                timeout(CHECK_TIMEOUT, migrate::has_current_schema(connection, schema)).await
        {
            return Ok(());
        }
        Err(RecycleError::message("the connection is of no more use"))
    }
}

impl Database {
    /// A PostgreSQL server. The URL's `sslmode`, `sslrootcert`, `sslcert` and `sslkey` set up TLS.
    pub fn server(url: &str) -> Result<Self> {
        Self::at(Address::server(url)?)
    }

    /// The embedded cluster, which is started when first needed.
    pub fn embedded(cluster: Cluster) -> Result<Self> {
        Self::at(Address::embedded(cluster))
    }

    fn at(address: Address) -> Result<Self> {
        let pool =
            managed::Pool::builder(address).max_size(MAX_CONNECTIONS).queue_mode(managed::QueueMode::Lifo);
        pool.build().map(Self).map_err(|fault| StoreError::Unavailable(fault.to_string()))
    }

    /// The embedded folder, or the server's URL without its secrets.
    pub fn name(&self) -> String {
        self.0.manager().name()
    }

    /// What a person should know about it. Only a connection can find that out.
    pub fn warning(&self) -> Option<&str> {
        self.0.manager().warning.get().map(String::as_str)
    }

    /// A connection to a database whose schema is current.
    pub(super) async fn lease(&self) -> Result<(PgConnection, Lease)> {
        let mut place = self.0.get().await.map_err(|error| match error {
            PoolError::Backend(error) => error,
            other => StoreError::Unavailable(other.to_string()),
        })?;
        let connection = place
            .connection
            .take()
            .ok_or_else(|| StoreError::Unavailable("the pool has no connection".into()))?;
        Ok((connection, Lease(place)))
    }

    /// Makes sure that the database is up and has its schema.
    pub async fn prepare(&self) -> Result<()> {
        let (connection, lease) = self.lease().await?;
        lease.put_back(connection);
        Ok(())
    }

    /// Says goodbye on each idle connection, which keeps the server's log quiet.
    pub async fn close(&self) {
        for connection in self.0.retain(|_, _| false).removed.into_iter().filter_map(|place| place.connection)
        {
            connection.close().await.ok();
        }
    }
}
