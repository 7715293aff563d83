//! Publishing an action's statements, and reading back what was published.

use super::{Done, Error, Ledger, Result, Transaction, explain::read_run};
use crate::{
    domain::{
        ActionId, Seq,
        book::Needs,
        decide::publish::Publish,
        event::Publication,
        evidence::Head,
        refusal::Refusal,
        view::{Published, Statement},
    },
    store::Session,
};

impl Transaction {
    /// The statements are drawn under the lock, so no correction can come between them and their record.
    pub async fn publish(&mut self, id: &ActionId) -> Result<Done<Publication>> {
        let publish = to_publish(self.session().await?, id).await?;
        self.execute(publish).await
    }
}

impl Ledger {
    pub async fn published(&self, id: &ActionId) -> Result<Published> {
        let last = self.published_by(id, Seq::MAX).await?;
        Ok(last.ok_or_else(|| Refusal::NotPublished { action: id.clone() })?)
    }

    /// The last publication up to `known_at`.
    pub async fn published_by(&self, id: &ActionId, known_at: Seq) -> Result<Option<Published>> {
        self.read(async |session| {
            let Some((event, publication)) = session.last_publication(id, known_at).await? else {
                return Ok(None);
            };
            let head = Head { seq: event.seq, hash: event.hash };
            let statement = statement(session, id, head.seq).await?;
            let letterhead = session.load_catalogue(head.seq, Needs::default()).await?.letterhead().cloned();
            Ok(Some(Published { head, recorded_at: event.recorded_at, publication, statement, letterhead }))
        })
        .await
    }
}

pub(super) async fn to_publish(session: &mut Session, id: &ActionId) -> Result<Publish> {
    let statements =
        statement(session, id, Seq::MAX).await?.as_ref().map(Statement::digests).unwrap_or_default();
    let last = session.last_publication(id, Seq::MAX).await?.map(|(_, publication)| publication);
    Ok(Publish { action: id.clone(), statements, last })
}

/// Of every member. `None` if no run stands.
async fn statement(session: &mut Session, id: &ActionId, known_at: Seq) -> Result<Option<Statement>> {
    match read_run(session, id, None, known_at).await {
        Ok((explanation, head)) => Ok(Some(Statement::new(explanation, head, |_| true)?)),
        Err(Error::Refused(refusal)) if matches!(*refusal, Refusal::NotApplied { .. }) => Ok(None),
        Err(error) => Err(error),
    }
}
