//! An input as the ledger's own decision.

use std::sync::Arc;

use super::{
    input::{
        self, Account, Correction, Deal, DealKind, ExpiryMove, Holder, Input, Listing, Opening, Party,
        Porting, Series, Terms, format_size, rand,
    },
    memory::Memory,
};
use crate::{
    domain::{
        self, Digest, Price, Quantity, Role,
        book::Proposed,
        correct::proposal::{ApproveProposal, RejectProposal, Submit},
        decide::{
            Decision,
            accounts::ImportAccounts,
            announce, apply,
            approve::ApproveRun,
            batch::{ApplyInBatch, ExpireInBatch, SealBatchDay, TerminateInBatch},
            close::RecordClose,
            contracts::ImportContracts,
            deals::ImportDeals,
            expire::{Expire, InTheMoney},
            hand_back::SettleHandBack,
            holiday::SetHoliday,
            instructions::ImportInstructions,
            nominate::Nominate,
            opening::ImportPositions,
            prices::{IfOther, ImportPrices},
            terminate::Terminate,
            users::{AddUser, RevokeUser},
        },
        event::{
            self, AccountType, Choice, Class, Exercise, Grant, Instruction, LaterDeals, Request, Seal, Trade,
            Transfer,
            input::{AccountDetails, ClosePrice, File, Position, SeriesPrice},
        },
        refusal::Refusal,
        terms::Submission,
    },
    formats::{Upload, terms},
};

/// Something that takes decisions of any type.
pub trait Executor {
    type Outcome;

    fn execute(self, decision: impl Decision) -> Self::Outcome;
}

pub fn value<T: std::str::FromStr<Err: std::fmt::Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

/// `memory` gives the ids of portings and proposals. `None` if the input names a proposal that is not there.
pub fn execute<E: Executor>(input: &Input, memory: &Memory, executor: E) -> Option<E::Outcome> {
    let reason = |is_given: bool| is_given.then(|| value("revised"));
    Some(match *input {
        Input::List(listing) => executor.execute(ImportContracts { file: contracts(listing), confirm: true }),
        Input::Open(ref opening) => executor.execute(ImportPositions {
            file: positions(opening),
            date: opening.date,
            against: None,
            confirm: true,
        }),
        Input::Deals(ref deals) => {
            executor.execute(ImportDeals { file: file(deals.iter().map(deal)), confirm: true })
        }
        Input::Announce(terms) => {
            executor.execute(announce::Announce { submission: submission(terms), confirm: false })
        }
        // The model knows nothing of the guards on a close's scale, so it vouches for every close.
        Input::Close { share, date, price, has_reason } => {
            let close = ClosePrice { share: value(share), date, price: money(price) };
            executor.execute(RecordClose { close, confirm: true, reason: reason(has_reason) })
        }
        Input::Prices { ref rows, has_reason } => executor.execute(ImportPrices {
            file: prices(rows),
            confirm: true,
            skip_unknown: false,
            if_other: reason(has_reason).map_or(IfOther::Refuse, IfOther::Replace),
        }),
        Input::Nominate(it) => executor.execute(Nominate {
            action: value(it.action),
            member: value(it.member),
            principal: it.principal.map(value),
            date: it.date,
        }),
        Input::Holiday { date, is_holiday } => executor.execute(SetHoliday { date, is_holiday }),
        Input::ApproveRun(action) => executor.execute(ApproveRun { action: value(action), seen: None }),
        Input::Apply { action, confirm } => executor.execute(apply::Apply {
            action: value(action),
            intent: apply::Intent::Apply { confirm, seen: None },
        }),
        Input::ApplyDue { date, confirm } => executor.execute(apply::ApplyDue { date, confirm }),
        Input::Expire { date, confirm, exercise } => executor.execute(Expire {
            date,
            confirm,
            in_the_money: to_in_the_money(exercise),
            instructions: exercise.instruction().map(instructions),
        }),
        Input::Terminate { code, date, quiet_days, confirm } => {
            executor.execute(Terminate { code: code.map(value), date, quiet_days, reason: None, confirm })
        }
        Input::Settle(it) => executor.execute(SettleHandBack {
            action: value(it.action),
            member: value(it.member),
            date: it.date,
            reason: value("recreated"),
        }),
        Input::SealTonight(date) => executor.execute(SealBatchDay { date, file_of_another_day: None }),
        Input::ApplyTonight(action) => executor.execute(ApplyInBatch::new(value(action), Vec::new(), false)),
        Input::InstructTonight(it) => executor.execute(ImportInstructions(instructions(it))),
        Input::ExpireTonight(date, exercise) => {
            executor.execute(ExpireInBatch::new(date, to_in_the_money(exercise), Vec::new(), None))
        }
        Input::TerminateTonight { date, quiet_days } => {
            executor.execute(TerminateInBatch::new(date, quiet_days))
        }
        Input::Register(ref accounts) => {
            executor.execute(ImportAccounts { file: file(accounts.iter().map(account)), confirm: false })
        }
        Input::AddUser(name) => executor.execute(AddUser(Grant {
            name: value(name),
            role: Role::Operator,
            member: None,
            expires: None,
            login: None,
        })),
        Input::RevokeUser(name) => executor.execute(RevokeUser(value(name))),
        Input::Approve { back, has_wrong_digest } => {
            let seen = has_wrong_digest.then(Digest::default);
            executor.execute(ApproveProposal { proposed: proposal(memory, back)?, seen })
        }
        Input::Reject { back } => {
            executor.execute(RejectProposal { proposed: proposal(memory, back)?, reason: value("not so") })
        }
        _ => executor.execute(Submit {
            request: request(input, memory),
            confirm: matches!(input, Input::Port(_)),
            is_dry_run: false,
        }),
    })
}

fn to_in_the_money(exercise: input::Exercise) -> Option<InTheMoney> {
    match exercise {
        input::Exercise::None => None,
        input::Exercise::Lapse => Some(InTheMoney::Lapse),
        input::Exercise::InTheMoney | input::Exercise::Instructed(_) => Some(InTheMoney::Exercise),
    }
}

fn proposal(memory: &Memory, back: usize) -> Option<Proposed> {
    memory.proposals.iter().nth_back(back).cloned()
}

pub fn request(input: &Input, memory: &Memory) -> Request {
    let reason = value("mistake");
    match *input {
        Input::Port(it) => Request::Port(porting(it)),
        Input::Withdraw(action) => Request::Withdraw { action: value(action), reason },
        Input::Postpone(action) => Request::Postpone { action: value(action), reason },
        Input::Amend(terms) => {
            Request::Amend { submission: Box::new(submission(terms)), reason, replaces: None }
        }
        Input::Reverse(action) => Request::Reverse { action: value(action), reason },
        Input::Correct(ref it) => Request::Correct(Box::new(correction(it, memory))),
        Input::Seal { date, has_reason } => {
            Request::Seal(Seal { date, reason: has_reason.then_some(reason) })
        }
        Input::MoveExpiry(it) => Request::MoveExpiry(expiry_move(it)),
        Input::Strict(on) => Request::Strict(on),
        Input::FourEyes(on) => Request::FourEyes(on),
        _ => panic!("{input:?} is no request"),
    }
}

fn correction(it: &Correction, memory: &Memory) -> domain::event::Correction {
    let order = |wanted| memory.book.portings().iter().find(|(_, other)| **other == porting(wanted));
    let ported = it.bust_porting.and_then(order).map(|(order, _)| value(&format!("PORT-{order}")));
    let order = |wanted| memory.book.expiry_moves().iter().find(|(_, other)| **other == expiry_move(wanted));
    let moved = it.bust_move.and_then(order).map(|(order, _)| value(&format!("MOVE-{order}")));
    domain::event::Correction {
        reason: value("mistake"),
        action: it.action.map(value),
        close: it.close.map(money),
        terms: it.terms.map(submission),
        nominations: Vec::from_iter(it.nominate.map(party)),
        withdraw: it.withdraw,
        deals: it.deals.iter().map(|late| file([deal(late)])).collect(),
        positions: it.opening.as_ref().map(positions),
        date: it.opening.as_ref().map(|opening| opening.date),
        against: None,
        contracts: it.size.map(contracts),
        prices: (!it.prices.is_empty()).then(|| prices(&it.prices)),
        bust: it.bust.map(value).into_iter().chain(ported).chain(moved).collect(),
        reinstate: Vec::from_iter(it.reinstate.map(value)),
        unexpire: Vec::from_iter(it.unexpire),
        restate: Vec::from_iter(it.restate.map(value)),
        expiry_move: it.expiry_move.map(expiry_move),
        later_deals: it.carry.map(|carry| if carry { LaterDeals::Carry } else { LaterDeals::Keep }),
        confirm: true,
    }
}

fn file<T>(rows: impl IntoIterator<Item = T>) -> File<T> {
    File::of("file", (2..).zip(rows).collect())
}

fn contracts(Listing { code, share, size, pays_dividends }: Listing) -> File<event::Listing> {
    let code = value(code);
    let share = value(share);
    let size = value(&format_size(size));
    let (parent, action, listed_on, isin, basket) = Default::default();
    file([event::Listing {
        code,
        share,
        size,
        class: Class::Standard,
        parent,
        action,
        listed_on,
        isin,
        basket,
        pays_dividends: Some(pays_dividends),
        settlement: None,
    }])
}

fn prices(rows: &[input::SeriesPrice]) -> File<SeriesPrice> {
    file(rows.iter().map(|it| SeriesPrice {
        date: it.date,
        series: series(it.series),
        price: money(it.price),
    }))
}

fn instructions(it: input::Instruction) -> File<Instruction> {
    let choice = if it.abandons { Choice::Abandon } else { Choice::Exercise };
    file([Instruction {
        holder: holder(it.holder),
        series: series(it.series),
        choice,
        quantity: it.quantity.map(quantity),
    }])
}

fn positions(opening: &Opening) -> File<Position> {
    let row = |&(of, held): &_| Position {
        holder: holder(of),
        series: series(opening.series),
        quantity: quantity(held),
    };
    file(opening.positions.iter().map(row))
}

fn deal(it: &Deal) -> event::Deal {
    let id = value(it.id);
    let date = it.date;
    let series = series(it.series);
    let quantity = quantity(it.quantity);
    let from = holder(it.from);
    let to = holder(it.to);
    match it.kind {
        DealKind::Trade => event::Deal::Trade(Arc::new(Trade {
            id,
            date,
            series,
            quantity,
            price: money(2000),
            buyer: to,
            seller: from,
        })),
        DealKind::Transfer => {
            event::Deal::Transfer(Arc::new(Transfer { id, date, series, quantity, from, to }))
        }
        DealKind::Exercise => {
            event::Deal::Exercise(Arc::new(Exercise { id, date, series, quantity, long: from, short: to }))
        }
    }
}

fn porting(Porting { from, to, date }: Porting) -> event::Porting {
    event::Porting { from: party(from), to: party(to), date, reason: value("moved") }
}

fn expiry_move(ExpiryMove { from, to, date, share }: ExpiryMove) -> event::ExpiryMove {
    event::ExpiryMove { from, to, date, share: share.map(value), reason: value("a holiday") }
}

fn account(it: &Account) -> AccountDetails {
    let r#type = if it.is_house { AccountType::House } else { AccountType::Client };
    AccountDetails { holder: holder(it.holder), r#type, name: None, closed_on: Some(it.closed_on) }
}

fn series(it: Series) -> domain::Series {
    domain::Series::new(value(it.contract), value(it.kind), it.expiry, it.strike.map(money)).unwrap()
}

fn holder((member, account): Holder) -> domain::Holder {
    domain::Holder::new(value(member), value(account))
}

fn party((member, account): Party) -> domain::Party {
    domain::Party { member: value(member), account: account.map(value) }
}

fn quantity(contracts: i128) -> Quantity {
    Quantity::new(contracts.try_into().unwrap())
}

fn money(mills: i128) -> Price {
    value(&rand(mills))
}

fn submission(terms: Terms) -> Submission {
    parse_terms(terms).unwrap()
}

/// Serializes `terms` as TOML and parses that with the ledger's reader.
pub fn parse_terms(terms: Terms) -> Result<Submission, Refusal> {
    let Terms {
        id, share, ldt, ex_date, kind, by_member, rulebook, equalise, is_provisional, new_code, ..
    } = terms;
    let allocation = if by_member { "member" } else { "market" };
    let mut lines = vec![
        format!("id = '{id}'\nshare = '{share}'\nldt = {ldt}\nex_date = {ex_date}"),
        format!("allocation = '{allocation}'\nrulebook = '{rulebook}'\nequalise = {equalise}"),
    ];
    lines.extend(terms.strike_decimals.map(|decimals| format!("strike_decimals = {decimals}")));
    lines.extend(terms.size_decimals.map(|decimals| format!("size_decimals = {decimals}")));
    lines.extend(terms.tick.map(|tick| format!("tick = '{}'", rand(tick))));
    lines.extend(new_code.iter().map(|(source, code)| format!("new_codes = {{ {source} = '{code}' }}")));
    lines.push(format!("kind = '{}'", kind.name()));
    lines.push(format!("provisional = {is_provisional}"));
    // The model need not know, since the conversion is exact.
    let keys = kind.keys(id.ends_with(['3', '7']));
    lines.extend(keys.iter().any(|line| line.contains("USD")).then(|| "fx_rate = 0.5".into()));
    lines.extend(keys);
    terms::read(&Upload::new("terms.toml", lines.join("\n")), &Default::default())
}
