//! Ambiguous files require confirmation, a layout key resolves each ambiguity, and ordinary files pass.

use rust_xlsxwriter::Workbook;

use super::{HEADER, as_in_the_terminal, says, upload};
use crate::{
    commands::{self, Diagnostic, Remedy, Style},
    domain::{
        DealKind,
        event::input::{File, Quote},
        refusal::{Refusal, Severity, Warning},
    },
    formats::{
        Upload, rows,
        table::{Layout, Options, Parsed},
    },
};

const TRADES: &str =
    "id,date,contract,kind,expiry,strike,quantity,price,buyer,buy account,seller,sell account";
const TRADE: &str = "1,2010-04-06,Q,cfd,,,10,6,M,A,N,B";
const OWN_TRADES: &str = "id,date,contract,kind,expiry,strike,quantity,price,member,account,counterparty";

/// The values of a file's rows, and each warning that requires confirmation with its remedies.
#[derive(Debug)]
struct Outcome {
    values: String,
    confirmations: Vec<String>,
}

impl Outcome {
    #[track_caller]
    fn assert_passes(&self, expected_values: &str) {
        assert_eq!((self.values.as_str(), &self.confirmations[..]), (expected_values, &[][..]));
    }

    #[track_caller]
    fn assert_requires_confirmation(&self, expected_text: &str) {
        assert!(
            self.confirmations.iter().any(|it| it.contains(expected_text)),
            "no {expected_text:?} in {self:?}"
        );
    }
}

/// `|` separates the lines of `text`.
fn parse<T>(
    text: &str,
    layout: &str,
    read: impl Fn(&Upload, &Options) -> Result<Parsed<T>, Refusal>,
) -> Result<File<T>, Refusal> {
    let file = read(&upload(text.replace('|', "\n")), &Layout::read(&upload(layout))?.0)?.file;
    file.try_each(|_, _| Ok(()))?;
    Ok(file)
}

fn summarize<T>(file: Result<File<T>, Refusal>, format_row: impl Fn(&T) -> String) -> Outcome {
    let file = match file {
        Ok(file) => file,
        Err(refusal) => return Outcome { values: as_in_the_terminal(&refusal), confirmations: Vec::new() },
    };
    let request = Remedy::blank(commands::find("import positions", &[], false).unwrap());
    let format_warning = |warning: &Warning| {
        let refusal = Refusal::Unconfirmed { warnings: vec![warning.clone()] };
        Diagnostic::of_refusal(&refusal, Some(&request)).words(Style::Terminal)
    };
    let warnings = file.warnings.iter().chain(file.row_warnings.values().flatten());
    Outcome {
        values: Vec::from_iter(file.values().map(format_row)).join(" "),
        confirmations: warnings
            .filter(|it| it.severity() == Severity::Confirmation)
            .map(format_warning)
            .collect(),
    }
}

/// Each row's quantity, and its strike if it has one.
fn read_positions(text: &str, layout: &str) -> Outcome {
    let file =
        parse(&text.replace("{}", HEADER), layout, |file, options| rows::positions(file, options, None));
    summarize(file, |row| match row.series.strike() {
        Some(strike) => format!("{}@{strike}", row.quantity),
        None => row.quantity.to_string(),
    })
}

/// Each trade's quantity, price, seller and buyer.
fn read_trades(text: &str, layout: &str) -> Outcome {
    let file = parse(text, layout, |file, options| rows::deals(file, options, DealKind::Trade, None));
    summarize(file, |deal| deal.in_full().split_once(": ").unwrap().1.to_owned())
}

fn read_closes(text: &str, layout: &str) -> Outcome {
    summarize(parse(text, layout, rows::closes), |quote| match quote {
        Quote::Read(close) => close.price.to_string(),
        Quote::Unreadable(_, refusal) => refusal.to_string(),
    })
}

const TRADE_VALUES: &str = "10 at 6.00 from N/B to M/A";

#[test]
fn an_ordinary_unmapped_column_passes() {
    for (header, value) in [
        ("Aggressor", "Sell"),
        ("Aggressor Side", "S"),
        ("Side", "Sell"),
        ("Action", "SLD"),
        ("Status", "Fully matched and cleared"),
        ("Settlement Status", "Failed"),
        ("Trade Type", "Risk Reversal"),
        ("Strategy", "Reversal"),
        ("Trader", "Void"),
        ("Client Name", "Bust Holdings"),
        ("Description", "Void Capital"),
        ("Comment", "avoid partial fills; robust demand"),
        ("Comment", "do not cancel"),
        ("Comment", "\"first line\nsecond, with, commas\""),
        ("Validity", "Good Till Cancelled"),
        ("Cancelled", "N"),
        ("Cancel Date", "0000-00-00"),
        ("Cancelled By", "N/A"),
        ("Cancellation Fee", "5.00"),
        ("Original Trade ID", "1"),
        ("Original Order ID", "77"),
        ("Fee Currency", "USD"),
        ("Commission Unit", "cents"),
        ("Close", "6.20"),
        ("Trade Price", "6.000000"),
        ("Deal Date", "6 April 2010"),
        ("Lot Size", "100"),
        ("Size", "10"),
    ] {
        read_trades(&format!("{TRADES},{header}|{TRADE},{value}"), "").assert_passes(TRADE_VALUES);
    }
}

#[test]
fn an_ambiguous_unmapped_column_requires_confirmation() {
    for (header, value) in [
        ("Status", "Partially matched"),
        ("Settlement Status", "Cancelled"),
        ("Remarks", "VOID"),
        ("Remarks", "cancelled - client did not confirm"),
        ("Trader Comment", "please cancel"),
        ("Flags", "TRADE_CXL"),
        ("Event Name", "TradeBust"),
        ("Trader", "*** CANCELLED ***"),
        ("Original Trade ID", "7"),
        ("Trade Price", "6.20"),
    ] {
        let text = format!("{TRADES},{header}|{TRADE},{value}");
        read_trades(&text, "").assert_requires_confirmation(header);
        read_trades(&text, &format!("ignore = '{header}'")).assert_passes(TRADE_VALUES);
    }
}

#[test]
fn a_remark_outside_a_workbooks_table_is_checked() {
    let read_with = |remark: &str| {
        let mut workbook = Workbook::new();
        let sheet = workbook.add_worksheet();
        sheet.write_row(0, 0, HEADER.split(',')).unwrap();
        sheet.write_row(1, 0, ["M", "A", "Q", "cfd", "", "", "1", "", remark]).unwrap();
        let parsed = rows::positions(&upload(workbook.save_to_buffer().unwrap()), &Options::default(), None);
        summarize(parsed.map(|parsed| parsed.file), |row| row.quantity.to_string())
    };
    read_with("checked").assert_passes("1");
    read_with("VOID").assert_requires_confirmation("VOID");
}

#[test]
fn a_side_word_requires_confirmation_only_if_nothing_gives_the_direction() {
    read_positions("{},Note|M,A,Q,cfd,,,1,Short", "").assert_requires_confirmation("Short");
    read_positions("{},Note|M,A,Q,cfd,,,1,Short|N,B,Q,cfd,,,-1,Short", "").assert_passes("1 -1");
    read_positions("{},D/C|M,A,Q,cfd,,,1,C|N,B,Q,cfd,,,-1,", "").assert_requires_confirmation("D/C");

    let no_side = format!("{OWN_TRADES},Trader|1,2010-04-06,Q,cfd,,,10,6,M,A,N/B,JB");
    read_trades(&no_side, "").assert_requires_confirmation("--signed-quantities");
    read_trades(&no_side, "signed_quantities = true").assert_passes(TRADE_VALUES);
}

#[test]
fn a_title_requires_confirmation_only_if_it_applies_to_the_rows() {
    let read_under = |title: &str, layout: &str| read_trades(&format!("{title}|{TRADES}|{TRADE}"), layout);
    for title in [
        "Trades (excluding cancelled). Prices in rand and fees in cents",
        "Prices in rand, everything else in cents",
        "Closing prices (fees in cents)",
        "Strikes in cents",
        "Cancelled and busted trades are not included",
        "Excl. voided or cancelled deals",
        "Net of cancellations",
        "Status <> Cancelled",
        "Include cancelled: No",
        "Trades may be cancelled by the exchange",
        "Euro Securities (c) 2010",
        "Margins in R'000",
    ] {
        read_under(title, "").assert_passes(TRADE_VALUES);
    }
    for title in
        ["Cancelled trades (excluding options)", "Including busted", "VOID - not for use", "In thousands"]
    {
        read_under(title, "").assert_requires_confirmation("--ignore-title");
        read_under(title, &format!("ignore_title = '{}'", title.to_lowercase())).assert_passes(TRADE_VALUES);
    }
    for title in [
        "Closing prices in cents",
        "Fees in rand, prices in cents",
        "Prices, strikes and fees in ZAR cents",
        "Prices (excluding fees) in ZAc",
        "Rand Merchant Bank: all amounts in cents",
        "Prices (c)",
        "USD prices",
    ] {
        read_under(title, "").assert_requires_confirmation("--price-unit");
        read_under(title, "price_unit = 'rand'").assert_passes(TRADE_VALUES);
        read_under(title, "price_unit = 'cents'").assert_passes("10 at 0.06 from N/B to M/A");
    }
    says(read_under("", "price_unit = 'USD'").values, "is neither rand nor its minor unit");
    read_trades(&format!("Including cancelled|{TRADES},Status|{TRADE},Matched"), "")
        .assert_passes(TRADE_VALUES);
    let holidays = parse("Market holidays|date|2010-04-05", "", rows::holidays);
    summarize(holidays, ToString::to_string).assert_passes("2010-04-05");
}

#[test]
fn only_a_recognized_footer_is_skipped() {
    let read_above = |footer: &str, layout| read_trades(&format!("{TRADES}|{TRADE}|{footer}"), layout);
    for footer in ["Source: JSE", "Cancelled trades are excluded", "Prices in rand, fees in cents"] {
        read_above(footer, "").assert_passes(TRADE_VALUES);
    }
    for footer in ["Cancelled trades", "Prices in cents", "Query timed out", "R"] {
        says(read_above(footer, "").values, "line 3: row");
    }
    read_above("Errors and omissions excepted", "ignore_title = 'omissions'").assert_passes(TRADE_VALUES);
}

#[test]
fn a_declared_strike_unit_applies_to_columns_and_names() {
    for text in [
        "Strikes in cents|{}|M,A,Q,call,2010-06-17,610,1",
        "Prices in cents|member,account,instrument,qty|M,A,17JUN10 Q 610C,1",
        "member,account,instrument,qty,ccy|M,A,17JUN10 Q 610C,1,ZAc",
    ] {
        read_positions(text, "").assert_requires_confirmation("--strike-unit");
        read_positions(text, "strike_unit = 'ZAc'").assert_passes("1@6.10");
        read_positions(text, "strike_unit = 'ZAR'").assert_passes("1@610.00");
    }
}

#[test]
fn quantities_that_are_all_multiples_of_their_size_may_be_shares() {
    let text = "{},Contract Size|M,A,Q,cfd,,,\"2,000\",\"1,000\"|N,B,P,cfd,,,-251,62.75|N,B,R,cfd,,,7,1";
    read_positions(text, "").assert_requires_confirmation("--quantity-unit shares");
    read_positions(text, "quantity_unit = 'contracts'").assert_passes("2000 -251 7");
    read_positions(text, "quantity_unit = 'shares'").assert_passes("2 -4 7");
    read_positions(&text.replace("{}", &HEADER.replace("quantity", "Lots")), "").assert_passes("2000 -251 7");

    let mixed = "{},Lot Size|M,A,Q,cfd,,,100,100|N,B,Q,cfd,,,-10,100";
    read_positions(mixed, "").assert_passes("100 -10");
    says(read_positions(mixed, "quantity_unit = 'shares'").values, "-10 shares is not a multiple");
    says(read_positions("{}|M,A,Q,cfd,,,100", "quantity_unit = 'shares'").values, "has no contract size");
}

#[test]
fn rows_that_collapse_into_one_position_must_agree_in_unmapped_columns() {
    let differing = "{},Sub Book|M,A,Q,cfd,,,5,X|M,A,Q,cfd,,,-3,Y";
    read_positions(differing, "").assert_requires_confirmation("another \"Sub Book\"");
    read_positions(differing, "ignore = 'Sub Book'").assert_passes("5 -3");
    read_positions(differing, "add_repeats = true").assert_passes("5 -3");
    read_positions("{},Desk,Market Value|M,A,Q,cfd,,,5,X,50|M,A,Q,cfd,,,3,x,30", "").assert_passes("5 3");

    let two_reports = "{}|M,A,Q,cfd,,,5|{}|M,A,Q,cfd,,,5";
    read_positions(two_reports, "").assert_requires_confirmation("--add-repeats");
    read_positions(two_reports, "add_repeats = true").assert_passes("5 5");

    let two_versions = "{},Version|M,A,Q,cfd,,,5,0|N,B,Q,cfd,,,-5,1";
    read_positions(two_versions, "").assert_requires_confirmation("may be two series");
    read_positions(two_versions, "where.version = '0'").assert_passes("5");
}

#[test]
fn a_sum_under_a_name_that_may_be_a_total_requires_confirmation() {
    for name in ["ALL", "M-NET", "Combined", "Firm Totaal A/C", "***"] {
        let text = |quantity| format!("{{}}|M,A,Q,cfd,,,1|M,NET FUND,Q,cfd,,,2|M,{name},Q,cfd,,,{quantity}");
        read_positions(&text(3), "").assert_requires_confirmation("--no-totals");
        read_positions(&text(3), "no_totals = true").assert_passes("1 2 3");
        read_positions(&text(4), "").assert_passes("1 2 4");
    }
    read_positions("{}|M,A,Q,cfd,,,1|M,B,Q,cfd,,,2|M,C,Q,cfd,,,3", "").assert_passes("1 2 3");
}

#[test]
fn a_possibly_rounded_number_requires_confirmation() {
    read_positions("{}|M,A,Q,cfd,,,1.50E+03", "").assert_requires_confirmation("--exact-exponents");
    read_positions("{}|M,A,Q,cfd,,,1.50E+03|M,B,Q,cfd,,,1.23E+03", "exact_exponents = true")
        .assert_passes("1500 1230");
}

#[test]
fn rows_merged_by_a_stray_quote_are_an_error() {
    let text = "{},Note|M,A,Q,cfd,,,1,\"large|M,B,Q,cfd,,,2,x|M,C,Q,cfd,,,3,order\"";
    for layout in ["", "ignore = 'Note'", "where = 'account!=A'"] {
        says(read_positions(text, layout).values, "closes on line 4");
    }
    says(read_positions(text, "").values, "--no-quotes");
    read_positions(text, "no_quotes = true").assert_passes("1 2 3");
    read_closes("share,date,price,note|A,20100409,6,\"up|on oil, gold, coal, and iron\"", "")
        .assert_passes("6.00");
}

#[test]
fn a_filtered_row_causes_no_warning_and_hides_none() {
    let text = "member,account,instrument,qty,ccy,Note|M,A,17JUN10 Q 610C,1.50E+03,ZAc,void|M,B,Q CFD,1,ZAc,";
    read_positions(text, "where = 'account!=A'").assert_passes("1");
    read_positions(&text.replace("Q CFD", "17JUN10 Q 610C"), "where = 'account!=A'")
        .assert_requires_confirmation("line 3");
}

#[test]
fn only_the_rows_of_a_reconciled_member_are_checked() {
    let text = format!("{HEADER},Status|M,A,Q,cfd,,,1,Open|N,B,Q,cfd,,,1,Pending|N,B,Q,cfd,,,1,Open");
    let read_as = |member: &str| {
        let file =
            parse(&text, "", |file, options| rows::positions(file, options, Some(&member.parse().unwrap())));
        summarize(file, |row| row.quantity.to_string())
    };
    read_as("M").assert_passes("1 1 1");
    read_as("N").assert_requires_confirmation("Pending");
}

#[test]
fn many_warnings_of_one_kind_hide_no_other_kind() {
    let rows: String = (0..200).map(|index| format!("|M,A{index},Q,cfd,,,1,S{index},")).collect();
    let outcome = read_positions(&format!("{{}},Status,Note{rows}|M,B,Q,cfd,,,1,Open,void"), "");
    outcome.assert_requires_confirmation("\"Note\" says \"void\"");
    assert_eq!(outcome.confirmations.len(), 6);
}

#[test]
fn closes_and_prices_keep_their_warnings_by_row() {
    fn list_lines<T>(file: Result<File<T>, Refusal>) -> Vec<u32> {
        let file = file.unwrap();
        assert_eq!(file.warnings, []);
        file.row_warnings.into_keys().collect()
    }
    let closes = "share,date,price,Status|A,20100409,6,Halted|B,20100409,6,Final|C,20100409,6,Halted\
        |D,20100409,6,Deleted|E,20100409,6,";
    assert_eq!(list_lines(parse(closes, "", rows::closes)), [2, 4, 5, 6]);
    let titled = "Prices in cents|share,date,price|A,20100409,610c|B,20100409,610";
    assert_eq!(list_lines(parse(titled, "", rows::closes)), [4]);
    let mixed = "Prices in cents|share,date,price,ccy|A,20100409,610,ZAR|B,20100409,6,USD";
    assert_eq!(list_lines(parse(mixed, "", rows::closes)), [3]);
    assert_eq!(list_lines(parse(&mixed.replace("USD", "ZAc"), "", rows::closes)), [0; 0]);
    let prices =
        "date,instrument,Price (c)|20100408,17JUN10 Q 610C,5|20100409,17JUN10 Q 610C,5|20100409,Q CFD,5";
    assert_eq!(list_lines(parse(prices, "", rows::prices)), [2, 3]);
}
