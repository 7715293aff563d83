//! One row's cells as values.

use std::{cell::RefCell, str::FromStr};

use super::{
    DecimalMark, Table,
    date::{self, ORDERS, Reading},
    fields::{Holds, is_among, key},
    grid::Grid,
    header::Column,
    number::{self, Digits, Fit, Spelled},
    record::{Record, Stored},
    unit::{self, Unit},
};
use crate::domain::{
    Date, DealId, Invalid, Kind, Price, Shares, parse_date,
    refusal::{Refusal, TableOption, TableWarning},
};

/// The digits that a spreadsheet keeps of a number.
const KEPT_DIGITS: usize = 15;
/// What a spreadsheet saves in place of a formula that failed.
const ERRORS: &str = "#N/A #REF! #VALUE! #NAME? #DIV/0! #NULL! #NUM!";

pub struct Cells<'a> {
    pub(super) table: &'a Table<'a>,
    pub(super) record: &'a Record,
    is_checked: std::cell::Cell<bool>,
    /// Reported once the row is read, if it is a checked record.
    warnings: RefCell<Vec<TableWarning>>,
}

/// A cell that is not empty. Each method reads it as one type of value.
pub struct Cell<'a> {
    table: &'a Table<'a>,
    row: &'a Cells<'a>,
    column: Column,
    stored: Stored,
    pub text: &'a str,
}

/// Why a cell cannot be read, and the options that would settle it, if any would.
pub struct BadCell {
    fault: Invalid,
    options: Vec<TableOption>,
}

impl From<Invalid> for BadCell {
    fn from(fault: Invalid) -> Self {
        Self { fault, options: Vec::new() }
    }
}

impl<'a> Cells<'a> {
    pub(super) fn new(table: &'a Table<'a>, record: &'a Record) -> Self {
        Self { table, record, is_checked: false.into(), warnings: RefCell::default() }
    }

    /// Whether the command uses this row. A row that it does not use causes no warning.
    pub fn is_checked(&self) -> bool {
        self.is_checked.get()
    }

    pub fn set_checked(&self, is_checked: bool) {
        self.is_checked.set(is_checked);
    }

    pub fn warn(&self, warning: TableWarning) {
        self.warnings.borrow_mut().push(warning);
    }

    pub fn warning_count(&self) -> usize {
        self.warnings.borrow().len()
    }

    pub(super) fn into_warnings(self) -> impl Iterator<Item = TableWarning> {
        // A cell may have been read twice.
        let mut warnings = self.warnings.into_inner();
        warnings.dedup();
        warnings.into_iter()
    }

    pub fn line(&self) -> u32 {
        self.record.line
    }

    /// Empty where the file lacks the column.
    pub fn text(&self, column: Column) -> &'a str {
        column.place.map_or("", |place| self.record.text(place))
    }

    /// A deal's id, from its own column or built from several.
    pub fn id(&self, column: Column) -> Result<DealId, Refusal> {
        let header = &self.table.header;
        if header.id_parts.is_empty() {
            return self.required(column, Cell::code);
        }
        let mut parts = Vec::new();
        for place in &header.id_parts {
            // A date is always spelt one way, so that the id outlives a change in the sender's format.
            let date =
                header.columns.iter().find(|other| other.place == Some(*place) && other.holds == Holds::Date);
            let date = date.and_then(|column| self.optional(*column, Cell::date).ok().flatten());
            let part = Column { place: Some(*place), ..column };
            parts.push(match date {
                Some(date) => date.to_string(),
                None => self.required(part, Cell::id_part)?,
            });
        }
        parts.join("/").parse().map_err(|fault| Refusal::bad_value(column.name, fault))
    }

    pub fn optional<'row, T, E: Into<BadCell>>(
        &'row self,
        column: Column,
        read: impl FnOnce(Cell<'row>) -> Result<T, E>,
    ) -> Result<Option<T>, Refusal> {
        let Some(place) = column.place else { return Ok(None) };
        let value = match (self.record.text(place), self.record.stored(place)) {
            ("", _) => return Ok(None),
            (text, Stored::Error) => Err(Invalid::text(text, "is no value; fix the workbook's cell").into()),
            (text, stored) => {
                read(Cell { table: self.table, row: self, column, stored, text }).map_err(Into::into)
            }
        };
        match value {
            Ok(value) => Ok(Some(value)),
            Err(BadCell { fault, options }) if options.is_empty() => {
                Err(Refusal::bad_value(column.name, fault))
            }
            Err(BadCell { fault, options }) => {
                Err(Refusal::UnclearValue { name: column.name.into(), fault, options })
            }
        }
    }

    pub fn required<'row, T, E: Into<BadCell>>(
        &'row self,
        column: Column,
        read: impl FnOnce(Cell<'row>) -> Result<T, E>,
    ) -> Result<T, Refusal> {
        self.optional(column, read)?
            .ok_or_else(|| Refusal::bad_value(column.name, Invalid("is empty; fill it in".into())))
    }

    /// The contract size in an unmapped column, if it has one. `1,000` is a thousand, as in a quantity.
    pub fn parse_size(&self, column: Column) -> Option<Shares> {
        let parse = |holds| self.required(Column { holds, ..column }, Cell::number).ok();
        parse(Holds::Quantity).or_else(|| parse(Holds::Shares))
    }

    /// Applies the declared strike unit to a `strike` that only the series' name gives.
    pub fn scale_named_strike(&self, strike: Price) -> Result<Price, Refusal> {
        match self.table.declared_units.strike {
            Some(Unit::Minor) => {
                format!("{strike}c").parse().map_err(|fault| Refusal::bad_value("strike", fault))
            }
            Some(_) => Ok(strike),
            None => {
                if strike.decimal().is_integer() {
                    self.check_title_unit("strike");
                }
                Ok(strike)
            }
        }
    }

    /// Warns if a title gives a unit to `column`, whose value in this row has none. A title is never applied.
    fn check_title_unit(&self, column: &'static str) {
        if let Some(title) = self.table.preamble.unit_statements.find_other_unit(column) {
            self.warn(TableWarning::UnitInTitle {
                file: self.table.file_name().into(),
                line: title.line,
                title: title.to_excerpt(),
                currency: self.table.market().currency,
                column,
            });
        }
    }

    /// What the row's currency and unit say together, and the cell that says it.
    fn unit(&self) -> Option<(Unit, &'a str)> {
        let [currency, unit] = self.table.columns(unit::COLUMNS).map(|column| self.text(column));
        let market = self.table.market();
        let of_currency =
            Unit::named_by(currency, market).or((!currency.is_empty()).then_some(Unit::Foreign));
        let both = [of_currency.zip(Some(currency)), Unit::named_by(unit, market).zip(Some(unit))];
        both.into_iter().flatten().max_by_key(|(unit, _)| *unit as u8)
    }

    /// Beside a price in cents, a strike with no unit of its own could be in either. `strike` is how it was taken,
    /// from its column or from a series' name. It is in doubt if it would be the more usual number in the other unit.
    pub fn is_unit_in_doubt(&self, column: Column, strike: Price) -> bool {
        let text = self.text(column);
        let has_unit =
            !text.is_empty() && Spelled::new(text, self.table.market()).unit.or(column.unit).is_some();
        if has_unit || self.table.declared_units.strike.is_some() {
            return false;
        }
        let decimals = strike.decimal().normalize().scale();
        match (self.unit(), self.table.header.column("price").unit) {
            (Some((Unit::Minor, _)), _) if !text.is_empty() => decimals > 2,
            (Some((Unit::Minor, _)), _) | (_, Some(Unit::Minor)) => decimals == 0,
            _ => false,
        }
    }

    /// Fills `key` so that two rows with equal keys have equal values in these columns.
    pub fn key(&self, columns: &[Column], key: &mut Vec<u8>) {
        key.clear();
        for place in columns.iter().filter_map(|column| column.place) {
            key.extend_from_slice(self.record.cells.as_byte_record().get(place).unwrap_or_default());
            // No byte of UTF-8 is this high.
            key.push(u8::MAX - self.record.stored(place) as u8);
        }
    }
}

impl Cell<'_> {
    pub fn code<T: FromStr<Err = Invalid>>(self) -> Result<T, Invalid> {
        match self.stored {
            Stored::Date => {
                Err(self.invalid("is a date in the workbook; format the cell as text and type it again"))
            }
            Stored::Number if self.text.trim_start_matches('0').len() > KEPT_DIGITS => {
                Err(self
                    .invalid("has lost digits in the workbook; format the cell as text and type it again"))
            }
            Stored::Text if self.text.starts_with('#') && is_among(self.text, ERRORS) => {
                Err(self.invalid("is a spreadsheet's error; fix the cell"))
            }
            Stored::Text if is_rounded_code(self.text) => {
                Err(self.invalid("has lost digits in a spreadsheet; save the column as text"))
            }
            _ => self.text.parse(),
        }
    }

    fn id_part(self) -> Result<String, Invalid> {
        if self.stored == Stored::Date {
            Ok(self.text.into())
        } else {
            Ok(self.code::<DealId>()?.to_string())
        }
    }

    /// `None` for an option that does not say whether it is a call or a put.
    pub fn kind(self) -> Result<Option<Kind>, Invalid> {
        let names = [
            (Some(Kind::Future), "future f fut futures ssf ff futstk singlestockfuture"),
            (Some(Kind::Call), "call c calls calloption ce ca"),
            (Some(Kind::Put), "put p puts putoption pe pa"),
            (Some(Kind::Cfd), "cfd cfds ecfd"),
            (None, "option opt o options optstk oof fop sso"),
        ];
        let word = key(self.text);
        let found = names.into_iter().find(|(_, names)| is_among(&word, names));
        found.map_or_else(|| self.text.parse().map(Some), |(kind, _)| Ok(kind))
    }

    pub fn date(self) -> Result<Date, BadCell> {
        let dates = match date::read(self.text) {
            Some(Reading::Sure(date)) => return Ok(date),
            Some(Reading::ByOrder(dates)) => dates,
            None => {
                let counts_from_1904 =
                    matches!(self.table.grid, Grid::Sheet(sheet) if sheet.counts_from_1904);
                if let Some(date) = date::day_number(self.text, counts_from_1904) {
                    return Ok(date);
                }
                return Err(parse_date(self.text)
                    .err()
                    .unwrap_or_else(|| self.invalid("is not a date such as 2010-04-12"))
                    .into());
            }
        };
        let given = self.table.options.dates;
        let allows = |order| {
            given.map_or_else(|| self.table.survey().allows(self.column, order), |given| given == order)
        };
        let mut open = ORDERS
            .into_iter()
            .zip(dates)
            .filter(|(order, _)| allows(*order))
            .filter_map(|(order, date)| Some((order, date?)));
        let Some((order, date)) = open.next() else {
            return Err(self
                .invalid(&match given {
                    Some(order) => format!("is not a date in the order {order}"),
                    None => {
                        "is in a column that mixes day first and month first; write its dates one way".into()
                    }
                })
                .into());
        };
        match open.find(|(_, other)| *other != date) {
            None => Ok(date),
            Some((other_order, other)) => Err(BadCell {
                fault: self.invalid(&format!("could be {date} or {other}")),
                options: [order, other_order].map(|order| TableOption::Dates(order.to_string())).into(),
            }),
        }
    }

    /// A price, shares or contracts. Their own parsers judge the digits, and word any other fault.
    pub fn number<T: FromStr<Err = Invalid>>(self) -> Result<T, BadCell> {
        let is_bare =
            self.text.strip_prefix('-').unwrap_or(self.text).bytes().all(|byte| byte.is_ascii_digit());
        if is_bare && self.column.holds == Holds::Quantity {
            return Ok(self.text.parse()?);
        }
        let spelled = Spelled::new(self.text, self.table.market());
        if spelled.unit.is_some() && self.column.holds != Holds::Price {
            return Ok(self.text.parse()?);
        }
        let given =
            if self.stored == Stored::Text { self.table.options.decimal } else { Some(DecimalMark::Point) };
        let mark = match (spelled.fit(), given) {
            (Fit::Neither, _) => return self.with_exponent(),
            (_, Some(mark)) | (Fit::Only(mark), None) => mark,
            (Fit::Unmarked, None) => DecimalMark::Point,
            (Fit::Either(held), None) => self.table.survey().mark(self.column, held).ok_or_else(|| {
                let marks = [DecimalMark::Comma, DecimalMark::Point];
                let [comma, point] = marks.map(|mark| spelled.plain(mark, "").unwrap_or_default());
                BadCell {
                    fault: self.invalid(&format!("could be {comma} or {point}")),
                    options: marks.map(|mark| TableOption::Decimal(mark.to_string())).into(),
                }
            })?,
        };
        let plain = spelled.plain(mark, self.suffix(spelled.unit)?);
        self.parse_plain(
            &plain.ok_or_else(|| self.invalid(&format!("is not a number with a decimal {mark}")))?,
        )
    }

    fn with_exponent<T: FromStr<Err = Invalid>>(self) -> Result<T, BadCell> {
        let Some(number) = number::expand(self.text, self.column.holds == Holds::Price) else {
            return Ok(self.text.parse()?);
        };
        match number.digits {
            _ if self.table.options.exact_exponents => {}
            Digits::Whole => {}
            Digits::LikelyWhole => {
                self.row.warn(TableWarning::MayBeRounded {
                    value: self.text.into(),
                    taken: number.plain.clone(),
                });
            }
            Digits::MayBeLost => {
                return Err(self
                    .invalid("may have lost digits in a spreadsheet; save the number in full")
                    .into());
            }
        }
        self.parse_plain(&(number.plain + self.suffix(None)?))
    }

    /// The fault quotes the cell as it was written.
    fn parse_plain<T: FromStr<Err = Invalid>>(&self, plain: &str) -> Result<T, BadCell> {
        plain.parse().map_err(|Invalid(fault)| {
            self.invalid(fault.split_once(' ').map_or(&fault, |(_, words)| words)).into()
        })
    }

    /// `c` for a price in cents. The cell, its heading and the row may each give the unit.
    fn suffix(&self, own: Option<Unit>) -> Result<&'static str, Invalid> {
        if self.column.holds != Holds::Price {
            return Ok("");
        }
        let currency = self.table.market().currency.name();
        if self.column.unit == Some(Unit::Foreign) {
            return Err(self.invalid(&format!("is in a column of another currency; give it in {currency}")));
        }
        if own == Some(Unit::Foreign) {
            return Err(self.invalid(&format!("is in another currency; give it in {currency}")));
        }
        let refuse = |fault: String| Err(self.invalid(&fault));
        // Cents are of the currency ZAR, but rand are never ZAc.
        match (own.or(self.column.unit), self.row.unit()) {
            (_, Some((Unit::Foreign, name))) => refuse(format!(
                "is in {name:.20}, and the ledger keeps only {currency}; give it in {currency}"
            )),
            (Some(Unit::Major), Some((Unit::Minor, name)))
                if own.is_some() || self.column.name == "price" =>
            {
                refuse(format!("is in {currency}, but the row's currency is {name:.20}; fix one of them"))
            }
            (Some(Unit::Minor), _) | (None, Some((Unit::Minor, _))) => Ok("c"),
            (Some(_), _) => Ok(""),
            // Zero is the same in every unit.
            (None, _) if !self.text.contains(|c| matches!(c, '1'..='9')) => Ok(""),
            (None, None) if self.table.has_rows_in_other_unit() => {
                refuse(format!("has no currency, and other rows are not in {currency}; fill it in"))
            }
            // `ZAR` may name the currency of prices in cents, unless other rows say `ZAc`.
            (None, _) => {
                if !self.table.preamble.unit_statements.is_empty() && !self.table.survey().has_minor_unit {
                    self.row.check_title_unit(self.column.name);
                }
                Ok("")
            }
        }
    }

    pub fn invalid(&self, fault: &str) -> Invalid {
        Invalid::text(self.text, fault)
    }
}

/// A long number that a spreadsheet has saved as `1.23457E+11`.
fn is_rounded_code(text: &str) -> bool {
    matches!(text.as_bytes(), [b'1'..=b'9', b'.' | b',', digits @ .., b'E', b'+', b'0'..=b'9', b'0'..=b'9'] if digits.iter().all(u8::is_ascii_digit))
}
