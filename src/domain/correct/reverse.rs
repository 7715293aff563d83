//! A reversal is the first step of a restatement alone, for a run on which nothing rests.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    effect::{Change, Effect, Given, Rerun},
    undo,
};
use crate::domain::{
    ActionId, ContractCode, Reason, Seq, Series,
    book::{Book, Booked, Opened, Phase, Span, Step, StepKind},
    day_after,
    decide::Journal,
    event::{Dividend, Run},
    refusal::{Loaded, Refusal},
    terms::Substitution,
};

pub fn span(facts: &Book, id: &ActionId) -> Loaded<Span> {
    let mut span = Span::default();
    if let Some(run) = facts.applied(id)?.map(|applied| &applied.run) {
        span.add_shares(facts.related(&run.terms.share)?, day_after(run.ldt));
        span.add_trades(day_after(run.ldt));
        span.add_closes(run.ldt);
        span.prices.insert(run.ldt);
    }
    Ok(span)
}

pub fn reverse(
    journal: &mut Journal,
    id: &ActionId,
    reason: &Reason,
    effect: &mut Effect,
) -> Result<(), Refusal> {
    let book = &journal.book;
    let Some(run) = book.applied(id)?.map(|applied| applied.run.clone()) else {
        return if book.action(id)?.runs > 0 {
            Ok(())
        } else {
            Err(Refusal::NotApplied { action: id.clone() })
        };
    };
    let starts: BTreeMap<_, _> = book
        .related(&run.terms.share)?
        .into_iter()
        .map(|share| (share, (run.terms.ex_date, Phase::Run)))
        .collect();
    let later = undo::steps_in(book, &starts)?;
    if let Some(record) = first_dependant(book, &run, &later)? {
        return Err(Refusal::RunInUse { action: id.clone(), record });
    }
    // Later runs that adjusted nothing go too, so that all can be applied again in order.
    let runs =
        later.into_iter().filter(|(_, step)| step.applied().is_some() && step.share == run.terms.share);
    let runs: Vec<_> = runs.map(|(seq, step)| (seq, step.clone())).collect();
    effect.money =
        Given::by(book, runs.iter().filter_map(|(_, step)| step.applied()))?.changes_to(Given::default());
    let cause = undo::begin(journal, Some(id), reason, Some(run.terms.ex_date));
    for (seq, step) in &runs {
        undo::step(journal, cause, *seq, step)?;
    }
    for applied in runs.iter().filter_map(|(_, step)| step.applied()) {
        let action = applied.run.terms.id.clone();
        let ex_date = applied.run.terms.ex_date;
        effect.changes.push(Change::Reverse(action.clone()));
        effect.runs.push(Rerun { action, ex_date, old: Some(applied.clone()), new: None });
    }
    match journal.new_breaches()?.first() {
        Some(breach) => {
            Err(Refusal::RunInUse { action: id.clone(), record: format!("without it, {}", breach.fault) })
        }
        None => Ok(()),
    }
}

/// In words, the first thing that was built on the run's results.
fn first_dependant(book: &Book, run: &Run, later: &[(Seq, &Step)]) -> Loaded<Option<String>> {
    let results = Results::of(book, run)?;
    if let Some(step) = later.iter().find_map(|(_, step)| results.used_by(step)) {
        return Ok(Some(step));
    }
    if let Some(series) = book.exercised_since(run)? {
        return Ok(Some(format!("the exercise of {series}")));
    }
    let related = book.related(&run.terms.share)?;
    for Booked { deal, .. } in book.deals_on(&related, day_after(run.ldt))? {
        if results.is_new(deal.series()) {
            return Ok(Some(deal.to_string()));
        }
    }
    for share in &related {
        for Opened { opening, .. } in book.openings_on(share)? {
            if results.listed.contains(opening.series.contract()) {
                return Ok(Some(format!("the opening of {}", opening.series)));
            }
        }
    }
    Ok(None)
}

/// What a run changed or made.
struct Results<'a> {
    run: &'a Run,
    touched: BTreeSet<&'a Series>,
    reopened: BTreeSet<&'a Series>,
    listed: BTreeSet<&'a ContractCode>,
}

impl<'a> Results<'a> {
    fn of(book: &'a Book, run: &'a Run) -> Loaded<Self> {
        let listed = book.listed_by(&run.terms.id)?.into_iter().map(|listing| &listing.code).collect();
        let mut results = Self { run, touched: BTreeSet::new(), reopened: BTreeSet::new(), listed };
        for adjustment in &run.series {
            results.touched.insert(&adjustment.from);
            results.touched.extend(&adjustment.to);
            if adjustment.closes_out() {
                results.reopened.extend(&adjustment.to);
            }
        }
        Ok(results)
    }

    fn is_new(&self, series: &Series) -> bool {
        self.reopened.contains(series) || self.listed.contains(series.contract())
    }

    /// The step in words, if it rests on them.
    fn used_by(&self, step: &Step) -> Option<String> {
        match &step.kind {
            StepKind::Run(other) if self.are_used_by(&other.run) => {
                Some(format!("the run of {}", other.run.terms.id))
            }
            StepKind::Porting if !self.touched.is_empty() => Some(format!("the porting of {}", step.date)),
            StepKind::ExpiryMove(moved) if moved.series.iter().any(|it| self.touched.contains(&it.from)) => {
                Some(format!("the expiry move of {}", step.date))
            }
            StepKind::Expiry(expiry) if expiry.series.iter().any(|series| self.touched.contains(series)) => {
                Some(format!("the expiry of {}", step.date))
            }
            StepKind::Termination(ended) if self.reach(&ended.contract) => {
                Some(format!("the termination of {}", ended.contract))
            }
            _ => None,
        }
    }

    fn are_used_by(&self, other: &Run) -> bool {
        if other.terms.id == self.run.terms.id {
            return false;
        }
        let builds_on_basket = |change: &Substitution| {
            let has_changed = self.run.baskets.iter().any(|own| own.contract == change.contract);
            self.listed.contains(&change.contract) || (has_changed && other.ldt > self.run.ldt)
        };
        let is_paid_on_results = |Dividend { series, .. }: &Dividend| {
            self.reach(series.contract())
                || self.run.baskets.iter().any(|own| own.contract == *series.contract())
        };
        other.adjusts(&self.run.terms.share)
            || (other.terms.share == self.run.terms.share && !other.paid.is_zero())
            || (other.ldt > self.run.ldt && other.dividends.iter().any(is_paid_on_results))
            || other.baskets.iter().any(builds_on_basket)
            || other.series.iter().any(|adjustment| self.is_new(&adjustment.from))
    }

    fn reach(&self, code: &ContractCode) -> bool {
        self.listed.contains(code) || self.touched.iter().any(|series| series.contract() == code)
    }
}
