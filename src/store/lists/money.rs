//! Settlement prices and cash, read from the log.

use futures_util::TryStreamExt;

use crate::{
    domain::{
        Account, ActionId, Date, Member, Seq,
        event::{Cash, Event, Prices},
    },
    store::{
        EventFilter, Filter, Result, Session, StoreError, When,
        decode::{self, EVENT},
        filter::{Sql, and, and_any},
    },
};

impl Session {
    /// The first day from `first` on that has prices.
    pub async fn next_priced_day(&mut self, first: Date) -> Result<Option<Date>> {
        let sql = sql!("SELECT min(effective_on) FROM facts WHERE topic = 'price' AND effective_on >= $1");
        Ok(decode::date(&sqlx::query(sql).bind(first).fetch_one(&mut self.connection).await?, 0))
    }

    /// In the order of the log, with only the prices of the filter's contracts.
    pub async fn prices_on(&mut self, day: Date, filter: &Filter, when: When) -> Result<Vec<(Seq, Prices)>> {
        let contracts = self.select_contracts(filter).await?.contracts;
        // A correction may have moved a contract from a related share.
        let sql = sql!(
            "SELECT {EVENT} FROM events WHERE seq = ANY(ARRAY(
                 SELECT seq FROM facts WHERE topic = 'price' AND effective_on = $1 AND seq <= $2
                    AND ($3::text[] IS NULL OR share IN (SELECT share FROM contracts WHERE code = ANY($3)
                                                         UNION SELECT share FROM links)))) ORDER BY seq"
        );
        let query = sqlx::query(sql).bind(day).bind(when.known_at.unwrap_or(Seq::MAX).0).bind(&contracts);
        let is_wanted = |code: &str| contracts.as_ref().is_none_or(|codes| codes.iter().any(|it| it == code));
        let mut all = Vec::new();
        for row in query.fetch_all(&mut self.connection).await? {
            let event = decode::envelope(&row)?;
            if let Event::PricesRecorded(mut recorded) = event.open()?.1.event {
                recorded.prices.retain(|(series, _)| is_wanted(series.contract().as_str()));
                all.push((event.seq, *recorded));
            }
        }
        Ok(all)
    }

    /// The payments that stand, in the order of the log. Of the window, only its action, start and limit count.
    pub async fn cash<E: From<StoreError>>(
        &mut self,
        filter: &Filter,
        when: When,
        window: &EventFilter,
        mut visit: impl FnMut(Seq, Date, Cash) -> Result<(), E>,
    ) -> Result<(), E> {
        let contracts = self.select_contracts(filter).await?.contracts;
        let since = window.since.unwrap_or_default();
        let mut left = window.limit;
        for (first, last) in self.standing_cash(when, window).await? {
            let mut sql = Sql::new(format!(
                "SELECT {EVENT} FROM events WHERE seq BETWEEN {} AND {last} AND type = 'cash_paid'",
                since.next().max(Seq(first))
            ));
            on_cash(&mut sql, filter, contracts.clone());
            sql.push(" ORDER BY seq LIMIT ").push(left.map_or("ALL".into(), |left| left.to_string()));
            let mut rows = sql.build().fetch(&mut self.connection);
            while let Some(row) = rows.try_next().await.map_err(StoreError::from)? {
                let event = decode::envelope(&row)?;
                if let Event::CashPaid(cash) = event.open().map_err(StoreError::from)?.1.event {
                    visit(event.seq, event.effective_on, *cash)?;
                }
                left = left.map(|left| left - 1);
            }
            if left == Some(0) {
                break;
            }
        }
        Ok(())
    }

    /// The first and last seq of each run's.
    async fn standing_cash(&mut self, when: When, window: &EventFilter) -> Result<Vec<(i64, i64)>> {
        let sql = sql!(
            "SELECT first_seq, last_seq FROM cash_stretches s,
                 LATERAL (SELECT type, cause, payload ->> 'action' AS action FROM events WHERE seq = s.first_seq OFFSET 0) AS e
             WHERE last_seq > $1 AND first_seq <= $2 AND coalesce(s.effective_on <= $3, true) AND e.type = 'cash_paid'
               AND coalesce(e.action = $4, true) AND NOT EXISTS (SELECT FROM undone WHERE seq = e.cause AND undone_by <= $2)
             ORDER BY first_seq"
        );
        let query = sqlx::query_as(sql)
            .bind(window.since.unwrap_or_default().0)
            .bind(when.known_at.unwrap_or(Seq::MAX).0)
            .bind(when.as_of)
            .bind(window.action.as_ref().map(ActionId::as_str));
        Ok(query.fetch_all(&mut self.connection).await?)
    }
}

/// Conditions on events of cash.
pub(super) fn on_cash(sql: &mut Sql, filter: &Filter, contracts: Option<Vec<String>>) {
    and(sql, "payload -> 'holder' ->> 0 =", filter.member.as_ref().map(Member::as_str));
    and(sql, "payload -> 'holder' ->> 1 =", filter.account.as_ref().map(Account::as_str));
    and_any(sql, "payload -> 'series' ->> 0", contracts);
}
