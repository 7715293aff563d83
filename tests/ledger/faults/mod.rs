//! Crashes, races and lost connections. A proxy or a lock stops each command at a chosen point, so no
//! test depends on timing.

mod connection;
mod crashes;
pub mod private;
pub mod process;
pub mod proxy;
mod races;
mod readers;
mod replication;

use crate::support::{Ledger, TRADES};

/// A run that the sample book is ready for.
const RUN: &str = "apply F4237";
/// Trades that change what [`RUN`] allocates.
const IMPORT: &str = "import trades on-ldt.csv";
/// Held as another writer would hold it, until the connection is dropped. The key spells `exdate:w`.
pub const TAKE_WRITER_LOCK: &str = "SELECT pg_advisory_lock(x'6578646174653a77'::bigint)";

/// The sample, after `commands` with nothing in their way.
fn sample_after(commands: &[&str]) -> Ledger {
    let ledger = Ledger::sample();
    let trades = "L1,2010-04-09,ADHQ,future,2011-06-15,,500,6.10,M4,F,M2,C\n\
                  L2,2010-04-09,ADHQ,put,2011-06-15,6.10,70,0.30,M1,A,M4,G";
    ledger.file("on-ldt.csv", &format!("{TRADES}\n{trades}\n"));
    for command in commands {
        ledger.ok(command);
    }
    ledger
}

/// Every row, with the transaction that wrote it, so that even a rewrite with equal values shows.
fn rows(ledger: &Ledger) -> Vec<String> {
    let mut sql = ledger.sql();
    let all: String = sql.one(
        "SELECT string_agg(format('SELECT concat(%1$L, xmin, t) FROM %1$I t', tablename), ' UNION ALL ')
         FROM pg_tables WHERE schemaname = 'public'",
    );
    sql.column(&format!("{all} ORDER BY 1"))
}

/// The ledger verifies, and has the history and the book of one that met no fault.
#[track_caller]
fn assert_same_book(ledger: &Ledger, undisturbed: &Ledger) {
    ledger.ok("verify");
    assert_eq!(ledger.head(), undisturbed.head());
    for list in ["positions", "series --all"] {
        assert_eq!(ledger.json(list), undisturbed.json(list), "{list}");
    }
}
