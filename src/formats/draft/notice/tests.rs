//! The figures are the published ones; the wording is ours.

use proptest::{
    prelude::*,
    sample::Index,
    test_runner::{Config, RngSeed},
};

use super::read;
use crate::{
    domain::{refusal::Refusal, terms::Submission},
    formats::{Upload, document::plain, draft::Draft, terms},
};

const WITH_DIVIDEND: &str = include_str!("../../../../examples/notices/F4725.txt");
const RIGHTS: &str = "Number: F4975\nDate: 27 September 2011\n\
    African Dawn Capital Limited (ADW) holds a rights offer. ADWQ moves to ADXQ on Monday, 03rd October 2011 \
    (**Ex date**), as held on Friday, 30th September 2011 (**LDT**).\n\
    $$\\text{IRV} = \\text{TOP} - C - X$$\n- m = shares owned on LDT. **(100)**\n- n = shares offered. \
    **(112.145)**\n- C = what a new share lacks (here zero).\n- X = cost of a new share. **(0.10)**\n\
    With Spot = 0.20, IRV = TOP - C - X = 0.047.";

fn announced(draft: &Draft) -> Result<Submission, Refusal> {
    terms::read(&Upload::new("draft.toml", draft.toml()), &Default::default())
}

fn values(text: &str) -> String {
    let draft = read(text).unwrap();
    assert_eq!(draft.problems, [""; 0]);
    announced(&draft).unwrap();
    draft.values.iter().map(|found| plain(&found.value)).collect::<Vec<_>>().join(" ")
}

#[test]
fn reads_each_kind() {
    let wanted = "F4725 ADH capital_reduction 2011-04-13 2011-04-14 2011-04-15 0.11 0.025";
    assert_eq!(values(WITH_DIVIDEND), wanted);
    let wanted = "F4975 ADW rights_issue 2011-09-27 2011-09-30 2011-10-03 100 112.145 0.10 0.00";
    assert_eq!(values(RIGHTS), wanted);
}

#[test]
fn reads_other_wordings() {
    for (text, wanted) in [
        (
            "Notice number F4694. Amalgamated Appliance Holdings Ltd (AMA) makes a 4 cents per share return \
             of capital. Last day to trade: Friday 25 March 2011 Ex-Date: Monday 28 March 2011. If the close \
             is R1.80, a strike of R1.80 becomes R1.76.",
            "F4694 AMA capital_reduction 2011-03-25 2011-03-28 0.04",
        ),
        (
            "NOTICE NO. F7108 Futures, options and CFDs: DTCQ. Datatec pays a capi tal distri-\nbution, in \
             lieu of a final dividend, of\nJSE Limited Reg No: 2005/022939/06 Page 1 of 2\n9 3  cents. The \
             LDT is July 11, 2014 and it goes ex on 2014/07/14. Adjusted price = spot price – 0,93",
            "F7108 DTC capital_reduction 2014-07-11 2014-07-14 0.93",
        ),
        (
            "Market Notice F4975: a rights issue (share code: ADW) of 112.145 new shares for every 100 held, \
             at a subscription price of 10 cents. The ex date is 3 Oct 2011.",
            "F4975 ADW rights_issue 2011-10-03 100 112.145 0.10",
        ),
    ] {
        assert_eq!(values(text), wanted);
    }
}

#[test]
fn names_what_is_missing_or_in_conflict() {
    for (text, from, to, problem) in [
        (WITH_DIVIDEND, "11 cents", "12 cents", "amount is given in two ways"),
        (WITH_DIVIDEND, "2.5 cents", "25 cents", "dividend is given in two ways"),
        (WITH_DIVIDEND, "4.975 - 0.11", "4.975 - 0.12", "amount is given in two ways"),
        (WITH_DIVIDEND, "Thursday", "Wednesday", "ldt cannot be as stated"),
        (WITH_DIVIDEND, "Thursday, 14th", "13th", "ex_date 2011-04-15 is not the business day"),
        (WITH_DIVIDEND, "- 15 April", "- 18 April", "ex_date is given in two ways"),
        (WITH_DIVIDEND, "(ADH)", "(ADW)", "share is given in two ways"),
        (WITH_DIVIDEND, "Number: F4725", "See notice F708", "id is missing"),
        (WITH_DIVIDEND, "capital reduction", "payment", "kind is missing"),
        (WITH_DIVIDEND, "capital reduction", "special dividend", "kind is in doubt"),
        (RIGHTS, "(0.10)", "", "price is missing"),
        (RIGHTS, "112.145", "112,145", "new is ambiguous"),
    ] {
        let draft = read(&text.replace(from, to)).unwrap();
        assert!(matches!(&draft.problems[..], [only] if only.starts_with(problem)), "{:?}", draft.problems);
        assert!(draft.values.iter().all(|found| !problem.starts_with(found.key)), "{problem}");
        assert!(announced(&draft).is_err(), "{problem}");
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(4725), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_mangled_notice_never_panics_and_drafts_toml(
        is_rights: bool,
        edits in prop::collection::vec((any::<Index>(), 0..12usize, r"[0-9 .,=()\n-]{0,4}|\PC{0,4}"), 1..8),
    ) {
        let mut text: Vec<char> = if is_rights { RIGHTS } else { WITH_DIVIDEND }.chars().collect();
        for (at, length, noise) in edits {
            let at = at.index(text.len());
            text.splice(at..text.len().min(at + length), noise.chars());
        }
        if let Some(draft) = read(&String::from_iter(text)) {
            let terms = announced(&draft);
            prop_assert_eq!(terms.is_ok(), draft.problems.is_empty(), "{:?}", terms);
        }
    }
}
