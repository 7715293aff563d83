//! Proposals, and what became of them.

use super::Entered;
use crate::domain::{
    ProposalId,
    event::{Proposal, Request},
};

/// A proposal, and whether it was approved if it has had its verdict.
#[derive(Debug, Clone)]
pub struct Proposed {
    pub proposal: Entered<Proposal>,
    pub approved: Option<bool>,
}

impl Proposed {
    pub fn id(&self) -> ProposalId {
        ProposalId(self.proposal.seq)
    }

    pub fn request(&self) -> &Request {
        &self.proposal.value.request
    }

    pub fn is_waiting(&self) -> bool {
        self.approved.is_none()
    }
}
