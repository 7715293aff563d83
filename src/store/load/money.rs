//! Loading settlement prices, and the cash that runs have paid.

use foldhash::HashSet;

use super::texts;
use crate::{
    domain::{
        book::{Book, PRICED_DAYS_SEARCHED, Span},
        intern,
    },
    store::{Result, Session, decode::EVENT},
};

impl Session {
    pub(super) async fn load_prices(&mut self, book: &mut Book, span: &Span) -> Result<()> {
        let known_at = book.head().0;
        if !span.prices.is_empty() {
            let of_days = facts_at!(
                "SELECT seq FROM facts WHERE topic = 'price' AND share = ANY($1) AND effective_on = ANY($2) AND seq <= $3"
            );
            let days = Vec::from_iter(span.prices.iter().copied());
            self.fold(book, of_days.bind(texts(book.loaded_shares())).bind(days).bind(known_at)).await?;
            let any_price =
                sqlx::query(sql!("SELECT FROM facts WHERE topic = 'price' AND seq <= $1 LIMIT 1"));
            book.set_has_prices(
                any_price.bind(known_at).fetch_optional(&mut self.connection).await?.is_some(),
            );
        }
        let Some(days) = &span.new_prices else { return Ok(()) };
        let with_earlier = facts_at!(
            "SELECT p.seq FROM unnest($1::text[]) AS u (share), LATERAL (
                 SELECT seq FROM facts WHERE topic = 'price' AND share = u.share AND effective_on <= $3
                   AND effective_on >= (SELECT coalesce(min(effective_on), $2) FROM (
                       SELECT DISTINCT effective_on FROM facts WHERE topic = 'price' AND share = u.share AND effective_on < $2
                       ORDER BY effective_on DESC LIMIT $4) AS earlier)
                 OFFSET 0) AS p WHERE p.seq <= $5"
        );
        let query = with_earlier.bind(texts(book.loaded_shares())).bind(days.start()).bind(days.end());
        self.fold(book, query.bind(PRICED_DAYS_SEARCHED as i64).bind(known_at)).await
    }

    pub(super) async fn load_cash(&mut self, book: &mut Book, span: &Span) -> Result<()> {
        let mut holders = HashSet::default();
        let mut series = HashSet::default();
        for run in book.runs_with_cash_in(span) {
            self.cash_of_run(run, |mut cash| {
                intern(&mut holders, &mut cash.holder);
                intern(&mut series, &mut cash.series);
                book.add_cash(run, cash);
            })
            .await?;
        }
        Ok(())
    }
}
