//! The rows that a user's conditions keep.

use super::{Condition, fields::key, header::Header, record::Record};
use crate::domain::Invalid;

/// A row must pass on every column. On one column, any of the wanted values will do.
pub struct Filter(Vec<OnColumn>);

struct OnColumn {
    place: usize,
    wanted: Vec<String>,
    unwanted: Vec<String>,
}

impl Filter {
    pub fn new(conditions: &[Condition], header: &Header) -> Result<Self, String> {
        let mut columns: Vec<OnColumn> = Vec::new();
        for Condition { heading, value, is_wanted } in conditions {
            let place = place_of(heading, header)?;
            if columns.iter().all(|column| column.place != place) {
                columns.push(OnColumn { place, wanted: Vec::new(), unwanted: Vec::new() });
            }
            for column in columns.iter_mut().filter(|column| column.place == place) {
                let values = if *is_wanted { &mut column.wanted } else { &mut column.unwanted };
                values.push(value.chars().flat_map(char::to_lowercase).collect());
            }
        }
        Ok(Self(columns))
    }

    pub fn keeps(&self, record: &Record) -> bool {
        self.0.iter().all(|OnColumn { place, wanted, unwanted }| {
            let letters = || record.text(*place).chars().flat_map(char::to_lowercase);
            let is_in = |values: &[String]| values.iter().any(|value| letters().eq(value.chars()));
            (wanted.is_empty() || is_in(wanted)) && !is_in(unwanted)
        })
    }

    /// Whether the user has said which values under this heading count.
    pub fn vouches_for(&self, place: usize) -> bool {
        self.0.iter().any(|column| column.place == place && !column.wanted.is_empty())
    }
}

/// By the file's heading, else by our name for the column, else by a part of one heading.
fn place_of(heading: &str, header: &Header) -> Result<usize, String> {
    let wanted = key(heading);
    let mut places = header.places_of(heading);
    if places.is_empty() {
        places.extend(
            header
                .columns
                .iter()
                .filter(|column| key(column.name) == wanted)
                .filter_map(|column| column.place),
        );
    }
    if places.is_empty() {
        places.extend(
            header.unused().filter(|(_, other)| key(other).ends_with(&wanted)).map(|(place, _)| place),
        );
    }
    let line = header.line;
    match places[..] {
        [place] => Ok(place),
        [] => Err(Invalid::text(heading, &format!("is no heading on line {line}; check the condition")).0),
        _ => Err(Invalid::text(
            heading,
            &format!("could be several headings on line {line}; give one in full"),
        )
        .0),
    }
}
