//! Comparing a member's own positions with the book.

use std::collections::BTreeSet;

use super::{Ledger, Query, Result};
use crate::{
    domain::{
        Date, EARLIEST, Price, Series,
        book::{Needs, Span},
        decide::{self, screen},
        event::input::{File, Position},
        refusal::BadRows,
        view::{BreakRow, Breaks},
    },
    store::Session,
};

impl Ledger {
    /// `confirm` accepts the file's warnings that require confirmation.
    pub async fn reconcile(
        &self,
        file: File<Position>,
        query: &Query,
        confirm: bool,
    ) -> Result<Vec<BreakRow>> {
        file.try_each(|_, _| Ok(()))?;
        self.read_at(query, async |session, when| {
            self.require_history(session)?;
            screen_file(session, &file, confirm).await?;
            let mut breaks = Breaks::default();
            let rows = file.rows.len();
            let theirs: Vec<Position> = file
                .rows
                .into_iter()
                .map(|(_, row)| row)
                .filter(|row| query.filter.admits(&row.holder))
                .collect();
            let members: BTreeSet<_> = theirs.iter().map(|row| row.holder.member()).collect();
            match (&query.filter.member, &Vec::from_iter(members)[..]) {
                (Some(member), _) if theirs.len() < rows => {
                    self.note(format!("only the file's rows of {member} are compared"))
                }
                (None, [member]) => self.note(format!(
                    "the whole book is compared; if the file is only {member}'s own, name that member"
                )),
                _ => {}
            }
            for row in theirs {
                breaks.theirs(row.holder, row.series, row.quantity);
            }
            for (holder, series, quantity) in session.positions(&query.filter, when).await? {
                breaks.ours(holder, series, quantity);
            }

            let as_of = when.as_of.unwrap_or(Date::MAX);
            let book = session.load(breaks.needs(), |facts| Breaks::span(facts, as_of)).await?;
            Ok(breaks.rows(&book, as_of)?)
        })
        .await
    }
}

/// The file is held to the same as one that is imported.
async fn screen_file(session: &mut Session, file: &File<Position>, confirm: bool) -> Result<()> {
    let is_inexact = |series: &&Series| series.strike().and_then(Price::without_noise).is_some();
    let inexact: BTreeSet<&Series> = file.values().map(|row| &row.series).filter(is_inexact).collect();
    let mut span = Span::default();
    for series in &inexact {
        span.add_series(series, EARLIEST);
    }
    let sized_contracts = file.stated_sizes.iter().map(|stated| &stated.contract);
    let needs =
        Needs::default().and_contracts(inexact.iter().map(|series| series.contract()).chain(sized_contracts));
    let book = session.load(needs, |_| Ok(span)).await?;
    file.try_each(|_, row| screen::require_exact_strike(&book, &row.series))?;
    let mut bad = BadRows::default();
    file.check_sizes(&mut bad, |code| book.find_size(code))?;
    bad.require_none(&file.name)?;
    if !confirm {
        decide::require_nothing_to_confirm(&book, &file.warnings)?;
    }
    Ok(())
}
