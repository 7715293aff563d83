//! What defines a list. The terminal streams its rows, and the server gives them a page at a time.

use std::io;

use futures_util::future::LocalBoxFuture;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{
    field::{FieldType, Fields},
    input::Input,
    members::Pass,
    signature::{About, Method, Terminal},
};
use crate::{
    domain::{
        Date, Holder, Invalid, Seq, Series,
        refusal::Refusal,
        value::row::{Column, Row},
    },
    formats::{
        document::cells,
        output::{Format, ListWriter},
    },
    ledger::{Ledger, Result},
};

pub const DEFAULT_PAGE: usize = 100;
pub const MAX_PAGE: usize = 1000;

pub trait List: Fields + 'static {
    type Row: Row;
    const ABOUT: About;
    const TERMINAL: &[Terminal] = &[];
    /// Columns that only crowd a table for people.
    const CROWDING: &[&str] = &[];
    /// Whether later pages run on into what is new. Otherwise all show the ledger as it was at the first.
    const RUNS_ON: bool = false;

    /// Hands over every row, in order.
    async fn rows(self, ledger: &Ledger, take: impl FnMut(Self::Row) -> io::Result<()>) -> Result<()>;

    /// Up to `limit` rows, each with its place. A list that can be long finds them without working out the rest.
    async fn page(
        self,
        ledger: &Ledger,
        after: Option<Place>,
        limit: usize,
    ) -> Result<Vec<(Place, Self::Row)>> {
        let skipped = rows_before(after);
        let mut rows = Vec::new();
        let mut count = 0;
        let keep = |row| {
            count += 1;
            if count > skipped && rows.len() < limit {
                rows.push((Place::Row(count), row));
            }
            Ok(())
        };
        self.rows(ledger, keep).await?;
        Ok(rows)
    }

    async fn print(self, ledger: &Ledger, out: &mut dyn io::Write, format: Format) -> Result<()> {
        let mut writer = ListWriter::new(out, format).hiding(Self::CROWDING);
        self.rows(ledger, |row| writer.push(row)).await?;
        Ok(writer.finish()?)
    }
}

/// A row's place in its list.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Place {
    Row(usize),
    Seq(Seq),
    Series(Series),
    Position(Holder, Series),
    Price(Date, Series),
}

/// The head at the first page, and the last row that was given.
#[derive(Debug, Serialize, Deserialize)]
struct Cursor(Seq, Place);

#[derive(Debug, Serialize)]
pub struct Page {
    pub items: Vec<Value>,
    pub next: Option<String>,
    pub notes: Vec<String>,
}

type TakeCells<'a> = &'a mut dyn FnMut(Vec<Value>) -> io::Result<()>;

/// A list with its types put aside.
pub struct Lister {
    pub columns: &'static [Column],
    /// The input may hold a `cursor`.
    pub page: for<'a> fn(Input, &'a Ledger, usize) -> LocalBoxFuture<'a, Result<Page>>,
    /// Hands over every row's cells.
    pub each: for<'a> fn(Input, &'a Ledger, TakeCells<'a>) -> LocalBoxFuture<'a, Result<()>>,
    pub print: for<'a> fn(Input, &'a Ledger, &'a mut dyn io::Write, Format) -> LocalBoxFuture<'a, Result<()>>,
}

impl Lister {
    /// An item of a page, in the order of the columns.
    pub fn cells(&self, item: &Value) -> Vec<Value> {
        cells_of(self.columns, item)
    }

    pub fn of<L: List>() -> Self {
        Self {
            columns: L::Row::COLUMNS,
            page: |input, ledger, limit| Box::pin(page::<L>(input, ledger, limit)),
            each: |input, ledger, take| Box::pin(each::<L>(input, ledger, take)),
            print: |mut input, ledger, out, format| {
                Box::pin(async move { L::take(&mut input)?.print(ledger, out, format).await })
            },
        }
    }
}

/// Takes the size of a page out of the input.
pub fn take_limit(input: &mut Input) -> Result<usize, Refusal> {
    let limit: Option<usize> = FieldType::take(input, "limit")?;
    match limit.unwrap_or(DEFAULT_PAGE) {
        limit @ 1..=MAX_PAGE => Ok(limit),
        _ => Err(Refusal::bad_value("limit", Invalid(format!("must be from 1 to {MAX_PAGE}")))),
    }
}

async fn each<L: List>(mut input: Input, ledger: &Ledger, take: TakeCells<'_>) -> Result<()> {
    let pass = Pass::new(Method::Get, L::ABOUT.path, &mut input, ledger).await?;
    let take = |row| match pass.is_for_member() {
        true => take(cells_of(L::Row::COLUMNS, &pass.row(json!(row)))),
        false => take(cells(&row)),
    };
    L::take(&mut input)?.rows(&pass.ledger, take).await.map_err(|error| pass.error(error))
}

fn cells_of(columns: &[Column], item: &Value) -> Vec<Value> {
    columns.iter().map(|column| item[column.name].clone()).collect()
}

async fn page<L: List>(mut input: Input, ledger: &Ledger, limit: usize) -> Result<Page> {
    let pass = Pass::new(Method::Get, L::ABOUT.path, &mut input, ledger).await?;
    let cursor: Option<String> = FieldType::take(&mut input, "cursor")?;
    let (head, after) = match cursor.as_deref().map(decode).transpose()? {
        Some(Cursor(head, place)) => (head, Some(place)),
        None => (ledger.head().await?, None),
    };
    if !L::RUNS_ON && input.get("known_at").is_empty() {
        input.set("known_at", head.0);
    }
    // One row more shows whether there is a next page.
    let rows = L::take(&mut input)?.page(&pass.ledger, after, limit + 1).await;
    let mut rows = rows.map_err(|error| pass.error(error))?;
    let has_more = rows.len() > limit;
    rows.truncate(limit);
    let next = match rows.last() {
        Some((place, _)) if has_more => Some(hex::encode(json!(Cursor(head, place.clone())).to_string())),
        _ => None,
    };
    let items = rows.into_iter().map(|(_, row)| pass.row(json!(row))).collect();
    Ok(Page { items, next, notes: ledger.notes() })
}

fn decode(cursor: &str) -> Result<Cursor, Refusal> {
    let decoded = hex::decode(cursor).ok().and_then(|json| serde_json::from_slice(&json).ok());
    decoded.ok_or_else(|| Refusal::bad_value("cursor", Invalid("is no `next` that this server gave".into())))
}

/// A page of rows that are known only by their number.
pub fn counted<R>(rows: impl IntoIterator<Item = R>, after: Option<Place>, limit: usize) -> Vec<(Place, R)> {
    (1..).map(Place::Row).zip(rows).skip(rows_before(after)).take(limit).collect()
}

pub fn rows_before(after: Option<Place>) -> usize {
    if let Some(Place::Row(count)) = after { count } else { 0 }
}

pub fn seq_of(after: Option<Place>) -> Option<Seq> {
    if let Some(Place::Seq(seq)) = after { Some(seq) } else { None }
}

/// A taker of rows that adds each to the vector.
pub fn keeping<R>(rows: &mut Vec<R>) -> impl FnMut(R) -> io::Result<()> {
    |row| {
        rows.push(row);
        Ok(())
    }
}
