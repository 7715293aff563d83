//! Each holder's place in the queue for spare contracts: the rule of allocation, laid open.

use std::cmp::Reverse;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::{Allocation, allocate};
use crate::domain::{Holder, Quantity, Ratio};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Rank {
    /// From 1. Those up to `spares` get a spare contract.
    pub rank: usize,
    pub spares: usize,
    pub tie_break: Option<&'static str>,
}

/// For each position: its own rank, and under allocation by member its member's.
pub fn ranks(
    positions: &[(Holder, Quantity)],
    factor: &Ratio,
    allocation: Allocation,
) -> Vec<[Option<Rank>; 2]> {
    let mut ranks = vec![[None; 2]; positions.len()];
    let Some(after) = allocate(positions, factor, allocation) else { return ranks };
    let claim = |places: &[usize]| -> (u64, u64) {
        let size = |quantity: Quantity| quantity.get().unsigned_abs();
        (places.iter().map(|&i| size(positions[i].1)).sum(), places.iter().map(|&i| size(after[i])).sum())
    };
    for is_long in [true, false] {
        let side: Vec<usize> =
            (0..positions.len()).filter(|&i| positions[i].1.is_long() == is_long).collect();
        let by_member = allocation == Allocation::Member;
        let groups: Vec<&[usize]> = side
            .chunk_by(|&a, &b| !by_member || positions[a].0.member() == positions[b].0.member())
            .collect();
        let of_groups = queue(groups.iter().map(|group| claim(group)), factor);
        for (group, of_group) in groups.into_iter().zip(of_groups) {
            for (&i, own) in group.iter().zip(queue(group.chunks(1).map(claim), factor)) {
                ranks[i] = [Some(own), by_member.then_some(of_group)];
            }
        }
    }
    ranks
}

/// Ranks claims, each a size and what it was allocated.
fn queue(claims: impl Iterator<Item = (u64, u64)>, factor: &Ratio) -> Vec<Rank> {
    let (above, below) = factor.parts();
    let mut queue = Vec::new();
    let mut spares = 0;
    for (place, (size, allocated)) in claims.enumerate() {
        let (whole, remainder) = (BigUint::from(size) * above).div_rem(below);
        spares += usize::from(whole.to_u64() < Some(allocated));
        queue.push((Reverse(remainder), Reverse(size), place));
    }
    queue.sort_unstable();
    let mut ranks = vec![Rank::default(); queue.len()];
    for (ahead, (fraction, size, place)) in queue.iter().enumerate() {
        // The nearest claim on the other side of the cut.
        let rival =
            if ahead < spares { Some(spares) } else { spares.checked_sub(1) }.and_then(|at| queue.get(at));
        let tie = rival.filter(|rival| rival.0 == *fraction);
        let tie_break = tie.map(|rival| if rival.1 == *size { "name_order" } else { "larger_position" });
        ranks[*place] = Rank { rank: ahead + 1, spares, tie_break };
    }
    ranks
}
