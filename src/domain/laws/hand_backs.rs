//! The exception in law 4: a nominated principal account may hand each client back what was reopened for
//! it, whatever its own net.
//!
//! What is owed follows later runs as a position would, into the new series and times the factor, rounded
//! half away from zero. After a two-for-one split, a client that was owed 6 is owed 12.
//!
//! A debt also ends when the principal account trades the series down to zero, or when a settlement is recorded.
//! Neither narrows the exception, so a log that has a later hand-back stays valid.

use std::collections::{BTreeMap, BTreeSet};

use super::owed::Owed;
use crate::domain::{
    ContractCode, Date, Holder, Quantity, Seq, Series, Share,
    book::{Applied, Book, Span, Turn, keep_earlier},
    event::{Deal, ExpiryMove, HandBackSettlement, Listing, Run, Transfer},
    refusal::Loaded,
};

/// What a principal account has yet to hand back to one client, in one series.
#[derive(Debug, Clone)]
pub struct Debt {
    pub series: Series,
    pub principal: Holder,
    pub client: Holder,
    pub quantity: Quantity,
}

/// The transfers in a contract, or in its ancestors, that hand back what was owed at their turn.
pub fn hand_backs(book: &Book, listing: &Listing) -> Loaded<BTreeSet<Seq>> {
    let Some(line) = Line::of(book, listing) else { return Ok(BTreeSet::new()) };
    Ok(line.follow(book, &listing.share, Date::MAX, Vec::new())?.handed_back)
}

/// What is still owed from an action's run at the close of `day`, in series that can still be moved.
///
/// Where a later run has added to the same debt, it is the sum, since that is what a transfer may settle.
pub fn debts(book: &Book, run: &Run, day: Date) -> Loaded<Vec<Debt>> {
    let mut debts = Vec::new();
    let line = Line::after(book, run, day)?;
    let owed = line.follow(book, &run.terms.share, day, line.list_settlements(book)?)?;
    for ((series, principal, client), owing) in owed.debts {
        let Some(contract) = book.find_listed(series.contract())? else { continue };
        let has_ended = contract.is_terminated_by(day)
            || book.ended_by(&contract.listing).is_some_and(|ending| ending.terms.ex_date <= day)
            || book.is_expired(&contract.listing.share, series.expiry().filter(|expiry| *expiry <= day))?;
        if owing.actions.contains(&run.terms.id) && !owing.outstanding.is_zero() && !has_ended {
            debts.push(Debt { series, principal, client, quantity: owing.outstanding });
        }
    }
    debts.sort_by(|one, other| (&one.client, &one.series).cmp(&(&other.client, &other.series)));
    Ok(debts)
}

/// Adds what [`debts`] reads.
pub fn add_debts_to_span(book: &Book, run: &Run, day: Date, span: &mut Span) -> Loaded<()> {
    Line::after(book, run, day)?.add_to(span);
    Ok(())
}

/// Widens the span back to the nominated runs behind the contracts in it.
pub fn add_to_span(book: &Book, span: &mut Span) {
    let mut named: BTreeMap<ContractCode, Date> = BTreeMap::new();
    for (series, from) in &span.series {
        keep_earlier(&mut named, series.contract().clone(), *from);
    }
    let mut lines = Vec::new();
    for contract in book.loaded_listed() {
        let Listing { code, share, .. } = &contract.listing;
        let starts = [span.start_of_contract(code, Some(share)), named.get(code).copied()];
        let is_in_span = |from: &Date| contract.terminated_on.is_none_or(|last| last >= *from);
        if starts.iter().flatten().any(is_in_span) {
            lines.extend(Line::of(book, &contract.listing));
        }
    }
    for line in lines {
        line.add_to(span);
    }
}

/// What can change a debt.
enum Next<'a> {
    ExpiryMove(&'a ExpiryMove),
    Run(&'a Applied),
    Transfer(&'a Transfer),
    /// A principal account's trade takes its position in the series to zero, or through zero.
    TradeOut(&'a Series, &'a Holder),
    Settlement(&'a HandBackSettlement),
}

/// A contract and its ancestors, back to the first that a run with nominations listed.
#[derive(Default)]
struct Line<'a> {
    /// Each with its first day.
    contracts: BTreeMap<&'a ContractCode, Date>,
    nominated: Vec<&'a Applied>,
}

impl<'a> Line<'a> {
    fn of(book: &'a Book, listing: &'a Listing) -> Option<Self> {
        let mut ancestors = BTreeMap::new();
        let mut nominated = Vec::new();
        let mut contracts = BTreeMap::new();
        for ancestor in book.ancestry(listing) {
            // Nothing is owed through a contract that came from a file.
            let (Some(id), Some(first_day)) = (&ancestor.action, ancestor.listed_on) else { break };
            ancestors.insert(&ancestor.code, first_day);
            if let Some(applied) = book.nominated_run(id) {
                nominated.push(applied);
                contracts.clone_from(&ancestors);
            }
        }
        (!nominated.is_empty()).then_some(Self { contracts, nominated })
    }

    /// The lines of the contracts that descend from those of this run and are live after `day`, as one.
    fn after(book: &'a Book, run: &Run, day: Date) -> Loaded<Self> {
        let mut all = Self::default();
        let live = book
            .related_contracts(&run.terms.share)?
            .into_iter()
            .filter(|it| it.is_listed && !it.is_terminated_by(day));
        for line in live.filter_map(|contract| Self::of(book, &contract.listing)) {
            if line.nominated.iter().any(|applied| applied.run.terms.id == run.terms.id) {
                all.contracts.extend(line.contracts);
                all.nominated.extend(line.nominated);
            }
        }
        Ok(all)
    }

    fn add_to(&self, span: &mut Span) {
        for (code, first_day) in &self.contracts {
            span.add_contract(code, *first_day);
        }
        span.nominated_runs.extend(self.nominated.iter().map(|applied| applied.run.terms.id.clone()));
    }

    /// The trades and recorded settlements that end debts without a hand-back.
    fn list_settlements(&self, book: &'a Book) -> Loaded<Vec<(Turn, Next<'a>)>> {
        let mut settlements = Vec::new();
        for (seq, settlement) in book.hand_back_settlements() {
            settlements.push((book.turn(settlement.date, *seq), Next::Settlement(settlement)));
        }
        let is_principal = |holder: &Holder| {
            self.nominated
                .iter()
                .any(|applied| applied.run.principals.get(holder.member()) == Some(holder.account()))
        };
        for (code, first_day) in &self.contracts {
            for series in book.series_in(code, *first_day)? {
                let mut changes: BTreeMap<(Turn, Seq, &Holder), Quantity> = BTreeMap::new();
                for movement in
                    book.movements(series, *first_day)?.iter().filter(|it| is_principal(&it.holder))
                {
                    *changes
                        .entry((book.turn(movement.date, movement.source), movement.source, &movement.holder))
                        .or_default() += movement.quantity;
                }
                let mut positions: BTreeMap<&Holder, Quantity> = BTreeMap::new();
                for ((turn, source, principal), change) in changes {
                    let position = positions.entry(principal).or_default();
                    if !position.is_zero() && change.covers(*position) && book.is_trade(source) {
                        settlements.push((turn, Next::TradeOut(series, principal)));
                    }
                    *position += change;
                }
            }
        }
        Ok(settlements)
    }

    /// Applies the runs, transfers and expiry moves together with `turns`, in order, up to the close of `day`.
    fn follow(
        &self,
        book: &'a Book,
        share: &Share,
        day: Date,
        mut turns: Vec<(Turn, Next<'a>)>,
    ) -> Loaded<Owed> {
        for (code, first_day) in &self.contracts {
            // Its transfers are loaded with its series.
            book.series_in(code, *first_day)?;
        }
        for applied in book.related_runs(share)? {
            turns.push((book.turn(applied.run.terms.ex_date, applied.seq), Next::Run(applied)));
        }
        for booked in book.loaded_transfers_and_exercises() {
            if let Deal::Transfer(transfer) = &booked.deal
                && self.contracts.contains_key(transfer.series.contract())
            {
                turns.push((book.turn(transfer.date, booked.seq), Next::Transfer(transfer)));
            }
        }
        for (order, expiry_move) in book.expiry_moves() {
            turns.push((Turn::of_expiry_move(expiry_move.date, *order), Next::ExpiryMove(expiry_move)));
        }
        turns.sort_by_key(|(turn, _)| *turn);
        let mut owed = Owed::default();
        for (turn, next) in turns.into_iter().take_while(|(turn, _)| turn.date <= day) {
            match next {
                Next::Run(applied) => {
                    owed.adjust(book, applied)?;
                    if self.nominated.iter().any(|run| run.seq == applied.seq) {
                        owed.add_reopened(book, applied)?;
                    }
                }
                Next::ExpiryMove(order) => owed.follow_move(book, order)?,
                Next::Transfer(transfer) => owed.apply_transfer(transfer, turn.seq),
                Next::TradeOut(series, principal) => owed.apply_trade_out(series, principal),
                Next::Settlement(settlement) => owed.apply_settlement(settlement),
            }
        }
        Ok(owed)
    }
}
