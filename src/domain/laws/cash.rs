//! Law 7: each action's cash adds up to zero.

use super::{Breach, Fault, Scope};
use crate::domain::{Money, book::Book, refusal::Loaded};

pub fn check(book: &Book, scope: &Scope) -> Loaded<Vec<Breach>> {
    let mut breaches = Vec::new();
    for (share, first_ldt) in &scope.runs {
        for applied in book.runs_on(share)?.into_iter().filter(|applied| applied.run.ldt >= *first_ldt) {
            let terms = &applied.run.terms;
            let net: Money = book.cash_of(applied)?.iter().map(|cash| cash.amount).sum();
            if !net.is_zero() {
                let fault = Fault::CashUnbalanced { action: terms.id.clone(), net };
                breaches.push(Breach::new(share, terms.ex_date, fault));
            }
        }
    }
    Ok(breaches)
}
