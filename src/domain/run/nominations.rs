//! Where each member's new positions go.

use std::collections::BTreeMap;

use crate::domain::{
    Account, Date, Member,
    book::{Action, Book},
    event::Run,
    refusal::Loaded,
};

row!(
    /// A member that holds a position which the action adjusts.
    NominationRow {
        member: Member,
        /// The account that receives its new positions. Null where they stay with each client.
        principal: Option<Account>,
        /// The day of its nomination, if it has made one.
        date: Option<Date>,
        /// How many positions it holds.
        positions: usize,
    }
);

impl NominationRow {
    /// `members` has the member of each position.
    pub fn all<'a>(action: &Action, members: impl Iterator<Item = &'a Member>) -> Vec<Self> {
        let mut counts: BTreeMap<&Member, usize> = BTreeMap::new();
        for member in members {
            *counts.entry(member).or_default() += 1;
        }
        let nominations = action.current_nominations();
        let row = |(member, positions): (&Member, usize)| Self {
            member: member.clone(),
            principal: nominations.get(member).and_then(|nomination| nomination.principal.clone()),
            date: nominations.get(member).map(|nomination| nomination.date),
            positions,
        };
        counts.into_iter().map(row).collect()
    }

    /// For the positions that a run moves into new contracts. There are none unless it has a principal account.
    pub fn of_run(book: &Book, action: &Action, run: &Run) -> Loaded<Vec<Self>> {
        let mut moved = Vec::new();
        for adjustment in run.series.iter().filter(|_| !run.principals.is_empty()) {
            if adjustment.to.as_ref().is_some_and(|to| to.contract() != adjustment.from.contract()) {
                moved.extend(book.positions(&adjustment.from, run.ldt)?);
            }
        }
        Ok(Self::all(action, moved.iter().map(|(holder, _)| holder.member())))
    }
}
