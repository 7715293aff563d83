//! What has been published, read from the log by way of `facts`.

use super::{
    Result, Session,
    decode::{self, EVENT},
};
use crate::domain::{
    ActionId, Seq,
    event::{Event, Publication},
    evidence::Envelope,
};

impl Session {
    pub async fn last_publication(
        &mut self,
        action: &ActionId,
        known_at: Seq,
    ) -> Result<Option<(Envelope, Publication)>> {
        let sql = sql!(
            "SELECT {EVENT} FROM events WHERE type = 'statements_published'
               AND seq = ANY(ARRAY(SELECT seq FROM facts WHERE action = $1 AND topic = 'note' AND seq <= $2)) ORDER BY seq DESC LIMIT 1"
        );
        let Some(row) = sqlx::query(sql)
            .bind(action.as_str())
            .bind(known_at.0)
            .fetch_optional(&mut self.connection)
            .await?
        else {
            return Ok(None);
        };
        let event = decode::envelope(&row)?;
        let Event::StatementsPublished(publication) = event.open()?.1.event else { return Ok(None) };
        Ok(Some((event, *publication)))
    }

    /// The actions whose runs were taken back or done again after their statements were last published.
    pub async fn actions_changed_since_published(&mut self) -> Result<Vec<ActionId>> {
        let sql = sql!(
            "SELECT action FROM (
                 SELECT action, max(seq) AS seq FROM facts f WHERE topic = 'note' AND action IS NOT NULL
                   AND (SELECT type FROM events e WHERE e.seq = f.seq) = 'statements_published' GROUP BY action) AS published
             WHERE EXISTS (SELECT FROM facts f WHERE f.action = published.action AND f.topic = 'share' AND f.seq > published.seq)
             ORDER BY action"
        );
        self.column(sqlx::query(sql)).await
    }
}
