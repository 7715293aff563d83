//! What a run does to the baskets that hold its share.

use crate::domain::{
    Date,
    book::Book,
    refusal::Refusal,
    terms::{Basket, Substitution, Terms, Treatment},
};

pub fn substitutions(
    book: &Book,
    terms: &Terms,
    ldt: Date,
    treatment: &Treatment,
) -> Result<Vec<Substitution>, Refusal> {
    let mut substitutions = Vec::new();
    if *treatment == Treatment::NoAdjustment {
        return Ok(substitutions);
    }
    for (listing, basket, shares) in book.baskets_holding(&terms.share, ldt)? {
        let too_large = || Refusal::TooLarge { what: format!("the new basket of {}", listing.code) };
        let becomes = Basket::made_of(&shares.exact(), terms, treatment).ok_or_else(too_large)?;
        basket.substitute(&[(&terms.share, &becomes)]).ok_or_else(too_large)?;
        substitutions.push(Substitution { contract: listing.code.clone(), becomes });
    }
    Ok(substitutions)
}
