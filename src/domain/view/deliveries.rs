//! What each holder takes or gives as its futures expire. The notices give no rule for it, so this is our reading.

use std::collections::BTreeSet;

use crate::domain::{
    Account, ContractCode, Date, Holder, Kind, Member, Money, Price, Ratio, Series, Share,
    allocation::Rate,
    book::{Book, Positions, Span},
    event::{Listing, SettlementMethod},
    refusal::{Loaded, Refusal, Warning, some_of},
    terms::Basket,
    value::row::Number,
};

row!(
    /// One part of what a position delivers. What the holder takes is above zero, and so is what it is paid.
    DeliveryRow {
        member: Member,
        account: Account,
        contract: ContractCode,
        /// Null for a basket's cash.
        share: Option<Share>,
        /// Whole shares.
        shares: Option<Number>,
        /// The share's close on the day of expiry.
        price: Option<Price>,
        /// What is paid for the whole shares, or for the cash.
        amount: Option<Number>,
        /// The part of a share that is left over, and cannot be delivered.
        fraction: Option<Number>,
        cash: Option<Number>,
    }
);

#[derive(Default)]
pub struct Deliveries {
    /// By holder, contract and share.
    pub rows: Vec<DeliveryRow>,
    pub warnings: Vec<Warning>,
}

impl Deliveries {
    pub fn span(facts: &Book, expiry: Date) -> Loaded<Span> {
        let mut span = Span { until: Some(expiry), ..Span::closes_from(expiry) };
        for (listing, future) in futures(facts, expiry) {
            span.add_series(&future, expiry);
            span.until = span.until.max(Some(facts.closing_day(&listing.share, expiry)?));
        }
        Ok(span)
    }

    pub fn new(
        book: &Book,
        expiry: Date,
        is_wanted: impl Fn(&Listing, &Basket, &Holder) -> bool,
    ) -> Result<Self, Refusal> {
        let mut deliveries = Self::default();
        let mut unexpired = BTreeSet::new();
        for (listing, future) in futures(book, expiry) {
            let day = book.closing_day(&listing.share, expiry)?;
            let mut positions = book.positions_at_expiry(&future, day)?;
            let delivers = book.deliverable(listing, day);
            let mut cash_rows = Vec::new();
            if delivers.cash != Price::ZERO {
                let payments = allocate_cash(listing, &delivers, &positions)?;
                let rows = positions
                    .iter()
                    .zip(payments)
                    .filter(|((holder, _), _)| is_wanted(listing, &delivers, holder));
                cash_rows.extend(
                    rows.map(|((holder, _), cash)| DeliveryRow::empty(holder, listing).of_cash(cash)),
                );
            }
            positions.retain(|(holder, _)| is_wanted(listing, &delivers, holder));
            if !positions.is_empty() && !book.is_expired(&listing.share, Some(expiry))? {
                unexpired.insert(&listing.code);
            }
            for (share, size) in delivers.shares.iter().filter(|_| !positions.is_empty()) {
                let price = book.close(share, day)?;
                let unpriced = Warning::NoCloseForDelivery { share: share.clone(), date: day };
                if price.is_none() && !deliveries.warnings.contains(&unpriced) {
                    deliveries.warnings.push(unpriced);
                }
                for (holder, held) in &positions {
                    let row = DeliveryRow::empty(holder, listing);
                    deliveries.rows.push(row.of_shares(share, &(held.exact() * size.exact()), price));
                }
            }
            deliveries.rows.extend(cash_rows);
        }
        if !unexpired.is_empty() {
            deliveries.warnings.push(Warning::DeliveriesNotFinal { expiry, contracts: some_of(unexpired) });
        }
        deliveries.rows.sort_by(|a, b| (&a.member, &a.account).cmp(&(&b.member, &b.account)));
        Ok(deliveries)
    }
}

/// The basket's cash for each position, rounded to cents so that all sum to zero.
fn allocate_cash(listing: &Listing, basket: &Basket, positions: &Positions) -> Result<Vec<Money>, Refusal> {
    let exact = Rate::on_before(basket.cash.exact()).times(positions.iter().map(|(_, held)| [*held, *held]));
    exact.rounded().ok_or_else(|| Refusal::TooLarge { what: format!("the cash of {}", listing.code) })
}

/// Of that expiry, in each contract that is settled physically.
fn futures(book: &Book, expiry: Date) -> impl Iterator<Item = (&Listing, Series)> {
    let listings = book.loaded_listed().map(|contract| &contract.listing);
    let physical = listings.filter(|listing| listing.settlement() == SettlementMethod::Physical);
    physical.filter_map(move |it| {
        Some((it, Series::new(it.code.clone(), Kind::Future, Some(expiry), None).ok()?))
    })
}

impl DeliveryRow {
    fn empty(holder: &Holder, listing: &Listing) -> Self {
        Self {
            member: holder.member().clone(),
            account: holder.account().clone(),
            contract: listing.code.clone(),
            share: None,
            shares: None,
            price: None,
            amount: None,
            fraction: None,
            cash: None,
        }
    }

    fn of_shares(self, share: &Share, exact: &Ratio, price: Option<Price>) -> Self {
        let whole = exact.whole_part();
        Self {
            share: Some(share.clone()),
            shares: Some(Number::from(&whole)),
            price,
            amount: price.map(|price| Number((-(&whole * price.exact())).to_fixed(2))),
            fraction: Some(Number::from(&(exact - &whole))),
            ..self
        }
    }

    fn of_cash(self, cash: Money) -> Self {
        Self { cash: Some(Number(cash.to_string())), amount: Some(Number((-cash).to_string())), ..self }
    }
}
