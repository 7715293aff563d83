//! The long lists, a page at a time. A page costs what it holds, not what comes before it.

use super::{Ledger, Query, Result};
use crate::domain::{Holder, Quantity, Seq, Series};

impl Ledger {
    pub async fn head(&self) -> Result<Seq> {
        self.opened()
            .read(async |session| {
                let head = session.head.seq;
                Ok(head)
            })
            .await
    }

    /// Up to `limit` positions after this one, in the order of [`Self::positions`].
    pub async fn positions_after(
        &self,
        query: &Query,
        after: Option<(Holder, Series)>,
        limit: usize,
    ) -> Result<Vec<(Holder, Series, Quantity)>> {
        self.read_at(query, async |session, when| {
            Ok(session.positions_after(&query.filter, when, after.as_ref(), limit).await?)
        })
        .await
    }

    /// Likewise for [`Self::series`], each with its open interest.
    pub async fn series_after(
        &self,
        query: &Query,
        all: bool,
        after: Option<Series>,
        limit: usize,
    ) -> Result<Vec<(Series, Quantity)>> {
        self.read_at(query, async |session, when| {
            Ok(session.series_after(&query.filter, when, all, after.as_ref(), limit).await?)
        })
        .await
    }
}
