//! What a correction must give. Nothing is undone here: the inputs are edited, and played from the start.

use std::collections::{BTreeMap, BTreeSet};

use super::{Instructions, Model, Source, State, Verdict};
use crate::simulation::input::{Correction, Date, Deal, DealKind, Name, Nomination, Series, Share};

/// What the ledger settles for itself in a restatement, and reports. The model takes its word, within limits.
#[derive(Debug)]
pub struct Restated {
    pub carried: BTreeMap<Name, Series>,
    pub expired: BTreeSet<(Share, Date)>,
    /// Those of them that were closed under an order to exercise.
    pub exercised: BTreeSet<(Share, Date)>,
    pub instructions: Instructions,
    pub terminated: BTreeMap<Name, Date>,
    pub dropped_terminations: usize,
}

impl Model {
    /// `restated` is absent if the ledger refused.
    pub fn corrected(
        &self,
        actor: Name,
        correction: &Correction,
        restated: Option<&Restated>,
        verdict: &mut Verdict,
    ) -> Self {
        let mut next = self.clone();
        if let Some(id) = correction.action {
            next.correct_action(actor, id, correction, verdict);
        }
        for row in &correction.prices {
            next.set_price(actor, *row, verdict);
        }
        next.correct_book(correction, verdict);
        // The correction may bring options into a day that an order has judged by its closes.
        verdict.allow("close_missing", restated.is_none() && self.inputs.has_priced_order);
        match restated {
            Some(restated) => next.settle(self, correction, restated),
            None => next.work_out(),
        }
        verdict.must_refuse.extend(
            next.book.faults.iter().map(|fault| if *fault == "expiry_moved" { "in_the_way" } else { fault }),
        );
        for turn in
            next.inputs.expiry_moves.keys().filter(|turn| !self.inputs.expiry_moves.contains_key(turn))
        {
            verdict.refuse(
                "nothing_to_move",
                next.book.entries.iter().all(|entry| entry.source != Source::Move(*turn)),
            );
        }
        if restated.is_none() && correction.carry != Some(false) {
            // Deals may have been carried first, and the model cannot say what would then have been wrong.
            let is_displaced = self.inputs.deals.values().any(|deal| self.is_displaced(deal, &next));
            verdict.allow("carry_or_keep", is_displaced && correction.carry.is_none());
            for name in [
                "carry_ambiguous",
                "overdrawn",
                "before_ex_date",
                "in_the_way",
                "prices_missing",
                "too_large",
                "size_rounds_too_far",
                "size_rounds_to_zero",
                "strike_rounds_to_zero",
                "nothing_to_move",
            ] {
                verdict.allow(name, is_displaced && correction.carry.is_some());
            }
        }
        next
    }

    fn correct_action(&mut self, actor: Name, id: Name, correction: &Correction, verdict: &mut Verdict) {
        let Some(old) = self.inputs.actions.get(id).cloned() else {
            return verdict.refuse("unknown_action", true);
        };
        let terms = correction.terms.unwrap_or(old.terms);
        let is_off = matches!(old.state, State::Withdrawn | State::Postponed);
        let is_amended = correction.terms.is_some() && (terms != old.terms || is_off);
        if terms.is_provisional && (is_amended || !is_off) {
            return verdict
                .refuse(if correction.terms.is_some() { "bad_terms" } else { "action_provisional" }, true);
        } else if is_amended {
            self.accept(actor, terms, verdict);
        } else if old.state == State::Withdrawn {
            return verdict.refuse("action_withdrawn", !correction.withdraw);
        } else if old.state == State::Postponed {
            return verdict.refuse("action_postponed", true);
        }
        if let Some(price) = correction.close {
            let close = self.inputs.closes.entry(terms.close_day()).or_insert((price, actor));
            *close = if close.0 == price { *close } else { (price, actor) };
        }
        if let Some((member, principal)) =
            correction.nominate.filter(|it| self.inputs.principal(terms, it.0) != it.1)
        {
            self.require_may_nominate((member, principal), terms.ex_date, verdict);
            let dates =
                self.inputs.nominations.iter().filter(|it| it.action == id && it.date < terms.ex_date);
            let date = dates.map(|it| it.date).fold(terms.ldt, Date::max);
            self.inputs.nominations.push(Nomination { action: id, member, principal, date });
        }
        if correction.withdraw {
            self.inputs.actions.get_mut(id).unwrap().state = State::Withdrawn;
            return;
        }
        if old.state != State::Applied {
            self.require_turn(terms, verdict);
        }
        self.set_applied(id);
    }

    fn correct_book(&mut self, correction: &Correction, verdict: &mut Verdict) {
        self.inputs.listings.extend(correction.size.map(|listing| (listing.code, listing)));
        if let Some(id) = correction.bust {
            verdict.refuse("unknown_deal", !self.inputs.turns.contains_key(id));
            self.inputs.deals.remove(id);
        }
        let ported =
            self.inputs.portings.iter().find(|(_, porting)| Some(**porting) == correction.bust_porting);
        if let Some((&turn, _)) = ported {
            self.inputs.portings.remove(&turn);
        }
        if let Some(order) = correction.expiry_move {
            self.order_move(order, verdict);
        }
        self.inputs.expiry_moves.retain(|_, order| Some(*order) != correction.bust_move);
        for deal in &correction.deals {
            verdict.refuse(
                "deal_differs",
                correction.deals.iter().any(|other| other.id == deal.id && other != deal),
            );
            if self.inputs.deals.get(deal.id) != Some(deal) {
                self.require_registered(deal.from, deal.date, verdict);
                self.require_registered(deal.to, deal.date, verdict);
                // A missed trade comes first in its day, and whatever draws on a position comes last.
                let turn = if deal.kind == DealKind::Trade { 0 } else { self.next_turn() };
                self.book_deal(*deal, turn);
            }
        }
        if let Some(opening) = &correction.opening {
            verdict.refuse("unknown_contract", self.book.share_of(&opening.series).is_none());
            for (holder, _) in opening
                .positions
                .iter()
                .filter(|_| self.inputs.openings.get(&opening.series) != Some(opening))
            {
                self.require_registered(*holder, opening.date, verdict);
            }
            self.inputs.openings.insert(opening.series, opening.clone());
        }
        if let Some(code) = correction.reinstate {
            verdict.refuse("unknown_contract", !self.book.contracts.contains_key(code));
            self.inputs.terminated.remove(code);
        }
        if let Some(share) = correction.restate {
            verdict.allow("unknown_share", self.book.contracts.values().all(|it| it.listing.share != share));
        }
        self.inputs.expiry_orders.retain(|date| Some(*date) != correction.unexpire);
    }

    fn settle(&mut self, wrong: &Self, correction: &Correction, restated: &Restated) {
        assert!(restated.carried.is_empty() || correction.carry == Some(true), "deals were carried unasked");
        for (id, &series) in &restated.carried {
            self.book_deal(Deal { series, ..self.inputs.deals[id] }, 0);
        }
        let kept = self.inputs.terminated.len() - restated.dropped_terminations;
        assert_eq!(restated.terminated.len(), kept, "terminations came or went unreported");
        self.inputs.terminated.clone_from(&restated.terminated);
        for key in self.inputs.expired.intersection(&restated.expired) {
            assert_eq!(
                restated.exercised.contains(key),
                self.inputs.exercised.contains(key),
                "{key:?} changed its order"
            );
        }
        self.inputs.exercised.clone_from(&restated.exercised);
        self.inputs.instructions.clone_from(&restated.instructions);
        let moved = restated.instructions.values().filter(|it| !wrong.inputs.ever_instructed.contains(it));
        self.inputs.ever_instructed.extend(moved);
        self.inputs.unexpired = &(&wrong.inputs.unexpired | &wrong.inputs.expired) - &restated.expired;
        let reinstated =
            wrong.inputs.terminated.keys().filter(|code| !restated.terminated.contains_key(*code));
        self.inputs.reinstated.extend(reinstated);
        self.inputs.expired.clone_from(&restated.expired);
        self.work_out();

        let ordered = self.inputs.expiry_orders.iter().max();
        assert!(restated.expired.iter().all(|(_, day)| Some(day) <= ordered), "series expired with no order");
        for series in self.book.positions(Date::MAX).into_keys().filter(|_| correction.unexpire.is_none()) {
            let share = self.book.share_of(&series).unwrap_or_default();
            assert!(!wrong.has_expired(share, series), "{series:?} is open again, though it had expired");
        }
        let is_given = |id: Name| correction.deals.iter().any(|deal| deal.id == id);
        for deal in
            wrong.inputs.deals.values().filter(|deal| correction.carry != Some(false) && !is_given(deal.id))
        {
            if let Some((right, now)) =
                wrong.counterpart(deal.series, deal.date, self).zip(self.inputs.deals.get(deal.id))
            {
                assert_eq!(now.series, right, "{} is not in the series that took over", deal.id);
            }
        }
        for it in wrong.inputs.instructions.values() {
            if let Some(series) = wrong.counterpart(it.series, Date::MAX, self) {
                assert!(
                    self.inputs.instructions.contains_key(&(series, it.holder)),
                    "{it:?} did not follow to {series:?}"
                );
            }
        }
    }

    /// The series of the right book that holds what `series` held on `date`, where the same runs lead to just one.
    fn counterpart(&self, series: Series, date: Date, right: &Self) -> Option<Series> {
        let [mut old, mut new] = [self, right].map(|it| Vec::from_iter(it.terms_in(State::Applied)));
        [&mut old, &mut new].into_iter().for_each(|runs| runs.sort_by_key(|terms| terms.ex_date));
        let has_same_runs =
            old.iter().map(|it| (it.id, it.ex_date)).eq(new.iter().map(|it| (it.id, it.ex_date)));
        if !has_same_runs || self.inputs.expiry_moves != right.inputs.expiry_moves {
            return None;
        }
        let mut counterparts: BTreeMap<Series, Option<Series>> = BTreeMap::new();
        for terms in old.iter().filter(|terms| terms.ex_date <= date) {
            let ([old, new], mut next) =
                ([self, right].map(|model| &model.book.runs[terms.id]), BTreeMap::new());
            if old.moves.values().all(Option::is_none) && !new.moves.is_empty() {
                return None;
            }
            for (from, to) in old.moves.iter().filter_map(|(from, to)| Some((from, (*to)?))) {
                let source = counterparts.get(from).copied().unwrap_or(Some(*from));
                let heir = source.and_then(|source| *new.moves.get(&source)?);
                let known = next.entry(to).or_insert(heir);
                *known = heir.filter(|_| *known == heir);
            }
            counterparts.extend(next);
        }
        *counterparts.get(&series)?
    }

    /// Whether a run or an expiry move before the deal does something else in the right book.
    fn is_displaced(&self, deal: &Deal, right: &Self) -> bool {
        let runs = |model: &Self| -> BTreeSet<(Date, Series)> {
            let entries = model
                .book
                .entries
                .iter()
                .filter(|it| it.date <= deal.date && matches!(it.source, Source::Run(_)));
            entries.map(|entry| (entry.date, entry.series)).collect()
        };
        let moves = |model: &Self| Vec::from_iter(model.book.runs.values().map(|run| run.moves.clone()));
        let orders = |model: &Self| {
            Vec::from_iter(model.inputs.expiry_moves.values().copied().filter(|it| it.date < deal.date))
        };
        runs(self) != runs(right)
            || orders(self) != orders(right)
            || moves(self) != moves(right)
            || self.book.contracts != right.book.contracts
    }
}
