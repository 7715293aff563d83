//! A member's choice of where its clients' new positions go.

use std::collections::BTreeMap;

use super::{Decision, Journal, Outcome, accounts};
use crate::domain::{
    Account, ActionId, Date, Member, Party,
    book::{Needs, Subject},
    event::{
        Event, Nomination,
        input::{File, Imported},
    },
    if_dated,
    refusal::{Refusal, WantedChange, Warning},
};

#[derive(Debug, Clone)]
pub struct Nominate {
    pub action: ActionId,
    pub member: Member,
    pub principal: Option<Account>,
    pub date: Date,
}

impl Nominate {
    /// The account, or for a choice of clients the member.
    fn party(&self) -> Party {
        Party { member: self.member.clone(), account: self.principal.clone() }
    }
}

impl Decision for Nominate {
    type Answer = Outcome;

    fn needs(&self) -> Needs<'_> {
        Needs::of([Subject::Action(self.action.clone()), Subject::Party(self.party()), Subject::Register])
    }

    fn decide(&self, journal: &mut Journal) -> Result<Outcome, Refusal> {
        nominate(journal, self)
    }
}

pub struct ImportNominations {
    pub file: File<Nominate>,
    pub confirm: bool,
}

impl Decision for ImportNominations {
    type Answer = Imported;

    fn needs(&self) -> Needs<'_> {
        Needs::of(self.file.values().flat_map(|row| row.needs().subjects))
    }

    fn decide(&self, journal: &mut Journal) -> Result<Imported, Refusal> {
        let file = &self.file;
        let mut first_lines = BTreeMap::new();
        let mut imported = Imported::default();
        file.try_each(|line, row| {
            let key = (row.action.clone(), row.member.clone(), row.date);
            let (first, principal) = first_lines.entry(key).or_insert((line, row.principal.clone()));
            if *principal != row.principal {
                return Err(Refusal::NominationRepeated { member: row.member.clone(), line: *first });
            }
            imported.count(nominate(journal, row)? == Outcome::Recorded, 1);
            Ok(())
        })?;
        journal.record_import(file, &mut imported, &[]);
        Ok(imported)
    }

    fn is_confirmed(&self) -> bool {
        self.confirm
    }
}

fn nominate(journal: &mut Journal, command: &Nominate) -> Result<Outcome, Refusal> {
    let Nominate { action: id, member, principal, date } = command.clone();
    let action = journal.book.action(&id)?;
    let terms = action.terms();
    let share = action.terms().share.clone();
    let nomination = Nomination { action: id.clone(), share, member: member.clone(), principal, date };
    let last_of_day = action.nominations.iter().rfind(|other| other.member == member && other.date == date);
    if last_of_day == Some(&nomination) {
        return Ok(Outcome::AlreadyDone);
    }
    if action.is_withdrawn {
        return Err(Refusal::ActionWithdrawn { action: id });
    }
    if date >= action.nomination_deadline() {
        return Err(Refusal::NominationTooLate { ex_date: terms.ex_date });
    }
    if action.run.is_some() {
        return Err(Refusal::AlreadyApplied { action: id, wanted: WantedChange::Nomination });
    }
    accounts::require_may_nominate(
        &journal.book,
        &command.party(),
        if_dated(action.nomination_deadline()).unwrap_or(date),
    )?;

    let mut warnings = Vec::new();
    if !terms.may_list_contracts() {
        warnings.push(Warning::NominationUnused { action: id });
    }
    if let Some(current) = action.current_nominations().get(&member)
        && current.date > date
    {
        warnings.push(Warning::LaterNomination { member, date: current.date });
    }
    if journal.book.register()?.is_empty() && !journal.book.has_seen(&command.party())? {
        warnings.push(Warning::PartyUnseen { party: command.party() });
    }
    journal.warn_all(warnings);
    journal.record(date, Event::NominationRecorded(Box::new(nomination)));
    Ok(Outcome::Recorded)
}
