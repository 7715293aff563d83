//! Whatever is written is read as that value or refused, and nothing panics.

use chrono::Days;
use proptest::{
    prelude::*,
    sample::select,
    test_runner::{Config, RngSeed},
};

use super::calls;
use crate::{
    domain::{Date, Price},
    formats::table::{DateOrder, DecimalMark, Options},
};

fn grouped(number: u64, gap: &str) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{}{gap}{:03}", grouped(number / 1000, gap), number % 1000),
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_number_is_read_as_written(
        whole in prop_oneof![1..2_000_u64, 1..1_000_000_000_000_u64],
        fraction in "[0-9]{1,4}",
        (gap, mark) in select(&[("", "."), (",", "."), (" ", "."), ("", ","), (".", ","), ("\u{a0}", ",")][..]),
        unit in select(&["", "R", "R "][..]),
        (before, after) in select(&[("-", ""), ("(", ")"), ("", "-")][..]),
    ) {
        let digits = grouped(whole, gap);
        let row = format!("2010-06-17|{unit}{digits}{mark}{fraction}|{before}{digits}{after}");
        let wanted = format!("2010-06-17 {} -{whole}", format!("{whole}.{fraction}").parse::<Price>().unwrap());
        let decimal = Some(if mark == "," { DecimalMark::Comma } else { DecimalMark::Point });
        prop_assert_eq!(&calls(";", &[&row], &Options { decimal, ..Options::default() }), &wanted);
        let unaided = calls(";", &[&row], &Options::default());
        prop_assert!(unaided == wanted || unaided.contains("--decimal"), "{unaided}");
    }

    #[test]
    fn a_date_is_read_as_written(
        days in 0..36_500_u64,
        (form, dates) in select(&[
            ("%F", None), ("%Y/%m/%d", None), ("%Y%m%d", None), ("%d-%b-%y", None), ("%-d %B %Y", None),
            ("%b %-d, %Y", None), ("%F 17:30:00", None), ("%d/%m/%Y", Some(DateOrder::Dmy)),
            ("%-m/%-d/%y", Some(DateOrder::Mdy)), ("%y.%m.%d", Some(DateOrder::Ymd)),
        ][..]),
    ) {
        let date = Date::from_ymd_opt(1970, 1, 1).unwrap() + Days::new(days);
        let row = format!("{}|6|1", date.format(form));
let wanted = format!("{date} 6.00 1");
        prop_assert_eq!(&calls(",", &[&row], &Options { dates, ..Options::default() }), &wanted);
        let unaided = calls(",", &[&row], &Options::default());
        prop_assert!(unaided == wanted || unaided.contains("--dates"), "{unaided}");
    }

    #[test]
    fn no_cell_panics(cell in "[-+0-9.,/:()' RcTé\u{a0}\u{2212}]{0,12}|\\PC{0,12}") {
        for row in [format!("{cell}|6|1"), format!("20100617|{cell}|1"), format!("20100617|6|{cell}")] {
            calls(",", &[&row], &Options::default());
        }
    }
}
