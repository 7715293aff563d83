//! The laws on the whole ledger, and the table of the shares on which one is broken.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::{Result, Session, decode::bad_projection, statements::texts};
use crate::domain::{
    DealId, EARLIEST, Seq, Share,
    book::{Book, Needs, Span, Subject},
    evidence::Reach,
    laws::{self, Scope},
    refusal::BreachReport,
};

/// All that is wrong with a book.
#[derive(Debug, Default)]
pub struct Breaches {
    shares: BTreeSet<Share>,
    pub reports: Vec<BreachReport>,
}

impl Session {
    /// Reads the projections, so they must be known to be right. It holds one share and its relations at a time.
    pub async fn find_breaches(&mut self) -> Result<Breaches> {
        let repeated = super::deals::repeated(&mut self.connection).await?;
        let mut shares = self.shares_with_id_twice(repeated).await?;
        let mut unchecked = BTreeSet::from_iter(self.all_shares().await?);
        while let Some(share) = unchecked.pop_first() {
            let book =
                self.load(Needs::of([Subject::Share(share)]), |facts| Ok(laws::whole_span(facts))).await?;
            let related = book.loaded_shares();
            shares.extend(laws::breaches_on(&book, &related)?.into_iter().map(|breach| breach.share));
            unchecked = &unchecked - &related;
        }
        self.report_on(shares).await
    }

    /// The same, but only within the reach of some events, and on the shares that were in breach already.
    pub async fn find_breaches_in(&mut self, reach: &Reach, deals: &[(Seq, DealId)]) -> Result<Breaches> {
        let repeated = deals.iter().map(|(_, id)| id).duplicates().cloned().collect();
        let mut shares = self.shares_with_id_twice(repeated).await?;
        shares.extend(self.shares_in_breach().await?);

        let mut first_days = BTreeMap::new();
        let span = |facts: &Book| {
            first_days = reach.first_days(facts)?;
            Ok(laws::widen(facts, Span { shares: first_days.clone(), ..Span::default() }))
        };
        let book = self.load(reach.needs(), span).await?;
        let breaches = laws::breaches(&book, &Scope::since(&book, &first_days)?)?;
        shares.extend(breaches.into_iter().map(|breach| breach.share));
        self.report_on(shares).await
    }

    async fn shares_with_id_twice(&mut self, deal_ids: Vec<DealId>) -> Result<BTreeSet<Share>> {
        let book = self.load_catalogue(self.head.seq, Needs { deal_ids, ..Needs::default() }).await?;
        Ok(laws::breaches(&book, &Scope::default())?.into_iter().map(|breach| breach.share).collect())
    }

    async fn report_on(&mut self, shares: BTreeSet<Share>) -> Result<Breaches> {
        if shares.is_empty() {
            return Ok(Breaches::default());
        }
        let with_trades = |book: &Book| {
            let mut span = laws::whole_span(book);
            span.add_trades(EARLIEST);
            Ok(span)
        };
        let book = self.load(Needs::of(shares.iter().cloned().map(Subject::Share)), with_trades).await?;
        Ok(Breaches { reports: laws::reports(&book, &shares)?, shares })
    }

    /// Makes the table again.
    pub async fn record_breaches(&mut self) -> Result<Breaches> {
        let breaches = self.find_breaches().await?;
        let stored = self.shares_in_breach().await?;
        self.replace_shares_in_breach(stored, &breaches.shares).await?;
        Ok(breaches)
    }

    /// Fails if the table is not what the laws give.
    pub async fn check_breaches(&mut self) -> Result<Breaches> {
        let breaches = self.find_breaches().await?;
        let stored = BTreeSet::from_iter(self.shares_in_breach().await?);
        match stored.symmetric_difference(&breaches.shares).next() {
            Some(share) => Err(bad_projection(format!("shares_in_breach is wrong about {share}"))),
            None => Ok(breaches),
        }
    }

    /// Strikes off the shares that a command has repaired.
    pub(super) async fn update_breaches(&mut self, book: &Book) -> Result<()> {
        let stored = &BTreeSet::from_iter(self.shares_in_breach().await?) & &book.loaded_shares();
        if stored == *book.shares_in_breach() {
            return Ok(());
        }
        self.replace_shares_in_breach(stored, book.shares_in_breach()).await
    }

    pub(super) async fn shares_in_breach(&mut self) -> Result<Vec<Share>> {
        self.column(sqlx::query(sql!("SELECT share FROM shares_in_breach"))).await
    }

    async fn replace_shares_in_breach(
        &mut self,
        old: impl IntoIterator<Item = Share>,
        new: &BTreeSet<Share>,
    ) -> Result<()> {
        let delete = sqlx::query(sql!("DELETE FROM shares_in_breach WHERE share = ANY($1)"));
        delete.bind(texts(old)).execute(&mut self.connection).await?;
        let insert = sqlx::query(sql!("INSERT INTO shares_in_breach SELECT unnest($1::text[])"));
        insert.bind(texts(new)).execute(&mut self.connection).await?;
        Ok(())
    }
}
