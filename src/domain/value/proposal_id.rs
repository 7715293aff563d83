//! How people name a proposal.

use std::{fmt, str::FromStr};

use super::{Invalid, Seq};

/// A proposal goes by the seq of its event: `P-17`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ProposalId(pub Seq);

impl fmt::Display for ProposalId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "P-{}", self.0)
    }
}

impl FromStr for ProposalId {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let seq = text.trim().strip_prefix(['P', 'p']).and_then(|rest| rest.strip_prefix('-')?.parse().ok());
        seq.map(|seq| Self(Seq(seq))).ok_or_else(|| Invalid::text(text, "is no proposal such as P-17"))
    }
}

stored_as_text!(ProposalId);
