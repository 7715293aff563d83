//! Prices, and the cash that runs pay.

use std::collections::BTreeMap;

use super::{
    Inputs, Model, State, Verdict, allocation::Positions, book::Book, fraction::Fraction, kinds::Treatment,
};
use crate::simulation::{
    input::{Holder, Mills, Name, Series, SeriesPrice, Terms},
    kind::Kind,
};

impl Model {
    pub(super) fn price(&mut self, actor: Name, row: SeriesPrice, has_reason: bool, verdict: &mut Verdict) {
        let old = self.inputs.prices.get(&(row.series, row.date)).map(|(price, _)| *price);
        let rests_on_it =
            |terms: Terms| terms.ldt == row.date && self.book.runs[terms.id].priced.contains(&row.series);
        if old != Some(row.price) {
            verdict.refuse("price_in_use", self.terms_in(State::Applied).any(rests_on_it));
            verdict.refuse("price_differs", old.is_some() && !has_reason);
        }
        self.set_price(actor, row, verdict);
    }

    pub(super) fn set_price(
        &mut self,
        actor: Name,
        SeriesPrice { series, date, price }: SeriesPrice,
        verdict: &mut Verdict,
    ) {
        verdict.refuse("unknown_contract", self.book.share_of(&series).is_none());
        verdict.refuse("after_expiry", !series.is_live_on(date));
        let known = self.inputs.prices.entry((series, date)).or_insert((price, actor));
        if known.0 != price {
            *known = (price, actor);
        }
    }
}

impl Book {
    /// Comes before the run has moved anything.
    pub(super) fn pay_dividend(&mut self, terms: Terms) {
        let dividend = terms.calculate_cash_dividend();
        for (series, positions) in self.positions(terms.ldt) {
            let is_paid = series.strike.is_none() && series.outlives(terms.ldt);
            let Some(shares) = self.shares_taking_dividend(terms, series.contract).filter(|_| is_paid) else {
                continue;
            };
            let exact =
                positions.iter().map(|(holder, held)| (*holder, shares * Fraction::whole(dividend * held)));
            self.pay(terms.id, "dividend", series, &exact.collect(), 1);
            self.runs.get_mut(terms.id).unwrap().paying.insert(series, (shares, positions));
            self.seen.note("a dividend on a basket", self.contracts[series.contract].is_basket);
        }
    }

    pub fn shares_taking_dividend(&self, terms: Terms, code: Name) -> Option<Fraction> {
        let contract = self.contracts.get(code)?;
        let takes_it = terms.calculate_cash_dividend() > 0
            && contract.listing.pays_dividends
            && contract.first_day <= terms.ldt;
        self.deliverable(code, terms.ldt).shares.get(terms.share).copied().filter(|_| takes_it)
    }

    /// Comes after it has. `reached` are the positions at LDT.
    pub(super) fn pay_at_prices(
        &mut self,
        inputs: &Inputs,
        terms: Terms,
        treatment: Treatment,
        reached: &BTreeMap<Series, Positions>,
    ) {
        if treatment != Treatment::CloseOut && !terms.equalise {
            return;
        }
        for (series, before) in reached {
            self.runs.get_mut(terms.id).unwrap().priced.insert(*series);
            let Some(&(price, _)) = inputs.prices.get(&(*series, terms.ldt)) else {
                self.fault("prices_missing", treatment != Treatment::CloseOut);
                continue;
            };
            let listing = |series: Series| self.contracts[series.contract].listing;
            let run = &self.runs[terms.id];
            let difference = |(holder, held): (&Holder, &i128)| {
                let change = match (treatment, run.moves[series]) {
                    (Treatment::Scale(ratio, _), Some(to)) => {
                        let new_price = terms.calculate_adjusted_price(*series, price, ratio);
                        let old_value =
                            terms.calculate_contract_value(listing(*series), Fraction::whole(price));
                        let new_value = terms.calculate_contract_value(listing(to), new_price);
                        new_value * Fraction::whole(run.after[series][holder])
                            - old_value * Fraction::whole(*held)
                    }
                    _ => {
                        listing(*series).share_count()
                            * Fraction::whole(held * (close_out_price(terms.kind, *series) - price))
                    }
                };
                (*holder, change)
            };
            let differences = before.iter().map(difference).collect();
            match treatment {
                Treatment::CloseOut => self.pay(terms.id, "close_out", *series, &differences, 1),
                _ => self.pay(terms.id, "equalisation", *series, &differences, -1),
            }
        }
        self.record_equalisation_coverage(terms);
    }

    pub fn has_paid(&self, action: Name) -> bool {
        self.cash.keys().any(|(by, ..)| *by == action)
    }

    /// Each cent beyond the whole ones goes to whoever is then owed the most.
    fn pay(
        &mut self,
        action: Name,
        reason: Name,
        series: Series,
        mills: &BTreeMap<Holder, Fraction>,
        sign: i128,
    ) {
        let exact = |holder: &Holder| mills[holder] / Fraction::whole(10);
        let mut cents: BTreeMap<Holder, i128> =
            mills.keys().map(|holder| (*holder, exact(holder).floor())).collect();
        for _ in 0..-cents.values().sum::<i128>() {
            let owed = |holder: &Holder| exact(holder) - Fraction::whole(cents[holder]);
            let beats = |a, b| (owed(a) - owed(b)).is_positive() || owed(a) == owed(b) && cents[a] > cents[b];
            let winner =
                *mills.keys().reduce(|best, next| if beats(next, best) { next } else { best }).unwrap();
            *cents.get_mut(&winner).unwrap() += 1;
            self.seen.note("a spare cent", true);
        }
        for (holder, amount) in cents.into_iter().filter(|(_, amount)| *amount != 0) {
            self.cash.insert((action, reason, series, holder), amount * sign);
            self.seen.note(reason, true);
        }
    }
}

fn close_out_price(kind: Kind, series: Series) -> Mills {
    let (Kind::CashTakeover { price } | Kind::Delisting { price }) = kind else {
        panic!("{kind:?} closes nothing out")
    };
    match (series.kind, series.strike) {
        ("call", Some(strike)) => (price - strike).max(0),
        ("put", Some(strike)) => (strike - price).max(0),
        _ => price,
    }
}

impl Kind {
    pub(super) fn dividend(self) -> Mills {
        match self {
            Self::CapitalReduction { dividend, .. } | Self::SpecialDividend { dividend, .. } => dividend,
            Self::CashDividend { amount } => amount,
            // Only a first step has one here.
            Self::Combined(steps) => steps[0].dividend(),
            _ => 0,
        }
    }
}
