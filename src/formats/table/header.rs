//! Finding the row that names the columns, and our columns in it.

use std::ops::ControlFlow;

use super::{
    Options,
    fields::{self, FIELDS, Field, Holds},
    grid::Grid,
    record::Record,
    unit::{self, Unit},
};
use crate::domain::event::Market;
use crate::{
    domain::{
        Invalid,
        event::input::TableKind,
        refusal::{Refusal, TableOption},
    },
    formats::Upload,
};

/// How far down a file its header may be.
pub const MAX_TITLE_ROWS: usize = 50;

/// What one kind of file must have, and may have.
pub struct Wanted<'a> {
    pub table: TableKind,
    /// The forms that it takes, the usual one first.
    pub forms: &'a [Form<'a>],
}

pub struct Form<'a> {
    /// Each is met by any one of its sets of columns.
    pub required: &'a [Requirement],
    pub optional: &'a [&'static str],
}

/// Sets of columns with `|` between them, such as `quantity | long short`.
pub type Requirement = &'static str;

/// One of our columns, and where the file has it.
#[derive(Debug, Clone, Copy)]
pub struct Column {
    pub name: &'static str,
    pub(super) holds: Holds,
    pub(super) place: Option<usize>,
    /// What its heading, or a row of units, says of its amounts.
    pub(super) unit: Option<Unit>,
    /// The user has named its heading.
    pub is_mapped: bool,
}

impl Column {
    /// The same, as if the file lacked it.
    pub fn absent(self) -> Self {
        Self { place: None, ..self }
    }
}

#[derive(Debug, Default)]
pub struct Header {
    pub line: u32,
    pub headings: Vec<String>,
    /// Those that the file has.
    pub columns: Vec<Column>,
    /// The places of the parts of an id that is built from several.
    pub id_parts: Vec<usize>,
    /// The places that the user has said to pass over.
    ignored: Vec<usize>,
    missing: Vec<&'static str>,
    /// Those that two headings could mean.
    doubled: Vec<(&'static str, [usize; 2])>,
}

impl Header {
    /// The first row that names every column, or else the one that comes nearest.
    pub fn find(grid: &Grid, wanted: &Wanted, options: &Options) -> Result<Self, String> {
        let mut best = Self::default();
        let mut seen = 0;
        let outcome = grid.each(|record| {
            for form in wanted.forms {
                let header = Self::of(record, wanted.table, form, options);
                if !best.is_whole() && header.rank() > best.rank() {
                    best = header;
                }
            }
            seen += 1;
            if best.is_whole() || seen > MAX_TITLE_ROWS {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        if best.columns.is_empty() { outcome.map(|()| best) } else { Ok(best) }
    }

    pub fn is_whole(&self) -> bool {
        !self.columns.is_empty() && self.missing.is_empty()
    }

    pub fn rank(&self) -> (bool, usize) {
        (self.is_whole(), self.columns.len())
    }

    /// The rows can be read only if each column has one heading.
    pub fn require_whole(&self, upload: &Upload, wanted: &Wanted) -> Result<(), Refusal> {
        let line = self.line;
        let unclear = |column, fault| Refusal::UnclearTable {
            file: upload.name.clone(),
            fault,
            option: TableOption::Map(column),
        };
        if self.columns.is_empty() {
            let usual =
                wanted.forms.iter().take(1).flat_map(|form| form.required).flat_map(|it| sets(it).take(1));
            let header = usual.flatten().collect::<Vec<_>>().join(",");
            return Err(
                upload.unreadable(format!("no line names its columns; it needs a header such as {header}"))
            );
        }
        if let Some(first) = self.missing.first() {
            let spare: String =
                self.unused().take(20).map(|(_, heading)| Invalid::text(heading, "").0).collect();
            let spare = if spare.is_empty() { spare } else { format!(" (not used: {})", spare.trim_end()) };
            let missing = self.missing.join(", ");
            return Err(unclear(first, format!("line {line} has no column for {missing}{spare}; add it")));
        }
        if let Some((name, places)) = self.doubled.first() {
            let [one, other] = places.map(|place| Invalid::text(&self.headings[place], "").0);
            let fault = format!(
                "line {line} has two columns that could be {name}, {one}and {}; rename one",
                other.trim_end()
            );
            return Err(unclear(name, fault));
        }
        Ok(())
    }

    /// The headings that give none of our columns, with their places.
    pub fn unused(&self) -> impl Iterator<Item = (usize, &str)> {
        let all = self.headings.iter().map(String::as_str).enumerate();
        all.filter(|(place, heading)| {
            !heading.is_empty() && !self.uses(*place) && !self.id_parts.contains(place)
        })
    }

    /// The places that are neither used nor ignored. Some may have no heading.
    pub fn spare(&self) -> impl Iterator<Item = usize> {
        (0..self.headings.len()).filter(|place| self.is_free(*place))
    }

    fn uses(&self, place: usize) -> bool {
        self.columns.iter().any(|column| column.place == Some(place))
    }

    fn is_free(&self, place: usize) -> bool {
        !self.uses(place) && !self.ignored.contains(&place)
    }

    /// The places of a heading that the user has named.
    pub fn places_of(&self, heading: &str) -> Vec<usize> {
        let by = |form: fn(&str) -> String| -> Vec<usize> {
            let wanted = form(heading.trim());
            let places = 0..self.headings.len();
            places.filter(|place| !wanted.is_empty() && form(&self.headings[*place]) == wanted).collect()
        };
        let exact = by(str::to_lowercase);
        if exact.is_empty() { by(fields::key) } else { exact }
    }

    fn of(record: &Record, table: TableKind, form: &Form, options: &Options) -> Self {
        let headings = (0..record.cells.len()).map(|place| record.text(place).to_owned()).collect();
        let mut header = Self { line: record.line, headings, ..Self::default() };
        header.ignored = options.ignore.iter().flat_map(|heading| header.places_of(heading)).collect();
        let required: Vec<&str> = form.required.iter().flat_map(|it| sets(it)).flatten().collect();
        let groups = [fields_named(&required, table), fields_named(form.optional, table)];
        let mapped = |name: &str| options.map.iter().rfind(|mapping| mapping.column == name);

        // The user's word comes first, then our own name, then the synonyms from the best down.
        let mut not_found = Vec::new();
        for field in groups.iter().flatten() {
            if let Some(mapping) = mapped(field.name) {
                header.claim_mapped(field, &mapping.heading, &options.market);
                not_found.extend((!header.has(field.name)).then_some(field.name));
            }
        }
        for group in &groups {
            let unmapped: Vec<&Field> =
                group.iter().copied().filter(|field| mapped(field.name).is_none()).collect();
            header.claim_by_name(&unmapped, &options.market);
        }
        let lacking: Vec<&str> = form.required.iter().flat_map(|it| header.lacking(it)).collect();
        not_found.retain(|name| !lacking.contains(name));
        header.missing = [lacking, not_found].concat();
        header.columns.sort_by_key(|column| column.place);
        header
    }

    /// A price in another currency comes last, and is claimed only so that its refusal can say so.
    fn claim_by_name(&mut self, fields: &[&Field], market: &Market) {
        let keys: Vec<String> = self.headings.iter().map(|text| fields::key(text)).collect();
        let price_keys: Vec<(String, bool)> = self
            .headings
            .iter()
            .map(|text| {
                (unit::key_without_unit(text, market), Unit::of_heading(text, market) == Some(Unit::Foreign))
            })
            .collect();
        for takes_foreign in [false, true] {
            for rank in 0..=MAX_RANK {
                for field in fields {
                    let names = names_of_rank(field, rank);
                    let is_named = |place: &usize| match (field.holds, &price_keys[*place]) {
                        (Holds::Price, (key, is_foreign)) => {
                            *is_foreign == takes_foreign && fields::is_among(key, &names)
                        }
                        _ => !takes_foreign && fields::is_among(&keys[*place], &names),
                    };
                    self.claim(field, self.spare().filter(is_named).collect(), false, market);
                }
            }
        }
    }

    /// Nothing if one of its sets is there. Otherwise, what the nearest lacks.
    fn lacking(&self, requirement: Requirement) -> Vec<&'static str> {
        let lacks = |set: Vec<&'static str>| Vec::from_iter(set.into_iter().filter(|name| !self.has(name)));
        sets(requirement).map(lacks).min_by_key(Vec::len).unwrap_or_default()
    }

    fn claim_mapped(&mut self, field: &Field, heading: &str, market: &Market) {
        let mut places = self.places_of(heading);
        places.retain(|place| !self.uses(*place));
        if !places.is_empty() || !field.name.ends_with("_id") {
            return self.claim(field, places, true, market);
        }
        let parts: Option<Vec<usize>> =
            heading.split('+').map(|part| self.places_of(part).first().copied()).collect();
        self.id_parts = parts.unwrap_or_default();
    }

    fn claim(&mut self, field: &Field, places: Vec<usize>, is_mapped: bool, market: &Market) {
        let Some(&place) = places.first().filter(|_| !self.has(field.name)) else { return };
        let unit = Unit::of_heading(&self.headings[place], market).filter(|_| field.holds == Holds::Price);
        self.columns.push(Column {
            name: field.name,
            holds: field.holds,
            place: Some(place),
            unit,
            is_mapped,
        });
        // A second column of words is left spare, and is watched like any other.
        if let Some(&other) = places.get(1).filter(|_| field.holds != Holds::Text || field.name == "type") {
            self.doubled.push((field.name, [place, other]));
        }
    }

    fn has(&self, name: &str) -> bool {
        self.columns.iter().any(|column| column.name == name)
            || (name.ends_with("_id") && !self.id_parts.is_empty())
    }

    /// A column that the file lacks reads as empty.
    pub fn column(&self, name: &'static str) -> Column {
        let absent = Column { name, holds: Holds::Code, place: None, unit: None, is_mapped: false };
        self.columns.iter().find(|column| column.name == name).copied().unwrap_or(absent)
    }
}

/// That of the worst synonyms. A field's own name has rank 0.
const MAX_RANK: usize = 4;

fn names_of_rank(field: &Field, rank: usize) -> String {
    match rank {
        0 => fields::key(field.name),
        _ => field.synonyms.split('|').nth(rank - 1).unwrap_or_default().to_owned(),
    }
}

fn fields_named(names: &[&str], table: TableKind) -> Vec<&'static Field> {
    let named = FIELDS.iter().filter(|field| names.contains(&field.name));
    let in_table = |field: &'static Field| match (table, field.name) {
        (TableKind::Positions, "quantity") => &fields::HELD,
        (TableKind::Accounts, "type") => &fields::ACCOUNT_TYPE,
        (TableKind::Prices, "price") => &fields::SETTLEMENT_PRICE,
        _ => field,
    };
    named.map(in_table).collect()
}

fn sets(requirement: Requirement) -> impl Iterator<Item = Vec<&'static str>> {
    requirement.split('|').map(|set| set.split_whitespace().collect())
}
