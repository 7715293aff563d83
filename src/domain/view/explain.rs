//! Why each holder got what it got. The results are the recorded entries; only the ranks are worked out.

use foldhash::HashMap;

use crate::domain::{
    Account, ActionId, ContractCode, Date, Holder, Kind, Member, Money, Price, Quantity, Seq, Series,
    allocation::{Rank, ranks},
    book::{Applied, Book, Entered, Positions, Span},
    event::{Adjustment, Close, Event},
    refusal::{Loaded, Refusal},
    run::{RunReport, span_at_ldt},
    value::row::Number,
};

row!(
    /// One holder in one old series. `before`, `entitlement`, `whole` and `after` are signed.
    ExplainRow {
        member: Member,
        account: Account,
        contract: ContractCode,
        kind: Kind,
        expiry: Option<Date>,
        strike: Option<Price>,
        before: Quantity,
        entitlement: Number,
        whole: Quantity,
        fraction: Number,
        /// Its place in the queue for the spare contracts: on its side, or within its member.
        rank: usize,
        /// How many spare contracts that queue had.
        spares: usize,
        won: bool,
        /// What settled it, where the cut fell among equal fractions.
        tie_break: Option<&'static str>,
        /// Its member's place in the members' queue, under allocation by member.
        member_rank: Option<usize>,
        member_won: Option<bool>,
        member_tie_break: Option<&'static str>,
        after: Quantity,
        to_account: Option<Account>,
        to_contract: Option<ContractCode>,
        to_strike: Option<Price>,
        /// The event that closed the position out or added to it.
        seq: Option<Seq>,
        reopen_seq: Option<Seq>,
        /// The price at which those events are booked: zero, unless the position is settled in cash.
        booked_at: Option<Price>,
    }
);

/// What a run's events did to one position.
#[derive(Debug, Default)]
struct Recorded {
    seq: Option<Seq>,
    change: Quantity,
    reopen: Option<(Seq, Account)>,
}

/// One run, and the entries that have been read for it.
#[derive(Debug)]
pub struct Explanation {
    pub report: RunReport,
    pub applied: Applied,
    pub close: Option<Entered<Close>>,
    pub(super) book: Book,
    /// At LDT, for each of the run's series.
    positions: Vec<Positions>,
    entries: HashMap<(Series, Holder), Recorded>,
    last_closed: Option<(Series, Holder)>,
    pub(super) cash: HashMap<(Series, Holder), Money>,
}

impl Explanation {
    /// The close, and the positions at LDT in all that the run changed.
    pub fn span(facts: &Book, id: &ActionId) -> Loaded<Span> {
        Ok(facts.applied(id)?.map(|applied| span_at_ldt(&applied.run)).unwrap_or_default())
    }

    pub fn new(book: Book, id: &ActionId) -> Result<Self, Refusal> {
        book.action(id)?;
        let applied = book.applied(id)?.ok_or_else(|| Refusal::NotApplied { action: id.clone() })?.clone();
        let run = &applied.run;
        let close = run.close.and(book.entered_close(run.terms.priced_share(), run.ldt)?).cloned();
        let positions = run
            .series
            .iter()
            .map(|adjustment| book.positions(&adjustment.from, run.ldt))
            .collect::<Loaded<_>>()?;
        Ok(Self {
            report: RunReport::new(&book, id)?,
            applied,
            close,
            book,
            positions,
            entries: HashMap::default(),
            last_closed: None,
            cash: HashMap::default(),
        })
    }

    /// Takes the run's entries in their order.
    pub fn absorb(&mut self, seq: Seq, event: Event) {
        let (key, change) = match event {
            Event::PositionAdjusted(entry) => ((entry.series, entry.holder), entry.quantity),
            Event::PositionClosedOut(entry) => ((entry.series, entry.holder), entry.quantity),
            Event::PositionReopened(entry) => {
                let closed = self.last_closed.take();
                if let Some(recorded) = closed.and_then(|key| self.entries.get_mut(&key)) {
                    recorded.change += entry.quantity;
                    recorded.reopen = Some((seq, entry.holder.account().clone()));
                }
                return;
            }
            Event::CashPaid(cash) => {
                *self.cash.entry((cash.series, cash.holder)).or_default() += cash.amount;
                return;
            }
            _ => return,
        };
        self.last_closed = Some(key.clone());
        self.entries.insert(key, Recorded { seq: Some(seq), change, reopen: None });
    }

    /// By series, then holder.
    pub fn rows<'a>(
        &'a self,
        is_wanted: impl Fn(&Holder) -> bool + Copy + 'a,
    ) -> impl Iterator<Item = ExplainRow> + 'a {
        self.rows_with_keys(is_wanted).map(|(.., row)| row)
    }

    pub(super) fn rows_with_keys<'a>(
        &'a self,
        is_wanted: impl Fn(&Holder) -> bool + Copy + 'a,
    ) -> impl Iterator<Item = (&'a Adjustment, Holder, ExplainRow)> + 'a {
        let run = &self.applied.run;
        run.series.iter().zip(&self.positions).flat_map(move |(adjustment, positions)| {
            let ranks = ranks(positions, &adjustment.factor(), run.terms.allocation);
            let wanted = positions.iter().cloned().zip(ranks).filter(move |((holder, _), _)| {
                // A principal account's position is explained by those of its clients.
                let principal = run.principals.get(holder.member()).filter(|_| adjustment.moves());
                is_wanted(holder)
                    || principal.is_some_and(|account| {
                        is_wanted(&Holder::new(holder.member().clone(), account.clone()))
                    })
            });
            wanted.map(move |((holder, before), rank)| {
                (adjustment, holder.clone(), self.row(adjustment, holder, before, rank))
            })
        })
    }

    fn row(
        &self,
        adjustment: &Adjustment,
        holder: Holder,
        before: Quantity,
        rank: [Option<Rank>; 2],
    ) -> ExplainRow {
        let (contract, kind, expiry, strike) = adjustment.from.parts();
        let member = holder.member().clone();
        let account = holder.account().clone();
        let recorded = self.entries.get(&(adjustment.from.clone(), holder));
        let reopen = recorded.and_then(|recorded| recorded.reopen.clone());
        let entitlement = before.exact() * adjustment.factor();
        let whole = Quantity::rounded(&entitlement.whole_part()).unwrap_or_default();
        let after = before + recorded.map_or(Quantity::ZERO, |recorded| recorded.change);
        let ([own, of_member], to) = (rank, adjustment.to.as_ref());
        let own = own.unwrap_or_default();
        ExplainRow {
            to_account: to.map(|_| reopen.as_ref().map_or(&account, |(_, account)| account).clone()),
            member,
            account,
            contract,
            kind,
            expiry,
            strike,
            before,
            fraction: Number::from(&(&entitlement - whole.exact()).abs()),
            entitlement: Number::from(&entitlement),
            whole,
            rank: own.rank,
            spares: own.spares,
            won: after.abs() > whole.abs(),
            tie_break: own.tie_break,
            member_rank: of_member.map(|rank| rank.rank),
            member_won: of_member.map(|rank| rank.rank <= rank.spares),
            member_tie_break: of_member.and_then(|rank| rank.tie_break),
            after,
            to_contract: to.map(|to| to.contract().clone()),
            to_strike: to.and_then(Series::strike),
            seq: recorded.and_then(|recorded| recorded.seq),
            reopen_seq: reopen.map(|(seq, _)| seq),
            booked_at: recorded.map(|_| adjustment.value.unwrap_or(Price::ZERO)),
        }
    }
}
