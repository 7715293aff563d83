//! The small projections. Each holds the book's own rows, rewritten for the shares that changed.

use std::collections::BTreeSet;

use serde::Serialize;
use serde_json::{Value, json};
use sqlx::PgConnection;

use crate::{
    domain::{
        Date, Quantity, Seq, Share,
        book::{Action, Book, Contract, Needs, Subject},
        view::ContractRow,
    },
    store::{Result, Session},
};

/// A table's name, and the statements on it.
struct Table {
    name: &'static str,
    delete: &'static str,
    insert: &'static str,
    first_difference: &'static str,
}

macro_rules! table {
    ($name:literal) => {
        Table {
            name: $name,
            delete: sql!("DELETE FROM {} WHERE share = ANY($1)", $name),
            insert: sql!("INSERT INTO {0} SELECT * FROM json_populate_recordset(NULL::{0}, $1::json)", $name),
            first_difference: sql!(
                "WITH replay AS (SELECT * FROM json_populate_recordset(NULL::{0}, $1::json))
                 SELECT 'holds a row that the log does not give: ' || to_json(t) FROM (TABLE {0} EXCEPT ALL TABLE replay) AS t
                 UNION ALL
                 SELECT 'lacks a row that the log gives: ' || to_json(t) FROM (TABLE replay EXCEPT ALL TABLE {0}) AS t
                 ORDER BY 1 LIMIT 1",
                $name
            ),
        }
    };
}

/// Each table with its rows. A row's keys that are no column of the table are left out of it.
fn tables(book: &Book) -> [(Table, Vec<Value>); 4] {
    fn rows(rows: impl IntoIterator<Item = impl Serialize>) -> Vec<Value> {
        rows.into_iter().map(|row| json!(row)).collect()
    }
    let contract = |contract: &Contract| {
        let mut row = json!(ContractRow::new(book, contract, Date::MAX, Quantity::ZERO));
        row["listed"] = contract.is_listed.into();
        row
    };
    let action = |action: &Action| {
        let mut row = json!(book.action_row(action, Date::MAX));
        row["spent_on"] = json!(book.spent_on(action));
        row["may_owe_until"] = match book.may_owe_until(action) {
            Some(Date::MAX) => "infinity".into(),
            day => json!(day),
        };
        row
    };
    [
        (table!("actions"), book.loaded_actions().map(action).collect()),
        (table!("contracts"), book.loaded_contracts().map(contract).collect()),
        (table!("lineage"), rows(book.lineage_rows())),
        (
            table!("links"),
            rows(book.loaded_links().iter().map(|(share, other)| json!({ "share": share, "other": other }))),
        ),
    ]
}

pub async fn write(connection: &mut PgConnection, book: &Book, changed: &BTreeSet<Share>) -> Result<()> {
    if changed.is_empty() {
        return Ok(());
    }
    // A run on one share can list a contract on another.
    let mut related = BTreeSet::new();
    for share in changed {
        related.extend(book.related(share)?);
    }
    let shares: BTreeSet<&str> = related.iter().map(Share::as_str).collect();
    for (table, mut rows) in tables(book) {
        rows.retain(|row| row["share"].as_str().is_some_and(|share| shares.contains(share)));
        sqlx::query(table.delete)
            .bind(Vec::from_iter(shares.iter().copied()))
            .execute(&mut *connection)
            .await?;
        sqlx::query(table.insert).bind(Value::from(rows).to_string()).execute(&mut *connection).await?;
    }
    Ok(())
}

impl Session {
    /// For an upgrade, since a newer release may keep more of each row.
    pub(in crate::store) async fn write_catalogue_again(&mut self) -> Result<()> {
        let needs = Needs::of([Subject::EveryShare]).without_old_expiries();
        let book = self.load_catalogue(Seq::MAX, needs).await?;
        write(&mut self.connection, &book, &book.loaded_shares()).await
    }
}

/// The first row in which a table and the book differ.
pub async fn first_difference(connection: &mut PgConnection, book: &Book) -> Result<Option<String>> {
    for (table, rows) in tables(book) {
        let query =
            sqlx::query_scalar::<_, String>(table.first_difference).bind(Value::from(rows).to_string());
        if let Some(difference) = query.fetch_optional(&mut *connection).await? {
            return Ok(Some(format!("{} {difference}", table.name)));
        }
    }
    Ok(None)
}
