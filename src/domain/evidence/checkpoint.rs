//! A signed statement of where a log stood. Kept outside the database, it shows a cut tail or a rewritten chain.

use ed25519_dalek::SigningKey;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    Head,
    signature::{self, PublicKey},
};
use crate::domain::{Digest, Digester, Seq, Timestamp, refusal::Refusal};

const FORMAT: &str = "exdate checkpoint 1";

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Checkpoint {
    pub format: String,
    /// The ledger's identity: its first event's hash.
    pub ledger: Digest,
    pub head: Seq,
    pub hash: Digest,
    pub signed_at: Timestamp,
    pub public_key: PublicKey,
    pub signature: String,
}

impl Checkpoint {
    pub fn sign(ledger: Digest, head: Head, signed_at: Timestamp, key: &SigningKey) -> Self {
        let public_key = signature::public_key(key);
        let signature = String::new();
        let unsigned = Self {
            format: FORMAT.into(),
            ledger,
            head: head.seq,
            hash: head.hash,
            signed_at,
            public_key,
            signature,
        };
        Self { signature: signature::sign(unsigned.message(), key), ..unsigned }
    }

    fn message(&self) -> Digest {
        Digester::new(&self.format)
            .field(self.ledger.0)
            .field(self.head.0.to_be_bytes())
            .field(self.hash.0)
            .field(self.signed_at.timestamp_micros().to_be_bytes())
            .finish()
    }

    /// Without a pinned key this shows only that the file is whole, not who made it.
    pub fn check_signature(&self, pinned: Option<PublicKey>) -> Result<(), Refusal> {
        if let Some(pinned) = pinned.filter(|pinned| *pinned != self.public_key) {
            return Err(Refusal::CheckpointKeyDiffers { signer: self.public_key, pinned });
        }
        if self.format == FORMAT && signature::holds(&self.signature, self.message(), self.public_key) {
            Ok(())
        } else {
            Err(Refusal::CheckpointForged)
        }
    }

    /// Checks one link of a log whose chain holds so far.
    pub fn check_link(&self, link: Head) -> Result<(), Refusal> {
        match link.seq {
            Seq(1) if link.hash != self.ledger => Err(Refusal::OtherLedger),
            seq if seq == self.head && link.hash != self.hash => Err(Refusal::LogRewritten { seq }),
            _ => Ok(()),
        }
    }

    pub fn check_end(&self, end: Seq) -> Result<(), Refusal> {
        if end < self.head { Err(Refusal::LogCut { end, signed: self.head }) } else { Ok(()) }
    }
}
