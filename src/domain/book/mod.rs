//! The state that decisions and laws read: a fold of the log, whole or in part.
//!
//! A command loads only the part that it says it [needs](Needs). The fields are private so that every
//! question can be checked against that part. Two sorts of method cannot fail. One whose name begins with
//! `loaded_` lists what happens to be there. One that is given a listing, an action or the seq of a loaded
//! event asks about facts that are always loaded with it.

mod action;
mod baskets;
mod batches;
mod cash;
mod closes;
mod contracts;
mod deals;
mod expiries;
mod family;
mod fold;
mod holdings;
mod instructions;
mod needs;
mod open_interest;
mod part;
mod positions;
mod prices;
mod proposals;
mod register;
mod step;
mod users;

use std::collections::{BTreeMap, BTreeSet};

use crate::domain::{
    ActionId, Actor, ContractCode, Date, EARLIEST, Party, Seq, Series, Share, day_after,
    event::{
        BatchAttempt, Cash, Close, ExpiryMove, ExpiryOrder, HandBackSettlement, Letterhead, Market, Opening,
        Porting, Reopen,
    },
    refusal::Loaded,
    value::calendar::Calendar,
};

pub use action::{Action, ActionStatus};
pub use baskets::InBasket;
pub use closes::ShareWorth;
pub use contracts::Contract;
pub use deals::{Booked, Turn};
pub use expiries::near_days;
pub use holdings::{History, Movement, Positions, net, open_interest};
pub use needs::{Needs, Reference, Span, Subject, keep_earlier};
pub use part::OtherCodes;
pub use prices::{PRICED_DAYS_SEARCHED, RecordedPrice};
pub use proposals::Proposed;
pub use register::Register;
pub use step::{Applied, Moment, Phase, Step, StepKind};
pub use users::User;

/// By default it is the whole of an empty ledger.
#[derive(Debug, Clone, Default)]
pub struct Book {
    /// Absent where the book is whole.
    part: Option<part::Part>,
    head: Seq,

    market: Market,
    letterhead: Option<Letterhead>,
    calendar: Calendar,
    sealed: Option<Date>,
    four_eyes: bool,
    is_strict: bool,
    register: Register,
    users: Vec<User>,
    expiry_orders: BTreeMap<Seq, ExpiryOrder>,
    portings: BTreeMap<Seq, Porting>,
    expiry_moves: BTreeMap<Seq, ExpiryMove>,
    /// Of every share, as a part was loaded. A whole book has its holdings to go by.
    booked_expiries: BTreeSet<(Date, Share)>,
    /// Likewise, the earliest expiry that has open interest.
    first_open_expiry: Option<Date>,
    waiting: Vec<Proposed>,
    /// In the order of the log.
    batch_attempts: Vec<BatchAttempt>,
    /// Whether any share has settlement prices.
    has_prices: bool,
    seen: BTreeSet<Party>,
    other_codes: OtherCodes,

    contracts: BTreeMap<ContractCode, Contract>,
    /// Each pair of shares whose histories are joined, in both orders.
    links: BTreeSet<(Share, Share)>,
    actions: BTreeMap<ActionId, Action>,
    /// Those that are or were on each share, so that no question about one share passes over the whole market.
    actions_by_share: BTreeMap<Share, BTreeSet<ActionId>>,
    closes: BTreeMap<(Share, Date), Entered<Close>>,
    prices: prices::SeriesPrices,
    references: BTreeMap<Share, Reference>,
    openings: BTreeMap<Series, Opened>,
    opened_at: BTreeMap<Seq, Series>,
    /// The runs, portings, expiry moves, exercises, expiries and terminations that stand.
    steps: BTreeMap<Seq, Step>,
    /// The share and day of each expiry among them.
    expired: BTreeSet<(Share, Date)>,
    /// Those of each expiry that was undone and not done again.
    unexpired: BTreeSet<(Share, Date)>,
    instructions: instructions::Instructions,
    hand_back_settlements: BTreeMap<Seq, HandBackSettlement>,
    /// The events that were undone, and those that undid them.
    undone: BTreeSet<Seq>,
    shares_in_breach: BTreeSet<Share>,

    holdings: holdings::Holdings,
    deals: deals::Deals,
    /// By run.
    reopened_for_clients: BTreeMap<Seq, Vec<Reopen>>,
    /// By the run that stands.
    cash: BTreeMap<Seq, Vec<Cash>>,
}

/// A value, with who entered it and where.
#[derive(Debug, Clone, PartialEq)]
pub struct Entered<T> {
    pub value: T,
    pub by: Actor,
    pub seq: Seq,
}

impl<T: Clone> Entered<T> {
    pub fn new(value: &T, by: &Actor, seq: Seq) -> Self {
        Self { value: value.clone(), by: by.clone(), seq }
    }
}

#[derive(Debug, Clone)]
pub struct Opened {
    pub opening: Opening,
    pub seq: Seq,
    pub date: Date,
}

impl Book {
    /// The last event of the whole log, whichever shares are loaded.
    pub fn head(&self) -> Seq {
        self.head
    }

    pub fn letterhead(&self) -> Option<&Letterhead> {
        self.letterhead.as_ref()
    }

    pub fn market(&self) -> &Market {
        &self.market
    }

    pub fn calendar(&self) -> &Calendar {
        &self.calendar
    }

    pub fn sealed(&self) -> Option<Date> {
        self.sealed
    }

    pub fn four_eyes(&self) -> bool {
        self.four_eyes
    }

    pub fn is_strict(&self) -> bool {
        self.is_strict
    }

    /// All that were ever added, oldest first.
    pub fn users(&self) -> &[User] {
        &self.users
    }

    /// The orders to expire that stand.
    pub fn expiry_orders(&self) -> &BTreeMap<Seq, ExpiryOrder> {
        &self.expiry_orders
    }

    /// The first day that no order to expire has reached.
    pub fn first_unordered_expiry(&self) -> Date {
        self.expiry_orders.values().map(|order| order.date).max().map_or(EARLIEST, day_after)
    }

    /// The orders to port that stand.
    pub fn portings(&self) -> &BTreeMap<Seq, Porting> {
        &self.portings
    }

    /// The effective settlements of the loaded shares.
    pub fn hand_back_settlements(&self) -> &BTreeMap<Seq, HandBackSettlement> {
        &self.hand_back_settlements
    }

    /// Whether an order, or an event of a loaded share or deal, was undone or undid another.
    pub fn is_undone(&self, seq: Seq) -> bool {
        self.undone.contains(&seq)
    }

    pub fn waiting_proposals(&self) -> Loaded<&[Proposed]> {
        self.require(&Subject::Proposals)?;
        Ok(&self.waiting)
    }

    pub fn has_seen(&self, party: &Party) -> Loaded<bool> {
        self.require(&Subject::Party(party.clone()))?;
        Ok(self.seen.contains(party))
    }

    /// The loaded shares on which an earlier release let a law be broken.
    pub fn shares_in_breach(&self) -> &BTreeSet<Share> {
        &self.shares_in_breach
    }

    /// The same, and those related to them.
    pub fn shares_related_to_breaches(&self) -> BTreeSet<Share> {
        self.shares_in_breach.iter().flat_map(|share| self.linked_to(share)).collect()
    }
}
