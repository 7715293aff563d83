//! One page of a list of any length, and its count.

use serde_json::Value;

use super::Asked;
use crate::{
    commands::Input,
    domain::Seq,
    web::{
        call::Call,
        html::{Cells, Count, PAGE_ROWS, Paging, SortKey},
        problem::Result,
    },
};

/// A longer list is counted only on request, so that its first page stays quick.
const COUNTED: usize = 1000;

pub struct Window {
    pub rows: Vec<Vec<Value>>,
    pub count: Count,
}

/// Every page shows the ledger as it was at the first. The links between them say where its head then was.
pub async fn fetch(call: &Call, asked: &Asked, paging: &mut Paging) -> Result<Window> {
    let mut input = asked.input.clone();
    if asked.list.field("known_at").is_some() && !input.has("known_at") {
        let head = match call.query.read::<Option<Seq>>("head")? {
            Some(head) => head,
            None => call.ledger.head().await?,
        };
        input.set("known_at", head.0);
        paging.kept.push(("head", head.to_string()));
    }
    let counted = call.query.text("count");
    let window = match (paging.sort, counted.as_deref()) {
        (None, None) => first_rows(call, asked, input, paging, COUNTED).await?,
        (None, Some(count)) if count != "all" => {
            let window = first_rows(call, asked, input, paging, 0).await?;
            Window { count: count.parse().map_or(window.count, Count::Exact), ..window }
        }
        _ => of_all_rows(call, asked, input, paging).await?,
    };
    if let (Count::Exact(count), Some(_)) = (window.count, counted) {
        paging.kept.push(("count", count.to_string()));
    }
    Ok(window)
}

async fn first_rows(
    call: &Call,
    asked: &Asked,
    input: Input,
    paging: &Paging,
    at_least: usize,
) -> Result<Window> {
    let page = (asked.lister.page)(input, &call.ledger, at_least.max(paging.skipped() + PAGE_ROWS)).await?;
    let count =
        if page.next.is_some() { Count::Over(page.items.len()) } else { Count::Exact(page.items.len()) };
    let shown = page.items.into_iter().skip(paging.skipped()).take(PAGE_ROWS);
    Ok(Window { rows: shown.map(|item| asked.lister.cells(&item)).collect(), count })
}

/// It keeps only the rows that could still be on this page or before it.
async fn of_all_rows(call: &Call, asked: &Asked, input: Input, paging: &Paging) -> Result<Window> {
    let wanted = paging.skipped() + PAGE_ROWS;
    let is_descending = paging.sort.is_some_and(|sort| sort.is_descending);
    let keep_first = |rows: &mut Vec<((SortKey, usize), Vec<Value>)>| {
        rows.sort_by(|(one, _), (other, _)| if is_descending { other.cmp(one) } else { one.cmp(other) });
        rows.truncate(wanted);
    };
    let mut rows = Vec::new();
    let mut count = 0;
    let mut take = |cells: Vec<Value>| {
        let key = paging
            .sort
            .map_or(SortKey::Null, |sort| Cells(asked.lister.columns, &cells).sort_key(sort.column));
        rows.push(((key, count), cells));
        count += 1;
        if rows.len() >= 2 * wanted {
            keep_first(&mut rows);
        }
        Ok(())
    };
    (asked.lister.each)(input, &call.ledger, &mut take).await?;
    keep_first(&mut rows);
    Ok(Window {
        rows: rows.into_iter().skip(paging.skipped()).map(|(_, cells)| cells).collect(),
        count: Count::Exact(count),
    })
}
