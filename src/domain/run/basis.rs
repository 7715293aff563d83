//! What a run is worked out on: the positions at the close of LDT, and a digest of them.

use crate::domain::{
    Date, Digest, Digester, Price, Quantity, Series, Share, Shares,
    book::{Book, Positions, open_interest},
    day_after,
    event::Inputs,
    refusal::{Loaded, Refusal},
    terms::{Terms, Treatment},
};

pub struct Basis {
    /// The series that it adjusts, in order.
    pub adjusted: Vec<(Series, Positions)>,
    /// Those that pass its ordinary dividend on, each with how many of the share one contract delivers.
    pub paying: Vec<(Series, Positions, Shares)>,
}

impl Basis {
    pub fn of(book: &Book, terms: &Terms, ldt: Date, treatment: &Treatment) -> Loaded<Self> {
        let mut basis = Self { adjusted: Vec::new(), paying: Vec::new() };
        if *treatment != Treatment::NoAdjustment {
            basis.adjusted = open_at_ldt(book, &terms.share, ldt)?;
        }
        if terms.dividend().is_some() {
            basis.paying = paying_dividend(book, &terms.share, ldt)?;
        }
        Ok(basis)
    }

    fn all(&self) -> impl Iterator<Item = (&Series, &Positions)> {
        let adjusted = self.adjusted.iter().map(|(series, positions)| (series, positions));
        adjusted.chain(self.paying.iter().map(|(series, positions, _)| (series, positions)))
    }

    pub fn open_interest(&self) -> impl Iterator<Item = (&Series, Quantity)> {
        self.all().map(|(series, positions)| (series, open_interest(positions)))
    }

    pub fn require_balanced(&self) -> Result<(), Refusal> {
        for (series, positions) in self.all() {
            let net: Quantity = positions.iter().map(|(_, quantity)| *quantity).sum();
            if !net.is_zero() {
                return Err(Refusal::BookUnbalanced { series: series.clone(), net });
            }
        }
        Ok(())
    }

    /// Stands for a run's inputs, its contracts' sizes, these positions and the prices that it pays on.
    pub fn digest(&self, book: &Book, inputs: &Inputs, prices: &[(&Series, Price)]) -> Loaded<Digest> {
        let mut digester = Digester::new("exdate run 1");
        digester.json(inputs);
        for (series, positions) in self.all() {
            let size = book.find_contract(series.contract())?.map(|contract| contract.listing.size);
            digester.json(&(series, size, positions.len()));
            for (holder, quantity) in positions {
                digester
                    .field(holder.member().as_str())
                    .field(holder.account().as_str())
                    .field(quantity.get().to_be_bytes());
            }
        }
        for (.., shares) in &self.paying {
            digester.json(shares);
        }
        for price in prices {
            digester.json(price);
        }
        Ok(digester.finish())
    }
}

/// The series on the share alone that are open at LDT and outlive it.
fn open_at_ldt(book: &Book, share: &Share, ldt: Date) -> Loaded<Vec<(Series, Positions)>> {
    let mut open = Vec::new();
    for series in book.series_on(share, day_after(ldt))? {
        let positions = book.positions(series, ldt)?;
        if !positions.is_empty() && !book.is_basket(series)? {
            open.push((series.clone(), positions));
        }
    }
    Ok(open)
}

/// An option gives no claim to a dividend, so only futures and CFDs count.
fn paying_dividend(book: &Book, share: &Share, ldt: Date) -> Loaded<Vec<(Series, Positions, Shares)>> {
    let mut paying = Vec::new();
    for contract in book.related_contracts(share)?.into_iter().filter(|contract| contract.is_listed) {
        let Some(shares) = book.shares_taking_dividend(&contract.listing, share, ldt) else { continue };
        let live = book.series_in(&contract.listing.code, day_after(ldt))?.into_iter();
        for series in live.filter(|series| series.outlives(ldt) && !series.kind().is_option()) {
            let positions = book.positions(series, ldt)?;
            if !positions.is_empty() {
                paying.push((series.clone(), positions, shares));
            }
        }
    }
    Ok(paying)
}
