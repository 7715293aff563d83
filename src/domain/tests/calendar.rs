//! Business days.

use chrono::{Datelike, Days};

use super::harness::{Command::*, *};
use crate::domain::value::calendar::{Calendar, is_weekend};

/// The weekdays of a year on which the market is shut.
fn shut(year: i32) -> String {
    let days = date(&format!("{year}-01-01")).iter_days().take_while(|day| day.year() == year);
    let shut = days.filter(|day| !is_weekend(*day) && !Calendar::default().is_business_day(*day));
    shut.map(|day| day.format("%m-%d").to_string()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_sunday_holiday_moves_to_monday_and_a_saturday_one_is_lost() {
    assert_eq!(shut(2010), "01-01 03-22 04-02 04-05 04-27 06-16 08-09 09-24 12-16 12-27");
    assert_eq!(shut(2011), "03-21 04-22 04-25 04-27 05-02 05-18 06-16 08-09 12-16 12-26 12-27");
}

#[test]
fn easter_shuts_friday_and_monday() {
    for sunday in ["2000-04-23", "2008-03-23", "2014-04-20", "2024-03-31", "2038-04-25"].map(date) {
        let tuesday = sunday + Days::new(2);
        let before: Vec<_> = Calendar::default().business_days_before(tuesday).take(1).collect();
        assert_eq!(before, [sunday - Days::new(3)]);
    }
}

#[test]
fn one_off_days_are_shut() {
    let days = "2000-01-03 2004-04-14 2006-03-01 \
                2008-05-02 2009-04-22 2011-05-18 2011-12-27 2014-05-07 2016-08-03 2016-12-27 2019-05-08 \
                2021-11-01 2022-12-27 2023-12-15 2024-05-29 2026-11-04";
    for day in days.split(' ').map(date) {
        assert!(!is_weekend(day) && !Calendar::default().is_business_day(day), "{day}");
    }
}

#[test]
fn ldt_is_the_business_day_before_a_business_day() {
    assert_eq!(Calendar::default().ldt_of(date("2011-04-26")), Some(date("2011-04-21")));
    assert_eq!(Calendar::default().ldt_of(date("2011-04-25")), None);
}

#[test]
fn operators_add_and_remove_holidays() {
    given(&[]).when(Holiday("2011-03-26", true)).is_refused("weekend");
    given(&[]).when(Holiday("2011-05-18", true)).records(&[]);
    let then = given(&[]).when(Holiday("2011-05-18", false));
    assert!(then.records(&["holiday_removed"]).journal().book.calendar().is_business_day(date("2011-05-18")));
}

#[test]
fn a_new_holiday_names_and_stops_an_action_that_no_longer_fits() {
    let ledger = announced(REDUCTION);
    ledger.when(Holiday(LDT, true)).warns(&["the dates of A no longer fit"]);
    ledger.and(&[Holiday(LDT, true)]).when(Apply("A")).is_refused("ldt_mismatch");
}
