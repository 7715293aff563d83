//! Whole cents from exact amounts, by our own rule.
//!
//! In a series the exact amounts add up to zero, and so must the cents. Each holder gets its amount rounded down. The
//! cents that are left go to the highest fractions, then to the larger amount, then to the first holder.

use std::{cmp::Reverse, ops};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use crate::domain::{Money, Quantity, Ratio};

/// So much rand for each contract that was held before a run, and so much for each that is held after it.
#[derive(Debug, Clone)]
pub struct Rate {
    before: Ratio,
    after: Ratio,
}

impl Rate {
    pub fn on_before(rand: Ratio) -> Self {
        Self { before: rand, after: Ratio::whole(0) }
    }

    pub fn on_after(rand: Ratio) -> Self {
        Self { before: Ratio::whole(0), after: rand }
    }

    /// What it comes to for each of these positions, before and after.
    pub fn times(&self, positions: impl Iterator<Item = [Quantity; 2]>) -> Exact {
        let (on_before, below_before) = self.before.signed_parts();
        let (on_after, below_after) = self.after.signed_parts();
        let below = below_before.lcm(below_after);
        let on_before: BigInt = on_before * 100 * (&below / below_before);
        let on_after: BigInt = on_after * 100 * (&below / below_after);
        let above = positions.map(|[before, after]| &on_before * before.get() + &on_after * after.get());
        Exact { above: above.collect(), below }
    }
}

impl ops::Neg for Rate {
    type Output = Self;

    fn neg(self) -> Self {
        Self { before: -self.before, after: -self.after }
    }
}

impl ops::Sub for Rate {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { before: self.before - other.before, after: self.after - other.after }
    }
}

/// Each holder's amount in cents. They share a denominator, so that a million need no reducing.
#[derive(Debug)]
pub struct Exact {
    above: Vec<BigInt>,
    below: BigInt,
}

impl Exact {
    /// `None` if one is too large to hold.
    pub fn rounded(&self) -> Option<Vec<Money>> {
        self.rounded_by(|_, _| ())
    }

    /// Rounds two parts of `totals`. Their spare cents go first where they make a holder's parts add up to its total.
    pub fn split(totals: &[Money], first: &Self, second: &Self) -> Option<[Vec<Money>; 2]> {
        let firsts = first.rounded_by(|place, floor| {
            &second.below * (totals[place].cents() - floor) - &second.above[place]
        })?;
        let seconds = second.rounded_by(|place, floor| (totals[place] - firsts[place]).cents() - floor)?;
        Some([firsts, seconds])
    }

    /// `claim` is given a place and its cents rounded down. The highest claims come first.
    fn rounded_by<C: Ord>(&self, claim: impl Fn(usize, i128) -> C) -> Option<Vec<Money>> {
        let mut cents = Vec::with_capacity(self.above.len());
        let mut queue = Vec::new();
        let mut fractions = BigInt::ZERO;
        for (place, above) in self.above.iter().enumerate() {
            let (floor, fraction) = above.div_mod_floor(&self.below);
            let floor = Money::from_cents(floor.to_i128()?)?.cents();
            cents.push(floor);
            if !fraction.is_zero() {
                fractions += &fraction;
                queue.push((Reverse((claim(place, floor), fraction, floor)), place));
            }
        }
        let spare = (fractions / &self.below).to_usize()?;
        if spare < queue.len() {
            queue.select_nth_unstable(spare);
        }
        for (_, place) in queue.into_iter().take(spare) {
            cents[place] += 1;
        }
        cents.into_iter().map(Money::from_cents).collect()
    }
}
