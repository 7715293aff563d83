//! How each event changes the book. The fold trusts the log and works nothing out again.

use super::{Action, Applied, Book, Booked, Contract, Entered, Opened, Step, StepKind, User};
use crate::domain::{
    ActionId, Actor, ContractCode, Seq, Share, day_after,
    event::{Announcement, Event, Listing, Record, Reopen, Topic, Undo},
};

impl Book {
    pub fn apply(&mut self, seq: Seq, actor: &Actor, record: &Record) {
        let Record { effective_on: date, event, .. } = record;
        self.head = self.head.max(seq);
        if event.topic() != Topic::Positions {
            self.apply_fact(seq, actor, record);
        }
        let source = record.source(seq);
        match event {
            // The book keeps only the movements that stand, so an undone one leaves with its opposite.
            Event::Undone(undo) => self.remove_movements(undo),
            Event::EntryReversed(_) => {}
            Event::CashPaid(cash) => self.add_cash(source, (**cash).clone()),
            // Nothing in its day comes after an expiry.
            Event::PositionExercised(_) | Event::PositionExpired(_) => {
                event.for_each_leg(|leg| self.add_movement(leg, *date, source, day_after(*date)));
            }
            _ => event.for_each_leg(|leg| self.add_movement(leg, *date, source, *date)),
        }
        if let Event::PositionReopened(reopen @ Reopen { client: Some(_), .. }) = event {
            self.add_reopened_for_client(source, reopen.clone());
        }
        if let Some(deal) = event.deal() {
            self.add_deal(Booked { seq, deal, by_correction: record.cause.is_some() });
        }
    }

    pub fn add_reopened_for_client(&mut self, run: Seq, reopen: Reopen) {
        self.reopened_for_clients.entry(run).or_default().push(reopen);
    }

    fn remove_movements(&mut self, undo: &Undo) {
        if let Some(deal) = &undo.deal {
            for series in deal.series_moved() {
                if let Some(history) = self.holdings.get_mut(&series) {
                    history.remove_deal(undo.seq);
                }
            }
        } else if let Some(share) = &undo.share {
            let related = self.linked_to(share);
            let contracts = self.contracts.iter().filter(|(_, it)| related.contains(&it.listing.share));
            let codes: Vec<ContractCode> = contracts.map(|(code, _)| code.clone()).collect();
            for code in codes.iter() {
                self.holdings.remove_from_contract(code, undo.seq);
            }
        }
    }

    /// Everything but positions and deals.
    pub fn apply_fact(&mut self, seq: Seq, actor: &Actor, record: &Record) {
        self.head = self.head.max(seq);
        let date = record.effective_on;
        let step =
            |share: &Share, kind: StepKind| Step { share: share.clone(), date, order: record.cause, kind };
        match &record.event {
            Event::ContractListed(listing) | Event::ContractAmended(listing) => self.list(seq, listing),
            Event::SeriesOpened(opening) => {
                self.opened_at.insert(seq, opening.series.clone());
                self.openings
                    .insert(opening.series.clone(), Opened { opening: (**opening).clone(), date, seq });
            }
            Event::ActionAnnounced(announcement) => self.announce(Entered::new(&**announcement, actor, seq)),
            Event::ActionAmended(amendment) => {
                self.announce(Entered::new(&amendment.announcement, actor, seq))
            }
            Event::ActionWithdrawn(withdrawal) => {
                self.change(&withdrawal.action, |action| action.is_withdrawn = true)
            }
            Event::ActionPostponed(postponement) => self.change(&postponement.action, |action| {
                action.is_postponed = true;
                action.approval = None;
            }),
            Event::LetterheadSet(letterhead) => self.letterhead = Some((**letterhead).clone()),
            Event::MarketSet(market) => {
                self.calendar.is_foreign = !market.south_african_holidays;
                self.market = (**market).clone();
            }
            Event::ActionApproved(approval) => {
                self.change(&approval.action, |action| {
                    action.approval = Some(Entered::new(&**approval, actor, seq))
                });
            }
            Event::NominationRecorded(nomination) => {
                self.change(&nomination.action, |action| action.nominations.push((**nomination).clone()));
            }
            // Closes are loaded apart, so not always in order.
            Event::CloseRecorded(close)
                if self
                    .closes
                    .get(&(close.share.clone(), close.date))
                    .is_none_or(|other| other.seq < seq) =>
            {
                self.closes.insert((close.share.clone(), close.date), Entered::new(&**close, actor, seq));
            }
            Event::PricesRecorded(prices) => {
                self.has_prices = true;
                self.prices.enter(prices, actor, seq);
            }
            Event::BatchAttempted(attempt) => self.batch_attempts.push((**attempt).clone()),
            Event::HandBackSettled(settlement) => {
                self.hand_back_settlements.insert(seq, (**settlement).clone());
            }
            Event::InstructionsRecorded(set) => {
                self.instructions.replace(&set.share, set.expiry, &set.instructions)
            }
            Event::HolidayAdded(day) => self.calendar.declare(day.date, true),
            Event::HolidayRemoved(day) => self.calendar.declare(day.date, false),
            Event::BookSealed(seal) => self.sealed = Some(seal.date),
            Event::PolicyChanged(policy) => self.four_eyes = policy.four_eyes,
            Event::StrictPolicyChanged(policy) => self.is_strict = policy.strict,
            Event::AccountRegistered(registration) => self.register.enter((**registration).clone()),
            Event::ExpiryMoveOrdered(order) => {
                self.expiry_moves.insert(seq, (**order).clone());
            }
            Event::ExpiryMoved(moved) => {
                self.steps.insert(seq, step(&moved.share, StepKind::ExpiryMove((**moved).clone())));
            }
            Event::ExpiryOrdered(order) => {
                self.expiry_orders.insert(seq, *order);
            }
            Event::PortingOrdered(porting) => {
                self.portings.insert(seq, (**porting).clone());
            }
            Event::ActionApplied(run) => {
                self.change(&run.terms.id, |action| {
                    action.run = Some(seq);
                    action.runs += 1;
                    action.is_on_hold = false;
                    action.approval = None;
                });
                let announcement = self.actions.get(&run.terms.id).map(|action| action.announcement.clone());
                let applied = Applied { run: run.clone(), seq, by: actor.clone(), announcement };
                self.steps.insert(seq, step(&run.terms.share, StepKind::Run(Box::new(applied))));
            }
            Event::SharePorted(ported) => {
                drop(self.steps.insert(seq, step(&ported.share, StepKind::Porting)))
            }
            // Expiries may be loaded apart, and so after what undid them.
            Event::SeriesExpired(expiry) if !self.undone.contains(&seq) => {
                self.unexpired.remove(&(expiry.share.clone(), expiry.expiry));
                self.expired.insert((expiry.share.clone(), expiry.expiry));
                self.steps.insert(seq, step(&expiry.share, StepKind::Expiry((**expiry).clone())));
            }
            Event::OptionsExercised(exercise) => {
                // Format 2 has instructions only here.
                self.instructions.replace(&exercise.share, exercise.expiry, &exercise.instructions);
                if !self.undone.contains(&seq) {
                    self.steps.insert(seq, step(&exercise.share, StepKind::Exercise(exercise.clone())));
                }
            }
            Event::ContractTerminated(termination) => {
                self.contracts
                    .entry(termination.contract.clone())
                    .and_modify(|contract| contract.terminated_on = Some(date));
                self.steps
                    .insert(seq, step(&termination.share, StepKind::Termination((**termination).clone())));
            }
            Event::UserAdded(grant) => {
                self.users.push(User {
                    name: grant.name.clone(),
                    role: grant.role,
                    member: grant.member.clone(),
                    added_by: actor.clone(),
                    seq,
                    is_revoked: false,
                    token: seq,
                    expires: grant.expires,
                    login: grant.login.clone(),
                    tokens_by: vec![actor.clone()],
                });
            }
            Event::TokenRotated(rotation) => {
                for user in
                    self.users.iter_mut().filter(|user| user.name == rotation.name && !user.is_revoked)
                {
                    user.token = seq;
                    user.expires = rotation.expires;
                    user.tokens_by.push(actor.clone());
                }
            }
            Event::UserRevoked(grant) => {
                for user in self.users.iter_mut().filter(|user| user.name == grant.name) {
                    user.is_revoked = true;
                }
            }
            Event::Undone(undo) => {
                self.undone.extend([undo.seq, seq]);
                self.undo(undo.seq);
            }
            _ => {}
        }
    }

    fn change(&mut self, id: &ActionId, change: impl FnOnce(&mut Action)) {
        self.actions.entry(id.clone()).and_modify(change);
    }

    fn list(&mut self, seq: Seq, listing: &Listing) {
        let new = || Contract {
            listing: listing.clone(),
            seq,
            is_listed: true,
            terminated_on: None,
            was_reinstated: false,
        };
        let contract = self.contracts.entry(listing.code.clone()).or_insert_with(new);
        let old = std::mem::replace(&mut contract.listing, listing.clone());
        contract.is_listed = true;
        self.link(&old.share, &listing.share);
        if let Some(parent) = listing.parent.as_ref().and_then(|parent| self.contracts.get(parent)) {
            self.link(&parent.listing.share.clone(), &listing.share);
        }
    }

    fn announce(&mut self, announcement: Entered<Announcement>) {
        let id = announcement.value.terms.id.clone();
        let share = announcement.value.terms.share.clone();
        for other in announcement.value.terms.shares().iter() {
            self.link(&share, other);
        }
        self.actions_by_share.entry(share.clone()).or_default().insert(id.clone());
        let action = match self.actions.remove(&id) {
            Some(old) => {
                self.link(&old.terms().share, &share);
                Action {
                    announcement,
                    version: old.version + 1,
                    is_withdrawn: false,
                    is_postponed: false,
                    is_on_hold: false,
                    approval: None,
                    ..old
                }
            }
            None => Action {
                announcement,
                version: 1,
                is_withdrawn: false,
                is_postponed: false,
                is_on_hold: false,
                approval: None,
                run: None,
                runs: 0,
                nominations: Vec::new(),
            },
        };
        self.actions.insert(id, action);
    }

    /// A link is never cut, since the events on both sides of it stay in the log.
    fn link(&mut self, one: &Share, other: &Share) {
        if one != other {
            self.links.extend([(one.clone(), other.clone()), (other.clone(), one.clone())]);
        }
    }

    fn undo(&mut self, seq: Seq) {
        self.cash.remove(&seq);
        self.expiry_orders.remove(&seq);
        self.portings.remove(&seq);
        self.hand_back_settlements.remove(&seq);
        self.expiry_moves.remove(&seq);
        if let Some(series) = self.opened_at.remove(&seq) {
            self.openings.remove(&series);
        }
        match self.steps.remove(&seq).map(|step| step.kind) {
            Some(StepKind::Run(applied)) => {
                let id = &applied.run.terms.id;
                self.change(id, |action| {
                    action.run = None;
                    action.is_on_hold = true;
                });
                for contract in self.contracts.values_mut() {
                    if contract.listing.action.as_ref() == Some(id) {
                        contract.is_listed = false;
                    }
                }
            }
            Some(StepKind::Expiry(expiry)) => {
                let key = (expiry.share, expiry.expiry);
                self.expired.remove(&key);
                self.unexpired.insert(key);
            }
            Some(StepKind::Termination(termination)) => {
                self.contracts.entry(termination.contract).and_modify(|contract| {
                    contract.terminated_on = None;
                    contract.was_reinstated = true;
                });
            }
            _ => {}
        }
    }
}
