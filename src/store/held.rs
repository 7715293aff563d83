//! What was held at any point on both time axes.
//!
//! It is worked out from the nearest state that is stored: a snapshot, today's positions or the empty book.
//! The movements that this state lacks are added, and those that it has too many are taken off. So the
//! cost follows the size of the book. Only the search for that state grows with its age, by a few rows a day.

use futures_util::TryStreamExt;
use sqlx::Row;

use super::{
    Result, Session, When,
    blocks::{self, Held, net},
    selection::{IS_SELECTED, Selection},
};
use crate::domain::Seq;

impl Session {
    /// With no zeros, in no order.
    pub(super) async fn held_at(&mut self, selection: &Selection, when: When) -> Result<Held> {
        if when.is_present() {
            return self.stored_state(selection, self.head.seq).await;
        }
        let start = self.nearest_state(when).await?;
        let mut held = self.stored_state(selection, start).await?;
        let between = selection.query(sql!(
            "SELECT d.command <= $3, b.* FROM movement_days d, LATERAL (
                 SELECT holders, series, quantities FROM movement_blocks
                 WHERE command = d.command AND effective_on = d.effective_on AND {IS_SELECTED} OFFSET 0) AS b
             WHERE (d.command <= $3) <> (d.command <= $4 AND coalesce(d.effective_on <= $5, true))"
        ));
        let known_at = when.known_at.unwrap_or(Seq::MAX);
        let mut rows = between.bind(start.0).bind(known_at.0).bind(when.as_of).fetch(&mut self.connection);
        while let Some(row) = rows.try_next().await? {
            let is_in_state: bool = row.try_get(0)?;
            for (position, quantity) in blocks::changes(&row, 1)?.filter(|(it, _)| selection.admits(*it)) {
                held.push((position, if is_in_state { -quantity } else { quantity }));
            }
        }
        net(&mut held);
        Ok(held)
    }

    async fn stored_state(&mut self, selection: &Selection, seq: Seq) -> Result<Held> {
        let blocks = if seq == self.head.seq {
            selection.query(sql!("SELECT packed FROM position_blocks WHERE {IS_SELECTED}"))
        } else {
            selection
                .query(sql!("SELECT packed FROM snapshot_blocks WHERE seq = $3 AND {IS_SELECTED}"))
                .bind(seq.0)
        };
        let mut held = Held::new();
        let mut rows = blocks.fetch(&mut self.connection);
        while let Some(row) = rows.try_next().await? {
            held.extend(blocks::unpack(&row, 0)?.filter(|(position, _)| selection.admits(*position)));
        }
        Ok(held)
    }

    /// The seq of the stored state from which the fewest movements lead there.
    async fn nearest_state(&mut self, when: When) -> Result<Seq> {
        // Each movement that is wanted brings a state nearer, and each other one takes it further away.
        // So none is nearer than the last that has only wanted ones, and the search starts there.
        let sql = sql!(
            "WITH first (seq) AS (
                 SELECT coalesce(max(seq), 0) FROM snapshots
                 WHERE seq <= least($2, (SELECT min(command) FROM movement_days WHERE effective_on > $3)))
             SELECT seq FROM (
                 SELECT seq, is_state, sum(step) OVER (ORDER BY seq) AS distance FROM (
                     SELECT command AS seq, false AS is_state,
                            CASE WHEN command <= $2 AND coalesce(effective_on <= $3, true)
                                 THEN -movements ELSE movements END AS step
                     FROM movement_days WHERE command > (TABLE first)
                     UNION ALL SELECT seq, true, 0 FROM snapshots WHERE seq > (TABLE first)
                     UNION ALL VALUES ((TABLE first), true, 0), ($1::bigint, true, 0)) AS steps) AS distances
             WHERE is_state ORDER BY distance, seq DESC LIMIT 1"
        );
        let known_at = when.known_at.unwrap_or(Seq::MAX);
        let query = sqlx::query_scalar(sql).bind(self.head.seq.0).bind(known_at.0).bind(when.as_of);
        Ok(Seq(query.fetch_one(&mut self.connection).await?))
    }
}
