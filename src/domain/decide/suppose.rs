//! A preview of terms that are not recorded. It amends the action and runs it, so it is only ever tried, never saved.

use super::{
    Decision, Journal, announce,
    apply::{Apply, Intent},
    guards,
};
use crate::domain::{
    Date, Price, Reason,
    book::{Book, Needs, Span, Subject},
    event::Announcement,
    refusal::{Loaded, Refusal, Warning},
    run::RunReport,
    terms::Submission,
};

pub struct Suppose {
    pub submission: Submission,
    pub reason: Reason,
    pub close: Option<Price>,
}

impl Decision for Suppose {
    type Answer = RunReport;

    fn needs(&self) -> Needs<'_> {
        Needs::of(announce::subjects(&self.submission.terms)).and([Subject::Register, Subject::Proposals])
    }

    fn span(&self, facts: &Book, _: Date) -> Loaded<Span> {
        let terms = self.submission.terms.clone();
        let (Some(action), Ok(ldt)) =
            (facts.find_action(&terms.id)?, announce::fit_calendar(facts, terms.ex_date, None))
        else {
            return Ok(Span::default());
        };
        let mut supposed = action.clone();
        supposed.is_postponed = false;
        supposed.announcement.value = Announcement { terms: terms.clone(), ldt, source: None };
        let mut span = guards::span(facts, [&supposed])?;
        // The shares that only these terms name are not yet linked to the action's own.
        if let Some(from) = span.shares.get(&terms.share).copied() {
            for share in terms.shares() {
                span.add_shares(facts.related(&share)?, from);
            }
        }
        Ok(span)
    }

    fn decide(&self, journal: &mut Journal) -> Result<RunReport, Refusal> {
        let id = &self.submission.terms.id;
        let recorded = journal.book.action(id)?.announcement.value.clone();
        announce::amend(journal, &self.submission, &self.reason, None)?;
        let changes = recorded.changes_to(&journal.book.action(id)?.announcement.value);
        let mut report =
            Apply { action: id.clone(), intent: Intent::Preview { close: self.close } }.decide(journal)?;
        journal.warn(Warning::TermsSupposed { changes });
        report.warnings.clone_from(&journal.warnings);
        Ok(report)
    }

    fn is_exempt(&self) -> bool {
        true
    }
}
