//! Allocation by highest fraction: worked cases, and what holds for any book.

use std::collections::BTreeMap;

use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

use crate::domain::{
    Holder, Quantity, Ratio,
    allocation::{Allocation, Rate, allocate},
    book,
};

type Positions = Vec<(Holder, Quantity)>;

fn allocated(rows: &Positions, factor: &Ratio, by: Allocation) -> Vec<(Holder, Quantity, Quantity)> {
    let before = book::net(rows.iter().map(|(holder, quantity)| (holder, *quantity)));
    let after = allocate(&before, factor, by).unwrap();
    before.into_iter().zip(after).map(|((holder, before), after)| (holder, before, after)).collect()
}

fn case(rows: &[(&str, i64)], factor: &str, by: Allocation) -> Vec<i64> {
    let rows = rows.iter().map(|(holder, held)| (holder.parse().unwrap(), Quantity::new(*held))).collect();
    allocated(&rows, &factor.parse().unwrap(), by).iter().map(|row| row.2.get()).collect()
}

#[test]
fn the_spare_contract_goes_by_fraction_then_size_then_holder() {
    let by = Allocation::Market;
    assert_eq!(case(&[("M/A", 45), ("M/B", 21), ("N/A", -66)], "45/44", by), [46, 22, -68]);
    assert_eq!(case(&[("M/A", 1), ("M/B", 3), ("N/A", -4)], "3/2", by), [1, 5, -6]);
    assert_eq!(case(&[("M/A", 10), ("M/B", 10), ("M/C", 10), ("N/A", -30)], "45/44", by), [11, 10, 10, -31]);
}

#[test]
fn the_spare_cent_goes_by_fraction_then_amount_then_holder() {
    let cents = |rand: &str, held: &[i64]| {
        let positions = held.iter().map(|held| [Quantity::new(*held), Quantity::ZERO]);
        let amounts = Rate::on_before(rand.parse().unwrap()).times(positions).rounded().unwrap();
        Vec::from_iter(amounts.into_iter().map(|amount| amount.cents()))
    };
    assert_eq!(cents("0.003", &[1, 2, -3]), [0, 1, -1]);
    assert_eq!(cents("0.005", &[-1, 1]), [-1, 1]);
    assert_eq!(cents("0.005", &[1, 1, -2]), [1, 0, -1]);
}

#[test]
fn cash_that_is_too_large_to_hold_has_no_amounts() {
    let rate = Rate::on_before("999999999999".parse().unwrap());
    assert_eq!(rate.times([[Quantity::MAX_OPEN_INTEREST; 2]].into_iter()).rounded(), None);
}

#[test]
fn by_member_a_members_fractions_count_together() {
    let rows = [("M/A", 10), ("M/B", 10), ("N/A", 15), ("O/A", -35)];
    assert_eq!(case(&rows, "45/44", Allocation::Market), [10, 10, 16, -36]);
    assert_eq!(case(&rows, "45/44", Allocation::Member), [11, 10, 15, -36]);
}

/// Balanced rows, in which a holder may come more than once.
fn rows() -> impl Strategy<Value = Positions> {
    let holder = || (0..4, 0..4).prop_map(|(m, a)| format!("M{m}/A{a}").parse::<Holder>().unwrap());
    let quantity = prop_oneof![8 => 1..20_i64, 1 => 1..=Quantity::MAX_ROW.get()].prop_map(Quantity::new);
    vec((holder(), holder(), quantity), 1..16).prop_map(|deals| {
        deals.into_iter().flat_map(|(long, short, held)| [(long, held), (short, -held)]).collect()
    })
}

/// Small fractions, which tie often; those near the top of 64 bits; and those beyond.
fn factor() -> impl Strategy<Value = Ratio> {
    let fraction = |(above, below): (u128, u128)| format!("{above}/{below}").parse::<Ratio>().unwrap();
    let within = |low: u128, high: u128| (low..high, low..high).prop_map(fraction);
    prop_oneof![within(1, 12), within(1 << 62, 1 << 64), within(1 << 100, 1 << 102)]
}

fn method() -> impl Strategy<Value = Allocation> {
    prop_oneof![Just(Allocation::Market), Just(Allocation::Member)]
}

fn is_near(before: Quantity, after: Quantity, factor: &Ratio) -> bool {
    (before.exact() * factor - after.exact()).abs() < Ratio::whole(1)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(4694),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn longs_equal_shorts_at_the_rounded_open_interest(rows in rows(), factor in factor(), by in method()) {
        let result = allocated(&rows, &factor, by);
        let before: Quantity = result.iter().map(|row| row.1.long_part()).sum();
        let longs: Quantity = result.iter().map(|row| row.2.long_part()).sum();
        let shorts: Quantity = result.iter().map(|row| (-row.2).long_part()).sum();
        prop_assert_eq!(longs, shorts);
        prop_assert_eq!(longs.exact(), (before.exact() * &factor).round(0));
    }

    #[test]
    fn nobody_is_a_whole_contract_from_its_entitlement(rows in rows(), factor in factor(), by in method()) {
        for (holder, before, after) in allocated(&rows, &factor, by) {
            prop_assert!(is_near(before, after, &factor), "{holder}: {before} to {after}");
        }
    }

    #[test]
    fn by_member_no_members_side_is_a_whole_contract_out(rows in rows(), factor in factor()) {
        let mut sides: BTreeMap<_, (Quantity, Quantity)> = BTreeMap::new();
        for (holder, before, after) in allocated(&rows, &factor, Allocation::Member) {
            let side = sides.entry((holder.member().clone(), before.is_long())).or_default();
            *side = (side.0 + before, side.1 + after);
        }
        prop_assert!(sides.into_values().all(|(before, after)| is_near(before, after, &factor)));
    }

    #[test]
    fn row_order_never_matters(
        (rows, shuffled) in rows().prop_flat_map(|rows| (Just(rows.clone()), Just(rows).prop_shuffle())),
        factor in factor(),
        by in method(),
    ) {
        prop_assert_eq!(allocated(&rows, &factor, by), allocated(&shuffled, &factor, by));
    }
}
