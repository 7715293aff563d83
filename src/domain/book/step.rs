//! Steps: the consequences that the ledger works out itself.

use std::sync::Arc;

use super::{Action, Book, Entered, Subject};
use crate::domain::{
    ActionId, Actor, Date, Seq, Series, Share, day_after,
    event::{Announcement, ExerciseAtExpiry, Expiry, Listing, MovedExpiry, Run, Termination},
    refusal::Loaded,
};

#[derive(Debug, Clone)]
pub struct Step {
    pub share: Share,
    pub date: Date,
    /// The order to the whole market that it carries out.
    pub order: Option<Seq>,
    pub kind: StepKind,
}

/// The order of things within a business day.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    Run,
    Deals,
    Porting,
    ExpiryMove,
    Expiry,
    Termination,
}

pub type Moment = (Date, Phase);

#[derive(Debug, Clone)]
pub enum StepKind {
    Run(Box<Applied>),
    Porting,
    ExpiryMove(MovedExpiry),
    /// It comes just before its expiry.
    Exercise(Box<ExerciseAtExpiry>),
    Expiry(Expiry),
    Termination(Termination),
}

/// A run, with its inputs as they were entered.
#[derive(Debug, Clone)]
pub struct Applied {
    pub run: Arc<Run>,
    pub seq: Seq,
    pub by: Actor,
    pub announcement: Option<Entered<Announcement>>,
}

impl Step {
    pub fn moment(&self) -> Moment {
        let phase = match self.kind {
            StepKind::Run(_) => Phase::Run,
            StepKind::Porting => Phase::Porting,
            StepKind::ExpiryMove(_) => Phase::ExpiryMove,
            StepKind::Exercise(_) | StepKind::Expiry(_) => Phase::Expiry,
            StepKind::Termination(_) => Phase::Termination,
        };
        (self.date, phase)
    }

    /// The first day whose book it reads. A run reads what the close of LDT left.
    pub fn first_day(&self) -> Date {
        match &self.kind {
            StepKind::Run(applied) => day_after(applied.run.ldt),
            _ => self.expiry_day().unwrap_or(self.date),
        }
    }

    pub fn expiry_day(&self) -> Option<Date> {
        match &self.kind {
            StepKind::Exercise(exercise) => Some(exercise.expiry),
            StepKind::Expiry(expiry) => Some(expiry.expiry),
            _ => None,
        }
    }

    pub fn exercise(&self) -> Option<&ExerciseAtExpiry> {
        match &self.kind {
            StepKind::Exercise(exercise) => Some(exercise),
            _ => None,
        }
    }

    pub fn applied(&self) -> Option<&Applied> {
        match &self.kind {
            StepKind::Run(applied) => Some(applied),
            _ => None,
        }
    }
}

impl Book {
    /// The steps that stand on a share and on those related to it, in the order of the log.
    pub fn related_steps(&self, share: &Share) -> Loaded<Vec<(Seq, &Step)>> {
        self.require_expiries(Date::MIN)?;
        let related = self.related(share)?;
        Ok(self.loaded_steps().filter(|(_, step)| related.contains(&step.share)).collect())
    }

    /// The runs among them, in ex-date order.
    pub fn related_runs(&self, share: &Share) -> Loaded<Vec<&Applied>> {
        let related = self.related(share)?;
        Ok(self.runs(|run| related.contains(&run.terms.share)))
    }

    /// The runs that have adjusted this share, in ex-date order.
    pub fn adjustments_of(&self, share: &Share) -> Loaded<Vec<&Run>> {
        self.require_share(share)?;
        Ok(self.adjusting_runs(share))
    }

    /// All its runs, whether or not they adjusted it.
    pub fn runs_on(&self, share: &Share) -> Loaded<Vec<&Applied>> {
        self.require_share(share)?;
        Ok(self.runs_of(self.ever_on(share), |run| run.terms.share == *share))
    }

    /// The expiry day whose options were exercised, or found to be out of the money, at this close.
    pub fn expiry_resting_on_close(&self, share: &Share, date: Date) -> Loaded<Option<Date>> {
        let is_option_on_share = |series: &Series| {
            let listing = self.contracts.get(series.contract()).map(|contract| &contract.listing);
            series.kind().is_option()
                && listing.is_some_and(|listing| self.deliverable(listing, date).shares.contains_key(share))
        };
        let rests_on_close = |step: &&Step| match &step.kind {
            StepKind::Exercise(exercise) => exercise.closes.contains_key(share),
            StepKind::Expiry(expiry) => {
                let order = step.order.and_then(|order| self.expiry_orders.get(&order));
                order.is_some_and(|order| !order.exercise && !order.lapse)
                    && expiry.series.iter().any(is_option_on_share)
            }
            _ => false,
        };
        let steps = self.related_steps(share)?.into_iter().map(|(_, step)| step);
        Ok(steps.filter(|step| step.date == date).find(rests_on_close).and_then(Step::expiry_day))
    }

    /// The action's run that stands.
    pub fn applied(&self, id: &ActionId) -> Loaded<Option<&Applied>> {
        Ok(self.find_action(id)?.and_then(|action| self.run_of(action)))
    }

    /// Its run, if that stands and put new positions in a principal account. Such an action is never spent.
    pub fn nominated_run(&self, id: &ActionId) -> Option<&Applied> {
        self.run_of(self.actions.get(id)?).filter(|applied| !applied.run.principals.is_empty())
    }

    pub fn run_of(&self, action: &Action) -> Option<&Applied> {
        self.steps.get(&action.run?)?.applied()
    }

    /// The run by which the contract's share ceased to exist. A basket outlives any one of its shares.
    pub fn ended_by(&self, listing: &Listing) -> Option<&Run> {
        let ends_it = |run: &&Run| {
            run.terms.share_outcome().ends_the_share() && listing.listed_on < Some(run.terms.ex_date)
        };
        self.adjusting_runs(&listing.share).into_iter().find(ends_it).filter(|_| listing.basket.is_none())
    }

    /// The runs that changed what the contract delivers, in ex-date order.
    pub fn basket_runs(&self, listing: &Listing) -> Vec<&Run> {
        let runs = self.runs(|run| run.baskets.iter().any(|change| change.contract == listing.code));
        runs.into_iter().map(|applied| &*applied.run).collect()
    }

    /// Whether `expire` has closed the share's series of this expiry day.
    pub fn is_expired(&self, share: &Share, expiry: Option<Date>) -> Loaded<bool> {
        self.require_share(share)?;
        let Some(day) = expiry else { return Ok(false) };
        self.require_expiries(day)?;
        Ok(self.expired.contains(&(share.clone(), day)))
    }

    /// Whether that expiry was undone, and has not been done again. A batch does not expire it.
    pub fn is_expiry_on_hold(&self, share: &Share, expiry: Date) -> Loaded<bool> {
        self.require_share(share)?;
        self.require_expiries(Date::MIN)?;
        Ok(self.unexpired.contains(&(share.clone(), expiry)))
    }

    /// The day on which the share's series of this expiry day are closed. One that falls between an LDT and
    /// its ex-date is no business day, and waits for the run.
    pub fn closing_day(&self, share: &Share, expiry: Date) -> Loaded<Date> {
        self.require_share(share)?;
        let moves_them = |run: &Run| {
            let is_reached =
                run.terms.share == *share || run.terms.share_outcome().successor() == Some(share);
            is_reached && run.series.iter().any(|adjustment| adjustment.from.expiry() == Some(expiry))
        };
        let runs = self.runs(|run| expiry < run.terms.ex_date && moves_them(run));
        Ok(runs.last().map_or(expiry, |applied| applied.run.terms.ex_date))
    }

    pub fn all_steps(&self) -> Loaded<impl Iterator<Item = (Seq, &Step)>> {
        self.require(&Subject::EveryShare)?;
        self.require_expiries(Date::MIN)?;
        Ok(self.loaded_steps())
    }

    pub fn loaded_steps(&self) -> impl Iterator<Item = (Seq, &Step)> {
        self.steps.iter().map(|(seq, step)| (*seq, step))
    }

    pub fn loaded_step(&self, seq: Seq) -> Option<&Step> {
        self.steps.get(&seq)
    }

    /// In ex-date order.
    pub fn loaded_runs(&self) -> Vec<&Applied> {
        self.runs(|_| true)
    }

    fn adjusting_runs(&self, share: &Share) -> Vec<&Run> {
        let runs = self.runs_of(self.ever_on(share), |run| run.adjusts(share));
        runs.into_iter().map(|applied| &*applied.run).collect()
    }

    pub(super) fn runs(&self, is_wanted: impl Fn(&Run) -> bool) -> Vec<&Applied> {
        self.runs_of(self.actions.values(), is_wanted)
    }

    pub(super) fn runs_of<'a>(
        &'a self,
        actions: impl Iterator<Item = &'a Action>,
        is_wanted: impl Fn(&Run) -> bool,
    ) -> Vec<&'a Applied> {
        let standing = actions.filter_map(|action| self.run_of(action));
        let mut runs: Vec<&Applied> = standing.filter(|applied| is_wanted(&applied.run)).collect();
        runs.sort_by_key(|applied| (applied.run.terms.ex_date, applied.seq));
        runs
    }
}
