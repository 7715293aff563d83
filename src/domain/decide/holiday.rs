//! Changing the calendar.

use super::{Decision, Journal, Outcome, announce::fit_calendar};
use crate::domain::{
    Date, Share,
    book::{Book, Needs, Span, Subject},
    event::{
        Day, Event,
        input::{File, Imported},
    },
    refusal::{Loaded, Refusal, Warning},
    value::calendar,
};

pub struct SetHoliday {
    pub date: Date,
    pub is_holiday: bool,
}

impl Decision for SetHoliday {
    type Answer = Outcome;

    fn needs(&self) -> Needs<'_> {
        Needs::of([Subject::ActionsAround(self.date)])
    }

    fn span(&self, _: &Book, _: Date) -> Loaded<Span> {
        Ok(Span { expiries: [self.date].into(), ..Span::default() })
    }

    fn decide(&self, journal: &mut Journal) -> Result<Outcome, Refusal> {
        let Self { date, is_holiday } = *self;
        if calendar::is_weekend(date) {
            return Err(Refusal::Weekend { date });
        }
        if journal.book.calendar().is_holiday(date) == is_holiday {
            return Ok(Outcome::AlreadyDone);
        }
        let day = Day { date };
        journal.record(date, if is_holiday { Event::HolidayAdded(day) } else { Event::HolidayRemoved(day) });

        let mut warnings = Vec::new();
        for action in journal.book.actions_around(date)? {
            if let Err(refusal) = fit_calendar(&journal.book, action.terms().ex_date, Some(action.ldt())) {
                let is_applied = !action.is_announced();
                warnings.push(Warning::DatesDoNotFit { action: action.id().clone(), is_applied, refusal });
            }
        }
        if is_holiday && has_unmoved_series(&journal.book, date)? {
            warnings.push(Warning::ExpiryOnHoliday { date });
        }
        journal.warn_all(warnings);
        Ok(Outcome::Recorded)
    }
}

pub struct ImportHolidays {
    pub file: File<Date>,
    pub confirm: bool,
}

impl Decision for ImportHolidays {
    type Answer = Imported;

    fn needs(&self) -> Needs<'_> {
        Needs::of(self.file.values().copied().map(Subject::ActionsAround))
    }

    fn span(&self, _: &Book, _: Date) -> Loaded<Span> {
        Ok(Span { expiries: self.file.values().copied().collect(), ..Span::default() })
    }

    fn decide(&self, journal: &mut Journal) -> Result<Imported, Refusal> {
        let mut imported = Imported::default();
        self.file.try_each(|_, &date| {
            // A country's list has those that fall on a weekend too, when the market is closed anyway.
            let is_new = journal.book.calendar().is_business_day(date);
            if is_new {
                SetHoliday { date, is_holiday: true }.decide(journal)?;
            }
            imported.count(is_new, 1);
            Ok(())
        })?;
        journal.record_import(&self.file, &mut imported, &[]);
        Ok(imported)
    }

    fn is_confirmed(&self) -> bool {
        self.confirm
    }
}

fn has_unmoved_series(book: &Book, expiry: Date) -> Loaded<bool> {
    let is_moved = |share: &Share| book.move_of(share, Some(expiry)).is_some();
    Ok(book.expiries_near(&[expiry].into())?.iter().any(|(day, share)| *day == expiry && !is_moved(share)))
}
