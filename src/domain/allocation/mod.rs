//! Whole contracts from fractional entitlements.
//!
//! The JSE's rule is that the higher fraction has priority. Our reading: the new open interest is the old
//! one times the factor, rounded. On each side, every holder gets the whole part of its entitlement, and
//! the contracts left go to the highest fractions, then the larger position, then the first holder.

mod cents;
mod rank;

use std::cmp::Reverse;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::domain::{Holder, Quantity, Ratio};

pub use cents::{Exact, Rate};
pub use rank::{Rank, ranks};

/// Among whom a side's contracts are shared first.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema, strum::Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Allocation {
    #[default]
    Market,
    Member,
}

/// The new positions of one series, in the order of the old, which must be sorted by holder.
///
/// `None` if the new open interest is more than a series can hold.
pub fn allocate(
    positions: &[(Holder, Quantity)],
    factor: &Ratio,
    allocation: Allocation,
) -> Option<Vec<Quantity>> {
    let mut after = vec![Quantity::ZERO; positions.len()];
    for sign in [1, -1] {
        let side: Vec<usize> =
            (0..positions.len()).filter(|&i| positions[i].1.get().signum() == sign).collect();
        let sizes: Vec<u64> = side.iter().map(|&i| positions[i].1.get().unsigned_abs()).collect();
        let open_interest: Quantity = side.iter().map(|&i| positions[i].1.abs()).sum();
        if open_interest > Quantity::MAX_OPEN_INTEREST {
            return None;
        }
        let total = Quantity::rounded(&(open_interest.exact() * factor))?.get().unsigned_abs();
        let shares = match allocation {
            Allocation::Market => apportion(&sizes, factor, total),
            Allocation::Member => {
                let members = side.chunk_by(|&a, &b| positions[a].0.member() == positions[b].0.member());
                apportion_in_groups(&sizes, members.map(<[usize]>::len), factor, total)
            }
        };
        for (i, share) in side.into_iter().zip(shares) {
            after[i] = Quantity::new(sign * i64::try_from(share).ok()?);
        }
    }
    Some(after)
}

fn apportion_in_groups(
    sizes: &[u64],
    lengths: impl Iterator<Item = usize>,
    factor: &Ratio,
    total: u64,
) -> Vec<u64> {
    let mut rest = sizes;
    let groups: Vec<&[u64]> = lengths.filter_map(|length| rest.split_off(..length)).collect();
    let group_sizes: Vec<u64> = groups.iter().map(|group| group.iter().sum()).collect();
    let group_shares = apportion(&group_sizes, factor, total);
    groups.into_iter().zip(group_shares).flat_map(|(group, share)| apportion(group, factor, share)).collect()
}

fn apportion(sizes: &[u64], factor: &Ratio, total: u64) -> Vec<u64> {
    let (above, below) = factor.parts();
    match (above.to_u64(), below.to_u64()) {
        // A product of two 64-bit numbers is exact in 128 bits.
        (Some(above), Some(below)) => by_highest_fraction::<u128>(sizes, &above.into(), &below.into(), total),
        _ => by_highest_fraction::<BigUint>(sizes, above, below, total),
    }
}

fn by_highest_fraction<N>(sizes: &[u64], above: &N, below: &N, total: u64) -> Vec<u64>
where
    N: Integer + Clone + From<u64> + ToPrimitive,
{
    let mut shares = Vec::with_capacity(sizes.len());
    let mut queue = Vec::with_capacity(sizes.len());
    for (place, &size) in sizes.iter().enumerate() {
        // All fractions have one denominator, so their remainders order them.
        let (whole, remainder) = (N::from(size) * above.clone()).div_rem(below);
        shares.push(whole.to_u64().unwrap_or(total));
        queue.push((Reverse(remainder), Reverse(size), place));
    }
    let spare = total.saturating_sub(shares.iter().sum()) as usize;
    if spare < queue.len() {
        queue.select_nth_unstable(spare);
    }
    for (_, _, place) in queue.into_iter().take(spare) {
        shares[place] += 1;
    }
    shares
}
