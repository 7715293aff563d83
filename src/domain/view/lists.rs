//! The rows of the lists.

use chrono::SecondsFormat;
use serde_json::value::RawValue;
use smol_str::SmolStr;

use super::DealSources;
use crate::domain::{
    Account, ActionId, Actor, ContractCode, Date, DealId, DealKind, Digest, Holder, Isin, Kind, Member,
    Money, Price, Quantity, Reason, Role, Seq, Series, Share, Shares, UNDATED,
    book::{Action, ActionStatus, Book, Contract, User},
    event::{AccountType, Cash, CashReason, Class, Deal, Registration, SettlementMethod},
    evidence::{Broken, Envelope},
    if_dated,
    value::row::Payload,
};

row!(ActionRow {
    id: ActionId,
    share: Share,
    kind: &'static str,
    /// Null, like the ex-date, only while provisional terms lack it.
    ldt: Option<Date>,
    ex_date: Option<Date>,
    status: ActionStatus,
    outcome: Option<&'static str>,
    /// Of its terms: 1, and one more for each amendment.
    version: usize,
    /// Whether the close of its LDT replaced an earlier one.
    close_replaced: bool,
    /// Those since undone included.
    runs: usize,
    record_date: Option<Date>,
    pay_date: Option<Date>,
    note: Option<Reason>,
});

row!(ContractRow {
    code: ContractCode,
    share: Share,
    size: Shares,
    class: Class,
    status: &'static str,
    parent: Option<ContractCode>,
    action: Option<ActionId>,
    open_interest: Quantity,
    listed_on: Option<Date>,
    terminated_on: Option<Date>,
    isin: Option<Isin>,
    /// What one contract delivers, where that is a basket.
    delivers: Option<String>,
    /// The day from which its share no longer exists.
    ceased_on: Option<Date>,
    pays_dividends: bool,
    settlement: SettlementMethod,
});

row!(SeriesRow { contract: ContractCode, kind: Kind, expiry: Option<Date>, strike: Option<Price>, open_interest: Quantity, });

row!(PositionRow {
    member: Member,
    account: Account,
    contract: ContractCode,
    kind: Kind,
    expiry: Option<Date>,
    strike: Option<Price>,
    quantity: Quantity,
});

row!(
    /// A trade, transfer or exercise. The buyer takes the position on, and the seller gives it up.
    TradeRow {
        trade_id: DealId,
        date: Date,
        contract: ContractCode,
        kind: Kind,
        expiry: Option<Date>,
        strike: Option<Price>,
        quantity: Quantity,
        price: Option<Price>,
        /// To a member's user, these four are null where they are another member's.
        #[schemars(with = "Option<Member>")]
        buyer_member: Member,
        #[schemars(with = "Option<Account>")]
        buyer_account: Account,
        #[schemars(with = "Option<Member>")]
        seller_member: Member,
        #[schemars(with = "Option<Account>")]
        seller_account: Account,
        r#type: DealKind,
        seq: Seq,
        /// Null for a deal that release 1 booked, or that a correction carried to another series.
        file: Option<String>,
        line: Option<usize>,
    }
);

row!(PriceRow {
    date: Date,
    contract: ContractCode,
    kind: Kind,
    expiry: Option<Date>,
    strike: Option<Price>,
    /// For each share's worth.
    price: Price,
    /// Why it replaced an earlier one.
    reason: Option<Reason>,
    seq: Seq,
});

impl PriceRow {
    pub fn new(date: Date, series: &Series, price: Price, reason: Option<Reason>, seq: Seq) -> Self {
        let (contract, kind, expiry, strike) = series.parts();
        Self { date, contract, kind, expiry, strike, price, reason, seq }
    }
}

row!(CashRow {
    /// The ex-date.
    date: Date,
    member: Member,
    account: Account,
    contract: ContractCode,
    kind: Kind,
    expiry: Option<Date>,
    strike: Option<Price>,
    action: ActionId,
    reason: CashReason,
    /// Above zero where the holder receives.
    amount: Money,
    seq: Seq,
});

impl CashRow {
    pub fn new(seq: Seq, date: Date, Cash { action, holder, series, reason, amount }: Cash) -> Self {
        let (contract, kind, expiry, strike) = series.parts();
        let (member, account) = holder.names().clone();
        Self { date, member, account, contract, kind, expiry, strike, action, reason, amount, seq }
    }
}

row!(AccountRow {
    member: Member,
    account: Account,
    r#type: AccountType,
    name: Option<Reason>,
    closed_on: Option<Date>,
});

impl From<&Registration> for AccountRow {
    fn from(Registration { holder, r#type, name, closed_on }: &Registration) -> Self {
        let (member, account) = (holder.member().clone(), holder.account().clone());
        Self { member, account, r#type: *r#type, name: name.clone(), closed_on: *closed_on }
    }
}

row!(EventRow {
    seq: Seq,
    #[schemars(with = "String", extend("format" = "uuid"))]
    id: uuid::Uuid,
    r#type: SmolStr,
    version: usize,
    effective_on: Date,
    recorded_at: String,
    actor: SmolStr,
    db_user: SmolStr,
    command: Seq,
    ends_command: bool,
    cause: Option<Seq>,
    hash: Digest,
    /// Last, and byte for byte as it was hashed.
    payload: Payload,
});

impl Book {
    /// The actions announced by the close of `as_of`, in ex-date order.
    pub fn action_rows(&self, as_of: Date) -> Vec<ActionRow> {
        let known =
            self.loaded_actions().filter(|action| action.terms().announced.is_none_or(|day| day <= as_of));
        let mut rows: Vec<ActionRow> = known.map(|action| self.action_row(action, as_of)).collect();
        rows.sort_by_key(|row| row.ex_date.unwrap_or(UNDATED));
        rows
    }

    pub fn action_row(&self, action: &Action, as_of: Date) -> ActionRow {
        let terms = action.terms();
        let applied = self.run_of(action).filter(|_| terms.ex_date <= as_of);
        ActionRow {
            id: terms.id.clone(),
            share: terms.share.clone(),
            kind: terms.kind.name(),
            ldt: if_dated(action.ldt()),
            ex_date: terms.known_ex_date(),
            status: match action.status() {
                ActionStatus::Applied if applied.is_none() => ActionStatus::Announced,
                status => status,
            },
            outcome: applied.map(|applied| applied.run.outcome()),
            version: action.version,
            close_replaced: self.is_close_replaced(action),
            runs: action.runs,
            record_date: terms.record_date,
            pay_date: terms.pay_date,
            note: terms.note.clone(),
        }
    }

    /// The contracts listed by the close of `as_of`, by code.
    pub fn contracts_listed_by(&self, as_of: Date) -> Vec<&Contract> {
        self.loaded_listed().filter(|it| it.listing.listed_on.is_none_or(|day| day <= as_of)).collect()
    }
}

impl ContractRow {
    /// What one contract delivers, basket or not: `100 ADH`.
    pub fn deliverable(&self) -> String {
        self.delivers.clone().unwrap_or_else(|| format!("{} {}", self.size, self.share))
    }

    pub fn new(book: &Book, contract: &Contract, as_of: Date, open_interest: Quantity) -> Self {
        let listing = contract.listing.clone();
        let terminated_on = contract.terminated_on.filter(|day| *day <= as_of);
        let status = match listing.class {
            Class::Temporary if terminated_on.is_some() => "terminated",
            Class::Temporary if open_interest.is_zero() => "dormant",
            _ => "active",
        };
        Self {
            delivers: book.basket(&listing, as_of).map(|basket| basket.in_words(book.market().currency)),
            ceased_on: book.ended_by(&listing).map(|run| run.terms.ex_date).filter(|day| *day <= as_of),
            pays_dividends: listing.pays_dividends(),
            settlement: listing.settlement(),
            code: listing.code,
            share: listing.share,
            size: listing.size,
            class: listing.class,
            status,
            parent: listing.parent,
            action: listing.action,
            open_interest,
            listed_on: listing.listed_on,
            terminated_on,
            isin: listing.isin,
        }
    }
}

impl SeriesRow {
    pub fn new(series: &Series, open_interest: Quantity) -> Self {
        let (contract, kind, expiry, strike) = series.parts();
        Self { contract, kind, expiry, strike, open_interest }
    }
}

impl PositionRow {
    pub fn new(holder: &Holder, series: &Series, quantity: Quantity) -> Self {
        let (contract, kind, expiry, strike) = series.parts();
        Self {
            member: holder.member().clone(),
            account: holder.account().clone(),
            contract,
            kind,
            expiry,
            strike,
            quantity,
        }
    }
}

impl TradeRow {
    pub fn new(seq: Seq, deal: &Deal, sources: &DealSources) -> Self {
        let (file, line) = sources.of(seq).map(|(file, line)| (file.to_owned(), line as usize)).unzip();
        let ((contract, kind, expiry, strike), (quantity, seller, buyer)) =
            (deal.series().parts(), deal.passes());
        Self {
            trade_id: deal.id().clone(),
            date: deal.date(),
            contract,
            kind,
            expiry,
            strike,
            quantity,
            price: if let Deal::Trade(trade) = deal { Some(trade.price) } else { None },
            buyer_member: buyer.member().clone(),
            buyer_account: buyer.account().clone(),
            seller_member: seller.member().clone(),
            seller_account: seller.account().clone(),
            r#type: deal.kind(),
            seq,
            file,
            line,
        }
    }
}

impl TryFrom<Envelope> for EventRow {
    type Error = Broken;

    fn try_from(event: Envelope) -> Result<Self, Broken> {
        let broken = |fault: &str| Broken { seq: event.seq, fault: fault.into() };
        // JSON would drop the space, and with it the evidence.
        if event.payload.trim() != event.payload {
            return Err(broken("has white space around its payload, which the ledger never writes"));
        }
        Ok(Self {
            seq: event.seq,
            id: event.id,
            r#type: event.name,
            version: event.version.try_into().map_err(|_| broken("has a negative version"))?,
            effective_on: event.effective_on,
            recorded_at: event.recorded_at.to_rfc3339_opts(SecondsFormat::Micros, true),
            actor: event.actor,
            db_user: event.db_user,
            command: event.command,
            ends_command: event.ends_command,
            cause: event.cause,
            hash: event.hash,
            payload: RawValue::from_string(event.payload)
                .map(Payload)
                .map_err(|_| broken("has a payload that is not JSON"))?,
        })
    }
}

row!(UserRow {
    name: Actor,
    role: Role,
    added_by: Actor,
    seq: Seq,
    revoked: bool,
    member: Option<Member>,
    expires: Option<Date>,
    /// Its login, if it has one in place of a token.
    issuer: Option<String>,
    subject: Option<String>,
});

impl From<User> for UserRow {
    fn from(User { name, role, member, added_by, seq, is_revoked, expires, login, .. }: User) -> Self {
        let (issuer, subject) = login.map(|it| (it.issuer.to_string(), it.subject.to_string())).unzip();
        Self { name, role, added_by, seq, revoked: is_revoked, member, expires, issuer, subject }
    }
}
