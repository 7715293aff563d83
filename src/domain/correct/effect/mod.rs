//! What a request does: to its inputs, to runs, to what contracts deliver, and to each holder.

mod change;
mod difference;
mod money;
mod snapshot;

use std::{collections::BTreeMap, fmt::Display, sync::Arc};

use schemars::JsonSchema;
use serde::{Serialize, Serializer};

use crate::domain::{
    ActionId, ContractCode, Date, Digest, Digester, Kind, Price, ProposalId, Series,
    book::Applied,
    event::{Adjustment, Run},
    value::row::Number,
};

pub use change::{Carried, Change};
pub use difference::Difference;
pub use money::{Given, MoneyRow};
pub use snapshot::{BasketChangeRow, SizeChangeRow, Snapshot};

#[derive(Debug, Default, Serialize, JsonSchema)]
pub struct Effect {
    pub summary: String,
    /// The inputs that change. With none, nothing is written.
    #[serde(serialize_with = "in_words")]
    #[schemars(with = "Vec<String>")]
    pub changes: Vec<Change>,
    #[schemars(with = "Vec<RedoneRow>")]
    pub runs: Vec<Rerun>,
    #[serde(serialize_with = "in_words")]
    #[schemars(with = "Vec<String>")]
    pub carried: Vec<Carried>,
    pub dropped_terminations: Vec<DroppedRow>,
    pub contracts: Vec<SizeChangeRow>,
    pub strikes: Vec<StrikeChangeRow>,
    pub baskets: Vec<BasketChangeRow>,
    pub close_out_prices: Vec<PriceChangeRow>,
    pub differences: Vec<Difference>,
    pub money: Vec<MoneyRow>,
    /// The id by which a correction can take a porting back.
    #[serde(skip)]
    pub porting: Option<String>,
    /// Likewise for an expiry move.
    #[serde(skip)]
    pub expiry_move: Option<String>,
}

/// The run that stood on a share and day, the one that stands there now, or both.
#[derive(Debug, Clone, Serialize)]
#[serde(into = "RedoneRow")]
pub struct Rerun {
    pub action: ActionId,
    pub ex_date: Date,
    pub old: Option<Applied>,
    pub new: Option<Arc<Run>>,
}

row!(RedoneRow { action: ActionId, ex_date: Date, ratio_before: Option<Number>, ratio_after: Option<Number>, });

row!(DroppedRow { contract: ContractCode, date: Date, why: String });

row!(
    /// The strike that a run gave an option series. It is null where that run did not adjust the series.
    StrikeChangeRow {
        action: ActionId,
        contract: ContractCode,
        kind: Kind,
        expiry: Option<Date>,
        strike: Option<Price>,
        strike_before: Option<Price>,
        strike_after: Option<Price>,
    }
);

row!(
    /// The price at which a run settled a series in cash, likewise.
    PriceChangeRow {
        action: ActionId,
        contract: ContractCode,
        kind: Kind,
        expiry: Option<Date>,
        strike: Option<Price>,
        price_before: Option<Price>,
        price_after: Option<Price>,
    }
);

impl Rerun {
    fn sides(&self) -> [Option<&Run>; 2] {
        [self.old.as_ref().map(|applied| &*applied.run), self.new.as_deref()]
    }
}

impl From<Rerun> for RedoneRow {
    fn from(rerun: Rerun) -> Self {
        let [ratio_before, ratio_after] = rerun.sides().map(|run| run.map(|run| Number::from(&run.ratio())));
        Self { action: rerun.action, ex_date: rerun.ex_date, ratio_before, ratio_after }
    }
}

impl Effect {
    pub fn new(summary: String) -> Self {
        Self { summary, ..Self::default() }
    }

    /// Whether any position, size, strike, basket, close-out price or payment changes.
    pub fn changes_the_book(&self) -> bool {
        let Self { differences, contracts, strikes, baskets, close_out_prices, .. } = self;
        differences.len() + contracts.len() + strikes.len() + baskets.len() + close_out_prices.len() > 0
            || self.cash_changes().next().is_some()
    }

    pub fn cash_changes(&self) -> impl Iterator<Item = &MoneyRow> {
        self.money.iter().filter(|row| row.cash_before != row.cash_after)
    }

    /// Fills in what follows from its runs, and from the book before and after.
    pub fn compare(&mut self, before: Snapshot, after: Snapshot) {
        self.contracts = before.sizes(&after);
        self.baskets = before.baskets(&after);
        self.differences = before.differences(after);
        for ((action, series), [strike_before, strike_after]) in self.changed(|it| it.to.as_ref()?.strike()) {
            let (contract, kind, expiry, strike) = series.parts();
            self.strikes.push(StrikeChangeRow {
                action,
                contract,
                kind,
                expiry,
                strike,
                strike_before,
                strike_after,
            });
        }
        for ((action, series), [price_before, price_after]) in self.changed(|it| it.value) {
            let (contract, kind, expiry, strike) = series.parts();
            let row = PriceChangeRow { action, contract, kind, expiry, strike, price_before, price_after };
            self.close_out_prices.push(row);
        }
    }

    /// The series for which an action's old and new run give another amount.
    fn changed(
        &self,
        amount: fn(&Adjustment) -> Option<Price>,
    ) -> BTreeMap<(ActionId, Series), [Option<Price>; 2]> {
        let mut amounts: BTreeMap<(ActionId, Series), [Option<Price>; 2]> = BTreeMap::new();
        for (side, run) in self.runs.iter().flat_map(|rerun| rerun.sides().into_iter().enumerate()) {
            let Some(run) = run else { continue };
            for adjustment in &run.series {
                amounts.entry((run.terms.id.clone(), adjustment.from.clone())).or_default()[side] =
                    amount(adjustment);
            }
        }
        amounts.retain(|_, [before, after]| before != after);
        amounts
    }

    /// Covers all that binds: inputs, exact ratios, sizes, strikes, prices, quantities and cash. It covers no
    /// sentence, no figure for display and no seq, so it outlives both a rewording and the growth of the log.
    pub fn digest(&self) -> Digest {
        let mut digester = Digester::new("exdate effect 2");
        let dropped: Vec<_> = self.dropped_terminations.iter().map(|row| (&row.contract, row.date)).collect();
        digester.json(&self.changes).json(&self.carried).json(&dropped);
        digester.json(&self.contracts).json(&self.strikes).json(&self.close_out_prices);
        digester.json(&self.runs.len());
        for rerun in &self.runs {
            let sides = rerun.sides().map(|run| run.map(|run| (&run.terms.id, &run.treatment, &run.baskets)));
            digester.json(&(rerun.ex_date, sides));
        }
        for row in &self.differences {
            digester.json(row);
        }
        for row in self.cash_changes() {
            digester.json(&(&row.member, &row.account, row.cash_before, row.cash_after));
        }
        digester.finish()
    }
}

fn in_words<S: Serializer>(items: &[impl Display], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(items.iter().map(ToString::to_string))
}

/// A request's effect, and the proposal that waits to have it, if there is one.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Requested {
    pub proposal: Option<ProposalId>,
    #[serde(flatten)]
    pub effect: Effect,
    pub digest: Digest,
}

impl Requested {
    pub fn new(effect: Effect, proposal: Option<ProposalId>) -> Self {
        Self { proposal, digest: effect.digest(), effect }
    }
}
