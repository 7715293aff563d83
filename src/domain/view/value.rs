//! Each holder's value before and after a run.

use std::borrow::Borrow;

use crate::domain::{
    Account, ActionId, ContractCode, Date, Holder, Kind, Member, Money, Price, Quantity,
    book::{Book, Span},
    day_after, day_before,
    decide::{apply, guards},
    event::{Adjustment, Inputs, Rules, Run},
    refusal::{Loaded, Refusal, Warning, some_of},
    run::{self, Allocated, Plan, Valuation, ValuedAt, span_at_ldt},
    terms::Terms,
    value::row::Number,
};

row!(
    /// One holder in one old series. Each column adds up to zero in a series.
    ValueRow {
        member: Member,
        account: Account,
        contract: ContractCode,
        kind: Kind,
        expiry: Option<Date>,
        strike: Option<Price>,
        before: Quantity,
        after: Quantity,
        /// On LDT, for each share.
        price: Option<Price>,
        /// `series` for its own settlement price, or `close` for the share's.
        price_from: Option<&'static str>,
        /// The price times R, as the rulebook rounds it, or else the close-out price.
        adjusted_price: Option<Number>,
        value_before: Option<Money>,
        value_after: Option<Money>,
        difference: Option<Money>,
        /// The part of the difference that is due to whole contracts.
        from_whole_contracts: Option<Money>,
        /// The rest, which is due to the rounded size, and to what the rulebook does to the price.
        from_rounded_size: Option<Money>,
        /// What the rounding of an option's strike gives the holder, if it is exercised.
        strike_effect: Option<Money>,
    }
);

/// The run that stands, or else the one that would be.
pub struct Values {
    book: Book,
    action: ActionId,
    plan: Option<Plan>,
    supposed: Option<Price>,
}

impl Values {
    pub fn span(facts: &Book, id: &ActionId) -> Loaded<Span> {
        let Some(action) = facts.find_action(id)? else { return Ok(Span::default()) };
        if let Some(applied) = facts.run_of(action) {
            return Ok(span_at_ldt(&applied.run));
        }
        let ldt = action.ldt();
        let mut span =
            Span { until: action.terms().known_ex_date().map(day_before), ..Span::closes_from(ldt) };
        span.prices.insert(ldt);
        span.add_shares(facts.related(&action.terms().share)?, day_after(ldt));
        Ok(span)
    }

    /// A supposed close serves only before the run.
    pub fn new(book: Book, id: &ActionId, supposed: Option<Price>) -> Result<Self, Refusal> {
        let action = book.action(id)?;
        let mut plan = None;
        if let Some(applied) = book.run_of(action) {
            apply::require_own_close(&applied.run, supposed)?;
        } else {
            guards::require_may_run(&book, action)?;
            let inputs = run::inputs(&book, action, supposed)?;
            // It shows which prices are missing, where equalising would refuse.
            let terms = Terms { equalise: false, ..inputs.terms };
            plan = Some(Plan::new(&book, Inputs { terms, ..inputs }, Rules::CURRENT)?);
        }
        Ok(Self { book, action: id.clone(), plan, supposed })
    }

    fn run(&self) -> Result<&Run, Refusal> {
        match (&self.plan, self.book.applied(&self.action)?) {
            (Some(plan), _) => Ok(&plan.run),
            (None, Some(applied)) => Ok(&applied.run),
            (None, None) => Err(Refusal::NotApplied { action: self.action.clone() }),
        }
    }

    /// By series, then holder.
    pub fn rows<E: From<Refusal>>(
        &self,
        is_wanted: impl Fn(&Holder) -> bool,
        mut take: impl FnMut(ValueRow) -> Result<(), E>,
    ) -> Result<(), E> {
        let run = self.run()?;
        for (place, adjustment) in run.series.iter().enumerate() {
            let rows = match &self.plan {
                Some(plan) => rows_of(&self.book, run, adjustment, plan.entries.allocated(place), &is_wanted),
                None => rows_of(
                    &self.book,
                    run,
                    adjustment,
                    Allocated::again(&self.book, run, adjustment)?,
                    &is_wanted,
                ),
            };
            rows?.into_iter().try_for_each(&mut take)?;
        }
        Ok(())
    }

    /// The series that are valued at the share's close, and those that have no value.
    pub fn warnings(&self) -> Result<Vec<Warning>, Refusal> {
        let run = self.run()?;
        let mut at_close = Vec::new();
        let mut unvalued = Vec::new();
        for adjustment in &run.series {
            match ValuedAt::of(&self.book, run, adjustment)? {
                Some(ValuedAt::Price(_)) => {}
                Some(ValuedAt::Close(_)) => at_close.push(&adjustment.from),
                None => unvalued.push(&adjustment.from),
            }
        }
        let unused = self.supposed.filter(|_| run.close.is_none());
        let mut warnings = Vec::from_iter(unused.map(|price| Warning::CloseUnused { price }));
        warnings.extend(run.terms.provisional.then(|| Warning::WouldRefuse(run.terms.not_final())));
        if let Some(close) = run::last_close(&self.book, run)?.filter(|_| !at_close.is_empty()) {
            warnings.push(Warning::ValuedAtClose {
                date: run.ldt,
                close: close.to_string(),
                series: some_of(at_close),
            });
        }
        if !unvalued.is_empty() {
            warnings.push(Warning::NotValued { date: run.ldt, series: some_of(unvalued) });
        }
        Ok(warnings)
    }
}

pub(super) fn rows_of(
    book: &Book,
    run: &Run,
    adjustment: &Adjustment,
    allocated: impl Borrow<Allocated>,
    is_wanted: impl Fn(&Holder) -> bool,
) -> Result<Vec<ValueRow>, Refusal> {
    let allocated = allocated.borrow();
    if !allocated.holders().any(&is_wanted) {
        return Ok(Vec::new());
    }
    let valuation = Valuation::of(run, adjustment, allocated);
    let valued_at = ValuedAt::of(book, run, adjustment)?;
    let price = valued_at.map(ValuedAt::price);
    let adjusted_price = price.map(|price| Number(valuation.adjusted_price(price).price()));
    let differences = price.and_then(|price| valuation.differences(price));
    let priced = price.zip(differences.as_deref());
    let [values_before, values_after] = each(priced.and_then(|(price, all)| valuation.values(price, all)));
    let [of_whole_contracts, of_rounded_size] =
        each(priced.and_then(|(price, all)| valuation.parts(price, all)));
    let strike_effects = valuation.strike_effects();

    let mut rows = Vec::new();
    for (place, (holder, before)) in
        allocated.before.iter().enumerate().filter(|(_, (holder, _))| is_wanted(holder))
    {
        let own = |amounts: &Option<Vec<Money>>| amounts.as_ref().map(|amounts| amounts[place]);
        let (contract, kind, expiry, strike) = adjustment.from.parts();
        rows.push(ValueRow {
            member: holder.member().clone(),
            account: holder.account().clone(),
            contract,
            kind,
            expiry,
            strike,
            before: *before,
            after: allocated.after[place],
            price,
            price_from: valued_at.map(|at| if matches!(at, ValuedAt::Price(_)) { "series" } else { "close" }),
            adjusted_price: adjusted_price.clone(),
            value_before: own(&values_before),
            value_after: own(&values_after),
            difference: own(&differences),
            from_whole_contracts: own(&of_whole_contracts),
            from_rounded_size: own(&of_rounded_size),
            strike_effect: own(&strike_effects),
        });
    }
    Ok(rows)
}

fn each(columns: Option<[Vec<Money>; 2]>) -> [Option<Vec<Money>>; 2] {
    columns.map(|both| both.map(Some)).unwrap_or_default()
}
