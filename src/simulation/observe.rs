//! The ledger's book and the model's, in one form for comparing them.

use std::collections::BTreeMap;

use super::{
    input::{Date, Holder, Instruction, Mills, Name, Series, format_size, name},
    model::{Cash, Debts, Instructions, Model, Restated},
};
use crate::domain::{
    self, ContractCode, Kind, Price, Ratio,
    book::Book,
    correct::effect::Effect,
    event::{Choice, Class},
    laws,
};

/// The net change of every position on every day, and so the book on every date.
pub type Changes = BTreeMap<(Date, Series, Holder), i128>;

#[derive(Debug, PartialEq)]
pub struct Contract {
    share: Name,
    size: String,
    is_temporary: bool,
    origin: Option<(Name, Name)>,
    terminated_on: Option<Date>,
    ceased_on: Option<Date>,
}

pub fn series(it: &domain::Series) -> Series {
    series_of(it.contract(), it.kind(), it.expiry(), it.strike())
}

pub fn series_of(contract: &ContractCode, kind: Kind, expiry: Option<Date>, strike: Option<Price>) -> Series {
    Series { contract: name(contract.as_str()), kind: kind.into(), expiry, strike: strike.map(mills) }
}

pub fn mills(money: Price) -> Mills {
    (money.exact() * Ratio::whole(1000)).to_whole().unwrap().into()
}

pub fn changes_in_ledger(book: &Book) -> Changes {
    let mut changes = Changes::new();
    for (key, movements) in book.loaded_movements() {
        let key = series(key);
        for movement in movements {
            let holder = (name(movement.holder.member().as_str()), name(movement.holder.account().as_str()));
            *changes.entry((movement.date, key, holder)).or_default() += i128::from(movement.quantity.get());
        }
    }
    changes.retain(|_, change| *change != 0);
    changes
}

pub fn changes_in_model(model: &Model) -> Changes {
    let mut changes = Changes::new();
    for entry in &model.book.entries {
        *changes.entry((entry.date, entry.series, entry.holder)).or_default() += entry.change;
    }
    changes.retain(|_, change| *change != 0);
    changes
}

pub fn cash_in_ledger(book: &Book) -> Cash {
    let mut all = Cash::new();
    for cash in book.loaded_runs().into_iter().flat_map(|applied| book.cash_of(applied).unwrap()) {
        let holder = (name(cash.holder.member().as_str()), name(cash.holder.account().as_str()));
        let key = (name(cash.action.as_str()), name(cash.reason.to_string()), series(&cash.series), holder);
        assert!(all.insert(key, cash.amount.cents()).is_none(), "{key:?} is paid twice");
    }
    all
}

pub fn debts_in_ledger(book: &Book) -> Debts {
    let holder = |it: &domain::Holder| (name(it.member().as_str()), name(it.account().as_str()));
    let debts = book
        .loaded_runs()
        .into_iter()
        .filter(|it| !it.run.principals.is_empty())
        .flat_map(|it| laws::debts(book, &it.run, crate::domain::Date::MAX).unwrap());
    debts
        .map(|it| ((series(&it.series), holder(&it.principal), holder(&it.client)), it.quantity.get().into()))
        .collect()
}

pub fn instructions_in_ledger(book: &Book) -> Instructions {
    let mut instructions = Instructions::new();
    for share in book.loaded_shares() {
        for it in book.instructions_from(&share, Date::MIN).unwrap() {
            let instruction = Instruction {
                holder: (name(it.holder.member().as_str()), name(it.holder.account().as_str())),
                series: series(&it.series),
                abandons: it.choice == Choice::Abandon,
                quantity: it.quantity.map(|quantity| quantity.get().into()),
            };
            instructions.insert((instruction.series, instruction.holder), instruction);
        }
    }
    instructions
}

pub fn contracts_in_ledger(book: &Book) -> BTreeMap<Name, Contract> {
    let mut contracts = BTreeMap::new();
    for contract in book.loaded_listed() {
        let it = &contract.listing;
        let origin = it.parent.as_ref().zip(it.action.as_ref());
        let row = Contract {
            share: name(it.share.as_str()),
            size: it.size.to_string(),
            is_temporary: it.class == Class::Temporary,
            origin: origin.map(|(parent, action)| (name(parent.as_str()), name(action.as_str()))),
            terminated_on: contract.terminated_on,
            ceased_on: book.ended_by(it).map(|run| run.terms.ex_date),
        };
        contracts.insert(name(it.code.as_str()), row);
    }
    contracts
}

pub fn contracts_in_model(model: &Model) -> BTreeMap<Name, Contract> {
    let mut contracts = BTreeMap::new();
    for (code, it) in &model.book.contracts {
        let row = Contract {
            share: it.listing.share,
            size: format_size(it.listing.size),
            is_temporary: it.is_temporary,
            origin: it.origin,
            terminated_on: model.inputs.terminated.get(code).copied(),
            ceased_on: it.ended_by.map(|end| end.ex_date),
        };
        contracts.insert(*code, row);
    }
    contracts
}

pub fn restated(book: &Book, effect: &Effect) -> Restated {
    let expiries = book.loaded_steps().filter_map(|(_, step)| {
        let is_exercised = book.expiry_orders().get(&step.order?).is_some_and(|order| order.exercise);
        Some(((name(step.share.as_str()), step.expiry_day()?), is_exercised))
    });
    let expiries = BTreeMap::from_iter(expiries);
    let ended =
        book.loaded_contracts().filter_map(|it| Some((name(it.listing.code.as_str()), it.terminated_on?)));
    Restated {
        carried: effect.carried.iter().map(|it| (name(it.deal.id().as_str()), series(&it.to))).collect(),
        expired: expiries.keys().copied().collect(),
        exercised: expiries
            .into_iter()
            .filter(|(_, is_exercised)| *is_exercised)
            .map(|(key, _)| key)
            .collect(),
        instructions: instructions_in_ledger(book),
        terminated: ended.collect(),
        dropped_terminations: effect.dropped_terminations.len(),
    }
}

/// Panics with only the rows that differ.
#[track_caller]
pub fn assert_same<K: Ord + std::fmt::Debug, V: PartialEq + std::fmt::Debug>(
    what: &str,
    [left, right]: [(&str, BTreeMap<K, V>); 2],
) {
    let only = |one: &BTreeMap<K, V>, other: &BTreeMap<K, V>| {
        let rows = one.iter().filter(|(key, value)| other.get(key) != Some(value));
        rows.map(|(key, value)| format!("\n  {key:?}: {value:?}")).collect::<String>()
    };
    let [in_left, in_right] = [only(&left.1, &right.1), only(&right.1, &left.1)];
    assert!(left.1 == right.1, "{what} differ\nonly {}:{in_left}\nonly {}:{in_right}", left.0, right.0);
}
