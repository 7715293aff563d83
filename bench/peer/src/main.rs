//! Appends a run's entries with `disintegrate-postgres`, and prints its best batch size and its events a second.
//!
//! Usage: `peer LEDGER_URL SCRATCH_URL contract|holder`, where the last says what the events can be found by.
//! It takes the store's quickest path: no validation, a payload that is already encoded, and no projection.

use std::{error::Error, time::Instant};

use disintegrate::{Event, EventStore, serde::json::Json};
use disintegrate_postgres::PgEventStore;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::value::RawValue;
use sqlx::{PgPool, postgres::PgConnectOptions};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const BATCH_SIZES: [usize; 3] = [100, 1000, 5000];
/// The most values that one statement can bind, which sets the largest batch.
const MOST_BOUND: usize = 65_535;
/// How many entries each batch size is tried on.
const TRIAL: usize = 100_000;

/// The id, type, business date, actor, cause and payload. The store adds a sequence number and a time.
/// It has no keys, and the events have short ones, so that the store's rows are no wider than they must be.
type Entry = (String, String, String, String, i64, Box<RawValue>);

#[derive(Debug, Clone, Event, Serialize, Deserialize)]
#[serde(untagged)]
enum ByContract {
    Moved {
        #[id]
        #[serde(rename = "c")]
        contract: String,
        #[serde(rename = "e")]
        entry: Entry,
    },
}

/// As exdate's events can be found.
#[derive(Debug, Clone, Event, Serialize, Deserialize)]
#[serde(untagged)]
enum ByHolder {
    Moved {
        #[id]
        #[serde(rename = "c")]
        contract: String,
        #[id]
        #[serde(rename = "m")]
        member: String,
        #[id]
        #[serde(rename = "a")]
        account: String,
        #[serde(rename = "e")]
        entry: Entry,
    },
}

#[tokio::main]
async fn main() -> Result<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let usage = "usage: peer LEDGER_URL SCRATCH_URL contract|holder";
    let [ledger, scratch, found_by] = &args[..] else { return Err(usage.into()) };
    let entries = read(ledger).await?.into_iter();
    let (size, rate) = match found_by.as_str() {
        "contract" => {
            let event = |([contract, ..], entry): ([String; 3], _)| ByContract::Moved { contract, entry };
            best(scratch, entries.map(event).collect()).await?
        }
        "holder" => {
            let event = |([contract, member, account], entry): ([String; 3], _)| ByHolder::Moved {
                contract,
                member,
                account,
                entry,
            };
            best(scratch, entries.map(event).collect()).await?
        }
        _ => return Err(usage.into()),
    };
    println!("{size} {rate}");
    Ok(())
}

/// Each entry, with its contract, member and account.
async fn read(ledger: &str) -> Result<Vec<([String; 3], Entry)>> {
    let rows = sqlx::query_as(
        "SELECT payload -> 'series' ->> 0, payload -> 'holder' ->> 0, payload -> 'holder' ->> 1,
                id::text, type, effective_on::text, actor, cause, payload::text
         FROM events WHERE type IN ('position_adjusted', 'position_closed_out', 'position_reopened') ORDER BY seq",
    )
    .fetch_all(&PgPool::connect(ledger).await?)
    .await?;
    let entry = |(contract, member, account, id, kind, effective_on, actor, cause, payload)| {
        let payload = RawValue::from_string(payload)?;
        Ok(([contract, member, account], (id, kind, effective_on, actor, cause, payload)))
    };
    rows.into_iter().map(entry).collect()
}

/// The batch size that wins a trial, and the events a second at which it appends them all.
async fn best<E>(scratch: &str, events: Vec<E>) -> Result<(usize, u64)>
where
    E: Event + Clone + Send + Sync + Serialize + DeserializeOwned,
{
    // One of the store's functions has a hexadecimal literal, which PostgreSQL reads only from version 16.
    let options = scratch.parse::<PgConnectOptions>()?.options([("check_function_bodies", "off")]);
    let pool = PgPool::connect_with(options).await?;
    let store = PgEventStore::try_new(pool.clone(), Json::<E>::default()).await?;
    sqlx::raw_sql(
        "DO $$ BEGIN
             EXECUTE replace(pg_get_functiondef('event_store_begin_epoch'::regproc), '0xFFFFFFFF', '4294967295');
         END $$",
    )
    .execute(&pool)
    .await?;
    let rate = async |events: &[E], size: usize| -> Result<u64> {
        sqlx::raw_sql("TRUNCATE event").execute(&pool).await?;
        sqlx::raw_sql("CHECKPOINT").execute(&pool).await?;
        let batches: Vec<Vec<E>> = events.chunks(size).map(<[E]>::to_vec).collect();
        let start = Instant::now();
        for batch in batches {
            store.append_without_validation(batch).await?;
        }
        Ok((events.len() as f64 / start.elapsed().as_secs_f64()) as u64)
    };
    let mut winner = (0, 0);
    let largest = MOST_BOUND / (2 + E::SCHEMA.domain_ids.len());
    for size in BATCH_SIZES.into_iter().chain([largest]) {
        winner = winner.max((rate(&events[..TRIAL.min(events.len())], size).await?, size));
    }
    Ok((winner.1, rate(&events, winner.1).await?))
}
