//! The signed list of the files that were published for an action. It names no member, since each is sent it.

use ed25519_dalek::SigningKey;
use serde::{Deserialize, Serialize};

use super::{
    Head,
    signature::{self, PublicKey},
};
use crate::domain::{ActionId, Digest, Digester, Seq};

const FORMAT: &str = "exdate manifest 1";

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    format: String,
    pub action: ActionId,
    /// The event that records the publication.
    pub seq: Seq,
    hash: Digest,
    /// The SHA-256 of each file, sorted among fillers.
    statements: Vec<Digest>,
    pub public_key: PublicKey,
    signature: String,
}

impl Manifest {
    pub fn sign(
        action: ActionId,
        Head { seq, hash }: Head,
        mut statements: Vec<Digest>,
        key: &SigningKey,
    ) -> Self {
        statements.sort_by_key(|digest| digest.0);
        let public_key = signature::public_key(key);
        let unsigned = Self {
            format: FORMAT.into(),
            action,
            seq,
            hash,
            statements,
            public_key,
            signature: String::new(),
        };
        Self { signature: signature::sign(unsigned.message(), key), ..unsigned }
    }

    fn message(&self) -> Digest {
        let mut digester = Digester::new(&self.format);
        digester.field(self.action.as_str()).field(self.seq.0.to_be_bytes()).field(self.hash.0);
        for statement in &self.statements {
            digester.field(statement.0);
        }
        digester.finish()
    }

    /// Why it does not vouch for the file with this SHA-256, if it does not.
    pub fn fault(&self, statement: Digest, pinned: Option<PublicKey>) -> Option<&'static str> {
        if pinned.is_some_and(|pinned| pinned != self.public_key) {
            Some("the manifest is signed by another key than the one given")
        } else if self.format != FORMAT || !signature::holds(&self.signature, self.message(), self.public_key)
        {
            Some("the manifest was changed after it was signed")
        } else if !self.statements.contains(&statement) {
            Some("it is not among the manifest's files, so it was changed or came with another manifest")
        } else {
            None
        }
    }
}
