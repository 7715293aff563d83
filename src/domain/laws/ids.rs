//! Law 3: a deal's id stands once within its kind.

use std::collections::BTreeMap;

use super::{Breach, Fault, Scope};
use crate::domain::{
    Date, DealKind, Share,
    book::{Book, keep_earlier},
    event::Deal,
    refusal::Loaded,
};

/// An id belongs to no share, so every loaded one is checked. A breach is reported on each share that it reaches.
pub fn check(book: &Book, _: &Scope) -> Loaded<Vec<Breach>> {
    let mut breaches = Vec::new();
    for id in book.loaded_reused_ids() {
        let mut kinds: BTreeMap<DealKind, Vec<Deal>> = BTreeMap::new();
        for booked in book.booked_under(id)?.filter(|booked| !book.is_undone(booked.seq)) {
            kinds.entry(booked.deal.kind()).or_default().push(booked.deal.clone());
        }
        for deals in kinds.into_values().filter(|deals| deals.len() > 1) {
            let mut shares: BTreeMap<&Share, Date> = BTreeMap::new();
            for deal in &deals {
                if let Some(share) = book.loaded_share_of(deal.series()) {
                    keep_earlier(&mut shares, share, deal.date());
                }
            }
            for (share, date) in shares {
                let kind = deals[0].kind();
                let id = id.clone();
                breaches.push(Breach::new(share, date, Fault::RepeatedId { kind, id, deals: deals.clone() }));
            }
        }
    }
    Ok(breaches)
}
