//! What a correction or a proposal does.

use std::fmt::Display;

use super::counted;
use crate::{
    domain::{
        Currency, Member, Money, Quantity,
        correct::effect::{Difference, Effect, MoneyRow, RedoneRow},
    },
    formats::document::{Block, Document, Json, LongTable, Table},
};

row!(MemberRow { member: Member, positions: usize, gains: Quantity, losses: Quantity, net: Quantity });

row!(MemberMoneyRow { member: Member, gains: Money, losses: Money, net: Money, cash: Money });

/// It takes the long lists out of the effect. Without `lists_changes`, the summary is to say all.
pub fn effect(effect: &mut Effect, lists_changes: bool, currency: Currency) -> Document {
    let totals = by_member(&effect.differences);
    let differences = LongTable::of(std::mem::take(&mut effect.differences));
    let in_money = money_by_member(&effect.money);
    let money = LongTable::of(std::mem::take(&mut effect.money));
    let long_tables = vec![("differences", differences.clone()), ("money", money.clone())];
    let json = Json { long_tables, ..Json::default() };
    let runs: Vec<RedoneRow> = effect.runs.iter().cloned().map(RedoneRow::from).collect();
    Document { json, ..Document::default() }
        .section(&effect.summary, lines(if lists_changes { &effect.changes } else { &[] }))
        .section("Runs, with R as it was and as it is", Block::Table(Table::of(&runs)))
        .section("Contract sizes", Block::Table(Table::of(&effect.contracts)))
        .section("The strikes that runs give", Block::Table(Table::of(&effect.strikes)))
        .section("What baskets deliver", Block::Table(Table::of(&effect.baskets)))
        .section("Close-out prices", Block::Table(Table::of(&effect.close_out_prices)))
        .section("Carried", lines(&effect.carried))
        .section(
            "Terminations that no longer hold, and are dropped",
            Block::Table(Table::of(&effect.dropped_terminations)),
        )
        .section("Totals by member, in contracts", Block::Table(Table::of(&totals)))
        .section("Who gains and who loses", Block::LongTable(differences))
        .section(&format!("Totals by member, in {}", currency.name()), Block::Table(Table::of(&in_money)))
        .section(
            &format!("Who gains and who loses in {}, by rounding and in cash", currency.name()),
            Block::LongTable(money),
        )
}

/// `0 positions and 1 contract`.
pub fn changed(effect: &Effect) -> String {
    let positions = counted(effect.differences.len(), "position");
    match &others(effect)[..] {
        [] => positions,
        [more @ .., last] => format!("{} and {last}", [&[positions], more].concat().join(", ")),
    }
}

/// A count of each other sort of thing that changes.
fn others(effect: &Effect) -> Vec<String> {
    let counts = [
        (effect.contracts.len(), "contract"),
        (effect.strikes.len(), "strike"),
        (effect.baskets.len(), "basket"),
        (effect.close_out_prices.len(), "close-out price"),
    ];
    let counts = counts.into_iter().filter(|(count, _)| *count > 0).map(|(count, noun)| counted(count, noun));
    let paid = effect.cash_changes().count();
    counts.chain((paid > 0).then(|| format!("the cash of {}", counted(paid, "holder")))).collect()
}

fn lines(items: &[impl Display]) -> Block {
    Block::List(items.iter().map(ToString::to_string).collect())
}

/// The differences are in the order of their members.
fn by_member(differences: &[Difference]) -> Vec<MemberRow> {
    let total = |rows: &[Difference]| {
        let gains: Quantity = rows.iter().map(|row| (row.after - row.before).long_part()).sum();
        let net: Quantity = rows.iter().map(|row| row.after - row.before).sum();
        MemberRow {
            member: rows[0].holder.member().clone(),
            positions: rows.len(),
            gains,
            losses: net - gains,
            net,
        }
    };
    differences.chunk_by(|a, b| a.holder.member() == b.holder.member()).map(total).collect()
}

/// Likewise. `cash` is the part of `net` that is paid.
fn money_by_member(rows: &[MoneyRow]) -> Vec<MemberMoneyRow> {
    let total = |rows: &[MoneyRow]| {
        let gains: Money = rows.iter().map(|row| row.gain.gain()).sum();
        let net: Money = rows.iter().map(|row| row.gain).sum();
        let cash = rows.iter().map(|row| row.cash_after - row.cash_before).sum();
        MemberMoneyRow { member: rows[0].member.clone(), gains, losses: net - gains, net, cash }
    };
    rows.chunk_by(|a, b| a.member == b.member).map(total).collect()
}
