//! A ledger in memory. It decides each command twice, on the whole book and on only what the command says
//! that it needs, and the two must agree.

use std::collections::BTreeSet;

use crate::domain::{
    Actor, Date, DealId, Holder, Seq, Series, Share,
    book::{self, Book, Booked, Entered, History, Movement, OtherCodes, Proposed, Reference, Span, Subject},
    decide::{self, Decision, Journal},
    event::{Event, Record, Topic},
    refusal::Refusal,
};

#[derive(Clone)]
pub struct Memory {
    pub today: Date,
    pub book: Book,
    pub proposals: Vec<Proposed>,
    /// What a database would find to compare each share's first close with.
    pub references: Vec<(Share, Reference)>,
    log: Vec<(Seq, Actor, Record)>,
    holders: BTreeSet<Holder>,
}

impl Memory {
    pub fn new(today: Date) -> Self {
        let (proposals, references, log, holders) = Default::default();
        Self { today, book: Book::default(), proposals, references, log, holders }
    }

    /// Saves nothing. It panics if the two decisions differ.
    pub fn decide<D: Decision>(&self, actor: &Actor, decision: &D) -> Result<(D::Answer, Journal), Refusal> {
        let subjects = decision.needs().subjects;
        let whole =
            decide::run(decision, self.beside_facts(self.book.clone(), &subjects), actor.clone(), self.today);
        let part = decide::run(decision, self.load(decision), actor.clone(), self.today);
        let outcome = |result: &Result<(D::Answer, Journal), Refusal>| match result {
            Ok((_, journal)) => Ok((records(journal), journal.warnings.clone())),
            Err(refusal) => Err(refusal.clone()),
        };
        assert_eq!(
            outcome(&part),
            outcome(&whole),
            "what it needs (left) and the whole book (right) decide differently"
        );
        whole
    }

    pub fn save(&mut self, journal: &Journal) {
        for record in records(journal) {
            self.append(journal.records.authors().of(&record.event), record);
        }
        self.book.set_shares_in_breach(journal.book.shares_in_breach().clone());
    }

    /// With no check, so that a test can also make what release 1 did.
    pub fn append(&mut self, actor: &Actor, record: Record) {
        let seq = self.book.head().next();
        self.book.apply(seq, actor, &record);
        record.event.for_each_leg(|(_, holder, _)| self.holders.extend([holder.clone()]));
        match &record.event {
            Event::ProposalMade(made) => {
                self.proposals.push(Proposed { proposal: Entered::new(&**made, actor, seq), approved: None });
            }
            Event::ProposalApproved(verdict) | Event::ProposalRejected(verdict) => {
                let proposed =
                    self.proposals.iter_mut().find(|it| it.proposal.seq == verdict.proposal).unwrap();
                proposed.approved = Some(matches!(record.event, Event::ProposalApproved(_)));
            }
            _ => {}
        }
        self.log.push((seq, actor.clone(), record));
    }

    /// What the store finds in its projections, and not by folding.
    fn beside_facts(&self, mut book: Book, subjects: &BTreeSet<Subject>) -> Book {
        book.set_waiting(self.proposals.iter().filter(|proposed| proposed.is_waiting()).cloned().collect());
        for (share, reference) in &self.references {
            book.set_reference(share.clone(), *reference);
        }
        for subject in subjects {
            if let Subject::SeriesDue(_) = subject {
                let open = self.book.loaded_movements().filter(|(series, _)| self.is_open(series));
                book.set_first_open_expiry(open.filter_map(|(series, _)| series.expiry()).min());
            }
            if let Subject::Party(party) = subject
                && self.holders.iter().any(|holder| party.includes(holder))
            {
                book.set_seen(party.clone());
            }
        }
        book
    }

    /// No more than was asked for.
    fn load(&self, decision: &impl Decision) -> Book {
        let needs = decision.needs();
        let mut book = Book::part(self.book.head(), &needs);
        let ids: Vec<&DealId> = needs.deals.iter().map(|deal| deal.id()).chain(&needs.deal_ids).collect();
        self.load_deals(&mut book, &ids);
        let dealt =
            book.deals_after(Seq::ZERO).map(|it| Subject::Contract(it.deal.series().contract().clone()));
        let subjects: Vec<Subject> = dealt.chain(needs.subjects.clone()).collect();
        let named = subjects.iter().flat_map(|subject| self.shares_of(subject));
        let shares: BTreeSet<Share> = named.flat_map(|share| self.book.related(&share).unwrap()).collect();
        self.fold(&mut book, |record| match record.event.topic() {
            Topic::Share(share) => shares.contains(share) && !self.is_spent(record, needs.first_day),
            Topic::Expiry(share) => shares.contains(share) && !needs.skips_old_expiries,
            Topic::Account => needs.subjects.contains(&Subject::Register),
            Topic::Batch | Topic::IncompleteBatch => needs.subjects.contains(&Subject::Batches),
            topic => matches!(topic, Topic::Market | Topic::Seal),
        });
        book.set_other_codes(self.other_codes(&shares));
        book.set_shares_in_breach(&shares & self.book.shares_in_breach());
        book.set_shares(shares.clone());
        let mut book = self.beside_facts(book, &needs.subjects);

        let mut span = decide::span(decision, &book, self.today).unwrap();
        self.load_positions(&mut book, &span);
        if let Some(first) = book.set_first_expiry(&span) {
            self.fold(&mut book, |record| {
                matches!(record.event.topic(), Topic::Expiry(share) if shares.contains(share))
                    && record.effective_on >= first
            });
        }
        book.set_booked_expiries(self.book.expiries_near(&span.expiries).unwrap());
        if span.expiring.is_some() {
            book.loaded_movements()
                .filter_map(|(series, _)| series.expiry())
                .for_each(|day| span.add_closes(day));
        }
        // The book itself refuses a question about an earlier close, or a price of another day.
        self.fold(
            &mut book,
            |record| matches!(record.event.topic(), Topic::Close(share) | Topic::Price(share) if shares.contains(share)),
        );
        for run in book.runs_with_cash_in(&span) {
            for cash in self.book.cash_of(self.book.loaded_step(run).unwrap().applied().unwrap()).unwrap() {
                book.add_cash(run, cash.clone());
            }
        }
        book.set_has_prices(self.book.has_prices().unwrap());
        book.set_span(span);
        book
    }

    fn is_spent(&self, record: &Record, first_day: Option<Date>) -> bool {
        let action = record.event.action().and_then(|id| self.book.find_action(id).unwrap());
        let lawful = action.filter(|it| !self.book.shares_in_breach().contains(&it.terms().share));
        lawful.and_then(|it| self.book.spent_on(it)).is_some_and(|last| Some(last) < first_day)
    }

    fn fold(&self, book: &mut Book, is_wanted: impl Fn(&Record) -> bool) {
        for (seq, actor, record) in self.log.iter().filter(|(.., record)| is_wanted(record)) {
            book.apply_fact(*seq, actor, record);
        }
    }

    fn shares_of(&self, subject: &Subject) -> Vec<Share> {
        let book = &self.book;
        let of_actions =
            |actions: Vec<&book::Action>| actions.iter().map(|it| it.terms().share.clone()).collect();
        let of_series = |is_wanted: &dyn Fn(&Series, &[Movement]) -> bool| {
            let wanted = book.loaded_movements().filter(|(series, movements)| is_wanted(series, movements));
            wanted.map(|(series, _)| book.loaded_share_of(series).unwrap().clone()).collect()
        };
        match subject {
            Subject::Share(share) => vec![share.clone()],
            Subject::Contract(code) => match book.find_contract(code).unwrap() {
                Some(contract) => vec![contract.listing.share.clone()],
                None => of_actions(book.pending_actions().unwrap()),
            },
            Subject::Action(id) => of_actions(Vec::from_iter(book.find_action(id).unwrap())),
            Subject::EveryShare => Vec::from_iter(book.loaded_shares()),
            Subject::ActionsDue(date) => of_actions(book.actions_due(*date).unwrap()),
            Subject::PendingActions => of_actions(book.pending_actions().unwrap()),
            Subject::ActionsOwing => of_actions(book.actions_owing().unwrap()),
            Subject::ActionsAround(date) => of_actions(book.actions_around(*date).unwrap()),
            Subject::SeriesDue(date) => of_series(&|series, _| {
                !series.outlives(*date)
                    && (series.is_live_on(book.first_unordered_expiry()) || self.is_open(series))
            }),
            Subject::DormantContracts => {
                let is_dormant = |it: &&book::Contract| {
                    book.series_in(&it.listing.code, Date::MIN)
                        .unwrap()
                        .iter()
                        .all(|series| !self.is_open(series))
                };
                let live = book.live_temporary_contracts().unwrap().into_iter();
                live.filter(is_dormant).map(|it| it.listing.share.clone()).collect()
            }
            Subject::HeldBy(party, date) => of_series(&|series, movements| {
                book.positions(series, *date).unwrap().iter().any(|(holder, _)| party.includes(holder))
                    || movements.iter().any(|it| it.date == *date && party.includes(&it.holder))
            }),
            Subject::Breaches => Vec::from_iter(book.shares_in_breach().clone()),
            Subject::Batches
            | Subject::BatchesOn(_)
            | Subject::Codes
            | Subject::Party(_)
            | Subject::Proposals
            | Subject::Register => Vec::new(),
        }
    }

    fn is_open(&self, series: &Series) -> bool {
        !self.book.positions(series, Date::MAX).unwrap().is_empty()
    }

    fn other_codes(&self, shares: &BTreeSet<Share>) -> OtherCodes {
        let mut codes = OtherCodes::default();
        let others = self.book.loaded_contracts().filter(|it| !shares.contains(&it.listing.share));
        codes.taken.extend(others.map(|it| it.listing.code.clone()));
        for terms in self.book.pending_actions().unwrap().iter().map(|action| action.terms()) {
            let promised = terms.new_codes.values().filter(|_| !shares.contains(&terms.share));
            codes.promised.extend(promised.map(|code| (code.clone(), terms.id.clone())));
        }
        codes
    }

    fn load_deals(&self, book: &mut Book, ids: &[&DealId]) {
        book.set_deal_ids(ids.iter().copied().cloned().collect());
        for id in ids {
            let all: Vec<Booked> = self.book.booked_under(id).unwrap().cloned().collect();
            self.fold(book, |record| all.iter().any(|booked| record.event.ends() == Some(booked.seq)));
            for booked in all {
                book.add_deal(booked);
            }
        }
    }

    fn load_positions(&self, book: &mut Book, span: &Span) {
        let mut ids = Vec::new();
        for (series, movements) in self.book.loaded_movements() {
            let Some(share) = book.loaded_share_of(series) else { continue };
            let Some(since) = span.start_of(series, Some(share), self.is_open(series)) else { continue };
            let (earlier, mut loaded): (Vec<_>, Vec<_>) =
                movements.iter().cloned().partition(|it| it.date < since);
            for Movement { source, date, .. } in &loaded {
                let Record { event, cause, .. } = &self.log[source.0 as usize - 1].2;
                let is_bulk = matches!(event, Event::TradeBooked(_)) && cause.is_none();
                if !is_bulk || span.trades.is_some_and(|from| *date >= from) {
                    ids.extend(self.book.loaded_deal(*source).map(|deal| deal.id()));
                }
            }
            let brought_forward = book::net(earlier.iter().map(|it| (&it.holder, it.quantity)));
            loaded.extend(brought_forward.into_iter().map(|(holder, quantity)| Movement {
                holder,
                quantity,
                date: Date::MIN,
                source: Seq::ZERO,
            }));
            book.set_history(series.clone(), History::new(since, !earlier.is_empty(), loaded));
        }
        ids.dedup();
        self.load_deals(book, &ids);
        for id in &span.nominated_runs {
            let applied = self.book.applied(id).unwrap().unwrap();
            for reopen in self.book.reopened_for_clients(applied).unwrap() {
                book.add_reopened_for_client(applied.seq, reopen.clone());
            }
        }
    }
}

pub fn records(journal: &Journal) -> Vec<Record> {
    journal.records.clone().in_order().collect()
}
