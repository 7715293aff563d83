//! Checking the log, and making its projections again.

use schemars::JsonSchema;
use serde::Serialize;

use crate::{
    commands::{
        Failure, Job, Reply, Terminal,
        definition::{Read, Write},
        reply::Warnings,
        signature::About,
    },
    domain::{
        Digest, Invalid, Role, Seq,
        evidence::{Checkpoint, Export, PublicKey, Verified},
        refusal::{Refusal, Warning},
    },
    formats::{document::Document, present},
    ledger::{self, Ledger, Progress, Transaction},
};

fields! {
    /// Check the chain, the laws of the book, every run's arithmetic, and the projections
    pub struct Verify {
        /// Also check that the log still holds all that this checkpoint signed
        checkpoint: Option<Checkpoint>,
        /// Check only the chain, the laws and the runs from this checkpoint onwards
        since: Option<Checkpoint>,
        /// Accept only what is signed with this key
        public_key: Option<PublicKey>,
    }
}

impl Read for Verify {
    type Answer = VerifyAnswer;
    const ABOUT: About = About {
        usage: "verify",
        path: "/verify",
        title: "Verify",
        job: Job::Evidence,
        role: Role::Auditor,
        examples: "verify\nverify --since last.json --public-key KEY\nverify --file log.jsonl --checkpoint june.json --public-key KEY\n\
                   verify --evidence F4237.zip --public-key KEY",
    };
    const TERMINAL: &[Terminal] =
        &[Terminal::Variable { field: "public_key", variable: "EXDATE_PUBLIC_KEY" }];

    async fn run(self, ledger: &Ledger) -> Result<Reply<Self::Answer>, Failure> {
        let checkpoint = self.signed_checkpoint()?;
        let verified = match &checkpoint {
            Some(since) if self.since.is_some() => ledger.verify_since(since).await?,
            _ => ledger.verify(checkpoint.as_ref()).await?,
        };
        Ok(self.reply(verified, checkpoint))
    }
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Verified")]
pub struct VerifyAnswer {
    #[serde(flatten)]
    verified: Verified,
    #[serde(flatten)]
    warnings: Warnings,
}

impl Verify {
    /// The same checks on an export, with no database.
    pub fn run_on(
        self,
        export: &impl Export,
        progress: fn(Progress),
    ) -> Result<Reply<VerifyAnswer>, Failure> {
        if self.since.is_some() {
            let fault = Invalid("needs a database; an export is always checked whole".into());
            return Err(Refusal::bad_value("--since", fault).into());
        }
        let checkpoint = self.signed_checkpoint()?;
        Ok(self.reply(ledger::verify_export(export, checkpoint.as_ref(), progress)?, checkpoint))
    }

    fn signed_checkpoint(&self) -> Result<Option<Checkpoint>, Refusal> {
        if self.checkpoint.is_some() && self.since.is_some() {
            let fault =
                Invalid("cannot go with a checkpoint for the whole log; give only one of them".into());
            return Err(Refusal::bad_value("since", fault));
        }
        let Some(checkpoint) = self.checkpoint.clone().or(self.since.clone()) else { return Ok(None) };
        checkpoint.check_signature(self.public_key)?;
        Ok(Some(checkpoint))
    }

    fn reply(self, verified: Verified, checkpoint: Option<Checkpoint>) -> Reply<VerifyAnswer> {
        let warnings = Vec::from_iter(key_warning(checkpoint.as_ref(), self.public_key));
        let layout = present::verified(&verified);
        Reply::new(&VerifyAnswer { verified, warnings: Warnings::of(&warnings) }, layout).warning_of(warnings)
    }
}

/// A checkpoint and a public key each prove little without the other.
pub fn key_warning(checkpoint: Option<&Checkpoint>, public_key: Option<PublicKey>) -> Option<Warning> {
    match (checkpoint, public_key) {
        (Some(checkpoint), None) => Some(Warning::KeyNotPinned { public_key: checkpoint.public_key }),
        (None, Some(_)) => Some(Warning::KeyUnused),
        _ => None,
    }
}

fields! {
    /// Make the projections again from the log alone
    pub struct Rebuild {}
}

impl Write for Rebuild {
    type Answer = WholeLog;
    const ABOUT: About = About {
        usage: "rebuild",
        path: "/rebuild",
        title: "Rebuild the projections",
        job: Job::Evidence,
        role: Role::Operator,
        examples: "rebuild",
    };

    async fn run(self, transaction: &mut Transaction) -> Result<Reply<Self::Answer>, Failure> {
        Ok(whole_log("Rebuilt the projections from", transaction.rebuild().await?))
    }
}

/// A log that was read from end to end. Each breach of the laws in it is a warning.
#[derive(Serialize, JsonSchema)]
pub struct WholeLog {
    ledger: String,
    head: Seq,
    hash: Digest,
    #[serde(flatten)]
    warnings: Warnings,
}

pub fn whole_log(verb: &str, log: Verified) -> Reply<WholeLog> {
    let layout = Document::default().outcome(format!("{verb} {}.", present::events(&log)));
    let Verified { ledger, head, hash, breaches, .. } = log;
    let warnings: Vec<Warning> = breaches.into_iter().map(Warning::Breach).collect();
    Reply::new(&WholeLog { ledger, head, hash, warnings: Warnings::of(&warnings) }, layout)
        .warning_of(warnings)
}
