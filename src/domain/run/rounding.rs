//! What rounding gave to the longs of a series, or took from them.

use super::value::last_close;
use crate::domain::{
    Kind, Price, Ratio,
    book::Book,
    event::{Adjustment, Run},
    refusal::Refusal,
};

/// What the longs hold after the run, less what an exact adjustment would have given them.
pub fn rounding(book: &Book, run: &Run, adjustment: &Adjustment) -> Result<(Ratio, Option<Ratio>), Refusal> {
    let Adjustment { from, to: Some(to), before, after, .. } = adjustment else {
        return Ok((Ratio::whole(0), Some(Ratio::whole(0))));
    };
    let shares_before = before.exact() * book.contract(from.contract())?.listing.size.exact();
    let shares_after = after.exact() * book.contract(to.contract())?.listing.size.exact();
    let value = last_close(book, run)?.map(|worth| worth.price).map(|close| {
        let side = Ratio::whole(if from.kind() == Kind::Put { -1 } else { 1 });
        let worth_before = &shares_before * (close.exact() - from.strike().unwrap_or_default().exact());
        // A future counts as an option with a strike of zero, which is adjusted exactly.
        let new_strike = to.strike().map_or(run.treatment.ex_price(Price::ZERO), Price::exact);
        let worth_after = &shares_after * (run.treatment.ex_price(close) - new_strike);
        (worth_after - worth_before) * side
    });
    Ok((shares_after - shares_before / run.ratio(), value))
}
