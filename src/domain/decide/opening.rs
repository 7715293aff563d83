//! Opening positions: a series' book as another system left it.

use std::collections::BTreeMap;

use super::{
    Decision, Journal, accounts, admission,
    screen::{self, Screen},
};
use crate::domain::{
    Date, Digest, Digester, Holder, Quantity, Series,
    book::{Book, Needs, Span, Subject, net, open_interest},
    event::{
        Entry, Event, Opening,
        input::{File, Imported, Position},
    },
    refusal::{Loaded, Refusal},
};

/// The rows of one series, added up by holder.
#[derive(Debug, Clone)]
pub struct SeriesRows {
    pub series: Series,
    pub lines: Vec<u32>,
    pub positions: Vec<(Holder, Quantity)>,
    against: Option<Holder>,
}

pub struct ImportPositions {
    pub file: File<Position>,
    pub date: Date,
    /// Who takes each series' imbalance.
    pub against: Option<Holder>,
    pub confirm: bool,
}

impl Decision for ImportPositions {
    type Answer = Imported;

    fn needs(&self) -> Needs<'_> {
        Needs::of([Subject::Register]).and_contracts(self.file.values().map(|row| row.series.contract()))
    }

    /// A series that has an opening is skipped or refused, whatever it holds.
    fn span(&self, facts: &Book, _: Date) -> Loaded<Span> {
        let all: foldhash::HashSet<&Series> = self.file.values().map(|row| &row.series).collect();
        let mut span = screen::create_span(all.iter().map(|series| (*series, self.date)));
        for series in all {
            if facts.opening(series)?.is_none() {
                span.add_series(series, self.date);
            }
        }
        Ok(span)
    }

    fn decide(&self, journal: &mut Journal) -> Result<Imported, Refusal> {
        let Self { file, date, against, .. } = self;
        journal.require_not_future(*date)?;
        let mut imported = Imported::default();
        let mut bad = file.bad.clone();
        let mut first_lines = BTreeMap::new();
        let mut screen = Screen::new(&journal.book, file.values().map(|row| &row.series))?;
        for rows in by_series(file, against.as_ref()) {
            let is_new = !rows.positions.is_empty() && !rows.is_booked(&journal.book, *date)?;
            imported.count(is_new, rows.lines.len());
            let admitted = if is_new {
                admit(journal, &mut screen, &file.name, &rows, *date)
            } else {
                journal.book.contract(rows.series.contract()).map(drop)
            };
            if let Err(refusal) = admitted {
                for line in rows.lines {
                    bad.push(line, refusal.clone());
                }
                continue;
            }
            // A row that could not be read would show as an imbalance too.
            if is_new && file.bad.count == 0 {
                let line = rows.lines[0];
                first_lines.insert(rows.series.clone(), line);
                if let Err(refusal) = open(journal, rows, *date) {
                    bad.push(line, refusal);
                }
            }
        }
        for (line, row) in &file.rows {
            if let Err(refusal) = screen.holder(&journal.book, &row.holder, *date)
                && first_lines.contains_key(&row.series)
                && !row.quantity.is_zero()
            {
                bad.push(*line, refusal);
            }
        }
        for breach in journal.new_overdrafts()? {
            let line = breach.fault.series().and_then(|series| first_lines.get(series));
            bad.push(line.copied().unwrap_or(1), breach.into());
        }
        // A file that comes again stays valid after a size is corrected.
        let new_contracts: foldhash::HashSet<_> = first_lines.keys().map(Series::contract).collect();
        file.check_sizes(&mut bad, |code| {
            Ok(journal.book.find_size(code)?.filter(|_| new_contracts.contains(code)))
        })?;
        bad.require_none(&file.name)?;
        journal.record_import(file, &mut imported, &[]);
        Ok(imported)
    }

    fn is_confirmed(&self) -> bool {
        self.confirm
    }
}

fn admit(
    journal: &mut Journal,
    screen: &mut Screen,
    file: &str,
    rows: &SeriesRows,
    date: Date,
) -> Result<(), Refusal> {
    let book = &journal.book;
    let series = &rows.series;
    admission::admit(journal, series, date)?;
    if book.opening(series)?.is_some() || book.has_history(series)? {
        return Err(Refusal::SeriesHasHistory { series: series.clone() });
    }
    if let Some(against) = &rows.against {
        accounts::require_open(book, against, date)?;
    }
    let warnings = screen.series(book, series, date)?;
    journal.warn_all(warnings.into_iter().map(|warning| warning.of_line(file, rows.lines[0])));
    Ok(())
}

pub fn by_series(file: &File<Position>, against: Option<&Holder>) -> impl Iterator<Item = SeriesRows> {
    let mut groups: BTreeMap<&Series, Vec<&(u32, Position)>> = BTreeMap::new();
    for row in &file.rows {
        groups.entry(&row.1.series).or_default().push(row);
    }
    groups.into_iter().map(move |(series, rows)| {
        let imbalance: Quantity = rows.iter().map(|(_, row)| row.quantity).sum();
        let against = if imbalance.is_zero() { None } else { against };
        let quantities = rows.iter().map(|(_, row)| (&row.holder, row.quantity));
        SeriesRows {
            series: series.clone(),
            lines: rows.iter().map(|(line, _)| *line).collect(),
            positions: net(quantities.chain(against.map(|holder| (holder, -imbalance)))),
            against: against.cloned(),
        }
    })
}

pub fn open(journal: &mut Journal, rows: SeriesRows, date: Date) -> Result<(), Refusal> {
    let digest = rows.digest();
    let SeriesRows { series, positions, against, .. } = rows;
    if open_interest(&positions) > Quantity::MAX_OPEN_INTEREST {
        return Err(Refusal::TooLarge { what: format!("the open interest of {series}") });
    }
    let net: Quantity = positions.iter().map(|(_, quantity)| *quantity).sum();
    if !net.is_zero() {
        return Err(Refusal::Unbalanced { series, net });
    }
    // In a correction the contract may be one that a run is about to list again.
    let unknown = || Refusal::UnknownContract { code: series.contract().clone() };
    let share = journal.book.share_of(&series)?.ok_or_else(unknown)?.clone();
    let opening = Opening { share, series: series.clone(), against, digest };
    let cause = journal.record(date, Event::SeriesOpened(Box::new(opening)));
    for (holder, quantity) in positions {
        journal.follow(
            cause,
            date,
            Event::PositionOpened(Entry { holder, series: series.clone(), quantity }),
        );
    }
    Ok(())
}

impl SeriesRows {
    pub fn is_booked(&self, book: &Book, date: Date) -> Loaded<bool> {
        let opened = book.opening(&self.series)?;
        Ok(opened.is_some_and(|opened| opened.date == date && opened.opening.digest == self.digest()))
    }

    fn digest(&self) -> Digest {
        Digester::new("exdate opening 1").json(&self.positions).finish()
    }
}
