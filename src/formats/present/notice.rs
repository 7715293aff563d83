//! The notice to the market, in words.

use super::{explain::terms_of_event, formula};
use crate::{
    domain::{
        Currency,
        view::{Example, Notice},
    },
    formats::document::{Block, Document, Table},
};

pub fn notice_title(Notice { action, terms, indicative, .. }: &Notice) -> String {
    let name = if *indicative { "Indicative notice" } else { "Notice" };
    format!("{name} {action}: {}", terms.title())
}

pub fn notice(notice: &Notice) -> Document {
    let Notice { letterhead, series, .. } = notice;
    let (heading, unused): (_, &[&str]) = match series.iter().any(|row| row.close_out_price.is_some()) {
        true => ("The series that are closed out", &["to_contract", "to_strike"]),
        false => ("The series that are adjusted", &["close_out_price"]),
    };
    let footer = letterhead.as_ref().and_then(|letterhead| letterhead.footer.as_ref());
    Document::with_table(Table::of(series))
        .block(Block::Heading(notice_title(notice)))
        .block(facts(notice))
        .text(cautions(notice))
        .section("Formula", formula(&notice.formula))
        .section("What it does to a position", Block::List(effects(notice)))
        .section("New contracts", Block::Table(Table::of(&notice.contracts).without(&["class"])))
        .section(heading, Block::Table(Table::of(series).without(unused)))
        .section("Nominations", Block::Text(nominations(notice)))
        .text(footer.map(ToString::to_string).unwrap_or_default())
}

fn facts(Notice { letterhead, terms, ldt, ex_date, currency, .. }: &Notice) -> Block {
    let facts = [
        ("from", letterhead.as_ref().map(|letterhead| letterhead.name.to_string())),
        ("terms", Some(terms_of_event(terms, *currency))),
        ("last day to trade", Some(ldt.to_string())),
        ("ex-date", Some(ex_date.to_string())),
        ("record date", terms.record_date.map(|date| date.to_string())),
        ("pay date", terms.pay_date.map(|date| date.to_string())),
    ];
    Block::Facts(facts.into_iter().filter_map(|(name, value)| Some((name.into(), value?))).collect())
}

fn cautions(Notice { indicative, supposed_close, terms, currency, .. }: &Notice) -> String {
    let cautions = [
        indicative.then(|| "The action has not run, so this notice may change.".to_owned()),
        terms.provisional.then(|| "Its terms are not final.".to_owned()),
        supposed_close.map(|close| {
            format!(
                "The figures suppose a close of {}. The run will use the official close of the last day to trade.",
                currency.show(close)
            )
        }),
    ];
    Vec::from_iter(cautions.into_iter().flatten()).join(" ")
}

fn effects(Notice { examples, baskets, dividend, passed_on_by, currency, .. }: &Notice) -> Vec<String> {
    let mut effects = Vec::from_iter(examples.iter().map(|example| in_words(example, *currency)));
    if effects.is_empty() {
        effects.push("No position, strike or size is adjusted.".into());
    }
    for basket in baskets {
        effects.extend(
            basket
                .after
                .iter()
                .map(|after| format!("Each contract of {} then delivers {after}.", basket.contract)),
        );
    }
    if let Some(dividend) = dividend.filter(|_| !passed_on_by.is_empty()) {
        let contracts = Vec::from_iter(passed_on_by.iter().map(ToString::to_string)).join(", ");
        effects.push(format!(
            "In the futures and CFDs of {contracts}, each short pays the dividend of {} a share, and each long receives it.",
            currency.show(dividend)
        ));
    }
    effects
}

fn in_words(
    Example { series, size, to_size, before, entitlement, whole }: &Example,
    currency: Currency,
) -> String {
    let struck = series.strike.map(|strike| format!(" with a strike of {strike}")).unwrap_or_default();
    let held = format!(
        "Take a long position of {before} in the {} {}{struck}, on {size} shares each.",
        series.contract, series.kind
    );
    let Some((to_contract, to_size)) = series.to_contract.as_ref().zip(*to_size) else {
        let price = currency.show(series.close_out_price.unwrap_or_default());
        return format!("{held} It is closed out at {price} for each share.");
    };
    let struck = series.to_strike.map(|strike| format!(" with a strike of {strike}")).unwrap_or_default();
    let becomes = format!("It becomes {whole} in {to_contract}{struck}, on {to_size} shares each.");
    if entitlement.0 == whole.to_string() {
        return format!("{held} {becomes}");
    }
    format!(
        "{held} {becomes} Its exact entitlement is {}. The contracts that such fractions add up to go to the holders with the largest, so it may get one more.",
        entitlement.0
    )
}

fn nominations(notice: &Notice) -> String {
    let Some(deadline) = notice.nominate_before else { return String::new() };
    format!(
        "Each client's new position is opened in its own account. A member that wants them all in its principal account must nominate that account before {deadline}."
    )
}
