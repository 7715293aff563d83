//! What is at the other end of a new connection.

use sqlx::{PgConnection, Row};
use strum::{Display, EnumString};

use crate::store::Result;

/// The driver sends these four as it connects. PostgreSQL marks them as the client's only if they came that way,
/// and a pooler's own connections are made before it knows its client.
const QUESTION: &str = sql!(
    "SELECT current_setting('server_encoding'), current_setting('transaction_read_only')::boolean, pg_is_in_recovery(),
        EXISTS (SELECT FROM pg_settings
            WHERE name IN ('application_name', 'client_encoding', 'DateStyle', 'TimeZone') AND source <> 'client')"
);

pub struct Peer {
    pub encoding: String,
    is_read_only: bool,
    is_standby: bool,
    pub is_pooler: bool,
}

/// libpq's `target_session_attrs`.
#[derive(Clone, Copy, Default, Display, EnumString)]
#[strum(serialize_all = "kebab-case")]
pub enum Wanted {
    #[default]
    Any,
    ReadWrite,
    ReadOnly,
    Primary,
    Standby,
    PreferStandby,
}

impl Peer {
    /// It asks in one message, so that a pooler cannot split the question between two servers.
    pub async fn of(connection: &mut PgConnection) -> Result<Self> {
        let row = sqlx::raw_sql(QUESTION).fetch_one(connection).await?;
        Ok(Self {
            encoding: row.try_get(0)?,
            is_read_only: row.try_get(1)?,
            is_standby: row.try_get(2)?,
            is_pooler: row.try_get(3)?,
        })
    }

    pub fn is(&self, wanted: Wanted) -> bool {
        match wanted {
            // There is only one host to choose from.
            Wanted::Any | Wanted::PreferStandby => true,
            Wanted::ReadWrite => !self.is_read_only,
            Wanted::ReadOnly => self.is_read_only,
            Wanted::Primary => !self.is_standby,
            Wanted::Standby => self.is_standby,
        }
    }
}
