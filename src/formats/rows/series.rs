//! A row's series, from its columns or from one name such as `17JUN10 ADHQ 6.10C`.

use chrono::Datelike;

use super::{attributes::AttributeChecker, shared::Shared, strike::Strike};
use crate::{
    domain::{
        ContractCode, Date, Invalid, Kind, Price, Series,
        refusal::{Refusal, TableOption, TableWarning},
    },
    formats::table::{self, Cell, Cells, Column, Day, Table, is_among, key},
};

/// The contract is all that a header must name, since its cells may be whole names.
pub const REQUIRED: &str = "contract kind expiry strike | contract";
pub const OPTIONAL: [&str; 6] = ["kind", "put_call", "expiry", "strike", "currency", "unit"];

/// Values under a header such as `Asset Class` that agree with any call or put.
const ASSET_CLASSES: &str =
    "equity equities eq stock share derivative derivatives equityderivative equityoption stockoption";

pub struct SeriesReader<'a> {
    table: &'a Table<'a>,
    /// All that a row's series depends on.
    columns: [Column; 8],
    known: Shared<Series>,
    attributes: AttributeChecker<'a>,
}

/// What a name or the columns say of a series.
#[derive(Default)]
struct Parts {
    kind: Option<Kind>,
    expiry: Option<Day>,
    strike: Option<Price>,
}

impl<'a> SeriesReader<'a> {
    pub fn new(table: &'a Table<'a>) -> Self {
        let [contract, date] = table.columns(["contract", "date"]);
        let [kind, put_call, expiry, strike, currency, unit] = table.columns(OPTIONAL);
        let date = if table.options.booked.moves.is_empty() { date.absent() } else { date };
        let columns = [contract, kind, put_call, expiry, strike, currency, unit, date];
        Self { table, columns, known: Shared::default(), attributes: AttributeChecker::new(table) }
    }

    /// `day` is the row's. It settles an expiry month whose day has been moved.
    pub fn read(&mut self, cells: &Cells, day: Date) -> Result<Series, Refusal> {
        let series =
            self.known.get(cells, self.columns, |cells, columns| read(self.table, cells, columns, day))?;
        self.attributes.check_row(cells, &series);
        Ok(series)
    }
}

fn read(
    table: &Table,
    cells: &Cells,
    [contract, kind, put_call, expiry, strike, ..]: [Column; 8],
    day: Date,
) -> Result<Series, Refusal> {
    let mut code: ContractCode = cells.required(contract, Cell::code)?;
    let mut parts = Parts {
        kind: None,
        expiry: cells.optional(expiry, |cell| match table::month(cell.text) {
            Some(first) => Ok(Day::Month(first)),
            None => cell.date().map(Day::Date),
        })?,
        // Many systems give a future a strike of zero.
        strike: cells
            .optional(strike, Cell::number)?
            .map(|Strike(strike)| strike)
            .filter(|strike| *strike != Price::ZERO),
    };
    let name = split_name(code.as_str());
    let named_kind = name.as_ref().and_then(|(_, named)| named.kind);
    parts.kind = read_kind(table, cells, [kind, put_call], named_kind)?;
    if let Some((named_code, mut named)) = name {
        table.lookup.borrow_mut().codes = true;
        // A contract may have been listed under a code that looks like a name.
        if !table.options.booked.codes.contains(&code) {
            if parts.strike.is_none() {
                named.strike = named.strike.map(|strike| cells.scale_named_strike(strike)).transpose()?;
            }
            parts = parts.agreeing_with(named, code.as_str())?;
            code = table.options.booked.code_like(&named_code);
        }
    }
    let kind = parts.kind.ok_or_else(|| {
        let fault = if table.has(kind) {
            "is empty; fill it in"
        } else {
            "has no column, and the contract is no whole name such as 17JUN10 ADHQ; add one"
        };
        Refusal::UnclearValue {
            name: "kind".into(),
            fault: Invalid(fault.into()),
            options: map_if_missing(table, kind),
        }
    })?;
    let date = match parts.expiry {
        Some(Day::Month(first)) => Some(resolve(table, &code, first, day)?),
        Some(Day::Date(date)) => Some(date),
        None => None,
    };
    if let Some(strike) = parts.strike.filter(|taken| cells.is_unit_in_doubt(strike, *taken)) {
        cells.warn(TableWarning::StrikeUnitUnclear { strike, currency: table.market().currency });
    }
    let at_fault = if kind != Kind::Cfd && date.is_none() { expiry } else { strike };
    Series::new(code, kind, date, parts.strike).map_err(|fault| match map_if_missing(table, at_fault) {
        options if options.is_empty() => Refusal::bad_value(at_fault.name, fault),
        options => Refusal::UnclearValue { name: at_fault.name.into(), fault, options },
    })
}

fn map_if_missing(table: &Table, column: Column) -> Vec<TableOption> {
    Vec::from_iter((!table.has(column)).then_some(TableOption::Map(column.name)))
}

/// `named` is the kind that the series' name gives.
fn read_kind(
    table: &Table,
    cells: &Cells,
    [kind, put_call]: [Column; 2],
    named: Option<Kind>,
) -> Result<Option<Kind>, Refusal> {
    let stated = match cells.optional(kind, Cell::kind) {
        // Under a loose heading such as `Asset Class`, the kind may be in the other column alone.
        Err(refusal) if !kind.is_mapped && key(table.heading(kind)) != "kind" => {
            let other = cells.optional(put_call, Cell::kind).ok().flatten().flatten().ok_or(refusal)?;
            if !is_among(&key(cells.text(kind)), ASSET_CLASSES) {
                cells.warn(TableWarning::not_understood(table.heading(kind), cells.text(kind)));
            }
            return Ok(Some(other));
        }
        stated => stated?,
    };
    let Some(stated) = stated else {
        // A column of calls and puts alone leaves a future blank.
        return match cells.text(put_call) {
            "" | "-" | "XX" if table.has(put_call) && !table.has(kind) => Ok(named.or(Some(Kind::Future))),
            _ => Ok(cells.optional(put_call, Cell::kind)?.flatten()),
        };
    };
    // Beside a plain kind, the column may say something else, such as American or European.
    let right = cells.optional(put_call, Cell::kind).ok().flatten().flatten().filter(|kind| kind.is_option());
    let fault = match (stated, right.or(named.filter(|kind| kind.is_option() && stated.is_none()))) {
        (Some(stated), Some(right)) if stated != right => {
            format!("is a {stated}, but the row also says {right}; check it")
        }
        (Some(kind), _) | (None, Some(kind)) => return Ok(Some(kind)),
        (None, None) => "is an option, and nothing says whether it is a call or a put".into(),
    };
    let fault = Invalid::text(cells.text(kind), &fault);
    Err(Refusal::UnclearValue { name: "kind".into(), fault, options: map_if_missing(table, put_call) })
}

fn resolve(table: &Table, code: &ContractCode, first: Date, day: Date) -> Result<Date, Refusal> {
    table.lookup.borrow_mut().months.insert(first);
    let month = first.format("%B %Y");
    let fault = match &table.options.booked.expiries_in(code, first, day)[..] {
        [only] => return Ok(*only),
        [] => format!("no expiry is booked in {month}; give the day"),
        [one, other, ..] => format!("{month} could be {one} or {other}; give the day"),
    };
    Err(Refusal::bad_value("expiry", Invalid(fault)))
}

/// The contract's code is every word that is no date, strike or kind, so `TRU CSH` and `TRU PHY` stay apart.
fn split_name(name: &str) -> Option<(ContractCode, Parts)> {
    let mut words: Vec<&str> = name.split_whitespace().collect();
    let dated = words.iter().enumerate().find_map(|(place, word)| Some((place, table::read_day(word)?)));
    if let Some((place, _)) = dated {
        words.remove(place);
    }
    let (used, kind, strike) = match (&words[..], option_at_end(&words)) {
        ([_, .., "CFD"], _) => (1, Kind::Cfd, None),
        _ if dated.is_none() => return None,
        (_, Some((used, kind, strike))) => (used, kind, Some(strike)),
        ([_, .., "FUT" | "FUTURE"], _) => (1, Kind::Future, None),
        _ => (0, Kind::Future, None),
    };
    let code = words[..words.len() - used].join(" ").parse().ok()?;
    Some((code, Parts { kind: Some(kind), expiry: dated.map(|(_, day)| day), strike }))
}

/// How many words at the end are an option's, with its kind and strike: `6.10C`, `C6.10`, `6.10 CALL` or `P 6.10`.
fn option_at_end(words: &[&str]) -> Option<(usize, Kind, Price)> {
    let [_, .., last] = words else { return None };
    let mut spellings = Vec::new();
    if let [_, .., before, _] = words {
        spellings.extend([(2, *before, *last), (2, *last, *before)]);
    }
    let letters = last.trim_matches(|c: char| !c.is_ascii_alphabetic());
    spellings
        .extend(last.strip_suffix(letters).or(last.strip_prefix(letters)).map(|strike| (1, strike, letters)));
    spellings.into_iter().find_map(|(used, strike, kind)| {
        let kinds = [(Kind::Call, "c ce call"), (Kind::Put, "p pe put")];
        let (kind, _) = kinds.into_iter().find(|(_, names)| is_among(kind, names))?;
        // A comma before three digits could part thousands.
        let is_unclear = strike.split_once(',').is_some_and(|(_, after)| after.len() >= 3);
        let is_plain = strike.bytes().all(|byte| byte.is_ascii_digit() || matches!(byte, b'.' | b','));
        let strike = strike.replace(',', ".").parse().ok().filter(|_| is_plain && !is_unclear)?;
        Some((used, kind, strike))
    })
}

impl Parts {
    /// What the columns and the name say together.
    fn agreeing_with(self, named: Self, name: &str) -> Result<Self, Refusal> {
        let expiry = match (self.expiry, named.expiry) {
            (Some(Day::Date(day)), Some(Day::Month(first)))
            | (Some(Day::Month(first)), Some(Day::Date(day))) => {
                (day.with_day(1) == Some(first)).then_some(Some(Day::Date(day)))
            }
            (own, other) => agreed(own, other),
        };
        // A name with no strike may leave the option to the columns.
        let named_kind = named.kind.filter(|kind| *kind != Kind::Future || self.strike.is_none());
        match (agreed(self.kind, named_kind), expiry, agreed(self.strike, named.strike)) {
            (Some(kind), Some(expiry), Some(strike)) => Ok(Self { kind, expiry, strike }),
            _ => Err(Refusal::bad_value(
                "contract",
                Invalid::text(name, "is not the series that the other cells give; check the row"),
            )),
        }
    }
}

/// Whichever is given, unless both are and they differ.
fn agreed<T: PartialEq>(one: Option<T>, other: Option<T>) -> Option<Option<T>> {
    (one.is_none() || other.is_none() || one == other).then(|| one.or(other))
}
