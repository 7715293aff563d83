//! What a decision or a question needs of the book, as data.
//!
//! It comes in two parts, since the second depends on the first: [`Needs`] says whose facts to load, and
//! a [`Span`], worked out from those facts, says which closes and positions.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::RangeInclusive,
};

use crate::domain::{
    ActionId, ContractCode, Date, DealId, Party, Price, Series, Share, day_after, event::Deal,
};

/// Most of these pick shares. A share comes with its contracts, actions and steps, and with every share
/// that is linked to it. The calendar, seal, policy, users and orders to the whole market always come.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    Share(Share),
    Contract(ContractCode),
    Action(ActionId),
    EveryShare,
    /// The announced actions that go ex by this day.
    ActionsDue(Date),
    /// The actions that are announced or postponed.
    PendingActions,
    /// The actions whose principal accounts may have something to hand back.
    ActionsOwing,
    /// The actions that have this day between their LDT and their ex-date.
    ActionsAround(Date),
    /// The series that an order to expire this day would close.
    SeriesDue(Date),
    /// The temporary contracts that have no open interest.
    DormantContracts,
    /// All that the party holds at any time in this day.
    HeldBy(Party, Date),
    /// The shares on which a law is broken.
    Breaches,
    /// Which codes are in use or promised, on any share.
    Codes,
    /// Whether the ledger has seen this member or account.
    Party(Party),
    /// The proposals that wait for a verdict.
    Proposals,
    /// The unresolved attempts at batches, and the last complete one.
    Batches,
    /// With [`Self::Batches`], also every attempt of this day.
    BatchesOn(Date),
    /// The register of accounts.
    Register,
}

#[derive(Debug, Clone, Default)]
pub struct Needs<'a> {
    pub subjects: BTreeSet<Subject>,
    /// Deals on offer. All that was ever booked under their ids is loaded, with its shares.
    pub deals: Vec<&'a Deal>,
    /// Further ids, likewise.
    pub deal_ids: Vec<DealId>,
    /// Of the shares' past expiries, only those of the series in the span are loaded.
    pub skips_old_expiries: bool,
    /// The actions that were [spent](super::Book::spent_on) before this day may be left out.
    pub first_day: Option<Date>,
}

impl<'a> Needs<'a> {
    pub fn of(subjects: impl IntoIterator<Item = Subject>) -> Self {
        Self::default().and(subjects)
    }

    pub fn and(mut self, subjects: impl IntoIterator<Item = Subject>) -> Self {
        self.subjects.extend(subjects);
        self
    }

    pub fn without_old_expiries(self) -> Self {
        Self { skips_old_expiries: true, ..self }
    }

    /// For what reads nothing dated before this day, and changes no share's contracts or actions.
    pub fn starting_on(self, first_day: Date) -> Self {
        Self { first_day: Some(first_day), ..self.without_old_expiries() }
    }

    /// A large file names few contracts many times, so each is copied once.
    pub fn and_contracts<'c>(self, codes: impl IntoIterator<Item = &'c ContractCode>) -> Self {
        let mut distinct = BTreeSet::new();
        distinct.extend(codes);
        self.and(distinct.into_iter().cloned().map(Subject::Contract))
    }

    pub fn and_deals(mut self, deals: impl Iterator<Item = &'a Deal> + Clone) -> Self {
        self.deals.extend(deals.clone());
        self.and_contracts(deals.map(|deal| deal.series().contract())).and([Subject::Register])
    }
}

/// Closes and positions, each from a day onwards. Positions from a day are those of its eve, and every
/// movement since.
///
/// A share or a contract brings the series that are live on its day, and any that have expired unclosed.
#[derive(Debug, Clone, Default)]
pub struct Span {
    /// Each loaded share's closes, with its last one before this day.
    pub closes: Option<Date>,
    /// Each loaded share's settlement prices on these days.
    pub prices: BTreeSet<Date>,
    /// The same on days for which prices are offered, with those that they are compared with.
    pub new_prices: Option<RangeInclusive<Date>>,
    /// What to compare a first close of this day with.
    pub references: Option<Date>,
    /// These bring the cash of their runs too.
    pub shares: BTreeMap<Share, Date>,
    pub contracts: BTreeMap<ContractCode, Date>,
    pub series: BTreeMap<Series, Date>,
    /// The series that expire on these days, or earlier and are still open: their last positions, and the
    /// closes from the first of their expiries.
    pub expiring: Option<RangeInclusive<Date>>,
    /// The trades behind those movements. Other deals, and trades that a correction booked, always come.
    pub trades: Option<Date>,
    /// The days around which every share's booked expiries are wanted.
    pub expiries: BTreeSet<Date>,
    /// The runs whose reopens in a principal account are wanted.
    pub nominated_runs: BTreeSet<ActionId>,
    /// The last day of all this, for a question about the past. No decision can do without what came later.
    pub until: Option<Date>,
}

impl Span {
    pub fn closes_from(date: Date) -> Self {
        Self { closes: Some(date), ..Self::default() }
    }

    pub fn add_closes(&mut self, from: Date) {
        self.closes = earlier(self.closes, Some(from));
    }

    pub fn add_trades(&mut self, from: Date) {
        self.trades = earlier(self.trades, Some(from));
    }

    pub fn add_shares(&mut self, shares: impl IntoIterator<Item = Share>, from: Date) {
        for share in shares {
            keep_earlier(&mut self.shares, share, from);
        }
    }

    pub fn add_contract(&mut self, code: &ContractCode, from: Date) {
        keep_earlier(&mut self.contracts, code.clone(), from);
    }

    pub fn add_series(&mut self, series: &Series, from: Date) {
        keep_earlier(&mut self.series, series.clone(), from);
    }

    /// The series in which the deal moves positions.
    pub fn add_deal(&mut self, deal: &Deal) {
        for series in deal.series_moved() {
            self.add_series(&series, deal.date());
        }
    }

    pub fn has_positions(&self) -> bool {
        !(self.shares.is_empty() && self.contracts.is_empty() && self.series.is_empty())
            || self.expiring.is_some()
    }

    /// The day from which all of a contract is wanted.
    pub fn start_of_contract(&self, code: &ContractCode, share: Option<&Share>) -> Option<Date> {
        earlier(self.contracts.get(code).copied(), share.and_then(|share| self.shares.get(share).copied()))
    }

    /// The day from which a series is wanted, if it is. `is_open` says whether it has open interest now.
    pub fn start_of(&self, series: &Series, share: Option<&Share>, is_open: bool) -> Option<Date> {
        let named = self.series.get(series).copied();
        let of_contract = self.start_of_contract(series.contract(), share);
        let is_expiring = series
            .expiry()
            .zip(self.expiring.as_ref())
            .is_some_and(|(expiry, days)| expiry <= *days.end() && (is_open || expiry >= *days.start()));
        let is_in_contract = of_contract.is_some_and(|from| is_open || series.is_live_on(from));
        if named.is_some() || is_in_contract || is_expiring {
            earlier(earlier(named, of_contract), series.expiry().map(day_after))
        } else {
            None
        }
    }
}

fn earlier(one: Option<Date>, other: Option<Date>) -> Option<Date> {
    one.into_iter().chain(other).min()
}

pub fn keep_earlier<K: Ord, T: Ord + Copy>(times: &mut BTreeMap<K, T>, key: K, time: T) {
    let kept = times.entry(key).or_insert(time);
    *kept = time.min(*kept);
}

/// What a share's first close is compared with.
#[derive(Debug, Clone, Copy)]
pub enum Reference {
    LastFuturesPrice(Price),
    MedianOpenStrike(Price),
}
