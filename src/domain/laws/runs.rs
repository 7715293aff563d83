//! Law 5: a run was worked out on exactly what was held at the close of LDT, in every series that it had
//! to adjust or to pay.
//!
//! A run records a digest of those positions, so the law holds if today's book gives the same digest.

use std::collections::BTreeSet;

use super::{Breach, Fault, Scope};
use crate::domain::{
    Quantity, Series,
    book::{Applied, Book},
    refusal::Loaded,
    run::Basis,
};

pub fn check(book: &Book, scope: &Scope) -> Loaded<Vec<Breach>> {
    let mut breaches = Vec::new();
    for (share, first_ldt) in &scope.runs {
        for Applied { run, .. } in book.runs_on(share)?.into_iter().filter(|it| it.run.ldt >= *first_ldt) {
            let basis = Basis::of(book, &run.terms, run.ldt, &run.treatment)?;
            let found = basis.digest(book, &run.inputs(), &run.prices())?;
            if found == run.digest {
                continue;
            }
            let held: BTreeSet<(&Series, Quantity)> = basis.open_interest().collect();
            let counted = run.counted().collect();
            let series = held.symmetric_difference(&counted).map(|(series, _)| (*series).clone()).collect();
            let fault = Fault::WrongRun { action: run.terms.id.clone(), ldt: run.ldt, series, found };
            breaches.push(Breach::new(share, run.terms.ex_date, fault));
        }
    }
    Ok(breaches)
}
