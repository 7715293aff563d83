//! Law 4: no transfer, porting or exercise moves more than was held at its turn, the hand-back to clients
//! aside. A porting leaves nothing behind at its turn.
//!
//! What a run closes out is no longer there to move once its LDT is over, though the ex-date may be days away.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};

use super::{Breach, Fault, Scope, hand_backs::hand_backs};
use crate::domain::{
    Date, Holder, Quantity, Seq, Series,
    book::{Book, Booked, Movement, Turn},
    event::{Adjustment, Deal, Porting, Run},
    refusal::Loaded,
};

type Held<'a> = BTreeMap<&'a Holder, Quantity>;

pub fn check(book: &Book, scope: &Scope) -> Loaded<Vec<Breach>> {
    let mut deals: HashMap<&Series, Vec<&Booked>> = HashMap::default();
    for booked in book.loaded_transfers_and_exercises() {
        deals.entry(booked.deal.series()).or_default().push(booked);
    }
    let mut breaches = Vec::new();
    for in_contract in scope.by_contract(book)? {
        let listing = &in_contract.contract.listing;
        let runs = book.adjustments_of(&listing.share)?;
        let mut faults = Vec::new();
        for (series, from) in in_contract.series {
            let deals = deals.get(series).into_iter().flatten().copied();
            faults.extend(Moves::new(book, series, from, deals).faults(book, &runs)?);
        }
        if faults.iter().any(|(_, fault)| matches!(fault, Fault::Overdrawn { .. })) {
            let owed = hand_backs(book, listing)?;
            faults.retain(|(_, fault)| !matches!(fault, Fault::Overdrawn { seq, .. } if owed.contains(seq)));
        }
        breaches.extend(faults.into_iter().map(|(date, fault)| Breach::new(&listing.share, date, fault)));
    }
    Ok(breaches)
}

/// The transfers, exercises and portings that move positions in one series, from a day onwards.
struct Moves<'a> {
    series: &'a Series,
    from: Date,
    deals: BTreeMap<Seq, &'a Deal>,
    portings: BTreeMap<Seq, &'a Porting>,
}

impl<'a> Moves<'a> {
    fn new(book: &'a Book, series: &'a Series, from: Date, deals: impl Iterator<Item = &'a Booked>) -> Self {
        let deals = deals.filter(|booked| booked.deal.date() >= from);
        let portings = book
            .portings()
            .iter()
            .filter(|(_, porting)| porting.date >= from && series.is_live_on(porting.date));
        Self {
            series,
            from,
            deals: deals.map(|booked| (booked.seq, &booked.deal)).collect(),
            portings: portings.map(|(order, porting)| (*order, porting)).collect(),
        }
    }

    /// Follows the positions of the holders concerned, turn by turn.
    fn faults(&self, book: &'a Book, runs: &[&Run]) -> Loaded<Vec<(Date, Fault)>> {
        let mut faults = Vec::new();
        if self.deals.is_empty() && self.portings.is_empty() {
            return Ok(faults);
        }
        let (mut held, turns) = self.turns(book)?;
        for (turn, movements) in turns {
            if let Some(deal) = self.deals.get(&turn.seq) {
                faults.extend(overdrawn(turn.seq, deal, &movements, &held).map(|fault| (turn.date, fault)));
            }
            if let Some(porting) = self.portings.get(&turn.seq) {
                let misported = self.misported(turn.seq, porting, &movements, &held);
                faults.extend(misported.into_iter().map(|fault| (turn.date, fault)));
            }
            if !movements.is_empty() {
                faults.extend(self.before_ex_date(turn, runs).map(|fault| (turn.date, fault)));
            }
            for movement in movements {
                *held.entry(&movement.holder).or_default() += movement.quantity;
            }
        }
        Ok(faults)
    }

    /// What they held on the eve of the first day, and their movements since. A porting that moved nothing
    /// has its turn too.
    fn turns(&self, book: &'a Book) -> Loaded<(Held<'a>, BTreeMap<Turn, Vec<&'a Movement>>)> {
        let dealers: HashSet<&Holder> = self.deals.values().flat_map(|deal| deal.holders()).collect();
        let is_concerned = |holder: &Holder| {
            dealers.contains(holder) || self.portings.values().any(|porting| porting.from.includes(holder))
        };
        let mut held = Held::new();
        let mut turns: BTreeMap<Turn, Vec<&Movement>> = BTreeMap::new();
        for (order, porting) in &self.portings {
            turns.insert(Turn::of_porting(porting.date, *order), Vec::new());
        }
        for movement in book.movements(self.series, self.from)?.iter().filter(|it| is_concerned(&it.holder)) {
            if movement.date < self.from {
                *held.entry(&movement.holder).or_default() += movement.quantity;
            } else {
                turns.entry(book.turn(movement.date, movement.source)).or_default().push(movement);
            }
        }
        Ok((held, turns))
    }

    fn before_ex_date(&self, turn: Turn, runs: &[&Run]) -> Option<Fault> {
        let run = runs.iter().find(|run| run.ldt < turn.date && turn.date < run.terms.ex_date)?;
        let seq = turn.seq;
        let deal = self.deals.get(&turn.seq).copied().cloned();
        let is_move = deal.is_some() || self.portings.contains_key(&seq);
        let is_closed_out = run.adjustment_of(self.series).is_some_and(Adjustment::closes_out);
        let series = self.series.clone();
        let action = run.terms.id.clone();
        let ex_date = run.terms.ex_date;
        (is_move && is_closed_out).then_some(Fault::BeforeExDate { seq, deal, series, action, ex_date })
    }

    /// A porting must move exactly what each holder of its party has.
    fn misported(&self, order: Seq, porting: &Porting, movements: &[&Movement], held: &Held) -> Vec<Fault> {
        let mut moved = Held::new();
        for movement in movements {
            *moved.entry(&movement.holder).or_default() += -movement.quantity;
        }
        let holders: BTreeSet<&Holder> =
            held.keys().chain(moved.keys()).copied().filter(|holder| porting.moves(holder)).collect();
        let mut faults = Vec::new();
        for holder in holders {
            let [held, moved] = [held, &moved].map(|of| of.get(holder).copied().unwrap_or_default());
            if held != moved {
                let porting = porting.clone();
                let series = self.series.clone();
                let holder = holder.clone();
                faults.push(Fault::Misported { order, porting, series, holder, held, moved });
            }
        }
        faults
    }
}

/// A transfer draws on its giver, and an exercise on both of its holders.
fn overdrawn(seq: Seq, deal: &Deal, movements: &[&Movement], held: &Held) -> Option<Fault> {
    let mut drawn = movements.iter().filter(|movement| match deal {
        Deal::Transfer(transfer) => transfer.from == movement.holder,
        _ => true,
    });
    let held_by = |holder: &Holder| held.get(holder).copied().unwrap_or_default();
    let Movement { holder, quantity, .. } = drawn.find(|it| !held_by(&it.holder).covers(it.quantity))?;
    Some(Fault::Overdrawn {
        seq,
        deal: deal.clone(),
        holder: holder.clone(),
        held: held_by(holder),
        moved: -*quantity,
    })
}
