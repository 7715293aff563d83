//! Whole contracts for fractional entitlements, handed out one at a time.

use std::collections::BTreeMap;

use super::{fraction::Fraction, seen::Seen};
use crate::simulation::input::Holder;

pub type Positions = BTreeMap<Holder, i128>;

/// Each position over `ratio`.
pub fn allocate(before: &Positions, ratio: Fraction, by_member: bool, seen: &mut Seen) -> Positions {
    let mut after = Positions::new();
    for sign in [1, -1] {
        let side: Positions = before
            .iter()
            .map(|(holder, held)| (*holder, held * sign))
            .filter(|(_, held)| *held > 0)
            .collect();
        let total = (Fraction::whole(side.values().sum()) / ratio).round();
        let mut shares = share_out(total, &side, ratio, seen);
        if by_member {
            let among_members = through_members(total, &side, ratio, seen);
            seen.note("an allocation by member unlike the market's", among_members != shares);
            shares = among_members;
        }
        after.extend(shares.into_iter().map(|(holder, share)| (holder, share * sign)));
    }
    after
}

fn through_members(total: i128, side: &Positions, ratio: Fraction, seen: &mut Seen) -> Positions {
    let mut members = BTreeMap::new();
    for ((member, _), held) in side {
        *members.entry(*member).or_default() += held;
    }
    let mut shares = Positions::new();
    for (member, total) in share_out(total, &members, ratio, seen) {
        let mut accounts = side.clone();
        accounts.retain(|holder, _| holder.0 == member);
        shares.extend(share_out(total, &accounts, ratio, seen));
    }
    shares
}

/// Each contract beyond the whole parts goes to whoever is then owed the most.
fn share_out<K: Ord + Copy>(
    total: i128,
    held: &BTreeMap<K, i128>,
    ratio: Fraction,
    seen: &mut Seen,
) -> BTreeMap<K, i128> {
    let entitlement = |name: K| Fraction::whole(held[&name]) / ratio;
    let mut given: BTreeMap<K, i128> = held.keys().map(|&name| (name, entitlement(name).floor())).collect();
    for left in (0..total - given.values().sum::<i128>()).rev() {
        let owed = |name: K| entitlement(name) - Fraction::whole(given[&name]);
        let beats =
            |a: K, b: K| (owed(a) - owed(b)).is_positive() || owed(a) == owed(b) && held[&a] > held[&b];
        // Names come in byte order, and the first stays unless it is beaten.
        let winner = held.keys().copied().reduce(|best, name| if beats(name, best) { name } else { best });
        let winner = winner.unwrap();
        // A tie decides something only for the last contract.
        for rival in held.keys().filter(|&&name| left == 0 && name != winner && owed(name) == owed(winner)) {
            seen.note("a tie won by name", held[rival] == held[&winner]);
            seen.note("a tie won by size against name", *rival < winner);
        }
        *given.get_mut(&winner).unwrap() += 1;
    }
    given
}
