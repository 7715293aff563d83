//! A run as it is told to others: its explanation, its statements and its notice.

use super::{Ledger, Query, Result};
use crate::{
    domain::{
        ActionId, Member, Price, Seq,
        book::{Needs, Subject},
        decide::{
            self, Decision, Journal,
            apply::{Apply, Intent},
        },
        evidence::Head,
        view::{Explanation, Notice, Statement},
    },
    store::Session,
};

impl Ledger {
    /// The run that stands, or that stood at the query's `known_at`. Only the query's member has its entries read.
    pub async fn explain(&self, id: &ActionId, query: &Query) -> Result<Explanation> {
        Ok(self.read_run(id, query).await?.0)
    }

    pub async fn statement(&self, id: &ActionId, query: &Query) -> Result<Statement> {
        let (explanation, head) = self.read_run(id, query).await?;
        Ok(Statement::new(explanation, head, |holder| query.filter.admits(holder))?)
    }

    /// The statement that the run would give, perhaps at a supposed close. After the run, it is the real one.
    pub async fn preview_statement(
        &self,
        id: &ActionId,
        close: Option<Price>,
        query: &Query,
    ) -> Result<Statement> {
        let preview = Apply { action: id.clone(), intent: Intent::Preview { close } };
        let (_, journal, head) = self.try_at(query, &preview).await?;
        let Journal { book, records, warnings, .. } = journal;
        if records.count() == 0 {
            return self.statement(id, query).await;
        }
        self.warn(warnings);
        let mut explanation = Explanation::new(book, id)?;
        for (place, record) in (1..).zip(records.in_order()) {
            explanation.absorb(head.seq.after(place), record.event);
        }
        let statement = Statement::new(explanation, head, |holder| query.filter.admits(holder))?;
        Ok(Statement { preview: true, restated: false, ..statement })
    }

    pub async fn notice(&self, id: &ActionId, close: Option<Price>, query: &Query) -> Result<Notice> {
        let preview = Apply { action: id.clone(), intent: Intent::Preview { close } };
        let (report, journal, _) = self.try_at(query, &preview).await?;
        Ok(Notice::new(&journal.book, report)?)
    }

    /// What the decision would have recorded after the head that it gives.
    async fn try_at<D: Decision>(&self, query: &Query, decision: &D) -> Result<(D::Answer, Journal, Head)> {
        self.read_at(query, async |session, when| {
            let known_at = when.known_at.unwrap_or(Seq::MAX);
            let today = session.today().await?;
            let book = session
                .load_as_known(known_at, decision.needs(), |facts| decide::span(decision, facts, today))
                .await?;
            let (answer, journal) = decide::run(decision, book, self.actor.clone(), today)?;
            Ok((answer, journal, session.head_at(known_at).await?))
        })
        .await
    }

    async fn read_run(&self, id: &ActionId, query: &Query) -> Result<(Explanation, Head)> {
        self.read_at(query, async |session, when| {
            read_run(session, id, query.filter.member.as_ref(), when.known_at.unwrap_or(Seq::MAX)).await
        })
        .await
    }
}

pub(super) async fn read_run(
    session: &mut Session,
    id: &ActionId,
    member: Option<&Member>,
    known_at: Seq,
) -> Result<(Explanation, Head)> {
    let needs = Needs::of([Subject::Action(id.clone())]);
    let book = session.load_as_known(known_at, needs, |facts| Explanation::span(facts, id)).await?;
    let mut explanation = Explanation::new(book, id)?;
    let run = explanation.applied.seq;
    session.entries_of(run, member, |seq, event| explanation.absorb(seq, event)).await?;
    Ok((explanation, session.head_at(known_at).await?))
}
