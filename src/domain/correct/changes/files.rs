//! A correction's files are screened and put on record as an import's are.

use std::collections::BTreeSet;

use super::Changes;
use crate::domain::{
    Date,
    book::Book,
    correct::effect::Change,
    decide::{close, screen::Screen},
    event::{
        Correction, Event,
        input::{File, Import},
    },
    refusal::{Refusal, Warning},
};

impl Changes {
    /// `lines` are those of the deals that were last added to the inputs.
    pub(super) fn note_import<T>(&mut self, today: Date, file: &File<T>, imported: usize, lines: &[u32]) {
        self.warnings.extend(file.warnings.iter().cloned());
        if let Some(provenance) = file.provenance.clone().filter(|_| imported > 0) {
            self.inputs
                .push((today, Event::FileImported(Box::new(Import::new(provenance, imported, lines)))));
        }
    }

    /// Only what changes is screened.
    pub(super) fn screen(&mut self, book: &Book, correction: &Correction) -> Result<(), Refusal> {
        let mut screen = Screen::new(book, correction.series_named())?;
        let mut warnings: Vec<Warning> = Vec::new();
        let booked = self
            .made
            .iter()
            .filter_map(|change| if let Change::Book(deal) = change { Some(deal.key()) } else { None });
        let booked: BTreeSet<_> = booked.collect();
        for file in &correction.deals {
            file.try_each(|line, deal| {
                if booked.contains(&deal.key()) {
                    deal.holders().iter().try_for_each(|holder| screen.holder(book, holder, deal.date()))?;
                    warnings.extend(
                        screen
                            .series(book, deal.series(), deal.date())?
                            .into_iter()
                            .map(|it| it.of_line(&file.name, line)),
                    );
                }
                Ok(())
            })?;
        }
        let name = correction.positions.as_ref().map_or("", |file| &file.name);
        for (rows, date) in &self.openings {
            rows.positions.iter().try_for_each(|(holder, _)| screen.holder(book, holder, *date))?;
            warnings.extend(
                screen
                    .series(book, &rows.series, *date)?
                    .into_iter()
                    .map(|it| it.of_line(name, rows.lines[0])),
            );
        }
        // The run checks a close that is not confirmed. This puts one that is into the log's record of the confirmation.
        if let Some((announcement, price)) = self.announcement.as_ref().zip(correction.close) {
            warnings.extend(close::far_from_terms(&announcement.terms, price));
        }
        self.warnings.extend(warnings);
        Ok(())
    }
}
