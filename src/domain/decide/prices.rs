//! Recording settlement prices. Like a close, an unlikely one is stopped, never repaired.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::{Decision, Journal, close::is_out_of_scale, lapse};
use crate::domain::{
    Date, Kind, Price, Ratio, Reason, Series, Share,
    book::{Applied, Book, Needs, Span},
    event::{
        Event, Prices,
        input::{File, Imported, SeriesPrice},
    },
    refusal::{Loaded, Refusal, Warning},
};

pub struct ImportPrices {
    pub file: File<SeriesPrice>,
    /// Accepts unlikely prices.
    pub confirm: bool,
    /// Leaves out the contracts that are not listed.
    pub skip_unknown: bool,
    pub if_other: IfOther,
}

/// What to do where the ledger has another price for the series and day.
pub enum IfOther {
    Refuse,
    Replace(Reason),
    /// Lets one that a person has replaced stand against the file's, so that a night can be run again.
    KeepCorrected,
}

impl Decision for ImportPrices {
    type Answer = Imported;

    fn needs(&self) -> Needs<'_> {
        let first_day = self.file.values().map(|row| row.date).min().unwrap_or(Date::MAX);
        Needs::default()
            .and_contracts(self.file.values().map(|row| row.series.contract()))
            .and_contracts(self.file.bad_by_contract.iter().map(|(_, contract, _)| contract))
            .starting_on(first_day)
    }

    fn span(&self, _: &Book, _: Date) -> Loaded<Span> {
        let mut span = Span::default();
        add_to_span(&self.file, &mut span);
        Ok(span)
    }

    fn decide(&self, journal: &mut Journal) -> Result<Imported, Refusal> {
        let mut imported = Imported::default();
        let mut bad = self.file.bad.clone();
        for (line, contract, refusal) in &self.file.bad_by_contract {
            if self.skip_unknown && journal.book.find_listed(contract)?.is_none() {
                imported.left_out.unknown += 1;
            } else {
                bad.push(*line, refusal.clone());
            }
        }
        // In date order, so that each price is the next one's reference.
        let mut rows = Vec::from_iter(&self.file.rows);
        rows.sort_by_key(|(_, row)| row.date);
        for day in rows.chunk_by(|(_, one), (_, other)| one.date == other.date) {
            let mut new = NewPrices::default();
            for (line, row) in day {
                if self.skip_unknown && journal.book.find_listed(row.series.contract())?.is_none() {
                    imported.left_out.unknown += 1;
                    continue;
                }
                match self.take(journal, &mut new, *line, row) {
                    Ok(is_new) => imported.count(is_new, 1),
                    Err(refusal) => bad.push(*line, refusal),
                }
            }
            let reason = if let IfOther::Replace(reason) = &self.if_other { Some(reason) } else { None };
            for (date, event) in new.into_events(reason) {
                journal.record(date, event);
            }
        }
        // A file that comes again stays valid after a size is corrected.
        if imported.imported > 0 {
            self.file.check_sizes(&mut bad, |code| journal.book.find_size(code))?;
        }
        bad.require_none(&self.file.name)?;
        journal.record_import(&self.file, &mut imported, &[]);
        Ok(imported)
    }

    fn is_confirmed(&self) -> bool {
        self.confirm
    }
}

impl ImportPrices {
    /// Whether the price is new.
    fn take(
        &self,
        journal: &mut Journal,
        new: &mut NewPrices,
        line: u32,
        row: &SeriesPrice,
    ) -> Result<bool, Refusal> {
        let book = &journal.book;
        if !new.is_news(book, journal.today, line, row)? {
            return Ok(false);
        }
        let SeriesPrice { date, series, price } = row.clone();
        let old = book.recorded_price(&series, date)?;
        if let (Some(old), IfOther::KeepCorrected) = (old, &self.if_other)
            && old.is_replacement
        {
            journal.warn(Warning::PriceCorrected { series, date, recorded: old.entered.value, price });
            return Ok(false);
        }
        if let Some(Applied { run, .. }) = run_resting_on(book, row)? {
            return Err(Refusal::PriceInUse { action: run.terms.id.clone(), series, date });
        }
        if let Some(old) = old.filter(|_| !matches!(self.if_other, IfOther::Replace(_))) {
            return Err(Refusal::PriceDiffers { series, date, recorded: old.entered.value, price });
        }
        let overruled = new.add(book, row, self.confirm)?;
        let above_bound =
            check_option_price(book, row)?.map(|warning| warning.of_line(&self.file.name, line));
        journal.overrule(overruled);
        journal.warn_all(self.file.warnings_of_row(line).chain(above_bound));
        if !journal.book.calendar().is_business_day(date) {
            journal.warn(Warning::NotBusinessDay { date });
        }
        Ok(true)
    }
}

/// What the guards read for these prices.
pub fn add_to_span(file: &File<SeriesPrice>, span: &mut Span) {
    let days = file.values().map(|row| row.date);
    if let Some((first, last)) = days.clone().min().zip(days.max()) {
        span.add_closes(first);
        span.new_prices = Some(first..=last);
    }
}

/// The run whose cash another price would change, or a first one.
pub fn run_resting_on<'a>(book: &'a Book, row: &SeriesPrice) -> Loaded<Option<&'a Applied>> {
    let Some(share) = book.share_of(&row.series)? else { return Ok(None) };
    Ok(book.runs_on(share)?.into_iter().find(|applied| applied.run.takes_price(&row.series, row.date)))
}

/// Prices on their way into events.
#[derive(Default)]
pub struct NewPrices {
    /// With the line of each.
    offered: HashMap<(Series, Date), (u32, Price)>,
    by_event: BTreeMap<Heading, Vec<(Series, Price)>>,
}

/// What the prices in one event have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Heading {
    date: Date,
    share: Share,
    confirmed: bool,
    is_replacement: bool,
}

impl NewPrices {
    /// Whether neither the ledger nor an earlier line has this price. Refuses one that cannot be.
    pub fn is_news(
        &mut self,
        book: &Book,
        today: Date,
        line: u32,
        row: &SeriesPrice,
    ) -> Result<bool, Refusal> {
        let SeriesPrice { date, series, price } = row.clone();
        book.require_listed(series.contract())?;
        if date > today {
            return Err(Refusal::FutureDate { date });
        }
        if !series.is_live_on(date) {
            return Err(Refusal::AfterExpiry { series, date });
        }
        if price == Price::ZERO && !series.kind().is_option() {
            return Err(Refusal::ZeroPrice);
        }
        let (first_line, first_price) = *self.offered.entry((series.clone(), date)).or_insert((line, price));
        if first_price != price {
            return Err(Refusal::PriceRepeated { series, date, line: first_line });
        }
        Ok(first_line == line && book.price(&series, date)? != Some(price))
    }

    /// Gives the guard that it overrules, if any.
    pub fn add(&mut self, book: &Book, row: &SeriesPrice, confirm: bool) -> Result<Option<Refusal>, Refusal> {
        let share = book.contract(row.series.contract())?.listing.share.clone();
        let overruled = match why_unlikely(book, &share, row)? {
            Some(refusal) if !confirm => return Err(refusal),
            unlikely => unlikely,
        };
        let is_replacement = book.price(&row.series, row.date)?.is_some();
        let heading = Heading { date: row.date, share, confirmed: overruled.is_some(), is_replacement };
        self.by_event.entry(heading).or_default().push((row.series.clone(), row.price));
        Ok(overruled)
    }

    /// `reason` goes with those that replace others.
    pub fn into_events(self, reason: Option<&Reason>) -> impl Iterator<Item = (Date, Event)> {
        self.by_event.into_iter().map(
            move |(Heading { date, share, confirmed, is_replacement }, mut prices)| {
                prices.sort();
                let reason = reason.filter(|_| is_replacement).cloned();
                (date, Event::PricesRecorded(Box::new(Prices { share, date, prices, confirmed, reason })))
            },
        )
    }
}

/// The refusal that a person can overrule. An option's price may move by any factor, so it has none.
fn why_unlikely(book: &Book, share: &Share, row: &SeriesPrice) -> Loaded<Option<Refusal>> {
    let SeriesPrice { date, series, price } = row;
    if series.kind().is_option() {
        return Ok(None);
    }
    let (reference, name) = match (book.price_before(series, *date)?, book.last_close(share, *date)?) {
        (Some((day, last)), _) => (last, format!("its price of {day}")),
        (None, Some(close)) => (close.price, format!("the close of {share} on {}", close.date)),
        (None, None) => return Ok(None),
    };
    Ok(is_out_of_scale(reference, *price).then(|| Refusal::PriceOutOfScale {
        series: series.clone(),
        price: *price,
        reference: format!("{name}, {reference}"),
    }))
}

/// Warns if the row prices an option above its bound, by the last closes of what its contract delivers.
pub fn check_option_price(book: &Book, row: &SeriesPrice) -> Result<Option<Warning>, Refusal> {
    let share_price = match row.series.kind() {
        Kind::Call => {
            lapse::find_underlying_price(book, &row.series, row.date)?.ok().map(|underlying| underlying.price)
        }
        _ => None,
    };
    Ok(check_option_bound(&row.series, row.price, share_price))
}

/// Warns of a put above its strike, or of a call at or above `share_price`.
///
/// A call with a strike of one minor unit trades at about the share's price, so its bound is twice that.
pub fn check_option_bound(series: &Series, price: Price, share_price: Option<Ratio>) -> Option<Warning> {
    let strike = series.strike()?;
    let bound = if series.kind() == Kind::Put {
        (price > strike).then(|| "its strike".to_owned())?
    } else {
        let share_price = share_price?;
        let factor = Ratio::whole(if strike.exact() == Ratio::percent(1) { 2 } else { 1 });
        (price != Price::ZERO && price.exact() >= &share_price * factor)
            .then(|| format!("its share, at {}", share_price.price()))?
    };
    Some(Warning::OptionAboveBound { series: series.clone(), price, bound })
}
