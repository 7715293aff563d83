//! A question reads one snapshot. Its connection goes back to the pool whether it is answered or refused.

use super::{KnownAt, Ledger, Query, Result};
use crate::{
    domain::refusal::Refusal,
    store::{Session, When},
};

impl Ledger {
    pub(super) async fn read<T>(&self, question: impl AsyncFnOnce(&mut Session) -> Result<T>) -> Result<T> {
        let mut session = Session::read(self.book()?).await?;
        let answer = question(&mut session).await;
        // A list that was given up half-way would have to be read to its end first.
        if matches!(answer, Ok(_) | Err(super::Error::Refused(_))) {
            session.close().await;
        }
        answer
    }

    /// The same, at the query's point in time.
    pub(super) async fn read_at<T>(
        &self,
        query: &Query,
        question: impl AsyncFnOnce(&mut Session, When) -> Result<T>,
    ) -> Result<T> {
        self.read(async |session| {
            if let Some((field, name)) = session.first_unknown(&query.filter).await? {
                self.report_unknown(field, name)?;
            }
            let when = self.when(session, query).await?;
            question(session, when).await
        })
        .await
    }

    pub(super) fn report_unknown(&self, field: &'static str, name: String) -> Result<(), Refusal> {
        let unknown = Refusal::UnknownName { field, name };
        if self.refuses_unknown_names {
            return Err(unknown);
        }
        self.note(unknown.to_string());
        Ok(())
    }

    /// Moves `known_at` back to the end of a whole command.
    async fn when(&self, session: &mut Session, query: &Query) -> Result<When> {
        let known_at = match query.known_at {
            Some(KnownAt::Seq(seq)) => session.command_end_by_seq(seq).await?,
            Some(KnownAt::Time(time)) => session.command_end_by_time(time).await?,
            None => session.head.seq,
        };
        match query.known_at {
            Some(KnownAt::Seq(seq)) if seq == known_at => {}
            Some(_) => self.note(format!("the last whole command up to then ends at seq {known_at}")),
            None => {}
        }
        Ok(When { as_of: query.as_of, known_at: Some(known_at).filter(|seq| *seq < session.head.seq) })
    }
}
