//! Recording closes. Feeds quote cents and notices quote rand, so an unlikely price is stopped, never repaired.

use super::{Decision, Journal, Outcome, admission, require_nothing_to_confirm};
use crate::domain::{
    Date, Price, Ratio, Reason, Share, UNDATED,
    book::{Applied, Book, Needs, Reference, Span, Subject},
    event::{
        Accepted, Close, Event,
        input::{ClosePrice, File, Imported, Quote},
    },
    refusal::{Loaded, Refusal, Severity, Warning, attempt},
    terms::Terms,
    value::calendar::LONGEST_CLOSURE,
};

const SCALE: i64 = 20;
const JUMP_PERCENT: i64 = 25;
/// A share that costs a few minor units moves by over `JUMP_PERCENT` with each tick, so this many are no jump.
const JUMP_MINOR_UNITS: i64 = 3;
const JUMP_BUSINESS_DAYS: usize = 5;

pub struct RecordClose {
    pub close: ClosePrice,
    /// Accepts an unlikely price.
    pub confirm: bool,
    /// Why it replaces the day's close, or keeps it against a batch's file.
    pub reason: Option<Reason>,
}

impl Decision for RecordClose {
    type Answer = Outcome;

    fn needs(&self) -> Needs<'_> {
        Needs::of([Subject::Share(self.close.share.clone())])
            .and(self.reason.as_ref().map(|_| Subject::Batches))
    }

    fn span(&self, facts: &Book, _: Date) -> Loaded<Span> {
        Ok(span(facts, self.close.date))
    }

    fn decide(&self, journal: &mut Journal) -> Result<Outcome, Refusal> {
        let checked = match check(journal, &self.close)? {
            Some(checked) => checked,
            None if self.settles_dispute(&journal.book)? => {
                CheckedClose { close: &self.close, guard: None, warnings: Vec::new() }
            }
            None => return Ok(Outcome::AlreadyDone),
        };
        require_replaceable(&journal.book, &self.close, self.reason.as_ref())?;
        checked.record(journal, self.confirm, self.reason.as_ref())
    }

    fn is_confirmed(&self) -> bool {
        self.confirm
    }
}

impl RecordClose {
    /// Whether it gives a reason to keep the recorded close, which a batch's file contradicts.
    fn settles_dispute(&self, book: &Book) -> Loaded<bool> {
        let ClosePrice { share, date, .. } = &self.close;
        if self.reason.is_none()
            || book.entered_close(share, *date)?.is_some_and(|it| it.value.reason.is_some())
        {
            return Ok(false);
        }
        let is_disputed =
            book.list_disputed_closes()?.iter().any(|(_, it)| it.share == *share && it.date == *date);
        Ok(is_disputed && attempt(require_replaceable(book, &self.close, self.reason.as_ref()))?.is_ok())
    }
}

pub struct ImportCloses {
    pub file: File<Quote>,
    pub confirm: bool,
    /// Leaves out the shares that the ledger has no use for.
    pub skip_unknown: bool,
}

impl Decision for ImportCloses {
    type Answer = Imported;

    fn needs(&self) -> Needs<'_> {
        let shares = self.file.values().map(|quote| Subject::Share(quote.share().clone()));
        // An ex-date among the last few business days excuses a jump, and the market may have been shut between them.
        let first_day = self
            .file
            .values()
            .filter_map(Quote::date)
            .min()
            .map(|day| day - LONGEST_CLOSURE - LONGEST_CLOSURE);
        Needs::of(shares).starting_on(first_day.unwrap_or(Date::MAX))
    }

    fn span(&self, facts: &Book, today: Date) -> Loaded<Span> {
        Ok(span(facts, self.file.values().filter_map(Quote::date).min().unwrap_or(today)))
    }

    fn decide(&self, journal: &mut Journal) -> Result<Imported, Refusal> {
        self.import(journal, |journal, quote, row_warnings| {
            let close = quote.to_close()?;
            let Some(mut checked) = check(journal, close)? else { return Ok(Some(Outcome::AlreadyDone)) };
            checked.warnings.extend(row_warnings);
            require_replaceable(&journal.book, close, None)?;
            checked.record(journal, self.confirm, None).map(Some)
        })
    }

    fn is_confirmed(&self) -> bool {
        self.confirm
    }
}

impl ImportCloses {
    /// Passes each close, with the reader's warnings about its row, to `import_row`, which returns `None` to leave it out.
    pub(super) fn import(
        &self,
        journal: &mut Journal,
        mut import_row: impl FnMut(&mut Journal, &Quote, Vec<Warning>) -> Result<Option<Outcome>, Refusal>,
    ) -> Result<Imported, Refusal> {
        // In date order, so that each close is the next one's reference.
        let mut file = self.file.clone();
        file.rows.sort_by_key(|(_, row)| row.date());
        let mut imported = Imported::default();
        file.try_each(|line, quote| {
            if self.skip_unknown && !is_of_use(&journal.book, quote.share())? {
                imported.left_out.unknown += 1;
                return Ok(());
            }
            require_of_use(&journal.book, quote.share())?;
            if let Some(outcome) = import_row(journal, quote, file.warnings_of_row(line).collect())? {
                imported.count(outcome == Outcome::Recorded, 1);
            }
            Ok(())
        })?;
        journal.record_import(&file, &mut imported, &[]);
        Ok(imported)
    }
}

/// Terms can name a share before it has a contract or is in a basket.
fn is_of_use(book: &Book, share: &Share) -> Loaded<bool> {
    Ok(attempt(admission::require_known_share(book, share))?.is_ok() || book.related(share)?.len() > 1)
}

fn require_of_use(book: &Book, share: &Share) -> Result<(), Refusal> {
    if is_of_use(book, share)? { Ok(()) } else { Err(Refusal::UnknownShare { share: share.clone() }) }
}

/// What the guards read for closes of this day or later.
pub fn span(facts: &Book, first: Date) -> Span {
    Span { references: Some(first), ..Span::closes_from(first_compared(facts, first)) }
}

/// The first day whose close one of `date` is compared with.
pub fn first_compared(book: &Book, date: Date) -> Date {
    book.calendar().business_days_before(date).take(JUMP_BUSINESS_DAYS).last().unwrap_or(date)
}

/// A close that differs from the recorded one, if any, with all that is doubtful about it.
pub(super) struct CheckedClose<'a> {
    close: &'a ClosePrice,
    /// The rejection that a confirmation lifts.
    guard: Option<Refusal>,
    pub warnings: Vec<Warning>,
}

/// `None` if the ledger has this close already.
pub(super) fn check<'a>(
    journal: &Journal,
    close: &'a ClosePrice,
) -> Result<Option<CheckedClose<'a>>, Refusal> {
    let book = &journal.book;
    let &ClosePrice { ref share, date, price } = close;
    require_of_use(book, share)?;
    journal.require_not_future(date)?;
    if book.close(share, date)? == Some(price) {
        return Ok(None);
    }
    let guard = why_unlikely(book, close, book.reference(share)?)?;
    let mut warnings = Vec::new();
    for action in book.announced_on(share)?.into_iter().filter(|action| action.ldt() != UNDATED) {
        if (first_compared(book, action.ldt())..=action.ldt()).contains(&date) {
            warnings.extend(far_from_terms(action.terms(), price));
        }
    }
    if !book.calendar().is_business_day(date) {
        warnings.push(Warning::NotBusinessDay { date });
    }
    Ok(Some(CheckedClose { close, guard, warnings }))
}

impl CheckedClose<'_> {
    /// Fails if recording the close requires confirmation.
    pub fn require_plausible(&self, book: &Book) -> Result<(), Refusal> {
        self.guard.clone().map_or_else(|| require_nothing_to_confirm(book, &self.warnings), Err)
    }

    /// `reason` is recorded only if the close replaces another.
    pub fn record(
        self,
        journal: &mut Journal,
        confirm: bool,
        reason: Option<&Reason>,
    ) -> Result<Outcome, Refusal> {
        let ClosePrice { share, date, price } = self.close.clone();
        let is_doubtful =
            self.guard.is_some() || self.warnings.iter().any(|it| it.severity() == Severity::Confirmation);
        if let Some(guard) = self.guard {
            if !confirm {
                return Err(guard);
            }
            journal.overruled.push(Accepted::new(guard.name(), format!("for {share} on {date}, {guard}")));
        }
        journal.warn_all(self.warnings);
        let reason = journal.book.close(&share, date)?.and(reason.cloned());
        let close = Close { share, date, price, confirmed: confirm && is_doubtful, reason };
        journal.record(date, Event::CloseRecorded(Box::new(close)));
        Ok(Outcome::Recorded)
    }
}

/// Rejects a close that would replace another, unless it has a `reason` and nothing rests on the recorded one.
pub(super) fn require_replaceable(
    book: &Book,
    close: &ClosePrice,
    reason: Option<&Reason>,
) -> Result<(), Refusal> {
    let ClosePrice { share, date, price } = close.clone();
    let Some(recorded) = book.close(&share, date)? else { return Ok(()) };
    require_unused(book, close, recorded)?;
    if reason.is_none() {
        return Err(Refusal::CloseDiffers { share, date, recorded, price });
    }
    match book.expiry_resting_on_close(&share, date)? {
        Some(expiry) => Err(Refusal::CloseExercised { share, date, expiry, recorded }),
        None => Ok(()),
    }
}

/// A warning if the close is out of scale with the subscription or takeover price.
pub fn far_from_terms(terms: &Terms, close: Price) -> Option<Warning> {
    let price = terms.share_price().filter(|price| is_out_of_scale(*price, close))?;
    Some(Warning::CloseFarFromTerms { action: terms.id.clone(), close, price })
}

/// The same for the recorded close of LDT, which may have come before the terms. A confirmed one has been checked.
pub fn recorded_far_from_terms(book: &Book, terms: &Terms, ldt: Date) -> Loaded<Option<Warning>> {
    let close = book.entered_close(&terms.share, ldt)?.filter(|close| !close.value.confirmed);
    Ok(close.and_then(|close| far_from_terms(terms, close.value.price)))
}

pub(super) fn is_out_of_scale(one: Price, other: Price) -> bool {
    one.max(other).exact() > one.min(other).exact() * Ratio::whole(SCALE)
}

/// A close that a run rests on is changed only by a correction.
fn require_unused(book: &Book, close: &ClosePrice, recorded: Price) -> Result<(), Refusal> {
    for Applied { run, .. } in book.related_runs(&close.share)? {
        if *run.terms.priced_share() == close.share && run.ldt == close.date && run.close.is_some() {
            return Err(Refusal::CloseInUse { action: run.terms.id.clone(), recorded, price: close.price });
        }
    }
    Ok(())
}

/// The refusal that a person can overrule, if the price is unlikely. `reference` serves for a first close.
pub fn why_unlikely(
    book: &Book,
    close: &ClosePrice,
    reference: Option<Reference>,
) -> Result<Option<Refusal>, Refusal> {
    let ClosePrice { share, date, price } = close;
    if *price == Price::ZERO {
        return Err(Refusal::ZeroClose);
    }
    let (reference, name) = match (book.close_before(share, *date)?, reference) {
        (Some(previous), _) => (previous.price, format!("the close of {}", previous.date)),
        (None, Some(Reference::LastFuturesPrice(price))) => (price, "the last futures price".into()),
        (None, Some(Reference::MedianOpenStrike(strike))) => (strike, "the median open strike".into()),
        (None, None) => return Ok(None),
    };
    if is_out_of_scale(reference, *price) {
        return Ok(Some(Refusal::CloseOutOfScale {
            price: *price,
            reference: format!("{name}, {reference}"),
        }));
    }
    for (date, previous) in comparable_closes(book, share, *date)? {
        let change = (price.exact() - previous.exact()).abs();
        if change >= previous.exact() * Ratio::percent(JUMP_PERCENT)
            && change > Ratio::percent(JUMP_MINOR_UNITS)
        {
            return Ok(Some(Refusal::CloseJumps { price: *price, previous, date }));
        }
    }
    Ok(None)
}

/// The closes of the last few business days, latest first, back to an ex-date or to a jump that was confirmed.
fn comparable_closes(book: &Book, share: &Share, date: Date) -> Loaded<Vec<(Date, Price)>> {
    let ex_dates = book.actions_on(share)?.into_iter().map(|action| action.terms().ex_date);
    let first = ex_dates.filter(|day| *day <= date).fold(first_compared(book, date), Date::max);
    let mut closes = Vec::new();
    for close in book.closes_between(share, first, date)? {
        closes.push((close.date, close.price));
        if close.confirmed {
            break;
        }
    }
    Ok(closes)
}
