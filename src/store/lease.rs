//! A connection's place in the pool.

use deadpool::managed::Object;
use sqlx::{Connection, PgConnection};

use super::{address::Address, schema::Schema};

pub struct Place {
    /// Absent while it is leased.
    pub connection: Option<PgConnection>,
    pub schema: Schema,
}

/// The place stays empty unless the connection is put back, so one that is
/// dropped in the middle of a transaction is closed, which rolls it back, and is never used again.
pub(super) struct Lease(pub(super) Object<Address>);

impl Lease {
    pub(super) fn schema(&self) -> &Schema {
        &self.0.schema
    }

    /// The connection must be in no transaction.
    pub(super) fn put_back(mut self, mut connection: PgConnection) {
        connection.shrink_buffers();
        self.0.connection = Some(connection);
    }
}
