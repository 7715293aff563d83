//! The fields of every command that reads a table.

use crate::{
    commands::Failure,
    domain::{event::input::File, refusal::Refusal},
    formats::table::{
        Condition, DateOrder, DecimalMark, HiddenRows, Layout, Mapping, Options, Parsed, TrailerCount,
    },
    ledger::Ledger,
};

fields! {
    /// How to read a table, where it does not say so itself
    pub struct Reading {
        /// A TOML file that keeps one sender's choices among those below
        layout: Option<Layout>,
        /// Read one of our columns from under this heading, as in quantity=Lots. An id can be built, as in trade_id=Date+Ref
        map: Vec<Mapping>,
        /// Keep only the rows with this value, as in status=matched, or without it, as in status!=cancelled
        r#where: Vec<Condition>,
        /// Pass over the column under this heading, whatever it says
        ignore: Vec<String>,
        /// The workbook's sheet, where several could be meant
        sheet: Option<String>,
        /// What to do with a workbook's hidden or filtered rows; by default they require confirmation
        hidden: Option<HiddenRows>,
        /// The order of day, month and year in a date such as 09/12/2010
        dates: Option<DateOrder>,
        /// The mark before the decimals, which settles a number such as 1,000
        decimal: Option<DecimalMark>,
        /// What a trailer counts: the rows, which is the default, or the lines with the header
        trailer: Option<TrailerCount>,
        /// Take a member or an account named Total as a holder
        no_totals: bool,
        /// Skip a title or a footer that contains this text
        ignore_title: Vec<String>,
        /// The unit of prices for which the file states none, such as cents or rand
        price_unit: Option<String>,
        /// The unit of strikes for which the file states none, such as cents or rand
        strike_unit: Option<String>,
        /// What quantities count: contracts, or shares, which are divided by the file's contract size column
        quantity_unit: Option<String>,
        /// Book equal rows under one id as one deal
        drop_duplicates: bool,
        /// Add up the rows of one holder and series, whatever their other columns say
        add_repeats: bool,
        /// Read a quantity with no minus as a purchase or a long position, in a file with no side
        signed_quantities: bool,
        /// Read a number such as 1.50E+03 as exact
        exact_exponents: bool,
        /// Read a double quote as an ordinary character
        no_quotes: bool,
    }
}

impl Reading {
    pub fn options(self) -> Options {
        let typed = Options {
            map: self.map,
            conditions: self.r#where,
            ignore: self.ignore,
            ignore_title: self.ignore_title,
            sheet: self.sheet,
            dates: self.dates,
            decimal: self.decimal,
            hidden: self.hidden,
            trailer: self.trailer,
            price_unit: self.price_unit,
            strike_unit: self.strike_unit,
            quantity_unit: self.quantity_unit,
            no_totals: self.no_totals,
            drop_duplicates: self.drop_duplicates,
            add_repeats: self.add_repeats,
            signed_quantities: self.signed_quantities,
            exact_exponents: self.exact_exponents,
            no_quotes: self.no_quotes,
            ..Options::default()
        };
        match self.layout {
            Some(Layout(kept)) => typed.over(kept),
            None => typed,
        }
    }
}

/// Reads a file in the market's currency. One that gives a month for an expiry, or a series by name, is read again with what the ledger knows.
pub async fn read<T>(
    ledger: &Ledger,
    options: &Options,
    parse: impl Fn(&Options) -> Result<Parsed<T>, Refusal>,
) -> Result<Parsed<T>, Failure> {
    let options = Options { market: ledger.market().await?, ..options.clone() };
    let parsed = parse(&options)?;
    if parsed.lookup.is_empty() {
        return Ok(parsed);
    }
    let booked = ledger.look_up(&parsed.lookup).await?;
    drop(parsed);
    Ok(parse(&Options { booked, ..options })?)
}

/// For a command whose answer has no place for the rows that were left out.
pub fn note_of<T>(file: &File<T>) -> Option<String> {
    let rows = file.provenance.as_ref()?.reading.left_out.in_words()?;
    Some(format!("left out of {}: {rows}", file.name))
}
