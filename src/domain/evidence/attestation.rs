//! The signature on an action's evidence.

use ed25519_dalek::SigningKey;
use serde::{Deserialize, Serialize};

use super::signature::{self, PublicKey};
use crate::domain::{ActionId, Digest, Digester, Seq};

const FORMAT: &str = "exdate evidence 1";

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Attestation {
    format: String,
    pub action: ActionId,
    /// The run that stood.
    pub run: Seq,
    /// The SHA-256 of the list of every other file's.
    sums: Digest,
    pub public_key: PublicKey,
    signature: String,
}

impl Attestation {
    pub fn sign(action: ActionId, run: Seq, sums: Digest, key: &SigningKey) -> Self {
        let public_key = signature::public_key(key);
        let unsigned =
            Self { format: FORMAT.into(), action, run, sums, public_key, signature: String::new() };
        Self { signature: signature::sign(unsigned.message(), key), ..unsigned }
    }

    fn message(&self) -> Digest {
        let mut digester = Digester::new(&self.format);
        digester.field(self.action.as_str()).field(self.run.0.to_be_bytes()).field(self.sums.0).finish()
    }

    /// Why it does not vouch for the list with this SHA-256, if it does not.
    pub fn fault(&self, sums: Digest, pinned: Option<PublicKey>) -> Option<&'static str> {
        if pinned.is_some_and(|pinned| pinned != self.public_key) {
            Some("it is signed by another key than the one given")
        } else if self.format != FORMAT || !signature::holds(&self.signature, self.message(), self.public_key)
        {
            Some("its signature does not hold")
        } else if self.sums != sums {
            Some("its list of files was changed after it was signed")
        } else {
            None
        }
    }
}
