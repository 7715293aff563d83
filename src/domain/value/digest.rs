//! Hashes, and the one way to feed fields into them.

use std::{fmt, str::FromStr};

use sha2::{Digest as _, Sha256};

use super::Invalid;

/// A SHA-256 hash.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Digest(pub [u8; 32]);

/// Hashes fields each behind its length, so that no two lists of fields give the same bytes.
pub struct Digester(Sha256);

impl Digester {
    /// The tag names the purpose and the version of the encoding, and is the first field.
    pub fn new(tag: &str) -> Self {
        let mut digester = Self(Sha256::new());
        digester.field(tag);
        digester
    }

    pub fn field(&mut self, field: impl AsRef<[u8]>) -> &mut Self {
        let field = field.as_ref();
        self.0.update((field.len() as u32).to_be_bytes());
        self.0.update(field);
        self
    }

    pub fn json(&mut self, value: &impl serde::Serialize) -> &mut Self {
        self.field(serde_json::to_vec(value).unwrap_or_default())
    }

    pub fn finish(&mut self) -> Digest {
        Digest(self.0.finalize_reset().into())
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = [0; 64];
        hex::encode_to_slice(self.0, &mut text).map_err(|_| fmt::Error)?;
        f.write_str(str::from_utf8(&text).map_err(|_| fmt::Error)?)
    }
}

impl FromStr for Digest {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        hex::FromHex::from_hex(text)
            .map(Self)
            .map_err(|_| Invalid::text(text, "is not 64 hexadecimal digits"))
    }
}

stored_as_text!(Digest);
