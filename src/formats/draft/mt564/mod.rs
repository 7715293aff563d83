//! An ISO 15022 MT564, a corporate action notification, as a draft of terms.

mod drafter;
mod kinds;
mod leftovers;
mod message;
#[cfg(test)]
mod tests;
mod value;

use std::collections::BTreeSet;

use self::{
    drafter::{Drafter, agreed},
    message::{Field, Message},
};
use super::Draft;
use crate::{
    domain::{ActionId, Currency, Reason},
    formats::output::printable,
};

/// Blocks that only an instruction, a confirmation or a status advice has. These share an MT564's opening.
const FOREIGN_BLOCKS: &[&str] = &["CAINST", "CACONF", "STAT"];

/// Also true of a damaged one, so that [`read`] can say what is wrong with it.
pub fn is_mt564(text: &str) -> bool {
    [":16R:GENL", ":22F::CAEV/", "{2:I564", "{2:O564"].iter().any(|mark| text.contains(mark))
}

/// Why there is nothing to draft.
#[derive(Debug)]
pub enum NoDraft {
    Fault(String),
    CalledOff(ActionId),
}

impl<T: Into<String>> From<T> for NoDraft {
    fn from(fault: T) -> Self {
        Self::Fault(fault.into())
    }
}

pub fn read(text: &str, currency: Currency) -> Result<Draft, NoDraft> {
    let message = Message::parse(text)?;
    let header = text.split_once("{2:").and_then(|(_, header)| header.get(1..4));
    if header.is_some_and(|number| number != "564")
        || FOREIGN_BLOCKS.iter().any(|name| message.has_block(name))
    {
        return Err("it is a SWIFT message, but no MT564; draft the event's notification".into());
    }
    let (function, event) = match (&message.all(&["23"])[..], &message.all(&["22 CAEV"])[..]) {
        (&[function], &[event]) => (function, event),
        ([], _) | (_, []) => return Err("it lacks an MT564's function (23G) or event code (CAEV)".into()),
        _ => return Err("it holds more than one message; give each a file of its own".into()),
    };
    let mut drafter = Drafter { message: &message, currency, draft: Draft::default(), used: BTreeSet::new() };
    let id = drafter.settle("id", "corporate action reference (CORP)", &references(&message), reference);
    purpose(&mut drafter, function, id.as_ref().map(|(id, _)| id))?;
    let kind = kinds::of(&message, event)?;

    if let Some((id, words)) = id {
        drafter.put("id", id, &words);
    }
    security(&mut drafter);
    drafter.put("kind", kind.name, &event.to_string());
    dates(&mut drafter);
    (kind.fill)(&mut drafter);
    leftovers::name_all(&mut drafter, kind.name);
    cautions(&mut drafter);
    narrative(&mut drafter);
    Ok(drafter.draft)
}

/// The sender's reference for the event, or the market's where the sender has none.
fn references<'a>(message: &'a Message<'a>) -> Vec<&'a Field<'a>> {
    let mut fields = message.all(&["20 CORP"]);
    fields.retain(|field| field.data != "NONREF");
    if fields.is_empty() { message.all(&["20 COAF"]) } else { fields }
}

fn reference(field: &Field) -> value::Read<ActionId> {
    field.data.parse().map_err(|_| "is no reference".into())
}

/// What the message asks its reader to do.
fn purpose(drafter: &mut Drafter, function: &Field, action: Option<&ActionId>) -> Result<(), NoDraft> {
    let id = action.map_or("the action", ActionId::as_str);
    let is_payment_advice = drafter.message.coded("22 ADDB", &["CAPA"]).is_some();
    match function.data.split('/').next().unwrap_or_default() {
        "NEWM" => {}
        "REPL" => drafter.note(format!("this replaces an earlier message: if {id} is announced, amend it")),
        "REPE" | "RMDR" => {
            drafter.note(format!(
                "this repeats an earlier message: if the terms of {id} have changed, amend it"
            ));
        }
        "CANC" if is_payment_advice => {
            return Err(format!("it cancels only an advice of payment; {id} stands").into());
        }
        "CANC" | "WITH" => {
            return Err(match action {
                Some(action) => NoDraft::CalledOff(action.clone()),
                None => format!("{function} calls an action off, and does not say which").into(),
            });
        }
        _ => return Err(format!("{function} announces no terms; draft the event's notification").into()),
    }
    Ok(())
}

fn security(drafter: &mut Drafter) {
    let underlying = drafter.message.underlying();
    drafter.take("share", "underlying security (35B)", &underlying, value::share);
    if let Ok((Some(isin), words)) = agreed("ISIN", &underlying, |field| Ok(value::isin(field))) {
        drafter.put("isin", isin, &words);
    }
}

fn dates(drafter: &mut Drafter) {
    let message = drafter.message;
    let wanted = match message.first("98 EFFD") {
        Some(effective) => format!("ex-date (XDTE), and {effective} need not be the same day"),
        None => "ex-date (XDTE)".into(),
    };
    drafter.take("ex_date", &wanted, &message.all(&["98 XDTE"]), value::date);
    // No figure rests on these, so an unknown one is only left out.
    for (key, name) in [("announced", "98 ANOU"), ("record_date", "98 RDTE"), ("pay_date", "98 PAYD")] {
        if let Ok((date, words)) = agreed("date", &message.all(&[name]), value::date) {
            drafter.put(key, date, &words);
        }
    }
}

/// The message's free text, as the note.
fn narrative(drafter: &mut Drafter) {
    const MAX_NOTE: usize = 1000;
    let fields = drafter.message.all(&["70"]);
    let lines: Vec<&str> =
        fields.iter().flat_map(|field| [&field.data].into_iter().chain(&field.more)).copied().collect();
    let text = printable(&lines.join(" "));
    let mut note: String = text.chars().take(MAX_NOTE).collect();
    note.extend((note.len() < text.len()).then_some('…'));
    if let (Some(first), Ok(note)) = (fields.first(), note.parse::<Reason>()) {
        drafter.put("note", note, &first.to_string());
    }
}

/// What a person should weigh before announcing.
fn cautions(drafter: &mut Drafter) {
    let message = drafter.message;
    let provisional_fields = [
        (message.coded("25 PROC", &["PREC", "PREU"]), "says that the message is preliminary"),
        (message.coded("25 PROC", &["COMU"]), "says that the terms are unconfirmed"),
        (message.first("28").filter(|page| !page.data.ends_with("/ONLY")), "says that there are other pages"),
    ];
    for (field, reason) in provisional_fields {
        if let Some(field) = field {
            drafter.provisional(field, reason);
        }
    }
    let is_offer = message.coded("22 CAEV", &["MRGR", "EXOF", "TEND"]).is_some();
    let cautions = [
        (message.coded("22 CAMV", &["VOLU"]).filter(|_| is_offer), "says that holders may keep their shares"),
        (message.first("70"), "is free text, from which no figure is drafted; read it"),
    ];
    for (field, caution) in cautions {
        if let Some(field) = field {
            drafter.note(format!("{field} {caution}"));
        }
    }
}
