//! What a run does.

use crate::{
    domain::{
        Date, if_dated,
        run::RunReport,
        terms::{Figure, Source, Terms},
    },
    formats::document::{Block, Document, Table, plain},
};

/// The formula with its numbers, then each series before and after.
pub fn run(report: &RunReport, is_preview: bool) -> Document {
    let action = &report.action;
    let currency = report.currency.name();
    let document = Document::with_table(Table::of(&report.series))
        .block(heading(report))
        .block(formula(&report.formula));
    let (heading, unused): (_, &[&str]) = match report.method {
        Some(_) => (
            format!(
                "Open interest before and after, and what rounding gave to the longs: in shares, and in {currency} (options as if exercised)"
            ),
            &["close_out_price"],
        ),
        None => (
            format!("Closed out, in {currency} per share"),
            &["to_contract", "to_strike", "rounding_shares", "rounding_value"],
        ),
    };
    let document = with_source(document, report)
        .section("New contracts", Block::Table(Table::of(&report.contracts)))
        .section("What each basket delivers", Block::Table(Table::of(&report.baskets)))
        .section(&heading, Block::Table(Table::of(&report.series).without(unused)))
        .section(
            "Where new positions land: in the principal account, or else with each client",
            Block::Table(Table::of(&report.nominations)),
        )
        .section(&format!("In {currency}, at the prices of LDT, or else at the last close"), money(report))
        .section("The holders most affected", Block::Table(Table::of(&report.gains.most_affected)));
    let effect = adjusted(report);
    document.outcome(match (report.already_applied, is_preview) {
        (true, _) => format!("{action} was already applied ({effect}); nothing changed."),
        (false, true) => format!("Preview only ({effect}); nothing is saved."),
        (false, false) => format!("Applied {action}: {effect}."),
    })
}

fn money(RunReport { gains, series, method, cash_paid, .. }: &RunReport) -> Block {
    let mut facts = Vec::new();
    if gains.unvalued_series < series.len() {
        facts.push(("gross gains", gains.gross_gains.to_string()));
        facts.push(("gross losses", gains.gross_losses.to_string()));
    }
    if gains.unvalued_series > 0 {
        facts.push(("left out", format!("{} series with no price", gains.unvalued_series)));
    }
    if !cash_paid.is_zero() {
        facts.push(("cash paid", cash_paid.to_string()));
    }
    if method.is_some() && !series.is_empty() {
        facts.push(("booked at", "a value of zero, for each close-out, reopen and added contract".into()));
    }
    Block::Facts(facts.into_iter().map(|(name, value)| (name.into(), value)).collect())
}

/// `3 series adjusted`.
pub fn adjusted(report: &RunReport) -> String {
    let adjusted = match report.outcome {
        "adjusted" => format!("{} series adjusted", report.series.len()),
        _ => "no adjustment".into(),
    };
    if report.cash_paid.is_zero() {
        adjusted
    } else {
        format!("{adjusted}, {} paid", report.currency.show(report.cash_paid))
    }
}

pub fn runs(reports: &[RunReport], is_preview: bool) -> Document {
    let table = Table::of(reports.iter().flat_map(|report| &report.series));
    let blocks = reports.iter().flat_map(|report| run(report, is_preview).blocks).collect();
    let document = Document { table: Some(table), blocks, ..Document::default() };
    if reports.is_empty() { document.outcome("No action is due; nothing changed.") } else { document }
}

pub fn formula(figures: &[Figure]) -> Block {
    let line = |Figure { name, rule, numbers, value }: &Figure| {
        let word = |word: &str| {
            if ["top", "irv", "csm"].contains(&word) { word.to_uppercase() } else { word.into() }
        };
        let name = name.split('_').map(word).collect::<Vec<_>>().join(" ");
        let steps = [rule, numbers, value].into_iter().filter(|step| !step.is_empty());
        (name, steps.map(|step| format!("= {step}")).collect::<Vec<_>>().join(" "))
    };
    Block::Facts(figures.iter().map(line).collect())
}

pub(super) fn heading(report: &RunReport) -> Block {
    Block::Heading(title(report))
}

pub(super) fn title(RunReport { action, kind, share, ldt, ex_date, rulebook, .. }: &RunReport) -> String {
    let under = if rulebook.is_jse() { String::new() } else { format!(", rulebook {rulebook}") };
    format!("{action}: {} on {share}, LDT {ldt}, ex-date {ex_date}{under}", kind.replace('_', " "))
}

pub(super) fn with_source(document: Document, report: &RunReport) -> Document {
    let Some(notice) = &report.source else { return document };
    document.section(
        &format!("From {}, SHA-256 {}", notice.name, notice.sha256),
        source(notice, &report.terms, report.ldt),
    )
}

/// Each value of the terms beside the notice's words for it.
pub fn source(source: &Source, terms: &Terms, ldt: Date) -> Block {
    let mut terms = serde_json::json!(terms);
    terms["ldt"] = serde_json::json!(if_dated(ldt));
    let words = source
        .words
        .iter()
        .map(|(key, words)| (format!("{key} {}", plain(&terms[key])), format!("\"{words}\"")));
    Block::Facts(words.collect())
}
