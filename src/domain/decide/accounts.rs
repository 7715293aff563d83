//! The register of accounts: filling it from a file, and holding other commands to it.

use foldhash::HashMap;

use super::{Decision, Journal};
use crate::domain::{
    Date, Holder, Party,
    book::{Book, Needs, Register, Subject},
    event::{
        AccountType, Event, Registration,
        input::{AccountDetails, File, Imported},
    },
    refusal::Refusal,
};

/// A row replaces its account's details. An account that the file leaves out stays as it is.
pub struct ImportAccounts {
    pub file: File<AccountDetails>,
    pub confirm: bool,
}

impl Decision for ImportAccounts {
    type Answer = Imported;

    fn needs(&self) -> Needs<'_> {
        Needs::of([Subject::Register])
    }

    fn decide(&self, journal: &mut Journal) -> Result<Imported, Refusal> {
        let mut imported = Imported::default();
        let mut first_lines: HashMap<Holder, u32> = HashMap::default();
        self.file.try_each(|line, row| {
            let old = journal.book.register()?.get(&row.holder);
            let new = Registration {
                holder: row.holder.clone(),
                r#type: row.r#type,
                name: row.name.clone().unwrap_or_else(|| old.and_then(|old| old.name.clone())),
                closed_on: row.closed_on.unwrap_or_else(|| old.and_then(|old| old.closed_on)),
            };
            let is_new = old != Some(&new);
            let first_line = *first_lines.entry(row.holder.clone()).or_insert(line);
            if is_new && first_line != line {
                return Err(Refusal::AccountRepeated { holder: row.holder.clone(), line: first_line });
            }
            if is_new {
                journal.record(journal.today, Event::AccountRegistered(Box::new(new)));
            }
            imported.count(is_new, 1);
            Ok(())
        })?;
        journal.record_import(&self.file, &mut imported, &[]);
        Ok(imported)
    }

    fn is_confirmed(&self) -> bool {
        self.confirm
    }
}

/// Refuses a holder that may take no position on this day.
pub fn require_open(book: &Book, holder: &Holder, date: Date) -> Result<(), Refusal> {
    let register = book.register()?;
    check_open(register, holder, date).map_err(|refusal| with_nearest(register, refusal, date))
}

/// The same, without the search for the account that was meant.
pub fn check_open(register: &Register, holder: &Holder, date: Date) -> Result<(), Refusal> {
    if register.is_empty() {
        return Ok(());
    }
    match register.get(holder) {
        None => Err(Refusal::UnknownAccount { party: holder.into(), nearest: None }),
        Some(&Registration { closed_on: Some(closed_on), .. }) if date > closed_on => {
            Err(Refusal::AccountClosed { holder: holder.clone(), closed_on, nearest: None })
        }
        Some(_) => Ok(()),
    }
}

/// A principal account must be the member's own, and open on the ex-date. A member alone must have an account.
pub fn require_may_nominate(book: &Book, party: &Party, ex_date: Date) -> Result<(), Refusal> {
    let register = book.register()?;
    let Some(account) = &party.account else {
        if register.is_empty() || register.accounts().any(|it| party.includes(&it.holder)) {
            return Ok(());
        }
        let unknown = Refusal::UnknownAccount { party: party.clone(), nearest: None };
        return Err(with_nearest(register, unknown, ex_date));
    };
    let holder = Holder::new(party.member.clone(), account.clone());
    // Members nominate for themselves, so the suggestion must not depend on any other member's accounts.
    let own_accounts = register.accounts().filter(|it| *it.holder.member() == party.member);
    check_open(register, &holder, ex_date)
        .map_err(|refusal| with_nearest_among(own_accounts, refusal, ex_date))?;
    match register.get(&holder) {
        Some(Registration { r#type: AccountType::Client, .. }) => Err(Refusal::NotHouseAccount { holder }),
        _ => Ok(()),
    }
}

pub fn with_nearest(register: &Register, refusal: Refusal, date: Date) -> Refusal {
    with_nearest_among(register.accounts(), refusal, date)
}

fn with_nearest_among<'a>(
    accounts: impl Iterator<Item = &'a Registration>,
    mut refusal: Refusal,
    date: Date,
) -> Refusal {
    match &mut refusal {
        Refusal::UnknownAccount { party, nearest } => *nearest = nearest_open(accounts, party, date),
        Refusal::AccountClosed { holder, nearest, .. } => {
            *nearest = nearest_open(accounts, &Party::from(&*holder), date)
        }
        _ => {}
    }
    refusal
}

/// By the fewest slips of a key, and then by name.
fn nearest_open<'a>(
    accounts: impl Iterator<Item = &'a Registration>,
    party: &Party,
    date: Date,
) -> Option<Party> {
    let typed = party.to_string();
    let open = accounts.filter(|it| it.closed_on.is_none_or(|last| date <= last));
    let candidates = open.map(|it| Party {
        account: party.account.as_ref().map(|_| it.holder.account().clone()),
        member: it.holder.member().clone(),
    });
    candidates.min_by_key(|other| {
        (strsim::osa_distance(&typed, &other.to_string()), other.member != party.member, other.clone())
    })
}
