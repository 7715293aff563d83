//! Emptying the projections, and giving back the room that they took.

use sqlx::{AssertSqlSafe, Executor};

use crate::store::{Database, Result, Session};

macro_rules! tables {
    ($($name:literal)*) => {
        [$(($name, sql!("DELETE FROM {}", $name))),*]
    };
}

/// Each with the statement that empties it.
const TABLES: [(&str, &str); 16] = tables! {
    "actions" "contracts" "lineage" "links" "holders" "series" "position_blocks" "snapshots" "snapshot_blocks"
    "movement_days" "movement_blocks" "holder_events" "deals" "facts" "commands" "undone"
};

impl Session {
    /// By DELETE, since TRUNCATE would block readers throughout, and show older snapshots an empty table.
    pub async fn clear_projections(&mut self) -> Result<()> {
        self.connection.execute(AssertSqlSafe(TABLES.map(|(_, delete)| delete).join("; "))).await?;
        Ok(())
    }
}

impl Database {
    /// Packs each table in turn, and holds its readers up meanwhile. The server passes over one that is in
    /// use, or that the role does not own.
    pub async fn pack_projections(&self) -> Result<()> {
        let (mut connection, lease) = self.lease().await?;
        let tables = TABLES.map(|(table, _)| lease.schema().qualify(table)).join(", ");
        connection.execute(AssertSqlSafe(format!("VACUUM (FULL, SKIP_LOCKED) {tables}"))).await?;
        lease.put_back(connection);
        Ok(())
    }
}
