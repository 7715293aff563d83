//! The contracts that a run lists.

use std::collections::{BTreeMap, BTreeSet};

use crate::domain::{
    ContractCode,
    book::Book,
    event::{Class, Listing, Rules},
    refusal::Refusal,
    terms::{Basket, Scaling, ShareOutcome, Terms, Treatment},
};

/// A new contract for each source contract, by the source's code.
pub fn successors<'a>(
    book: &'a Book,
    terms: &'a Terms,
    scaling: &Scaling,
    mut sources: BTreeSet<&'a ContractCode>,
    rules: Rules,
) -> Result<BTreeMap<ContractCode, Listing>, Refusal> {
    let outcome = terms.share_outcome();
    let mut listed: BTreeMap<ContractCode, Listing> = BTreeMap::new();
    let share = outcome.successor().unwrap_or(&terms.share);
    let is_renamed = matches!(outcome, ShareOutcome::Renamed(_));
    // A renamed contract goes on trading, whether or not anyone holds it now.
    if is_renamed {
        for contract in book.contracts_on(&terms.share)? {
            let listing = &contract.listing;
            let is_live = contract.terminated_on.is_none() && listing.basket.is_none();
            let is_listed_later = listing.action.is_some() && listing.listed_on > Some(terms.ex_date);
            if terms.new_codes.contains_key(&listing.code)
                && is_live
                && (rules == Rules::One || !is_listed_later)
            {
                sources.insert(&listing.code);
            }
        }
    }
    for &source in &sources {
        let source = &book.contract(source)?.listing;
        let size = terms.new_size(scaling, source.size, source.code.as_str())?;
        let given = terms.new_codes.get(&source.code).filter(|code| !sources.contains(code));
        let imported = match given {
            Some(code) => book.imported_on(share, code)?.filter(|twin| twin.size == size),
            None => None,
        };
        let too_large = || Refusal::TooLarge { what: format!("the basket of {}", source.code) };
        // The old shares that one new contract stands for, so that the basket's own part is just its size.
        let old_shares = size.exact() * &scaling.ratio;
        let basket =
            || Basket::made_of(&old_shares, terms, &Treatment::Scale(scaling.clone())).ok_or_else(too_large);
        let listing = Listing {
            code: match imported {
                Some(twin) => twin.code.clone(),
                None => code(book, terms, source, &listed)?,
            },
            share: share.clone(),
            size,
            class: if is_renamed { source.class } else { Class::Temporary },
            parent: Some(source.code.clone()),
            action: Some(terms.id.clone()),
            listed_on: Some(terms.ex_date),
            isin: None,
            basket: (!outcome.received().is_empty()).then(basket).transpose()?,
            pays_dividends: imported.and_then(|twin| twin.pays_dividends).or(source.pays_dividends),
            settlement: imported.and_then(|twin| twin.settlement).or(source.settlement),
        };
        listed.insert(source.code.clone(), listing);
    }
    Ok(listed)
}

/// The exchange's code, else `<standard ancestor>-CA<n>` with the lowest n not yet given.
fn code(
    book: &Book,
    terms: &Terms,
    source: &Listing,
    listed: &BTreeMap<ContractCode, Listing>,
) -> Result<ContractCode, Refusal> {
    if let Some(code) = terms.new_codes.get(&source.code) {
        return match book.is_code_free(code, &terms.id, &source.code)? {
            true => Ok(code.clone()),
            false => Err(Refusal::CodeTaken { code: code.clone() }),
        };
    }
    let ancestor = &book.standard_ancestor(source).code;
    for code in (1..).map_while(|n: u32| format!("{ancestor}-CA{n}").parse::<ContractCode>().ok()) {
        let is_given = terms.new_codes.values().any(|given| *given == code)
            || listed.values().any(|listing| listing.code == code);
        if !is_given && book.is_code_free(&code, &terms.id, &source.code)? {
            return Ok(code);
        }
    }
    Err(Refusal::TooLarge { what: format!("a code made from {ancestor}; give one in new_codes") })
}
