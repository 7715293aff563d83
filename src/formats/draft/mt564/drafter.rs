//! Settling each value: every field that states it must be readable, and all must agree.

use std::{collections::BTreeSet, fmt::Display};

use super::{
    message::{Field, Message},
    value::{self, Read},
};
use crate::{
    domain::Currency,
    formats::draft::{Draft, Found},
};

/// The most fields that are quoted for one value.
const MAX_QUOTED: usize = 4;

pub struct Drafter<'a> {
    pub message: &'a Message<'a>,
    /// The market's.
    pub currency: Currency,
    pub draft: Draft,
    /// The lines of the fields that have gone into a value, or been named as the reason for its absence.
    pub used: BTreeSet<usize>,
}

impl Drafter<'_> {
    pub fn put(&mut self, key: &'static str, value: impl Display, words: &str) {
        self.draft.values.push(Found { key, value: value.to_string().into(), words: words.into() });
    }

    pub fn problem(&mut self, key: &str, fault: impl Display) {
        self.draft.problems.push(format!("{key}: {fault}"));
    }

    pub fn note(&mut self, note: impl Into<String>) {
        self.draft.notes.push(note.into());
    }

    /// The terms are provisional, because of what this field says.
    pub fn provisional(&mut self, field: &Field, why: &str) {
        self.note(format!("{field} {why}, so the terms are provisional"));
        if self.draft.values.iter().all(|found| found.key != "provisional") {
            self.draft.values.push(Found {
                key: "provisional",
                value: true.into(),
                words: field.to_string(),
            });
        }
    }

    pub fn mark_used(&mut self, fields: &[&Field]) {
        self.used.extend(fields.iter().map(|field| field.line));
    }

    /// The value and its words, or else a problem under `key`. `wanted` describes a field that is missing.
    pub fn settle<T: PartialEq>(
        &mut self,
        key: &str,
        wanted: &str,
        fields: &[&Field],
        read: impl Fn(&Field) -> Read<T>,
    ) -> Option<(T, String)> {
        self.mark_used(fields);
        if let Some(first) = fields.first().filter(|_| fields.iter().all(|field| value::is_unknown(field))) {
            self.provisional(first, &format!("leaves {key} open"));
            return None;
        }
        agreed(wanted, fields, read).map_err(|fault| self.problem(key, fault)).ok()
    }

    /// Settles a value that is a key by itself.
    pub fn take<T: PartialEq + Display>(
        &mut self,
        key: &'static str,
        wanted: &str,
        fields: &[&Field],
        read: impl Fn(&Field) -> Read<T>,
    ) {
        if let Some((value, words)) = self.settle(key, wanted, fields, read) {
            self.put(key, value, &words);
        }
    }

    /// Takes an amount per share from the fields so named.
    pub fn money(&mut self, key: &'static str, wanted: &str, names: &[&str]) {
        let mut fields = self.message.all(names);
        self.mark_used(&fields);
        let own = self.currency;
        let (foreign, local): (Vec<&Field>, Vec<&Field>) =
            fields.iter().partition(|field| value::is_foreign(field, own));
        // Another option's currency is a choice for the holder. Within one movement it may be a further part.
        let is_choice =
            |field: &&Field| local.binary_search_by_key(&field.block, |field| field.block).is_err();
        if !foreign.is_empty() && !local.is_empty() && foreign.iter().all(is_choice) {
            self.note(format!(
                "{key} is the {} option's; the message also offers {}",
                own.name(),
                quoted(&foreign)
            ));
            fields = local;
        }
        let mut components = fields.iter().filter_map(|field| value::component(field));
        let first = components.next();
        let is_paid_twice = fields.windows(2).any(|pair| are_two_payments(pair[0], pair[1]));
        if is_paid_twice || components.any(|component| Some(component) != first) {
            return self
                .problem(key, format!("the payment is in parts, {}; say which count", quoted(&fields)));
        }
        match self.message.first("92 NETT") {
            Some(net) if fields.is_empty() => {
                self.mark_used(&[net]);
                self.problem(key, format!("{net} is net of tax; the gross is needed"))
            }
            _ => self.amount(key, wanted, &fields),
        }
    }

    fn amount(&mut self, key: &'static str, wanted: &str, fields: &[&Field]) {
        let own = self.currency;
        let Some((amount, words)) = self.settle(key, wanted, fields, |field| value::money(field, own)) else {
            return;
        };
        self.put(key, amount, &words);
        if let Some(field) = fields.iter().find(|field| value::is_indicative(field)) {
            self.provisional(field, "is only indicative");
        }
        let Some(currency) = amount.currency else { return };
        let mut rates = self.message.all(&["92 EXCH"]);
        rates.retain(|field| value::fx_rate(field, currency, own).is_some());
        if rates.is_empty() {
            return self.provisional(fields[0], &format!("is in {currency}, with no rate in {}", own.name()));
        }
        self.take("fx_rate", "rate (EXCH)", &rates, |field| {
            value::fx_rate(field, currency, own).ok_or_else(|| "is no rate".into())
        });
    }
}

/// Two movements of cash in one option add up, even if they are equal.
fn are_two_payments(one: &Field, other: &Field) -> bool {
    let are_movements = one.block.name == "CASHMOVE" && other.block.name == "CASHMOVE";
    are_movements && one.sequence == other.sequence && one.block != other.block
}

pub fn agreed<T: PartialEq>(
    wanted: &str,
    fields: &[&Field],
    read: impl Fn(&Field) -> Read<T>,
) -> Read<(T, String)> {
    let read = |field: &Field| read(field).map_err(|fault| format!("{field} {fault}"));
    let (first, others) = fields.split_first().ok_or_else(|| format!("the message has no {wanted}"))?;
    let value = read(first)?;
    for other in others {
        if read(other)? != value {
            return Err(format!("{first} and {other} differ"));
        }
    }
    Ok((value, first.to_string()))
}

pub fn quoted(fields: &[&Field]) -> String {
    let shown = fields.iter().take(MAX_QUOTED).map(ToString::to_string).collect::<Vec<_>>().join(" and ");
    match fields.len().saturating_sub(MAX_QUOTED) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
