//! Prices, and expiries at which options are exercised.

use super::{CLOSES, DAYS, Maker, Theme};
use crate::simulation::input::{Date, Exercise, Input, Instruction, Mills, Series, SeriesPrice, Terms};

impl Maker<'_> {
    /// Those that the run would pay on and lacks, or nearly all of them.
    pub(super) fn missing_prices(&mut self, terms: Terms) -> Option<Input> {
        let reached = self.model.book.reached_by(terms).into_keys();
        let mut missing =
            Vec::from_iter(reached.filter(|it| !self.model.inputs.prices.contains_key(&(*it, terms.ldt))));
        if self.one_in(8) {
            missing.pop();
        }
        let rows = Vec::from_iter(missing.into_iter().map(|series| self.price(series, terms.ldt)));
        (!rows.is_empty()).then_some(Input::Prices { rows, has_reason: false })
    }

    /// Mostly in the place of one that is recorded, or for a series that a run has adjusted.
    pub(super) fn other_price(&mut self) -> SeriesPrice {
        let recorded = self.choose(self.model.inputs.prices.keys().copied());
        let runs = self.model.book.runs.iter();
        let adjusted = runs
            .flat_map(|(id, run)| run.moves.keys().map(|it| (*it, self.model.inputs.actions[id].terms.ldt)));
        let adjusted = self.choose(Vec::from_iter(adjusted));
        let any = (self.series(), self.any_date());
        let (series, date) = self.pick([recorded, recorded, adjusted, None]).unwrap_or(any);
        self.price(series, date)
    }

    fn price(&mut self, series: Series, date: Date) -> SeriesPrice {
        let price: Mills =
            if series.strike.is_some() { self.pick([0, 35, 300]) } else { self.pick(CLOSES) + 13 };
        SeriesPrice { series, date, price }
    }

    /// Or first a close that its options would need.
    pub(super) fn expiry(&mut self) -> Input {
        let date = self.any_date();
        let confirm = !self.one_in(4);
        let is_exercising = self.theme == Theme::Money || self.one_in(5);
        if !is_exercising && confirm {
            return Input::Expire { date, confirm, exercise: Exercise::None };
        }
        let mut options = self.model.book.positions(Date::MAX);
        options.retain(|series, _| series.strike.is_some() && !series.outlives(DAYS[*self.today]));
        let mut closes = Vec::new();
        for series in options.keys() {
            let day = series.expiry.unwrap_or(date);
            closes.extend(
                self.model
                    .book
                    .deliverable(series.contract, day)
                    .shares
                    .into_keys()
                    .map(|share| (share, day)),
            );
        }
        closes.retain(|key| !self.model.inputs.closes.contains_key(key));
        if let Some((share, date)) = self.choose(closes).filter(|_| !self.one_in(8)) {
            return Input::Close {
                share,
                date,
                price: self.pick([1700, 1830, 2000, 2300]),
                has_reason: false,
            };
        }
        if !is_exercising {
            return Input::Expire { date, confirm, exercise: self.pick([Exercise::None, Exercise::Lapse]) };
        }
        let longs = options.iter().flat_map(|(series, all)| {
            all.iter().filter(|(_, held)| **held > 0).map(|(it, _)| (*series, *it))
        });
        let exercise = match self.choose(longs).filter(|_| !self.one_in(3)) {
            Some((series, holder)) => Exercise::Instructed(Instruction {
                holder,
                series,
                abandons: self.one_in(2),
                quantity: self.pick([None, Some(1), Some(3), Some(7)]),
            }),
            None => Exercise::InTheMoney,
        };
        Input::Expire { date, confirm, exercise }
    }
}
