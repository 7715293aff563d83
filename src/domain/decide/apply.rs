//! Applying an action, or previewing it.

use super::{
    Decision, Journal, Outcome, accounts, approve, close, guards, plausibility, require_no_guard, seal,
};
use crate::domain::{
    ActionId, Date, Digest, Party, Price,
    book::{Action, Book, Needs, Span, Subject},
    event::{Event, Run, input::ClosePrice},
    refusal::{Loaded, Refusal, WantedChange, Warning, attempt, some_of},
    run::{Differences, NominationRow, Plan, RunReport, span_at_ldt, warnings},
};

pub struct Apply {
    pub action: ActionId,
    pub intent: Intent,
}

/// Applies every action that goes ex by the date, or none of them.
pub struct ApplyDue {
    pub date: Date,
    pub confirm: bool,
}

/// How a run is asked for.
#[derive(Debug, Clone, Copy)]
pub enum Intent {
    /// The same run, perhaps at a supposed close. What would need a person's word is only a warning.
    Preview { close: Option<Price> },
    Apply {
        confirm: bool,
        /// The digest of the preview that the person saw.
        seen: Option<Digest>,
    },
}

impl Decision for Apply {
    type Answer = RunReport;

    fn needs(&self) -> Needs<'_> {
        Needs::of([
            Subject::Action(self.action.clone()),
            Subject::Codes,
            Subject::Register,
            Subject::Proposals,
        ])
    }

    fn span(&self, facts: &Book, _: Date) -> Loaded<Span> {
        let Some(applied) = facts.applied(&self.action)? else {
            return guards::span(facts, facts.find_action(&self.action)?);
        };
        let span = span_at_ldt(&applied.run);
        // The laws read all of a share in breach.
        Ok(if facts.shares_in_breach().is_empty() { span } else { Span { until: None, ..span } })
    }

    fn decide(&self, journal: &mut Journal) -> Result<RunReport, Refusal> {
        report(journal, &self.action, self.intent)
    }

    fn is_confirmed(&self) -> bool {
        matches!(self.intent, Intent::Apply { confirm: true, .. })
    }

    fn is_exempt(&self) -> bool {
        matches!(self.intent, Intent::Preview { .. })
    }
}

impl Decision for ApplyDue {
    type Answer = Vec<RunReport>;
    const NEEDS_HISTORY: bool = true;

    fn needs(&self) -> Needs<'_> {
        Needs::of([Subject::ActionsDue(self.date), Subject::Codes, Subject::Register, Subject::Proposals])
    }

    fn span(&self, facts: &Book, _: Date) -> Loaded<Span> {
        guards::span(facts, facts.actions_due(self.date)?)
    }

    fn decide(&self, journal: &mut Journal) -> Result<Vec<RunReport>, Refusal> {
        let due = journal.book.actions_due(self.date)?;
        let due: Vec<ActionId> = due.into_iter().map(|action| action.id().clone()).collect();
        let mut reports = Vec::new();
        let mut refusals = Vec::new();
        for id in due {
            match report(journal, &id, Intent::Apply { confirm: self.confirm, seen: None }) {
                Ok(report) => reports.push(report),
                Err(refusal) => refusals.push((id, refusal)),
            }
        }
        if !refusals.is_empty() {
            return Err(Refusal::Several { refusals });
        }
        journal.warnings.clear();
        for RunReport { action, warnings, .. } in &reports {
            for warning in warnings {
                journal.warnings.push(warning.clone().of_action(action));
            }
        }
        Ok(reports)
    }

    fn is_confirmed(&self) -> bool {
        self.confirm
    }
}

fn report(journal: &mut Journal, id: &ActionId, intent: Intent) -> Result<RunReport, Refusal> {
    journal.warnings.clear();
    let (outcome, differences) = apply(journal, id, intent)?;
    let already_applied = outcome == Outcome::AlreadyDone;
    let book = &journal.book;
    let action = book.action(id)?;
    let nominations = book.run_of(action).map(|applied| NominationRow::of_run(book, action, &applied.run));
    Ok(RunReport {
        already_applied,
        nominations: nominations.transpose()?.unwrap_or_default(),
        gains: differences.into(),
        warnings: journal.warnings.clone(),
        ..RunReport::new(&journal.book, id)?
    })
}

fn apply(journal: &mut Journal, id: &ActionId, intent: Intent) -> Result<(Outcome, Differences), Refusal> {
    let book = &journal.book;
    let action = book.action(id)?;
    let supposed = match intent {
        Intent::Preview { close } => close,
        Intent::Apply { .. } => None,
    };
    if let Some(applied) = book.run_of(action) {
        require_own_close(&applied.run, supposed)?;
        return Ok((Outcome::AlreadyDone, Differences::again(book, &applied.run, |_| true)?));
    }
    if let Intent::Apply { .. } = intent {
        guards::require_final(action)?;
    }
    let plan = guards::plan(book, action, supposed)?;
    let run = plan.run.clone();
    let differences = plan.entries.differences(book)?;
    let guards = list_confirmable_guards(book, &run)?;
    let mut errors = list_errors(book, action, &run)?;
    let missing_approval =
        if book.four_eyes() { attempt(approve::require_approved(book, action, &run))?.err() } else { None };
    plausibility::require_positive_prices(book, &run)?;
    let warnings =
        approve::confirm_warnings(book, action, &run, plausibility::check_run(book, &run, supposed)?)?;
    match intent {
        Intent::Apply { seen, confirm } => {
            guards::require_ldt_reached(action, journal.today)?;
            guards::require_seen(&run, seen)?;
            if confirm {
                journal.overrule(guards);
            } else {
                errors.extend(require_no_guard(book, guards, &warnings).err());
            }
            errors.extend(missing_approval);
        }
        Intent::Preview { .. } => {
            journal
                .warn_all(errors.drain(..).chain(guards).chain(missing_approval).map(Warning::WouldRefuse));
            warn_of_supposed_close(journal, &run, supposed)?;
        }
    }
    journal.warn_all(warnings);
    record(journal, plan)?;
    // This comes first, since no confirmation or approval would lift it.
    require_later_deals_covered(journal, &run)?;
    errors.into_iter().next().map_or(Ok((Outcome::Recorded, differences)), Err)
}

/// Only a correction can try a run that stands at another close.
pub fn require_own_close(run: &Run, supposed: Option<Price>) -> Result<(), Refusal> {
    if supposed.is_some() && supposed != run.close {
        return Err(Refusal::AlreadyApplied {
            action: run.terms.id.clone(),
            wanted: WantedChange::SupposedClose,
        });
    }
    Ok(())
}

/// The refusals that a confirmation lifts.
fn list_confirmable_guards(book: &Book, run: &Run) -> Loaded<Vec<Refusal>> {
    let unsealed = seal::require_sealed(book, run.ldt).err();
    Ok(unsealed.into_iter().chain(guards::later_trades(book, run)?).collect())
}

/// The rejections that neither a confirmation nor an approval lifts. A preview only warns of them.
fn list_errors(book: &Book, action: &Action, run: &Run) -> Loaded<Vec<Refusal>> {
    let mut errors = Vec::from_iter(guards::require_final(action).err());
    // The register may have changed since the nomination.
    for (member, account) in &run.principals {
        let principal = Party { member: member.clone(), account: Some(account.clone()) };
        errors.extend(attempt(accounts::require_may_nominate(book, &principal, run.terms.ex_date))?.err());
    }
    errors.extend(attempt(approve::require_no_proposal(book, action))?.err());
    Ok(errors)
}

fn warn_of_supposed_close(journal: &mut Journal, run: &Run, supposed: Option<Price>) -> Result<(), Refusal> {
    let Some(price) = supposed else { return Ok(()) };
    if run.close.is_none() {
        journal.warn(Warning::CloseUnused { price });
        return Ok(());
    }
    journal.warn(Warning::CloseSupposed { price });
    let close = ClosePrice { share: run.terms.priced_share().clone(), date: run.ldt, price };
    let unlikely = close::why_unlikely(&journal.book, &close, None)?;
    journal.warn_all(unlikely.map(Warning::WouldRefuse));
    Ok(())
}

/// Records the run, the contracts that it lists, and its entries.
pub fn record(journal: &mut Journal, plan: Plan) -> Loaded<()> {
    let Plan { run, listings, entries } = plan;
    let ex_date = run.terms.ex_date;
    let lost = entries.rounded_away().map(|(series, holder, held)| format!("{holder} {held} in {series}"));
    let positions = some_of(lost);
    let cause = journal.record(ex_date, Event::ActionApplied(run.clone()));
    for listing in listings {
        journal.follow(cause, ex_date, Event::ContractListed(Box::new(listing)));
    }
    journal.follow_with_entries(cause, ex_date, entries);
    if !positions.is_empty() {
        journal.warn(Warning::RoundedAway { positions });
    }
    journal.warn_all(warnings(&journal.book, &run)?);
    Ok(())
}

/// A trade can stay where it is, but a transfer, porting or exercise must still find what it moved.
fn require_later_deals_covered(journal: &Journal, run: &Run) -> Result<(), Refusal> {
    let related = journal.book.related(&run.terms.share)?;
    let mut breaches = journal.new_overdrafts()?;
    breaches.retain(|breach| related.contains(&breach.share));
    if breaches.is_empty() {
        return Ok(());
    }
    let deals = some_of(breaches.iter().map(|breach| &breach.fault));
    Err(Refusal::LaterTransfers { action: run.terms.id.clone(), deals })
}
