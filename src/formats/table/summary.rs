//! Rows that sum up other rows: totals and trailers. Each is checked, since one that disagrees shows a cut file.

use std::{collections::BTreeMap, ops::ControlFlow};

use foldhash::HashMap;

use super::{
    Cells, Table, TrailerCount,
    fields::{Holds, is_among, words},
    record::Record,
    title,
};
use crate::domain::{
    Invalid, Quantity,
    refusal::{Refusal, TableOption},
};

const TOTAL: &str = "total totals subtotal subtotals grandtotal sum totaal subtotaal";
const BESIDE_TOTAL: &str =
    "sub grand net for of all member members account accounts client clients firm series contract";
const TRAILER: &str = "trailer trl trlr tlr footer eof t";
const COUNT: &str = "end end-of-file record records recordcount row rows rowcount line lines count trades deals transfers exercises";
const BESIDE_COUNT: &str = "of file report data number no total selected affected positions";
/// The most ways in which one file's totals may pick their rows.
const MAX_LEVELS: usize = 16;

/// Reads a row's signed quantity, and no more of it.
pub type QuantityOf<'a> = &'a dyn Fn(&Cells) -> Option<Quantity>;

pub enum Summary {
    /// With every whole number in it.
    Trailer(Vec<i64>),
    Total(Total),
    /// The header again, at the top of a page or of another report.
    Header,
    /// A ruler, a note, or a total with nothing to check.
    Caption,
}

pub struct Total {
    pub line: u32,
    label: String,
    /// Its quantity. Of a row that is too short to say which cell that is, every whole number.
    figures: Vec<i64>,
    is_short: bool,
    /// The cells by which it picks its rows. Where `M1 Total` stands for `M1`, there is a second way.
    scopes: Vec<Scope>,
}

impl Total {
    /// `TOTAL,2` may count the rows, where it does not add them up.
    pub fn is_count_of(&self, rows: i64) -> bool {
        self.is_short && self.figures == [rows]
    }
}

/// Places, and the text that a row must have in each.
type Scope = (Vec<usize>, Vec<String>);

/// Whether a member's or an account's cell says no more than that the row is a total.
pub fn marks_total(record: &Record, place: usize) -> bool {
    let text = record.text(place);
    // This is asked of every row, so most are settled without splitting them into words.
    let has_stem = text.as_bytes().windows(4).any(|part| part.eq_ignore_ascii_case(b"tota"));
    if !has_stem && !text.eq_ignore_ascii_case("sum") {
        return false;
    }
    let is_named_in_row = |name: &str| record.texts().any(|other| other.eq_ignore_ascii_case(name));
    beside_label(text).is_some_and(|rest| rest.is_empty() || is_named_in_row(&rest))
}

/// What a cell says beside the word for a total, if it has that word.
fn beside_label(text: &str) -> Option<String> {
    // As in `Total (3 accounts)`.
    let text = text.split_once('(').filter(|(_, note)| note.contains(' ')).map_or(text, |(label, _)| label);
    let is_label =
        |part: &&str| words(part).all(|word| is_among(&word, TOTAL) || is_among(&word, BESIDE_TOTAL));
    let rest: Vec<&str> = text.split_whitespace().filter(|part| !is_label(part)).collect();
    words(text)
        .any(|word| is_among(&word, TOTAL))
        .then(|| rest.join(" ").trim_matches([':', '(', ')']).to_uppercase())
}

impl Summary {
    /// For a row that is no record.
    pub fn of(table: &Table, record: &Record, quantity_of: QuantityOf) -> Option<Self> {
        let header = &table.header;
        if record.texts().eq(header.headings.iter().map(String::as_str)) {
            return Some(Self::Header);
        }
        let is_ruler = record.texts().flat_map(words).next().is_none();
        if is_ruler {
            return Some(Self::Caption);
        }
        if is_trailer(record) {
            return Some(Self::Trailer(whole_numbers(record)));
        }
        if title::is_harmless_note(record, table.options) {
            return Some(Self::Caption);
        }
        let (label_at, rest) =
            record.texts().enumerate().find_map(|(place, text)| Some((place, beside_label(text)?)))?;
        let filled = |place: &usize| *place != label_at && !record.text(*place).is_empty();
        let mut total = Total {
            line: record.line,
            label: record.text(label_at).into(),
            figures: Vec::new(),
            is_short: table.check_width(record).is_err(),
            scopes: Vec::new(),
        };
        if total.is_short {
            total.figures = whole_numbers(record);
            total.scopes.push(Scope::default());
            return (record.texts().filter(|text| !text.is_empty()).count() <= 3)
                .then_some(Self::Total(total));
        }
        let Some(quantity) = quantity_of(&Cells::new(table, record)) else {
            let is_bare =
                !header.columns.iter().filter_map(|column| column.place).any(|place| filled(&place));
            return is_bare.then_some(Self::Caption);
        };
        // A row with an id of its own is a deal, whatever its holders are called.
        let mut ids = header.columns.iter().filter(|column| column.name.ends_with("_id"));
        if ids.any(|id| id.place.is_some_and(|place| filled(&place))) {
            return None;
        }
        let naming = header.columns.iter().filter(|column| {
            matches!(column.holds, Holds::Code | Holds::Kind | Holds::Date)
                || ["strike", "side", "put_call"].contains(&column.name)
        });
        let is_naming = |place: &usize| {
            filled(place)
                && beside_label(record.text(*place)).is_none()
                && !is_among(record.text(*place), "all * -")
        };
        let places: Vec<usize> = naming.filter_map(|column| column.place).filter(is_naming).collect();
        let texts = texts_at(record, &places);
        if !rest.is_empty() {
            total.scopes.push(([&places[..], &[label_at]].concat(), [&texts[..], &[rest]].concat()));
        }
        total.scopes.push((places, texts));
        total.figures.push(quantity.get());
        Some(Self::Total(total))
    }
}

/// Each word must be whole, or a row that was cut after the id `T-2011-002` would pass for one.
fn is_trailer(record: &Record) -> bool {
    let parts = record.texts().flat_map(|text| text.split([' ', ':', '=', '(', ')', '*', '_', '#', '.']));
    let all: Vec<&str> = parts.filter(|part| part.contains(char::is_alphabetic)).map(without_count).collect();
    let is_core = |word: &&str| is_among(word, TRAILER) || is_among(word, COUNT);
    match all[..] {
        [] => false,
        ["T" | "t"] => !whole_numbers(record).is_empty(),
        [first, ..] if is_among(first, "trailer footer") => true,
        _ => all.iter().any(is_core) && all.iter().all(|word| is_core(word) || is_among(word, BESIDE_COUNT)),
    }
}

/// `TRAILER` of `TRAILER0000002`. `T2` is more likely an id.
fn without_count(part: &str) -> &str {
    let word = part.trim_matches('-').trim_end_matches(|c: char| c.is_ascii_digit());
    if word.len() > 1 { word } else { part }
}

/// A number of eight digits or more, with no zero in front, is a date or a time.
fn whole_numbers(record: &Record) -> Vec<i64> {
    let parts = record.texts().flat_map(|text| text.split([' ', '=', '(', ')', '*', '|', ';']));
    let digits =
        parts.map(|part| part.trim_start_matches(|c: char| c.is_alphabetic() || c == ':').replace(',', ""));
    digits
        .filter_map(|digits| digits.parse().ok())
        .filter(|number: &i64| number.unsigned_abs() < 10_000_000)
        .collect()
}

fn texts_at(record: &Record, places: &[usize]) -> Vec<String> {
    places.iter().map(|place| record.text(*place).to_uppercase()).collect()
}

/// How many of each came before a trailer.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub rows: i64,
    pub summaries: i64,
}

pub fn check_trailer(table: &Table, record: &Record, numbers: &[i64], counts: Counts) -> Result<(), Refusal> {
    let Counts { rows, summaries } = counts;
    let has_any = |counts: &[i64]| numbers.iter().any(|number| counts.contains(number));
    // The header and the trailer, or those and every line between and above them.
    let counts_lines = has_any(&[rows + 1, rows + 2, record.line.into(), i64::from(record.line) - 1]);
    let is_right = match table.options.trailer {
        Some(TrailerCount::Lines) => counts_lines,
        Some(TrailerCount::Rows) | None => has_any(&[rows, rows + summaries]),
    };
    let Some(count) = numbers.first().filter(|_| !is_right) else { return Ok(()) };
    let label = record.texts().find(|text| !text.is_empty()).unwrap_or_default();
    let fault = format!(
        "gives a count of {count}, but {rows} rows come before it, so the file may be cut; get it again"
    );
    Err(Refusal::UnclearValue {
        name: "row".into(),
        fault: Invalid::text(label, &fault),
        options: Vec::from_iter(counts_lines.then_some(TableOption::TrailerCountsLines)),
    })
}

/// Senders total a column with its signs, without them, or by its longs alone.
#[derive(Clone, Copy, Default)]
struct Sums {
    rows: usize,
    net: Quantity,
    longs: Quantity,
    gross: Quantity,
}

impl Sums {
    fn add(&mut self, quantity: Quantity) {
        self.rows += 1;
        self.net += quantity;
        self.longs += quantity.long_part();
        self.gross += quantity.abs();
    }

    fn bear_out(self, total: &Total) -> bool {
        let has = |sum: Quantity| total.figures.contains(&sum.get());
        total.figures.is_empty()
            || has(self.net)
            || (!self.longs.is_zero() && has(self.longs))
            || has(self.gross)
    }
}

/// One way in which totals pick their rows.
#[derive(Default)]
struct Level {
    in_file: HashMap<Vec<String>, Sums>,
    since_last_total: Sums,
}

/// The totals that their rows do not bear out, by line. `counts` says which rows the sender may have summed.
///
/// A total's rows are all in the file that agree with its other cells, or else those since the last like it.
pub fn disagreeing(
    table: &Table,
    totals: &[Total],
    quantity_of: QuantityOf,
    counts: impl Fn(&Record) -> bool,
) -> Result<BTreeMap<u32, Refusal>, Refusal> {
    let mut levels: BTreeMap<&[usize], Level> = BTreeMap::new();
    for (places, texts) in totals.iter().flat_map(|total| &total.scopes) {
        levels.entry(places).or_default().in_file.insert(texts.clone(), Sums::default());
    }
    if levels.len() > MAX_LEVELS {
        return Err(table
            .upload
            .unreadable(format!("it has over {MAX_LEVELS} sorts of total; take them out")));
    }
    let mut blocks: Vec<Sums> = Vec::new();
    table.each(|record| {
        if let Some(total) = totals.get(blocks.len()).filter(|total| total.line == record.line) {
            let level = total.scopes.last().and_then(|(places, _)| levels.get_mut(&places[..]));
            blocks.push(level.map(|level| std::mem::take(&mut level.since_last_total)).unwrap_or_default());
        } else if let Some(quantity) = quantity_of(&Cells::new(table, record)).filter(|_| counts(record)) {
            for (places, level) in &mut levels {
                level.since_last_total.add(quantity);
                if let Some(sums) = level.in_file.get_mut(&texts_at(record, places)) {
                    sums.add(quantity);
                }
            }
        }
        ControlFlow::Continue(())
    })?;
    let mut faults = BTreeMap::new();
    for (total, block) in totals.iter().zip(blocks) {
        let in_file: Vec<Sums> =
            total.scopes.iter().map(|(places, texts)| levels[&places[..]].in_file[texts]).collect();
        if in_file.iter().any(|sums| sums.bear_out(total)) || (block.rows > 0 && block.bear_out(total)) {
            continue;
        }
        let sum = in_file.iter().find(|sums| sums.rows > 0).unwrap_or(&block).net;
        let given = total.figures.first().copied().unwrap_or_default();
        let fault =
            format!("gives {given}, but its rows add up to {sum}, so the file may be cut; get it again");
        faults.insert(total.line, Refusal::bad_value("row", Invalid::text(&total.label, &fault)));
    }
    Ok(faults)
}
