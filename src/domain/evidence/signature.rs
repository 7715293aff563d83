//! Ed25519 signatures of a digest, written in hexadecimal.

use ed25519_dalek::{Signature, Signer, SigningKey, VerifyingKey};

use crate::domain::Digest;

/// An Ed25519 public key, which has a digest's length and is written like one.
pub type PublicKey = Digest;

pub fn public_key(key: &SigningKey) -> PublicKey {
    Digest(key.verifying_key().to_bytes())
}

pub fn sign(message: Digest, key: &SigningKey) -> String {
    hex::encode(key.sign(&message.0).to_bytes())
}

pub fn holds(signature: &str, message: Digest, signer: PublicKey) -> bool {
    let signature = hex::decode(signature).ok().and_then(|bytes| Signature::from_slice(&bytes).ok());
    let signed = signature.zip(VerifyingKey::from_bytes(&signer.0).ok());
    signed.is_some_and(|(signature, key)| key.verify_strict(&message.0, &signature).is_ok())
}
