//! What a field's data means. A fault is worded to follow the quoted field.

use super::message::Field;
use crate::domain::{Amount, Currency, Date, Isin, Price, Ratio, Share, Shares};

pub type Read<T> = Result<T, String>;

/// `new` securities for every `old`.
#[derive(Debug, Clone, Copy)]
pub struct Exchange {
    pub new: Shares,
    pub old: Shares,
}

impl Exchange {
    pub fn ratio(self) -> Ratio {
        self.new.exact() / self.old.exact()
    }
}

/// 1 for 4 is 25 for 100.
impl PartialEq for Exchange {
    fn eq(&self, other: &Self) -> bool {
        self.ratio() == other.ratio()
    }
}

/// `98A` is a date; `98C` and `98E` add a time.
pub fn date(field: &Field) -> Read<Date> {
    let digits = match (field.tag, known(field)?) {
        ("98A", data) => Some(data),
        ("98C" | "98E", data) => data.get(..8),
        _ => None,
    };
    let digits = digits.filter(|digits| digits.len() == 8 && is_digits(digits));
    digits.and_then(|digits| Date::parse_from_str(digits, "%Y%m%d").ok()).ok_or_else(|| "is no date".into())
}

/// `92D`, the only format of a ratio that counts securities on both sides.
pub fn exchange(field: &Field) -> Read<Exchange> {
    let shares = |text| decimal(text)?.parse::<Shares>().map_err(|_| String::from("has a side out of range"));
    match (field.tag, known(field)?.split_once('/')) {
        ("92D", Some((new, old))) => Ok(Exchange { new: shares(new)?, old: shares(old)? }),
        _ => Err("is no ratio of shares to shares".into()),
    }
}

/// Money for each share, from a rate or a price. `own` is the market's currency.
pub fn money(field: &Field, own: Currency) -> Read<Amount> {
    let (code, number) = amount(field)?;
    let (code, unit) = if code == "ZAC" { ("ZAR", "c") } else { (code, "") };
    let price = format!("{}{unit}", decimal(number)?).parse().map_err(|_| "is out of range")?;
    Ok(Amount { price, currency: code.parse().ok().filter(|currency| *currency != own) })
}

/// `92B`: the price of one unit of the currency in the market's own, if that is what it gives.
pub fn fx_rate(field: &Field, currency: Currency, own: Currency) -> Option<Price> {
    let rate = field.data.strip_prefix(&format!("{currency}/{own}/"))?;
    decimal(rate).ok()?.parse().ok().filter(|rate| field.tag == "92B" && *rate != Price::ZERO)
}

pub fn is_unknown(field: &Field) -> bool {
    ["UKWN", "OPEN"].contains(&field.data)
}

pub fn is_indicative(field: &Field) -> bool {
    field.data.ends_with("/INDI")
}

pub fn is_foreign(field: &Field, own: Currency) -> bool {
    money(field, own).is_ok_and(|amount| amount.currency.is_some())
}

/// Which part of a payment a `92J` rate is, such as its taxable part.
pub fn component<'a>(field: &Field<'a>) -> Option<&'a str> {
    field.data.split('/').next().filter(|_| field.tag == "92J")
}

pub fn isin(field: &Field) -> Option<Isin> {
    let code = field.data.strip_prefix("ISIN")?.trim();
    (code.len() == 12 && code.bytes().all(|byte| byte.is_ascii_alphanumeric())).then_some(code)?.parse().ok()
}

/// The ticker, or else the national code, among the lines that describe a security.
pub fn share(field: &Field) -> Read<Share> {
    let after = |mark| [field.data].iter().chain(&field.more).find_map(|line| line.strip_prefix(mark));
    let code = after("/TS/").or_else(|| after("/ZA/")).and_then(|code| code.parse().ok());
    code.ok_or_else(|| "has no /TS/ or /ZA/ line with the share's code".into())
}

/// By their ISINs, or else by their codes. With neither, nothing says that they differ.
pub fn is_same(one: &Field, other: &Field) -> bool {
    match (isin(one).zip(isin(other)), share(one).ok().zip(share(other).ok())) {
        (Some((one, other)), _) => one == other,
        (None, codes) => codes.is_none_or(|(one, other)| one == other),
    }
}

/// Whether a percentage is the whole.
pub fn is_hundred(field: &Field) -> bool {
    field.tag == "92A" && decimal(field.data).is_ok_and(|rate| rate.parse::<Shares>() == "100".parse())
}

/// The currency and the number.
fn amount<'a>(field: &Field<'a>) -> Read<(&'a str, &'a str)> {
    let parts: Vec<&str> = known(field)?.split('/').collect();
    let amount = match (field.tag, &parts[..]) {
        ("92F", [amount])
        | ("92H", [amount, "ACTU" | "INDI"])
        | ("92J", [_, amount] | [_, amount, "ACTU" | "INDI"]) => amount,
        ("90B", ["ACTU", amount]) | ("90F", ["ACTU", amount, "UNIT", "1,"]) => amount,
        _ => return Err("is no amount per share".into()),
    };
    let is_currency = |(currency, _): &(&str, &str)| currency.bytes().all(|byte| byte.is_ascii_uppercase());
    amount.split_at_checked(3).filter(is_currency).ok_or_else(|| "has no currency".into())
}

fn known<'a>(field: &Field<'a>) -> Read<&'a str> {
    match field.data {
        _ if is_unknown(field) => Err("says that it is not yet known".into()),
        "NILP" => Err("says that nothing is paid".into()),
        _ if !field.more.is_empty() => Err("runs on to another line".into()),
        data => Ok(data),
    }
}

/// The standard's comma is mandatory and is never a thousands mark. Anything else is no message of its.
fn decimal(text: &str) -> Read<String> {
    match text.split_once(',') {
        Some((whole, fraction)) if !whole.is_empty() && is_digits(whole) && is_digits(fraction) => {
            Ok(format!("{whole}.{fraction}"))
        }
        _ => Err("has no number with a decimal comma, such as 13,5 or 100,".into()),
    }
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}
