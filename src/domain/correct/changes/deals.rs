//! Deals that are late, wrong or busted, and orders that are taken back.

use std::collections::{BTreeMap, BTreeSet};

use super::Changes;
use crate::domain::{
    Date, DealId, DealKind, Seq, Share,
    book::{Book, Booked, Phase},
    correct::effect::Change,
    decide::{
        Outcome,
        deals::{booked_as, counted_once},
    },
    event::{Deal, Porting, Undo, input::File},
    refusal::{Loaded, Refusal},
};

impl Changes {
    /// An id that release 1 let stand twice is taken back both times.
    pub(super) fn bust(&mut self, book: &Book, id: &DealId) -> Result<(), Refusal> {
        let mut named: Vec<&Booked> = Vec::new();
        for (kind, id) in names(id) {
            let booked = book.booked_under(&id)?;
            named.extend(booked.filter(|booked| kind.is_none_or(|kind| kind == booked.deal.kind())));
        }
        if named.is_empty() {
            return self.bust_order(book, id);
        }
        named.retain(|booked| !book.is_undone(booked.seq));
        if named.iter().map(|booked| booked.deal.key()).collect::<BTreeSet<_>>().len() > 1 {
            return Err(Refusal::AmbiguousDeal { id: id.clone() });
        }
        for booked in named {
            self.undo_deal(book, booked)?;
        }
        Ok(())
    }

    /// A porting, an expiry move or a settlement, by the id that it was given.
    fn bust_order(&mut self, book: &Book, id: &DealId) -> Result<(), Refusal> {
        let unknown = || Refusal::UnknownDeal { id: id.clone() };
        let (sort, number) = id.as_str().split_once('-').ok_or_else(unknown)?;
        let order = Seq(number.parse().map_err(|_| unknown())?);
        if let ("SETTLE", Some(settlement)) = (sort, book.hand_back_settlements().get(&order)) {
            let undo = Undo { seq: order, share: Some(settlement.share.clone()), action: None, deal: None };
            self.take_back(undo, Change::Unsettle(settlement.clone()));
            return Ok(());
        }
        let change = match (sort, book.portings().get(&order), book.expiry_moves().get(&order)) {
            ("PORT", Some(Porting { from, to, date, .. }), _) => {
                Change::Unport { from: from.clone(), to: to.clone(), date: *date }
            }
            ("MOVE", _, Some(expiry_move)) => {
                // A share that had nothing to move may since have traded under the new expiry.
                for share in book.shares_covered_by(expiry_move)? {
                    self.touch(book, &share, (expiry_move.date, Phase::ExpiryMove))?;
                }
                Change::UnmoveExpiry(expiry_move.clone())
            }
            ("PORT" | "MOVE" | "SETTLE", ..) if book.is_undone(order) => return Ok(()),
            _ => return Err(unknown()),
        };
        for (_, step) in book.all_steps()?.filter(|(_, step)| step.order == Some(order)) {
            self.touch(book, &step.share, step.moment())?;
        }
        self.take_back(Undo { seq: order, share: None, action: None, deal: None }, change);
        Ok(())
    }

    /// The files count as one, so an id stands once among them all.
    pub(super) fn deals(&mut self, book: &Book, today: Date, files: &[File<Deal>]) -> Result<(), Refusal> {
        let mut seen: BTreeMap<(DealKind, DealId), (Deal, usize, u32)> = BTreeMap::new();
        for (nth, file) in files.iter().enumerate() {
            let mut lines = Vec::new();
            file.try_each(|line, deal| {
                let kind = deal.kind();
                let id = deal.id().clone();
                match seen.get(&(kind, id.clone())) {
                    Some((twin, first_file, first_line)) if twin == deal => {
                        self.warnings.extend(
                            counted_once(file, deal, [*first_line, line]).filter(|_| *first_file == nth),
                        );
                        return Ok(());
                    }
                    Some(&(_, first_file, first_line)) => {
                        let of_file = if files.len() > 1 {
                            format!(" of {}", files[first_file].name)
                        } else {
                            String::new()
                        };
                        return Err(Refusal::DealRepeated {
                            kind,
                            id,
                            place: format!("line {first_line}{of_file}"),
                        });
                    }
                    None if deal.date() > today => return Err(Refusal::FutureDate { date: deal.date() }),
                    None => {}
                }
                seen.insert((kind, id), (deal.clone(), nth, line));
                let outcome = self.replace(book, deal)?;
                lines.extend((outcome == Outcome::Recorded).then_some(line));
                Ok(())
            })?;
            self.check_sizes(book, file)?;
            self.note_import(today, file, lines.len(), &lines);
        }
        Ok(())
    }

    fn replace(&mut self, book: &Book, deal: &Deal) -> Loaded<Outcome> {
        let standing: Vec<&Booked> =
            booked_as(book, deal)?.filter(|booked| !book.is_undone(booked.seq)).collect();
        if let [same] = standing[..]
            && same.deal == *deal
            && !self.undone.contains_key(&same.seq)
        {
            return Ok(Outcome::AlreadyDone);
        }
        for booked in standing {
            self.undo_deal(book, booked)?;
        }
        self.touch_deal(book, deal)?;
        self.input(deal.date(), deal.booked(), Change::Book(deal.clone()));
        Ok(Outcome::Recorded)
    }

    fn undo_deal(&mut self, book: &Book, Booked { seq, deal, .. }: &Booked) -> Loaded<()> {
        let share = self.touch_deal(book, deal)?;
        self.take_back(
            Undo { seq: *seq, share, action: None, deal: Some(deal.clone()) },
            Change::Bust(deal.clone()),
        );
        Ok(())
    }

    /// A contract that is unknown here is one that a run is about to list, or else the deal is in the way.
    fn touch_deal(&mut self, book: &Book, deal: &Deal) -> Loaded<Option<Share>> {
        let share =
            book.share_of(deal.series())?.or(self.new_contracts.get(deal.series().contract())).cloned();
        if let Some(share) = &share {
            self.touch(book, share, (deal.date(), Phase::Deals))?;
        }
        Ok(share)
    }
}

/// What the id of a deal to bust may mean: that id in any kind of deal, or in the form `TRADE:ID` in that kind.
pub fn names(id: &DealId) -> impl Iterator<Item = (Option<DealKind>, DealId)> + use<> {
    let qualified =
        id.as_str().split_once(':').and_then(|(kind, id)| Some((Some(kind.parse().ok()?), id.parse().ok()?)));
    [(None, id.clone())].into_iter().chain(qualified)
}
