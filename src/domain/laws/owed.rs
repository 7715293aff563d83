//! What principal accounts owe their clients at one turn, and how each sort of record changes it.

use std::collections::{BTreeMap, BTreeSet};

use crate::domain::{
    ActionId, Holder, Quantity, Seq, Series,
    book::{Applied, Book},
    event::{ExpiryMove, HandBackSettlement, Transfer},
    refusal::Loaded,
};

/// A series, a principal account and a client.
type Key = (Series, Holder, Holder);

#[derive(Default)]
pub struct Owed {
    pub debts: BTreeMap<Key, Owing>,
    /// The transfers that have handed anything back.
    pub handed_back: BTreeSet<Seq>,
}

#[derive(Default)]
pub struct Owing {
    /// What a transfer may still hand back under law 4.
    pub quantity: Quantity,
    /// The part of it that has not been settled in another way.
    pub outstanding: Quantity,
    /// Those whose runs it comes from.
    pub actions: BTreeSet<ActionId>,
}

impl Owed {
    pub fn add_reopened(&mut self, book: &Book, applied: &Applied) -> Loaded<()> {
        for reopen in book.reopened_for_clients(applied)? {
            if let Some(client) = reopen.client.clone() {
                let owing = Owing {
                    quantity: reopen.quantity,
                    outstanding: reopen.quantity,
                    actions: [applied.run.terms.id.clone()].into(),
                };
                self.add((reopen.series.clone(), reopen.holder.clone(), client), owing);
            }
        }
        Ok(())
    }

    /// A series that netted to nothing may have no successor listed. What is owed in it then stays there.
    pub fn adjust(&mut self, book: &Book, applied: &Applied) -> Loaded<()> {
        for ((mut series, principal, client), mut owing) in std::mem::take(&mut self.debts) {
            if let Some((to, factor)) = applied.run.successor(book, &series)? {
                series = to;
                let scale =
                    |quantity: Quantity| Quantity::rounded(&(quantity.exact() * &factor)).unwrap_or_default();
                owing.quantity = scale(owing.quantity);
                owing.outstanding = scale(owing.outstanding);
            }
            self.add((series, principal, client), owing);
        }
        Ok(())
    }

    pub fn follow_move(&mut self, book: &Book, order: &ExpiryMove) -> Loaded<()> {
        for ((series, principal, client), owing) in std::mem::take(&mut self.debts) {
            let moved = book.share_of(&series)?.and_then(|share| order.successor(share, &series));
            self.add((moved.unwrap_or(series), principal, client), owing);
        }
        Ok(())
    }

    /// A transfer is a hand-back only if all of it was owed.
    pub fn apply_transfer(&mut self, transfer: &Transfer, seq: Seq) {
        let key = (transfer.series.clone(), transfer.from.clone(), transfer.to.clone());
        if let Some(owing) =
            self.debts.get_mut(&key).filter(|owing| owing.quantity.covers(-transfer.quantity))
        {
            owing.quantity += -transfer.quantity;
            let is_covered = owing.outstanding.covers(-transfer.quantity);
            owing.outstanding =
                if is_covered { owing.outstanding - transfer.quantity } else { Quantity::ZERO };
            self.handed_back.insert(seq);
        }
        if self.debts.get(&key).is_some_and(|owing| owing.quantity.is_zero() && owing.outstanding.is_zero()) {
            self.debts.remove(&key);
        }
    }

    /// Settles what `principal` owed in a series that it has traded down to zero.
    ///
    /// Debts that net to zero gave it no position to trade out of, so they remain.
    pub fn apply_trade_out(&mut self, series: &Series, principal: &Holder) {
        let in_series = self
            .debts
            .iter_mut()
            .filter(|((owed_in, debtor, _), _)| owed_in == series && debtor == principal);
        let debts = Vec::from_iter(in_series.map(|(_, owing)| &mut owing.outstanding));
        if !debts.iter().map(|outstanding| **outstanding).sum::<Quantity>().is_zero() {
            for outstanding in debts {
                *outstanding = Quantity::ZERO;
            }
        }
    }

    pub fn apply_settlement(&mut self, settlement: &HandBackSettlement) {
        for ((_, principal, _), owing) in &mut self.debts {
            if *principal.member() == settlement.member && owing.actions.contains(&settlement.action) {
                owing.outstanding = Quantity::ZERO;
            }
        }
    }

    fn add(&mut self, key: Key, more: Owing) {
        let owing = self.debts.entry(key).or_default();
        owing.quantity += more.quantity;
        owing.outstanding += more.outstanding;
        owing.actions.extend(more.actions);
    }
}
