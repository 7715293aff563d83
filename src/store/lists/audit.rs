//! Closes, approvals, corrections and exceptions, read from the log by way of `facts`.

use futures_util::TryStreamExt;
use sqlx::{Row, postgres::PgRow};

use crate::{
    domain::{
        Date, Seq, Share, Timestamp,
        event::{Close, Event},
        view::{ApprovalRow, Candidate, CloseRow, CorrectionRow},
    },
    store::{
        Result, Session, StoreError, When,
        decode::{self, EVENT, bad_projection},
    },
};

/// The facts of a correction that bear the business date which they are about, and not the day of their entry.
const IS_OF_ITS_DAY: &str = "(o.type IN ('close_recorded', 'prices_recorded', 'action_applied')
    OR (o.type = 'event_undone' AND g.action IS NOT NULL))";

impl Session {
    /// By day, share and seq, with those that were replaced.
    pub async fn closes<E: From<StoreError>>(
        &mut self,
        share: Option<&Share>,
        date: Option<Date>,
        when: When,
        mut visit: impl FnMut(CloseRow) -> Result<(), E>,
    ) -> Result<(), E> {
        // A close that replaces another is among its share's own facts.
        let sql = sql!(
            "SELECT {EVENT}, lead(seq) OVER (PARTITION BY day, share ORDER BY seq) IS NOT NULL
             FROM (SELECT seq, share, effective_on AS day FROM facts
                   WHERE topic IN ('close', 'share') AND action IS NULL AND seq <= $1 AND ($2::text IS NULL OR share = $2)
                     AND coalesce(effective_on = $3, true) AND coalesce(effective_on <= $4, true)) AS f
             JOIN events USING (seq) WHERE type = 'close_recorded' ORDER BY day, share, seq"
        );
        let known_at = when.known_at.unwrap_or(Seq::MAX);
        let query =
            sqlx::query(sql).bind(known_at.0).bind(share.map(Share::as_str)).bind(date).bind(when.as_of);
        let mut rows = query.fetch(&mut self.connection);
        while let Some(row) = rows.try_next().await.map_err(StoreError::from)? {
            visit(close(&row)?)?;
        }
        Ok(())
    }

    /// Of runs and of proposals, in the order of the log.
    pub async fn approvals(&mut self, known_at: Seq) -> Result<Vec<ApprovalRow>> {
        let sql = sql!(
            "SELECT e.seq, e.recorded_at, e.actor, CASE WHEN p.seq IS NULL THEN 'run' ELSE 'proposal' END,
                    coalesce(f.action::text, 'P-' || p.seq), p.actor, p.payload ->> 'summary',
                    coalesce(e.payload ->> 'digest', p.payload ->> 'effect')
             FROM facts f JOIN events e USING (seq) LEFT JOIN events p ON p.seq = (e.payload ->> 'proposal')::bigint
             WHERE (f.topic = 'note' OR f.action IS NOT NULL) AND f.seq <= $1
               AND e.type IN ('action_approved', 'proposal_approved') ORDER BY e.seq"
        );
        let approval = |row: &PgRow| {
            Ok(ApprovalRow {
                seq: Seq(row.try_get(0)?),
                recorded_at: recorded_at(row, 1)?,
                actor: decode::text(row, 2)?,
                what: row.try_get(3)?,
                subject: row.try_get(4)?,
                proposed_by: decode::optional(row, 5)?,
                summary: row.try_get(6)?,
                digest: row.try_get(7)?,
            })
        };
        sqlx::query(sql)
            .bind(known_at.0)
            .fetch_all(&mut self.connection)
            .await?
            .iter()
            .map(approval)
            .collect()
    }

    /// In the order of the log. A command holds at most one.
    pub async fn corrections(&mut self, known_at: Seq) -> Result<Vec<CorrectionRow>> {
        let sql = sql!(
            "SELECT e.seq, e.command, e.recorded_at, coalesce((SELECT actor FROM events WHERE seq = did.proposal), e.actor),
                    f.action::text, e.payload ->> 'reason', did.approver,
                    coalesce(least(moved.first_date, did.first_date), e.effective_on),
                    coalesce(greatest(moved.last_date, did.last_date), e.effective_on),
                    did.undone, did.runs_undone, did.runs_applied, moved.movements
             FROM facts f JOIN events e USING (seq),
                 LATERAL (SELECT min(effective_on) AS first_date, max(effective_on) AS last_date,
                                 coalesce(sum(movements), 0)::bigint AS movements
                          FROM movement_days WHERE command = e.command) AS moved,
                 LATERAL (SELECT max(o.actor) FILTER (WHERE o.type = 'proposal_approved') AS approver,
                                 max((o.payload ->> 'proposal')::bigint) FILTER (WHERE o.type = 'proposal_approved') AS proposal,
                                 count(*) FILTER (WHERE o.type = 'event_undone') AS undone,
                                 min(g.effective_on) FILTER (WHERE {IS_OF_ITS_DAY}) AS first_date,
                                 max(g.effective_on) FILTER (WHERE {IS_OF_ITS_DAY}) AS last_date,
                                 string_agg(g.action::text, ', ' ORDER BY g.seq DESC) FILTER (WHERE o.type = 'event_undone') AS runs_undone,
                                 string_agg(g.action::text, ', ' ORDER BY g.seq) FILTER (WHERE o.type = 'action_applied') AS runs_applied
                          FROM facts g JOIN events o USING (seq)
                          WHERE g.seq BETWEEN e.command AND (SELECT min(last_seq) FROM commands WHERE last_seq >= e.seq)) AS did
             WHERE f.topic = 'note' AND f.seq <= $1 AND e.type = 'book_restated' ORDER BY e.seq"
        );
        let correction = |row: &PgRow| {
            Ok(CorrectionRow {
                seq: Seq(row.try_get(0)?),
                command: Seq(row.try_get(1)?),
                recorded_at: recorded_at(row, 2)?,
                actor: decode::text(row, 3)?,
                action: decode::optional(row, 4)?,
                reason: decode::text(row, 5)?,
                approver: decode::optional(row, 6)?,
                first_date: decode::required_date(row, 7)?,
                last_date: decode::required_date(row, 8)?,
                undone: count(row, 9)?,
                runs_undone: row.try_get(10)?,
                runs_applied: row.try_get(11)?,
                movements: count(row, 12)?,
            })
        };
        sqlx::query(sql)
            .bind(known_at.0)
            .fetch_all(&mut self.connection)
            .await?
            .iter()
            .map(correction)
            .collect()
    }

    /// In the order of the log. Release 1 recorded a confirmation only in the close that needed it.
    pub async fn exception_candidates(
        &mut self,
        known_at: Seq,
        mut visit: impl FnMut(Candidate),
    ) -> Result<()> {
        let sql = sql!(
            "WITH found AS (
                 SELECT e.* FROM facts f JOIN events e USING (seq)
                 WHERE f.seq <= $1 AND (f.topic IN ('market', 'seal', 'note', 'batch', 'incomplete_batch')
                     OR (f.topic = 'share' AND e.type = 'action_applied')
                     OR (f.topic IN ('close', 'share') AND e.type = 'close_recorded' AND e.cause IS NULL
                         AND e.payload ->> 'confirmed' = 'true')))
             SELECT {EVENT}, c.* FROM found e, LATERAL (
                 SELECT proposal.seq AS proposal, proposal.actor AS proposer, first.type AS first_type, named.subject,
                        coalesce(least(moved.first_day, named.first_day), first.effective_on) AS first_day,
                        coalesce(greatest(moved.last_day, named.last_day), first.effective_on) AS last_day
                 FROM events first
                 LEFT JOIN events proposal
                     ON proposal.seq = CASE first.type WHEN 'proposal_approved' THEN (first.payload ->> 'proposal')::bigint END,
                 LATERAL (SELECT min(effective_on) AS first_day, max(effective_on) AS last_day
                          FROM movement_days WHERE command = e.command) AS moved,
                 LATERAL (SELECT CASE WHEN count(DISTINCT action) = 1 THEN min(action::text)
                                      WHEN count(DISTINCT nullif(share::text, '')) = 1 THEN max(share::text) END AS subject,
                                 min(effective_on) FILTER (WHERE topic IN ('close', 'price')) AS first_day,
                                 max(effective_on) FILTER (WHERE topic IN ('close', 'price')) AS last_day
                          FROM facts WHERE seq BETWEEN e.command AND (SELECT min(last_seq) FROM commands WHERE last_seq >= e.seq)) AS named
                 WHERE first.seq = e.command) AS c
             WHERE e.type <> 'close_recorded'
                OR e.command NOT IN (SELECT command FROM found WHERE type = 'command_confirmed')
             ORDER BY e.seq"
        );
        let mut rows = sqlx::query(sql).bind(known_at.0).fetch(&mut self.connection);
        while let Some(row) = rows.try_next().await? {
            let stored = decode::envelope(&row)?;
            let (actor, record) = stored.open()?;
            let proposal: Option<i64> = row.try_get("proposal")?;
            visit(Candidate {
                seq: stored.seq,
                command: stored.command,
                recorded_at: stored.recorded_at,
                actor,
                proposal: proposal.map(Seq).zip(decode::optional(&row, row.len() - 5)?),
                event: record.event,
                first_type: row.try_get("first_type")?,
                subject: row.try_get("subject")?,
                days: decode::required_date(&row, row.len() - 2)?
                    ..=decode::required_date(&row, row.len() - 1)?,
            });
        }
        Ok(())
    }
}

fn close(row: &PgRow) -> Result<CloseRow> {
    let event = decode::envelope(row)?;
    let (actor, record) = event.open()?;
    let Event::CloseRecorded(close) = record.event else {
        return Err(bad_projection(format!("seq {} is no close", event.seq)));
    };
    let Close { share, date, price, confirmed, reason } = *close;
    let replaced = row.try_get(row.len() - 1)?;
    Ok(CloseRow {
        share,
        date,
        price,
        actor,
        replaced,
        confirmed,
        reason,
        recorded_at: event.recorded_at,
        seq: event.seq,
    })
}

fn recorded_at(row: &PgRow, at: usize) -> Result<Timestamp> {
    decode::timestamp(row, at).ok_or_else(|| StoreError::Damaged("an event has no valid time".into()))
}

fn count(row: &PgRow, at: usize) -> Result<usize> {
    usize::try_from(row.try_get::<i64, _>(at)?).map_err(|_| bad_projection("a count is below zero"))
}
