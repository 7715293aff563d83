//! A past state comes from the nearest snapshot, and must be the plain sum of its movements.

use super::rows;
use crate::support::{Ledger, TRADES};

const DAYS: [u32; 6] = [5, 6, 12, 7, 13, 14];

/// Days of trades among 300 accounts, some out of order and one corrected. Also gives the head after each command.
fn market() -> (Ledger, Vec<i64>) {
    let ledger = Ledger::empty();
    ledger.file("contracts.csv", "code,share,size\nAQ,A,100\nBQ,B,100\n");
    ledger.ok("import contracts contracts.csv");
    let mut random = fastrand::Rng::with_seed(1);
    let mut heads = vec![ledger.head()];
    for day in DAYS {
        let mut file = TRADES.to_owned();
        for number in 0..150 {
            let contract = random.choice(["AQ", "BQ"]).unwrap();
            let [buyer, seller] = [0, 150].map(|first| first + random.u32(0..150));
            let holders = format!("M{},A{buyer},M{},A{seller}", buyer % 3, seller % 3);
            file += &format!(
                "\nT{day}-{number},2024-02-{day:02},{contract},cfd,,,{},1.00,{holders}",
                random.u32(1..9)
            );
        }
        ledger.file("trades.csv", &file);
        ledger.ok("import trades trades.csv");
        heads.push(ledger.head());
        if day == 12 {
            ledger.ok("correct --bust T5-1 --bust T6-2 --reason cancelled");
            heads.push(ledger.head());
        }
    }
    (ledger, heads)
}

fn assert_each_state_is_its_sum(ledger: &Ledger, heads: &[i64]) {
    assert!(ledger.sql().one::<i64>("SELECT count(*) FROM snapshots") >= 3);
    let filters = [("", "true"), ("--member M1", "member = 'M1'"), ("--share B", "share = 'B'")];
    let points = heads.iter().flat_map(|head| [5, 7, 13].map(|day| (head, day)));
    for ((head, day), (flag, condition)) in points.zip(filters.iter().chain(&filters[..1]).cycle()) {
        let sums: Vec<String> = ledger.sql().column(&format!(
            "SELECT concat_ws(' ', member, account, contract, sum(quantity)) FROM audit_movements
             WHERE seq <= {head} AND effective_on <= '2024-02-{day:02}' AND {condition}
             GROUP BY member, account, contract HAVING sum(quantity) <> 0 ORDER BY member, account, contract"
        ));
        let args = format!("positions --known-at {head} --as-of 2024-02-{day:02} {flag}");
        assert_eq!(rows(ledger, &args, "member account contract quantity"), sums, "{args}");
    }
}

#[test]
fn each_past_state_is_the_sum_of_its_movements() {
    let (ledger, heads) = market();
    assert_each_state_is_its_sum(&ledger, &heads);
    ledger.ok("verify");
}

#[test]
fn a_rebuild_takes_the_same_snapshots() {
    let (ledger, heads) = market();
    let snapshots =
        || ledger.sql().column::<String>("SELECT seq || ' ' || positions FROM snapshots ORDER BY seq");
    let before = snapshots();
    ledger.ok("rebuild");
    assert_eq!(snapshots(), before);
    assert_each_state_is_its_sum(&ledger, &heads);
}

#[test]
fn a_rebuild_leaves_the_projections_no_larger() {
    let (ledger, _) = market();
    let size =
        "SELECT sum(pg_relation_size(oid))::bigint FROM pg_class WHERE relname ~ '^(deals|.*_blocks)$'";
    let before: i64 = ledger.sql().one(size);
    ledger.ok("rebuild");
    assert!(ledger.sql().one::<i64>(size) <= before);
}
