//! Every statement is checked against the schema.

use sqlx::{Column, Executor, SqlSafeStr, Statement as _, postgres::PgTypeInfo};

use super::{Cluster, Database, EventFilter, Filter, Session, StoreError, When, statements::Statement};
use crate::{
    domain::{Kind, Seq, Series, Timestamp},
    simulation::command::value,
};

struct Discarded(Cluster);

impl Drop for Discarded {
    fn drop(&mut self) {
        self.0.discard().ok();
    }
}

async fn empty_ledger() -> (Discarded, Session) {
    let cluster = Discarded(Cluster::temporary().unwrap());
    let session = Session::read(&Database::embedded(cluster.0.clone()).unwrap()).await.unwrap();
    (cluster, session)
}

/// The driver looks any other type up. Behind a pooler, that loses the statement that it was about to run.
fn is_built_in(kind: &PgTypeInfo) -> bool {
    const FIRST_USER_OID: u32 = 16_384;
    kind.oid().is_some_and(|oid| oid.0 < FIRST_USER_OID)
}

#[tokio::test]
async fn every_fixed_statement_can_be_prepared() {
    let (_cluster, mut session) = empty_ledger().await;
    // Outside a transaction, so that one fault does not hide the next.
    session.connection.execute("ROLLBACK").await.unwrap();
    let mut faults = Vec::new();
    for Statement(text) in inventory::iter::<Statement> {
        match session.connection.prepare(text.into_sql_str()).await {
            Ok(prepared) if prepared.columns().iter().all(|column| is_built_in(column.type_info())) => {}
            Ok(_) => faults.push(format!("cast each column to a built-in type: {text}")),
            Err(fault) => faults.push(format!("{fault}: {text}")),
        }
    }
    assert_eq!(faults, [""; 0]);
    assert!(inventory::iter::<Statement>.into_iter().count() > 40, "the statements were not collected");
}

#[tokio::test]
async fn every_list_runs_under_every_choice_of_filters() {
    let (_cluster, mut session) = empty_ledger().await;
    let series = Series::new(value("C"), Kind::Cfd, None, None).unwrap();
    let position = (value("M/A"), series.clone());
    for choice in 0..1 << 7 {
        let has = |bit: u8| choice & (1 << bit) != 0;
        let filter = Filter {
            share: has(0).then(|| value("S")),
            contract: has(1).then(|| value("C")),
            member: has(2).then(|| value("M")),
            account: has(3).then(|| value("A")),
        };
        let when = When { as_of: has(5).then(|| value("2011-03-25")), known_at: has(6).then_some(Seq(1)) };
        let events = if has(4) { every_event_filter() } else { EventFilter::default() };
        let found = || Err(StoreError::Damaged("an empty ledger gave a row".into()));

        assert_eq!(session.positions(&filter, when).await.unwrap().count(), 0);
        assert_eq!(session.positions_after(&filter, when, has(4).then_some(&position), 1).await.unwrap(), []);
        assert_eq!(session.series(&filter, when, has(4)).await.unwrap(), []);
        assert_eq!(
            session.series_after(&filter, when, true, has(4).then_some(&series), 1).await.unwrap(),
            []
        );
        session.deals(&filter, when, &events, |_| found()).await.unwrap();
        session.events(&filter, when, &events, |_| found()).await.unwrap();
    }
}

fn every_event_filter() -> EventFilter {
    EventFilter {
        name: Some("trade_booked".into()),
        action: Some(value("A")),
        actor: Some(value("someone")),
        command: Some(Seq(1)),
        since: Some(Seq(1)),
        effective_from: Some(value("2011-03-25")),
        recorded_from: Some(Timestamp::UNIX_EPOCH),
        limit: Some(1),
    }
}
