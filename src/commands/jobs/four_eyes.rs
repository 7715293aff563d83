//! The ledger's policy, and the second person.

use std::io;

use super::effect::{self, EffectAnswer};
use crate::{
    commands::{
        Failure, Job, Reply,
        definition::{Read, Write},
        list::List,
        reply::{self, Receipt},
        signature::About,
        values::Setting,
    },
    domain::{
        ActionId, Digest, ProposalId, Reason, Role, decide::approve::ApproveRun, event::Request,
        view::ProposalRow,
    },
    ledger::{self, Ledger, Transaction},
};

fields! {
    /// Switch the need for a second person on or off
    pub struct Policy {
        /// Whether a second person must approve
        four_eyes: Setting,
    }
}

impl Write for Policy {
    type Answer = EffectAnswer;
    const ABOUT: About = About {
        usage: "policy four-eyes {four_eyes}",
        path: "/policy",
        title: "Set the policy",
        job: Job::FourEyes,
        role: Role::Admin,
        examples: "policy four-eyes on",
    };

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        effect::request(transaction, Request::FourEyes(self.four_eyes == Setting::On)).await
    }
}

fields! {
    /// Switch on or off the need to confirm the strict warnings too, such as a deal on a weekend
    pub struct StrictPolicy {
        /// Whether such a warning requires confirmation
        strict: Setting,
    }
}

impl Write for StrictPolicy {
    type Answer = EffectAnswer;
    const ABOUT: About = About {
        usage: "policy strict {strict}",
        path: "/policy/strict",
        title: "Set the strict policy",
        job: Job::FourEyes,
        role: Role::Admin,
        examples: "policy strict on",
    };

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        effect::request(transaction, Request::Strict(self.strict == Setting::On)).await
    }
}

fields! {
    /// Approve another person's run
    pub struct Approve {
        /// The action
        id: ActionId,
        /// Only if it is still what the preview with this digest showed
        digest: Option<Digest>,
    }
}

impl Write for Approve {
    type Answer = Receipt;
    const ABOUT: About = About {
        usage: "approve {id}",
        path: "/actions/{id}/approve",
        title: "Approve",
        job: Job::FourEyes,
        role: Role::Operator,
        examples: "approve F4694",
    };

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let what = format!("the approval of {}", self.id);
        Ok(reply::recorded(
            transaction.execute(ApproveRun { action: self.id, seen: self.digest }).await?,
            &what,
        ))
    }
}

fields! {
    /// List the proposals, latest first, with what became of each
    pub struct Proposals {}
}

impl List for Proposals {
    type Row = ProposalRow;
    const ABOUT: About = About {
        usage: "proposals",
        path: "/proposals",
        title: "Proposals",
        job: Job::FourEyes,
        role: Role::Auditor,
        examples: "proposals",
    };

    async fn rows(
        self,
        ledger: &Ledger,
        take: impl FnMut(Self::Row) -> io::Result<()>,
    ) -> ledger::Result<()> {
        Ok(ledger.proposals().await?.into_iter().try_for_each(take)?)
    }
}

fields! {
    /// Show a proposal's effect, and save nothing
    pub struct PreviewProposal {
        /// The proposal
        id: ProposalId,
    }
}

impl Read for PreviewProposal {
    type Answer = EffectAnswer;
    const ABOUT: About = About {
        usage: "preview {id}",
        path: "/proposals/{id}/preview",
        title: "Preview the proposal",
        job: Job::FourEyes,
        role: Role::Auditor,
        examples: "preview P-17",
    };

    async fn run(self, ledger: &Ledger) -> Result<Reply<Self::Answer>, Failure> {
        Ok(effect::reply(ledger.preview_proposal(self.id).await?))
    }
}

fields! {
    /// Carry out another person's proposal
    pub struct ApproveProposal {
        /// The proposal
        id: ProposalId,
        /// Only if it is still what the preview with this digest showed
        digest: Option<Digest>,
    }
}

impl Write for ApproveProposal {
    type Answer = EffectAnswer;
    const ABOUT: About = About {
        usage: "approve {id}",
        path: "/proposals/{id}/approve",
        title: "Approve and carry out",
        job: Job::FourEyes,
        role: Role::Operator,
        examples: "approve P-17",
    };

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        Ok(effect::reply(transaction.approve_proposal(self.id, self.digest).await?))
    }
}

fields! {
    /// End a proposal without carrying it out
    pub struct Reject {
        /// The proposal
        id: ProposalId,
        /// Why, to be kept in the log
        reason: Reason,
    }
}

impl Write for Reject {
    type Answer = Receipt;
    const ABOUT: About = About {
        usage: "reject {id}",
        path: "/proposals/{id}/reject",
        title: "Reject",
        job: Job::FourEyes,
        role: Role::Operator,
        examples: "reject P-17 --reason \"the close was right\"",
    };

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        let what = format!("the rejection of {}", self.id);
        Ok(reply::recorded(transaction.reject_proposal(self.id, self.reason).await?, &what))
    }
}
