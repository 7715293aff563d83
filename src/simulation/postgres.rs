//! The same histories through real PostgreSQL. Each command must append the very events that it did in
//! memory, and the lists must show the model's book on both time axes.

use std::collections::BTreeMap;

use ed25519_dalek::SigningKey;
use fastrand::Rng;
use tokio::runtime::Runtime;

use super::{
    command::{self, Executor, value},
    input::{Date, Holder, Name, Series, Step, name},
    memory::records,
    model::{Cash, Model},
    observe::{self, assert_same},
    play::Player,
    trail,
};
use crate::{
    domain::{Seq, decide::Decision, evidence::Checkpoint},
    ledger::{Cluster, Database, Error, EventFilter, KnownAt, Ledger, Query},
};

/// A new ledger in a cluster of its own, which goes when this is dropped.
pub struct Postgres {
    cluster: Cluster,
    ledger: Ledger,
    runtime: Runtime,
}

struct As<'a>(&'a Postgres, Name);

impl Executor for As<'_> {
    type Outcome = Result<(), Error>;

    fn execute(self, decision: impl Decision) -> Self::Outcome {
        let ledger = Ledger { actor: value(self.1), ..self.0.ledger.clone() };
        self.0.runtime.block_on(ledger.execute(decision)).map(drop)
    }
}

impl Postgres {
    pub fn start() -> Self {
        let cluster = Cluster::temporary().unwrap();
        let ledger = Ledger::new(Database::embedded(cluster.clone()).unwrap(), value("auditor"));
        Self { cluster, ledger, runtime: Runtime::new().unwrap() }
    }

    pub fn play(&self, steps: &[Step], random: &mut Rng) {
        let mut player = Player::new(self.runtime.block_on(self.ledger.status()).unwrap().today);
        // The head after each command that appended, and the model then.
        let mut past = vec![(Seq::ZERO, Model::default())];
        let key = SigningKey::from_bytes(&[0; 32]);
        let mut checkpoints: Vec<Checkpoint> = Vec::new();
        // What `series --all` gave at each of those heads.
        let mut all_series = vec![Vec::new()];
        for step in steps {
            // Invalid terms are rejected by the parser and never reach a ledger.
            if step.input.terms().is_some_and(|terms| terms.find_rulebook_violation().is_some()) {
                continue;
            }
            let head = player.memory.book.head();
            let stored = command::execute(&step.input, &player.memory, As(self, step.actor));
            let Some((stored, in_memory)) = stored.zip(player.play(step)) else { continue };
            let refusals = [
                stored.err().map(|error| error.to_string()),
                in_memory.as_ref().err().map(ToString::to_string),
            ];
            assert_eq!(refusals[0], refusals[1], "in PostgreSQL (left) and in memory (right), of {step:?}");
            let Some(journal) = in_memory.ok().filter(|journal| journal.records.count() > 0) else {
                continue;
            };

            let authors = journal.records.authors();
            let mut wanted = Vec::from_iter(records(&journal).iter().map(|it| {
                format!(
                    "{} {} {} {:?} {}",
                    it.event.name(),
                    it.effective_on,
                    authors.of(&it.event),
                    it.cause,
                    it.event.encode()
                )
            }));
            // The entries that undo one step come in no set order.
            wanted.sort();
            assert_eq!(
                self.events_after(head),
                wanted,
                "in PostgreSQL (left) and in memory (right), of {step:?}"
            );
            past.push((player.memory.book.head(), player.model.clone()));
            self.compare(&Query::default(), &player.model);
            // A view can go wrong only where something happened.
            all_series.push(self.all_series(&Query::default()));
            let earlier = random.usize(1..past.len());
            let (known_at, model) = &past[earlier];
            let then = Query { known_at: Some(KnownAt::Seq(*known_at)), ..Query::default() };
            assert_eq!(self.all_series(&then), all_series[earlier], "the series of {then:?}");
            let as_of = random
                .choice(&model.book.entries)
                .map(|entry| entry.date - chrono::Days::new(random.u64(0..2)));
            self.compare(&Query { as_of, ..then.clone() }, model);
            self.compare_trail(&then, model, random);

            if let Some(checkpoint) = random.choice(&checkpoints) {
                self.runtime.block_on(self.ledger.verify_since(checkpoint)).unwrap();
            }
            let signed = match checkpoints.last() {
                Some(last) => self.runtime.block_on(self.ledger.checkpoint_since(last, &key)),
                None => self.runtime.block_on(self.ledger.checkpoint(&key)),
            };
            checkpoints.push(signed.unwrap());
        }
        self.runtime.block_on(self.ledger.status()).unwrap();
        self.runtime.block_on(trail::question_actions(&self.ledger));
        self.runtime.block_on(self.ledger.verify(checkpoints.last())).unwrap();
        self.runtime.block_on(self.ledger.rebuild()).unwrap();
        self.runtime.block_on(self.ledger.verify(None)).unwrap();
        self.compare(&Query::default(), &player.model);
        self.compare_trail(&Query::default(), &player.model, random);
    }

    /// For the holder of one entry, over the days between that and another.
    fn compare_trail(&self, query: &Query, model: &Model, random: &mut Rng) {
        let entries = &model.book.entries;
        let Some((one, other)) = random.choice(entries).zip(random.choice(entries)) else { return };
        let period = one.date.min(other.date)..=one.date.max(other.date);
        self.runtime.block_on(trail::compare_roll_forward(&self.ledger, query, period, model));
        self.runtime.block_on(trail::compare_history(&self.ledger, query, one.holder, model));
    }

    fn all_series(&self, query: &Query) -> Vec<String> {
        let rows = self.runtime.block_on(self.ledger.series_after(query, true, None, 1000)).unwrap();
        rows.iter().map(|(series, open_interest)| format!("{series} {open_interest}")).collect()
    }

    fn events_after(&self, head: Seq) -> Vec<String> {
        let mut events = Vec::new();
        let filter = EventFilter { since: Some(head), ..EventFilter::default() };
        let take = |it: crate::domain::view::EventRow| {
            events.push(format!(
                "{} {} {} {:?} {}",
                it.r#type, it.effective_on, it.actor, it.cause, it.payload.0
            ));
            Ok(())
        };
        self.runtime.block_on(self.ledger.events(&Query::default(), &filter, take)).unwrap();
        events.sort();
        events
    }

    fn compare_cash(&self, query: &Query, model: &Model) {
        let mut wanted = model.book.cash.clone();
        wanted.retain(|(action, ..), _| {
            query.as_of.is_none_or(|day| model.inputs.actions[action].terms.ex_date <= day)
        });
        let mut found = Cash::new();
        let take = |it: crate::domain::view::CashRow| {
            let series = observe::series_of(&it.contract, it.kind, it.expiry, it.strike);
            let holder = (name(it.member.as_str()), name(it.account.as_str()));
            *found
                .entry((name(it.action.as_str()), name(it.reason.to_string()), series, holder))
                .or_default() += it.amount.cents();
            Ok(())
        };
        self.runtime.block_on(self.ledger.cash(query, &EventFilter::default(), take)).unwrap();
        assert_same(
            &format!("the payments of {query:?}"),
            [("in PostgreSQL", found), ("in the model", wanted)],
        );
    }

    fn compare(&self, query: &Query, model: &Model) {
        let as_of = query.as_of.unwrap_or(Date::MAX);
        let mut wanted: BTreeMap<(Series, Holder), i128> = BTreeMap::new();
        for (series, positions) in model.book.positions(as_of) {
            wanted.extend(positions.into_iter().map(|(holder, held)| ((series, holder), held)));
        }
        let listed = model.book.contracts.iter().filter(|(_, contract)| contract.first_day <= as_of);
        let mut open_interest: BTreeMap<Name, i128> = listed.map(|(code, _)| (*code, 0)).collect();
        for ((series, _), held) in &wanted {
            *open_interest.get_mut(series.contract).unwrap() += held.max(&0);
        }

        let mut found = BTreeMap::new();
        let take = |it: crate::domain::view::PositionRow| {
            let series = observe::series_of(&it.contract, it.kind, it.expiry, it.strike);
            found.insert(
                (series, (name(it.member.as_str()), name(it.account.as_str()))),
                it.quantity.get().into(),
            );
            Ok(())
        };
        self.runtime.block_on(self.ledger.positions(query, take)).unwrap();
        assert_same(
            &format!("the positions of {query:?}"),
            [("in PostgreSQL", found), ("in the model", wanted)],
        );
        self.compare_cash(query, model);
        let contracts = self.runtime.block_on(self.ledger.contracts(query)).unwrap().into_iter();
        let found = contracts.map(|it| (name(it.code.as_str()), it.open_interest.get().into())).collect();
        assert_same(
            &format!("the contracts of {query:?}"),
            [("in PostgreSQL", found), ("in the model", open_interest)],
        );
    }
}

impl Drop for Postgres {
    fn drop(&mut self) {
        self.cluster.clone().discard().ok();
    }
}
