//! Questions about files: what their reader must ask the ledger, and what came in.

use chrono::Datelike;

use super::{Ledger, Query, Result};
use crate::{
    domain::{
        Date, Seq,
        book::{Needs, Subject},
        event::input::Import,
        evidence::Envelope,
        view::{AccountRow, BookedSeries, DealSources, ImportRow, SeriesLookup},
    },
    store::Session,
};

impl Ledger {
    pub async fn look_up(&self, lookup: &SeriesLookup) -> Result<BookedSeries> {
        let days_of = |first: &Date| {
            let month = first.month();
            first.iter_days().take_while(move |day| day.month() == month)
        };
        self.read(async |session| {
            let mut booked = BookedSeries::default();
            if lookup.codes {
                booked.codes.extend(session.listed_codes().await?);
            }
            let market = session.load_catalogue(Seq::MAX, Needs::default()).await?;
            for (day, code, share) in
                session.expiries_on(lookup.months.iter().flat_map(days_of).collect()).await?
            {
                if let Some((_, order)) = market.move_of(&share, Some(day)) {
                    booked.moves.insert((day, code.clone()), order.clone());
                }
                booked.expiries.insert((day, code));
            }
            Ok(booked)
        })
        .await
    }

    pub async fn imports(&self, query: &Query) -> Result<Vec<ImportRow>> {
        self.read_at(query, async |session, when| {
            let mut rows = Vec::new();
            for (event, import) in session.imports(when.known_at.unwrap_or(Seq::MAX)).await? {
                rows.push(ImportRow::new(event.seq, event.open()?.0, event.recorded_at, import));
            }
            Ok(rows)
        })
        .await
    }

    /// The register, by member and account.
    pub async fn accounts(&self, query: &Query) -> Result<Vec<AccountRow>> {
        let of_all = Query { known_at: query.known_at, ..Query::default() };
        self.read_at(&of_all, async |session, when| {
            let book = session
                .load_catalogue(when.known_at.unwrap_or(Seq::MAX), Needs::of([Subject::Register]))
                .await?;
            let mut accounts: Vec<_> =
                book.register()?.accounts().filter(|it| query.filter.admits(&it.holder)).collect();
            accounts.sort_by_key(|it| &it.holder);
            Ok(accounts.into_iter().map(AccountRow::from).collect())
        })
        .await
    }
}

/// For these deals, or with `None` for all.
pub(super) async fn deal_sources(session: &mut Session, deals: Option<&[Seq]>) -> Result<DealSources> {
    let imports: Vec<(Envelope, Import)> = match deals {
        Some(seqs) => session.imports_after(seqs).await?,
        None => session.imports(Seq::MAX).await?,
    };
    let mut sources = DealSources::default();
    for (event, import) in imports {
        sources.add(event.seq, import);
    }
    Ok(sources)
}
