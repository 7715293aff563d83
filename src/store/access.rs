//! What the server keeps beside the log: tokens' hashes, and the answers to requests that may come again.

use super::{Result, Session};
use crate::domain::{Digest, Seq};

/// The first answer to a request with an idempotency key.
#[derive(Debug, Clone)]
pub struct KeptAnswer {
    pub request: Digest,
    pub status: u16,
    pub body: String,
}

impl Session {
    pub async fn keep_token(&mut self, hash: Digest, user: Seq) -> Result<()> {
        sqlx::query(sql!("INSERT INTO tokens (hash, user_seq) VALUES ($1, $2)"))
            .bind(hash.0)
            .bind(user.0)
            .execute(&mut self.connection)
            .await?;
        Ok(())
    }

    /// The event that the token was made for.
    pub async fn token_user(&mut self, hash: Digest) -> Result<Option<Seq>> {
        let query = sqlx::query_scalar(sql!("SELECT user_seq FROM tokens WHERE hash = $1")).bind(hash.0);
        Ok(query.fetch_optional(&mut self.connection).await?.map(Seq))
    }

    pub async fn answer(&mut self, user: Seq, key: &str) -> Result<Option<KeptAnswer>> {
        let query = sqlx::query_as(sql!(
            "SELECT request, status, body FROM answers
             WHERE user_seq = $1 AND key = $2 AND given_at >= now() - interval '30 days'"
        ));
        let found: Option<([u8; 32], i16, String)> =
            query.bind(user.0).bind(key).fetch_optional(&mut self.connection).await?;
        Ok(found.map(|(request, status, body)| KeptAnswer {
            request: Digest(request),
            status: status.cast_unsigned(),
            body,
        }))
    }

    /// Keeps an answer for 30 days. If the key has one that has not expired, it gives that one and keeps nothing.
    pub async fn keep_answer(
        &mut self,
        user: Seq,
        key: &str,
        answer: &KeptAnswer,
    ) -> Result<Option<KeptAnswer>> {
        let kept = sqlx::query(sql!(
            "WITH old AS (DELETE FROM answers WHERE given_at < now() - interval '30 days' AND (user_seq, key) <> ($1, $2))
             INSERT INTO answers (user_seq, key, request, status, body) VALUES ($1, $2, $3, $4, $5)
             ON CONFLICT (user_seq, key) DO UPDATE SET request = $3, status = $4, body = $5, given_at = now()
             WHERE answers.given_at < now() - interval '30 days'"
        ))
        .bind(user.0).bind(key).bind(answer.request.0).bind(answer.status.cast_signed()).bind(&answer.body)
        .execute(&mut self.connection)
        .await?;
        if kept.rows_affected() > 0 { Ok(None) } else { self.answer(user, key).await }
    }
}
