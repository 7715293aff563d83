//! The one loader: from what a command or a question says it needs, to that part of the [`Book`].

#[macro_use]
mod facts;

mod deals;
mod money;
mod positions;
mod resume;

use super::{
    Result, Session,
    decode::EVENT,
    statements::{Query, texts},
};
use crate::domain::{
    Seq,
    book::{Book, Needs, Span},
    refusal::Loaded,
};

/// The events with these seqs, in order.
pub fn events_numbered(seqs: impl IntoIterator<Item = Seq>) -> Query {
    sqlx::query(sql!(
        "SELECT {EVENT} FROM events WHERE seq = ANY(ARRAY(SELECT unnest($1::bigint[]))) ORDER BY seq"
    ))
    .bind(seqs.into_iter().map(|seq| seq.0).collect::<Vec<_>>())
}

impl Session {
    /// The facts that are needed, and then the span that they call for.
    pub async fn load(&mut self, needs: Needs<'_>, span: impl FnOnce(&Book) -> Loaded<Span>) -> Result<Book> {
        self.load_as_known(self.head.seq, needs, span).await
    }

    /// The same, as the ledger stood after the event at `known_at`.
    pub async fn load_as_known(
        &mut self,
        known_at: Seq,
        needs: Needs<'_>,
        span: impl FnOnce(&Book) -> Loaded<Span>,
    ) -> Result<Book> {
        let mut book = Book::part(known_at.min(self.head.seq), &needs);
        self.load_deal_ids(&mut book, &needs.deals, &needs.deal_ids).await?;
        self.load_facts(&mut book, &needs).await?;
        drop(needs);

        let span = span(&book)?;
        book.set_span(span.clone());
        self.load_positions(&mut book, &span).await?;
        self.load_recent_expiries(&mut book, &span).await?;
        book.set_booked_expiries(self.expiries_near(&span.expiries).await?);
        self.load_deals_behind_movements(&mut book, span.trades).await?;
        self.load_reopens(&mut book, &span).await?;
        self.load_closes(&mut book, &span).await?;
        self.load_prices(&mut book, &span).await?;
        self.load_cash(&mut book, &span).await?;
        Ok(book)
    }

    /// For a question that reads no close and no position.
    pub async fn load_catalogue(&mut self, known_at: Seq, needs: Needs<'_>) -> Result<Book> {
        self.load_as_known(known_at, needs, |_| Ok(Span::default())).await
    }
}
