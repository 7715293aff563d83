//! Who held what, and when.

use std::ops::RangeInclusive;

use super::{Book, History, Movement, Opened, Positions, Step, StepKind, net, part::require};
use crate::domain::{
    ContractCode, Date, EARLIEST, Seq, Series, Share, day_after,
    event::{Leg, Reopen},
    refusal::Loaded,
};

impl Book {
    /// The positions at the close of `date`.
    pub fn positions(&self, series: &Series, date: Date) -> Loaded<Positions> {
        require(self.reaches(date), || format!("the positions in {series} on {date}"))?;
        Ok(self.history(series, day_after(date))?.map(|history| history.at(date)).unwrap_or_default())
    }

    /// The positions that a series expires with on `day`, whether or not it has been expired yet.
    pub fn positions_at_expiry(&self, series: &Series, day: Date) -> Loaded<Positions> {
        require(self.reaches(day), || format!("the positions in {series} on {day}"))?;
        let expiry = series.expiry().unwrap_or(day);
        self.require_expiries(expiry)?;
        let is_expiry =
            |source| self.loaded_step(source).is_some_and(|step| matches!(step.kind, StepKind::Expiry(_)));
        let movements = self.history(series, expiry)?.into_iter().flat_map(History::movements);
        let held = movements.filter(|movement| movement.date <= day && !is_expiry(movement.source));
        Ok(net(held.map(|movement| (&movement.holder, movement.quantity))))
    }

    /// In no order. Each from `from` onwards is there singly; earlier ones may be brought forward.
    pub fn movements(&self, series: &Series, from: Date) -> Loaded<&[Movement]> {
        require(self.reaches(Date::MAX), || format!("the latest movements in {series}"))?;
        Ok(self.history(series, from)?.map_or(&[], History::movements))
    }

    /// Whether any movement stands in the series.
    pub fn has_history(&self, series: &Series) -> Loaded<bool> {
        require(self.reaches(Date::MAX), || format!("the latest movements in {series}"))?;
        Ok(self.history(series, Date::MAX)?.is_some_and(|history| !history.is_empty()))
    }

    /// The share's series that have a history and are live on `from`, in order.
    pub fn series_on(&self, share: &Share, from: Date) -> Loaded<Vec<&Series>> {
        self.require_from(from, |span| span.shares.get(share).copied(), || format!("the book of {share}"))?;
        let all = self.histories_on(share)?;
        Ok(all.filter(|(series, _)| series.is_live_on(from)).map(|(series, _)| series).collect())
    }

    /// The same for one contract, and also those that have expired and still have open interest.
    pub fn series_in(&self, code: &ContractCode, from: Date) -> Loaded<Vec<&Series>> {
        let share = self.find_contract(code)?.map(|contract| &contract.listing.share);
        self.require_from(
            from,
            |span| span.start_of_contract(code, share),
            || format!("the book of {code}"),
        )?;
        let all = self.holdings.in_contract(code).filter(|(_, history)| !history.is_empty());
        let wanted = all.filter(|(series, history)| series.is_live_on(from) || is_open(history));
        Ok(wanted.map(|(series, _)| series).collect())
    }

    /// The share's series that expire on these days, or earlier and still have open interest.
    pub fn series_expiring(&self, share: &Share, days: RangeInclusive<Date>) -> Loaded<Vec<&Series>> {
        let (first, last) = days.into_inner();
        let start = |span: &super::Span| {
            let expiring = span.expiring.as_ref().filter(|days| *days.end() >= last);
            expiring.map(|days| *days.start()).or(span.shares.get(share).copied())
        };
        self.require_from(first, start, || format!("the expiring series of {share}"))?;
        let expiring = self.histories_on(share)?.filter(|(series, _)| !series.outlives(last));
        let wanted = expiring.filter(|(series, history)| series.is_live_on(first) || is_open(history));
        Ok(wanted.map(|(series, _)| series).collect())
    }

    /// The entries of the step at `seq`, by series.
    pub fn entries_of(&self, seq: Seq, step: &Step) -> Loaded<Vec<(&Series, &Movement)>> {
        let from = step.first_day();
        let mut entries = Vec::new();
        for share in self.related(&step.share)? {
            for series in self.series_on(&share, from)? {
                let own = self.movements(series, from)?.iter().filter(|movement| movement.source == seq);
                entries.extend(own.map(|movement| (series, movement)));
            }
        }
        entries.sort_by_key(|(series, _)| *series);
        Ok(entries)
    }

    pub fn opening(&self, series: &Series) -> Loaded<Option<&Opened>> {
        self.find_contract(series.contract())?;
        Ok(self.openings.get(series))
    }

    pub fn loaded_opening(&self, seq: Seq) -> Option<&Opened> {
        self.openings.get(self.opened_at.get(&seq)?)
    }

    /// Those of the contracts that are on the share now.
    pub fn openings_on(&self, share: &Share) -> Loaded<Vec<&Opened>> {
        self.require_share(share)?;
        let on_share = self.openings.iter().filter(|(series, _)| self.loaded_share_of(series) == Some(share));
        Ok(on_share.map(|(_, opened)| opened).collect())
    }

    /// What a run reopened in principal accounts, each with its client.
    pub fn reopened_for_clients(&self, applied: &super::Applied) -> Loaded<&[Reopen]> {
        let id = &applied.run.terms.id;
        let is_loaded = self
            .part
            .as_ref()
            .is_none_or(|part| applied.seq > part.head || part.span.nominated_runs.contains(id));
        require(is_loaded, || format!("what {id} reopened for clients"))?;
        Ok(self.reopened_for_clients.get(&applied.seq).map_or(&[], Vec::as_slice))
    }

    /// Each loaded series that has a history, in order, with its movements.
    pub fn loaded_movements(&self) -> impl Iterator<Item = (&Series, &[Movement])> {
        let all = self.holdings.all().filter(|(_, history)| !history.is_empty());
        all.map(|(series, history)| (series, history.movements()))
    }

    /// Whether all that ever happened on the share is loaded.
    pub fn holds_all_of(&self, share: &Share) -> bool {
        self.series_on(share, EARLIEST).is_ok()
    }

    /// Each series that has changed since [`Self::forget_changes`], and from which day.
    pub fn changed_series(&self) -> impl Iterator<Item = (&Series, Date)> {
        self.holdings.all().filter_map(|(series, history)| Some((series, history.changed_from?)))
    }

    pub fn forget_changes(&mut self) {
        for history in self.holdings.all_mut() {
            history.changed_from = None;
        }
    }

    /// For a replay, which keeps positions only on the days that `redate` gives.
    pub fn add_netted(&mut self, series: &Series, movement: Movement, redate: impl Fn(Date) -> Option<Date>) {
        self.change_history(series, |history| {
            history.compact_if_full(redate);
            history.push(movement);
        });
    }

    /// `changes_from` is the first day in which anything else could be affected.
    pub(super) fn add_movement(&mut self, leg: Leg<'_>, date: Date, source: Seq, changes_from: Date) {
        let (series, holder, quantity) = leg;
        self.change_history(series, |history| {
            history.push(Movement { holder: holder.clone(), quantity, date, source });
            history.note_change(changes_from);
        });
    }

    fn change_history(&mut self, series: &Series, change: impl FnOnce(&mut History)) {
        if let Some(history) = self.holdings.get_mut(series) {
            return change(history);
        }
        let history = match self.is_known_empty(series) {
            true => History::new(Date::MIN, false, Vec::new()),
            // What it held before is not known, so every question about it will fail.
            false => History::new(Date::MAX, true, Vec::new()),
        };
        change(self.holdings.insert(series.clone(), history));
    }

    fn history(&self, series: &Series, from: Date) -> Loaded<Option<&History>> {
        let history = self.holdings.get(series);
        let is_loaded = match history {
            Some(history) => history.since <= from && history.since < Date::MAX,
            None => self.is_known_empty(series),
        };
        require(is_loaded, || format!("the history of {series} from {from}"))?;
        Ok(history)
    }

    /// Whether the series would be in the holdings if it had a history.
    fn is_known_empty(&self, series: &Series) -> bool {
        let share = self.loaded_share_of(series);
        self.part.as_ref().is_none_or(|part| part.span.start_of(series, share, false).is_some())
    }

    fn histories_on(&self, share: &Share) -> Loaded<impl Iterator<Item = (&Series, &History)>> {
        self.require_share(share)?;
        let codes = self.contracts.iter().filter(move |(_, contract)| contract.listing.share == *share);
        let codes: Vec<&ContractCode> = codes.map(|(code, _)| code).collect();
        let all = codes.into_iter().flat_map(|code| self.holdings.in_contract(code));
        Ok(all.filter(|(_, history)| !history.is_empty()))
    }

    pub fn loaded_share_of(&self, series: &Series) -> Option<&Share> {
        self.contracts.get(series.contract()).map(|contract| &contract.listing.share)
    }
}

fn is_open(history: &History) -> bool {
    !history.at(Date::MAX).is_empty()
}
