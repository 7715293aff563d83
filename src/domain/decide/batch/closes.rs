//! The batch's closes. One that is doubtful, unreadable or disputed blocks its own share, not its file.

use crate::domain::{
    Date, Price, Share,
    book::{Book, Needs, Span, Subject},
    decide::{
        Decision, Journal, Outcome,
        close::{self, ImportCloses},
    },
    event::input::{ClosePrice, Imported, Quote},
    refusal::{Loaded, Refusal, Warning, attempt},
};

pub struct ImportBatchCloses {
    pub date: Date,
    pub closes: ImportCloses,
}

pub struct ImportedCloses {
    pub imported: Imported,
    pub blocked: Vec<(Quote, Refusal)>,
}

impl Decision for ImportBatchCloses {
    type Answer = ImportedCloses;

    fn needs(&self) -> Needs<'_> {
        self.closes.needs().and([Subject::Batches, Subject::BatchesOn(self.date)])
    }

    fn span(&self, facts: &Book, _: Date) -> Loaded<Span> {
        Ok(close::span(facts, self.closes.file.values().filter_map(Quote::date).fold(self.date, Date::min)))
    }

    fn decide(&self, journal: &mut Journal) -> Result<ImportedCloses, Refusal> {
        let mut blocked = Vec::new();
        let imported = self.closes.import(journal, |journal, quote, row_warnings| {
            match attempt(self.import_row(journal, quote, row_warnings))? {
                Ok(outcome) => return Ok(Some(outcome)),
                Err(refusal) => blocked.push((quote.clone(), refusal)),
            }
            Ok(None)
        })?;
        Ok(ImportedCloses { imported, blocked })
    }
}

impl ImportBatchCloses {
    fn import_row(
        &self,
        journal: &mut Journal,
        quote: &Quote,
        row_warnings: Vec<Warning>,
    ) -> Result<Outcome, Refusal> {
        let close = match quote {
            Quote::Read(close) if close.price != Price::ZERO => close,
            // The row has no price that could contradict the recorded close.
            _ if journal.book.close(quote.share(), quote.date().unwrap_or(self.date))?.is_some() => {
                return Ok(Outcome::AlreadyDone);
            }
            _ => quote.to_close()?,
        };
        let Some(mut checked) = close::check(journal, close)? else { return Ok(Outcome::AlreadyDone) };
        checked.warnings.extend(row_warnings);
        let book = &journal.book;
        // A person has replaced the close, or has entered one after a batch blocked this row.
        if let Some(recorded) = book.entered_close(&close.share, close.date)?
            && (recorded.value.reason.is_some() || book.was_blocked_before_entry(self.date, close)?)
        {
            let ClosePrice { share, date, price } = close.clone();
            journal.warn(Warning::CloseCorrected { share, date, recorded: recorded.value.price, price });
            return Ok(Outcome::AlreadyDone);
        }
        close::require_replaceable(book, close, None)?;
        checked.require_plausible(book)?;
        checked.record(journal, false, None)
    }
}

/// Rejects a recorded close that a file contradicts. Entering a close with a reason ends the dispute.
pub(super) fn require_undisputed(
    book: &Book,
    disputed: &[ClosePrice],
    share: &Share,
    date: Date,
) -> Result<(), Refusal> {
    let Some(close) = book.entered_close(share, date)?.filter(|close| close.value.reason.is_none()) else {
        return Ok(());
    };
    let recorded = close.value.price;
    match disputed.iter().find(|it| it.share == *share && it.date == date && it.price != recorded) {
        Some(other) => {
            Err(Refusal::CloseDiffers { share: share.clone(), date, recorded, price: other.price })
        }
        None => Ok(()),
    }
}
