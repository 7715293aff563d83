//! What principal accounts owe their clients, and the ways other than a hand-back in which a debt ends.

use std::collections::BTreeMap;

use super::{Model, State, Verdict, book::Book};
use crate::simulation::input::{Holder, Series, Settlement};

/// By series, principal account and client.
pub type Debts = BTreeMap<(Series, Holder, Holder), i128>;

impl Model {
    /// Those that are outstanding, in series that can still be moved.
    pub fn list_debts(&self) -> Debts {
        let is_live = |series: &Series| {
            let contract = &self.book.contracts[series.contract];
            let has_ended =
                self.inputs.terminated.contains_key(series.contract) || contract.ended_by.is_some();
            !has_ended && !self.has_expired(contract.listing.share, *series)
        };
        let debts =
            self.book.owed.iter().filter(|((series, ..), debt)| debt.outstanding != 0 && is_live(series));
        debts.map(|(key, debt)| (*key, debt.outstanding)).collect()
    }

    pub(super) fn settle_debts(&mut self, settlement: Settlement, verdict: &mut Verdict) {
        let Settlement { action: id, member, date } = settlement;
        let Some(action) = self.inputs.actions.get(id) else { return verdict.refuse("unknown_action", true) };
        verdict.refuse("not_applied", action.state != State::Applied);
        verdict.refuse("no_principal", self.inputs.principal(action.terms, member).is_none());
        if self.list_debts().keys().any(|key| key.1.0 == member && self.book.owed[key].actions.contains(id)) {
            verdict.refuse("bad_value", date < action.terms.ex_date);
            let turn = self.next_turn();
            self.inputs.settlements.insert(turn, settlement);
        }
    }
}

impl Book {
    pub(super) fn settle_debts(&mut self, settlement: Settlement) {
        for ((_, principal, _), debt) in &mut self.owed {
            if principal.0 == settlement.member && debt.actions.contains(settlement.action) {
                debt.outstanding = 0;
            }
        }
    }

    /// `principal` has traded its position in `series` down to zero, or past it.
    pub(super) fn trade_out(&mut self, series: Series, principal: Holder) {
        let own = self.owed.iter_mut().filter(|(key, _)| (key.0, key.1) == (series, principal));
        let debts = Vec::from_iter(own.map(|(_, debt)| debt));
        if debts.iter().map(|debt| debt.outstanding).sum::<i128>() != 0 {
            self.seen.note("a debt to a client traded out", true);
            for debt in debts {
                debt.outstanding = 0;
            }
        }
    }
}
