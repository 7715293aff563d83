//! What a row of each kind of file means.

mod attributes;
mod deals;
mod money;
mod positions;
mod repeats;
mod series;
mod shared;
mod side;
mod size;
mod strike;
mod sums;

use super::{
    Upload,
    table::{self, Cell, Cells, Column, Form, NO, Options, Parsed, Table, Wanted, YES, is_among, key},
};
use crate::domain::{
    ContractCode, Date, Holder, Invalid,
    decide::nominate::Nominate,
    event::{
        AccountType, Class, Listing, SettlementMethod,
        input::{AccountDetails, ClosePrice, Quote, TableKind},
    },
    refusal::{Refusal, TableWarning},
};

pub use deals::deals;
pub use money::{instructions, prices};
pub use positions::positions;

pub fn contracts(upload: &Upload, options: &Options) -> Result<Parsed<Listing>, Refusal> {
    let required = ["code", "share", "size"];
    let optional = ["parent", "listed_on", "isin", "pays_dividends", "settlement"];
    let forms = [Form { required: &required, optional: &optional }];
    table::open(upload, options, &Wanted { table: TableKind::Contracts, forms: &forms }, |table| {
        let [code, share, size] = table.columns(required);
        let [parent, listed_on, isin, pays_dividends, settlement] = table.columns(optional);
        table.read(&|_| None, |cells| {
            let parent: Option<ContractCode> = cells.optional(parent, Cell::code)?;
            Ok(Listing {
                code: cells.required(code, Cell::code)?,
                share: cells.required(share, Cell::code)?,
                size: cells.required(size, Cell::number)?,
                class: if parent.is_some() { Class::Temporary } else { Class::Standard },
                parent,
                action: None,
                listed_on: cells.optional(listed_on, Cell::date)?,
                isin: cells.optional(isin, Cell::code)?,
                basket: None,
                pays_dividends: word(table, cells, pays_dividends, [(YES, true), (NO, false)]),
                settlement: read_settlement_method(table, cells, settlement),
            })
        })
    })
}

const SETTLEMENT_METHODS: [(&str, SettlementMethod); 2] = [
    ("physical physically physicallysettled delivery phy p", SettlementMethod::Physical),
    ("cash cashsettled csh c", SettlementMethod::Cash),
];

/// Another system's `settlement` may be a cycle such as `T+3`.
fn read_settlement_method(table: &Table, cells: &Cells, column: Column) -> Option<SettlementMethod> {
    let value = cells.text(column);
    if let [b't', b'0'..=b'9'] = key(value).as_bytes() {
        let heading = table.heading(column).into();
        cells.warn(TableWarning::SettlementCycleIgnored { heading, value: value.into() });
        return None;
    }
    word(table, cells, column, SETTLEMENT_METHODS)
}

/// An unknown word requires confirmation, and leaves the value unset.
fn word<T>(table: &Table, cells: &Cells, column: Column, meanings: [(&str, T); 2]) -> Option<T> {
    let text = cells.text(column);
    let meant = meanings.into_iter().find(|(words, _)| is_among(text, words) || is_among(&key(text), words));
    if meant.is_none() && !text.is_empty() {
        cells.warn(TableWarning::not_understood(table.heading(column), text));
    }
    meant.map(|(_, value)| value)
}

pub fn accounts(upload: &Upload, options: &Options) -> Result<Parsed<AccountDetails>, Refusal> {
    let required = ["member", "account", "type"];
    let optional = ["name", "closed_on"];
    let forms = [Form { required: &required, optional: &optional }];
    table::open(upload, options, &Wanted { table: TableKind::Accounts, forms: &forms }, |table| {
        let [member, account, r#type] = table.columns(required);
        let [name, closed_on] = table.columns(optional);
        table.read(&|_| None, |cells| {
            Ok(AccountDetails {
                holder: read_holder(cells, [member, account])?,
                r#type: cells.required(r#type, account_type)?,
                name: table.has(name).then_some(cells.optional(name, |cell| cell.text.parse())?),
                closed_on: table.has(closed_on).then_some(cells.optional(closed_on, Cell::date)?),
            })
        })
    })
}

fn account_type(cell: Cell) -> Result<AccountType, Invalid> {
    match key(cell.text) {
        word if is_among(&word, "house h principal proprietary prop") => Ok(AccountType::House),
        word if is_among(&word, "client c customer agency") => Ok(AccountType::Client),
        _ => Err(cell.invalid("is neither house nor client")),
    }
}

pub fn closes(upload: &Upload, options: &Options) -> Result<Parsed<Quote>, Refusal> {
    let required = ["share", "date", "price"];
    let forms = [Form { required: &required, optional: &["currency", "unit"] }];
    table::open(upload, options, &Wanted { table: TableKind::Closes, forms: &forms }, |table| {
        let [share, date, price] = table.columns(required);
        table.read(&|_| None, |cells| {
            let share = cells.required(share, Cell::code)?;
            Ok(match (cells.required(date, Cell::date), cells.required(price, Cell::number)) {
                (Ok(date), Ok(price)) => Quote::Read(ClosePrice { share, date, price }),
                (Err(refusal), _) | (_, Err(refusal)) => Quote::Unreadable(share, Box::new(refusal)),
            })
        })
    })
}

pub fn nominations(upload: &Upload, options: &Options) -> Result<Parsed<Nominate>, Refusal> {
    let required = ["action", "member", "principal", "date"];
    let forms = [Form { required: &required, optional: &[] }];
    table::open(upload, options, &Wanted { table: TableKind::Nominations, forms: &forms }, |table| {
        let [action, member, principal, date] = table.columns(required);
        table.read(&|_| None, |cells| {
            Ok(Nominate {
                action: cells.required(action, Cell::code)?,
                member: cells.required(member, Cell::code)?,
                principal: cells.optional(principal, Cell::code)?,
                date: cells.required(date, Cell::date)?,
            })
        })
    })
}

pub fn holidays(upload: &Upload, options: &Options) -> Result<Parsed<Date>, Refusal> {
    let forms = [Form { required: &["date"], optional: &["name"] }];
    table::open(upload, options, &Wanted { table: TableKind::Holidays, forms: &forms }, |table| {
        let [date] = table.columns(["date"]);
        table.read(&|_| None, |cells| cells.required(date, Cell::date))
    })
}

fn read_holder(cells: &Cells, [member, account]: [Column; 2]) -> Result<Holder, Refusal> {
    Ok(Holder::new(cells.required(member, Cell::code)?, cells.required(account, Cell::code)?))
}
