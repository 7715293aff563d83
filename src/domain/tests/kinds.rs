//! What holds for every kind of action, on any book.
//!
//! Each ex-price is worked out here from what a shareholder ends up with, and never from the engine's ratio.

use std::collections::BTreeMap;

use proptest::{
    collection::vec,
    prelude::*,
    test_runner::{RngSeed, TestRunner},
};

use super::harness::{Command::*, *};
use crate::domain::{
    Date, Holder, Kind, Money, Quantity, Ratio, Series, Share,
    book::Book,
    decide::Journal,
    event::Event,
    refusal::Refusal,
    terms::ActionKind,
    view::{ValueRow, Values},
};

/// Prices are in cents. The ranges keep clear of the refusals, which `runs.rs` tests.
#[derive(Debug)]
struct Case {
    close: i64,
    cash: i64,
    strike: i64,
    few: i64,
    many: i64,
    size_decimals: u32,
    settings: String,
    /// For each of the four series: a long holder, a short one and a quantity.
    deals: Vec<Vec<(u8, u8, i64)>>,
}

fn cases() -> impl Strategy<Value = Case> {
    let method = prop_oneof![Just(""), Just("; method = 'position'"), Just("; method = 'size'")];
    let allocation = prop_oneof![Just("market"), Just("member")];
    let deals = vec(vec((0..4_u8, 4..8_u8, prop_oneof![1..20_i64, 1..1_000_000_i64]), 1..6), 4);
    let prices = (500..50_000_i64, 1..400_i64, 100..50_000_i64);
    (prices, 1..8_i64, 1..8_i64, 1..5_u32, method, allocation, deals).prop_map(
        |((close, cash, strike), few, more, size_decimals, method, allocation, deals)| {
            let settings = format!("size_decimals = {size_decimals}; allocation = '{allocation}'{method}");
            Case { close, cash, strike, few, many: few + more, size_decimals, settings, deals }
        },
    )
}

fn rand(cents: i64) -> Ratio {
    Ratio::percent(cents)
}

impl Case {
    /// The kind's own keys, and the theoretical ex-price of what a contract then delivers for each share.
    fn terms(&self, kind: &str) -> (String, Ratio) {
        let Self { close, cash, few, many, .. } = *self;
        let per = |cents: i64, shares: i64| rand(cents) / Ratio::whole(shares);
        match kind {
            "capital_reduction" | "special_dividend" => (format!("amount = '{cash}c'"), rand(close - cash)),
            // A future's price already leaves an ordinary dividend out.
            "cash_dividend" => (format!("amount = '{cash}c'"), rand(close)),
            "rights_issue" => (
                format!("held = {many}; new = {few}; price = '{cash}c'"),
                per(many * close + few * cash, many + few),
            ),
            "split" => (format!("before = {few}; after = {many}"), per(few * close, many)),
            "consolidation" => (
                format!("before = {many}; after = {few}; amount = '{cash}c'"),
                per(many * (close - cash), few),
            ),
            "capitalisation_issue" => (format!("held = {many}; new = {few}"), per(many * close, many + few)),
            "share_merger" => {
                (format!("into = 'NEW'; before = {many}; after = {few}"), per(many * close, few))
            }
            "name_change" => ("into = 'NEW'".into(), rand(close)),
            "unbundling" => (format!("receives = [{{ share = 'SUB', per_share = {few} }}]"), rand(close)),
            "cash_takeover" | "delisting" => (format!("price = '{close}c'"), rand(close)),
            "no_adjustment" => ("reason = 'a scrip election'".into(), rand(close)),
            "combined" => (
                format!(
                    "steps = [{{ kind = 'special_dividend', amount = '{cash}c' }}, {{ kind = 'rights_issue', held = {many}, new = {few}, price = '1c' }}]"
                ),
                per(many * (close - cash) + few, many + few),
            ),
            "manual" => {
                let method = if self.settings.contains("method") { "" } else { "; method = 'size'" };
                (format!("ratio = '{few}/{many}'; reason = 'as decided'{method}"), per(few * close, many))
            }
            _ => panic!("{kind} has no ex-price here"),
        }
    }

    fn series(&self, code: &str) -> [String; 4] {
        let option = |kind| format!("{code},{kind},2011-06-15,{}c", self.strike);
        [format!("{code},future,2011-06-15,"), format!("{code},cfd,,"), option("call"), option("put")]
    }

    /// In hundredths of a cent, so that values need rounding.
    fn prices(&self, code: &str) -> String {
        let prices = [self.close, self.close, self.cash, self.strike]
            .map(|cents| format!("{cents}.{:02}c", self.cash % 100));
        self.series(code).iter().zip(prices).map(|(series, price)| format!("{series},{price}\n")).collect()
    }

    fn announced(&self, kind: &str) -> Given {
        self.announced_on(given(&[]), "Q", kind, |held| held)
    }

    fn announced_on(&self, ledger: Given, code: &str, kind: &str, quantity: impl Fn(i64) -> i64) -> Given {
        let row = |holder: u8, held: i64| format!("M{}/A{holder} {}", holder % 3, quantity(held));
        let opened = self.series(code).iter().zip(&self.deals).fold(ledger, |ledger, (series, deals)| {
            let rows = deals.iter().flat_map(|&(long, short, held)| [row(long, held), row(short, -held)]);
            ledger.and(&[Open(LDT, series, &rows.collect::<Vec<_>>().join(", "))])
        });
        let terms = format!("kind = '{kind}'; {}; {}", self.terms(kind).0, self.settings);
        opened.and(&[Announce("A", EX, &terms), ConfirmClose(&format!("AMA,{LDT},{}c", self.close))])
    }

    /// After an unbundling SUB trades at an eighth of `cash`, and AMA has lost what it gave away.
    fn price_in_basket(&self, share: &Share) -> Ratio {
        let received = rand(self.cash) / Ratio::whole(8);
        if share.as_str() == "SUB" { received } else { rand(self.close) - received * Ratio::whole(self.few) }
    }
}

/// Checks a property on the same seeded cases for each kind.
fn for_each_kind(property: impl Fn(&str, &Case, Given)) {
    for kind in ActionKind::NAMES {
        let config = ProptestConfig {
            cases: 24,
            rng_seed: RngSeed::Fixed(7),
            failure_persistence: None,
            ..ProptestConfig::default()
        };
        let outcome = TestRunner::new(config).run(&cases(), |case| {
            property(kind, &case, case.announced(kind));
            Ok(())
        });
        assert!(outcome.is_ok(), "{kind}: {outcome:?}");
    }
}

fn positions(book: &Book, day: Date) -> BTreeMap<(Series, Holder), Quantity> {
    let in_series = |series: &Series| {
        let held = book.positions(series, day).unwrap().into_iter();
        held.map(|(holder, quantity)| ((series.clone(), holder), quantity)).collect::<Vec<_>>()
    };
    book.loaded_movements().map(|(series, _)| series).flat_map(in_series).collect()
}

#[test]
fn longs_equal_shorts() {
    for_each_kind(|_, _, ledger| {
        let ledger = ledger.and(&[Confirm("A")]);
        let book = ledger.book();
        for (series, _) in book.loaded_movements() {
            let net: Quantity =
                book.positions(series, date(EX)).unwrap().into_iter().map(|(_, held)| held).sum();
            assert!(net.is_zero(), "{series} nets to {net}");
        }
    });
}

/// What a series pays per share at this price.
fn payoff(series: &Series, price: &Ratio) -> Ratio {
    let gain = price - series.strike().unwrap_or_default().exact();
    match series.kind() {
        Kind::Call => gain.max(Ratio::whole(0)),
        Kind::Put => (Ratio::whole(0) - gain).max(Ratio::whole(0)),
        _ => gain,
    }
}

/// The cash at which a holder's position was closed out, in a contract of 100 shares.
fn paid(journal: &Journal, series: &Series, holder: &Holder) -> Ratio {
    crate::simulation::memory::records(journal).iter().fold(Ratio::whole(0), |sum, record| {
        match &record.event {
            Event::PositionClosedOut(out) if (&out.series, &out.holder) == (series, holder) => {
                sum - out.quantity.exact() * Ratio::whole(100) * out.value.unwrap_or_default().exact()
            }
            _ => sum,
        }
    })
}

#[test]
fn each_holder_keeps_its_value_within_the_rounding() {
    for_each_kind(|kind, case, ledger| {
        let close = rand(case.close);
        let ex_price = case.terms(kind).1;
        let applied = ledger.when(Confirm("A"));
        let book = &applied.journal().book;
        let after = positions(book, date(EX));
        for ((old, holder), held) in positions(ledger.book(), date(LDT)) {
            let worth = held.exact() * Ratio::whole(100) * payoff(&old, &close);
            let mut kept = paid(applied.journal(), &old, &holder);
            let mut slack = Ratio::whole(0);
            // Each old series is the only one of its kind, so its kind finds what became of it.
            let new = after.iter().filter(|((new, owner), _)| new.kind() == old.kind() && *owner == holder);
            for ((new, _), quantity) in new {
                let listing = &book.contract(new.contract()).unwrap().listing;
                let price = book.basket(listing, date(EX)).map_or(ex_price.clone(), |basket| {
                    let parts =
                        basket.shares.iter().map(|(share, n)| n.exact() * case.price_in_basket(share));
                    parts.fold(basket.cash.exact(), |sum, part| sum + part) / listing.size.exact()
                });
                let shares = quantity.exact() * listing.size.exact();
                kept = kept + &shares * payoff(new, &price);
                if new.strike().is_some() && ex_price != close {
                    slack = slack + shares.abs() * rand(1) / Ratio::whole(2);
                }
            }
            if ex_price != close {
                // One contract where positions are scaled, else half of the size's last decimal on each.
                let step = applied.run().adjustment_of(&old).unwrap();
                let shares = match step.factor() == Ratio::whole(1) {
                    true => held.abs().exact() / Ratio::whole(2 * 10_i64.pow(case.size_decimals)),
                    false => Ratio::whole(100),
                };
                slack = slack + shares * payoff(&old, &close) * &ex_price / &close;
            }
            assert!((&kept - &worth).abs() <= slack, "{holder} in {old}: {worth:?} became {kept:?}");
        }
    });
}

#[test]
fn a_run_and_its_reversal_leave_the_book_as_it_was() {
    let state = |book: &Book| {
        let contracts = book.loaded_listed().map(|contract| &contract.listing);
        let contracts = contracts.map(|listing| (listing.clone(), book.ended_by(listing).is_some()));
        (contracts.collect::<Vec<_>>(), [date(LDT), date(EX), Date::MAX].map(|day| positions(book, day)))
    };
    for_each_kind(|_, _, ledger| {
        let before = state(ledger.book());
        let first = ledger.when(Confirm("A"));
        let reversed = ledger.and(&[Confirm("A"), Reverse("A")]);
        assert_eq!(state(reversed.book()), before);
        assert_eq!(reversed.when(Confirm("A")).run(), first.run());
    });
}

fn values(ledger: &Given) -> Vec<ValueRow> {
    let mut rows = Vec::new();
    let keep = |row| {
        rows.push(row);
        Ok::<(), Refusal>(())
    };
    Values::new(ledger.book().clone(), &value("A"), None).unwrap().rows(|_| true, keep).unwrap();
    rows
}

fn exact(amount: Option<Money>) -> Ratio {
    Ratio::percent(amount.unwrap().cents().try_into().unwrap())
}

/// R is p / q, so positions and sizes that are multiples of p need no rounding.
#[test]
fn with_exact_quantities_and_sizes_a_ratio_leaves_each_value_unchanged() {
    for_each_kind(|kind, case, ledger| {
        let Some(scaling) = ledger.when(Confirm("A")).run().treatment.scaling().cloned() else {
            return assert!(["cash_dividend", "cash_takeover", "delisting", "no_adjustment"].contains(&kind));
        };
        let p = i64::try_from(scaling.ratio.parts().0).unwrap();
        let listed = given(&[Contracts(&format!("X,AMA,{p},"))]);
        let announced = case.announced_on(listed, "X", kind, |held| (held % 1000 + held.signum()) * p);
        let rows = values(&announced.and(&[Prices(&case.prices("X")), Confirm("A")]));
        assert!(rows.len() >= 8);
        for row in rows {
            assert_ne!(row.value_before, Some(Money::ZERO));
            assert_eq!((row.value_after, row.difference), (row.value_before, Some(Money::ZERO)), "{row:?}");
        }
    });
}

#[test]
fn each_amount_is_within_a_cent_and_each_series_adds_up_to_zero() {
    for_each_kind(|_, case, ledger| {
        let priced = ledger.and(&[Prices(&case.prices("Q"))]);
        let foreseen = format!("{:?}", values(&priced));
        let applied = priced.and(&[Confirm("A")]);
        let rows = values(&applied);
        assert_eq!(format!("{rows:?}"), foreseen);

        let book = applied.book();
        let run = &book.applied(&value("A")).unwrap().unwrap().run;
        for (rows, adjustment) in rows.chunk_by(|a, b| a.kind == b.kind).zip(&run.series) {
            let new_size = book
                .contract(adjustment.to.as_ref().unwrap_or(&adjustment.from).contract())
                .unwrap()
                .listing
                .size;
            for row in rows {
                let price = row.price.unwrap().exact();
                let before = row.before.exact() * Ratio::whole(100) * &price;
                let after = match adjustment.value {
                    Some(paid) => row.before.exact() * Ratio::whole(100) * paid.exact(),
                    None => row.after.exact() * new_size.exact() * price * run.ratio(),
                };
                for (amount, wanted) in
                    [(row.difference, &after - &before), (row.value_before, before), (row.value_after, after)]
                {
                    assert!((exact(amount) - wanted).abs() < rand(1), "{row:?}");
                }
                assert_eq!(
                    exact(row.value_after) - exact(row.value_before),
                    exact(row.difference),
                    "{row:?}"
                );
                let parts =
                    row.from_whole_contracts.zip(row.from_rounded_size).map(|(one, other)| one + other);
                assert_eq!(parts, row.difference.filter(|_| adjustment.to.is_some()), "{row:?}");
            }
            let columns: [fn(&ValueRow) -> Option<Money>; 5] = [
                |it| it.value_before,
                |it| it.value_after,
                |it| it.difference,
                |it| it.from_rounded_size,
                |it| it.strike_effect,
            ];
            for column in columns {
                assert_eq!(rows.iter().filter_map(column).sum::<Money>(), Money::ZERO);
            }
        }
    });
}
