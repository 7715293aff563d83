//! The answers to requests that may come again under the same key.

use super::{Ledger, Result, Transaction};
use crate::{
    domain::Seq,
    store::{KeptAnswer, Session},
};

impl Ledger {
    pub async fn kept_answer(&self, user: Seq, key: &str) -> Result<Option<KeptAnswer>> {
        self.opened()
            .read(async |session| {
                let answer = session.answer(user, key).await?;
                Ok(answer)
            })
            .await
    }

    /// For a request that wrote nothing. Gives the key's first answer, if this is not it.
    pub async fn keep_answer(&self, user: Seq, key: &str, answer: &KeptAnswer) -> Result<Option<KeptAnswer>> {
        let mut session = Session::beside_the_log(&self.database).await?;
        let first = session.keep_answer(user, key, answer).await?;
        session.commit().await?;
        Ok(first)
    }
}

impl Transaction {
    /// Commits the command and its answer together. If the key has an answer already, it gives that one and
    /// saves nothing.
    pub async fn commit_with_answer(
        mut self,
        user: Seq,
        key: &str,
        answer: &KeptAnswer,
    ) -> Result<Option<KeptAnswer>> {
        let first = self.session().await?.keep_answer(user, key, answer).await?;
        match first {
            Some(_) => self.roll_back().await,
            None => self.commit().await?,
        }
        Ok(first)
    }
}
