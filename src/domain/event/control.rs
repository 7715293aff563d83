//! The payloads of events by which operators control and correct the ledger.

use std::collections::{BTreeMap, BTreeSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Announcement, Deal};
use crate::domain::{
    ActionId, Actor, Date, Digest, Holder, Issuer, LoginId, Member, Party, Reason, Role, Seq, Share,
    refusal::Warning,
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Amendment {
    pub announcement: Announcement,
    pub reason: Reason,
}

/// An action is called off, for good or for now.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Withdrawal {
    pub action: ActionId,
    pub share: Share,
    pub reason: Reason,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct HandBackSettlement {
    pub action: ActionId,
    pub share: Share,
    pub member: Member,
    pub date: Date,
    pub reason: Reason,
}

/// The trades up to `date` are all in.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Seal {
    pub date: Date,
    pub reason: Option<Reason>,
}

/// The order to move all that an account or a member holds.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Porting {
    pub from: Party,
    pub to: Party,
    pub date: Date,
    pub reason: Reason,
}

impl Porting {
    /// Whether the holder's positions go to someone else.
    pub fn moves(&self, holder: &Holder) -> bool {
        self.from.includes(holder) && self.to.receiver_for(holder) != *holder
    }
}

/// Heads the entries of a porting on one share.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Ported {
    pub share: Share,
}

/// Heads a restatement or a reversal, and is the cause of its changed inputs.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Restatement {
    pub action: Option<ActionId>,
    pub reason: Reason,
}

/// The event at `seq` no longer stands. The opposites of its movements follow, on their own dates.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Undo {
    pub seq: Seq,
    /// Absent for an order to the whole market.
    pub share: Option<Share>,
    /// The action, where it is a run.
    pub action: Option<ActionId>,
    pub deal: Option<Deal>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Policy {
    pub four_eyes: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct StrictPolicy {
    pub strict: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Approval {
    pub action: ActionId,
    pub share: Share,
    /// Of the run that the approver saw.
    pub digest: Digest,
    /// The warnings that the approver saw, and that the run would otherwise have to confirm.
    pub confirmed: Vec<Accepted>,
}

/// A person's word that a command should go ahead all the same.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Confirmation {
    /// The first hundred of the guards and warnings that it passed. It is empty where nothing needed it.
    pub accepted: Vec<Accepted>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
pub struct Accepted {
    /// That of the refusal or the warning.
    pub name: String,
    /// Its message, with the values.
    pub detail: String,
}

impl Accepted {
    pub fn new(name: &str, detail: impl ToString) -> Self {
        Self { name: name.into(), detail: detail.to_string() }
    }
}

impl From<&Warning> for Accepted {
    fn from(warning: &Warning) -> Self {
        Self::new(warning.name(), warning)
    }
}

/// The statements of an action that are sent to members.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Publication {
    pub action: ActionId,
    /// The digest of the figures in each member's. A member with no position in the run has none.
    pub statements: BTreeMap<Member, Digest>,
    /// The members for whom this takes the place of an earlier statement with other figures.
    pub restated: BTreeSet<Member>,
}

impl Publication {
    /// Those who are sent a file. One that no longer has a position is sent an empty statement.
    pub fn members(&self) -> BTreeSet<&Member> {
        self.statements.keys().chain(&self.restated).collect()
    }
}

/// What marks a statement or a notice as the clearing house's own.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Letterhead {
    pub name: Reason,
    pub footer: Option<Reason>,
}

/// A user, and its role.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Grant {
    pub name: Actor,
    pub role: Role,
    /// Whose book a user of the role `member` sees.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub member: Option<Member>,
    /// The last day of its token or its login.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expires: Option<Date>,
    /// It signs in with this, and has no token.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub login: Option<Login>,
}

impl Grant {
    pub fn new(name: Actor, role: Role, member: Option<Member>) -> Self {
        Self { name, role, member, expires: None, login: None }
    }
}

/// A person at an OpenID Connect provider. A subject means nothing without its issuer.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Login {
    pub issuer: Issuer,
    pub subject: LoginId,
}

/// A user's new token.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Rotation {
    pub name: Actor,
    /// Its last day.
    pub expires: Option<Date>,
}
