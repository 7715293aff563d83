//! Small questions that tell a command what to load.

use std::str::FromStr;

use sqlx::Row;

use super::{
    Filter, Result, Session, When,
    decode::{self, EVENT, SERIES},
    statements::{Query, texts},
};
use crate::domain::{
    Account, ActionId, ContractCode, Date, Invalid, Party, Price, Quantity, Seq, Share, Timestamp,
    book::{Entered, Proposed, Reference},
    event::{Event, Record},
    evidence::Envelope,
    view::SeriesRow,
};

impl Session {
    pub(super) async fn column<T: FromStr<Err = Invalid>>(&mut self, query: Query) -> Result<Vec<T>> {
        query.fetch_all(&mut self.connection).await?.iter().map(|row| decode::text(row, 0)).collect()
    }

    pub(super) async fn all_shares(&mut self) -> Result<Vec<Share>> {
        self.column(sqlx::query(sql!("SELECT share FROM contracts UNION SELECT share FROM actions"))).await
    }

    pub async fn listed_codes(&mut self) -> Result<Vec<ContractCode>> {
        self.column(sqlx::query(sql!("SELECT code FROM contracts WHERE listed"))).await
    }

    pub(super) async fn shares_of_contracts(
        &mut self,
        codes: impl IntoIterator<Item = &ContractCode>,
    ) -> Result<Vec<Share>> {
        let codes = texts(codes);
        if codes.is_empty() {
            return Ok(Vec::new());
        }
        self.column(
            sqlx::query(sql!("SELECT DISTINCT share FROM contracts WHERE code = ANY($1)")).bind(codes),
        )
        .await
    }

    /// The action's share, and any other that it was on before it was amended.
    pub async fn shares_of_action(&mut self, id: &ActionId) -> Result<Vec<Share>> {
        self.column(
            sqlx::query(sql!("SELECT DISTINCT share FROM facts WHERE action = $1 AND topic = 'share'"))
                .bind(id.as_str()),
        )
        .await
    }

    /// The shares with an announced action that goes ex by `date`.
    pub(super) async fn shares_with_actions_due(&mut self, date: Date) -> Result<Vec<Share>> {
        let sql = sql!(
            "SELECT DISTINCT share FROM actions WHERE status IN ('provisional', 'announced') AND ex_date <= $1"
        );
        self.column(sqlx::query(sql).bind(date)).await
    }

    pub(super) async fn shares_with_actions_pending(&mut self) -> Result<Vec<Share>> {
        let sql = sql!(
            "SELECT DISTINCT share FROM actions WHERE status IN ('provisional', 'announced', 'postponed')"
        );
        self.column(sqlx::query(sql)).await
    }

    /// The shares with a run whose principal accounts may owe something on this day.
    pub(super) async fn shares_with_actions_owing(&mut self, date: Date) -> Result<Vec<Share>> {
        self.column(
            sqlx::query(sql!("SELECT DISTINCT share FROM actions WHERE may_owe_until >= $1")).bind(date),
        )
        .await
    }

    /// All that the log has of an action, but its entries and cash.
    pub async fn events_of_action(&mut self, id: &ActionId, known_at: Seq) -> Result<Vec<Envelope>> {
        let sql = sql!(
            "SELECT {EVENT} FROM events WHERE seq = ANY(ARRAY(
                 SELECT seq FROM facts WHERE action = $1 AND topic = 'share' AND seq <= $2)) ORDER BY seq"
        );
        let rows =
            sqlx::query(sql).bind(id.as_str()).bind(known_at.0).fetch_all(&mut self.connection).await?;
        rows.iter().map(decode::envelope).collect()
    }

    /// The shares with an action whose dates would not fit if this day changed.
    pub(super) async fn shares_with_actions_around(&mut self, date: Date) -> Result<Vec<Share>> {
        self.column(
            sqlx::query(sql!("SELECT DISTINCT share FROM actions WHERE $1 BETWEEN ldt AND ex_date"))
                .bind(date),
        )
        .await
    }

    /// The shares with a series that expires by `date`, and either from `first` on or with open interest.
    pub(super) async fn shares_expiring(&mut self, first: Date, date: Date) -> Result<Vec<Share>> {
        let sql = sql!(
            "SELECT DISTINCT share FROM contracts WHERE code IN (
            SELECT contract FROM series WHERE expiry <= $2 AND expiry >= $1
            UNION SELECT contract FROM series WHERE expiry <= $2 AND open_interest > 0)"
        );
        self.column(sqlx::query(sql).bind(first).bind(date)).await
    }

    /// The temporary contracts that have no open interest, and are not terminated by this day.
    pub async fn dormant_contracts(&mut self, day: Option<Date>) -> Result<Vec<ContractCode>> {
        let sql = sql!(
            "SELECT code FROM contracts c WHERE class = 'temporary' AND listed AND (terminated_on IS NULL OR terminated_on > $1)
            AND NOT EXISTS (SELECT FROM series s WHERE s.contract = c.code AND s.open_interest > 0) ORDER BY code"
        );
        self.column(sqlx::query(sql).bind(day)).await
    }

    pub async fn open_series_expiring_by(&mut self, date: Date) -> Result<Vec<SeriesRow>> {
        let sql =
            sql!("SELECT open_interest, {SERIES} FROM series s WHERE open_interest > 0 AND expiry <= $1");
        let rows = sqlx::query(sql).bind(date).fetch_all(&mut self.connection).await?;
        rows.iter()
            .map(|row| Ok(SeriesRow::new(&decode::series(row, 1)?, Quantity::new(row.try_get(0)?))))
            .collect()
    }

    pub(super) async fn has_seen(&mut self, Party { member, account }: &Party) -> Result<bool> {
        let sql = sql!(
            "SELECT EXISTS (SELECT FROM holders WHERE member = $1 AND ($2::text IS NULL OR account = $2))"
        );
        let query = sqlx::query_scalar(sql).bind(member.as_str()).bind(account.as_ref().map(Account::as_str));
        Ok(query.fetch_one(&mut self.connection).await?)
    }

    /// The shares in which the party held anything at the close of `date`, or dealt on that day.
    pub(super) async fn shares_held_by(
        &mut self,
        party: &Party,
        date: Date,
        known_at: Seq,
    ) -> Result<Vec<Share>> {
        let Party { member, account } = party.clone();
        let selection = self.select(&Filter { member: Some(member), account, ..Filter::default() }).await?;
        let held = self.held_at(&selection, When { as_of: Some(date), known_at: Some(known_at) }).await?;
        let series: Vec<i32> = held.into_iter().map(|((series, _), _)| series).collect();
        let sql = sql!(
            "SELECT DISTINCT share FROM contracts WHERE code IN (
                 SELECT contract FROM series WHERE id = ANY($1)
                 UNION ALL
                 SELECT b.contract FROM movement_days d JOIN movement_blocks b USING (command, effective_on)
                 WHERE d.effective_on = $2 AND d.command <= $3 AND b.bucket = ANY($4) AND b.holders && $5)"
        );
        let query = sqlx::query(sql).bind(series).bind(date).bind(known_at.0).bind(selection.buckets());
        self.column(query.bind(selection.holders.map(Vec::from_iter))).await
    }

    /// The proposal at `seq`, or without one all that wait for a verdict.
    pub async fn proposals(&mut self, seq: Option<Seq>) -> Result<Vec<Proposed>> {
        let sql = sql!(
            "SELECT {EVENT},
                 (SELECT v.type = 'proposal_approved' FROM undone u JOIN events v ON v.seq = u.undone_by WHERE u.seq = e.seq)
             FROM events e WHERE seq = ANY(ARRAY(
                 SELECT seq FROM facts WHERE topic = 'proposal' AND coalesce(seq = $1, seq NOT IN (SELECT seq FROM undone))))
             ORDER BY seq"
        );
        let mut proposals = Vec::new();
        for row in sqlx::query(sql).bind(seq.map(|seq| seq.0)).fetch_all(&mut self.connection).await? {
            let event = decode::envelope(&row)?;
            if let (by, Record { event: Event::ProposalMade(proposal), .. }) = event.open()? {
                proposals.push(Proposed {
                    proposal: Entered { value: *proposal, by, seq: event.seq },
                    approved: row.try_get(row.len() - 1)?,
                });
            }
        }
        Ok(proposals)
    }

    /// What to compare a first close with, for each of these shares that has anything.
    pub(super) async fn references(
        &mut self,
        shares: Vec<Share>,
        date: Date,
    ) -> Result<Vec<(Share, Reference)>> {
        let rows = sqlx::query(
            sql!("SELECT u.share,
                (SELECT payload ->> 'price' FROM events WHERE seq = (
                     SELECT m.seq FROM movements m JOIN series s ON s.id = m.series
                     WHERE m.contract = ANY(ARRAY(SELECT code::text FROM contracts WHERE share = u.share))
                       AND s.kind = 'future' AND m.seq = m.source AND m.seq NOT IN (SELECT seq FROM undone)
                       AND EXISTS (SELECT FROM events e WHERE e.seq = m.seq AND e.type = 'trade_booked')
                     ORDER BY m.effective_on <= $2 DESC, abs(m.effective_on - $2), m.seq DESC LIMIT 1)),
                (SELECT (percentile_disc(0.5) WITHIN GROUP (ORDER BY s.strike))::text
                 FROM contracts c JOIN series s ON s.contract = c.code WHERE c.share = u.share AND s.open_interest > 0)
             FROM unnest($1::text[]) AS u (share)"),
        )
        .bind(texts(shares))
        .bind(date)
        .fetch_all(&mut self.connection)
        .await?;
        let mut references = Vec::new();
        for row in rows {
            let price = decode::optional(&row, 1)?
                .filter(|price| *price != Price::ZERO)
                .map(Reference::LastFuturesPrice);
            if let Some(reference) = price.or(decode::optional(&row, 2)?.map(Reference::MedianOpenStrike)) {
                references.push((decode::text(&row, 0)?, reference));
            }
        }
        Ok(references)
    }

    /// The end of the last whole command up to this event.
    pub async fn command_end_by_seq(&mut self, seq: Seq) -> Result<Seq> {
        let sql = sql!("SELECT coalesce(max(last_seq), 0) FROM commands WHERE last_seq <= $1");
        Ok(Seq(sqlx::query_scalar(sql).bind(seq.0).fetch_one(&mut self.connection).await?))
    }

    /// The end of the last whole command up to this time.
    pub async fn command_end_by_time(&mut self, time: Timestamp) -> Result<Seq> {
        let sql = sql!(
            "SELECT last_seq FROM commands WHERE recorded_at <= $1 ORDER BY recorded_at DESC, last_seq DESC LIMIT 1"
        );
        Ok(Seq(sqlx::query_scalar(sql).bind(time).fetch_optional(&mut self.connection).await?.unwrap_or(0)))
    }
}
