//! What a run does to the value of each position. The notices give no rule for it, so all of this is our reading.
//!
//! Under F4237, 1,000 futures of size 100 at 6.20 are worth R620,000. They become 1,023 at 6.20 times R, which are
//! worth R620,223.10.

use crate::domain::{
    Holder, Kind, Money, Price, Quantity, Ratio, Shares,
    allocation::{Exact, Rate, allocate},
    book::{Book, Positions, ShareWorth, Span},
    day_after, day_before,
    event::{Adjustment, Rules, Run},
    refusal::{Loaded, Refusal},
    terms::{Terms, Treatment},
};

/// One series' positions on both sides of a run.
#[derive(Debug, Clone)]
pub struct Allocated {
    pub before: Positions,
    pub after: Vec<Quantity>,
    pub size: Shares,
    pub new_size: Shares,
}

impl Allocated {
    /// Of a run that is recorded. By law 5 they are the very ones that it had.
    pub fn again(book: &Book, run: &Run, adjustment: &Adjustment) -> Result<Self, Refusal> {
        let Adjustment { from, to, .. } = adjustment;
        let before = book.positions(from, run.ldt)?;
        let after = allocate(&before, &adjustment.factor(), run.terms.allocation)
            .ok_or_else(|| Refusal::TooLarge { what: format!("the new open interest of {from}") })?;
        let size = book.contract(from.contract())?.listing.size;
        let new_size = book.contract(to.as_ref().unwrap_or(from).contract())?.listing.size;
        Ok(Self { before, after, size, new_size })
    }

    pub fn holders(&self) -> impl Iterator<Item = &Holder> {
        self.before.iter().map(|(holder, _)| holder)
    }

    fn times(&self, rate: &Rate) -> Exact {
        rate.times(self.before.iter().zip(&self.after).map(|((_, before), after)| [*before, *after]))
    }
}

/// The prices and positions that a recorded run is valued on. Their cost has nothing to do with how long ago it was.
pub fn span_at_ldt(run: &Run) -> Span {
    let mut span = Span { until: Some(day_before(run.terms.ex_date)), ..Span::closes_from(run.ldt) };
    span.prices.insert(run.ldt);
    let counted = run.counted().map(|(series, _)| series.contract());
    for code in counted.chain(run.baskets.iter().map(|change| &change.contract)) {
        span.add_contract(code, day_after(run.ldt));
    }
    span
}

/// What a series is valued at.
#[derive(Debug, Clone, Copy)]
pub enum ValuedAt {
    Price(Price),
    /// For a future or a CFD that has no price of its own.
    Close(ShareWorth),
}

impl ValuedAt {
    pub fn of(book: &Book, run: &Run, adjustment: &Adjustment) -> Loaded<Option<Self>> {
        if let Some(price) = book.price(&adjustment.from, run.ldt)? {
            return Ok(Some(Self::Price(price)));
        }
        Ok(last_close(book, run)?.filter(|_| !adjustment.from.kind().is_option()).map(Self::Close))
    }

    pub fn price(self) -> Price {
        let (Self::Price(price) | Self::Close(ShareWorth { price, .. })) = self;
        price
    }
}

/// A kind that needs no close of its own share is valued at the last one that there is.
pub fn last_close(book: &Book, run: &Run) -> Loaded<Option<ShareWorth>> {
    match run.close.filter(|_| *run.terms.priced_share() == run.terms.share) {
        Some(price) => Ok(Some(ShareWorth { price, closed_on: run.ldt, is_adjusted: false })),
        None => book.worth_of_share(&run.terms.share, run.ldt),
    }
}

/// One series of a run. Each method gives an amount for each holder, or `None` if one is too large to hold.
pub struct Valuation<'a> {
    pub rules: Rules,
    pub terms: &'a Terms,
    pub treatment: &'a Treatment,
    pub adjustment: &'a Adjustment,
    pub allocated: &'a Allocated,
}

impl<'a> Valuation<'a> {
    pub fn of(run: &'a Run, adjustment: &'a Adjustment, allocated: &'a Allocated) -> Self {
        Self { rules: run.rules, terms: &run.terms, treatment: &run.treatment, adjustment, allocated }
    }

    /// A series that is settled in cash ends at its close-out price.
    pub fn adjusted_price(&self, price: Price) -> Ratio {
        match self.treatment.scaling() {
            Some(scaling) => self.terms.new_price(scaling, self.adjustment.from.kind(), price),
            None => self.adjustment.value.unwrap_or(price).exact(),
        }
    }

    /// The value after, less the value before.
    pub fn differences(&self, price: Price) -> Option<Vec<Money>> {
        self.allocated.times(&(self.value_after(price) - self.value_before(price))).rounded()
    }

    /// The values before and after that give these differences.
    pub fn values(&self, price: Price, differences: &[Money]) -> Option<[Vec<Money>; 2]> {
        let [given_up, after] =
            self.split(differences, [-self.value_before(price), self.value_after(price)])?;
        Some([given_up.into_iter().map(|amount| -amount).collect(), after])
    }

    /// The parts of them that are due to whole contracts, and to the new size and price.
    pub fn parts(&self, price: Price, differences: &[Money]) -> Option<[Vec<Money>; 2]> {
        let factor = self.adjustment.factor.as_ref()?;
        let of_entitlement = Rate::on_before(factor * self.of_new_contract(price));
        let of_whole_contracts = self.value_after(price) - of_entitlement.clone();
        self.split(differences, [of_whole_contracts, of_entitlement - self.value_before(price)])
    }

    /// What the rounding of an option's strike gives its holder, if it is exercised.
    pub fn strike_effects(&self) -> Option<Vec<Money>> {
        let Adjustment { from, to, .. } = self.adjustment;
        let lowered_by = self.treatment.ex_price(from.strike()?) - to.as_ref()?.strike()?.exact();
        let gain = if from.kind() == Kind::Put { -lowered_by } else { lowered_by };
        self.allocated.times(&Rate::on_after(gain * self.allocated.new_size.exact())).rounded()
    }

    fn value_before(&self, price: Price) -> Rate {
        Rate::on_before(self.calculate_contract_value(self.allocated.size, &price.exact()))
    }

    fn value_after(&self, price: Price) -> Rate {
        let of_contract = self.of_new_contract(price);
        if self.adjustment.to.is_some() { Rate::on_after(of_contract) } else { Rate::on_before(of_contract) }
    }

    fn of_new_contract(&self, price: Price) -> Ratio {
        self.calculate_contract_value(self.allocated.new_size, &self.adjusted_price(price))
    }

    /// A rulebook's rounding of this value belongs to its equalisation, so a close-out does not apply it.
    fn calculate_contract_value(&self, size: Shares, price: &Ratio) -> Ratio {
        match self.treatment {
            Treatment::Settle(_) if self.rules >= Rules::Three => size.exact() * price,
            _ => self.terms.contract_value(size, price),
        }
    }

    fn split(&self, totals: &[Money], parts: [Rate; 2]) -> Option<[Vec<Money>; 2]> {
        let [first, second] = parts.map(|rate| self.allocated.times(&rate));
        Exact::split(totals, &first, &second)
    }
}
