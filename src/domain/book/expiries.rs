//! Expiry days: those that are booked, and those that have been moved.

use std::collections::{BTreeMap, BTreeSet};

use chrono::TimeDelta;

use super::{Book, Subject, part::require};
use crate::domain::{Date, Seq, Share, event::ExpiryMove, refusal::Loaded};

/// Less than a week, since weekly options are ordinary.
const NEAR_DAYS: i64 = 5;

/// The day, and those so near it that one could be a slip for the other.
pub fn near_days(day: Date) -> impl Iterator<Item = Date> {
    (-NEAR_DAYS..=NEAR_DAYS).filter_map(move |days| day.checked_add_signed(TimeDelta::days(days)))
}

impl Book {
    /// Each share's expiries near these days that have a history. Ask before the command has booked anything.
    pub fn expiries_near(&self, days: &BTreeSet<Date>) -> Loaded<BTreeSet<(Date, Share)>> {
        let near: BTreeSet<Date> = days.iter().copied().flat_map(near_days).collect();
        let mut booked = self.booked_expiries.clone();
        match &self.part {
            Some(part) => require(days.is_subset(&part.span.expiries), || "the booked expiries".into())?,
            None => {
                for (series, _) in self.loaded_movements() {
                    booked.extend(series.expiry().zip(self.loaded_share_of(series).cloned()));
                }
            }
        }
        booked.retain(|(day, _)| near.contains(day));
        Ok(booked)
    }

    pub fn set_booked_expiries(&mut self, booked: BTreeSet<(Date, Share)>) {
        self.booked_expiries = booked;
    }

    pub fn set_first_open_expiry(&mut self, first: Option<Date>) {
        self.first_open_expiry = first;
    }

    /// The first day on which an order to expire could close anything. Ask only for a span.
    pub fn first_expiry_due(&self) -> Date {
        self.first_open_expiry.into_iter().fold(self.first_unordered_expiry(), Date::min)
    }

    /// The orders to move an expiry that stand.
    pub fn expiry_moves(&self) -> &BTreeMap<Seq, ExpiryMove> {
        &self.expiry_moves
    }

    /// The same, in the order in which they take effect.
    pub fn expiry_moves_in_turn(&self) -> Vec<(Seq, &ExpiryMove)> {
        let mut moves: Vec<(Seq, &ExpiryMove)> =
            self.expiry_moves.iter().map(|(order, it)| (*order, it)).collect();
        moves.sort_by_key(|(_, it)| it.date);
        moves
    }

    pub fn shares_covered_by(&self, order: &ExpiryMove) -> Loaded<BTreeSet<Share>> {
        match &order.share {
            Some(share) => self.require_share(share).map(|()| BTreeSet::from([share.clone()])),
            None => self.require(&Subject::EveryShare).map(|()| self.loaded_shares()),
        }
    }

    /// The first order that takes the share's series away from this expiry.
    pub fn move_of(&self, share: &Share, expiry: Option<Date>) -> Option<(Seq, &ExpiryMove)> {
        let all = self.expiry_moves.iter().filter(|(_, it)| expiry == Some(it.from) && it.covers(share));
        all.min_by_key(|(_, it)| it.date).map(|(order, it)| (*order, it))
    }
}
