//! Catching the rows of a file that are well formed and wrong: a holder, a strike or an expiry that is nearly right.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::{accounts, close::is_out_of_scale};
use crate::domain::{
    Date, Holder, Price, Ratio, Series, Share,
    book::{Book, Span, near_days},
    refusal::{Loaded, Refusal, Warning},
};

/// Finding the nearest account costs a pass over the register, and only so many bad rows are listed.
const MAX_SEARCHES: usize = 200;

pub struct Screen {
    /// Those of the ledger, and of the rows so far.
    expiries: BTreeSet<(Date, Share)>,
    /// The expiries that have drawn their warning.
    warned: BTreeSet<Date>,
    refused: HashMap<(Holder, Date), Refusal>,
}

/// What a [`Screen`] reads for rows in these series, each with its business date.
pub fn create_span<'a>(rows: impl IntoIterator<Item = (&'a Series, Date)>) -> Span {
    let mut span = Span::default();
    for (series, date) in rows {
        span.expiries.extend(series.expiry());
        if series.kind().is_option() {
            span.add_closes(date);
        }
    }
    span
}

impl Screen {
    pub fn new<'a>(book: &Book, series: impl IntoIterator<Item = &'a Series>) -> Loaded<Self> {
        let mut days = BTreeSet::new();
        days.extend(series.into_iter().filter_map(Series::expiry));
        let expiries = book.expiries_near(&days)?;
        Ok(Self { expiries, warned: BTreeSet::new(), refused: HashMap::default() })
    }

    pub fn holder(&mut self, book: &Book, holder: &Holder, date: Date) -> Result<(), Refusal> {
        let register = book.register()?;
        let Err(refusal) = accounts::check_open(register, holder, date) else { return Ok(()) };
        if self.refused.len() == MAX_SEARCHES && !self.refused.contains_key(&(holder.clone(), date)) {
            return Err(refusal);
        }
        let known = self.refused.entry((holder.clone(), date));
        Err(known.or_insert_with(|| accounts::with_nearest(register, refusal, date)).clone())
    }

    pub fn series(&mut self, book: &Book, series: &Series, date: Date) -> Result<Vec<Warning>, Refusal> {
        require_exact_strike(book, series)?;
        let mut warnings = self.expiry(book, series)?;
        warnings.extend(nearly_round_strike(book, series)?);
        warnings.extend(check_strike_scale(book, series, date)?);
        Ok(warnings)
    }

    fn expiry(&mut self, book: &Book, series: &Series) -> Loaded<Vec<Warning>> {
        let (Some(expiry), Some(share)) = (series.expiry(), book.share_of(series)?) else {
            return Ok(Vec::new());
        };
        let mut warnings = Vec::new();
        if !book.calendar().is_business_day(expiry) {
            warnings.push(Warning::ExpiryNotBusinessDay { expiry });
        }
        warnings.extend(
            self.booked_near(expiry, share).map(|booked| Warning::ExpiryNearBooked { expiry, booked }),
        );
        self.expiries.insert((expiry, share.clone()));
        if self.warned.contains(&expiry) {
            return Ok(Vec::new());
        }
        self.warned.extend((!warnings.is_empty()).then_some(expiry));
        Ok(warnings)
    }

    /// For an expiry that is new to its share: one near it on that share, or on any if it is new to all.
    fn booked_near(&self, expiry: Date, share: &Share) -> Option<Date> {
        let is_on_share = |day: &Date| self.expiries.contains(&(*day, share.clone()));
        let is_on_any = |day: &Date| self.expiries.iter().any(|(booked, _)| booked == day);
        if is_on_share(&expiry) {
            return None;
        }
        let elsewhere = || near_days(expiry).find(is_on_any).filter(|_| !is_on_any(&expiry));
        near_days(expiry).find(is_on_share).or_else(elsewhere)
    }
}

/// A series that is booked already stays usable, whatever its strike.
pub fn require_exact_strike(book: &Book, series: &Series) -> Result<(), Refusal> {
    match series.strike().and_then(|strike| Some((strike, strike.without_noise()?))) {
        Some((strike, meant)) if !book.has_history(series)? => Err(Refusal::StrikeInexact { strike, meant }),
        _ => Ok(()),
    }
}

/// As 6.09999 is. It has too few decimals to be a float's noise for sure.
fn nearly_round_strike(book: &Book, series: &Series) -> Loaded<Option<Warning>> {
    let Some(strike) = series.strike().filter(|strike| strike.decimal().scale() > 4) else { return Ok(None) };
    let [fine, round] = [4, 2].map(|decimals| Price::rounded(&strike.exact(), decimals));
    let round = round.filter(|_| fine == round);
    let is_new = round.is_some() && !book.has_history(series)?;
    Ok(round.filter(|_| is_new).map(|round| Warning::StrikeNearlyRound { strike, round }))
}

/// Warns of a new strike that is out of scale with the share's last close, both as recorded and as adjusted since.
///
/// A strike of one minor unit is a low exercise price option, and a basket is not priced by one share.
fn check_strike_scale(book: &Book, series: &Series, date: Date) -> Loaded<Option<Warning>> {
    let (Some(strike), Some(share)) = (series.strike(), book.share_of(series)?) else { return Ok(None) };
    let Some(close) = book.last_close(share, date)? else { return Ok(None) };
    if !is_out_of_scale(strike, close.price)
        || strike.exact() == Ratio::percent(1)
        || book.is_basket(series)?
    {
        return Ok(None);
    }
    let matches_adjusted_close =
        book.worth_of_share(share, date)?.is_some_and(|it| !is_out_of_scale(strike, it.price));
    if matches_adjusted_close || book.has_history(series)? {
        return Ok(None);
    }
    Ok(Some(Warning::StrikeFarFromClose {
        strike,
        share: share.clone(),
        close: close.price,
        date: close.date,
    }))
}
