//! Values are read exactly or refused, and rounded half away from zero.

use super::harness::date;
use crate::domain::{ContractCode, Kind, Price, Quantity, Ratio, Series, Shares, parse_date};

fn money(text: &str) -> Price {
    text.parse().unwrap()
}

#[test]
fn money_is_read_exactly_in_rand_or_cents() {
    for text in ["6.1", "R6.10", "610c", " 006.1000000000000000000 "] {
        assert_eq!(money(text).to_string(), "6.10");
    }
    assert_eq!(money("13.5c").exact().to_string(), "27/200");
    assert_eq!(money("999999999999.99999999999999").to_string(), "999999999999.99999999999999");
}

#[test]
fn money_that_cannot_be_held_is_refused() {
    let beyond_limits = ["1000000000000", "0.000000000000001", "0.0000000000001c"];
    for text in ["", ".", "-1", "1e3", "6,10", "1.2.3", "NaN", "R610c"].into_iter().chain(beyond_limits) {
        assert!(text.parse::<Price>().is_err(), "{text}");
    }
}

#[test]
fn quantities_are_whole_and_bounded() {
    assert_eq!("-1000000000000".parse(), Ok(-Quantity::MAX_ROW));
    for text in ["", "-", "1.0", "1e3", "1000000000001", "-9223372036854775808", "99999999999999999999"] {
        assert!(text.parse::<Quantity>().is_err(), "{text}");
    }
    assert_eq!(Quantity::rounded(&(Quantity::MAX_OPEN_INTEREST.exact() + Ratio::whole(1))), None);
}

#[test]
fn halves_round_away_from_zero() {
    let thousandths = |number| Ratio::whole(number) / Ratio::whole(1000);
    for (number, rounded) in [(5965, "5.97"), (5975, "5.98"), (5964, "5.96"), (-5965, "-5.97"), (-4, "0.00")]
    {
        assert_eq!(thousandths(number).to_fixed(2), rounded);
    }
    assert_eq!(Quantity::rounded(&thousandths(-2500)), Some(Quantity::new(-3)));
    assert_eq!(Price::rounded(&thousandths(5965), 2), Some(money("5.97")));
    assert_eq!(Shares::rounded(&thousandths(499), 0), None);
}

#[test]
fn a_ratio_is_an_exact_fraction_above_zero() {
    assert_eq!("5.965/6.10".parse::<Ratio>().unwrap().to_string(), "1193/1220");
    assert_eq!(Ratio::whole(100).figure(), "100");
    for text in ["0", "1/0", "-1/2", "1/2/3"] {
        assert!(text.parse::<Ratio>().is_err(), "{text}");
    }
}

#[test]
fn codes_and_dates_are_bounded() {
    assert_eq!(" adh q ".parse::<ContractCode>().unwrap().as_str(), "ADH Q");
    for text in [" ", "A\nB", &"A".repeat(129)] {
        assert!(text.parse::<ContractCode>().is_err(), "{text}");
    }
    for text in ["2011-02-29", "1899-12-31", "3000-01-01", "25/03/2011"] {
        assert!(parse_date(text).is_err(), "{text}");
    }
}

#[test]
fn a_series_has_only_the_parts_of_its_kind() {
    let expiry = Some(date("2011-06-15"));
    let strike = Some(money("1.80"));
    let shapes =
        [(None, None), (expiry, None), (expiry, strike), (None, strike), (expiry, Some(Price::ZERO))];
    for (kind, valid) in [(Kind::Cfd, 0..=1), (Kind::Future, 1..=1), (Kind::Call, 2..=2), (Kind::Put, 2..=2)]
    {
        for (place, (expiry, strike)) in shapes.into_iter().enumerate() {
            assert_eq!(
                Series::new("Q".parse().unwrap(), kind, expiry, strike).is_ok(),
                valid.contains(&place)
            );
        }
    }
}
