//! What the whole market is told of an action. It holds nothing of any holder, and no open interest.

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::Serialize;

use crate::domain::{
    ActionId, ContractCode, Currency, Date, Kind, Price, Quantity, Series, Shares,
    book::Book,
    event::{Adjustment, Letterhead},
    refusal::Refusal,
    run::{BasketRow, ListedRow, RunReport},
    terms::{Figure, Terms},
    value::row::Number,
};

/// The position that the worked example starts from.
const EXAMPLE: Quantity = Quantity::new(100);

#[derive(Debug, Serialize, JsonSchema)]
pub struct Notice {
    pub action: ActionId,
    pub letterhead: Option<Letterhead>,
    /// Whether the run is still to come.
    pub indicative: bool,
    /// The close on which the figures rest, if it is not the recorded one.
    pub supposed_close: Option<Price>,
    pub ldt: Date,
    pub ex_date: Date,
    /// A nomination must be dated before this day. Null where no position moves into a new contract.
    pub nominate_before: Option<Date>,
    pub currency: Currency,
    pub terms: Terms,
    pub formula: Vec<Figure>,
    /// A future or a CFD, and an option, where any is adjusted.
    pub examples: Vec<Example>,
    /// The ordinary dividend on each share, and the contracts whose shorts pay it to their longs.
    pub dividend: Option<Price>,
    pub passed_on_by: BTreeSet<ContractCode>,
    pub contracts: Vec<ListedRow>,
    pub baskets: Vec<BasketRow>,
    pub series: Vec<NoticeRow>,
}

/// What becomes of one long position.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Example {
    #[serde(flatten)]
    pub series: NoticeRow,
    pub size: Shares,
    pub to_size: Option<Shares>,
    pub before: Quantity,
    /// The new position before any rounding, and its whole part.
    pub entitlement: Number,
    pub whole: Quantity,
}

row!(
    /// One series, before and after.
    NoticeRow {
        contract: ContractCode,
        kind: Kind,
        expiry: Option<Date>,
        strike: Option<Price>,
        to_contract: Option<ContractCode>,
        to_strike: Option<Price>,
        close_out_price: Option<Price>,
    }
);

impl Notice {
    /// The book holds the run, recorded or only tried.
    pub fn new(book: &Book, report: RunReport) -> Result<Self, Refusal> {
        let RunReport {
            action,
            ldt,
            ex_date,
            currency,
            terms,
            formula,
            contracts,
            baskets,
            already_applied,
            ..
        } = report;
        let run = &book.applied(&action)?.ok_or_else(|| Refusal::NotApplied { action: action.clone() })?.run;
        let recorded_close = book.close(terms.priced_share(), ldt)?;
        let first = |is_option: bool| run.series.iter().find(|it| it.from.kind().is_option() == is_option);
        let shown = first(false).into_iter().chain(first(true));
        Ok(Self {
            letterhead: book.letterhead().cloned(),
            indicative: !already_applied,
            supposed_close: run.close.filter(|close| !already_applied && Some(*close) != recorded_close),
            nominate_before: (!contracts.is_empty()).then_some(ex_date),
            examples: shown.map(|adjustment| Example::new(book, adjustment)).collect::<Result<_, _>>()?,
            dividend: terms.dividend(),
            passed_on_by: run.dividends.iter().map(|dividend| dividend.series.contract().clone()).collect(),
            series: run.series.iter().map(NoticeRow::new).collect(),
            action,
            ldt,
            ex_date,
            currency,
            terms,
            formula,
            contracts,
            baskets,
        })
    }
}

impl Example {
    fn new(book: &Book, adjustment: &Adjustment) -> Result<Self, Refusal> {
        let size = |series: &Series| book.contract(series.contract()).map(|contract| contract.listing.size);
        let entitlement = EXAMPLE.exact() * adjustment.factor();
        Ok(Self {
            series: NoticeRow::new(adjustment),
            size: size(&adjustment.from)?,
            to_size: adjustment.to.as_ref().map(size).transpose()?,
            before: EXAMPLE,
            whole: Quantity::rounded(&entitlement.whole_part()).unwrap_or_default(),
            entitlement: Number::from(&entitlement),
        })
    }
}

impl NoticeRow {
    fn new(Adjustment { from, to, value, .. }: &Adjustment) -> Self {
        let (contract, kind, expiry, strike) = from.parts();
        Self {
            contract,
            kind,
            expiry,
            strike,
            to_contract: to.as_ref().map(|to| to.contract().clone()),
            to_strike: to.as_ref().and_then(Series::strike),
            close_out_price: *value,
        }
    }
}
