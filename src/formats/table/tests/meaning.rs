//! Whatever can change what a row means is understood or named.

use super::{HEADER, as_in_the_terminal, says, upload};
use crate::{
    domain::{
        DealKind, Holder,
        event::input::{File, Quote},
        parse_date,
        refusal::Refusal,
        view::BookedSeries,
    },
    formats::{
        rows,
        table::{Layout, Options, Parsed},
    },
};

const TRADES: &str = "id,date,contract,kind,expiry,strike,quantity,price";
const TRADE: &str = "2010-04-06,Q,cfd,,";

/// The rows and then the warnings, or else the refusal.
fn outcome<T>(parsed: Result<Parsed<T>, Refusal>, show: impl Fn(&T) -> String) -> String {
    let shown = |file: File<T>| {
        file.try_each(|_, _| Ok(()))?;
        let warnings = file.warnings.iter().chain(file.row_warnings.values().flatten());
        let warnings = warnings.map(|warning| format!("warning: {warning}"));
        Ok(Vec::from_iter(file.values().map(&show).chain(warnings)).join("; "))
    };
    parsed.and_then(|parsed| shown(parsed.file)).unwrap_or_else(|refusal| as_in_the_terminal(&refusal))
}

fn layout(toml: &str) -> Options {
    Layout::read(&upload(toml)).unwrap().0
}

/// `|` parts the lines.
fn positions(text: &str, options: &Options) -> String {
    let parsed = rows::positions(&upload(text.replace('|', "\n")), options, None);
    outcome(parsed, |row| format!("{} {} {}", row.holder, row.series, row.quantity))
}

fn trades(text: &str, options: &Options, against: Option<&Holder>) -> String {
    let parsed = rows::deals(&upload(text.replace('|', "\n")), options, DealKind::Trade, against);
    outcome(parsed, |deal| deal.in_full().replace(" of 2010-04-06 in Q cfd", ""))
}

fn close(text: &str) -> String {
    outcome(rows::closes(&upload(text.replace('|', "\n")), &Options::default()), |quote| match quote {
        Quote::Read(close) => close.price.to_string(),
        Quote::Unreadable(_, refusal) => refusal.to_string(),
    })
}

#[test]
fn a_row_that_does_not_stand_is_refused_and_an_unclear_one_is_named() {
    let with = |heading: &str, value: &str, options: &Options| {
        positions(&format!("{HEADER},{heading}|M,A,Q,cfd,,,1,{value}"), options)
    };
    let plain = Options::default();
    for (heading, value) in [
        ("Trade Status", "CANCELED"),
        ("state", "Busted by exchange"),
        ("Trans Type", "CXL"),
        ("Is Deleted", "Y"),
        ("Cancel Flag", "1"),
        ("TrdStatusCd", "Cancelled"),
        ("ExecType", "Trade Cancel"),
    ] {
        says(
            with(heading, value, &plain),
            &format!("{heading}: \"{value}\" says that the row does not stand"),
        );
    }
    for (heading, value) in [
        ("Status", "Pending"),
        ("Status", "not cancelled"),
        ("Notes", "void"),
        ("Settle Ccy", "USD"),
        ("Price Scale", "100"),
        ("Settlement Status", "Reversed"),
        ("Cancel Date", "2010-04-07"),
        ("OrigTradeId", "T7"),
        ("Action", "D"),
        ("Action", "Amend"),
        ("Comment", "cancelled by the desk"),
        ("L/S Ind", "S"),
        ("D/C", "C"),
        ("Active", "false"),
        ("Msg Function", "CANC"),
        ("Cents", "Y"),
        ("UoM", "USD"),
        ("Unit", "Shares"),
    ] {
        says(
            with(heading, value, &plain),
            &format!("M/A Q cfd 1; warning: test line 2, and any like it: \"{heading}\" says"),
        );
    }
    for (heading, value) in [
        ("Status", "Cleared"),
        ("Status", ""),
        ("Deleted", "N"),
        ("Deal Type", "Block"),
        ("Price Scale", "1.00"),
        ("Order Type", "Immediate or Cancel"),
        ("Trade Type", "Risk Reversal"),
        ("Account Type", "Error"),
        ("Short Name", "Acme"),
        ("Cancel Date", ""),
        ("Unit", "LOT"),
        ("Units", "400"),
        ("Settlement Status", "Pending"),
        ("Margin Currency", "USD"),
        ("Previous Position", "7"),
    ] {
        assert_eq!(with(heading, value, &plain), "M/A Q cfd 1");
    }
    assert_eq!(with("Status", "Pending", &layout("ignore = 'status'")), "M/A Q cfd 1");
    assert_eq!(with("Trade Status", "Pending", &layout("where.status = ['pending', 'new']")), "M/A Q cfd 1");
    says(with("Status", "Void", &layout("where = ['status!=void']")), "no row of test meets");
    says(with("Status", "Void", &layout("where.stauts = 'x'")), "is no heading on line 1");
    says(
        positions(&format!("{HEADER},Status|M,A,Q,cfd,,,1,Void|M,B,Q,cfd,,,1,Matched"), &plain),
        "--where status=matched",
    );
    says(
        positions(&format!("{HEADER},As of|M,A,Q,cfd,,,1,1 May|M,A,Q,cfd,,,1,2 May"), &plain),
        "\"As of\" says \"2 May\"",
    );
    for (text, wanted) in [
        ("{},Status|M,A,Q,cfd,,,1,Matched|M,B,Q,cfd,,,1,", "line 3, and any like it: \"Status\" says \"\""),
        ("{},Note|M,A,Q,cfd,,,1,\"a|M,B,Q,cfd,,,1,b\"", "closes on line 3"),
        ("{},Balance|M,A,Q,cfd,,,1,SOD|M,A,Q,cfd,,,2,EOD", "on line 2 too"),
        ("{}|M,A,Q,cfd,,,1|M,B,Q,cfd,,,2|M,All,Q,cfd,,,3", "M/ALL reads as an account, but holds the sum"),
        ("Cancelled items|{}|M,A,Q,cfd,,,1", "may change what the table means"),
        ("M,B,Q,cfd,,,2|{}|M,A,Q,cfd,,,1", "may change what the table means"),
        ("{}|M,#N/A,Q,cfd,,,1", "a spreadsheet's error"),
    ] {
        says(positions(&text.replace("{}", HEADER), &plain), wanted);
    }
}

#[test]
fn a_total_or_a_trailer_is_checked_and_left_out() {
    let with =
        |rest: &str| positions(&format!("{HEADER}|M,A,Q,cfd,,,6|M,B,Q,cfd,,,4|{rest}"), &Options::default());
    let whole = "M/A Q cfd 6; M/B Q cfd 4; N/C Q cfd -10";
    for rest in [
        "M,Sub-Total,Q,cfd,,,10|N,C,Q,cfd,,,-10|N,TOTAL N,Q,cfd,,,(10)",
        "M Total,,,,,,10|N,C,Q,cfd,,,-10|N Total,,,,,,-10|Grand Total:,,,,,,0",
        "N,C,Q,cfd,,,-10|Total,Total,Q,cfd,,,0",
        "N,C,Q,cfd,,,-10|Total,,,,,,20",
        "N,C,Q,cfd,,,-10|Total,10",
        "N,C,Q,cfd,,,-10|TRL,20100401,000003",
        "N,C,Q,cfd,,,-10|Record count: 3,,,,,,",
        "N,C,Q,cfd,,,-10|(3 rows)",
        "N,C,Q,cfd,,,-10|TRAILER0000003",
        "N,C,Q,cfd,,,-10|TOTAL,3",
        "-----|N,C,Q,cfd,,,-10|Generated by the back office|\u{1a}",
        "M,Total (2 accounts),Q,cfd,,,10|N,C,Q,cfd,,,-10|N,Sum,Q,cfd,,,-10",
        "N,C,Q,cfd,,,-10|*** END OF REPORT ***",
        &format!("{HEADER}|N,C,Q,cfd,,,-10"),
    ] {
        assert_eq!(with(rest), whole, "{rest}");
    }
    for (rest, wanted) in [
        ("M,Total,Q,cfd,,,12|N,C,Q,cfd,,,-12|N,Total,Q,cfd,,,-12", "gives 12, but its rows add up to 10"),
        ("N,C,Q,cfd,,,-10|M,Total,Q,cfd,,,15", "may be cut"),
        ("N,C,Q,cfd,,,-10|Grand total,,,,,,5", "may be cut"),
        ("N,C,Q,cfd,,,-10|TRAILER,4", "a count of 4, but 3 rows"),
        ("N,C,Q,cfd,,,-10|Number of trades: 4", "a count of 4"),
        ("N,C,Q,cfd,,,-10|T-20110324-002,2011", "has 2 cells"),
        ("N,C,Q,cfd,,,-10|T", "has 1 cells"),
        ("N,C,Q,cfd,,,-10|TRAILER,5", "--trailer lines"),
        ("N,Total,Q,cfd,,,-10", "N/TOTAL Q cfd -10; warning: test line 4"),
    ] {
        says(with(rest), wanted);
    }
    assert_eq!(
        with("N,Total Return Fund,Q,cfd,,,-3"),
        "M/A Q cfd 6; M/B Q cfd 4; N/TOTAL RETURN FUND Q cfd -3"
    );
    assert_eq!(
        positions(&format!("{HEADER}|M,Total,Q,cfd,,,6"), &layout("no_totals = true")),
        "M/TOTAL Q cfd 6"
    );
    assert_eq!(
        positions(&format!("{HEADER}|M,A,Q,cfd,,,6|T,3"), &layout("trailer = 'lines'")),
        "M/A Q cfd 6"
    );
}

#[test]
fn a_unit_is_honoured_and_another_currency_is_refused() {
    for text in [
        "share,date,price,Currency|A,20100409,610,ZAc",
        "share,date,price,Unit|A,20100409,610,cents",
        "share,date,price,Ccy|A,20100409,610c,ZAR",
        "share,date,Close (in ZAc),Ccy|A,20100409,610,ZAR",
        "share,date,price|,yyyymmdd,(cents)|A,20100409,610",
        "share,date,price|A,20100409,6.10E+00",
        "share,date,price|A,20100409,610 ZAc",
        "share,date,price,Currency,Unit|A,20100409,610,ZAR,cents",
        "share,date,price,CRNCY|A,20100409,610,ZAr",
        "share,date,Close (SA cents)|A,20100409,610",
        "share,date,Close,Price USD,Close (EUR)|A,20100409,6.10,0.84,0.62",
        "share,date,ClosePriceZAc|A,20100409,610",
        "share,date,price,Close|A,2010-04-09T17:00:00+02:00,6.10,6.10",
    ] {
        assert_eq!(close(text), "6.10", "{text}");
    }
    for (text, wanted) in [
        ("share,date,price,currency|A,20100409,6.10,GBp", "is in GBp"),
        ("share,date,Close (USD)|A,20100409,6.10", "another currency"),
        ("share,date,price|,,EUR|A,20100409,6.10", "another currency"),
        ("share,date,price,currency|A,20100409,R6.10,ZAc", "is in rand, but"),
        ("Prices in cents|share,date,price|A,20100409,610", "610.00; warning: test line 1 says"),
        ("Prices in cents|share,date,price,Ccy|A,20100409,610,ZAR", "610.00; warning: test line 1 says"),
        ("share,date,price,Ccy|A,20100409,610,ZAc|B,20100409,610,", "has no currency"),
        ("share,date,price,Close|A,20100409,6.20,6.10", "\"Close\" says otherwise"),
        ("share,date,price|A,20100409,1.23E+02", "may have lost digits"),
    ] {
        says(close(text), wanted);
    }
}

#[test]
fn the_side_decides_who_bought() {
    let plain = Options::default();
    let sale = "trade 1: 5 at 6.00 from M/A to N/B";
    for (headings, cells) in [
        ("B/S,Member,Account,Cpty Member,Cpty Account", "5,6,S,M,A,N,B"),
        ("Buy/Sell,Member,Account,Counterparty", "-5,6,SLD,M,A,N/B"),
        ("Side,Member,Account,Counterparty", "5,6,Sell to Close,M,A,N/B"),
        ("Member,Account,Contra Broker,Contra Acct", "-5,6,M,A,N,B"),
    ] {
        assert_eq!(trades(&format!("{TRADES},{headings}|1,{TRADE},{cells}"), &plain, None), sale);
    }
    let own = format!("{TRADES},Side,Member,Account|1,{TRADE},5,6,Sell,M,A");
    assert_eq!(trades(&own, &plain, Some(&"N/B".parse().unwrap())), sale);
    says(trades(&own, &plain, None), "--against");
    let mapped = layout(
        "[map]\nbuyer_member = 'Us'\nbuyer_account = 'Ours'\nseller_member = 'Contra'\nseller_account = 'Theirs'",
    );
    assert_eq!(
        trades(&format!("{TRADES},Side,Us,Ours,Contra,Theirs|1,{TRADE},5,6,Sell,M,A,N,B"), &mapped, None),
        sale
    );
    let unsigned = format!("{TRADES},Way,Member,Account,Counterparty|1,{TRADE},5,6,V,M,A,N/B");
    says(trades(&unsigned, &plain, None), "reads as a purchase");
    says(trades(&own.replace("Sell", ""), &plain, Some(&"N/B".parse().unwrap())), "side: is empty");
    let two_sided = format!("{TRADES},Side,Seller,Sell Account,Buyer,Buy Account|1,{TRADE},5,6,Sell,M,A,N,B");
    assert_eq!(trades(&two_sided, &plain, None), sale);
    let unnamed = format!("{TRADES},Side,Us,Ours,Them,Theirs|1,{TRADE},5,6,Sell,M,A,N,B");
    let mapped = layout(
        "map = ['buyer_member=Us', 'buyer_account=Ours', 'seller_member=Them', 'seller_account=Theirs']",
    );
    says(trades(&unnamed, &mapped, None), "\"Side\" says \"Sell\"");
}

#[test]
fn the_better_quantity_wins_and_longs_and_shorts_are_netted() {
    let with = |headings: &str, cells: &str| {
        positions(&format!("member,account,contract,{headings}|M,A,Q CFD,{cells}"), &Options::default())
    };
    for (headings, cells) in [
        ("Volume,Open Position", "9,-3"),
        ("Long,Short", "2,5"),
        ("Long Qty,Short Qty,Volume", ",-3,9"),
        ("Longs,Shorts,Net Position", "2,5,-3"),
        ("qty,Long/Short", "3e0,S"),
        ("qty,Short", "3,Y"),
    ] {
        assert_eq!(with(headings, cells), "M/A Q cfd -3", "{headings}");
    }
    says(with("Long,Short,Qty", "2,5,2"), "2 is not the long less the short, which is -3");
    says(with("Open Position,Net Position", "1,2"), "two columns that could be quantity");
    says(
        with("Qty,Position", "1,2"),
        "M/A Q cfd 2; warning: test line 2, and any like it: \"Position\" reads as",
    );
    says(with("Quantity,Closing Balance", "1,2"), "\"Closing Balance\" says otherwise");
    says(with("Qty", "1.50E+03"), "M/A Q cfd 1500; warning:");
    says(with("Volume", "1"), "warning: the volume");
    says(with("Qty", "1.23E+05"), "may have lost digits");
    assert_eq!(with("Qty", "1e+05"), "M/A Q cfd 100000");
}

#[test]
fn a_series_is_read_from_one_name_or_from_any_usual_columns() {
    let code = |code: &str| code.parse().unwrap();
    let expiries = [("2010-06-17", "Q"), ("2010-09-16", "Q"), ("2010-09-23", "Q")];
    let booked = BookedSeries {
        codes: [code("TRU-CSH"), code("TRU"), code("17JUN10 ODD")].into(),
        expiries: expiries.map(|(day, of)| (parse_date(day).unwrap(), code(of))).into(),
        ..BookedSeries::default()
    };
    let options = Options { booked, ..Options::default() };
    let with = |headings: &str, cells: &str| {
        positions(&format!("member,account,qty,{headings}|M,A,1,{cells}"), &options)
    };
    for (headings, cells, wanted) in [
        ("Instrument", "17JUN10 Q", "Q future 2010-06-17"),
        ("Series", "17jun10 q 6.10c", "Q call 2010-06-17 6.10"),
        ("Instrument", "Q 17JUN2010 610 PUT", "Q put 2010-06-17 610.00"),
        ("Instrument", "JUN10 Q P6.1", "Q put 2010-06-17 6.10"),
        ("Instrument", "13DEC19 TRU CSH", "TRU-CSH future 2019-12-13"),
        ("Instrument", "13DEC19 TRU PHY 50P", "TRU PHY put 2019-12-13 50.00"),
        ("Instrument,Strike,Put/Call", "17JUN10 Q,6,C", "Q call 2010-06-17 6.00"),
        ("Instrument,kind,expiry,strike", "17JUN10 ODD,cfd,,", "17JUN10 ODD cfd"),
        ("Symbol,Instrument,Option Type,Expiry,Strike", "Q,OPTSTK,PE,Jun-10,6", "Q put 2010-06-17 6.00"),
        ("Symbol,Type,Option Type,Expiry,Strike", "Q,FUT,XX,201006,0", "Q future 2010-06-17"),
        ("Symbol,Asset Class,C/P,Expiry,Strike", "Q,Equity,C,17JUN10,6", "Q call 2010-06-17 6.00"),
        ("Symbol,Put/Call,Expiry,Strike", "Q,,20100617;104920,", "Q future 2010-06-17"),
        (
            "Symbol,Kind,Option Type,Expiry,Strike",
            "Q,CE,American,20100617-10:49:20.123,6",
            "Q call 2010-06-17 6.00",
        ),
    ] {
        assert_eq!(with(headings, cells), format!("M/A {wanted} 1"));
    }
    for (headings, cells, wanted) in [
        ("Instrument,Ccy", "17JUN10 Q 610C,ZAc", "reads as R610.00"),
        ("Instrument,Strike,C/P,Ccy", "17JUN10 Q,6.10,C,ZAc", "reads as R0.061"),
        ("Instrument,Strike,C/P", "17JUN10 Q,6.099999904632568,C", "looks like 6.10"),
        ("Instrument,Strike,C/P", "17JUN10 Q,6.1000000000000005,C", "looks like 6.10"),
        ("Symbol,Asset Class,C/P,Expiry,Strike", "Q,Warrant,C,17JUN10,6", "call 2010-06-17 6.00 1; warning"),
        ("Instrument", "Q", "--map kind=HEADING"),
        ("Instrument", "SEP10 Q", "could be 2010-09-16 or 2010-09-23"),
        ("Instrument", "DEC10 Q", "no expiry is booked in December 2010"),
        ("Instrument,Expiry", "17JUN10 Q,2010-09-16", "is not the series that the other cells give"),
        ("Symbol,Kind,Expiry,Strike", "Q,OPT,17JUN10,6", "whether it is a call or a put"),
        ("Symbol,Kind,Put/Call,Expiry,Strike", "Q,Call,P,17JUN10,6", "also says put"),
    ] {
        says(with(headings, cells), wanted);
    }
}

#[test]
fn a_built_id_outlives_the_format_of_its_date() {
    let options = layout("map.trade_id = 'date + id'");
    for date in ["2010-04-06", "06APR10", "40274"] {
        let text = format!("{TRADES},Member,Account,Counterparty|7,{date},Q,cfd,,,-5,6,M,A,N/B");
        says(trades(&text, &options, None), "trade 2010-04-06/7:");
    }
}

#[test]
fn a_bad_layout_is_refused_with_its_place() {
    for (toml, wanted) in
        [("\ndate = 'dmy'", "line 2: unknown field `date`"), ("map.qyt = 'A'", "in map, \"qyt=A\"")]
    {
        says(Layout::read(&upload(toml)).err().unwrap().to_string(), wanted);
    }
}
