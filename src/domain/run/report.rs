//! What `preview` and `apply` show of a run.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;

use super::{Gains, NominationRow, rounding};
use crate::domain::{
    ActionId, ContractCode, Currency, Date, Digest, Kind, Money, Price, Quantity, Share, Shares,
    book::Book,
    event::{Adjustment, Class, Listing, Run},
    refusal::{Refusal, Warning},
    terms::{Figure, Method, Rulebook, Source, Terms},
    value::row::Number,
};

#[derive(Debug, Serialize, JsonSchema)]
pub struct RunReport {
    pub action: ActionId,
    pub share: Share,
    pub kind: &'static str,
    pub ldt: Date,
    pub ex_date: Date,
    #[schemars(extend("enum" = ["adjusted", "no_adjustment"]))]
    pub outcome: &'static str,
    pub rulebook: Rulebook,
    pub currency: Currency,
    pub method: Option<Method>,
    pub terms: Terms,
    pub source: Option<Source>,
    #[schemars(with = "BTreeMap<String, Number>")]
    pub figures: serde_json::Map<String, serde_json::Value>,
    pub formula: Vec<Figure>,
    pub contracts: Vec<ListedRow>,
    pub series: Vec<AdjustmentRow>,
    pub baskets: Vec<BasketRow>,
    /// Where each member's positions in new contracts land, if any member has nominated its principal account.
    pub nominations: Vec<NominationRow>,
    #[serde(flatten)]
    pub gains: Gains,
    /// All the cash that holders receive. Others pay as much.
    pub cash_paid: Money,
    /// Stands for the terms, close, nominations, LDT positions and the prices that it pays on.
    pub digest: Digest,
    pub already_applied: bool,
    #[serde(skip)]
    pub warnings: Vec<Warning>,
}

row!(
    /// A contract that a run lists.
    ListedRow {
        code: ContractCode,
        share: Share,
        class: Class,
        parent: ContractCode,
        parent_size: Shares,
        exact_size: Number,
        size: Shares,
    }
);

row!(
    /// What a contract delivers, where a run changes that.
    BasketRow { contract: ContractCode, before: Option<String>, after: Option<String>, }
);

row!(
    /// One series, before and after a run.
    AdjustmentRow {
        contract: ContractCode,
        kind: Kind,
        expiry: Option<Date>,
        strike: Option<Price>,
        before: Quantity,
        to_contract: Option<ContractCode>,
        to_strike: Option<Price>,
        after: Quantity,
        /// For each share, where the series is settled in cash.
        close_out_price: Option<Price>,
        /// What rounding gave to the longs, in shares.
        rounding_shares: Number,
        /// The same in money at the theoretical ex-price, strikes included. It needs a close.
        rounding_value: Option<Number>,
    }
);

impl RunReport {
    /// Without its gains and nominations, which cost a pass over every position.
    pub fn new(book: &Book, id: &ActionId) -> Result<Self, Refusal> {
        let run = &book.applied(id)?.ok_or_else(|| Refusal::NotApplied { action: id.clone() })?.run;
        let terms = &run.terms;
        let currency = book.market().currency;
        let formula = terms.work(run.close.unwrap_or_default())?.0.0;
        // The figures are the recorded ones; the formula only lends them its order.
        let recorded = formula.iter().filter_map(|figure| run.figures.get_key_value(&figure.name));
        let mut figures: serde_json::Map<_, _> =
            recorded.map(|(name, value)| (name.clone(), value.as_str().into())).collect();
        if run.treatment.scaling().is_none_or(|scaling| scaling.deduction.is_none()) {
            figures.insert("ratio".into(), run.ratio().figure().into());
        }

        let listed = book.listed_by(id)?;
        let contracts = listed.iter().filter_map(|listing| {
            let parent = book.ancestry(listing).nth(1)?;
            let exact_size = run.treatment.scaling()?.exact_size(parent.size.exact());
            Some(ListedRow {
                code: listing.code.clone(),
                share: listing.share.clone(),
                class: listing.class,
                parent: parent.code.clone(),
                parent_size: parent.size,
                exact_size: Number::from(&exact_size),
                size: listing.size,
            })
        });
        let mut baskets: Vec<&Listing> = listed.iter().copied().filter(|it| it.basket.is_some()).collect();
        baskets.extend(book.baskets_changed_by(run)?);
        let basket = |listing: &Listing| {
            let on = |day| {
                book.basket(listing, day)
                    .filter(|_| listing.listed_on <= Some(day))
                    .map(|basket| basket.in_words(currency))
            };
            BasketRow { contract: listing.code.clone(), before: on(run.ldt), after: on(terms.ex_date) }
        };
        Ok(Self {
            baskets: baskets.into_iter().map(basket).collect(),
            action: id.clone(),
            share: terms.share.clone(),
            kind: terms.kind.name(),
            ldt: run.ldt,
            ex_date: terms.ex_date,
            outcome: run.outcome(),
            rulebook: terms.rulebook,
            currency,
            nominations: Vec::new(),
            method: run.treatment.scaling().map(|scaling| scaling.method),
            terms: terms.clone(),
            source: book.action(id)?.announcement.value.source.clone(),
            figures,
            formula,
            contracts: contracts.collect(),
            series: run
                .series
                .iter()
                .map(|adjustment| AdjustmentRow::new(book, run, adjustment))
                .collect::<Result<_, _>>()?,
            gains: Gains::default(),
            cash_paid: run.paid,
            digest: run.digest,
            already_applied: false,
            warnings: Vec::new(),
        })
    }
}

impl AdjustmentRow {
    fn new(book: &Book, run: &Run, adjustment: &Adjustment) -> Result<Self, Refusal> {
        let Adjustment { from, to, before, after, .. } = adjustment;
        let (contract, kind, expiry, strike) = from.parts();
        let (shares, value) = rounding::rounding(book, run, adjustment)?;
        Ok(Self {
            contract,
            kind,
            expiry,
            strike,
            before: *before,
            to_contract: to.as_ref().map(|to| to.contract().clone()),
            to_strike: to.as_ref().and_then(|to| to.strike()),
            after: *after,
            close_out_price: adjustment.value,
            rounding_shares: Number(shares.to_fixed(4)),
            rounding_value: value.map(|value| Number(value.to_fixed(2))),
        })
    }
}
