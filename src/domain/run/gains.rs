//! Who gains by a run and who loses, over all its series.

use std::borrow::Borrow;

use foldhash::HashMap;
use schemars::JsonSchema;
use serde::Serialize;

use super::value::{Allocated, Valuation, ValuedAt};
use crate::domain::{
    Account, Holder, Member, Money,
    book::Book,
    event::{Adjustment, Run},
    refusal::Refusal,
};

/// Of the winners, and of the losers.
const MOST_AFFECTED: usize = 5;

/// Each holder's differences in value, added up.
#[derive(Debug, Default)]
pub struct Differences {
    pub by_holder: HashMap<Holder, Money>,
    unvalued: usize,
}

impl Differences {
    /// Of a run that is recorded, in the series that are wanted.
    pub fn again(book: &Book, run: &Run, is_wanted: impl Fn(&Adjustment) -> bool) -> Result<Self, Refusal> {
        let mut differences = Self::default();
        for adjustment in run.series.iter().filter(|adjustment| is_wanted(adjustment)) {
            differences.add(book, run, adjustment, || Allocated::again(book, run, adjustment))?;
        }
        Ok(differences)
    }

    /// `allocated` is asked only for a series that has a value.
    pub(super) fn add<A: Borrow<Allocated>>(
        &mut self,
        book: &Book,
        run: &Run,
        adjustment: &Adjustment,
        allocated: impl FnOnce() -> Result<A, Refusal>,
    ) -> Result<(), Refusal> {
        let Some(valued_at) = ValuedAt::of(book, run, adjustment)? else {
            self.unvalued += 1;
            return Ok(());
        };
        let allocated = allocated()?;
        let valuation = Valuation::of(run, adjustment, allocated.borrow());
        let amounts = valuation.differences(valued_at.price());
        self.unvalued += usize::from(amounts.is_none());
        for (holder, amount) in valuation.allocated.holders().zip(amounts.unwrap_or_default()) {
            *self.by_holder.entry(holder.clone()).or_default() += amount;
        }
        Ok(())
    }
}

#[derive(Debug, Default, Serialize, JsonSchema)]
pub struct Gains {
    /// What the holders who gain in value gain between them, before any cash.
    pub gross_gains: Money,
    /// The same for those who lose, as a sum above zero.
    pub gross_losses: Money,
    /// The five who gain most, and the five who lose most.
    pub most_affected: Vec<AffectedRow>,
    /// How many series these leave out, since they have no price.
    pub unvalued_series: usize,
}

row!(AffectedRow { member: Member, account: Account, difference: Money });

impl From<Differences> for Gains {
    fn from(Differences { by_holder, unvalued }: Differences) -> Self {
        let mut all = Vec::from_iter(by_holder.into_iter().filter(|(_, difference)| !difference.is_zero()));
        all.sort_unstable_by(|(one, first), (other, second)| second.cmp(first).then_with(|| one.cmp(other)));
        let (winners, losers) =
            all.split_at(all.partition_point(|(_, difference)| *difference > Money::ZERO));
        let total =
            |holders: &[(Holder, Money)]| holders.iter().map(|(_, difference)| *difference).sum::<Money>();
        let most =
            winners.iter().take(MOST_AFFECTED).chain(&losers[losers.len().saturating_sub(MOST_AFFECTED)..]);
        let row = |(holder, difference): &(Holder, Money)| AffectedRow {
            member: holder.member().clone(),
            account: holder.account().clone(),
            difference: *difference,
        };
        Self {
            gross_gains: total(winners),
            gross_losses: -total(losers),
            most_affected: most.map(row).collect(),
            unvalued_series: unvalued,
        }
    }
}
