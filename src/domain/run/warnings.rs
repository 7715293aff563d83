//! Results of a run that are correct, but that an operator should know of.

use std::collections::BTreeMap;

use crate::domain::{
    Kind, Series,
    book::Book,
    event::Run,
    refusal::{Loaded, Warning},
    terms::Method,
};

/// The notices about a run, once the book holds it.
pub fn warnings(book: &Book, run: &Run) -> Loaded<Vec<Warning>> {
    let Some(scaling) = run.treatment.scaling() else { return Ok(Vec::new()) };
    let mut warnings = Vec::new();
    let mut parents: BTreeMap<&Series, Vec<&Series>> = BTreeMap::new();
    for adjustment in &run.series {
        parents.entry(adjustment.to.as_ref().unwrap_or(&adjustment.from)).or_default().push(&adjustment.from);
        if scaling.method == Method::Size && adjustment.from.kind() == Kind::Cfd && !adjustment.moves() {
            warnings.push(Warning::CfdKeepsSize { series: adjustment.from.clone() });
        }
    }
    for (series, parents) in parents {
        if parents.len() > 1 {
            let strikes = parents.iter().filter_map(|parent| parent.strike()).collect();
            warnings.push(Warning::StrikesMerge { strikes, series: series.clone() });
        }
    }
    for listing in book.listed_by(&run.terms.id)? {
        if book.has_made_up_code(listing) {
            warnings.push(Warning::CodeMadeUp { code: listing.code.clone() });
        }
    }
    if book.is_indicative(run)? {
        warnings.push(Warning::Indicative);
    }
    Ok(warnings)
}

impl Book {
    /// Whether one holder stands in for the rest of the market on the run's share.
    pub fn is_indicative(&self, run: &Run) -> Loaded<bool> {
        Ok(self.openings_on(&run.terms.share)?.iter().any(|opened| opened.opening.against.is_some()))
    }
}
