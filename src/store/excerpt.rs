//! Picking out of the log what bears on one run, and the notices that are kept beside it.

use std::collections::BTreeSet;

use futures_util::TryStreamExt;
use sha2::{Digest as _, Sha256};
use sqlx::Row;

use super::{
    Result, Session, StoreError,
    decode::{self, EVENT},
    load::events_numbered,
    statements::texts,
};
use crate::domain::{
    Digest, Seq, Share,
    event::Run,
    evidence::{Envelope, Links},
};

impl Session {
    /// What names the run's action, the closes and prices of its LDT, and the approvals, proposals, corrections and
    /// confirmations in the same commands.
    pub async fn own_events(&mut self, run: &Run, known_at: Seq) -> Result<Vec<Envelope>> {
        let sql = sql!(
            "WITH named AS (
                 SELECT seq FROM facts WHERE action = $1 AND seq <= $2
                 UNION SELECT f.seq FROM facts f JOIN events e USING (seq)
                 WHERE f.topic IN ('close', 'price', 'share') AND f.share = ANY($3) AND f.effective_on = $4 AND f.seq <= $2
                   AND e.type IN ('close_recorded', 'prices_recorded')),
             notes AS (SELECT seq, command, type, payload FROM events
                       WHERE seq = ANY(ARRAY(SELECT seq FROM facts WHERE topic = 'note' AND seq <= $2))),
             noted AS (SELECT * FROM notes WHERE command IN (SELECT command FROM events WHERE seq = ANY(ARRAY(TABLE named)))),
             proposals AS (SELECT (payload ->> 'proposal')::bigint FROM noted WHERE type = 'proposal_approved')
             SELECT {EVENT} FROM events WHERE seq = ANY(ARRAY(
                 TABLE named UNION SELECT seq FROM noted
                 UNION TABLE proposals UNION SELECT seq FROM notes WHERE command IN (TABLE proposals))) ORDER BY seq"
        );
        let shares = texts([&run.terms.share, run.terms.priced_share()]);
        let query = sqlx::query(sql).bind(run.terms.id.as_str()).bind(known_at.0).bind(shares).bind(run.ldt);
        query.fetch_all(&mut self.connection).await?.iter().map(decode::envelope).collect()
    }

    /// The facts that a run could have read, on these shares or with `None` on all.
    pub async fn facts_before(
        &mut self,
        seq: Seq,
        run: &Run,
        shares: Option<&BTreeSet<Share>>,
    ) -> Result<Vec<Seq>> {
        let sql = sql!(
            "SELECT seq FROM facts f JOIN events e USING (seq) WHERE seq < $1 AND (
                 (f.topic = 'market' AND e.type IN
                     ('holiday_added', 'holiday_removed', 'market_set', 'policy_changed', 'strict_policy_changed'))
                 OR (($2::text[] IS NULL OR f.share = ANY($2)) AND (
                     (f.topic = 'share' AND e.type <> 'series_opened')
                     OR (f.topic IN ('close', 'price') AND f.effective_on = $3))))"
        );
        let query = sqlx::query_scalar(sql).bind(seq.0).bind(shares.map(texts)).bind(run.ldt);
        Ok(query.fetch_all(&mut self.connection).await?.into_iter().map(Seq).collect())
    }

    pub async fn links_to(&mut self, seqs: &BTreeSet<Seq>) -> Result<Links> {
        let before = seqs.iter().map(|seq| Seq(seq.0 - 1)).filter(|before| !seqs.contains(before));
        let sql =
            sql!("SELECT seq + 1, hash FROM events WHERE seq = ANY(ARRAY(SELECT unnest($1::bigint[])))");
        let query = sqlx::query(sql).bind(Vec::from_iter(before.map(|seq| seq.0)));
        let rows = query.fetch_all(&mut self.connection).await?;
        rows.iter().map(|row| Ok((Seq(row.try_get(0)?), Digest(row.try_get(1)?)))).collect()
    }

    pub async fn events_at(&mut self, seqs: impl IntoIterator<Item = Seq>) -> Result<Vec<Envelope>> {
        events_numbered(seqs).fetch_all(&mut self.connection).await?.iter().map(decode::envelope).collect()
    }

    /// The events that follow from a run, as they are stored.
    pub async fn stored_entries<E: From<StoreError>>(
        &mut self,
        run: Seq,
        mut visit: impl FnMut(Envelope) -> Result<(), E>,
    ) -> Result<(), E> {
        let query = sqlx::query(sql!("{} ORDER BY seq", super::log::ENTRIES)).bind(run.0);
        let mut rows = query.fetch(&mut self.connection);
        while let Some(row) = rows.try_next().await.map_err(StoreError::from)? {
            visit(decode::envelope(&row)?)?;
        }
        Ok(())
    }

    pub async fn keep_notice(&mut self, content: &[u8]) -> Result<()> {
        let sql = sql!("INSERT INTO notices VALUES ($1, $2) ON CONFLICT DO NOTHING");
        sqlx::query(sql)
            .bind(Sha256::digest(content).to_vec())
            .bind(content)
            .execute(&mut self.connection)
            .await?;
        Ok(())
    }

    /// One that has been changed counts as not kept.
    pub async fn notice(&mut self, sha256: Digest) -> Result<Option<Vec<u8>>> {
        let sql = sql!("SELECT content FROM notices WHERE sha256 = $1 AND sha256(content) = $1");
        Ok(sqlx::query_scalar(sql).bind(sha256.0).fetch_optional(&mut self.connection).await?)
    }
}
