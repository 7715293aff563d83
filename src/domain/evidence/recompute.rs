//! Works each recorded run out again, by its own version of the rules, from the inputs and LDT positions
//! that the log itself gives.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;

use super::{Broken, Envelope};
use crate::domain::{
    ContractCode, Date, Holder, Seq, Share,
    book::{ActionStatus, Book, Movement},
    event::{Event, Prices, Record, Run},
    run::{self, Plan},
};

/// The runs in a log, found ahead of the replay.
pub type Runs = BTreeMap<Seq, Cut>;

/// Which positions a run reads.
#[derive(Debug)]
pub struct Cut {
    pub share: Share,
    /// Whose close it takes.
    pub priced_share: Share,
    pub ldt: Date,
    /// Those that it adjusts or pays. A correction may have moved one there from another share.
    pub contracts: BTreeSet<ContractCode>,
}

impl Cut {
    pub fn of(run: &Run) -> Self {
        let contracts = run.counted().map(|(series, _)| series.contract().clone()).collect();
        Self {
            share: run.terms.share.clone(),
            priced_share: run.terms.priced_share().clone(),
            ldt: run.ldt,
            contracts,
        }
    }
}

/// The LDTs of runs that are still to come.
type Ldts = BTreeMap<Seq, Date>;

/// A run that cannot be read is left for the replay, which names the first fault.
pub fn runs_among(events: impl IntoIterator<Item = Envelope>) -> Runs {
    let cut = |event: Envelope| match event.open().ok()?.1.event {
        Event::ActionApplied(run) => Some((event.seq, Cut::of(&run))),
        _ => None,
    };
    events.into_iter().filter_map(cut).collect()
}

/// Keeps only the positions that a run still to come will need, so its memory does not grow with the log.
pub struct Recompute {
    by_share: BTreeMap<Share, Ldts>,
    by_contract: BTreeMap<ContractCode, Ldts>,
    holders: HashSet<Holder>,
    /// The run in hand, and the events that must follow it.
    expected: Option<(Seq, Box<dyn Iterator<Item = Event> + Send>)>,
    pub runs: usize,
}

impl Recompute {
    pub fn new(runs: Runs) -> Self {
        let mut by_share: BTreeMap<Share, Ldts> = BTreeMap::new();
        let mut by_contract: BTreeMap<ContractCode, Ldts> = BTreeMap::new();
        for (seq, Cut { share, ldt, contracts, .. }) in runs {
            by_share.entry(share).or_default().insert(seq, ldt);
            for code in contracts {
                by_contract.entry(code).or_default().insert(seq, ldt);
            }
        }
        Self { by_share, by_contract, holders: HashSet::default(), expected: None, runs: 0 }
    }

    /// `book` holds the facts before `seq`.
    pub fn follow(&mut self, book: &mut Book, seq: Seq, record: &Record) -> Result<(), Broken> {
        self.check_entry(book, seq, record)?;
        if let Event::ActionApplied(run) = &record.event {
            let broken =
                |fault| Broken { seq, fault: format!("records a run of {} that {fault}", run.terms.id) };
            let plan = plan(book, run).map_err(broken)?;
            if record.effective_on != run.terms.ex_date {
                return Err(broken("is not dated on its ex-date".into()));
            }
            self.expected = Some((seq, Box::new(plan.into_events())));
            self.forget(seq, run);
            self.runs += 1;
        }
        self.keep_legs(book, record);
        Ok(())
    }

    /// Whether a run may pay on these prices. It goes by contract too, since a correction may change a contract's share.
    pub fn wants(&self, Prices { share, date, prices, .. }: &Prices) -> bool {
        let of_contracts = prices.iter().filter_map(|(series, _)| self.by_contract.get(series.contract()));
        self.by_share.get(share).into_iter().chain(of_contracts).flat_map(Ldts::values).any(|ldt| ldt == date)
    }

    fn forget(&mut self, seq: Seq, run: &Run) {
        let Cut { share, contracts, .. } = Cut::of(run);
        self.by_share.entry(share).or_default().remove(&seq);
        for code in contracts {
            self.by_contract.entry(code).or_default().remove(&seq);
        }
    }

    /// The log must not stop short of a run's entries.
    pub fn finish(&mut self, end: Seq) -> Result<(), Broken> {
        let Some((run, mut events)) = self.expected.take() else { return Ok(()) };
        match events.next() {
            Some(event) => Err(differs(end.next(), run, Some(&event))),
            None => Ok(()),
        }
    }

    fn check_entry(&mut self, book: &Book, seq: Seq, record: &Record) -> Result<(), Broken> {
        if let Some((run, events)) = &mut self.expected
            && let Some(event) = events.next()
        {
            let date = book.loaded_step(*run).map(|step| step.date);
            let agrees =
                record.cause == Some(*run) && Some(record.effective_on) == date && record.event == event;
            return if agrees { Ok(()) } else { Err(differs(seq, *run, Some(&event))) };
        }
        self.expected = None;
        let is_entry = matches!(
            record.event,
            Event::PositionAdjusted(_)
                | Event::PositionClosedOut(_)
                | Event::PositionReopened(_)
                | Event::CashPaid(_)
        );
        let claims_run = record
            .cause
            .and_then(|cause| book.loaded_step(cause))
            .is_some_and(|step| step.applied().is_some());
        if is_entry || claims_run { Err(differs(seq, record.cause.unwrap_or(seq), None)) } else { Ok(()) }
    }

    fn keep_legs(&mut self, book: &mut Book, record: &Record) {
        record.event.for_each_leg(|(series, holder, quantity)| {
            // Between two LDTs, the day of a movement makes no difference.
            let of_share = book.loaded_share_of(series).map(|share| self.by_share.get(share));
            let of_contract = self.by_contract.get(series.contract());
            let next_cut = |date: Date| {
                let Some(of_share) = of_share else { return Some(date) };
                let ldts = of_share.into_iter().chain(of_contract).flat_map(Ldts::values).copied();
                ldts.filter(|ldt| date <= *ldt).min().filter(|ldt| series.outlives(*ldt))
            };
            let Some(date) = next_cut(record.effective_on) else { return };
            let holder = match self.holders.get(holder) {
                Some(known) => known.clone(),
                None => {
                    self.holders.insert(holder.clone());
                    holder.clone()
                }
            };
            book.add_netted(series, Movement { holder, quantity, date, source: Seq::ZERO }, next_cut);
        });
    }
}

fn plan(book: &Book, run: &Run) -> Result<Plan, String> {
    let refused = |refusal| format!("the rules refuse: {refusal}");
    let action = book.action(&run.terms.id).map_err(refused)?;
    if action.status() != ActionStatus::Announced {
        return Err(format!("was {} by then", action.status()));
    }
    let inputs = run::inputs(book, action, None).map_err(refused)?;
    let plan = Plan::new(book, inputs, run.rules).map_err(refused)?;
    match run.differences(&plan.run).join(", ") {
        parts if parts.is_empty() => Ok(plan),
        parts => Err(format!("its inputs and the LDT positions do not give: they differ in {parts}")),
    }
}

fn differs(seq: Seq, run: Seq, expected: Option<&Event>) -> Broken {
    let expected =
        expected.map_or("no such entry".into(), |event| format!("{} {}", event.name(), event.encode()));
    Broken {
        seq,
        fault: format!("differs from the run at seq {run}, which worked out again gives {expected}"),
    }
}
