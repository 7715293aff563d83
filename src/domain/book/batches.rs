//! The recorded attempts at end-of-day batches.

use std::collections::BTreeMap;

use super::{Book, Subject};
use crate::domain::{
    Date,
    event::{BatchAttempt, RejectedFile, input::ClosePrice},
    refusal::Loaded,
};

impl Book {
    /// Whether the ledger is run by batches.
    pub fn has_batches(&self) -> Loaded<bool> {
        self.require(&Subject::Batches)?;
        Ok(!self.batch_attempts.is_empty())
    }

    pub fn has_complete_batch(&self, date: Date) -> Loaded<bool> {
        self.require(&Subject::BatchesOn(date))?;
        Ok(self.batch_attempts.iter().any(|attempt| attempt.date == date && attempt.is_complete()))
    }

    /// The last incomplete attempt of each day, by date, unless a complete batch of that day or a later one followed it.
    pub fn unresolved_batches(&self) -> Loaded<Vec<&BatchAttempt>> {
        self.require(&Subject::Batches)?;
        let mut unresolved = BTreeMap::new();
        for attempt in &self.batch_attempts {
            if attempt.is_complete() {
                unresolved.retain(|date, _| *date > attempt.date);
            } else {
                unresolved.insert(attempt.date, attempt);
            }
        }
        Ok(unresolved.into_values().collect())
    }

    /// The closes in the files of unresolved batches that contradicted a recorded one, each with its batch's date.
    pub fn list_disputed_closes(&self) -> Loaded<Vec<(Date, ClosePrice)>> {
        let mut closes = Vec::new();
        for attempt in self.unresolved_batches()? {
            let disputed = attempt.disputed_closes.iter().filter(|close| close.recorded.is_some());
            closes.extend(disputed.map(|close| (attempt.date, close.to_close())));
        }
        Ok(closes)
    }

    /// Whether a batch of `date`, or an unresolved one, blocked `close` while the ledger had none for its day.
    pub fn was_blocked_before_entry(&self, date: Date, close: &ClosePrice) -> Loaded<bool> {
        self.require(&Subject::BatchesOn(date))?;
        let attempts =
            self.batch_attempts.iter().filter(|it| it.date == date).chain(self.unresolved_batches()?);
        Ok(attempts
            .flat_map(|it| &it.disputed_closes)
            .any(|it| it.recorded.is_none() && it.to_close() == *close))
    }

    /// The files that batches have rejected and not replaced, except deals of a day that is sealed since.
    pub fn list_rejected_files(&self) -> Loaded<Vec<RejectedFile>> {
        self.require(&Subject::Batches)?;
        let files = self.batch_attempts.last().into_iter().flat_map(|attempt| &attempt.rejected_files);
        Ok(files.filter(|file| !file.has_deals() || Some(file.date) > self.sealed).cloned().collect())
    }

    /// The first business day that is not sealed. Before the first seal, it is the day of the first incomplete batch.
    pub fn first_unsealed_day(&self) -> Loaded<Option<Date>> {
        match self.sealed {
            Some(sealed) => Ok(self.calendar.next_business_day(sealed)),
            None => Ok(self.unresolved_batches()?.first().map(|attempt| attempt.date)),
        }
    }
}
