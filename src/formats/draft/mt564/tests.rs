use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};

use super::{Draft, NoDraft, is_mt564};
use crate::{
    domain::{Currency, Price, terms::Terms},
    formats::{Upload, document::plain, terms},
};

const SAMPLE: &str = include_str!("../../../../examples/F4237.mt564");
const OTHER: &str = ":35B:ISIN ZAE000000022|/TS/NEW";

fn read(text: &str) -> Result<Draft, NoDraft> {
    super::read(text, Currency::RAND)
}

/// A message on OLD whose details follow its ex-date. `|` parts the lines.
fn message(event: &str, details: &str, options: &str) -> String {
    format!(
        ":16R:GENL|:20C::CORP//CA1|:23G:NEWM|:22F::CAEV//{event}|:16R:LINK|:20C::CORP//CA0|:16S:LINK|:16S:GENL|\
         :16R:USECU|:35B:ISIN ZAE000000014|/TS/OLD|:16S:USECU|\
         :16R:CADETL|:98A::XDTE//20111003|{details}|:16S:CADETL|{options}"
    )
    .replace('|', "\r\n")
}

fn option(code: &str, movements: &str) -> String {
    format!(":16R:CAOPTN|:22F::CAOP//{code}|{movements}|:16S:CAOPTN|")
}

fn cash(fields: &str) -> String {
    option("CASH", &format!(":16R:CASHMOVE|:22H::CRDB//CRED|{fields}|:16S:CASHMOVE"))
}

fn credit(fields: &str) -> String {
    format!(":16R:SECMOVE|:22H::CRDB//CRED|{fields}|:16S:SECMOVE|")
}

fn shares(fields: &str) -> String {
    let debit = ":16R:SECMOVE|:22H::CRDB//DEBT|:35B:ISIN ZAE000000014|/TS/OLD|:16S:SECMOVE|";
    option("SECU", &format!("{debit}{}", credit(fields)))
}

/// The values from `kind` on, less the ex-date; and the problems.
fn drafted(text: &str) -> (String, String) {
    let draft = read(text).unwrap();
    let values =
        draft.values.iter().skip_while(|found| found.key != "kind").filter(|found| found.key != "ex_date");
    let values: Vec<_> = values.map(|found| format!("{}={}", found.key, plain(&found.value))).collect();
    (values.join(" "), draft.problems.join("; "))
}

#[test]
fn the_sample_is_read_with_any_line_ends() {
    for end in ["\n", "\r\n", "\r"] {
        let draft = read(&SAMPLE.replace('\n', end)).unwrap();
        let values: Vec<_> = draft.values.iter().map(|found| plain(&found.value)).collect();
        assert_eq!(
            values,
            [
                "F4237",
                "ADH",
                "ZAE000031035",
                "capital_reduction",
                "2010-04-12",
                "2010-04-16",
                "2010-04-19",
                "0.135"
            ]
        );
        assert_eq!(draft.values[7].words, ":92F::GRSS//ZAC13,5");
        assert!(draft.problems.is_empty());
    }
    assert!(is_mt564(SAMPLE) && !is_mt564("A capital reduction of 13.5 cents"));
}

#[test]
fn each_code_gives_its_kind() {
    let subscribed = |ratios: &str| {
        option("EXER", &format!("{}:16R:CASHMOVE|:90B::PRPP//ACTU/ZAC10,|:16S:CASHMOVE", credit(ratios)))
            + &option("OVER", ":90B::PRPP//ACTU/ZAC12,")
    };
    let basket = credit(&format!("{OTHER}|:92D::ADEX//1,/4,")) + &credit(":35B:/ZA/TWO|:92D::ADEX//2,/1,");
    let cases = [
        ("CAPD DECR SHPR", "", cash(":90B::OFFR//ACTU/ZAR0,04"), "capital_reduction amount=0.04"),
        ("DVCA DVOP DRIP", "", cash(":92F::GRSS//ZAC250,|:92F::NETT//ZAC200,"), "cash_dividend amount=2.50"),
        ("DVCA", ":22F::DIVI//SPEC", cash(":92J::GRSS//INCO/ZAR3,/ACTU"), "special_dividend amount=3.00"),
        (
            "DVCA",
            "",
            cash(":92F::GRSS//ZAR1,") + &cash(":92H::GRSS//ZAC100,/ACTU"),
            "cash_dividend amount=1.00",
        ),
        ("DVCA", "", cash(":92F::GRSS//USD0,1") + &cash(":92F::GRSS//ZAR1,8"), "cash_dividend amount=1.80"),
        (
            "RHTS RHDI",
            "",
            subscribed(":92D::ADEX//112,145/100,"),
            "rights_issue price=0.10 held=100 new=112.145",
        ),
        (
            "RHTS",
            ":92D::RTUN//1,/2,",
            subscribed(":92D::NEWO//3,/5,"),
            "rights_issue price=0.10 held=10 new=3",
        ),
        ("SPLF", "", shares(":92D::NEWO//3,/1,"), "split before=1 after=3"),
        ("SPLF", "", shares(":92D::ADEX//2,/1,"), "split before=1 after=3"),
        ("SPLR", "", shares(":92D::NEWO//1,/10,|:90B::CINL//ACTU/ZAR9,"), "consolidation before=10 after=1"),
        (
            "SPLR",
            ":92F::GRSS//ZAR2,",
            shares(":92D::NEWO//4,/5,"),
            "consolidation before=5 after=4 amount=2.00",
        ),
        ("BONU DVSE", "", shares(":92D::ADEX//5,/100,"), "capitalisation_issue held=100 new=5"),
        (
            "MRGR EXOF",
            "",
            shares(&format!("{OTHER}|:92D::NEWO//2,/3,")),
            "share_merger into=NEW before=3 after=2",
        ),
        ("MRGR TEND", "", cash(":90B::OFFR//ACTU/ZAR45,5"), "cash_takeover price=45.50"),
        ("DLST", "", cash(":90F::OFFR//ACTU/ZAC7,/UNIT/1,"), "delisting price=0.07"),
        ("CHAN", ":22F::CHAN//NAME", shares(OTHER), "name_change into=NEW"),
        (
            "SOFF",
            "",
            option("SECU", &basket),
            r#"unbundling receives=[{"share":"NEW","per_share":"0.25"},{"share":"TWO","per_share":"2"}]"#,
        ),
    ];
    for (events, details, options, wanted) in cases {
        for event in events.split(' ') {
            assert_eq!(
                drafted(&message(event, details, &options)),
                (format!("kind={wanted}"), String::new())
            );
        }
    }
}

#[test]
fn what_is_not_final_gives_terms_that_can_be_announced_as_provisional() {
    let preliminary = ":25D::PROC//PREU|:92F::GRSS//ZAR1,";
    let cases = [
        (message("DVCA", "", &cash(":92K::GRSS//UKWN")), "cash_dividend provisional=true"),
        (message("DVCA", "", &cash(":92H::GRSS//ZAR1,/INDI")), "cash_dividend amount=1.00 provisional=true"),
        (
            message("DVCA", "", &cash(":92F::GRSS//USD0,087")),
            "cash_dividend amount=USD 0.087 provisional=true",
        ),
        (message("DVCA", preliminary, ""), "cash_dividend amount=1.00 provisional=true"),
        (
            message("DVCA", ":25D::PROC//COMU|:92F::GRSS//ZAR1,", ""),
            "cash_dividend amount=1.00 provisional=true",
        ),
        (message("DVCA", ":28E:1/MORE|:92F::GRSS//ZAR1,", ""), "cash_dividend amount=1.00 provisional=true"),
        (message("DVCA", ":28E:2/LAST|:92F::GRSS//ZAR1,", ""), "cash_dividend amount=1.00 provisional=true"),
        (message("SPLF", "", &shares(":92K::NEWO//UKWN")), "split provisional=true"),
        (
            message("DVCA", ":92F::GRSS//ZAR1,", "").replace("98A::XDTE//20111003", "98B::XDTE//UKWN"),
            "cash_dividend provisional=true amount=1.00",
        ),
    ];
    for (text, wanted) in cases {
        assert_eq!(drafted(&text), (format!("kind={wanted}"), String::new()));
        assert!(announced(&text).provisional);
    }
}

#[test]
fn a_rate_a_fraction_cash_with_shares_and_free_text_are_drafted() {
    let rated = cash(":92F::GRSS//USD0,087|:92B::EXCH//USD/ZAR/10,6897");
    let both = credit(&format!("{OTHER}|:92D::NEWO//1,/2,"))
        + ":16R:CASHMOVE|:22H::CRDB//CRED|:90B::OFFR//ACTU/ZAR5,|:16S:CASHMOVE";
    let third = option("SECU", &credit(&format!("{OTHER}|:92D::ADEX//1,/3,")));
    let cases = [
        (message("DVCA", "", &rated), "cash_dividend amount=USD 0.087 fx_rate=10.6897"),
        (message("MRGR", "", &option("CASE", &both)), "share_merger into=NEW before=2 after=1 amount=5.00"),
        (message("SOFF", "", &third), r#"unbundling receives=[{"share":"NEW","per_share":"1/3"}]"#),
        (
            message("DVCA", ":92F::GRSS//ZAR1,|:70E::ADTX//SUBJECT TO|APPROVAL", ""),
            "cash_dividend amount=1.00 note=SUBJECT TO APPROVAL",
        ),
    ];
    for (text, wanted) in cases {
        assert_eq!(drafted(&text), (format!("kind={wanted}"), String::new()));
        assert!(!announced(&text).provisional);
    }
}

#[test]
fn an_amount_in_the_currency_of_the_market_needs_no_rate() {
    let draft = super::read(&message("DVCA", ":92F::GRSS//EUR1,", ""), "EUR".parse().unwrap()).unwrap();
    let last = draft.values.last().unwrap();
    assert_eq!((last.key, plain(&last.value)), ("amount", "1.00".into()));
}

fn announced(text: &str) -> Terms {
    terms::read(&Upload::new("draft.toml", read(text).unwrap().toml()), &Default::default()).unwrap().terms
}

#[test]
fn a_doubtful_value_is_named_and_left_out() {
    let cases = [
        (
            "DVCA",
            cash(":92F::GRSS//ZAR1,") + &cash(":92F::GRSS//ZAC1,"),
            "ZAR1, and :92F::GRSS//ZAC1, differ",
        ),
        ("DVCA", cash(":92J::GRSS//TXBL/ZAR1,|:92J::GRSS//TXFR/ZAR1,"), "in parts"),
        ("DVCA", cash(":92F::GRSS//USD1,|:92F::GRSS//ZAR1,"), "differ"),
        ("DVCA", cash(":92F::NETT//ZAR1,"), "net of tax"),
        ("DVCA", cash(":92K::GRSS//UKWN") + &cash(":92F::GRSS//ZAR1,"), "not yet known"),
        ("DVCA", cash(":92F::GRSS//ZAR1,000.50"), "decimal comma"),
        ("DVCA", cash(":92F::GRSS//ZAR1,2|5"), "another line"),
        ("TEND", cash(":90A::OFFR//PRCT/101,"), "no amount per share"),
        ("TEND", cash(":90F::OFFR//ACTU/ZAR50,/UNIT/100,"), "no amount per share"),
        ("DLST", String::new(), "price: the message has no"),
        ("RHDI", shares(":92D::ADEX//1,/4,"), "shares to rights"),
        ("SPLF", shares(":92D::NEWO//1,/3,"), "does not go the way"),
        ("SPLR", shares(":92D::NEWO//1,/0,"), "out of range"),
        ("CHAN", shares(":35B:ISIN ZAE000000022"), "into: "),
    ];
    for (event, options, wanted) in cases {
        let (values, problems) = drafted(&message(event, "", &options));
        assert!(problems.contains(wanted) && !values.contains(' '), "{options}: {values}; {problems}");
    }
}

#[test]
fn a_part_of_an_event_never_passes_for_the_whole() {
    let offer = cash(":90B::OFFR//ACTU/ZAR25,");
    let exchange = shares(&format!("{OTHER}|:92D::NEWO//2,/3,"));
    let paying = |fields: &str| format!(":16R:CASHMOVE|:22H::CRDB//CRED|{fields}|:16S:CASHMOVE|");
    let twice = option("CASH", &paying(":92F::GRSS//ZAR1,").repeat(2));
    let taken_away = option("CASH", ":16R:SECMOVE|:22H::CRDB//DEBT|:35B:/TS/OLD|:16S:SECMOVE");
    let cases = [
        ("TEND", ":92A::PTSC//30,", offer.clone(), ":92A::PTSC//30, limits the event to a part"),
        ("TEND", "", cash(":92A::PROR//62,5|:90B::OFFR//ACTU/ZAR25,"), "PROR"),
        ("TEND", ":36B::QTSO//UNIT/5000,", offer.clone(), "QTSO"),
        (
            "TEND",
            "",
            cash(":90B::OFFR//ACTU/ZAR25,").replace("CASH|", "CASH|:22F::OPTF//PROR|"),
            "OPTF//PROR limits",
        ),
        ("CAPD", "", option("CASH", &paying(":92F::GRSS//ZAR1,").replace("CRED", "DEBT")), "moves cash"),
        ("TEND", ":22F::ESTA//LAPS", offer.clone(), "has lapsed"),
        ("TEND", ":36B::MAEX//UNIT/99,", offer.clone(), "MAEX//UNIT/99, limits"),
        ("MRGR", "", exchange.replace("CAOP//SECU", "CAOP//CASE"), "both shares and cash"),
        ("DVCA", "", cash(":92J::GRSS//CAPO/ZAR1,"), "pays back capital"),
        ("TEND", ":22F::OFFE//PART", offer.clone(), "OFFE"),
        ("MRGR", "", exchange.clone() + &cash(":19B::ENTL//ZAR500,"), ":19B::ENTL//ZAR500, moves cash"),
        ("MRGR", "", exchange.clone() + &cash(":92F::NETT//ZAR4,"), "a net amount is never used"),
        ("MRGR", "", exchange + &cash(":98A::PAYD//20111010"), "moves cash"),
        ("SPLR", "", shares(":92D::NEWO//4,/5,") + &cash(":92F::NETT//ZAR4,"), "NETT"),
        ("BONU", ":92F::GRSS//ZAR2,", shares(":92D::ADEX//5,/100,"), "GRSS"),
        ("CHAN", "", shares(&format!("{OTHER}|:92D::NEWO//1,/10,")), ":92D::NEWO//1,/10, changes the number"),
        (
            "TEND",
            "",
            cash(":90B::OFFR//ACTU/ZAR25,").replace("CASH|", "CASH|:22F::OSTA//CANC|"),
            "OSTA//CANC cancels",
        ),
        ("DVCA", "", cash(":92F::GRSS//ZAR1,") + &shares(OTHER), "/TS/NEW moves securities"),
        ("CAPD", ":92F::GRSS//ZAR1,", taken_away, "moves securities"),
        ("SOFF", "", shares(&format!("{OTHER}|:92D::ADEX//1,/4,")), "/TS/OLD moves securities"),
        ("DVCA", "", twice, "in parts"),
        ("TEND", ":92F::ESOF//ZAR1,", offer, "is a figure that the terms leave out"),
    ];
    for (event, details, options, wanted) in cases {
        let (_, problems) = drafted(&message(event, details, &options));
        assert!(problems.contains(wanted), "{event} {details} {options}: {problems}");
    }
}

#[test]
fn a_figure_that_changes_no_adjustment_is_only_noted() {
    let scrip = cash(":92F::GRSS//ZAR1,") + &shares(&format!("{OTHER}|:92D::ADEX//1,/40,"));
    let cases = [
        (
            "DVCA",
            "",
            cash(":92F::GRSS//ZAR1,|:92A::TAXR//20,|:92F::NETT//ZAR0,8|:19B::NETT//ZAR80,"),
            "TAXR NETT 19B",
        ),
        ("DVCA", ":92F::GRSS//ZAR1,", cash(":19B::ENTL//ZAR100,"), "ENTL"),
        ("TEND", ":92A::PTSC//100,", cash(":90B::OFFR//ACTU/ZAR25,"), "PTSC"),
        ("CHAN", "", shares(&format!("{OTHER}|:92D::NEWO//1,/1,")), "NEWO"),
        ("DVOP", "", scrip, "ADEX /TS/NEW"),
    ];
    for (event, details, options, names) in cases {
        let draft = read(&message(event, details, &options)).unwrap();
        let notes = draft.notes.join("; ");
        assert!(draft.problems.is_empty() && names.split(' ').all(|name| notes.contains(name)), "{draft:?}");
    }
}

#[test]
fn a_missing_share_or_date_is_named() {
    for (from, to, key) in [
        ("/TS/ADH\n", "", "share"),
        ("20100412", "20100431", "ex_date"),
        ("XDTE", "EFFD", "ex_date"),
        ("CORP//F4237", "CORP//NONREF", "id"),
    ] {
        let draft = read(&SAMPLE.replace(from, to)).unwrap();
        assert!(matches!(&draft.problems[..], [problem] if problem.starts_with(key)), "{draft:?}");
        assert!(draft.values.iter().all(|found| found.key != key));
        assert!(draft.values.iter().any(|found| found.key == "isin"));
    }
}

#[test]
fn a_later_message_points_to_amend() {
    for function in ["REPL", "REPE", "RMDR", "REPL/DUPL"] {
        assert!(read(&SAMPLE.replace("NEWM", function)).unwrap().notes[0].contains("amend it"));
    }
}

#[test]
fn what_cannot_be_drafted_is_refused() {
    for (text, wanted) in [
        (SAMPLE.replace("NEWM", "CANC"), "CalledOff"),
        (SAMPLE.replace("NEWM", "WITH"), "CalledOff"),
        (message("DVCA", ":22F::ADDB//CAPA", "").replace("NEWM", "CANC"), "CA1 stands"),
        (SAMPLE.replace("CAPD", "MEET"), "MEET is an event that has no kind"),
        (SAMPLE.replace("CAEV//", "CAEV/STRA/"), "private code"),
        (SAMPLE.replace("CAPD", "EXRI"), "RHDI"),
        (message("CHAN", ":22F::CHAN//TERM", ""), "no kind"),
        (message("RHDI", ":22F::RHDI//DVOP", ""), "no kind"),
        (message("MRGR", ":90B::OFFR//ACTU/ZAR1,", &shares(OTHER)), "both shares and cash"),
        (SAMPLE.replace("I564", "I566"), "no MT564"),
        (SAMPLE.repeat(2), "more than one message"),
        (SAMPLE.replace(":16S:CAOPTN", ""), "line 22 opens"),
        (SAMPLE.replace(":92F:", ":92:"), "line 29 has no valid tag"),
    ] {
        let reason = format!("{:?}", read(&text).unwrap_err());
        assert!(reason.contains(wanted), "{reason}");
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(564), cases: 2000, failure_persistence: None, ..Config::default() })]

    #[test]
    fn no_damage_causes_a_panic(
        event in prop::sample::select(&["CAPD", "RHTS", "SPLF", "SPLR", "BONU", "EXOF", "CHAN", "SOFF"][..]),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..4usize, "[0-9,/:\nNé€{}-]{0,3}|9{30}"), 1..4),
    ) {
        let movement = format!("{OTHER}|:92D::ADEX//1,/4,|:92D::NEWO//3,/2,|:90B::PRPP//ACTU/ZAC10,");
        let details = if event == "CAPD" { ":92F::GRSS//ZAC13,5" } else { ":98C::ANOU//20110901120000" };
        let mut text: Vec<char> = message(event, details, &shares(&movement)).chars().collect();
        for (at, cut, new) in edits {
            let at = at.index(text.len());
            text.splice(at..text.len().min(at + cut), new.chars());
        }
        if let Ok(draft) = read(&String::from_iter(text)) {
            prop_assert!(draft.toml().parse::<toml::Table>().is_ok());
        }
    }

    #[test]
    fn an_amount_is_read_exactly(whole in 0..1_000_000u32, fraction in "[0-9]{0,7}") {
        for (currency, unit) in [("ZAR", ""), ("ZAC", "c")] {
            let wanted: Price = format!("{whole}.{fraction}{unit}").parse().unwrap();
            let (values, _) = drafted(&SAMPLE.replace("ZAC13,5", &format!("{currency}{whole},{fraction}")));
            prop_assert_eq!(values, format!("kind=capital_reduction record_date=2010-04-16 pay_date=2010-04-19 amount={wanted}"));
        }
    }
}
