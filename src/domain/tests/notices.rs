//! Every figure that the five notices print.

use super::harness::{Command::*, Then, given};
use crate::domain::{Ratio, event::Run};

/// Runs a notice over ten calls struck at its example close.
fn run(terms: &str, id: &str, share: &str, ldt: &str, close: &str) -> Then {
    let then = given(&[
        Contracts(&format!("{share}Q,{share},100,")),
        Open("2010-01-04", &format!("{share}Q,call,2014-12-18,{close}"), "M/A 10, N/B -10"),
        Terms(terms),
        Close(&format!("{share},{ldt},{close}")),
    ])
    .when(Apply(id));
    assert_eq!(then.run().ldt.to_string(), ldt);
    then
}

/// The notices cut some factors and round others, so the last printed digit may be one out.
#[track_caller]
fn assert_printed(run: &Run, figure: &str, printed: &str) {
    let decimals = printed.split_once('.').unwrap().1.len() as u32;
    let unit = Ratio::whole(1) / Ratio::whole(10_i64.pow(decimals));
    let computed: Ratio = run.figures[figure].parse().unwrap();
    assert!((computed - printed.parse::<Ratio>().unwrap()).abs() <= unit, "{figure}: {:?}", run.figures);
}

#[track_caller]
fn assert_reduction(run: &Run, [spot, adjusted, futures, options, strike]: [&str; 5]) {
    assert_eq!([&run.figures["spot"], &run.figures["adjusted"]], [spot, adjusted]);
    assert_printed(run, "futures_factor", futures);
    assert_printed(run, "options_factor", options);
    assert_eq!(run.series[0].to.as_ref().unwrap().strike().unwrap().to_string(), strike);
}

#[test]
fn f4237_rounds_an_exact_half_up() {
    let then = run(include_str!("../../../examples/F4237.toml"), "F4237", "ADH", "2010-04-09", "6.10");
    assert_reduction(then.run(), ["6.10", "5.965", "1.02263202011", "0.97786885245", "5.97"]);
}

#[test]
fn f4694_is_exactly_44_over_45() {
    let then = run(include_str!("../../../examples/F4694.toml"), "F4694", "AMA", "2011-03-25", "1.80");
    assert_reduction(then.run(), ["1.80", "1.76", "1.02272727272", "0.97777777777", "1.76"]);
    assert_eq!(then.run().ratio().to_string(), "44/45");
}

#[test]
fn f4725_takes_the_dividend_off_first() {
    let then = run(include_str!("../../../examples/F4725.toml"), "F4725", "ADH", "2011-04-14", "5.00");
    assert_reduction(then.run(), ["4.975", "4.865", "1.02261048304", "0.97788944723", "4.89"]);
}

#[test]
fn f7108_agrees_to_fourteen_decimals() {
    let then = run(include_str!("../../../examples/F7108.toml"), "F7108", "DTC", "2014-07-11", "56.08");
    assert_reduction(then.run(), ["56.08", "55.15", "1.01686310063463", "0.98341654779", "55.15"]);
}

/// The notice prints the formula and no close, so this close is our own.
#[test]
fn f4975_lists_a_contract_of_136_shares() {
    let then = run(include_str!("../../../examples/F4975.toml"), "F4975", "ADW", "2011-09-30", "0.20");
    assert_eq!(then.run().figures["csm"], "1.35927213314325");
    assert_eq!(
        then.journal().book.contract(&"ADWX".parse().unwrap()).unwrap().listing.size.to_string(),
        "136"
    );
    then.holds("ADWQ call 2014-12-18 0.20", "").holds("ADWX call 2014-12-18 0.15", "M/A 10, N/B -10");
}
