//! Rows of positions that may count the same contracts as other rows do.

use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::{
    domain::{Holder, Member, Quantity, Series, event::input::Position, refusal::TableWarning},
    formats::table::{Rows, Table},
};

/// The rows of one series that are marked as totals, and what its other rows leave unbalanced.
#[derive(Default)]
struct Marked {
    rows: Vec<(u32, Position)>,
    imbalance: Quantity,
}

/// A row marked as a total is a holder's, if its series balances only with it.
pub fn take_totals_that_are_accounts(
    table: &Table,
    rows: &mut Rows<Position>,
    totals: Vec<(u32, Position)>,
    is_checked: impl Fn(&Holder) -> bool,
) {
    let mut by_series: BTreeMap<Series, Marked> = BTreeMap::new();
    for (line, total) in totals {
        by_series.entry(total.series.clone()).or_default().rows.push((line, total));
    }
    for (_, row) in &rows.taken {
        if let Some(marked) = by_series.get_mut(&row.series) {
            marked.imbalance += row.quantity;
        }
    }
    for marked in by_series.into_values().filter(|marked| !marked.imbalance.is_zero()) {
        let mut disagreeing = marked.rows.clone();
        disagreeing.retain(|(line, _)| rows.totals.get(line).is_some_and(Option::is_some));
        let balances = |totals: &Vec<(u32, Position)>| {
            totals.iter().map(|(_, row)| row.quantity).sum::<Quantity>() == -marked.imbalance
        };
        for (line, row) in [disagreeing, marked.rows].into_iter().find(balances).unwrap_or_default() {
            if is_checked(&row.holder) {
                table.warn_of_line(line, TableWarning::TotalAsAccount { holder: row.holder.clone() });
            }
            rows.totals.remove(&line);
            rows.left_out.totals -= 1;
            rows.taken.push((line, row));
        }
    }
    rows.taken.sort_by_key(|(line, _)| *line);
}

/// Warns of an account such as `ALL` whose quantity is the sum of its member's other accounts.
pub fn warn_of_unmarked_totals(table: &Table, rows: &Rows<Position>, is_checked: impl Fn(&Holder) -> bool) {
    let is_suspect =
        |row: &Position| !row.quantity.is_zero() && may_name_total(&row.holder) && is_checked(&row.holder);
    let suspects: Vec<&(u32, Position)> = rows.taken.iter().filter(|(_, row)| is_suspect(row)).collect();
    if suspects.is_empty() || table.options.no_totals {
        return;
    }
    let mut sums: HashMap<(&Member, &Series), MemberSums> = HashMap::default();
    for (_, row) in &rows.taken {
        let sums = sums.entry((row.holder.member(), &row.series)).or_default();
        sums.all_rows += row.quantity;
        if !is_suspect(row) {
            sums.unsuspected_rows += row.quantity;
        }
    }
    for (line, row) in suspects {
        // Another suspect may be an account, or a second total.
        let MemberSums { all_rows, unsuspected_rows } = sums[&(row.holder.member(), &row.series)];
        if [all_rows - row.quantity, unsuspected_rows].contains(&row.quantity) {
            table.warn_of_line(*line, TableWarning::MayBeTotal { holder: row.holder.clone() });
        }
    }
}

#[derive(Clone, Copy, Default)]
struct MemberSums {
    all_rows: Quantity,
    unsuspected_rows: Quantity,
}

/// Whether the account's code has a word for a total, or no word at all, as `*` does.
fn may_name_total(holder: &Holder) -> bool {
    #[rustfmt::skip]
    const WORDS: [&str; 17] = [
        "ALL", "NET", "NETT", "GROSS", "TOT", "TTL", "SUBTOT", "SUM", "SUMMARY", "AGG", "AGGREGATE", "AGGREGATED",
        "COMBINED", "CONSOLIDATED", "OVERALL", "ROLLUP", "OMNIBUS",
    ];
    let account = holder.account().as_str();
    let mut words = account.split(|letter: char| !letter.is_alphanumeric());
    words.any(|word| WORDS.contains(&word) || word.contains("TOTA"))
        || matches!(account, "C/F" | "B/F")
        || !account.contains(char::is_alphanumeric)
}
