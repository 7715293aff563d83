//! Expiries and terminations that are taken back, an expiry move that comes late, and steps that are done again
//! to repair a breach.

use super::Changes;
use crate::domain::{
    ContractCode, Date, Seq, Share,
    book::{Book, Phase, StepKind},
    correct::effect::Change,
    decide::{Journal, Outcome, admission, expiry_move},
    event::{Event, ExpiryMove, Undo},
    laws::Fault,
    refusal::{Loaded, Refusal, Repair},
};

impl Changes {
    pub(super) fn reinstate(&mut self, book: &Book, code: &ContractCode) -> Result<(), Refusal> {
        for (seq, step) in book.related_steps(&book.contract(code)?.listing.share)? {
            let is_its_end = matches!(&step.kind, StepKind::Termination(ended) if ended.contract == *code);
            if is_its_end && !self.taken_back.contains(&seq) {
                self.taken_back.insert(seq);
                self.touch(book, &step.share, step.moment())?;
                self.made.push(Change::Reinstate { code: code.clone(), date: step.date });
            }
        }
        Ok(())
    }

    /// Takes back the expiries of that day with their exercises, and whatever `expire` did when it was given that day.
    pub(super) fn unexpire(&mut self, book: &Book, date: Date) -> Loaded<()> {
        let is_ordered = |seq: &Seq| book.expiry_orders().get(seq).is_some_and(|order| order.date == date);
        for (seq, step) in book.all_steps()? {
            let Some(day) = step.expiry_day() else { continue };
            if (day == date || step.order.iter().any(is_ordered)) && !self.taken_back.contains(&seq) {
                self.taken_back.insert(seq);
                self.touch(book, &step.share, step.moment())?;
                if step.exercise().is_none() {
                    self.made.push(Change::Unexpire { share: step.share.clone(), date: day });
                }
            }
        }
        for seq in book.expiry_orders().keys().filter(|seq| is_ordered(seq)) {
            self.take_back(
                Undo { seq: *seq, share: None, action: None, deal: None },
                Change::UnorderExpiry(date),
            );
        }
        Ok(())
    }

    pub(super) fn move_expiry(
        &mut self,
        book: &Book,
        today: Date,
        order: &ExpiryMove,
    ) -> Result<(), Refusal> {
        if expiry_move::check(book, today, order)? == Outcome::AlreadyDone {
            return Ok(());
        }
        for share in book.shares_covered_by(order)? {
            self.touch(book, &share, (order.date, Phase::ExpiryMove))?;
        }
        self.input(
            order.date,
            Event::ExpiryMoveOrdered(Box::new(order.clone())),
            Change::MoveExpiry(order.clone()),
        );
        Ok(())
    }

    /// By the sixth law a lawful book would come out as it is, so only a breach is worth a restatement.
    pub(super) fn repair(&mut self, journal: &Journal, share: &Share) -> Result<(), Refusal> {
        admission::require_known_share(&journal.book, share)?;
        let mut first_days = Vec::new();
        for breach in journal.old_breaches() {
            if breach.repair(&journal.book)? == Repair::Restate(share.clone()) {
                first_days.push(match &breach.fault {
                    Fault::HeldAfterEnd { end, .. } => end.date(),
                    _ => breach.date,
                });
            }
        }
        if let Some(from) = first_days.into_iter().min() {
            self.touch(&journal.book, share, (from, Phase::Run))?;
            self.made.push(Change::Restate { share: share.clone(), from });
        }
        Ok(())
    }
}
