//! Files of settlement prices, and of holders' instructions for an expiry.

use super::{
    read_holder,
    series::{self, SeriesReader},
    size::SizeReader,
};
use crate::{
    domain::{
        Date, Invalid, Quantity,
        event::{
            Choice, Instruction,
            input::{SeriesPrice, TableKind},
        },
        refusal::Refusal,
    },
    formats::{
        Upload,
        table::{self, Cell, Cells, Form, Options, Parsed, Wanted, is_among, key},
    },
};

pub fn prices(upload: &Upload, options: &Options) -> Result<Parsed<SeriesPrice>, Refusal> {
    let forms = [Form { required: &["date", series::REQUIRED, "price"], optional: &series::OPTIONAL }];
    table::open(upload, options, &Wanted { table: TableKind::Prices, forms: &forms }, |table| {
        let [date, contract, price] = table.columns(["date", "contract", "price"]);
        let mut series = SeriesReader::new(table);
        let mut sizes = SizeReader::new(table);
        let mut read_price = |cells: &Cells| -> Result<SeriesPrice, Refusal> {
            let date = cells.required(date, Cell::date)?;
            let series = series.read(cells, date)?;
            sizes.record_size(cells, series.contract(), Quantity::default())?;
            Ok(SeriesPrice { date, series, price: cells.required(price, Cell::number)? })
        };
        let rows = table.read(&|_| None, |cells| match read_price(cells) {
            Ok(row) => Ok(Ok(row)),
            Err(refusal) => match cells.optional(contract, Cell::code) {
                Ok(Some(code)) => Ok(Err((code, refusal))),
                _ => Err(refusal),
            },
        })?;
        Ok(sizes.finish(rows.separate_errors()))
    })
}

pub fn instructions(upload: &Upload, options: &Options) -> Result<Parsed<Instruction>, Refusal> {
    let optional = [&["quantity"], &series::OPTIONAL[..]].concat();
    let forms =
        [Form { required: &["member", "account", series::REQUIRED, "instruction"], optional: &optional }];
    table::open(upload, options, &Wanted { table: TableKind::Instructions, forms: &forms }, |table| {
        let [member, account, instruction, quantity] =
            table.columns(["member", "account", "instruction", "quantity"]);
        let mut series = SeriesReader::new(table);
        let mut sizes = SizeReader::new(table);
        let rows = table.read(&|_| None, |cells| {
            let series = series.read(cells, options.day.unwrap_or(Date::MAX))?;
            if !series.kind().is_option() {
                return Err(Refusal::bad_value("kind", Invalid("only a call or a put is exercised".into())));
            }
            let quantity = cells.optional(quantity, Cell::number)?.map(above_zero).transpose()?;
            Ok(Instruction {
                holder: read_holder(cells, [member, account])?,
                choice: cells.required(instruction, choice)?,
                quantity: quantity
                    .map(|it| sizes.convert_quantity(cells, series.contract(), it))
                    .transpose()?,
                series,
            })
        })?;
        Ok(sizes.finish(rows))
    })
}

fn choice(cell: Cell) -> Result<Choice, Invalid> {
    match key(cell.text) {
        word if is_among(&word, "abandon donotexercise") => Ok(Choice::Abandon),
        word if is_among(&word, "exercise insist") => Ok(Choice::Exercise),
        _ => Err(cell.invalid("is neither abandon nor exercise")),
    }
}

fn above_zero(quantity: Quantity) -> Result<Quantity, Refusal> {
    if quantity.is_long() {
        return Ok(quantity);
    }
    let fault =
        Invalid::text(&quantity.to_string(), "must be above zero; leave it empty for the whole position");
    Err(Refusal::bad_value("quantity", fault))
}
