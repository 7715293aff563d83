//! Recording which statements of an action the members are sent.

use std::collections::{BTreeMap, BTreeSet};

use super::{Decision, Journal};
use crate::domain::{
    ActionId, Digest, Member,
    book::{Needs, Subject},
    event::{Event, Publication},
    refusal::Refusal,
};

pub struct Publish {
    pub action: ActionId,
    /// The digest of each member's statement as it now stands.
    pub statements: BTreeMap<Member, Digest>,
    pub last: Option<Publication>,
}

impl Publish {
    /// The members whose statements are not what was last published, those who now have none included.
    pub fn out_of_date(&self) -> BTreeSet<Member> {
        let Some(last) = &self.last else { return BTreeSet::new() };
        let members = last.statements.keys().chain(self.statements.keys());
        members.filter(|member| last.statements.get(member) != self.statements.get(member)).cloned().collect()
    }
}

impl Decision for Publish {
    type Answer = Publication;

    fn needs(&self) -> Needs<'_> {
        Needs::of([Subject::Action(self.action.clone())])
    }

    fn decide(&self, journal: &mut Journal) -> Result<Publication, Refusal> {
        let action = self.action.clone();
        let is_applied = journal.book.action(&action)?.run.is_some();
        let mut restated = self.out_of_date();
        match &self.last {
            None if !is_applied => return Err(Refusal::NotApplied { action }),
            None => {}
            Some(last) if restated.is_empty() => return Ok(last.clone()),
            Some(last) => {
                // A member's first statement restates nothing.
                restated.retain(|member| last.statements.contains_key(member));
                restated.extend(last.restated.iter().cloned());
            }
        }
        let publication = Publication { action, statements: self.statements.clone(), restated };
        journal.record(journal.today, Event::StatementsPublished(Box::new(publication.clone())));
        Ok(publication)
    }
}
