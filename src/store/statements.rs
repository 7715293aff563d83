//! Statements. Each fixed one is marked, so that a test can prepare them all against the schema.

/// A statement, in which `{NAME}` stands for a constant.
macro_rules! sql {
    ($($text:tt)+) => {{
        const TEXT: &str = const_format::formatcp!($($text)+);
        #[cfg(test)]
        inventory::submit!($crate::store::statements::Statement(TEXT));
        TEXT
    }};
}

/// A table and its columns, as COPY names them. COPY cannot be prepared, so a query of them stands in for it.
macro_rules! columns {
    ($table:literal, $columns:expr) => {{
        const _: &str = sql!("SELECT {} FROM {}", $columns, $table);
        const_format::formatcp!("{} ({})", $table, $columns)
    }};
}

pub type Query = sqlx::query::Query<'static, sqlx::Postgres, sqlx::postgres::PgArguments>;

/// For binding as `text[]`.
pub fn texts(values: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    values.into_iter().map(|value| value.to_string()).collect()
}

#[cfg(test)]
pub struct Statement(pub &'static str);

#[cfg(test)]
inventory::collect!(Statement);
