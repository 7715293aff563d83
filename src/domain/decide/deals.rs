//! Booking trades, transfers and exercises from a file.

use foldhash::{HashMap, HashSet};

use super::{
    Decision, Journal, admission,
    screen::{self, Screen},
};
use crate::domain::{
    Date, DealId, Holder, Seq, Series, Share,
    book::{Book, Booked, Needs, Span},
    event::{
        Adjustment, Deal, Porting,
        input::{File, Imported},
    },
    laws::{Breach, Fault},
    refusal::{Loaded, Refusal, TableWarning, Warning},
};

pub struct ImportDeals {
    pub file: File<Deal>,
    pub confirm: bool,
}

impl Decision for ImportDeals {
    type Answer = Imported;

    fn needs(&self) -> Needs<'_> {
        let deals = self.file.rows.iter().chain(&self.file.cancelled).map(|(_, deal)| deal);
        let first_day = self.file.values().map(Deal::date).min().unwrap_or(Date::MAX);
        Needs::default().and_deals(deals).starting_on(first_day)
    }

    /// A file that comes again loads no position.
    fn span(&self, facts: &Book, _: Date) -> Loaded<Span> {
        let mut span = screen::create_span(self.file.values().map(|deal| (deal.series(), deal.date())));
        let mut seen = HashSet::default();
        for deal in self.file.values() {
            let key = (deal.kind(), deal.series(), deal.date());
            if !seen.contains(&key) && booked_as(facts, deal)?.next().is_none() {
                seen.insert(key);
                span.add_deal(deal);
            }
        }
        Ok(span)
    }

    /// A file that begins with a new deal is seldom one that comes again.
    fn expected_deals(&self, book: &Book) -> Loaded<Vec<DealId>> {
        let Some(first) = self.file.values().next() else { return Ok(Vec::new()) };
        let is_new = self.file.bad.count == 0 && booked_as(book, first)?.next().is_none();
        Ok(if is_new { self.file.values().map(|deal| deal.id().clone()).collect() } else { Vec::new() })
    }

    fn decide(&self, journal: &mut Journal) -> Result<Imported, Refusal> {
        let file = &self.file;
        let mut import = Import {
            file,
            first: journal.book.head().next(),
            lines: Vec::new(),
            repeated: HashMap::default(),
            admitted: HashSet::default(),
            screen: Screen::new(&journal.book, file.values().map(Deal::series))?,
        };
        let mut imported = Imported::default();
        let mut bad = file.bad.clone();
        for rows in file.rows.chunks(Holder::PREFETCHED_ROWS) {
            prefetch(&journal.book, rows);
            for (line, deal) in rows {
                match import.take(journal, *line, deal) {
                    Ok(is_new) => imported.count(is_new, 1),
                    Err(refusal) => bad.push(*line, refusal),
                }
            }
        }
        for breach in journal.new_overdrafts()? {
            bad.push(import.line_behind(&breach), breach.into());
        }
        // A file that comes again stays valid after a size is corrected.
        let new_contracts: HashSet<_> = import.admitted.iter().map(|(series, _)| series.contract()).collect();
        file.check_sizes(&mut bad, |code| {
            Ok(journal.book.find_size(code)?.filter(|_| new_contracts.contains(code)))
        })?;
        bad.require_none(&file.name)?;
        journal.warn_all(cancelled_yet_standing(&journal.book, file)?);
        journal.record_import(file, &mut imported, &import.lines);
        Ok(imported)
    }

    fn is_confirmed(&self) -> bool {
        self.confirm
    }
}

/// One file on its way in.
struct Import<'a> {
    file: &'a File<Deal>,
    /// The seq of the first deal that it books, and the line of each.
    first: Seq,
    lines: Vec<u32>,
    /// The first line of each deal that was booked before.
    repeated: HashMap<Seq, u32>,
    /// The rules look only at a deal's series and date, so each pair is judged once.
    admitted: HashSet<(&'a Series, Date)>,
    screen: Screen,
}

impl<'a> Import<'a> {
    /// Whether the deal is new.
    fn take(&mut self, journal: &mut Journal, line: u32, deal: &'a Deal) -> Result<bool, Refusal> {
        let book = &journal.book;
        let booked: Vec<&Booked> = booked_as(book, deal)?.collect();
        if let Some(other) = booked.last() {
            let Some(same) = booked.iter().find(|booked| booked.deal == *deal) else {
                return Err(self.differs(deal, other));
            };
            // A file that comes again must not bring back what a correction has since busted or changed.
            if book.is_undone(same.seq) {
                journal.warn(Warning::DealCorrected { deal: deal.to_string() });
                return Ok(false);
            }
            let first_line =
                self.line_of(same.seq).unwrap_or_else(|| *self.repeated.entry(same.seq).or_insert(line));
            if first_line != line {
                journal.warn_all(counted_once(self.file, deal, [first_line, line]));
            }
            return Ok(false);
        }
        if !self.admitted.contains(&(deal.series(), deal.date())) {
            self.admit(journal, line, deal)?;
            self.admitted.insert((deal.series(), deal.date()));
        }
        for holder in deal.holders() {
            self.screen.holder(&journal.book, holder, deal.date())?;
        }
        require_unported(&journal.book, deal)?;
        journal.record(deal.date(), deal.booked());
        self.lines.push(line);
        Ok(true)
    }

    fn admit(&mut self, journal: &mut Journal, line: u32, deal: &Deal) -> Result<(), Refusal> {
        let book = &journal.book;
        let series = deal.series();
        let share = admission::admit(journal, series, deal.date())?;
        admission::require_after_opening(book, deal)?;
        let warnings =
            [self.screen.series(book, series, deal.date())?, warnings(book, share, series, deal.date())?]
                .concat();
        journal.warn_all(warnings.into_iter().map(|warning| warning.of_line(&self.file.name, line)));
        Ok(())
    }

    fn differs(&self, deal: &Deal, other: &Booked) -> Refusal {
        let kind = deal.kind();
        let id = deal.id().clone();
        match self.line_of(other.seq) {
            Some(line) => Refusal::DealRepeated { kind, id, place: format!("line {line}") },
            None => Refusal::DealDiffers { kind, id },
        }
    }

    fn line_of(&self, seq: Seq) -> Option<u32> {
        self.lines.get(usize::try_from(seq.0 - self.first.0).ok()?).copied()
    }

    /// The overdrawn deal's own line. If it was booked before, the line of one that takes from its holder.
    fn line_behind(&self, breach: &Breach) -> u32 {
        let first = self.lines.first().copied().unwrap_or(1);
        let (seq, overdrawn, holder) = match &breach.fault {
            Fault::Overdrawn { seq, deal, holder, .. } => (seq, deal, holder),
            Fault::BeforeExDate { seq, .. } => return self.line_of(*seq).unwrap_or(first),
            _ => return first,
        };
        let takes = |deal: &Deal| {
            let is_in_series = deal.series_moved().any(|series| series == *overdrawn.series());
            is_in_series && deal.date() <= breach.date && deal.holders().contains(&holder)
        };
        let taker = || self.file.rows.iter().find(|(_, deal)| takes(deal)).map(|(line, _)| *line);
        self.line_of(*seq).or_else(taker).unwrap_or(first)
    }
}

fn prefetch(book: &Book, rows: &[(u32, Deal)]) {
    for holder in rows.iter().flat_map(|(_, deal)| deal.holders()) {
        holder.prefetch();
    }
    for (_, deal) in rows {
        book.prefetch_deal_id(deal.id());
    }
}

/// All that was ever booked under the deal's kind and id.
pub fn booked_as<'a>(book: &'a Book, deal: &Deal) -> Loaded<impl Iterator<Item = &'a Booked> + use<'a>> {
    let kind = deal.kind();
    Ok(book.booked_under(deal.id())?.filter(move |booked| booked.deal.kind() == kind))
}

/// The warning for two equal rows under one id, unless the file's duplicates are to be dropped.
pub fn counted_once(file: &File<Deal>, deal: &Deal, [first_line, line]: [u32; 2]) -> Option<Warning> {
    (!file.drops_duplicates).then(|| {
        let (kind, id) = (deal.kind(), deal.id().clone());
        TableWarning::DealCountedOnce { file: file.name.clone(), kind, id, first_line, line }.into()
    })
}

/// To leave out a cancellation does not take its deal back. A later row under the id is the deal booked anew.
fn cancelled_yet_standing(book: &Book, file: &File<Deal>) -> Loaded<Vec<Warning>> {
    let mut warnings = Vec::new();
    if file.cancelled.is_empty() {
        return Ok(warnings);
    }
    let last_lines: HashMap<&DealId, u32> = file.rows.iter().map(|(line, deal)| (deal.id(), *line)).collect();
    for (line, deal) in file.cancelled.iter().filter(|(line, deal)| last_lines.get(deal.id()) < Some(line)) {
        if booked_as(book, deal)?.any(|booked| !book.is_undone(booked.seq)) {
            let warning = TableWarning::CancelledDealStands { kind: deal.kind(), id: deal.id().clone() };
            warnings.push(Warning::from(warning).of_line(&file.name, *line));
        }
    }
    Ok(warnings)
}

/// A porting took all that its party held, and would have taken this too.
fn require_unported(book: &Book, deal: &Deal) -> Result<(), Refusal> {
    for (order, Porting { from, date, .. }) in book.portings() {
        if *date > deal.date() && deal.holders().iter().any(|holder| from.includes(holder)) {
            return Err(Refusal::BehindPorting { order: *order, from: from.clone(), date: *date });
        }
    }
    Ok(())
}

fn warnings(book: &Book, share: &Share, series: &Series, date: Date) -> Loaded<Vec<Warning>> {
    let mut warnings = Vec::new();
    if !book.calendar().is_business_day(date) {
        warnings.push(Warning::NotBusinessDay { date });
    }
    warnings.extend(admission::actions_not_applied(book, share, date)?);
    if series.kind().is_option() {
        warnings.extend(vacated_strike(book, share, series)?);
    }
    Ok(warnings)
}

/// The last run that touched the strike says whether it is vacant. A run that moves positions to another contract vacates nothing.
fn vacated_strike(book: &Book, share: &Share, series: &Series) -> Loaded<Option<Warning>> {
    for run in book.adjustments_of(share)?.into_iter().rev() {
        if run.series.iter().any(|adjustment| adjustment.to.as_ref() == Some(series)) {
            break;
        }
        if let Some(Adjustment { to: Some(successor), .. }) = run.adjustment_of(series) {
            if successor.contract() != series.contract() {
                break;
            }
            let action = run.terms.id.clone();
            return Ok(Some(Warning::StrikeVacated {
                action,
                series: series.clone(),
                successor: successor.clone(),
            }));
        }
    }
    Ok(None)
}
