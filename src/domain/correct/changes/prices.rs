//! Changes to settlement prices.

use super::Changes;
use crate::domain::{
    Date,
    book::{Book, Phase},
    correct::effect::Change,
    decide::prices::{NewPrices, check_option_price, run_resting_on},
    event::{
        Correction,
        input::{File, SeriesPrice},
    },
    refusal::{Loaded, Refusal},
};

impl Changes {
    pub(super) fn prices(
        &mut self,
        book: &Book,
        today: Date,
        file: &File<SeriesPrice>,
        correction: &Correction,
    ) -> Result<(), Refusal> {
        let earlier_changes = self.made.len();
        let mut new = NewPrices::default();
        file.try_each(|line, row| {
            if new.is_news(book, today, line, row)? {
                self.overruled.extend(new.add(book, row, correction.confirm)?);
                self.warnings
                    .extend(check_option_price(book, row)?.map(|warning| warning.of_line(&file.name, line)));
                self.warnings.extend(file.warnings_of_row(line));
                self.made.push(Change::Price { new: row.clone(), old: book.price(&row.series, row.date)? });
                self.touch_run_on_price(book, row)?;
            }
            Ok(())
        })?;
        self.check_sizes(book, file)?;
        self.inputs.extend(new.into_events(Some(&correction.reason)));
        self.note_import(today, file, self.made.len() - earlier_changes, &[]);
        Ok(())
    }

    pub(super) fn touch_run_on_price(&mut self, book: &Book, row: &SeriesPrice) -> Loaded<()> {
        if let Some(terms) = run_resting_on(book, row)?.map(|applied| &applied.run.terms) {
            self.touch(book, &terms.share, (terms.ex_date, Phase::Run))?;
        }
        Ok(())
    }
}
