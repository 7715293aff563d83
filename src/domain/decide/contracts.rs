//! Listing contracts from a file.

use std::collections::BTreeMap;

use super::{Decision, Journal};
use crate::domain::{
    ContractCode,
    book::{Book, Needs, Subject},
    event::{
        Event, Listing,
        input::{File, Imported},
    },
    refusal::{Loaded, Refusal, Warning},
};

pub struct ImportContracts {
    pub file: File<Listing>,
    pub confirm: bool,
}

impl Decision for ImportContracts {
    type Answer = Imported;

    fn needs(&self) -> Needs<'_> {
        Needs::of(subjects(&self.file))
    }

    fn decide(&self, journal: &mut Journal) -> Result<Imported, Refusal> {
        let mut imported = Imported::default();
        parents_first(&self.file).try_each(|_, listing| {
            imported.count(list(journal, listing)?, 1);
            Ok(())
        })?;
        journal.record_import(&self.file, &mut imported, &[]);
        Ok(imported)
    }

    fn is_confirmed(&self) -> bool {
        self.confirm
    }
}

/// All that the listings name.
pub fn subjects(file: &File<Listing>) -> Vec<Subject> {
    let mut subjects = vec![Subject::Codes];
    for Listing { code, share, parent, .. } in file.values() {
        subjects.extend([Subject::Contract(code.clone()), Subject::Share(share.clone())]);
        subjects.extend(parent.clone().map(Subject::Contract));
    }
    subjects
}

/// Row order never matters, so a child may stand above its parent.
pub fn parents_first(file: &File<Listing>) -> File<Listing> {
    let by_code: BTreeMap<_, _> = file.values().map(|listing| (&listing.code, listing)).collect();
    let depth = |row: &Listing| {
        let ancestors =
            std::iter::successors(Some(row), |child| by_code.get(child.parent.as_ref()?).copied());
        ancestors.take(by_code.len()).count()
    };
    let mut sorted = file.clone();
    sorted.rows.sort_by_cached_key(|(_, row)| depth(row));
    sorted
}

/// Whether the contract is new.
fn list(journal: &mut Journal, listing: &Listing) -> Result<bool, Refusal> {
    let book = &journal.book;
    let code = listing.code.clone();
    if let Some(contract) = book.find_listed(&code)? {
        if is_same(&contract.listing, listing) {
            return Ok(false);
        }
        return Err(Refusal::ContractDiffers { code, listed: describe(&contract.listing) });
    }
    require_unused(book, &code)?;
    if let Some(parent) = listing.parent.clone()
        && book.find_listed(&parent)?.is_none()
    {
        return Err(Refusal::UnknownParent { code, parent });
    }
    if let Some(twin) = made_up_twin(book, listing)? {
        journal.warn(Warning::SameAsMadeUpCode {
            code,
            twin: twin.code.clone(),
            action: twin.action.clone(),
        });
    }
    journal
        .record(listing.listed_on.unwrap_or(journal.today), Event::ContractListed(Box::new(listing.clone())));
    Ok(true)
}

pub fn require_unused(book: &Book, code: &ContractCode) -> Result<(), Refusal> {
    if book.is_code_taken(code)? {
        return Err(Refusal::CodeTaken { code: code.clone() });
    }
    match book.code_promised_to(code)? {
        Some(action) => Err(Refusal::CodePromised { code: code.clone(), action: action.clone() }),
        None => Ok(()),
    }
}

/// A row that leaves an optional column out does not contradict the listing.
pub fn is_same(listed: &Listing, row: &Listing) -> bool {
    (&listed.share, listed.size) == (&row.share, row.size)
        && (row.parent.is_none() || row.parent == listed.parent)
        && (row.listed_on.is_none() || row.listed_on == listed.listed_on)
        && (row.isin.is_none() || row.isin == listed.isin)
        && row.pays_dividends.is_none_or(|pays| pays == listed.pays_dividends())
        && row.settlement.is_none_or(|method| method == listed.settlement())
}

pub fn describe(listing: &Listing) -> String {
    let or_none = |value: Option<String>| value.unwrap_or_else(|| "none".into());
    format!(
        "share {}, size {}, parent {}, listed_on {}, isin {}, pays_dividends {}, settlement {}",
        listing.share,
        listing.size,
        or_none(listing.parent.as_ref().map(ToString::to_string)),
        or_none(listing.listed_on.map(|date| date.to_string())),
        or_none(listing.isin.as_ref().map(ToString::to_string)),
        if listing.pays_dividends() { "yes" } else { "no" },
        listing.settlement(),
    )
}

fn made_up_twin<'a>(book: &'a Book, listing: &Listing) -> Loaded<Option<&'a Listing>> {
    let twin = book.contracts_on(&listing.share)?.into_iter().find(|other| {
        other.terminated_on.is_none()
            && other.listing.size == listing.size
            && book.has_made_up_code(&other.listing)
    });
    Ok(twin.map(|twin| &twin.listing))
}
