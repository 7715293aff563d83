//! The morning list: what waits for an operator.

use std::collections::BTreeSet;

use super::{MissedBatches, SeriesRow};
use crate::domain::{
    ActionId, ContractCode, Date, Member, ProposalId, Quantity, Share,
    book::{Action, ActionStatus, Book, Needs, Span, Subject},
    day_after,
    decide::{announce::fit_calendar, approve, guards, hand_back, publish::Publish, seal, terminate},
    event::{Market, Run},
    evidence::Head,
    if_dated,
    laws::{self, Debt},
    refusal::{BreachReport, Loaded, Refusal, Repair, attempt, some_of},
    terms::Terms,
};

#[derive(Debug)]
pub struct Status {
    pub ledger: String,
    pub market: Market,
    pub head: Head,
    pub today: Date,
    pub as_of: Option<Date>,
    pub sealed: Option<Date>,
    pub four_eyes: bool,
    pub strict: bool,
    /// In date order.
    pub attention: Vec<Attention>,
}

#[derive(Debug)]
pub struct Attention {
    pub waiting: Waiting,
    pub date: Date,
    pub detail: String,
}

#[derive(Debug)]
pub enum Waiting {
    Breach(Repair),
    /// With the fields of `night` that named its files.
    BatchIncomplete(BTreeSet<String>),
    BatchMissed,
    SeriesPastExpiry,
    ContractReadyToEnd(ContractCode),
    Proposal(ProposalId),
    DatesDoNotFit(ActionId),
    CloseMissing(ActionId, Share),
    PricesMissing(ActionId),
    SealMissing(ActionId),
    ApprovalMissing(ActionId),
    ActionOverdue(ActionId),
    ActionDue(ActionId),
    ActionUpcoming(ActionId),
    ActionProvisional(ActionId),
    ActionPostponed(ActionId),
    HandBackOwed(ActionId, Member),
    StatementsOutOfDate(ActionId),
}

/// The day that the list is for.
#[derive(Debug, Clone, Copy)]
pub struct StatusDay {
    pub today: Date,
    /// Any other day. What is dated after it has then not happened.
    pub as_of: Option<Date>,
}

impl StatusDay {
    pub fn date(self) -> Date {
        self.as_of.unwrap_or(self.today)
    }

    /// Proposals, publications and attempts at batches have no business date, so they are no part of a past day's list.
    pub fn is_past(self) -> bool {
        self.date() < self.today
    }

    fn last_counted(self) -> Date {
        self.as_of.unwrap_or(Date::MAX)
    }

    fn knows_of(self, action: &Action) -> bool {
        action.terms().announced.is_none_or(|announced| announced <= self.last_counted())
    }

    /// The runs whose principal accounts may owe something.
    fn runs_owing(self, book: &Book) -> Loaded<Vec<&Run>> {
        let actions = match self.as_of {
            None => book.actions_owing()?,
            Some(day) => {
                book.loaded_actions().filter(|action| book.may_owe_until(action) >= Some(day)).collect()
            }
        };
        Ok(actions
            .into_iter()
            .filter_map(|action| book.run_of(action))
            .map(|applied| &*applied.run)
            .collect())
    }
}

/// For today, only the shares on which something waits.
pub fn attention_needs(day: StatusDay) -> Needs<'static> {
    use Subject::*;
    Needs::of([PendingActions, ActionsOwing, DormantContracts, Breaches, Proposals, Codes, Batches])
        .and(day.as_of.map(|_| EveryShare))
}

pub fn attention_span(facts: &Book, day: StatusDay, dormant: &[ContractCode]) -> Loaded<Span> {
    let today = day.date();
    let mut announced = facts.pending_actions()?;
    announced.retain(|action| action.status() == ActionStatus::Announced);
    // Only the LDT positions can tell whether an approval still holds.
    let approved = announced.iter().filter(|action| facts.four_eyes() && action.approval.is_some());
    // The same goes for which prices an equalised run lacks.
    let equalised = announced.iter().filter(|action| action.terms().equalise && action.ldt() <= today);
    let mut span = guards::span(facts, approved.chain(equalised).copied())?;
    for action in &announced {
        span.add_closes(action.ldt());
    }
    for run in day.runs_owing(facts)? {
        laws::add_debts_to_span(facts, run, day.last_counted(), &mut span)?;
    }
    for code in dormant {
        span.add_contract(code, terminate::first_day_read(today, 0));
    }
    if !dormant.is_empty() {
        hand_back::add_loaded_debts_to_span(facts, day.last_counted(), &mut span)?;
    }
    span.add_shares(facts.shares_related_to_breaches(), today);
    Ok(laws::widen(facts, span))
}

/// `open` are the series past expiry that have open interest, and `dormant` the temporary contracts that have none now.
pub fn attention(
    book: &Book,
    day: StatusDay,
    open: &[SeriesRow],
    dormant: &[ContractCode],
) -> Loaded<Vec<Attention>> {
    let today = day.date();
    let mut items = Vec::new();
    for BreachReport { repair, date, detail, .. } in laws::reports(book, &book.shares_related_to_breaches())?
    {
        if date <= day.last_counted() {
            items.push(Attention { waiting: Waiting::Breach(repair), date, detail });
        }
    }
    for action in book.pending_actions()?.into_iter().filter(|action| day.knows_of(action)) {
        match action.status() {
            ActionStatus::Announced => items.extend(of_action(book, action, today)?),
            _ => items.push(awaiting_terms(action, today)),
        }
    }
    for action in book.loaded_actions().filter(|action| action.run.is_some()) {
        let Terms { announced, ex_date, .. } = action.terms();
        if (announced.unwrap_or(action.ldt())..*ex_date).contains(&day.last_counted()) {
            items.push(to_apply(action, today));
        }
    }
    for run in day.runs_owing(book)? {
        items.extend(owed(book, run, day)?);
    }
    for expiry in open.iter().filter_map(|series| series.expiry).collect::<BTreeSet<Date>>() {
        items.push(past_expiry(open, expiry));
    }
    for code in dormant {
        let Some(contract) = book.find_listed(code)? else { continue };
        let is_ready = !contract.is_terminated_by(day.last_counted())
            && attempt(terminate::require_can_end(book, contract, today, 0))?.is_ok()
            && attempt(terminate::check_debts(book, code, day.last_counted()))?
                .is_ok_and(|debts| debts.is_empty());
        if is_ready {
            let waiting = Waiting::ContractReadyToEnd(code.clone());
            items.push(Attention { waiting, date: today, detail: "no open interest".into() });
        }
    }
    for proposed in book.waiting_proposals()?.iter().filter(|_| !day.is_past()) {
        let detail = format!("{} asks to {}", proposed.proposal.by, proposed.proposal.value.summary);
        items.push(Attention { waiting: Waiting::Proposal(proposed.id()), date: today, detail });
    }
    if !day.is_past() {
        items.extend(list_batch_items(book, day.today)?);
    }
    Ok(items)
}

/// The unresolved batches, and the unsealed business days before `today` that have had no attempt.
fn list_batch_items(book: &Book, today: Date) -> Loaded<Vec<Attention>> {
    if !book.has_batches()? {
        return Ok(Vec::new());
    }
    let unresolved = book.unresolved_batches()?;
    let mut items = Vec::new();
    for attempt in &unresolved {
        let fields = attempt.files.iter().map(|file| file.field.clone()).collect();
        let detail = format!("blocked at {}", some_of(&attempt.blocked));
        items.push(Attention { waiting: Waiting::BatchIncomplete(fields), date: attempt.date, detail });
    }
    let Some(mut first_day) = book.first_unsealed_day()? else { return Ok(items) };
    for end in unresolved.iter().map(|attempt| attempt.date).chain([today]) {
        if let Some(missed) = MissedBatches::between(book.calendar(), first_day, end) {
            items.push(Attention {
                waiting: Waiting::BatchMissed,
                date: *missed.days.start(),
                detail: missed.describe(),
            });
        }
        first_day = first_day.max(day_after(end));
    }
    Ok(items)
}

impl Attention {
    /// `None` if no member's statement has changed since it was published.
    pub fn of_statements(publish: &Publish, today: Date) -> Option<Self> {
        let members = Vec::from_iter(publish.out_of_date().iter().map(Member::to_string)).join(", ");
        let detail = format!("a correction has changed the statements of {members}");
        let waiting = Waiting::StatementsOutOfDate(publish.action.clone());
        (!members.is_empty()).then_some(Self { waiting, date: today, detail })
    }
}

fn past_expiry(open: &[SeriesRow], expiry: Date) -> Attention {
    let series: Vec<&SeriesRow> = open.iter().filter(|series| series.expiry == Some(expiry)).collect();
    let open_interest: Quantity = series.iter().map(|series| series.open_interest).sum();
    let contracts = some_of(series.iter().map(|series| &series.contract).collect::<BTreeSet<_>>());
    let detail = format!("{} series with open interest of {open_interest}, in {contracts}", series.len());
    Attention { waiting: Waiting::SeriesPastExpiry, date: expiry, detail }
}

fn awaiting_terms(action: &Action, today: Date) -> Attention {
    let terms = action.terms();
    let about = terms.title();
    if action.is_postponed {
        let detail = format!("{about}, which waits for new dates");
        return Attention { waiting: Waiting::ActionPostponed(terms.id.clone()), date: today, detail };
    }
    let detail = match terms.lacking().join(", ") {
        keys if keys.is_empty() => format!("{about}, whose terms are not final"),
        keys => format!("{about}, whose terms lack {keys}"),
    };
    let date = if_dated(terms.ex_date).unwrap_or(today);
    Attention { waiting: Waiting::ActionProvisional(terms.id.clone()), date, detail }
}

/// One for each principal account.
fn owed(book: &Book, run: &Run, day: StatusDay) -> Loaded<Vec<Attention>> {
    let debts = laws::debts(book, run, day.last_counted())?;
    let item = |debts: &[Debt]| {
        let principal = &debts[0].principal;
        let detail = format!("{principal} has yet to hand back {} of its clients' positions", debts.len());
        // Nothing can be handed back after its expiry.
        let date = debts.iter().filter_map(|debt| debt.series.expiry()).fold(day.date(), Date::min);
        Attention {
            waiting: Waiting::HandBackOwed(run.terms.id.clone(), principal.member().clone()),
            date,
            detail,
        }
    };
    Ok(debts.chunk_by(|one, next| one.principal.member() == next.principal.member()).map(item).collect())
}

fn of_action(book: &Book, action: &Action, today: Date) -> Loaded<Vec<Attention>> {
    let Terms { id, ex_date, .. } = action.terms();
    let ldt = action.ldt();
    let on_ldt = |waiting, detail: &str| Attention { waiting, date: ldt, detail: detail.to_owned() };
    let mut items = Vec::new();
    if fit_calendar(book, *ex_date, Some(ldt)).is_err() {
        items.push(on_ldt(Waiting::DatesDoNotFit(id.clone()), "its dates no longer fit the calendar"));
    }
    if ldt <= today {
        let share = action.terms().priced_share();
        if action.terms().needs_close() && book.close(share, ldt)?.is_none() {
            let detail = format!("{share} has no close on LDT");
            items.push(on_ldt(Waiting::CloseMissing(id.clone(), share.clone()), &detail));
        }
        if action.terms().equalise
            && let Err(Refusal::PricesMissing { series, .. }) = attempt(guards::plan(book, action, None))?
        {
            items.push(on_ldt(
                Waiting::PricesMissing(id.clone()),
                &format!("it has no price on LDT for {series}"),
            ));
        }
        if seal::require_sealed(book, ldt).is_err() {
            items.push(on_ldt(Waiting::SealMissing(id.clone()), "its LDT is not sealed"));
        }
        if approve::is_awaited(book, action)? {
            let detail =
                if action.approval.is_some() { "its approval is void" } else { "it needs a second person" };
            items.push(on_ldt(Waiting::ApprovalMissing(id.clone()), detail));
        }
    }
    items.push(to_apply(action, today));
    Ok(items)
}

fn to_apply(action: &Action, today: Date) -> Attention {
    let Terms { id, ex_date, .. } = action.terms();
    let waiting = if today > *ex_date {
        Waiting::ActionOverdue(id.clone())
    } else if today >= action.ldt() {
        Waiting::ActionDue(id.clone())
    } else {
        Waiting::ActionUpcoming(id.clone())
    };
    let since = match action.run {
        Some(_) => ", since applied",
        None if action.is_on_hold => ", on hold since its run was reversed",
        None => "",
    };
    let detail = format!("{}{since}", action.terms().title());
    Attention { waiting, date: *ex_date, detail }
}
