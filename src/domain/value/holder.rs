//! Who holds a position.

use std::{borrow::Borrow, fmt, hint::black_box, str::FromStr, sync::Arc};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Account, Invalid, Member};

/// A member and one of its accounts. Ordered by member, then account, in byte order.
///
/// Shared, since a large book names each holder many times. Stored as `["M1","A"]`.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
pub struct Holder(Arc<(Member, Account)>);

impl Holder {
    /// How many rows' holders to [prefetch](Self::prefetch) at a time.
    pub const PREFETCHED_ROWS: usize = 128;

    pub fn new(member: Member, account: Account) -> Self {
        Self(Arc::new((member, account)))
    }

    pub fn names(&self) -> &(Member, Account) {
        &self.0
    }

    pub fn member(&self) -> &Member {
        &self.0.0
    }

    pub fn account(&self) -> &Account {
        &self.0.1
    }

    /// Brings it into the processor's cache. Done for many in a row, their trips to memory overlap; met one by one
    /// amid other work, they are a third of the time that a large file takes.
    pub fn prefetch(&self) {
        black_box((Arc::strong_count(&self.0), self.account().as_str().bytes().last()));
    }
}

impl Borrow<(Member, Account)> for Holder {
    fn borrow(&self) -> &(Member, Account) {
        self.names()
    }
}

impl fmt::Display for Holder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.member(), self.account())
    }
}

impl FromStr for Holder {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let (member, account) =
            text.split_once('/').ok_or_else(|| Invalid::text(text, "is not MEMBER/ACCOUNT"))?;
        Ok(Self::new(member.parse()?, account.parse()?))
    }
}

/// One account, or all of a member's.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
pub struct Party {
    pub member: Member,
    pub account: Option<Account>,
}

impl Party {
    pub fn includes(&self, holder: &Holder) -> bool {
        self.member == *holder.member() && self.account.iter().all(|account| account == holder.account())
    }

    /// Who in this party takes over from `holder`. Unless one account is named, each keeps its name.
    pub fn receiver_for(&self, holder: &Holder) -> Holder {
        Holder::new(self.member.clone(), self.account.as_ref().unwrap_or(holder.account()).clone())
    }
}

impl From<&Holder> for Party {
    fn from(holder: &Holder) -> Self {
        Self { member: holder.member().clone(), account: Some(holder.account().clone()) }
    }
}

impl fmt::Display for Party {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.member)?;
        self.account.as_ref().map_or(Ok(()), |account| write!(f, "/{account}"))
    }
}

impl FromStr for Party {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        Ok(match text.split_once('/') {
            Some((member, account)) => Self { member: member.parse()?, account: Some(account.parse()?) },
            None => Self { member: text.parse()?, account: None },
        })
    }
}
