//! The correction that repairs each breach.

use super::{Breach, End, Fault};
use crate::domain::{
    DealId, DealKind,
    book::Book,
    refusal::{BreachReport, Loaded, Repair},
};

impl Breach {
    pub fn report(&self, book: &Book) -> Loaded<BreachReport> {
        let repair = self.repair(book)?;
        let mut detail = self.to_string();
        if matches!(repair, Repair::Unopen(_)) {
            detail += ". They were opened after the LDT, so the file must give the series a quantity of 0";
        }
        Ok(BreachReport { law: self.law(), share: self.share.clone(), date: self.date, detail, repair })
    }

    pub fn repair(&self, book: &Book) -> Loaded<Repair> {
        Ok(match &self.fault {
            Fault::OverLimit { deal: Some(deal), .. }
            | Fault::BeforeExDate { deal: Some(deal), .. }
            | Fault::Overdrawn { deal, .. } => Repair::Bust(vec![name_of(book, deal.key())?]),
            Fault::BeforeExDate { seq, .. } => Repair::Bust(vec![format!("PORT-{seq}")]),
            Fault::RepeatedId { kind, id, .. } => Repair::Bust(vec![name_of(book, (*kind, id))?]),
            Fault::HeldAfterEnd { end: End::Ceased { deals, .. }, .. } if !deals.is_empty() => {
                Repair::Bust(deals.iter().map(|deal| name_of(book, deal.key())).collect::<Loaded<_>>()?)
            }
            Fault::HeldAfterEnd { series, end: End::Ceased { is_opened: true, .. }, .. } => {
                Repair::Unopen(series.clone())
            }
            Fault::HeldAfterEnd { series, end: End::Terminated(_), .. } => {
                Repair::Reinstate(series.contract().clone())
            }
            _ => Repair::Restate(self.share.clone()),
        })
    }
}

/// An id that two kinds of deal share needs its kind.
fn name_of(book: &Book, (kind, id): (DealKind, &DealId)) -> Loaded<String> {
    let is_shared = book.booked_under(id)?.any(|other| other.deal.kind() != kind);
    Ok(if is_shared { format!("{kind}:{id}") } else { id.to_string() })
}
