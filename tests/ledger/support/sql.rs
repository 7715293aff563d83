//! A blocking SQL client, for looking behind the binary's back.

use sqlx::postgres::PgConnectOptions;
use sqlx::{AssertSqlSafe, ConnectOptions, Decode, Executor, PgConnection, Postgres, Row, Type};
use tokio::runtime::{Builder, Runtime};

/// One connection, so settings, locks and transactions last until it is dropped.
pub struct Sql {
    connection: PgConnection,
    runtime: Runtime,
}

impl Sql {
    pub fn connect(url: &str) -> Self {
        let runtime = Builder::new_current_thread().enable_all().build().unwrap();
        // PgBouncer turns away a client that asks for these.
        let options = url.parse::<PgConnectOptions>().unwrap().extra_float_digits(None);
        Self { connection: runtime.block_on(options.connect()).unwrap(), runtime }
    }

    /// Runs one or more statements, and gives the number of rows affected.
    pub fn try_execute(&mut self, sql: &str) -> sqlx::Result<u64> {
        Ok(self.runtime.block_on(self.connection.execute(AssertSqlSafe(sql)))?.rows_affected())
    }

    #[track_caller]
    pub fn execute(&mut self, sql: &str) -> u64 {
        self.try_execute(sql).expect(sql)
    }

    /// The first column of every row.
    #[track_caller]
    pub fn column<T: for<'r> Decode<'r, Postgres> + Type<Postgres>>(&mut self, sql: &str) -> Vec<T> {
        let rows = self.runtime.block_on(self.connection.fetch_all(AssertSqlSafe(sql))).expect(sql);
        rows.iter().map(|row| row.get(0)).collect()
    }

    #[track_caller]
    pub fn one<T: for<'r> Decode<'r, Postgres> + Type<Postgres>>(&mut self, sql: &str) -> T {
        let mut values = self.column(sql);
        assert_eq!(values.len(), 1, "rows of {sql}");
        values.remove(0)
    }
}
