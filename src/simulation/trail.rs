//! An auditor's lists against the model: each roll-forward ties to both ends, and each history ends at the position.

use std::{collections::BTreeMap, ops::RangeInclusive};

use super::{
    command::value,
    input::{Date, Holder, Series, name},
    model::{Entry, Model, Source},
    observe::{self, assert_same},
};
use crate::{
    domain::{
        EARLIEST, Quantity, Seq,
        view::{RollForwardRow, Waiting},
    },
    ledger::{Ledger, Query},
};

type Sums = BTreeMap<(Series, Holder), i128>;

fn sums(changes: impl Iterator<Item = (Series, Holder, i128)>) -> Sums {
    let mut sums = Sums::new();
    for (series, holder, change) in changes {
        *sums.entry((series, holder)).or_default() += change;
    }
    sums.retain(|_, sum| *sum != 0);
    sums
}

fn in_model(model: &Model, is_wanted: impl Fn(&Entry) -> bool) -> Sums {
    sums(
        model
            .book
            .entries
            .iter()
            .filter(|entry| is_wanted(entry))
            .map(|it| (it.series, it.holder, it.change)),
    )
}

pub async fn compare_roll_forward(
    ledger: &Ledger,
    query: &Query,
    period: RangeInclusive<Date>,
    model: &Model,
) {
    let mut rows = Vec::new();
    let keep = |row| {
        rows.push(row);
        Ok(())
    };
    ledger.roll_forward(query, period.clone(), keep).await.unwrap();
    let compare =
        |column: &str, cell: fn(&RollForwardRow) -> Quantity, is_wanted: &dyn Fn(&Entry) -> bool| {
            let found = sums(rows.iter().map(|it| {
                let series = observe::series_of(&it.contract, it.kind, it.expiry, it.strike);
                (series, (name(it.member.as_str()), name(it.account.as_str())), cell(it).get().into())
            }));
            assert_same(
                &format!("{column} in the roll-forward of {period:?} and {query:?}"),
                [("in PostgreSQL", found), ("in the model", in_model(model, is_wanted))],
            );
        };
    let is_within = |entry: &Entry| period.contains(&entry.date);
    compare("opening", |row| row.opening, &|entry| entry.date < *period.start());
    compare("closing", |row| row.closing, &|entry| entry.date <= *period.end());
    compare("loaded", |row| row.loaded, &|entry| is_within(entry) && entry.source == Source::Opening);
    compare("adjusted", |row| row.adjusted, &|entry| {
        is_within(entry) && matches!(entry.source, Source::Run(_) | Source::Move(_))
    });
}

pub async fn compare_history(ledger: &Ledger, query: &Query, holder: Holder, model: &Model) {
    let account = crate::domain::Holder::new(value(holder.0), value(holder.1));
    let mut last_balances = Sums::new();
    for row in ledger.history(&account, query).await.unwrap() {
        let series = observe::series_of(&row.contract, row.kind, row.expiry, row.strike);
        last_balances.insert((series, holder), row.balance.get().into());
    }
    last_balances.retain(|_, balance| *balance != 0);
    assert_same(
        &format!("the last balances in the history of {query:?}"),
        [("in PostgreSQL", last_balances), ("in the model", in_model(model, |entry| entry.holder == holder))],
    );
}

/// Each run must follow from its own evidence, be published once, and have been waited for on its LDT.
pub async fn question_actions(ledger: &Ledger) {
    for action in ledger.actions(&Query::default()).await.unwrap() {
        let (Some(_), Some(ldt)) = (action.outcome, action.ldt) else { continue };
        ledger.evidence(&action.id, Seq::MAX, |_| Ok(())).await.unwrap();
        for events in [1, 0] {
            let mut transaction = ledger.transaction();
            let outcome = transaction.publish(&action.id).await;
            assert!(transaction.end(outcome).await.unwrap().events <= events);
        }
        let on_ldt = ledger.status_as_of(Some(ldt)).await.unwrap().attention;
        assert!(
            on_ldt.iter().any(|item| matches!(&item.waiting, Waiting::ActionDue(id) if *id == action.id))
        );
    }
    ledger
        .exceptions(&Query::default(), EARLIEST..=Date::MAX, crate::formats::present::sentence)
        .await
        .unwrap();
}
