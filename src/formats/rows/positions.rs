//! A file of positions.

use super::{
    read_holder, repeats,
    series::{self, SeriesReader},
    shared::Shared,
    side::Signed,
    size::SizeReader,
    sums,
};
use crate::{
    domain::{
        Date, Holder, Member,
        event::input::{Position, TableKind},
        refusal::{Refusal, TableWarning},
    },
    formats::{
        Upload,
        table::{self, Cell, Cells, Form, Options, Parsed, Table, Wanted, key},
    },
};

/// If `owner` is given, only its rows are checked for ambiguity, and a file with no member column is its own.
pub fn positions(
    upload: &Upload,
    options: &Options,
    owner: Option<&Member>,
) -> Result<Parsed<Position>, Refusal> {
    let required = ["member", "account", series::REQUIRED, "quantity | long short"];
    let optional = [&["member", "side"], &series::OPTIONAL[..]].concat();
    let forms = [Form { required: &required[usize::from(owner.is_some())..], optional: &optional }];
    table::open(upload, options, &Wanted { table: TableKind::Positions, forms: &forms }, |table| {
        let [member, account] = table.columns(["member", "account"]);
        let is_checked = |holder: &Holder| owner.is_none_or(|owner| holder.member() == owner);
        let owner = owner.filter(|_| !table.has(member));
        let signed = quantity_columns(table);
        let mut holders = Shared::default();
        let mut series = SeriesReader::new(table);
        let mut sizes = SizeReader::new(table);
        let mut read = |cells: &Cells| {
            let holder = holders.get(cells, [member, account], |cells, columns| match owner {
                Some(owner) => Ok(Holder::new(owner.clone(), cells.required(account, Cell::code)?)),
                None => read_holder(cells, columns),
            })?;
            cells.set_checked(cells.is_checked() && is_checked(&holder));
            let series = series.read(cells, options.day.unwrap_or(Date::MAX))?;
            let quantity = sizes.convert_quantity(cells, series.contract(), signed.read(cells)?)?;
            Ok(Position { holder, series, quantity })
        };
        let mut rows = table.read(&|cells| signed.read(cells).ok(), &mut read)?;
        if !rows.totals.is_empty() {
            let totals = table.read_lines(|line| rows.totals.contains_key(&line), read)?;
            sums::take_totals_that_are_accounts(table, &mut rows, totals, is_checked);
        }
        sums::warn_of_unmarked_totals(table, &rows, is_checked);
        repeats::check_repeats(table, &rows, is_checked)?;
        Ok(sizes.finish(rows))
    })
}

fn quantity_columns(table: &Table) -> Signed {
    let [mut quantity, side, mut long, short] = table.columns(["quantity", "side", "long", "short"]);
    let is_volume = key(table.heading(quantity)) == "volume" && !quantity.is_mapped;
    let absent = quantity.absent();
    if is_volume && table.has(long) && table.has(short) {
        quantity = absent;
    } else if quantity.is_mapped && table.has(short) && !table.has(long) {
        // The user has named the long column as the quantity.
        (long, quantity) = (quantity, absent);
    } else if is_volume {
        table.warn(TableWarning::VolumeAsPosition { file: table.file_name().into() });
    }
    // A long alone says nothing of a short row.
    Signed { quantity, side, pair: if table.has(short) { [long, short] } else { [absent; 2] } }
}
