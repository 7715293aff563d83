//! Changes to an action: its terms, close and nominations, and whether it runs at all.

use super::Changes;
use crate::domain::{
    ActionId, Date, Party, Price, Reason,
    book::{Action, Book},
    correct::effect::Change,
    decide::{accounts, announce, close, guards, seal},
    event::{Amendment, Announcement, Close, Correction, Event, Nomination, Withdrawal, input::ClosePrice},
    refusal::{Refusal, Warning},
    terms::Submission,
};

impl Changes {
    pub(super) fn action(
        &mut self,
        book: &Book,
        id: &ActionId,
        correction: &Correction,
    ) -> Result<(), Refusal> {
        let action = book.action(id)?;
        let earlier_changes = self.made.len();
        // Any terms bring a withdrawn or postponed action back, even those that it had.
        let announcement = match &correction.terms {
            Some(terms) if terms.terms.provisional => {
                let fault =
                    "provisional has no place in a correction, which runs the action; give its final terms";
                return Err(Refusal::BadTerms { file: "the correction".into(), faults: vec![fault.into()] });
            }
            Some(terms)
                if action.is_withdrawn || action.is_postponed || !announce::is_same(book, action, terms) =>
            {
                self.amend(book, action, terms, &correction.reason)?
            }
            _ if action.is_withdrawn && correction.withdraw => return Ok(()),
            _ if action.is_withdrawn => return Err(Refusal::ActionWithdrawn { action: id.clone() }),
            _ if action.is_postponed => return Err(Refusal::ActionPostponed { action: id.clone() }),
            _ if action.terms().provisional => return Err(action.terms().not_final()),
            _ => action.announcement.value.clone(),
        };
        let Announcement { terms, ldt, .. } = &announcement;
        for party in &correction.nominations {
            self.nominate(book, action, &announcement, party)?;
        }
        if !correction.nominations.is_empty() && !terms.lists_contracts() {
            self.warnings.push(Warning::NominationUnused { action: id.clone() });
        }
        if correction.withdraw {
            let withdrawal = Withdrawal {
                action: id.clone(),
                share: terms.share.clone(),
                reason: correction.reason.clone(),
            };
            let change = Change::Withdraw { action: id.clone(), version: None };
            self.input(*ldt, Event::ActionWithdrawn(Box::new(withdrawal)), change);
        } else if action.run.is_none() {
            guards::require_next_in_line(book, terms, *ldt)?;
            match seal::require_sealed(book, *ldt) {
                Err(unsealed) if correction.confirm => self.overruled.push(unsealed),
                outcome => outcome?,
            }
            self.missed = Some(id.clone());
        }
        if self.made.len() > earlier_changes || self.missed.is_some() {
            self.touch_run(book, &announcement)?;
            if action.terms().known_ex_date().is_some() {
                self.touch_run(book, &action.announcement.value)?;
            }
        }
        self.announcement = Some(announcement);
        Ok(())
    }

    fn amend(
        &mut self,
        book: &Book,
        action: &Action,
        submission: &Submission,
        reason: &Reason,
    ) -> Result<Announcement, Refusal> {
        if submission.terms.id != *action.id() {
            return Err(Refusal::TermsOfAnother {
                action: action.id().clone(),
                other: submission.terms.id.clone(),
            });
        }
        let announcement =
            announce::check(book, &announce::with_source(action, submission), &mut self.warnings)?;
        let amendment = Amendment { announcement: announcement.clone(), reason: reason.clone() };
        let change = Change::Amend {
            new: Box::new(announcement.clone()),
            old: Box::new(action.announcement.value.clone()),
        };
        self.input(announcement.ldt, Event::ActionAmended(Box::new(amendment)), change);
        Ok(announcement)
    }

    fn nominate(
        &mut self,
        book: &Book,
        action: &Action,
        Announcement { terms, ldt, .. }: &Announcement,
        party: &Party,
    ) -> Result<(), Refusal> {
        if action.principals().get(&party.member) == party.account.as_ref() {
            return Ok(());
        }
        accounts::require_may_nominate(book, party, terms.ex_date)?;
        // Dated so that it is the latest of those that count.
        let dates = action.nominations.iter().map(|other| other.date);
        let date = dates.filter(|date| *date < terms.ex_date).fold(*ldt, Date::max);
        let nomination = Nomination {
            action: terms.id.clone(),
            share: terms.share.clone(),
            member: party.member.clone(),
            principal: party.account.clone(),
            date,
        };
        let change = Change::Nominate { action: terms.id.clone(), party: party.clone() };
        self.input(date, Event::NominationRecorded(Box::new(nomination)), change);
        Ok(())
    }

    pub(super) fn close(
        &mut self,
        book: &Book,
        today: Date,
        action: &Announcement,
        price: Price,
        correction: &Correction,
    ) -> Result<(), Refusal> {
        let share = action.terms.priced_share().clone();
        let date = action.ldt;
        let recorded = book.close(&share, date)?;
        if recorded == Some(price) {
            return Ok(());
        }
        if date > today {
            return Err(Refusal::FutureDate { date });
        }
        let unlikely = close::why_unlikely(
            book,
            &ClosePrice { share: share.clone(), date, price },
            book.reference(&share)?,
        )?;
        let confirmed = correction.confirm
            && (unlikely.is_some() || close::far_from_terms(&action.terms, price).is_some());
        match unlikely {
            Some(refusal) if !correction.confirm => return Err(refusal),
            overruled => self.overruled.extend(overruled),
        }
        let change = Change::Close { share: share.clone(), date, new: price, old: recorded };
        let reason = recorded.is_some().then(|| correction.reason.clone());
        let close = Close { share, date, price, confirmed, reason };
        self.input(date, Event::CloseRecorded(Box::new(close)), change);
        self.touch_exercise(book, action)?;
        Ok(self.touch_run(book, action)?)
    }
}
