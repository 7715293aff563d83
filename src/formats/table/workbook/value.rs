//! A workbook's cell as the text that a person sees.

use calamine::DataRef;

use crate::domain::event::Market;
use crate::formats::table::{record::Stored, sheet::Sheet, unit::Unit};

/// A spreadsheet keeps 15 digits; what lies beyond them is binary noise.
pub fn without_noise(number: f64) -> f64 {
    format!("{number:.14e}").parse().unwrap_or(number)
}

/// What a cell's format adds to its value, for whoever sees it.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Format {
    #[default]
    Plain,
    /// Under `000`, the number 7 is the account 007.
    Padded(usize),
    Cents,
    /// A spreadsheet keeps `Jun-10` as the first of the month.
    Month,
}

impl Format {
    pub fn of(code: &str) -> Self {
        let code = code.split(';').next().unwrap_or_default().to_lowercase();
        // A language or a colour may come first, in brackets.
        let pattern = code.rsplit(']').next().unwrap_or_default();
        let suffix = pattern.rsplit(['0', '#']).next().unwrap_or_default().replace(['"', '\\', ' '], "");
        if code.len() > 1 && code.bytes().all(|byte| byte == b'0') {
            Self::Padded(code.len().min(128))
        } else if Unit::named_by(&suffix, &Market::default()) == Some(Unit::Minor) {
            Self::Cents
        } else if pattern.contains("mm") && pattern.contains("yy") && !pattern.contains('d') {
            Self::Month
        } else {
            Self::Plain
        }
    }
}

/// `position` counts its row and column from 0.
pub fn push(sheet: &mut Sheet, position: (u32, u32), value: &DataRef, format: Format) -> Result<(), String> {
    let (row, place) = position;
    let mut put =
        |stored, text: &dyn std::fmt::Display| sheet.push(row.saturating_add(1), place, stored, text);
    let (width, unit) = match format {
        Format::Padded(width) => (width, ""),
        Format::Cents => (0, "c"),
        Format::Plain | Format::Month => (0, ""),
    };
    match value {
        DataRef::Int(number) => put(Stored::Number, &format_args!("{number:0width$}{unit}")),
        DataRef::Float(number) => {
            put(Stored::Number, &format_args!("{:0width$}{unit}", without_noise(*number)))
        }
        DataRef::DateTime(moment) if moment.is_datetime() && (1.0..1e6).contains(&moment.as_f64()) => {
            match moment.to_ymd_hms_milli() {
                (year, month, 1, ..) if format == Format::Month => {
                    put(Stored::Date, &format_args!("{year}-{month:02}"))
                }
                (year, month, day, ..) => put(Stored::Date, &format_args!("{year}-{month:02}-{day:02}")),
            }
        }
        DataRef::DateTime(_) | DataRef::DurationIso(_) => put(Stored::Error, &"#TIME"),
        DataRef::DateTimeIso(text) => put(Stored::Date, text),
        DataRef::String(text) => put(Stored::Text, text),
        DataRef::SharedString(text) => put(Stored::Text, text),
        DataRef::Bool(flag) => put(Stored::Text, flag),
        DataRef::Error(error) => put(Stored::Error, error),
        DataRef::Empty => Ok(()),
    }
}
