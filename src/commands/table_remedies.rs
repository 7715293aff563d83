//! The reader options that resolve each diagnostic about a table.

use super::suggestion::{Suggestion, again, run};
use crate::domain::{
    DealKind,
    refusal::{TableOption, TableWarning},
};

pub fn for_warning(warning: &TableWarning) -> Vec<Suggestion> {
    use TableWarning::*;
    match warning {
        // An option cannot name a column that has no header.
        ValueNotUnderstood { heading, .. } if heading.is_empty() => Vec::new(),
        ValueNotUnderstood { heading, value } => vec![
            again("leave such rows out").with("where", [format!("{heading}!={value}")]),
            ignore_column(heading),
        ],
        CounterpartyReplaced { heading, .. }
        | SettlementCycleIgnored { heading, .. }
        | SeriesAmbiguous { heading, .. } => {
            vec![ignore_column(heading)]
        }
        HiddenRows { .. } => {
            vec![again("leave them").with("hidden", "leave"), again("take them").with("hidden", "take")]
        }
        UnitInTitle { column: "strike", .. } | StrikeUnitUnclear { .. } => {
            vec![again("state the unit of its strikes").asking("strike_unit").with_pattern("UNIT".into())]
        }
        UnitInTitle { .. } => {
            vec![again("state the unit of its prices").asking("price_unit").with_pattern("UNIT".into())]
        }
        TitleNotUnderstood { title, .. } => vec![again("skip that title").with("ignore_title", [title])],
        MayBeRounded { .. } => vec![again("read such numbers as exact").with("exact_exponents", true)],
        AllPurchases { .. } => vec![
            table_option(&TableOption::Map("side")),
            again("state that a sale would be negative").with("signed_quantities", true),
        ],
        QuantitiesMayBeShares { .. } => vec![
            again("read them as contracts").with("quantity_unit", "contracts"),
            again("divide them by the size").with("quantity_unit", "shares"),
        ],
        PositionAmbiguous { heading, .. } => vec![ignore_column(heading), add_repeats()],
        PositionRepeated { .. } | PositionInTwoSections { .. } => vec![add_repeats()],
        VolumeAsPosition { .. } => vec![table_option(&TableOption::Map("quantity"))],
        RivalHeading { column, .. } => vec![table_option(&TableOption::Map(column))],
        CancelledDealStands { id, .. } => vec![run("correct", "take it back").with("bust", [id])],
        TotalAsAccount { .. } => vec![again("say that the file has no totals").with("no_totals", true)],
        MayBeTotal { holder } => vec![
            again("leave such rows out").with("where", [format!("account!={}", holder.account())]),
            again("say that the file has no totals").with("no_totals", true),
        ],
        DealCountedOnce { kind, .. } => {
            vec![build_id(*kind), again("book such rows once").with("drop_duplicates", true)]
        }
        NoRowKept { .. } => Vec::new(),
    }
}

fn ignore_column(heading: &str) -> Suggestion {
    again("pass the column over").with("ignore", [heading])
}

fn add_repeats() -> Suggestion {
    again("add up all such rows").with("add_repeats", true)
}

pub fn build_id(kind: DealKind) -> Suggestion {
    let pattern = format!("{}=HEADING+HEADING", kind.id_column());
    again("build the id from several columns").asking("map").with_pattern(pattern)
}

pub fn table_option(option: &TableOption) -> Suggestion {
    match option {
        TableOption::Map(column) => {
            again("name its heading").asking("map").with_pattern(format!("{column}=HEADING"))
        }
        TableOption::Sheet => again("name the sheet").asking("sheet"),
        TableOption::Dates(order) if order == "dmy" => again("read the day first").with("dates", order),
        TableOption::Dates(order) if order == "mdy" => again("read the month first").with("dates", order),
        TableOption::Dates(order) => again("read the year first").with("dates", order),
        TableOption::Decimal(mark) if mark == "comma" => {
            again("read a comma as the decimal mark").with("decimal", mark)
        }
        TableOption::Decimal(mark) => again("read a point as the decimal mark").with("decimal", mark),
        TableOption::Where(condition) => again("keep only the rows that stand").with("where", [condition]),
        TableOption::Ignore(Some(heading)) => ignore_column(heading),
        TableOption::Ignore(None) => again("pass a column over").asking("ignore"),
        TableOption::IgnoreTitle(text) => again("skip such a line").with("ignore_title", [text]),
        TableOption::NoQuotes => again("read a quote as an ordinary character").with("no_quotes", true),
        TableOption::Against => again("name one holder for the other side").asking("against"),
        TableOption::TrailerCountsLines => {
            again("take the count to include the header").with("trailer", "lines")
        }
    }
}
