//! A run's entries: what becomes of each position, and then its cash.

use std::sync::Arc;

use super::{Allocated, Differences, cash::Payments};
use crate::domain::{
    Holder, Quantity, Series,
    book::Book,
    event::{Adjustment, CloseOut, Entry, Event, Reopen, Run},
    refusal::Refusal,
};

/// Far smaller than the events that it stands for, which are made as they are asked for.
#[derive(Debug, Clone)]
pub struct Entries {
    pub(super) run: Arc<Run>,
    /// For each of the run's series.
    pub(super) allocations: Vec<Allocated>,
    pub(super) payments: Vec<Payments>,
}

impl Entries {
    /// In the order in which they are recorded.
    pub fn events(&self) -> impl Iterator<Item = Event> {
        let moves = self.positions().flat_map(|(adjustment, holder, before, after)| {
            events(&self.run, adjustment, holder.clone(), before, after)
        });
        let cash =
            self.payments.iter().flat_map(|payments| payments.clone().into_events(self.run.terms.id.clone()));
        moves.flatten().chain(cash)
    }

    /// Of the run's series in this place.
    pub fn allocated(&self, place: usize) -> &Allocated {
        &self.allocations[place]
    }

    pub fn differences(&self, book: &Book) -> Result<Differences, Refusal> {
        let mut differences = Differences::default();
        for (adjustment, allocated) in self.run.series.iter().zip(&self.allocations) {
            differences.add(book, &self.run, adjustment, || Ok(allocated))?;
        }
        Ok(differences)
    }

    /// The holders whose whole position in a series rounds away to nothing.
    pub fn rounded_away(&self) -> impl Iterator<Item = (&Series, &Holder, Quantity)> {
        let lost =
            self.positions().filter(|(adjustment, .., after)| adjustment.to.is_some() && after.is_zero());
        lost.map(|(adjustment, holder, before, _)| (&adjustment.from, holder, before))
    }

    /// Its events, freeing each series' positions as it goes.
    pub fn into_events(self) -> impl Iterator<Item = Event> {
        let Self { run, allocations, payments } = self;
        let action = run.terms.id.clone();
        let entries =
            allocations.into_iter().enumerate().flat_map(move |(place, Allocated { before, after, .. })| {
                let run = run.clone();
                let holders = before.into_iter().zip(after);
                holders.flat_map(move |((holder, before), after)| {
                    events(&run, &run.series[place], holder, before, after)
                })
            });
        entries
            .flatten()
            .chain(payments.into_iter().flat_map(move |payments| payments.into_events(action.clone())))
    }

    fn positions(&self) -> impl Iterator<Item = (&Adjustment, &Holder, Quantity, Quantity)> {
        self.run.series.iter().zip(&self.allocations).flat_map(
            |(adjustment, Allocated { before, after, .. })| {
                before
                    .iter()
                    .zip(after)
                    .map(move |((holder, before), after)| (adjustment, holder, *before, *after))
            },
        )
    }
}

/// The change to a position in its old series, and what it reopens as in the new one.
fn changes(adjustment: &Adjustment, before: Quantity, after: Quantity) -> [Option<Quantity>; 2] {
    if adjustment.closes_out() {
        [Some(-before), (adjustment.to.is_some() && !after.is_zero()).then_some(after)]
    } else {
        [(after != before).then_some(after - before), None]
    }
}

fn events(
    run: &Run,
    adjustment: &Adjustment,
    holder: Holder,
    before: Quantity,
    after: Quantity,
) -> [Option<Event>; 2] {
    let [change, reopened] = changes(adjustment, before, after);
    let series = adjustment.from.clone();
    let reopen = reopened.zip(adjustment.to.clone()).map(|(quantity, to)| {
        let principal = run.principals.get(holder.member()).filter(|_| to.contract() != series.contract());
        match principal.filter(|account| *account != holder.account()) {
            Some(account) => {
                let principal = Holder::new(holder.member().clone(), account.clone());
                Reopen { holder: principal, series: to, quantity, client: Some(holder.clone()) }
            }
            None => Reopen { holder: holder.clone(), series: to, quantity, client: None },
        }
    });
    let change = change.map(|quantity| match adjustment.closes_out() {
        true => Event::PositionClosedOut(CloseOut { holder, series, quantity, value: adjustment.value }),
        false => Event::PositionAdjusted(Entry { holder, series, quantity }),
    });
    [change, reopen.map(Event::PositionReopened)]
}
