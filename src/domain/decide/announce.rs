//! An action before its run: announced, amended, postponed or withdrawn.

use std::collections::BTreeSet;

use super::{Decision, Journal, Outcome, admission, plausibility};
use crate::domain::{
    ActionId, ContractCode, Date, Reason, UNDATED,
    book::{Action, ActionStatus, Book, Needs, Subject},
    event::{Amendment, Announcement, Event, Withdrawal},
    if_dated,
    refusal::{Loaded, Refusal, WantedChange, Warning},
    terms::{Submission, Terms},
};

pub struct Announce {
    pub submission: Submission,
    pub confirm: bool,
}

impl Decision for Announce {
    type Answer = Outcome;

    fn needs(&self) -> Needs<'_> {
        Needs::of(subjects(&self.submission.terms))
    }

    fn decide(&self, journal: &mut Journal) -> Result<Outcome, Refusal> {
        announce(journal, &self.submission)
    }

    fn is_confirmed(&self) -> bool {
        self.confirm
    }
}

pub fn postpone(journal: &mut Journal, id: &ActionId, reason: &Reason) -> Result<Outcome, Refusal> {
    let action = journal.book.action(id)?;
    match action.status() {
        ActionStatus::Postponed => Ok(Outcome::AlreadyDone),
        ActionStatus::Withdrawn => Err(Refusal::ActionWithdrawn { action: id.clone() }),
        ActionStatus::Applied => {
            Err(Refusal::AlreadyApplied { action: id.clone(), wanted: WantedChange::Postponement })
        }
        ActionStatus::Announced | ActionStatus::Provisional => {
            let date = action.ldt().min(journal.today);
            journal.record(date, Event::ActionPostponed(withdrawal(action, reason)));
            Ok(Outcome::Recorded)
        }
    }
}

/// What [`check`] reads.
pub fn subjects(terms: &Terms) -> impl Iterator<Item = Subject> + use<> {
    terms.shares().into_iter().map(Subject::Share).chain([Subject::Action(terms.id.clone()), Subject::Codes])
}

fn announce(journal: &mut Journal, submission: &Submission) -> Result<Outcome, Refusal> {
    if let Some(action) = journal.book.find_action(&submission.terms.id)? {
        if action.is_withdrawn {
            return Err(Refusal::ActionWithdrawn { action: action.id().clone() });
        }
        if action.is_postponed {
            return Err(Refusal::ActionPostponed { action: action.id().clone() });
        }
        if is_same(&journal.book, action, submission) {
            return Ok(Outcome::AlreadyDone);
        }
        return Err(Refusal::ActionDiffers { id: action.id().clone() });
    }
    let announcement = accept(journal, submission)?;
    journal
        .record(effective_on(&announcement, journal.today), Event::ActionAnnounced(Box::new(announcement)));
    Ok(Outcome::Recorded)
}

/// With `replaces`, fails unless the action's terms are at that version.
pub fn amend(
    journal: &mut Journal,
    submission: &Submission,
    reason: &Reason,
    replaces: Option<usize>,
) -> Result<Outcome, Refusal> {
    let action = journal.book.action(&submission.terms.id)?;
    let has_source = submission.source.is_none() || submission.source == action.announcement.value.source;
    match action.status() {
        ActionStatus::Withdrawn => return Err(Refusal::ActionWithdrawn { action: action.id().clone() }),
        ActionStatus::Postponed => {}
        _ if is_same(&journal.book, action, submission) && has_source => return Ok(Outcome::AlreadyDone),
        ActionStatus::Applied => {
            return Err(Refusal::AlreadyApplied { action: action.id().clone(), wanted: WantedChange::Terms });
        }
        ActionStatus::Announced | ActionStatus::Provisional => {}
    }
    if let Some(seen) = replaces
        && seen != action.version
    {
        let by = action.announcement.by.clone();
        return Err(Refusal::TermsChanged { action: action.id().clone(), seen, version: action.version, by });
    }
    let submission = &with_source(action, submission);
    let late: Vec<Warning> = action
        .nominations
        .iter()
        .filter(|nomination| nomination.date >= submission.terms.ex_date)
        .map(|nomination| Warning::NominationNowLate {
            member: nomination.member.clone(),
            date: nomination.date,
        })
        .collect();
    journal.warn_all(late);
    let announcement = accept(journal, submission)?;
    journal.record(
        effective_on(&announcement, journal.today),
        Event::ActionAmended(Box::new(Amendment { announcement, reason: reason.clone() })),
    );
    Ok(Outcome::Recorded)
}

/// New terms that come with no notice of their own keep the action's.
pub fn with_source(action: &Action, submission: &Submission) -> Submission {
    let source = submission.source.as_ref().or(action.announcement.value.source.as_ref());
    Submission { source: source.cloned(), ..submission.clone() }
}

pub fn withdraw(journal: &mut Journal, id: &ActionId, reason: &Reason) -> Result<Outcome, Refusal> {
    let action = journal.book.action(id)?;
    match action.status() {
        ActionStatus::Withdrawn => Ok(Outcome::AlreadyDone),
        ActionStatus::Applied => {
            Err(Refusal::AlreadyApplied { action: id.clone(), wanted: WantedChange::Withdrawal })
        }
        ActionStatus::Announced | ActionStatus::Provisional | ActionStatus::Postponed => {
            let date = if_dated(action.ldt()).unwrap_or(journal.today);
            journal.record(date, Event::ActionWithdrawn(withdrawal(action, reason)));
            Ok(Outcome::Recorded)
        }
    }
}

fn withdrawal(action: &Action, reason: &Reason) -> Box<Withdrawal> {
    Box::new(Withdrawal {
        action: action.id().clone(),
        share: action.terms().share.clone(),
        reason: reason.clone(),
    })
}

pub fn is_same(book: &Book, action: &Action, submission: &Submission) -> bool {
    *action.terms() == submission.terms
        && submission.ldt.or(fit_calendar(book, submission.terms.ex_date, None).ok()) == Some(action.ldt())
}

fn effective_on(announcement: &Announcement, today: Date) -> Date {
    announcement.terms.announced.or(if_dated(announcement.ldt)).unwrap_or(today)
}

fn accept(journal: &mut Journal, submission: &Submission) -> Result<Announcement, Refusal> {
    let mut warnings = Vec::new();
    let announcement = check(&journal.book, submission, &mut warnings)?;
    // Only a correction, whose effect is shown and approved, may hand a listed contract to an action.
    for code in submission.terms.new_codes.values() {
        if is_imported(&journal.book, &submission.terms, code)? {
            return Err(Refusal::CodeImported { code: code.clone(), action: submission.terms.id.clone() });
        }
    }
    warnings.extend(
        plausibility::check_terms(&journal.book, &announcement)?.into_iter().map(Warning::into_advisory),
    );
    journal.warn_all(warnings);
    Ok(announcement)
}

/// Some markets do pay before the ex-date, so this is no refusal.
fn dates_before_ex_date(terms: &Terms) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for (key, date) in [("record_date", terms.record_date), ("pay_date", terms.pay_date)] {
        if let Some((date, ex_date)) =
            date.zip(terms.known_ex_date()).filter(|(date, ex_date)| date < ex_date)
        {
            warnings.push(Warning::DateBeforeExDate { key, date, ex_date });
        }
    }
    warnings
}

/// The rules for any terms, first or amended.
pub fn check(
    book: &Book,
    Submission { terms, ldt, source }: &Submission,
    warnings: &mut Vec<Warning>,
) -> Result<Announcement, Refusal> {
    admission::require_known_share(book, &terms.share)?;
    let ldt = fit_calendar(book, terms.ex_date, *ldt)?;
    if let Some(run) = admission::ceased_by(book, &terms.share, terms, ldt)? {
        return Err(admission::share_ceased(run));
    }
    let others = book.actions_on(&terms.share)?.into_iter().map(Action::terms);
    for other in others.filter(|other| other.id != terms.id && terms.ex_date != UNDATED) {
        if other.ex_date == terms.ex_date {
            return Err(Refusal::ExDateTaken {
                share: terms.share.clone(),
                ex_date: terms.ex_date,
                other: other.id.clone(),
            });
        }
    }
    warnings.extend(dates_before_ex_date(terms));
    check_new_codes(book, terms)?;
    if !terms.new_codes.is_empty() && !terms.may_list_contracts() {
        warnings.push(Warning::NewCodesUnused { action: terms.id.clone() });
    }
    if terms.equalise && !terms.may_scale() {
        warnings.push(Warning::EqualiseUnused { action: terms.id.clone() });
    }
    if let Some(warning) = plausibility::check_timetable(book, terms) {
        let previous =
            book.find_action(&terms.id)?.map(Action::terms).filter(|previous| !previous.provisional);
        let was_confirmed =
            previous.is_some_and(|it| (it.ex_date, it.record_date) == (terms.ex_date, terms.record_date));
        warnings.push(if was_confirmed || terms.provisional { warning.into_advisory() } else { warning });
    }
    Ok(Announcement { terms: terms.clone(), ldt, source: source.clone() })
}

/// Whether a file has listed the code on one of the shares that the terms name.
fn is_imported(book: &Book, terms: &Terms, code: &ContractCode) -> Loaded<bool> {
    for share in terms.shares() {
        if book.imported_on(&share, code)?.is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The LDT that goes with the ex-date, which a stated one must equal.
pub fn fit_calendar(book: &Book, ex_date: Date, stated: Option<Date>) -> Result<Date, Refusal> {
    if ex_date == UNDATED {
        return Ok(UNDATED);
    }
    let expected = book.calendar().ldt_of(ex_date).ok_or(Refusal::ExDateNotBusinessDay { ex_date })?;
    match stated {
        Some(ldt) if ldt != expected => Err(Refusal::LdtMismatch { ldt, ex_date, expected }),
        _ => Ok(expected),
    }
}

fn check_new_codes(book: &Book, terms: &Terms) -> Result<(), Refusal> {
    // An earlier action that is still to be applied may yet list the source.
    let may_be_listed =
        book.announced_on(&terms.share)?.iter().any(|earlier| earlier.terms().ex_date < terms.ex_date);
    let mut seen = BTreeSet::new();
    for (source, code) in &terms.new_codes {
        if !may_be_listed
            && !book.contracts_on(&terms.share)?.iter().any(|contract| contract.listing.code == *source)
        {
            return Err(Refusal::UnknownSource { code: source.clone(), share: terms.share.clone() });
        }
        let may_be_taken_over = code != source && is_imported(book, terms, code)?;
        let is_free = may_be_taken_over || book.is_code_free(code, &terms.id, source)?;
        let is_repeated = !seen.insert(code);
        if !is_free || is_repeated {
            return Err(Refusal::CodeTaken { code: code.clone() });
        }
    }
    Ok(())
}
