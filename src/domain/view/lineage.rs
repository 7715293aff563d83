//! Where a series or a contract came from, and what became of it.

use std::collections::BTreeSet;

use super::ContractRow;
use crate::domain::{
    ActionId, ContractCode, Currency, Date, EARLIEST, Kind, Price, Quantity, Ratio, Series, Share,
    book::{Applied, Book, InBasket, Span, Step, StepKind, net, open_interest},
    day_after,
    event::{Adjustment, MovedSeries, Run},
    refusal::Loaded,
    value::row::Number,
};

const EXPIRY_MOVE: &str = "expiry_move";

row!(
    /// What one run, or one expiry move, did to one series.
    LineageRow {
        /// For an expiry move, its id: `MOVE-17`.
        action: ActionId,
        action_kind: &'static str,
        share: Share,
        ex_date: Date,
        ratio: Number,
        kind: Kind,
        expiry: Option<Date>,
        from_contract: ContractCode,
        from_strike: Option<Price>,
        to_contract: Option<ContractCode>,
        to_strike: Option<Price>,
        /// The open interest before and after, which is null to a member's user.
        #[schemars(with = "Option<Quantity>")]
        before: Quantity,
        #[schemars(with = "Option<Quantity>")]
        after: Quantity,
        /// What the contract delivered before and after, where the adjustment changed only a part of its basket.
        from_delivers: Option<String>,
        to_delivers: Option<String>,
        /// Only an expiry move makes it other than `expiry`.
        to_expiry: Option<Date>,
    }
);

#[derive(Debug)]
pub struct Lineage {
    /// The whole family.
    pub contracts: Vec<ContractRow>,
    /// In time order.
    pub adjustments: Vec<LineageRow>,
}

impl LineageRow {
    fn new(run: &Run, Adjustment { from, to, before, after, .. }: &Adjustment) -> Self {
        Self {
            action: run.terms.id.clone(),
            action_kind: run.terms.kind.name(),
            share: run.terms.share.clone(),
            ex_date: run.terms.ex_date,
            ratio: Number::from(&run.ratio()),
            kind: from.kind(),
            expiry: from.expiry(),
            from_contract: from.contract().clone(),
            from_strike: from.strike(),
            to_contract: to.as_ref().map(|to| to.contract().clone()),
            to_strike: to.as_ref().and_then(Series::strike),
            before: *before,
            after: *after,
            from_delivers: None,
            to_delivers: None,
            to_expiry: to.as_ref().and_then(Series::expiry),
        }
    }

    fn of_move(step: &Step, to: Date, MovedSeries { from, open_interest }: &MovedSeries) -> Option<Self> {
        Some(Self {
            action: format!("MOVE-{}", step.order?).parse().ok()?,
            action_kind: EXPIRY_MOVE,
            share: step.share.clone(),
            ex_date: step.date,
            ratio: Number::from(&Ratio::whole(1)),
            kind: from.kind(),
            expiry: from.expiry(),
            from_contract: from.contract().clone(),
            from_strike: from.strike(),
            to_contract: Some(from.contract().clone()),
            to_strike: from.strike(),
            before: *open_interest,
            after: *open_interest,
            from_delivers: None,
            to_delivers: None,
            to_expiry: Some(to),
        })
    }

    pub fn is_expiry_move(&self) -> bool {
        self.action_kind == EXPIRY_MOVE
    }

    fn leaves(&self) -> Option<Series> {
        Series::new(self.from_contract.clone(), self.kind, self.expiry, self.from_strike).ok()
    }

    fn reaches(&self) -> Option<Series> {
        Series::new(self.to_contract.clone()?, self.kind, self.to_expiry, self.to_strike).ok()
    }

    fn in_basket(
        run: &Run,
        currency: Currency,
        InBasket { series, positions, delivers, .. }: InBasket,
    ) -> Self {
        let from = series.clone();
        let held = open_interest(&positions);
        let stays = Adjustment {
            to: Some(from.clone()),
            from,
            value: None,
            factor: None,
            before: held,
            after: held,
            price: None,
        };
        let [from_delivers, to_delivers] = delivers.map(|basket| Some(basket.in_words(currency)));
        Self { from_delivers, to_delivers, ..Self::new(run, &stays) }
    }
}

/// The series in which principal accounts may have netted the adjustment's positions.
///
/// `None` where strikes merge, since the netted open interest then belongs to no one adjustment.
fn find_netted_series<'a>(run: &Run, adjustment: &'a Adjustment) -> Option<&'a Series> {
    let series = adjustment
        .to
        .as_ref()
        .filter(|to| !run.principals.is_empty() && to.contract() != adjustment.from.contract())?;
    (run.series.iter().filter(|other| other.to == adjustment.to).count() == 1).then_some(series)
}

impl Book {
    /// The adjustments that the loaded runs record.
    pub fn lineage_rows(&self) -> impl Iterator<Item = LineageRow> {
        let runs = self.loaded_runs().into_iter().map(|applied| &applied.run);
        runs.flat_map(|run| run.series.iter().map(|adjustment| LineageRow::new(run, adjustment)))
    }

    /// The adjustments after netting, and the expiry moves, in the order in which they took effect.
    fn steps_in_turn(&self) -> Loaded<Vec<LineageRow>> {
        let mut steps: Vec<&Step> = self.loaded_steps().map(|(_, step)| step).collect();
        steps.sort_by_key(|step| step.order);
        let mut rows = Vec::new();
        for applied in self.loaded_runs() {
            for adjustment in &applied.run.series {
                let after = self.find_netted_open_interest(applied, adjustment)?.unwrap_or(adjustment.after);
                rows.push(LineageRow { after, ..LineageRow::new(&applied.run, adjustment) });
            }
        }
        for step in steps {
            if let StepKind::ExpiryMove(moved) = &step.kind {
                rows.extend(
                    moved.series.iter().filter_map(|series| LineageRow::of_move(step, moved.to, series)),
                );
            }
        }
        rows.sort_by_key(|row| row.ex_date);
        Ok(rows)
    }

    /// The open interest that a run reopened, once its principal accounts had netted their clients' positions.
    fn find_netted_open_interest(
        &self,
        applied: &Applied,
        adjustment: &Adjustment,
    ) -> Loaded<Option<Quantity>> {
        let Some(series) = find_netted_series(&applied.run, adjustment) else { return Ok(None) };
        let movements = self.movements(series, day_after(applied.run.ldt))?.iter();
        let reopens = movements.filter(|movement| movement.source == applied.seq);
        Ok(Some(open_interest(&net(reopens.map(|movement| (&movement.holder, movement.quantity))))))
    }

    /// A run records neither its netting nor the series in a basket that it changes, so their positions are needed.
    pub fn lineage_span(&self, series: Option<&Series>) -> Span {
        let mut span = Span::default();
        for run in self.loaded_runs().into_iter().map(|applied| &applied.run) {
            for series in run.series.iter().filter_map(|adjustment| find_netted_series(run, adjustment)) {
                span.add_series(series, day_after(run.ldt));
            }
            for change in &run.baskets {
                span.add_contract(&change.contract, day_after(run.ldt));
            }
        }
        if let Some(series) = series {
            span.add_series(series, EARLIEST);
        }
        span
    }

    /// The adjustments of these contracts, in time order.
    pub fn family_lineage(&self, family: &[ContractCode]) -> Loaded<Vec<LineageRow>> {
        let mut adjustments = [self.steps_in_turn()?, self.basket_adjustments(|_| true)?].concat();
        adjustments.retain(|adjustment| family.contains(&adjustment.from_contract));
        adjustments.sort_by_key(|adjustment| adjustment.ex_date);
        Ok(adjustments)
    }

    fn basket_adjustments(&self, is_wanted: impl Fn(&Series) -> bool) -> Loaded<Vec<LineageRow>> {
        let mut adjustments = Vec::new();
        for applied in self.loaded_runs() {
            let changed = self.positions_in_baskets(&applied.run)?.into_iter();
            let wanted = changed.filter(|in_basket| is_wanted(in_basket.series));
            adjustments.extend(
                wanted
                    .map(|in_basket| LineageRow::in_basket(&applied.run, self.market().currency, in_basket)),
            );
        }
        Ok(adjustments)
    }

    /// The adjustments that led to the series as it stood at the close of `date`, and those that led on from it.
    ///
    /// The date matters, since one run can vacate a strike and fill it again from another.
    pub fn series_lineage(&self, series: &Series, date: Date) -> Loaded<Vec<LineageRow>> {
        let rows = self.steps_in_turn()?;
        let steps: Vec<&[LineageRow]> = rows.chunk_by(|a, b| a.action == b.action).collect();
        let (earlier, later) = steps.split_at(steps.partition_point(|step| step[0].ex_date <= date));
        let mut adjustments = Vec::new();

        let mut ancestors = BTreeSet::from([series.clone()]);
        for step in earlier.iter().rev() {
            let leads_in = |row: &&LineageRow| row.reaches().is_some_and(|to| ancestors.contains(&to));
            let found: Vec<&LineageRow> = step.iter().filter(leads_in).collect();
            // A run adjusts all that is open, but a move may bring positions into a series that goes on.
            let refilled = found.iter().filter(|row| !row.is_expiry_move()).filter_map(|row| row.reaches());
            for touched in step.iter().filter_map(LineageRow::leaves).chain(refilled) {
                ancestors.remove(&touched);
            }
            ancestors.extend(found.iter().filter_map(|row| row.leaves()));
            adjustments.extend(found.into_iter().rev().cloned());
        }
        adjustments.reverse();

        let mut line = BTreeSet::from([series.clone()]);
        let mut current = Some(series.clone());
        for step in later {
            if let Some(row) = step.iter().find(|row| current.is_some() && row.leaves() == current) {
                adjustments.push(row.clone());
                current = row.reaches();
                line.extend(current.clone());
            }
        }
        // A series in a basket changes only its expiry.
        line.extend(adjustments.iter().filter(|row| row.is_expiry_move()).filter_map(LineageRow::leaves));
        adjustments.extend(self.basket_adjustments(|in_basket| line.contains(in_basket))?);
        adjustments.sort_by_key(|adjustment| adjustment.ex_date);
        Ok(adjustments)
    }
}
