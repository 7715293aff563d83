//! Checks of terms and runs that are valid, but more likely mistyped than meant.

use serde_json::json;

use super::{admission, close, prices};
use crate::domain::{
    Amount, Date, Price, Ratio,
    book::Book,
    event::{Announcement, Run},
    refusal::{Loaded, Refusal, Warning, some_of},
    run::last_close,
    terms::{OptionValue, Terms, Treatment},
};

/// Equal terms on one share within this many days may be one notice entered twice.
const DUPLICATE_WINDOW_DAYS: i64 = 14;

/// The day on which the JSE moved to settlement on T+3.
const T3_START: Option<Date> = Date::from_ymd_opt(2016, 7, 11);

/// The keys in which terms may differ from their notice with no effect on the book.
const DESCRIPTIVE_KEYS: [&str; 2] = ["id", "announced"];

/// Warns if a JSE ex-date is not two business days before the record date.
pub fn check_timetable(book: &Book, terms: &Terms) -> Option<Warning> {
    let ex_date = terms.known_ex_date().filter(|ex_date| Some(*ex_date) >= T3_START)?;
    let record_date = terms.record_date?;
    let is_jse = terms.rulebook.is_jse() && book.market().south_african_holidays;
    let expected = book.calendar().business_days_before(record_date).nth(1)?;
    (is_jse && ex_date != expected).then_some(Warning::ExDateOffTimetable { ex_date, record_date, expected })
}

/// The warnings about terms that their run must confirm. `announce` and `amend` only report them.
pub fn check_terms(book: &Book, announcement: &Announcement) -> Loaded<Vec<Warning>> {
    let Announcement { terms, ldt, .. } = announcement;
    let mut warnings = compare_with_source(announcement);
    // A share's code can come back into use, so this is no error.
    for other in &terms.shares()[1..] {
        if let Some(run) = admission::ceased_by(book, other, terms, *ldt)? {
            warnings.push(Warning::ShareHasCeased { share: other.clone(), ex_date: run.terms.ex_date });
        }
    }
    for action in book.actions_on(&terms.share)? {
        let other = action.terms();
        let is_near = terms
            .known_ex_date()
            .is_some_and(|day| (other.ex_date - day).num_days().abs() <= DUPLICATE_WINDOW_DAYS);
        if other.id != terms.id && other.kind == terms.kind && is_near {
            let warning = Warning::SimilarAction { other: other.id.clone(), ex_date: other.ex_date };
            // Only the second run would adjust twice.
            warnings.push(if action.run.is_some() { warning } else { warning.into_advisory() });
        }
    }
    Ok(warnings)
}

fn compare_with_source(Announcement { terms, ldt, source }: &Announcement) -> Vec<Warning> {
    let Some(source) = source else { return Vec::new() };
    let mut values = json!(terms);
    values["ldt"] = json!(terms.known_ex_date().and(Some(ldt)));
    let mut warnings = Vec::new();
    for (key, in_source) in &source.values {
        let Some(in_terms) = values[key].as_str() else { continue };
        if in_terms == in_source
            || in_terms.parse::<Amount>().is_ok_and(|amount| Ok(amount) == in_source.parse())
        {
            continue;
        }
        let warning = Warning::SourceDiffers {
            file: source.name.clone(),
            key: key.clone(),
            in_terms: in_terms.into(),
            in_source: in_source.clone(),
        };
        warnings.push(if DESCRIPTIVE_KEYS.contains(&key.as_str()) {
            warning.into_advisory()
        } else {
            warning
        });
    }
    warnings
}

/// The warnings that a run must confirm. `supposed_close` stands in for the recorded close of LDT.
pub fn check_run(book: &Book, run: &Run, supposed_close: Option<Price>) -> Result<Vec<Warning>, Refusal> {
    let mut warnings = check_terms(book, &book.action(&run.terms.id)?.announcement.value)?;
    warnings.extend(match supposed_close {
        Some(price) => close::far_from_terms(&run.terms, price),
        None => close::recorded_far_from_terms(book, &run.terms, run.ldt)?,
    });
    warnings.extend(check_cash_ratios(run));
    warnings.extend(check_dividend(book, run)?);
    warnings.extend(check_rights(run));
    warnings.extend(check_close_out(book, run)?);
    Ok(warnings)
}

/// The figures with this name, of the action or of any of its steps.
fn list_figures<'a>(run: &'a Run, name: &'a str) -> impl Iterator<Item = &'a String> {
    run.figures.iter().filter(move |(key, _)| key.ends_with(name)).map(|(_, value)| value)
}

/// The range admits amounts from 0.1% to 10% of the close, so a mistaken unit, a factor of 100, takes R out of it.
fn check_cash_ratio(ratio: &Ratio) -> Option<Warning> {
    if *ratio < Ratio::percent(90) {
        return Some(Warning::RatioLow { ratio: ratio.figure() });
    }
    (*ratio > Ratio::whole(999) / Ratio::whole(1000)).then(|| Warning::RatioHigh { ratio: ratio.figure() })
}

fn check_cash_ratios(run: &Run) -> impl Iterator<Item = Warning> {
    list_figures(run, "options_factor").filter_map(|ratio| check_cash_ratio(&ratio.parse().ok()?))
}

fn check_rights(run: &Run) -> Option<Warning> {
    list_figures(run, "irv")
        .any(|value| value.starts_with('-') || value == "0.00")
        .then_some(Warning::RightsWorthless)
}

/// The amount that the run subtracts from every price, where its rulebook uses no ratio.
fn find_deduction(run: &Run) -> Option<Price> {
    run.treatment.scaling()?.deduction
}

/// The deduction, or else the ordinary dividend if the run pays it or computes R from it.
fn find_dividend(run: &Run) -> Option<Price> {
    find_deduction(run).or(run.terms.dividend().filter(|_| !run.dividends.is_empty() || run.close.is_some()))
}

fn check_dividend(book: &Book, run: &Run) -> Loaded<Option<Warning>> {
    let Some(dividend) = find_dividend(run) else { return Ok(None) };
    let Some(close) = last_close(book, run)?.map(|close| close.price) else { return Ok(None) };
    if dividend.exact() > close.exact() * Ratio::percent(10) {
        return Ok(Some(Warning::DividendLarge { dividend, close }));
    }
    Ok(find_deduction(run)
        .and_then(|amount| check_cash_ratio(&((close.exact() - amount.exact()) / close.exact()))))
}

/// Rejects a dividend or a deduction that leaves nothing of the share's last close, or of a future's price on LDT.
///
/// A formula that takes the close makes this check itself.
pub fn require_positive_prices(book: &Book, run: &Run) -> Result<(), Refusal> {
    let Some(dividend) = find_dividend(run) else { return Ok(()) };
    let mut prices = Vec::from_iter(last_close(book, run)?.map(|close| close.price));
    if find_deduction(run).is_some() {
        for adjustment in run.series.iter().filter(|adjustment| !adjustment.from.kind().is_option()) {
            prices.extend(book.price(&adjustment.from, run.ldt)?);
        }
    }
    match prices.into_iter().find(|price| *price <= dividend) {
        Some(close) => Err(Refusal::AdjustedPriceNotPositive {
            close,
            adjusted: (close.exact() - dividend.exact()).price(),
        }),
        None => Ok(()),
    }
}

fn check_close_out(book: &Book, run: &Run) -> Loaded<Vec<Warning>> {
    let Treatment::Settle(settlement) = &run.treatment else { return Ok(Vec::new()) };
    let mut warnings = Vec::new();
    for value @ &OptionValue { kind, expiry, strike, .. } in &settlement.option_values {
        match run.series.iter().find(|adjustment| value.is_for(&adjustment.from)) {
            Some(adjustment) => warnings.extend(prices::check_option_bound(
                &adjustment.from,
                value.value,
                Some(settlement.price.exact()),
            )),
            None => warnings.push(Warning::OptionValueUnused { kind, expiry, strike }),
        }
    }
    let unpriced = run.series.iter().filter(|adjustment| adjustment.price.is_none());
    let series = some_of(unpriced.map(|adjustment| &adjustment.from));
    if !series.is_empty() {
        let warning = Warning::ClosedOutUnpaid { date: run.ldt, series };
        // A ledger with no prices leaves cash to another system.
        warnings.push(if book.has_prices()? { warning } else { warning.into_advisory() });
    }
    Ok(warnings)
}
