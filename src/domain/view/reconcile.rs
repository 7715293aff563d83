//! Where someone else's positions differ from the book's, and which action would account for it.

use std::collections::BTreeMap;

use crate::domain::{
    Account, ContractCode, Date, Holder, Kind, Member, Price, Quantity, Series, Share,
    book::{Book, Needs, Span, Subject},
    day_after,
    event::{Rules, Run},
    if_dated,
    refusal::{Loaded, attempt},
    run::{self, Plan},
};

row!(BreakRow {
    member: Member,
    account: Account,
    contract: ContractCode,
    kind: Kind,
    expiry: Option<Date>,
    strike: Option<Price>,
    ours: Quantity,
    theirs: Quantity,
    difference: Quantity,
    note: Option<String>,
});

type Position = (Holder, Series);
/// A note, and the differences that it would explain.
type Cause = (String, BTreeMap<Position, Quantity>);

/// Their positions less ours, as the two are read.
#[derive(Debug, Default)]
pub struct Breaks(BTreeMap<Position, [Quantity; 2]>);

impl Breaks {
    /// All of theirs come first.
    pub fn theirs(&mut self, holder: Holder, series: Series, quantity: Quantity) {
        self.0.entry((holder, series)).or_default()[1] += quantity;
    }

    pub fn ours(&mut self, holder: Holder, series: Series, quantity: Quantity) {
        let position = (holder, series);
        let [_, theirs] = self.0.remove(&position).unwrap_or_default();
        if theirs != quantity {
            self.0.insert(position, [quantity, theirs]);
        }
    }

    pub fn needs(&self) -> Needs<'static> {
        Needs::of([Subject::Codes]).and_contracts(self.0.keys().map(|(_, series)| series.contract()))
    }

    /// The positions from the LDT of each action that could account for a break.
    pub fn span(facts: &Book, as_of: Date) -> Loaded<Span> {
        let mut span = Span::default();
        for share in facts.loaded_shares() {
            let next = facts.announced_on(&share)?.first().and_then(|action| if_dated(action.ldt()));
            for ldt in facts.runs_around(&share, as_of)?.iter().map(|run| run.ldt).chain(next) {
                span.add_closes(ldt);
                span.add_shares(facts.related(&share)?, day_after(ldt));
            }
        }
        Ok(span)
    }

    pub fn rows(self, book: &Book, as_of: Date) -> Loaded<Vec<BreakRow>> {
        let mut causes = Vec::new();
        for share in book.loaded_shares() {
            causes.extend(possible_causes(book, &share, as_of)?);
        }
        for (_, changes) in &mut causes {
            changes.retain(|position, change| {
                self.0.get(position).is_some_and(|&[ours, theirs]| theirs - ours == *change)
            });
        }
        // One action opens the option that the next closes, so both match it. The one that matches more prevails.
        causes.sort_by_key(|(_, changes)| changes.len());
        let mut notes = BTreeMap::new();
        for (note, changes) in &causes {
            notes.extend(changes.keys().map(|position| (position, note)));
        }
        let row = |(position @ (holder, series), &[ours, theirs]): (&Position, &[Quantity; 2])| {
            let (member, account, (contract, kind, expiry, strike)) =
                (holder.member().clone(), holder.account().clone(), series.parts());
            let note = notes.get(position).copied().cloned().or(without_close(book, series, as_of)?);
            Ok(BreakRow {
                member,
                account,
                contract,
                kind,
                expiry,
                strike,
                ours,
                theirs,
                difference: theirs - ours,
                note,
            })
        };
        self.0.iter().filter(|(_, [ours, theirs])| ours != theirs).map(row).collect()
    }
}

impl Book {
    /// A share's last adjusting run up to `date`, and its first one after.
    fn runs_around(&self, share: &Share, date: Date) -> Loaded<Vec<&Run>> {
        let runs = self.adjustments_of(share)?;
        let split = runs.partition_point(|run| run.terms.ex_date <= date);
        Ok(runs.into_iter().take(split + 1).skip(split.saturating_sub(1)).collect())
    }
}

/// For each action that only one side may have applied, what their book would then have more than ours.
fn possible_causes(book: &Book, share: &Share, as_of: Date) -> Loaded<Vec<Cause>> {
    let mut causes = Vec::new();
    let around = book.runs_around(share, as_of)?;
    for (seq, step) in book.related_steps(share)? {
        let Some(terms) = step.applied().map(|applied| &applied.run.terms) else { continue };
        if around.iter().all(|run| run.terms.id != terms.id) {
            continue;
        }
        let is_ours = terms.ex_date <= as_of;
        let mut changes: BTreeMap<Position, Quantity> = BTreeMap::new();
        for (series, movement) in book.entries_of(seq, step)? {
            *changes.entry((movement.holder.clone(), series.clone())).or_default() +=
                if is_ours { -movement.quantity } else { movement.quantity };
        }
        let note = if is_ours {
            "they have not applied it".into()
        } else {
            format!("they have applied it before its ex-date, {}", terms.ex_date)
        };
        causes.push((format!("matches {}: {note}", terms.id), changes));
    }
    if let Some(action) = book.announced_on(share)?.first()
        && let Ok(inputs) = attempt(run::inputs(book, action, None))?
        && let Ok(plan) = attempt(Plan::new(book, inputs, Rules::CURRENT))?
    {
        let mut changes = BTreeMap::<Position, Quantity>::new();
        for event in plan.into_events() {
            event.for_each_leg(|(series, holder, quantity)| {
                *changes.entry((holder.clone(), series.clone())).or_default() += quantity
            });
        }
        causes.push((format!("matches {}: they have applied it, and we have not", action.id()), changes));
    }
    Ok(causes)
}

/// With no close there is no run to compare with, only a suspicion.
fn without_close(book: &Book, series: &Series, as_of: Date) -> Loaded<Option<String>> {
    let Some(share) = book.share_of(series)? else { return Ok(None) };
    let Some(action) = book.announced_on(share)?.first().copied() else { return Ok(None) };
    let is_possible = action.terms().ex_date <= as_of && attempt(run::inputs(book, action, None))?.is_err();
    let id = action.id();
    let lacking = if action.terms().lacking().is_empty() { "close" } else { "final terms" };
    Ok(is_possible
        .then(|| format!("may be {id}: we have not applied it, and have no {lacking} to check it with")))
}
