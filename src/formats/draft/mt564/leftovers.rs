//! What the terms have not used. Each figure and movement is named: in a note if it cannot change an
//! adjustment, and otherwise as a problem, so that a part of an event never passes for the whole.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    drafter::{Drafter, quoted},
    message::{Field, Message, is_debit},
    value,
};

/// The qualifiers of figures that bear on no adjustment, and what each group is.
const HARMLESS: [(&str, &str); 5] = [
    ("CINL", "pays for fractions of a share"),
    ("TAXR WITL WITF ATAX TAXC TXIN TXPR TRAX TXRC TAXB TAXE NRES STAM VATA", "is about tax"),
    ("MRKT INDC CAVA EXCH IDFX", "is a market price or a rate of exchange"),
    ("MIEX MAEX MILT NBLT NEWD BASE INCR", "is a size of lot"),
    ("CHAR", "is a charge"),
];

/// Each fault's words, and the fields that have it.
type Findings<'a> = BTreeMap<&'static str, Vec<&'a Field<'a>>>;

pub fn name_all(drafter: &mut Drafter, kind: &str) {
    let message = drafter.message;
    let event = Event::of(drafter, kind);
    let mut notes = Findings::new();
    let mut problems = Findings::new();
    let is_left = |field: &&Field| field.block.name != "LINK" && !drafter.used.contains(&field.line);
    for field in message.fields.iter().filter(|field| field.is_figure()).filter(is_left) {
        match event.why_harmless(field) {
            Some(words) => notes.entry(words).or_default().push(field),
            None => problems.entry(why_it_matters(field)).or_default().push(field),
        }
    }
    for field in message.side_options.iter().filter(|field| field.is_figure()) {
        notes.entry("is of an option to lapse, trade or oversubscribe").or_default().push(field);
    }
    for field in &message.cancellations {
        problems.entry("cancels or suspends an option, which is left out").or_default().push(field);
    }
    for (field, words) in event.telling_codes(message) {
        problems.entry(words).or_default().push(field);
    }
    for movement in message.blocks("CASHMOVE").iter().filter(|movement| !event.covers_cash(movement)) {
        problems.entry("moves cash that the terms leave out").or_default().push(telling(movement));
    }
    for movement in message.blocks("SECMOVE").iter().filter(|movement| !event.covers_securities(movement)) {
        let (findings, words) = if event.is_choice {
            (&mut notes, "is the choice of shares in place of the cash")
        } else {
            (&mut problems, "moves securities that the terms leave out")
        };
        findings.entry(words).or_default().push(telling(movement));
    }
    for (words, fields) in notes {
        drafter.note(format!("{} {words}, and is no term", quoted(&fields)));
    }
    for (words, fields) in problems {
        drafter.problem("kind", format!("{} {words}; check what the exchange does", quoted(&fields)));
    }
}

const PARTIAL: &str = "limits the event to a part of the shares";

fn why_it_matters(field: &Field) -> &'static str {
    match field.qualifier {
        "PTSC" | "PROR" | "QTSO" | "MQSO" | "MAEX" => PARTIAL,
        "NETT" => "is net of tax, and a net amount is never used",
        "NEWO" | "ADEX" => "changes the number of shares, and the terms leave it out",
        _ => "is a figure that the terms leave out",
    }
}

/// The field that says most about a movement.
fn telling<'a>(movement: &[&'a Field<'a>]) -> &'a Field<'a> {
    let figure = movement.iter().find(|field| field.is_figure() || field.is("35"));
    figure.unwrap_or(&movement[0])
}

/// What the terms have taken from the message.
struct Event<'a> {
    kind: &'a str,
    used: &'a BTreeSet<usize>,
    /// The blocks in which they found an amount of money, and those in which they found a ratio.
    money_in: BTreeSet<&'a str>,
    ratio_in: BTreeSet<&'a str>,
    /// The holder may take shares for a dividend.
    is_choice: bool,
    underlying: Option<&'a Field<'a>>,
    has_credit: bool,
}

impl<'a> Event<'a> {
    fn of(drafter: &'a Drafter, kind: &'a str) -> Self {
        let Drafter { message, used, .. } = drafter;
        let blocks_with = |names: &[&str]| {
            let found = message.all(names).into_iter().filter(|field| used.contains(&field.line));
            found.map(|field| field.block.name).collect()
        };
        Self {
            kind,
            used,
            money_in: blocks_with(&["92 GRSS", "90 OFFR", "90 PRPP"]),
            ratio_in: blocks_with(&["92 NEWO", "92 ADEX", "92 RTUN"]),
            is_choice: message.coded("22 CAEV", &["DVOP", "DRIP"]).is_some(),
            underlying: message.underlying().first().copied(),
            has_credit: !message.credits().is_empty(),
        }
    }

    fn is_offer(&self) -> bool {
        ["cash_takeover", "share_merger"].contains(&self.kind)
    }

    /// The codes that make the event other than its kind, each with the way in which it does.
    fn telling_codes<'m>(&self, message: &'m Message<'m>) -> Vec<(&'m Field<'m>, &'static str)> {
        let capital = message.all(&["92 GRSS"]).into_iter().find(|field| field.data.starts_with("CAPO/"));
        let has_both = !self.money_in.is_empty() && !self.ratio_in.is_empty();
        let codes = [
            (message.coded("22 OFFE", &["PART", "MINI"]), PARTIAL),
            (message.coded("22 OPTF", &["PROR"]), PARTIAL),
            (message.coded("22 ESTA", &["LAPS"]), "says that the offer has lapsed"),
            (
                message.coded("22 CAOP", &["CASE"]).filter(|_| self.is_offer() && !has_both),
                "gives both shares and cash",
            ),
            (
                capital.filter(|_| self.kind == "cash_dividend"),
                "pays back capital, which is no ordinary dividend",
            ),
        ];
        codes.into_iter().filter_map(|(field, words)| Some((field?, words))).collect()
    }

    fn why_harmless(&self, field: &Field) -> Option<&'static str> {
        let listed = HARMLESS.iter().find(|(names, _)| names.split(' ').any(|name| name == field.qualifier));
        match field.qualifier {
            "MAEX" if self.is_offer() => None,
            _ if listed.is_some() => listed.map(|(_, words)| *words),
            "PTSC" | "PROR" => value::is_hundred(field).then_some("covers all the shares"),
            "NEWO" if value::exchange(field).is_ok_and(|of| of.new == of.old) => Some("is one for one"),
            "ENTL" if field.is("36") => Some("is one holder's own entitlement"),
            _ if field.is("19") && !self.money_in.is_empty() => Some("is one holder's own amount"),
            "NETT" if !self.money_in.is_empty() => Some("is net of tax"),
            "ADEX" | "NEWO" | "PRPP" | "RTUN" if self.is_choice => Some("is of the choice of shares"),
            _ => None,
        }
    }

    fn has_used(&self, movement: &[&Field]) -> bool {
        movement.iter().any(|field| self.used.contains(&field.line))
    }

    /// An amount that stands outside the movements is taken to be what they pay.
    fn covers_cash(&self, movement: &[&Field]) -> bool {
        let is_subscription = self.kind == "rights_issue";
        let is_priced_elsewhere = self.money_in.iter().any(|block| *block != "CASHMOVE");
        let is_for_fractions = movement.iter().any(|field| field.qualifier == "CINL");
        let goes_the_right_way = is_debit(movement) == is_subscription;
        (self.has_used(movement) && (is_subscription || goes_the_right_way))
            || is_for_fractions
            || (is_priced_elsewhere && goes_the_right_way)
            || (self.is_choice && is_debit(movement))
    }

    fn covers_securities(&self, movement: &[&Field]) -> bool {
        let security = movement.iter().find(|field| field.is("35"));
        let is_own = security.zip(self.underlying).is_none_or(|(one, other)| value::is_same(one, other));
        let pays_cash = ["capital_reduction", "special_dividend", "cash_dividend"].contains(&self.kind);
        match self.kind {
            _ if self.has_used(movement) => true,
            // The rights come, and go again when they are taken up.
            "rights_issue" => true,
            // The share goes on, so what is taken must come back.
            "unbundling" => false,
            _ if is_debit(movement) => is_own && (self.has_credit || !pays_cash),
            // New certificates may be given for the old.
            "capital_reduction" => is_own,
            _ => self.ratio_in.iter().any(|block| *block != "SECMOVE"),
        }
    }
}
