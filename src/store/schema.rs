//! Finds the schema that holds the ledger, so that a database has one ledger whatever a role's `search_path`.

use sqlx::{FromRow, PgConnection, Row};

use super::{Result, StoreError};

/// It asks only the catalogue, which every role may read. Those on the `search_path` come first, in its order.
const LEDGERS: &str = sql!(
    "SELECT quote_ident(n.nspname), coalesce(pg_relation_size(e.oid), 0) > 0,
        n.nspname = ANY(current_schemas(false)), has_schema_privilege(n.oid, 'USAGE')
    FROM pg_class e
    JOIN pg_namespace n ON n.oid = e.relnamespace
    JOIN pg_attribute a ON a.attrelid = e.oid AND a.attname = 'ends_command'
    JOIN pg_class h ON h.relnamespace = n.oid AND h.relname = 'refinery_schema_history'
    WHERE e.relname = 'events' AND e.relpersistence <> 't'
    ORDER BY array_position(current_schemas(false), n.nspname), n.nspname"
);
const FOR_A_NEW_LEDGER: &str = sql!("SELECT quote_ident(coalesce(current_schema(), 'public'))");

pub struct Schema {
    /// Quoted for SQL.
    name: String,
    /// Where else there is a ledger. Release 1 made one for each `search_path`.
    others: Vec<String>,
}

struct Found {
    schema: String,
    is_written: bool,
    is_on_path: bool,
    may_be_used: bool,
}

impl Schema {
    /// The ledger's, or if there is none yet, the one in which to make it.
    pub async fn find(connection: &mut PgConnection) -> Result<Self> {
        let mut ledgers = Vec::new();
        for row in sqlx::raw_sql(LEDGERS).fetch_all(&mut *connection).await? {
            let (schema, is_written, is_on_path, may_be_used) = FromRow::from_row(&row)?;
            ledgers.push(Found { schema, is_written, is_on_path, may_be_used });
        }
        if ledgers.is_empty() {
            let row = sqlx::raw_sql(FOR_A_NEW_LEDGER).fetch_one(connection).await?;
            return Ok(Self { name: row.try_get(0)?, others: Vec::new() });
        }
        let chosen = choose(&ledgers)?;
        if !chosen.may_be_used {
            return Err(StoreError::Denied(format!("the ledger's schema, {}, needs USAGE", chosen.schema)));
        }
        let others = ledgers.iter().map(|found| found.schema.clone()).filter(|name| *name != chosen.schema);
        Ok(Self { name: chosen.schema.clone(), others: others.collect() })
    }

    /// The statement after which a transaction sees this schema's tables, and no others.
    pub fn enter(&self) -> String {
        format!("SET LOCAL search_path = {}", self.name)
    }

    /// For a statement that cannot run in a transaction.
    pub fn qualify(&self, table: &str) -> String {
        format!("{}.{table}", self.name)
    }

    pub fn warning(&self) -> Option<String> {
        if self.others.is_empty() {
            return None;
        }
        Some(format!(
            "this database holds several ledgers, and the one in use is in the schema {}, not in {}; \
             give each a database of its own, and drop any that is empty",
            self.name,
            self.others.join(" or ")
        ))
    }
}

/// An empty ledger gives way to one with events. Between equals, only the `search_path` can say which is meant.
fn choose(ledgers: &[Found]) -> Result<&Found> {
    let any_is_written = ledgers.iter().any(|found| found.is_written);
    let rivals: Vec<&Found> = ledgers.iter().filter(|found| found.is_written == any_is_written).collect();
    match rivals[..] {
        [only] => Ok(only),
        [first, ..] if first.is_on_path => Ok(first),
        _ => Err(StoreError::SeveralLedgers(rivals.iter().map(|found| found.schema.clone()).collect())),
    }
}
