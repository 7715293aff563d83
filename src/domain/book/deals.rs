//! The deals, by seq and by id, and each movement's turn in its day.
//!
//! A deal is never loaded without all else that was booked under its id.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::{Book, Step, StepKind};
use crate::domain::{
    Date, DealId, DealKind, Seq, Series, Share,
    event::Deal,
    refusal::{Loaded, NotLoaded},
};

#[derive(Debug, Clone)]
pub struct Booked {
    pub seq: Seq,
    pub deal: Deal,
    pub by_correction: bool,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Deals {
    /// Those since undone included.
    booked: BTreeMap<Seq, Booked>,
    /// One deal under each loaded id. An id that was never used has [`Seq::ZERO`], which no event has.
    by_id: IndexMap<DealId, Seq, RandomState>,
    /// Any others under it. They are rare, and kept apart so that a million ids take little room.
    reused: BTreeMap<DealId, BTreeSet<Seq>>,
    transfers_and_exercises: BTreeSet<Seq>,
}

/// A place in the order of all movements.
///
/// Within a day a run or an opening comes first, then missed trades, since they were missing all day. Deals
/// and portings follow in the order of their entry, then expiry moves, and an expiry comes last.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Turn {
    pub date: Date,
    place: Place,
    /// The opening, deal, run or expiry, or the order to port or to move an expiry.
    pub seq: Seq,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    First,
    Missed,
    Entered(Seq),
    ExpiryMove,
    Last,
}

impl Turn {
    pub fn of_porting(date: Date, order: Seq) -> Self {
        Self { date, place: Place::Entered(order), seq: order }
    }

    pub fn of_expiry_move(date: Date, order: Seq) -> Self {
        Self { date, place: Place::ExpiryMove, seq: order }
    }
}

impl Book {
    /// The turn of the opening, deal or step at `source`.
    pub fn turn(&self, date: Date, source: Seq) -> Turn {
        let place = match self.steps.get(&source) {
            Some(Step { kind: StepKind::Porting, order: Some(order), .. }) => {
                return Turn::of_porting(date, *order);
            }
            Some(Step { kind: StepKind::ExpiryMove(_), order: Some(order), .. }) => {
                return Turn::of_expiry_move(date, *order);
            }
            Some(Step { kind: StepKind::Exercise(_) | StepKind::Expiry(_), .. }) => Place::Last,
            Some(_) => Place::First,
            None if self.opened_at.contains_key(&source) => Place::First,
            None => self.place_of_deal(source),
        };
        Turn { date, place, seq: source }
    }

    /// A deal that a correction books again keeps the turn of its first booking.
    fn place_of_deal(&self, seq: Seq) -> Place {
        // Only a trade that came in the ordinary way can be left unloaded.
        let Some(booked) = self.deals.booked.get(&seq).filter(|booked| booked.by_correction) else {
            return Place::Entered(seq);
        };
        let (kind, id) = booked.deal.key();
        let same = self.deals.under(id).filter(|other| other.deal.kind() == kind);
        let first = same.min_by_key(|other| other.seq).unwrap_or(booked);
        if first.by_correction && kind == DealKind::Trade { Place::Missed } else { Place::Entered(first.seq) }
    }

    /// All that was ever booked under an id, in any kind, whether or not it stands.
    pub fn booked_under(&self, id: &DealId) -> Loaded<impl Iterator<Item = &Booked> + use<'_>> {
        if self.part.is_some() && !self.deals.by_id.contains_key(id) {
            return Err(NotLoaded { what: format!("the deal {id}") });
        }
        Ok(self.deals.under(id))
    }

    /// As [`Holder::prefetch`](crate::domain::Holder::prefetch) does.
    pub fn prefetch_deal_id(&self, id: &DealId) {
        std::hint::black_box(self.deals.by_id.get_index_of(id));
    }

    /// The deals that stand on these shares, dated `from` or later, in the order of the log.
    pub fn deals_on(&self, shares: &BTreeSet<Share>, from: Date) -> Loaded<Vec<&Booked>> {
        for share in shares {
            let start = |span: &super::Span| Some(span.trades?.max(*span.shares.get(share)?));
            self.require_from(from, start, || format!("the deals on {share}"))?;
        }
        let is_wanted = |deal: &Deal| {
            deal.date() >= from && self.loaded_share_of(deal.series()).is_some_and(|on| shares.contains(on))
        };
        Ok(self.deals_after(Seq::ZERO).filter(|booked| is_wanted(&booked.deal)).collect())
    }

    /// The deals that stand in one series, dated `from` or later.
    pub fn deals_in(&self, series: &Series, from: Date) -> Loaded<Vec<&Booked>> {
        self.require_from(from, |span| span.trades, || format!("the deals in {series}"))?;
        let sources: BTreeSet<Seq> =
            self.movements(series, from)?.iter().map(|movement| movement.source).collect();
        let booked = sources.iter().filter_map(|seq| self.deals.booked.get(seq));
        Ok(booked.filter(|booked| booked.deal.date() >= from).collect())
    }

    /// The deals after `seq` that stand. They are all loaded where `seq` is in the command in hand.
    pub fn deals_after(&self, seq: Seq) -> impl Iterator<Item = &Booked> {
        let later = self.deals.booked.range(seq.next()..).map(|(_, booked)| booked);
        later.filter(|booked| !self.is_undone(booked.seq))
    }

    /// Whether the `source` of a loaded movement is a trade. Every other source is loaded with its movements.
    pub fn is_trade(&self, source: Seq) -> bool {
        match self.loaded_deal(source) {
            Some(deal) => deal.kind() == DealKind::Trade,
            None => {
                source != Seq::ZERO
                    && !self.steps.contains_key(&source)
                    && !self.opened_at.contains_key(&source)
            }
        }
    }

    pub fn loaded_deal(&self, seq: Seq) -> Option<&Deal> {
        self.deals.booked.get(&seq).map(|booked| &booked.deal)
    }

    /// The transfers and exercises that stand. Each is loaded with its movements.
    pub fn loaded_transfers_and_exercises(&self) -> impl Iterator<Item = &Booked> {
        let seqs = self.deals.transfers_and_exercises.iter().filter(|seq| !self.is_undone(**seq));
        seqs.filter_map(|seq| self.deals.booked.get(seq))
    }

    /// The loaded ids that were booked more than once.
    pub fn loaded_reused_ids(&self) -> BTreeSet<&DealId> {
        self.deals.reused.keys().collect()
    }

    /// Says that all that was booked under these ids is about to be loaded.
    pub fn set_deal_ids(&mut self, ids: Vec<DealId>) {
        self.deals.by_id.reserve(ids.len());
        for id in ids {
            self.deals.by_id.entry(id).or_insert(Seq::ZERO);
        }
    }

    pub fn add_deal(&mut self, booked: Booked) {
        self.deals.index(booked.deal.id(), booked.seq);
        if booked.deal.kind() != DealKind::Trade {
            self.deals.transfers_and_exercises.insert(booked.seq);
        }
        self.deals.booked.insert(booked.seq, booked);
    }
}

impl Deals {
    fn index(&mut self, id: &DealId, seq: Seq) {
        let known = self.by_id.entry(id.clone()).or_insert(Seq::ZERO);
        if *known == Seq::ZERO {
            *known = seq;
        } else if *known != seq {
            self.reused.entry(id.clone()).or_default().insert(seq);
        }
    }

    fn under(&self, id: &DealId) -> impl Iterator<Item = &Booked> + use<'_> {
        let others = self.reused.get(id).into_iter().flatten();
        self.by_id.get(id).into_iter().chain(others).filter_map(|seq| self.booked.get(seq))
    }
}
