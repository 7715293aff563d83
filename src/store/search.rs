//! Finding things by their names and dates.

use foldhash::HashSet;
use sqlx::Row;

use super::{
    Filter, Result, Session, deals,
    decode::{self, EVENT},
};
use crate::domain::{
    Account, ContractCode, Date, DealId, Member, ProposalId, Seq, Share,
    evidence::Envelope,
    view::{CalendarRow, MatchRow, ProposalRow},
};

/// The most matches of each sort.
const MATCHES: usize = 20;

impl Session {
    /// The first field of the filter whose value the ledger has never seen, since a typo would look like an empty book.
    pub async fn first_unknown(&mut self, filter: &Filter) -> Result<Option<(&'static str, String)>> {
        if filter.is_empty() {
            return Ok(None);
        }
        let share = filter.share.as_ref().map(Share::as_str);
        let contract = filter.contract.as_ref().map(ContractCode::as_str);
        let member = filter.member.as_ref().map(Member::as_str);
        let account = filter.account.as_ref().map(Account::as_str);
        let sql = sql!(
            "SELECT ARRAY[
                EXISTS (SELECT FROM contracts WHERE share = $1 UNION ALL SELECT FROM links WHERE share = $1),
                EXISTS (SELECT FROM contracts WHERE code = $2),
                EXISTS (SELECT FROM holders WHERE member = $3),
                EXISTS (SELECT FROM holders WHERE account = $4 AND coalesce(member = $3, true))]"
        );
        let query = sqlx::query_scalar(sql).bind(share).bind(contract).bind(member).bind(account);
        let known: Vec<bool> = query.fetch_one(&mut self.connection).await?;
        let holder =
            account.map(|account| member.map_or(account.to_owned(), |member| format!("{member}/{account}")));
        let names =
            [("share", share), ("contract", contract), ("member", member), ("account", holder.as_deref())];
        for ((field, name), is_known) in names.into_iter().zip(known) {
            if let Some(name) = name
                && !is_known
            {
                return Ok(Some((field, name.to_owned())));
            }
        }
        Ok(None)
    }

    /// The shares, contracts, actions, members and accounts whose codes begin so, exact matches first.
    pub async fn named(&mut self, start: &str) -> Result<Vec<MatchRow>> {
        let sql = sql!(
            "SELECT * FROM (
                (SELECT DISTINCT 'share', share::text AS name, NULL, '' FROM contracts WHERE starts_with(share, $1) ORDER BY 2 LIMIT {MATCHES})
                UNION ALL (SELECT 'contract', code, NULL, class || ' contract on ' || share FROM contracts
                    WHERE listed AND starts_with(code, $1) ORDER BY 2 LIMIT {MATCHES})
                UNION ALL (SELECT 'action', id, NULL, replace(kind, '_', ' ') || ' on ' || share || ', ' || status FROM actions
                    WHERE starts_with(id, $1) ORDER BY 2 LIMIT {MATCHES})
                UNION ALL (SELECT DISTINCT 'member', member::text, NULL, '' FROM holders WHERE starts_with(member, $1) ORDER BY 2 LIMIT {MATCHES})
                UNION ALL (SELECT 'account', account, member, 'of ' || member FROM holders
                    WHERE starts_with(account, $1) OR (starts_with(member || '/' || account, $1) AND $1 LIKE '%/%')
                    ORDER BY 2, 3 LIMIT {MATCHES})
             ) AS found (what, name, member, detail) ORDER BY name <> $1, what DESC, name, member"
        );
        let mut matches = Vec::new();
        for row in sqlx::query(sql).bind(start).fetch_all(&mut self.connection).await? {
            let member = decode::optional(&row, 2)?;
            matches.push(MatchRow {
                what: row.try_get(0)?,
                name: row.try_get(1)?,
                member,
                seq: None,
                detail: row.try_get(3)?,
            });
        }
        Ok(matches)
    }

    /// Every deal that was ever booked under one of the ids.
    pub async fn deals_under(&mut self, ids: &[DealId]) -> Result<Vec<(Seq, DealId)>> {
        let wanted: HashSet<&DealId> = ids.iter().collect();
        let mut deals = deals::near(&mut self.connection, ids.iter().collect()).await?;
        deals.retain(|(_, id)| wanted.contains(id));
        Ok(deals)
    }

    /// The event, and the later one with which it stopped standing.
    pub async fn event(&mut self, seq: Seq) -> Result<Option<(Envelope, Option<Seq>)>> {
        let sql = sql!(
            "SELECT {EVENT}, (SELECT undone_by FROM undone u WHERE u.seq = e.seq) FROM events e WHERE seq = $1"
        );
        let Some(row) = sqlx::query(sql).bind(seq.0).fetch_optional(&mut self.connection).await? else {
            return Ok(None);
        };
        let ended_by: Option<i64> = row.try_get(row.len() - 1)?;
        Ok(Some((decode::envelope(&row)?, ended_by.map(Seq))))
    }

    /// Every proposal or only one, latest first, each with its verdict.
    pub async fn proposal_rows(&mut self, only: Option<ProposalId>) -> Result<Vec<ProposalRow>> {
        let sql = sql!(
            "SELECT p.seq, coalesce(replace(v.type, 'proposal_', ''), 'waiting'), p.payload ->> 'summary',
                    p.actor, p.recorded_at, v.actor, v.recorded_at, v.payload ->> 'reason'
             FROM facts f JOIN events p USING (seq) LEFT JOIN undone u USING (seq) LEFT JOIN events v ON v.seq = u.undone_by
             WHERE f.topic = 'proposal' AND p.type = 'proposal_made' AND coalesce(p.seq = $1, true) ORDER BY p.seq DESC"
        );
        let mut rows = Vec::new();
        for row in sqlx::query(sql).bind(only.map(|id| id.0.0)).fetch_all(&mut self.connection).await? {
            rows.push(ProposalRow {
                proposal: ProposalId(Seq(row.try_get(0)?)),
                status: row.try_get(1)?,
                summary: row.try_get(2)?,
                proposed_by: decode::text(&row, 3)?,
                proposed_at: decode::timestamp(&row, 4),
                decided_by: decode::optional(&row, 5)?,
                decided_at: decode::timestamp(&row, 6),
                why_rejected: row.try_get(7)?,
            });
        }
        Ok(rows)
    }

    /// The dates of actions that stand, and the expiries of open series, from one day to another.
    pub async fn dates_between(&mut self, first: Date, last: Date) -> Result<Vec<CalendarRow>> {
        let sql = sql!(
            "SELECT day, what, id::text, replace(kind, '_', ' ') || ' on ' || share
                 || CASE status WHEN 'provisional' THEN ', provisional' ELSE '' END
             FROM actions, LATERAL (
                 VALUES (ldt, 'ldt'), (ex_date, 'ex_date'), (record_date, 'record_date'), (pay_date, 'pay_date')) AS d (day, what)
             WHERE status NOT IN ('withdrawn', 'postponed') AND day BETWEEN $1 AND $2
             UNION ALL
             SELECT expiry, 'expiry', NULL, count(*) || ' open series' FROM series
             WHERE open_interest > 0 AND expiry BETWEEN $1 AND $2 GROUP BY expiry
             ORDER BY 1, 2, 3"
        );
        let mut rows = Vec::new();
        for row in sqlx::query(sql).bind(first).bind(last).fetch_all(&mut self.connection).await? {
            let date = decode::required_date(&row, 0)?;
            rows.push(CalendarRow {
                date,
                what: row.try_get(1)?,
                action: decode::optional(&row, 2)?,
                detail: row.try_get(3)?,
            });
        }
        Ok(rows)
    }
}
