//! Who gains and who loses in rand, as runs are undone and done again.

use foldhash::HashMap;

use crate::domain::{
    Account, Holder, Member, Money,
    book::{Applied, Book},
    refusal::Refusal,
    run::Differences,
};

row!(
    /// What the runs gave one holder as they stood, and what they give it now.
    MoneyRow {
        member: Member,
        account: Account,
        /// In value, as `value` has it. A close-out that is paid counts as cash alone.
        difference_before: Money,
        difference_after: Money,
        cash_before: Money,
        cash_after: Money,
        /// The change in both together.
        gain: Money,
    }
);

/// What some runs give each holder.
#[derive(Debug, Default)]
pub struct Given(HashMap<Holder, Sums>);

#[derive(Debug, Clone, Copy, Default, PartialEq)]
struct Sums {
    difference: Money,
    cash: Money,
}

impl Given {
    /// They must stand in the book.
    pub fn by<'a>(book: &Book, runs: impl IntoIterator<Item = &'a Applied>) -> Result<Self, Refusal> {
        let mut given = Self::default();
        for applied in runs {
            let unpaid = Differences::again(book, &applied.run, |it| it.to.is_some() || it.price.is_none())?;
            for (holder, difference) in unpaid.by_holder {
                given.0.entry(holder).or_default().difference += difference;
            }
            for cash in book.cash_of(applied)? {
                given.0.entry(cash.holder.clone()).or_default().cash += cash.amount;
            }
        }
        Ok(given)
    }

    /// By holder.
    pub fn changes_to(self, now: Self) -> Vec<MoneyRow> {
        let mut holders = Vec::from_iter(self.0.keys().chain(now.0.keys()));
        holders.sort_unstable();
        holders.dedup();
        let row = |holder: &Holder| {
            let [before, after] = [&self, &now].map(|given| given.0.get(holder).copied().unwrap_or_default());
            (before != after).then(|| MoneyRow {
                member: holder.member().clone(),
                account: holder.account().clone(),
                difference_before: before.difference,
                difference_after: after.difference,
                cash_before: before.cash,
                cash_after: after.cash,
                gain: (after.difference + after.cash) - (before.difference + before.cash),
            })
        };
        holders.into_iter().filter_map(row).collect()
    }
}
