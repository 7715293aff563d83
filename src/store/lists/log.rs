//! Deals and events, in the order of the log.

use futures_util::TryStreamExt;

use super::money::on_cash;
use crate::{
    domain::{Account, Actor, Member, Seq, Share, evidence::Envelope},
    store::{
        EventFilter, Filter, Session, StoreError, When,
        decode::{self, EVENT},
        filter::{Sql, and},
        selection::Selection,
    },
};

/// Whole commands: those that begin after one seq, up to another.
#[derive(Clone, Copy)]
struct Stretch {
    after: Seq,
    last: Seq,
}

impl Session {
    /// The deals that stand.
    pub async fn deals<E: From<StoreError>>(
        &mut self,
        filter: &Filter,
        when: When,
        window: &EventFilter,
        visit: impl FnMut(Envelope) -> Result<(), E>,
    ) -> Result<(), E> {
        let selection = self.select(filter).await?;
        let conditions = |sql: &mut Sql, stretch: Stretch| {
            if !filter.is_empty() {
                movements_in(sql, stretch, &selection);
                and(sql, "effective_on <=", when.as_of);
                sql.push(" AND seq = source ORDER BY seq))");
            }
            sql.push(" AND type IN ('trade_booked', 'transfer_booked', 'exercise_booked')");
            sql.push(" AND NOT EXISTS (SELECT FROM undone u WHERE u.seq = events.seq");
            and(sql, "undone_by <=", when.known_at.map(|seq| seq.0));
            sql.push(")");
        };
        let whole = self.stretch_with_deals(window.since.unwrap_or_default()).await?;
        self.walk(whole, !filter.is_empty(), when, window, conditions, visit).await
    }

    pub async fn events<E: From<StoreError>>(
        &mut self,
        filter: &Filter,
        when: When,
        events: &EventFilter,
        visit: impl FnMut(Envelope) -> Result<(), E>,
    ) -> Result<(), E> {
        let selection = self.select(filter).await?;
        let conditions = |sql: &mut Sql, stretch: Stretch| {
            on_events(sql, events);
            if !filter.is_empty() {
                movements_in(sql, stretch, &selection);
                sql.push(" UNION ALL");
                cash_in(sql, stretch, filter, &selection);
                sql.push(" UNION ALL");
                facts_in(sql, stretch, filter);
                sql.push(" ORDER BY seq))");
            }
        };
        let since = events.since.max(events.command.map(|first| Seq(first.0.saturating_sub(1))));
        let mut whole = Stretch { after: Seq::ZERO, last: Seq::MAX };
        if let Some(since) = since.filter(|_| !filter.is_empty()) {
            whole.after = self.command_end_by_seq(since).await?;
        }
        self.walk(whole, !filter.is_empty(), when, events, conditions, visit).await
    }

    /// From the first command with a deal that ends after `since`, to the last.
    async fn stretch_with_deals(&mut self, since: Seq) -> Result<Stretch, StoreError> {
        let sql = sql!(
            "SELECT coalesce((SELECT first_seq - 1 FROM commands WHERE has_deals AND last_seq > $1 ORDER BY last_seq LIMIT 1), $1),
                    coalesce((SELECT max(last_seq) FROM commands WHERE has_deals), 0)"
        );
        let (after, last) = sqlx::query_as(sql).bind(since.0).fetch_one(&mut self.connection).await?;
        Ok(Stretch { after: Seq(after), last: Seq(last) })
    }

    /// Visits the events that meet the conditions, up to the window's limit.
    ///
    /// A filter gathers its events from the projections before it sorts them. So for a page it takes the log in
    /// stretches, each twice as long as the last, and stops when the page is full.
    async fn walk<E: From<StoreError>>(
        &mut self,
        whole: Stretch,
        is_filtered: bool,
        when: When,
        window: &EventFilter,
        conditions: impl Fn(&mut Sql, Stretch),
        mut visit: impl FnMut(Envelope) -> Result<(), E>,
    ) -> Result<(), E> {
        let end = whole.last.min(when.known_at.unwrap_or(Seq::MAX));
        let mut left = window.limit;
        let mut commands = 1;
        let mut after = whole.after;
        while after < end && left != Some(0) {
            let mut stretch = Stretch { after, last: end };
            if is_filtered && left.is_some() {
                stretch.last = self.end_of_commands(after, commands).await?.min(end);
            }
            let mut sql = Sql::new(format!("SELECT {EVENT} FROM events WHERE seq <= {}", stretch.last));
            if after > Seq::ZERO || window.since.is_some() {
                sql.push(format!(" AND seq > {}", after.max(window.since.unwrap_or_default())));
            }
            and(&mut sql, "effective_on <=", when.as_of);
            conditions(&mut sql, stretch);
            sql.push(" ORDER BY seq LIMIT ").push(left.map_or("ALL".into(), |left| left.to_string()));
            let mut rows = sql.build().fetch(&mut self.connection);
            while let Some(row) = rows.try_next().await.map_err(StoreError::from)? {
                visit(decode::envelope(&row)?)?;
                left = left.map(|left| left - 1);
            }
            (after, commands) = (stretch.last, commands * 2);
        }
        Ok(())
    }

    /// Where so many commands after this seq end. It has no end if there are fewer.
    async fn end_of_commands(&mut self, after: Seq, count: i64) -> Result<Seq, StoreError> {
        let sql =
            sql!("SELECT last_seq FROM commands WHERE last_seq > $1 ORDER BY last_seq OFFSET $2 LIMIT 1");
        let query = sqlx::query_scalar(sql).bind(after.0).bind(count - 1);
        Ok(query.fetch_optional(&mut self.connection).await?.map_or(Seq::MAX, Seq))
    }
}

/// Opens a list of seqs, which the caller closes.
fn movements_in(sql: &mut Sql, Stretch { after, last }: Stretch, selection: &Selection) {
    sql.push(format!(
        " AND seq = ANY(ARRAY(SELECT seq FROM movements WHERE command > {after} AND command <= {last}"
    ));
    selection.on_movements(sql);
}

fn cash_in(sql: &mut Sql, Stretch { after, last }: Stretch, filter: &Filter, selection: &Selection) {
    sql.push(" SELECT seq FROM cash_stretches s, LATERAL (SELECT seq FROM events");
    sql.push(" WHERE seq BETWEEN s.first_seq AND s.last_seq AND type IN ('cash_paid', 'cash_reversed')");
    on_cash(sql, filter, selection.contracts.clone());
    sql.push(format!(" OFFSET 0) AS e WHERE first_seq > {after} AND first_seq <= {last}"));
}

/// The other events that move no position, and yet name the share, contract or holder.
fn facts_in(sql: &mut Sql, Stretch { after, last }: Stretch, filter: &Filter) {
    sql.push(format!(" SELECT seq FROM facts f WHERE seq > {after} AND seq <= {last}"));
    and(sql, "share =", filter.share.as_ref().map(Share::as_str));
    if filter.contract.is_none() && !filter.has_holder() {
        return;
    }
    // Of the facts, only a nomination is a holder's.
    if filter.has_holder() {
        sql.push(" AND action IS NOT NULL");
    }
    sql.push(" AND topic IN ('share', 'expiry') AND (SELECT true FROM events e WHERE e.seq = f.seq");
    and(sql, "payload ->> 'member' =", filter.member.as_ref().map(Member::as_str));
    and(sql, "payload ->> 'principal' =", filter.account.as_ref().map(Account::as_str));
    if let Some(contract) = &filter.contract {
        const PLACES: [&str; 7] = [
            "code",
            "contract",
            "series[*][0]",
            "series[*].from[0]",
            "series[*].to[0]",
            "dividends[*].series[0]",
            "deal.*.series[0]",
        ];
        let names_it = PLACES.map(|place| format!("$.{place} == $code")).join(" || ");
        sql.push(format!(" AND jsonb_path_match(payload::jsonb, '{names_it}', jsonb_build_object('code', "));
        sql.push_bind(contract.as_str()).push("), true)");
    }
    sql.push(")");
}

fn on_events(sql: &mut Sql, events: &EventFilter) {
    and(sql, "type =", events.name.as_deref());
    and(sql, "actor =", events.actor.as_ref().map(Actor::as_str));
    and(sql, "effective_on >=", events.effective_from);
    and(sql, "recorded_at >=", events.recorded_from);
    if let Some(Seq(first)) = events.command {
        sql.push(format!(" AND command = {first} AND seq >= {first}"));
        sql.push(format!(" AND seq <= (SELECT min(last_seq) FROM commands WHERE last_seq >= {first})"));
    }
    if let Some(action) = &events.action {
        // A consequence is always in the command of its cause.
        sql.push(
            " AND seq IN (SELECT e.seq FROM facts f JOIN events e ON (e.seq = f.seq OR e.cause = f.seq)",
        );
        sql.push(" AND e.seq BETWEEN f.seq AND (SELECT min(last_seq) FROM commands WHERE last_seq >= f.seq)");
        sql.push(" WHERE f.action = ").push_bind(action.as_str()).push(")");
    }
}
