//! An auditor's questions: how positions moved, and who entered, approved and corrected what.

use std::{io, ops::RangeInclusive};

use super::{Filter, Ledger, Query, Result, queries::needs};
use crate::domain::{
    Currency, Date, Holder, Seq,
    book::Needs,
    event::Event,
    view::{
        ApprovalRow, BatchRow, CloseRow, CorrectionRow, ExceptionRow, Exceptions, HistoryRow, RollForwardRow,
    },
};

impl Ledger {
    /// The query's contract stands for its whole family, so that a position is followed through a reopen.
    pub async fn history(&self, holder: &Holder, query: &Query) -> Result<Vec<HistoryRow>> {
        let (member, account) = holder.names().clone();
        let filter = Filter { member: Some(member), account: Some(account), ..query.filter.clone() };
        self.read_at(&Query { filter, ..query.clone() }, async |session, when| {
            let mut movements = session.movements(holder, when).await?;
            let Filter { share, contract, .. } = &query.filter;
            if share.is_some() || contract.is_some() {
                let book =
                    session.load_catalogue(when.known_at.unwrap_or(Seq::MAX), needs(&query.filter)).await?;
                let family = contract.as_ref().map(|code| book.family(code)).transpose()?;
                movements.retain(|(series, _)| match &family {
                    Some(family) => family.contains(series.contract()),
                    None => book.loaded_share_of(series) == share.as_ref(),
                });
            }
            Ok(HistoryRow::all(movements))
        })
        .await
    }

    pub async fn roll_forward(
        &self,
        query: &Query,
        period: RangeInclusive<Date>,
        mut take: impl FnMut(RollForwardRow) -> io::Result<()>,
    ) -> Result<()> {
        self.read_at(query, async |session, when| {
            for (holder, series, sums) in session.roll_forward(&query.filter, period, when).await? {
                take(RollForwardRow::new(&holder, &series, sums))?;
            }
            Ok(())
        })
        .await
    }

    pub async fn closes(
        &self,
        query: &Query,
        date: Option<Date>,
        mut take: impl FnMut(CloseRow) -> io::Result<()>,
    ) -> Result<()> {
        self.read_at(query, async |session, when| {
            session.closes(query.filter.share.as_ref(), date, when, |row| Result::<()>::Ok(take(row)?)).await
        })
        .await
    }

    pub async fn approvals(&self, query: &Query) -> Result<Vec<ApprovalRow>> {
        self.read_at(query, async |session, when| {
            Ok(session.approvals(when.known_at.unwrap_or(Seq::MAX)).await?)
        })
        .await
    }

    pub async fn corrections(&self, query: &Query) -> Result<Vec<CorrectionRow>> {
        self.read_at(query, async |session, when| {
            Ok(session.corrections(when.known_at.unwrap_or(Seq::MAX)).await?)
        })
        .await
    }

    pub async fn list_batches(&self, query: &Query) -> Result<Vec<BatchRow>> {
        self.read_at(query, async |session, when| {
            Ok(session.list_batches(when.known_at.unwrap_or(Seq::MAX)).await?)
        })
        .await
    }

    pub async fn exceptions(
        &self,
        query: &Query,
        period: RangeInclusive<Date>,
        in_words: fn(&Event, Currency) -> String,
    ) -> Result<Vec<ExceptionRow>> {
        self.read_at(query, async |session, when| {
            let known_at = when.known_at.unwrap_or(Seq::MAX);
            let facts = session.load_catalogue(Seq::MAX, Needs::default()).await?;
            let market = facts.market().clone();
            let today = market.date_at(session.clock());
            let currency = market.currency;
            let corrections = session.corrections(known_at).await?;
            let mut exceptions = Exceptions::new(market, facts.calendar().clone(), corrections, |event| {
                in_words(event, currency)
            });
            session.exception_candidates(known_at, |candidate| exceptions.take(&candidate)).await?;
            if when.known_at.is_none() {
                exceptions.add_batches_missed_until(today);
            }
            Ok(exceptions.within(&period))
        })
        .await
    }
}
