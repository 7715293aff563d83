//! Corrections and the other commands that four eyes turn into proposals.

use super::{Done, Ledger, Result, Transaction};
use crate::{
    domain::{
        ActionId, Digest, ProposalId, Reason,
        book::Proposed,
        correct::{
            effect::Requested,
            proposal::{ApproveProposal, PreviewProposal, RejectProposal, Submit},
        },
        decide::{self, Decision, Outcome},
        event::Request,
        refusal::{Refusal, attempt},
    },
    store::Session,
};

impl Transaction {
    /// Carries the request out, or under four eyes records a proposal of it.
    pub async fn request(&mut self, request: Request, confirm: bool) -> Result<Done<Requested>> {
        self.execute(Submit { request, confirm, is_dry_run: self.is_dry_run }).await
    }

    pub async fn approve_proposal(
        &mut self,
        id: ProposalId,
        seen: Option<Digest>,
    ) -> Result<Done<Requested>> {
        let proposed = find_with_effect(self.session().await?, id).await?;
        self.execute(ApproveProposal { proposed, seen }).await
    }

    async fn preview_proposal(&mut self, id: ProposalId) -> Result<Done<Requested>> {
        let proposed = find_with_effect(self.session().await?, id).await?;
        self.execute(PreviewProposal(proposed)).await
    }

    pub async fn reject_proposal(&mut self, id: ProposalId, reason: Reason) -> Result<Done<Outcome>> {
        let proposed = find(self.session().await?, id).await?;
        self.execute(RejectProposal { proposed, reason }).await
    }
}

impl Ledger {
    /// Whether the id is that of a proposal. An action that has the same id comes first.
    pub async fn is_proposal(&self, id: &str) -> Result<bool> {
        let (Ok(_), Ok(action)) = (id.parse::<ProposalId>(), id.parse::<ActionId>()) else {
            return Ok(false);
        };
        self.read(async |session| {
            let is_action = !session.shares_of_action(&action).await?.is_empty();
            Ok(!is_action)
        })
        .await
    }

    /// Gives the refusal that this actor's approval would meet.
    pub async fn try_approval(&self, id: ProposalId) -> Result<()> {
        let mut transaction = self.dry_run();
        let outcome = transaction.approve_proposal(id, None).await.map(drop);
        transaction.end(outcome).await
    }

    pub async fn preview_proposal(&self, id: ProposalId) -> Result<Done<Requested>> {
        let mut transaction = self.dry_run();
        let outcome = transaction.preview_proposal(id).await;
        transaction.end(outcome).await
    }
}

async fn find(session: &mut Session, id: ProposalId) -> Result<Proposed> {
    Ok(session.proposals(Some(id.0)).await?.pop().ok_or(Refusal::UnknownProposal { id })?)
}

/// A proposal of release 1 has no digest to go by, so its effect is worked out on the book as it then stood.
async fn find_with_effect(session: &mut Session, id: ProposalId) -> Result<Proposed> {
    let mut proposed = find(session, id).await?;
    if proposed.is_waiting() && proposed.proposal.value.effect.is_none() {
        let request = proposed.request();
        let today = session.today().await?;
        let book =
            session.load_as_known(id.0, request.needs(), |facts| decide::span(request, facts, today)).await?;
        let then = attempt(decide::run(request, book, proposed.proposal.by.clone(), today))?;
        proposed.proposal.value.effect = then.ok().map(|(effect, _)| effect.digest());
    }
    Ok(proposed)
}
