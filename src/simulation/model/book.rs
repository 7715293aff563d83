//! The book that a set of inputs gives: each of them in its turn, from the first day.

use std::collections::{BTreeMap, BTreeSet};

use super::{Inputs, State, allocation::Positions, fraction::Fraction, seen::Seen};
use crate::simulation::input::{Date, Deal, DealKind, Holder, Listing, Name, Porting, Series, Share, Terms};

const MAX_OPEN_INTEREST: i128 = 1_000_000_000_000_000;

#[derive(Clone, Default)]
pub struct Book {
    pub contracts: BTreeMap<Name, Contract>,
    pub runs: BTreeMap<Name, Run>,
    /// In the order of their turns.
    pub entries: Vec<Entry>,
    /// What a principal account has yet to hand back, by series, principal and client.
    pub owed: BTreeMap<(Series, Holder, Holder), Debt>,
    pub cash: Cash,
    pub(super) basket_changes: BTreeMap<Name, Vec<Change>>,
    pub(super) closes_exercised_at: BTreeSet<(Share, Date)>,
    pub(super) expiries_in_the_money: BTreeSet<(Share, Date)>,
    /// What is wrong with it, each by the name of a refusal.
    pub faults: BTreeSet<Name>,
    /// The cases of interest that it met.
    pub seen: Seen,
    pub(super) codes: BTreeMap<Name, (Name, Name)>,
    pub(super) held: BTreeMap<Series, Positions>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Contract {
    pub listing: Listing,
    pub is_temporary: bool,
    pub is_basket: bool,
    /// Its parent, and the action that listed it.
    pub origin: Option<(Name, Name)>,
    pub first_day: Date,
    /// The action by which its share ceased to exist.
    pub ended_by: Option<Terms>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Entry {
    pub date: Date,
    pub source: Source,
    pub series: Series,
    pub holder: Holder,
    pub change: i128,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    Run(Name),
    Opening,
    Deal(Name),
    Porting(usize),
    Move(usize),
    Settlement(usize),
    Expiry(Share, Date),
}

#[derive(Clone, Default)]
pub struct Run {
    pub adjusts: bool,
    /// Where each series went, unless it was closed out for good.
    pub moves: BTreeMap<Series, Option<Series>>,
    /// What each position in a series became.
    pub after: BTreeMap<Series, Positions>,
    /// The series whose cash rests on their price, or on the lack of one.
    pub priced: BTreeSet<Series>,
    /// Those that pass a dividend on, each with its shares in one contract and its positions.
    pub paying: BTreeMap<Series, (Fraction, Positions)>,
}

#[derive(Clone)]
pub struct Basket {
    pub shares: BTreeMap<Share, Fraction>,
    /// In mills.
    pub cash: Fraction,
}

/// From its ex-date, one share in a basket gives way to this.
#[derive(Clone)]
pub struct Change {
    pub ex_date: Date,
    pub share: Share,
    pub becomes: Basket,
}

#[derive(Clone, Default)]
pub struct Debt {
    /// What a transfer may hand back.
    pub quantity: i128,
    /// The part of it that is not settled.
    pub outstanding: i128,
    pub actions: BTreeSet<Name>,
}

impl Debt {
    pub fn add(&mut self, other: Self) {
        self.quantity += other.quantity;
        self.outstanding += other.outstanding;
        self.actions.extend(other.actions);
    }
}

/// Cents, by action, reason, series and holder.
pub type Cash = BTreeMap<(Name, Name, Series, Holder), i128>;

impl Book {
    pub(super) fn of(inputs: &Inputs) -> Self {
        let mut book = Self { codes: inputs.codes.clone(), ..Self::default() };
        for &listing in inputs.listings.values() {
            let (is_temporary, is_basket, origin, ended_by) = Default::default();
            let contract =
                Contract { listing, is_temporary, is_basket, origin, first_day: Date::MIN, ended_by };
            book.contracts.insert(listing.code, contract);
        }
        for (date, source) in turns(inputs) {
            let first = book.entries.len();
            match source {
                Source::Run(id) => {
                    book.run(inputs, inputs.actions[id].terms);
                    book.check_days_before(inputs, id);
                }
                Source::Opening => book.open(inputs, date),
                Source::Deal(id) => book.deal(inputs.deals[id]),
                Source::Porting(turn) => book.port(turn, inputs.portings[&turn]),
                Source::Move(turn) => book.move_expiry(turn, inputs.expiry_moves[&turn]),
                Source::Settlement(turn) => book.settle_debts(inputs.settlements[&turn]),
                Source::Expiry(share, day) => book.expire(inputs, share, day),
            }
            let open_interest =
                |entry: &Entry| book.held[&entry.series].values().filter(|held| **held > 0).sum();
            let highest: Option<i128> = book.entries[first..].iter().map(open_interest).max();
            book.fault("too_large", highest > Some(MAX_OPEN_INTEREST));
        }
        book.check_lives(inputs);
        book.check_moves(inputs);
        book
    }

    /// With no zero, and no series that has only zeros.
    pub fn positions(&self, as_of: Date) -> BTreeMap<Series, Positions> {
        sum(self.entries.iter().filter(|entry| entry.date <= as_of))
    }

    pub fn share_of(&self, series: &Series) -> Option<Share> {
        self.contracts.get(series.contract).map(|contract| contract.listing.share)
    }

    pub(super) fn fault(&mut self, name: Name, is_broken: bool) {
        self.faults.extend(is_broken.then_some(name));
    }

    pub(super) fn enter(&mut self, date: Date, source: Source, series: Series, holder: Holder, change: i128) {
        if change != 0 {
            *self.held.entry(series).or_default().entry(holder).or_default() += change;
            self.entries.push(Entry { date, source, series, holder, change });
        }
    }

    fn open(&mut self, inputs: &Inputs, date: Date) {
        for opening in inputs.openings.values().filter(|opening| opening.date == date) {
            self.fault("unbalanced", opening.positions.iter().map(|(_, held)| held).sum::<i128>() != 0);
            for &(holder, held) in &opening.positions {
                self.enter(date, Source::Opening, opening.series, holder, held);
            }
        }
    }

    fn deal(&mut self, deal: Deal) {
        let Deal { date, series, quantity, from, to, .. } = deal;
        let covers = |held: i128, moved: i128| held * moved > 0 && moved.abs() <= held.abs();
        let held = |holder| self.held.get(&series).and_then(|held| held.get(&holder)).copied().unwrap_or(0);
        let owed = self.owed.get(&(series, from, to)).map_or(0, |debt| debt.quantity);
        let is_hand_back = deal.kind == DealKind::Transfer && covers(owed, quantity);
        let is_held = match deal.kind {
            DealKind::Trade => true,
            DealKind::Transfer => covers(held(from), quantity),
            DealKind::Exercise => covers(held(from), quantity) && covers(held(to), -quantity),
        };
        let traded = [(from, quantity), (to, -quantity)]
            .into_iter()
            .filter(|_| deal.kind == DealKind::Trade && from != to);
        let traded_out = Vec::from_iter(traded.filter(|(holder, sold)| covers(*sold, held(*holder))));
        for (holder, _) in traded_out {
            self.trade_out(series, holder);
        }
        if is_hand_back && let Some(debt) = self.owed.get_mut(&(series, from, to)) {
            debt.quantity -= quantity;
            debt.outstanding =
                if covers(debt.outstanding, quantity) { debt.outstanding - quantity } else { 0 };
        }
        self.fault("overdrawn", !is_held && !is_hand_back);
        self.seen.note("a hand-back of more than the principal's net", is_hand_back && !is_held);
        self.seen.note("an exercise", deal.kind == DealKind::Exercise);
        // Who exercises a call buys the future, and who exercises a put sells it.
        let sold = if series.kind == "call" { -quantity } else { quantity };
        for (series, passed) in [(series, quantity)].into_iter().chain(deal.future().zip(Some(sold))) {
            self.enter(date, Source::Deal(deal.id), series, from, -passed);
            self.enter(date, Source::Deal(deal.id), series, to, passed);
        }
    }

    fn port(&mut self, turn: usize, porting: Porting) {
        for (series, positions) in self.held.clone().into_iter().filter(|(it, _)| it.is_live_on(porting.date))
        {
            for (holder, held) in positions {
                if let Some(heir) = porting.heir(holder) {
                    self.enter(porting.date, Source::Porting(turn), series, holder, -held);
                    self.enter(porting.date, Source::Porting(turn), series, heir, held);
                }
            }
        }
    }

    fn expire(&mut self, inputs: &Inputs, share: Share, day: Date) {
        let is_due = |series: &Series| (self.share_of(series), series.expiry) == (Some(share), Some(day));
        let moved_by =
            |run: &Run| run.moves.iter().any(|(from, to)| is_due(from) || to.as_ref().is_some_and(is_due));
        let ex_dates =
            self.runs.iter().filter(|(_, run)| moved_by(run)).map(|(id, _)| inputs.actions[id].terms.ex_date);
        let date = ex_dates.fold(day, Date::max);
        self.seen.note("an expiry between LDT and ex-date", date > day);
        self.exercise(inputs, share, day, date);
        for (series, positions) in self.held.clone() {
            if (self.share_of(&series), series.expiry) == (Some(share), Some(day)) {
                for (holder, held) in positions {
                    self.enter(date, Source::Expiry(share, day), series, holder, -held);
                }
            }
        }
    }

    /// Between LDT and the ex-date, only a trade may move a series that the run closes out.
    fn check_days_before(&mut self, inputs: &Inputs, id: Name) {
        let is_closed_out = |series: &Series| {
            self.runs[id].moves.get(series).is_some_and(|to| series.strike.is_some() || *to != Some(*series))
        };
        let is_drawn = |entry: &Entry| match entry.source {
            Source::Deal(deal) => {
                inputs.deals[deal].kind != DealKind::Trade && inputs.deals[deal].series == entry.series
            }
            source => matches!(source, Source::Porting(_)),
        };
        let mut later = self.entries.iter().filter(|entry| entry.date > inputs.actions[id].terms.ldt);
        let is_broken = later.any(|entry| is_drawn(entry) && is_closed_out(&entry.series));
        self.fault("before_ex_date", is_broken);
    }

    /// Every deal and opening falls within the life of its series, and nothing is held beyond it.
    fn check_lives(&mut self, inputs: &Inputs) {
        let is_impossible = |&Entry { date, source, series, .. }: &Entry| {
            let Some(contract) = self.contracts.get(series.contract) else { return true };
            let opened = inputs.openings.get(&series).map(|opening| opening.date);
            date < contract.first_day
                || !series.is_live_on(date)
                || inputs.terminated.get(series.contract).is_some_and(|last| date > *last)
                || contract.ended_by.is_some_and(|end| date > end.ldt)
                || source != Source::Opening && Some(date) <= opened
        };
        let mut given =
            self.entries.iter().filter(|entry| matches!(entry.source, Source::Opening | Source::Deal(_)));
        let mut is_broken = given.any(is_impossible);
        for (code, last) in &inputs.terminated {
            is_broken |=
                self.entries.iter().any(|entry| entry.series.contract == *code && entry.date > *last);
            is_broken |= self.positions(*last).keys().any(|series| series.contract == *code);
        }
        self.fault("in_the_way", is_broken);
    }
}

pub fn sum<'a>(entries: impl Iterator<Item = &'a Entry>) -> BTreeMap<Series, Positions> {
    let mut book: BTreeMap<Series, Positions> = BTreeMap::new();
    for entry in entries {
        *book.entry(entry.series).or_default().entry(entry.holder).or_default() += entry.change;
    }
    for positions in book.values_mut() {
        positions.retain(|_, held| *held != 0);
    }
    book.retain(|_, positions| !positions.is_empty());
    book
}

/// Within a day: runs, openings, deals and portings by their turns, expiry moves, and expiries.
fn turns(inputs: &Inputs) -> Vec<(Date, Source)> {
    let mut turns = BTreeSet::new();
    for terms in inputs.actions.values().filter(|action| action.state == State::Applied).map(|it| it.terms) {
        turns.insert((terms.ex_date, 0, terms.share, 0, Source::Run(terms.id)));
    }
    turns.extend(inputs.openings.values().map(|opening| (opening.date, 1, "", 0, Source::Opening)));
    turns.extend(
        inputs.deals.values().map(|deal| (deal.date, 2, "", inputs.turns[deal.id], Source::Deal(deal.id))),
    );
    turns.extend(
        inputs.portings.iter().map(|(turn, porting)| (porting.date, 2, "", *turn, Source::Porting(*turn))),
    );
    turns.extend(
        inputs.expiry_moves.iter().map(|(turn, order)| (order.date, 3, "", *turn, Source::Move(*turn))),
    );
    turns.extend(
        inputs.settlements.iter().map(|(turn, it)| (it.date, 2, "", *turn, Source::Settlement(*turn))),
    );
    for &(share, day) in &inputs.expired {
        let runs = inputs.actions.values().filter(|action| action.state == State::Applied);
        let turn = runs.filter(|it| it.terms.ldt < day).map(|it| it.terms.ex_date).fold(day, Date::max);
        turns.insert((turn, 4, "", 0, Source::Expiry(share, day)));
    }
    turns.into_iter().map(|(date, .., source)| (date, source)).collect()
}
