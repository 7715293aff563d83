//! Files of trades, transfers and exercises.

use std::sync::Arc;

use super::{
    read_holder,
    series::{self, SeriesReader},
    shared::{Shared, SharedHolders},
    side::{Side, Signed},
    size::SizeReader,
};
use crate::{
    domain::{
        Date, DealKind, Holder, Invalid, Price, Quantity,
        event::{Deal, Exercise, Trade, Transfer, input::TableKind},
        refusal::{Refusal, TableOption, TableWarning},
    },
    formats::{
        Upload,
        table::{self, Cell, Cells, Column, Form, Options, Parsed, Table, Wanted, is_among, key},
    },
};

const OWN: [&str; 4] = ["member", "account", "counterparty_member", "counterparty_account"];

/// `against` takes the other side of a member's own trade that names no counterparty.
pub fn deals(
    upload: &Upload,
    options: &Options,
    kind: DealKind,
    against: Option<&Holder>,
) -> Result<Parsed<Deal>, Refusal> {
    let id = kind.id_column();
    let amounts: &[&str] = if kind == DealKind::Trade { &["quantity", "price"] } else { &["quantity"] };
    let required = [&[id, "date", series::REQUIRED], amounts, &party_names(kind)].concat();
    let optional = [&["type", "side"], &series::OPTIONAL[..]].concat();
    let own_required = [id, "date", series::REQUIRED, "quantity | bought sold", "price", "member", "account"];
    let own_optional = [&optional, &OWN[2..]].concat();
    let forms = [
        Form { required: &required, optional: &optional },
        Form { required: &own_required, optional: &own_optional },
    ];
    let (table, forms) = match kind {
        DealKind::Trade => (TableKind::Trades, &forms[..]),
        DealKind::Transfer => (TableKind::Transfers, &forms[..1]),
        DealKind::Exercise => (TableKind::Exercises, &forms[..1]),
    };
    table::open(upload, options, &Wanted { table, forms }, |table| {
        let mut reader = DealReader::new(table, kind, against);
        let signed = reader.signed;
        let rows = table.read(&|cells| signed.read(cells).ok(), |cells| reader.read(cells))?;
        if reader.lacks_sides() && !rows.taken.is_empty() {
            table.warn(TableWarning::AllPurchases { file: table.file_name().into() });
        }
        Ok(reader.sizes.finish(rows))
    })
}

/// The holder who takes the position on comes first in a trade, and second in the others.
fn party_names(kind: DealKind) -> [&'static str; 4] {
    match kind {
        DealKind::Trade => ["buyer_member", "buyer_account", "seller_member", "seller_account"],
        DealKind::Transfer => ["from_member", "from_account", "to_member", "to_account"],
        DealKind::Exercise => ["long_member", "long_account", "short_member", "short_account"],
    }
}

struct DealReader<'a> {
    table: &'a Table<'a>,
    kind: DealKind,
    against: Option<&'a Holder>,
    /// The id, date, price, currency, unit and type.
    columns: [Column; 6],
    parties: [Column; 4],
    /// The first party is the file's owner, who buys or sells by the quantity's sign.
    is_one_sided: bool,
    signed: Signed,
    /// A side that is not applied, though it may be meant to be.
    idle_side: Option<Column>,
    /// Some row has said which way it goes.
    has_direction: bool,
    series: SeriesReader<'a>,
    sizes: SizeReader<'a>,
    holders: SharedHolders,
    counterparties: Shared<Holder>,
    dates: Shared<Date>,
    prices: Shared<Price>,
}

impl<'a> DealReader<'a> {
    fn new(table: &'a Table<'a>, kind: DealKind, against: Option<&'a Holder>) -> Self {
        let [quantity, side, bought, sold] = table.columns(["quantity", "side", "bought", "sold"]);
        let own = if kind == DealKind::Trade { own_side(table) } else { None };
        let decides = own.is_some()
            || (kind == DealKind::Transfer && is_among(&key(table.heading(side)), "longshort ls"));
        Self {
            table,
            kind,
            against,
            columns: table.columns([kind.id_column(), "date", "price", "currency", "unit", "type"]),
            parties: own.unwrap_or(table.columns(party_names(kind))),
            is_one_sided: own.is_some(),
            signed: Signed {
                quantity,
                side: if decides { side } else { side.absent() },
                pair: [bought, sold],
            },
            idle_side: Some(side)
                .filter(|side| table.has(*side) && !decides && !has_named_sides(table, kind)),
            has_direction: false,
            series: SeriesReader::new(table),
            sizes: SizeReader::new(table),
            holders: SharedHolders::default(),
            counterparties: Shared::default(),
            dates: Shared::default(),
            prices: Shared::default(),
        }
    }

    fn read(&mut self, cells: &Cells) -> Result<Deal, Refusal> {
        let [id, date, price, currency, unit, r#type] = self.columns;
        cells.optional(r#type, |cell| check_type(&cell, self.kind))?;
        let id = cells.id(id)?;
        let date = self.dates.get(cells, [date], |cells, [date]| cells.required(date, Cell::date))?;
        let series = self.series.read(cells, date)?;
        let quantity = self.quantity(cells)?;
        let quantity = self.sizes.convert_quantity(cells, series.contract(), quantity)?;
        let [first, second] = self.parties(cells)?;
        Ok(match self.kind {
            DealKind::Trade => {
                let price = self
                    .prices
                    .get(cells, [price, currency, unit], |cells, _| cells.required(price, Cell::number))?;
                let (buyer, seller) = if quantity.is_long() { (first, second) } else { (second, first) };
                Deal::Trade(Arc::new(Trade {
                    id,
                    date,
                    series,
                    quantity: quantity.abs(),
                    price,
                    buyer,
                    seller,
                }))
            }
            DealKind::Transfer => {
                Deal::Transfer(Arc::new(Transfer { id, date, series, quantity, from: first, to: second }))
            }
            DealKind::Exercise if series.kind().is_option() => {
                Deal::Exercise(Arc::new(Exercise { id, date, series, quantity, long: first, short: second }))
            }
            DealKind::Exercise => {
                return Err(Refusal::bad_value("kind", Invalid("only a call or a put is exercised".into())));
            }
        })
    }

    fn quantity(&mut self, cells: &Cells) -> Result<Quantity, Refusal> {
        let quantity = self.signed.read(cells)?;
        let refuse = |fault| Err(Refusal::bad_value("quantity", Invalid::text(&quantity.to_string(), fault)));
        if quantity.is_zero() {
            return refuse("moves nothing; leave the row out");
        }
        if !quantity.is_long() && !self.is_one_sided && self.kind != DealKind::Transfer {
            return refuse("must be above zero");
        }
        if self.is_one_sided {
            let has_direction = !quantity.is_long() || self.signed.has_direction(cells);
            if !has_direction && self.table.has(self.signed.side) {
                return Err(Refusal::bad_value("side", Invalid("is empty; write buy or sell".into())));
            }
            self.has_direction |= has_direction;
        }
        if let Some(side) = self
            .idle_side
            .filter(|side| Side::of(cells.text(*side)) == Some(Side::Short) && quantity.is_long())
        {
            cells.warn(TableWarning::not_understood(self.table.heading(side), cells.text(side)));
        }
        Ok(quantity)
    }

    fn parties(&mut self, cells: &Cells) -> Result<[Holder; 2], Refusal> {
        let [first_member, first_account, member, account] = self.parties;
        let [first, second] = if self.is_one_sided {
            let owner = self.holders.get(cells, [first_member, first_account])?;
            let other = self.counterparties.get(cells, [member, account], |cells, columns| {
                counterparty(self.table, cells, columns, self.against)
            })?;
            [owner, other]
        } else {
            self.holders.pair(cells, [first_member, first_account], [member, account])?
        };
        if self.kind != DealKind::Trade && first == second {
            return Err(Refusal::bad_value(
                account.name,
                Invalid(format!("{first} is on both sides; check the holders")),
            ));
        }
        Ok([first, second])
    }

    /// With no side and no minus, nothing shows that the quantities have signs, and a sale would pass for a purchase.
    fn lacks_sides(&self) -> bool {
        self.is_one_sided && !self.has_direction && !self.table.options.signed_quantities
    }
}

/// Whether the headers say which party is long, so that a side beside them can only be that of the aggressor.
fn has_named_sides(table: &Table, kind: DealKind) -> bool {
    let [buyer] = table.columns(["buyer_member"]);
    match kind {
        DealKind::Trade => key(table.heading(buyer)).contains("buy"),
        DealKind::Transfer => false,
        DealKind::Exercise => true,
    }
}

/// The owner's columns and then the counterparty's, in a file of a member's own trades.
///
/// A user may have named those as the buyer's and the seller's. Beside a side, their headings give them away.
fn own_side(table: &Table) -> Option<[Column; 4]> {
    let [side] = table.columns(["side"]);
    let [buyer_member, buyer_account, seller_member, seller_account] =
        table.columns(party_names(DealKind::Trade));
    if !table.has(buyer_member) {
        return Some(table.columns(OWN));
    }
    let says =
        |column: Column, words: &[&str]| words.iter().any(|word| key(table.heading(column)).contains(word));
    let is_counterparty =
        |column: Column| says(column, &["contra", "counter", "cpty", "ctpy", "opposite", "other"]);
    let is_owner = |column: Column| {
        column.is_mapped && is_among(&key(table.heading(column)), "member broker firm membercode")
    };
    if !table.has(side) {
        None
    } else if is_counterparty(seller_member) || is_owner(buyer_member) {
        Some([buyer_member, buyer_account, seller_member, seller_account])
    } else if is_counterparty(buyer_member) || is_owner(seller_member) {
        Some([seller_member, seller_account, buyer_member, buyer_account])
    } else {
        None
    }
}

fn counterparty(
    table: &Table,
    cells: &Cells,
    [member, account]: [Column; 2],
    against: Option<&Holder>,
) -> Result<Holder, Refusal> {
    let named = cells.text(member);
    if !cells.text(account).is_empty() {
        return read_holder(cells, [member, account]);
    }
    if named.contains('/') {
        return cells.required(member, Cell::code);
    }
    if against
        .is_some_and(|holder| !named.is_empty() && !holder.member().as_str().eq_ignore_ascii_case(named))
    {
        let heading = table.heading(member).into();
        cells.warn(TableWarning::CounterpartyReplaced { heading, value: named.chars().take(40).collect() });
    }
    against.cloned().ok_or_else(|| Refusal::UnclearValue {
        name: if named.is_empty() { member.name } else { account.name }.into(),
        fault: Invalid("is not given, and a trade has two sides; add it".into()),
        options: vec![TableOption::Against],
    })
}

/// The `trades` list holds transfers and exercises too. Another system's `type` means something else.
fn check_type(cell: &Cell, kind: DealKind) -> Result<(), Invalid> {
    match cell.text.parse::<DealKind>() {
        Ok(other) if other != kind => {
            Err(cell
                .invalid(&format!("is no {}; move the row to a file of its own kind", <&str>::from(kind))))
        }
        _ => Ok(()),
    }
}
