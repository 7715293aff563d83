//! Adding and revoking users, and rotating their tokens.

use super::{Decision, Journal, Outcome};
use crate::domain::{
    Actor, Date, Invalid, Party, Role,
    book::{Needs, Subject, User},
    event::{Event, Grant, Rotation},
    refusal::{Refusal, Warning},
};

pub struct AddUser(pub Grant);

impl AddUser {
    fn party(&self) -> Option<Party> {
        self.0.member.clone().map(|member| Party { member, account: None })
    }
}

impl Decision for AddUser {
    type Answer = Outcome;

    fn needs(&self) -> Needs<'_> {
        Needs::of(self.party().map(Subject::Party))
    }

    fn decide(&self, journal: &mut Journal) -> Result<Outcome, Refusal> {
        let Grant { name, role, member, expires, login } = &self.0;
        require_not_past(*expires, journal.today)?;
        if member.is_some() != (*role == Role::Member) {
            let fault = "is needed for the role member, and has no place with any other";
            return Err(Refusal::bad_value("member", Invalid(fault.into())));
        }
        if journal.book.users().iter().any(|user| !user.is_revoked && user.name.is_same_as(name)) {
            return Err(Refusal::UserExists { name: name.clone() });
        }
        if let Some(other) = journal
            .book
            .users()
            .iter()
            .find(|user| !user.is_revoked && login.is_some() && user.login == *login)
        {
            let fault = format!("is the login of {} already; revoke that user first", other.name);
            return Err(Refusal::bad_value("subject", Invalid(fault)));
        }
        if let Some(party) = self.party()
            && !journal.book.has_seen(&party)?
        {
            journal.warn(Warning::PartyUnseen { party });
        }
        journal.record(journal.today, Event::UserAdded(Box::new(self.0.clone())));
        Ok(Outcome::Recorded)
    }
}

pub struct RotateToken(pub Rotation);

impl Decision for RotateToken {
    type Answer = Outcome;

    fn needs(&self) -> Needs<'_> {
        Needs::default()
    }

    fn decide(&self, journal: &mut Journal) -> Result<Outcome, Refusal> {
        let Rotation { name, expires } = self.0.clone();
        require_not_past(expires, journal.today)?;
        let user = journal.book.users().iter().find(|user| !user.is_revoked && user.name.is_same_as(&name));
        let User { name, login, .. } = user.cloned().ok_or(Refusal::UnknownUser { name })?;
        if login.is_some() {
            let fault =
                format!("{name} signs in at its provider, and has no token; add another user for a job");
            return Err(Refusal::bad_value("name", Invalid(fault)));
        }
        journal.record(journal.today, Event::TokenRotated(Box::new(Rotation { name, expires })));
        Ok(Outcome::Recorded)
    }
}

fn require_not_past(expires: Option<Date>, today: Date) -> Result<(), Refusal> {
    match expires.filter(|last_day| *last_day < today) {
        Some(last_day) => {
            Err(Refusal::bad_value("expires", Invalid(format!("{last_day} is past; give a later day"))))
        }
        None => Ok(()),
    }
}

pub struct RevokeUser(pub Actor);

impl Decision for RevokeUser {
    type Answer = Outcome;

    fn needs(&self) -> Needs<'_> {
        Needs::default()
    }

    fn decide(&self, journal: &mut Journal) -> Result<Outcome, Refusal> {
        let user = journal.book.users().iter().rfind(|user| user.name.is_same_as(&self.0));
        let User { name, role, member, is_revoked, .. } =
            user.cloned().ok_or_else(|| Refusal::UnknownUser { name: self.0.clone() })?;
        if is_revoked {
            return Ok(Outcome::AlreadyDone);
        }
        let admins = journal.book.users().iter().filter(|user| user.role == Role::Admin && !user.is_revoked);
        if role == Role::Admin && admins.count() == 1 {
            journal.warn(Warning::LastAdmin { name: name.clone() });
        }
        journal.record(journal.today, Event::UserRevoked(Box::new(Grant::new(name, role, member))));
        Ok(Outcome::Recorded)
    }
}
