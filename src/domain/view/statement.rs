//! What a member is sent after a run.

use std::collections::BTreeMap;

use super::{Explanation, explain::ExplainRow, value};
use crate::domain::{
    Account, ContractCode, Date, Digest, Digester, Holder, Kind, Member, Money, Price, Quantity, Series,
    Shares, Timestamp,
    book::{Book, InBasket},
    event::{Adjustment, Letterhead, Listing, Publication, Run},
    evidence::Head,
    refusal::Refusal,
    run::Allocated,
    value::row::Number,
};

row!(
    /// One account in one old series. The three changes are signed, and `after` is `before` plus all of them.
    StatementRow {
        member: Member,
        account: Account,
        contract: ContractCode,
        kind: Kind,
        expiry: Option<Date>,
        strike: Option<Price>,
        size: Option<Shares>,
        before: Quantity,
        closed_out: Quantity,
        reopened: Quantity,
        added: Quantity,
        after: Quantity,
        new_account: Option<Account>,
        new_contract: Option<ContractCode>,
        new_strike: Option<Price>,
        new_size: Option<Shares>,
        /// Rand per share, where the position was settled in cash.
        close_out_price: Option<Price>,
        /// That price, times the size, times the position.
        close_out_value: Option<Number>,
        /// What a contract delivered before and after, where that is a basket.
        delivers: Option<String>,
        new_delivers: Option<String>,
        /// The price at which the three changes are booked: zero, unless the position is settled in cash.
        booked_at: Option<Price>,
        /// These six are as `value` has them.
        price: Option<Price>,
        adjusted_price: Option<Number>,
        value_before: Option<Money>,
        value_after: Option<Money>,
        difference: Option<Money>,
        strike_effect: Option<Money>,
        /// What the run paid the holder in this series, for any reason.
        cash: Option<Money>,
    }
);

#[derive(Debug)]
pub struct Statement {
    pub explanation: Explanation,
    /// By member, account and series.
    pub rows: Vec<StatementRow>,
    /// The ledger that it was drawn from.
    pub head: Head,
    /// Whether the run takes the place of an earlier one.
    pub restated: bool,
    /// Whether one holder stood in for the rest of the market.
    pub indicative: bool,
    /// Whether the run is still to come.
    pub preview: bool,
    pub letterhead: Option<Letterhead>,
}

/// The last publication of an action's statements, with the book as it then stood.
pub struct Published {
    pub recorded_at: Timestamp,
    pub head: Head,
    pub publication: Publication,
    /// `None` if the run had been taken back.
    pub statement: Option<Statement>,
    pub letterhead: Option<Letterhead>,
}

impl Statement {
    pub fn new(
        explanation: Explanation,
        head: Head,
        is_wanted: impl Fn(&Holder) -> bool + Copy,
    ) -> Result<Self, Refusal> {
        let book = &explanation.book;
        let run = &explanation.applied.run;
        let mut rows = Rows::new();
        for (adjustment, holder, row) in explanation.rows_with_keys(is_wanted) {
            rows.insert((holder, adjustment.from.clone()), StatementRow::adjusted(book, adjustment, row)?);
        }
        for adjustment in &run.series {
            let allocated = Allocated::again(book, run, adjustment)?;
            for values in value::rows_of(book, run, adjustment, allocated, is_wanted)? {
                let holder = Holder::new(values.member.clone(), values.account.clone());
                rows.entry((holder, adjustment.from.clone())).and_modify(|row| row.set_values(values));
            }
        }
        for InBasket { listing, series, positions, delivers } in book.positions_in_baskets(run)? {
            let [delivers, new_delivers] =
                delivers.map(|basket| Some(basket.in_words(book.market().currency)));
            for (holder, held) in positions.into_iter().filter(|(holder, _)| is_wanted(holder)) {
                let row = StatementRow::unchanged(listing, series, &holder, held);
                let row =
                    StatementRow { delivers: delivers.clone(), new_delivers: new_delivers.clone(), ..row };
                rows.insert((holder, series.clone()), row);
            }
        }
        for series in run.dividends.iter().map(|dividend| &dividend.series) {
            let listing = &book.contract(series.contract())?.listing;
            for (holder, held) in book.positions(series, run.ldt)?.into_iter().filter(|(it, _)| is_wanted(it))
            {
                let row = StatementRow::unchanged(listing, series, &holder, held);
                rows.entry((holder, series.clone())).or_insert(row);
            }
        }
        for ((series, holder), cash) in &explanation.cash {
            rows.entry((holder.clone(), series.clone())).and_modify(|row| row.cash = Some(*cash));
        }
        let restated = book.find_action(&run.terms.id)?.is_some_and(|action| action.runs > 1);
        let indicative = book.is_indicative(run)?;
        let letterhead = book.letterhead().cloned();
        Ok(Self {
            explanation,
            rows: rows.into_values().collect(),
            head,
            restated,
            indicative,
            preview: false,
            letterhead,
        })
    }

    /// Of all that each member's statement says of the run. The head and the letterhead are left out.
    pub fn digests(&self) -> BTreeMap<Member, Digest> {
        let Run { terms, ldt, figures, .. } = &*self.explanation.applied.run;
        let of_member = |rows: &[StatementRow]| {
            let mut digester = Digester::new("exdate statement 1");
            digester.json(&(&terms.share, &terms.kind, terms.ex_date, ldt, figures, self.indicative));
            for row in rows {
                digester.json(row);
            }
            (rows[0].member.clone(), digester.finish())
        };
        self.rows.chunk_by(|a, b| a.member == b.member).map(of_member).collect()
    }
}

type Rows = BTreeMap<(Holder, Series), StatementRow>;

impl StatementRow {
    fn unchanged(listing: &Listing, series: &Series, holder: &Holder, held: Quantity) -> Self {
        let (contract, kind, expiry, strike) = series.parts();
        Self {
            member: holder.member().clone(),
            account: holder.account().clone(),
            contract: contract.clone(),
            kind,
            expiry,
            strike,
            size: Some(listing.size),
            before: held,
            closed_out: Quantity::ZERO,
            reopened: Quantity::ZERO,
            added: Quantity::ZERO,
            after: held,
            new_account: Some(holder.account().clone()),
            new_contract: Some(contract),
            new_strike: strike,
            new_size: Some(listing.size),
            close_out_price: None,
            close_out_value: None,
            delivers: None,
            new_delivers: None,
            booked_at: None,
            price: None,
            adjusted_price: None,
            value_before: None,
            value_after: None,
            difference: None,
            strike_effect: None,
            cash: None,
        }
    }

    fn adjusted(book: &Book, adjustment: &Adjustment, row: ExplainRow) -> Result<Self, Refusal> {
        let ExplainRow { member, account, before, after, .. } = row;
        let listing = &book.contract(&row.contract)?.listing;
        let new = row.to_contract.as_ref().map(|code| book.contract(code)).transpose()?.map(|it| &it.listing);
        let [closed_out, reopened, added] = if adjustment.closes_out() {
            [-before, after, Quantity::ZERO]
        } else {
            [Quantity::ZERO, Quantity::ZERO, after - before]
        };
        let value = adjustment.value.map(|price| price.exact() * listing.size.exact() * before.exact());
        Ok(Self {
            closed_out,
            reopened,
            added,
            after,
            new_account: row.to_account,
            new_contract: row.to_contract,
            new_strike: row.to_strike,
            new_size: new.map(|listing| listing.size),
            close_out_price: adjustment.value,
            close_out_value: value.map(|value| Number(value.price())),
            new_delivers: new
                .and_then(|listing| listing.basket.as_ref())
                .map(|basket| basket.in_words(book.market().currency)),
            booked_at: row.booked_at,
            ..Self::unchanged(listing, &adjustment.from, &Holder::new(member, account), before)
        })
    }

    fn set_values(&mut self, values: value::ValueRow) {
        self.price = values.price;
        self.adjusted_price = values.adjusted_price;
        self.value_before = values.value_before;
        self.value_after = values.value_after;
        self.difference = values.difference;
        self.strike_effect = values.strike_effect;
    }
}
