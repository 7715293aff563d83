//! What principal accounts owe their clients: handing it back, settling it, and guarding it against other commands.

use std::sync::Arc;

use super::{Decision, Journal};
use crate::domain::{
    ActionId, Date, Invalid, Member, Reason, Seq, Share,
    book::{Book, Needs, Span, Subject},
    event::{Deal, Event, HandBackSettlement, Run, Transfer, input::File},
    laws::{self, Debt},
    refusal::{Loaded, Refusal, Warning, some_of},
};

pub fn span(facts: &Book, id: &ActionId) -> Loaded<Span> {
    let mut span = Span::default();
    if let Some(applied) = facts.applied(id)? {
        laws::add_debts_to_span(facts, &applied.run, Date::MAX, &mut span)?;
    }
    Ok(span)
}

/// By client, then series.
pub fn debts(book: &Book, id: &ActionId) -> Result<Vec<Debt>, Refusal> {
    let applied = book.run_of(book.action(id)?).ok_or_else(|| Refusal::NotApplied { action: id.clone() })?;
    Ok(laws::debts(book, &applied.run, Date::MAX)?)
}

fn list_member_debts(book: &Book, id: &ActionId, member: &Member) -> Result<Vec<Debt>, Refusal> {
    let mut debts = debts(book, id)?;
    if book.applied(id)?.is_some_and(|applied| !applied.run.principals.contains_key(member)) {
        return Err(Refusal::NoPrincipal { action: id.clone(), member: member.clone() });
    }
    debts.retain(|debt| debt.principal.member() == member);
    Ok(debts)
}

/// The hand-back, to be booked as any file of transfers is. Each has the id `HB-` and the seq that it is booked at.
pub fn transfers(book: &Book, id: &ActionId, member: &Member, date: Date) -> Result<File<Deal>, Refusal> {
    let debts = list_member_debts(book, id, member)?;
    let mut rows = Vec::new();
    for (line, Debt { series, principal, client, quantity }) in (1..).zip(debts) {
        let id = format!("HB-{}", book.head().0 + i64::from(line));
        let id = id.parse().map_err(|fault| Refusal::bad_value("transfer_id", fault))?;
        rows.push((
            line,
            Deal::Transfer(Arc::new(Transfer { id, date, series, quantity, from: principal, to: client })),
        ));
    }
    Ok(File::of("the hand-back", rows))
}

/// Records that all that a member's principal account owes from an action was settled without a hand-back.
pub struct SettleHandBack {
    pub action: ActionId,
    pub member: Member,
    pub date: Date,
    pub reason: Reason,
}

pub struct SettledDebts {
    pub debt_count: usize,
    /// Of the settlement's event.
    pub seq: Seq,
}

impl Decision for SettleHandBack {
    /// `None` if nothing was owed.
    type Answer = Option<SettledDebts>;

    fn needs(&self) -> Needs<'_> {
        Needs::of([Subject::Action(self.action.clone())])
    }

    fn span(&self, facts: &Book, _: Date) -> Loaded<Span> {
        span(facts, &self.action)
    }

    fn decide(&self, journal: &mut Journal) -> Result<Self::Answer, Refusal> {
        let Self { action, member, date, reason } = self;
        journal.require_not_future(*date)?;
        let debt_count = list_member_debts(&journal.book, action, member)?.len();
        if debt_count == 0 {
            return Ok(None);
        }
        let terms = journal.book.action(action)?.terms();
        if *date < terms.ex_date {
            let cause =
                format!("{date} is before the ex-date of {action}, {}, when nothing was owed", terms.ex_date);
            return Err(Refusal::bad_value("date", Invalid(cause)));
        }
        let settlement = HandBackSettlement {
            action: action.clone(),
            share: terms.share.clone(),
            member: member.clone(),
            date: *date,
            reason: reason.clone(),
        };
        let seq = journal.record(*date, Event::HandBackSettled(Box::new(settlement)));
        Ok(Some(SettledDebts { debt_count, seq }))
    }
}

/// The runs with principal accounts on the share and on those related to it.
pub fn list_nominated_runs<'a>(book: &'a Book, share: &Share) -> Loaded<Vec<&'a Run>> {
    let runs = book.related_runs(share)?.into_iter().map(|applied| &*applied.run);
    Ok(runs.filter(|run| !run.principals.is_empty()).collect())
}

/// Adds what [`check_debts`] reads for any loaded run.
pub fn add_loaded_debts_to_span(facts: &Book, day: Date, span: &mut Span) -> Loaded<()> {
    for applied in facts.loaded_runs().into_iter().filter(|applied| !applied.run.principals.is_empty()) {
        laws::add_debts_to_span(facts, &applied.run, day, span)?;
    }
    Ok(())
}

/// One warning for each run and member that, at the close of `day`, has debts for which `is_affected` holds.
pub fn check_debts(
    book: &Book,
    runs: &[&Run],
    day: Date,
    is_affected: impl Fn(&Debt) -> bool,
) -> Loaded<Vec<Warning>> {
    let mut warnings = Vec::new();
    for run in runs {
        let mut debts = laws::debts(book, run, day)?;
        debts.retain(&is_affected);
        for of_member in debts.chunk_by(|one, next| one.principal.member() == next.principal.member()) {
            let positions = of_member.iter().map(|Debt { series, principal, client, quantity }| {
                format!("{principal} owes {client} {quantity} of {series}")
            });
            warnings.push(Warning::ClientsOwed {
                action: run.terms.id.clone(),
                member: of_member[0].principal.member().clone(),
                positions: some_of(positions),
            });
        }
    }
    Ok(warnings)
}
