use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

use super::{DateOrder, DecimalMark, Options};
use crate::{
    commands::{self, Diagnostic, Remedy, Style},
    domain::{DealKind, refusal::Refusal},
    formats::{Upload, rows},
};

mod meaning;
mod properties;
mod severity;

const HEADER: &str = "member,account,contract,kind,expiry,strike,quantity";

fn upload(bytes: impl Into<Vec<u8>>) -> Upload {
    Upload::new("test", bytes)
}

fn as_in_the_terminal(refusal: &Refusal) -> String {
    let request = Remedy::blank(commands::find("import positions", &[], false).unwrap());
    Diagnostic::of_refusal(refusal, Some(&request)).words(Style::Terminal)
}

/// The positions in a file, or its refusal.
fn read(bytes: impl Into<Vec<u8>>, options: &Options) -> String {
    let read = || {
        let file = rows::positions(&upload(bytes), options, None)?.file;
        file.try_each(|_, _| Ok(()))?;
        let rows = file.values().map(|row| format!("{} {} {}", row.holder, row.series, row.quantity));
        Ok(rows.collect::<Vec<_>>().join("; "))
    };
    read().unwrap_or_else(|refusal| as_in_the_terminal(&refusal))
}

/// Calls, each given as `expiry|strike|quantity`, in a file with this delimiter. Gives those three values.
fn calls(delimiter: &str, rows: &[&str], options: &Options) -> String {
    let row = |row: &&str| {
        format!("\nM,A,Q,C,\"{}\"", row).replace("M,A,Q,C,", &"M,A,Q,C,".replace(',', delimiter))
    };
    let rows: String = rows.iter().map(row).collect();
    let text = HEADER.replace(',', delimiter) + &rows.replace('|', &format!("\"{delimiter}\""));
    read(text, options).replace("M/A Q call ", "")
}

#[track_caller]
fn says(found: String, wanted: &str) {
    assert!(found.contains(wanted), "no {wanted:?} in {found:?}");
}

#[test]
fn a_column_settles_its_numbers_or_they_are_refused() {
    for (delimiter, rows, wanted) in [
        (",", &["20100617|1.678|1,000"][..], "2010-06-17 1.678 1000"),
        (",", &["20100617|1,000|1", "20100617|6.10|1"], "2010-06-17 1000.00 1;"),
        (";", &["20100617|1,678|1", "20100617|6,10|1"], "2010-06-17 1.678 1;"),
        (";", &["20100617|6,10|1.000"], "2010-06-17 6.10 1000"),
        (
            ",",
            &["20100617|1,000|1"],
            "\"1,000\" could be 1 or 1000. You can read a comma as the decimal mark with --decimal comma",
        ),
        (";", &["20100617|1.678|1"], "--decimal"),
        (";", &["20100617|6|5,000"], "--decimal"),
        (",", &["20100617|6|1.000"], "--decimal"),
        (",", &["20100617|1.678|1", "20100617|6,10|1"], "--decimal"),
        (",", &["20100617|6|(-5)"], "not a whole number"),
        (",", &["20100617|6|1 00"], "not a whole number"),
        (",", &["20100617|(6)|1"], "\"(6)\" is negative"),
    ] {
        says(calls(delimiter, rows, &Options::default()), wanted);
    }
    let comma = Options { decimal: Some(DecimalMark::Comma), ..Options::default() };
    says(calls(",", &["20100617|1,000|1"], &comma), "2010-06-17 1.00 1");
    says(calls(",", &["20100617|6.10|1"], &comma), "is not a number with a decimal comma");
}

#[test]
fn a_column_settles_its_dates_or_they_are_refused() {
    for (rows, wanted) in [
        (&["09/12/2010|6|1", "17/06/2010|6|1"][..], "2010-12-09 6.00 1;"),
        (&["09/12/2010|6|1", "6/17/2010|6|1"], "2010-09-12 6.00 1;"),
        (
            &["09/12/2010|6|1"],
            "\"09/12/2010\" could be 2010-12-09 or 2010-09-12. You can read the day first with --dates dmy",
        ),
        (&["17/06/10|6|1"], "--dates ymd"),
        (&["17/06/2010|6|1", "06/17/2010|6|1"], "mixes"),
        (&["2010-06-17T23:00:00Z|6|1"], "is not a date"),
        (&["40346|6|1"], "2010-06-17 6.00 1"),
        (&["10410|6|1"], "is not a date"),
    ] {
        says(calls(",", rows, &Options::default()), wanted);
    }
    let mdy = Options { dates: Some(DateOrder::Mdy), ..Options::default() };
    says(calls(",", &["09/12/2010|6|1"], &mdy), "2010-09-12");
}

#[test]
fn any_encoding_delimiter_and_line_end_reads_alike() {
    for (delimiter, end) in [(",", "\n"), (";", "\r\n"), ("\t", "\r"), ("|", "\n")] {
        let text = format!("Title\n\n{HEADER}\nM,é,Q,cfd,,,1\n").replace(',', delimiter).replace('\n', end);
        let marked = format!("\u{feff}{text}");
        for bytes in [
            marked.clone().into_bytes(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
        ] {
            assert_eq!(read(bytes, &Options::default()), "M/É Q cfd 1");
        }
        says(read(text + "x", &Options::default()), "line 5: row");
    }
}

#[test]
fn headings_are_known_or_mapped() {
    let text =
        "Broker,Client,Code,Type,Expiry Date,Strike (cents),Held,Long/Short\nM,007,Q,P,17-Jun-10,610,5,S";
    says(read(text, &Options::default()), "--map quantity=HEADING");
    let map = Options { map: vec!["quantity=held".parse().unwrap()], ..Options::default() };
    assert_eq!(read(text, &map), "M/007 Q put 2010-06-17 6.10 -5");
    says(read(HEADER.replace("quantity", "qty,lots"), &Options::default()), "two columns");
}

#[test]
fn a_file_with_no_member_is_its_owners() {
    let file = upload("account,contract,kind,expiry,strike,quantity\nA,Q,cfd,,,1");
    let parsed = rows::positions(&file, &Options::default(), Some(&"M2".parse().unwrap())).unwrap();
    assert_eq!(parsed.file.rows[0].1.holder.to_string(), "M2/A");
}

#[test]
fn our_own_csv_reads_back() {
    assert_eq!(read(format!("{HEADER}\n'=M,''-A,'Q,cfd,,,-1"), &Options::default()), "=M/'-A 'Q cfd -1");
    let list = "trade_id,date,contract,kind,expiry,strike,quantity,price,buyer_member,buyer_account,seller_member,\
        seller_account,type\n1,2010-04-09,Q,cfd,,,1,6,M,A,N,B,trade\n2,2010-04-09,Q,cfd,,,1,6,M,A,N,B,transfer";
    let file = rows::deals(&upload(list), &Options::default(), DealKind::Trade, None).unwrap().file;
    assert_eq!(file.rows.len(), 1);
    says(
        as_in_the_terminal(&file.bad.require_none("test").unwrap_err()),
        "line 3: type: \"transfer\" is no trade",
    );
}

#[test]
fn text_past_a_limit_is_refused() {
    for (rest, wanted) in [
        ("x".repeat(40_000), "32767 characters"),
        ("x".repeat(2 << 20), "1 MiB"),
        (",".repeat(1_000), "1000 columns"),
        ("\n".repeat(5_000_000), "5000000 lines"),
        ("M,A,Q,cfd,,,1,\"open\nM,B,Q,cfd,,,1,\n".into(), "never closed"),
    ] {
        says(read(format!("{HEADER},note\n{rest}"), &Options::default()), wanted);
    }
}

fn workbook(sheets: &[&str], far_cell: bool) -> Vec<u8> {
    let mut workbook = Workbook::new();
    workbook.add_worksheet().write(0, 0, "Cover").unwrap();
    for name in sheets {
        let sheet = workbook.add_worksheet().set_name(*name).unwrap();
        let format = |code| Format::new().set_num_format(code);
        sheet.write_row(2, 1, HEADER.split(',')).unwrap().write_row(3, 1, [name, "", "Q", "Call"]).unwrap();
        sheet.write_with_format(3, 2, 7, &format("000")).unwrap();
        sheet
            .write_with_format(3, 5, ExcelDateTime::from_ymd(2010, 12, 9).unwrap(), &format("dd/mm/yy"))
            .unwrap();
        sheet.write_row(3, 6, [6.1_f64.next_up(), -600.0]).unwrap();
        if far_cell {
            sheet.write(1_048_575, 16_383, "x").unwrap();
        }
    }
    workbook.save_to_buffer().unwrap()
}

#[test]
fn a_workbook_reads_as_it_looks() {
    let plain = Options::default();
    assert_eq!(read(workbook(&["M"], false), &plain), "M/007 Q call 2010-12-09 6.10 -600");
    says(read(workbook(&["M", "N"], false), &plain), "name the sheet with --sheet");
    says(
        read(workbook(&["M", "N"], false), &Options { sheet: Some("n".into()), ..Options::default() }),
        "N/007",
    );
    says(read(workbook(&["M"], true), &plain), "line 1048576 has a cell past the limit");
}

#[test]
fn a_cells_format_can_make_it_cents_or_a_month() {
    let with = |expiry_format: &str| {
        let mut workbook = Workbook::new();
        let sheet = workbook.add_worksheet();
        sheet.write_row(0, 0, HEADER.split(',')).unwrap();
        sheet.write_row(1, 0, ["M", "A", "Q", "call", "", "", "1"]).unwrap();
        let first = ExcelDateTime::from_ymd(2010, 6, 1).unwrap();
        sheet.write_with_format(1, 4, first, &Format::new().set_num_format(expiry_format)).unwrap();
        sheet.write_with_format(1, 5, 610, &Format::new().set_num_format("0\"c\"")).unwrap();
        read(workbook.save_to_buffer().unwrap(), &Options::default())
    };
    assert_eq!(with("dd-mmm-yy"), "M/A Q call 2010-06-01 6.10 1");
    says(with("mmm-yy"), "no expiry is booked in June 2010");
}

#[test]
fn a_damaged_or_swollen_workbook_gives_a_message() {
    let mut bytes = workbook(&["M"], false);
    says(read(&bytes[..bytes.len() / 2], &Options::default()), "damaged");
    // The unpacked size of the first part, in the archive's directory.
    let size = bytes.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap() + 24;
    for (declared, wanted) in [(1_u32 << 30, "over 64 MiB"), (1, "damaged")] {
        bytes[size..size + 4].copy_from_slice(&declared.to_le_bytes());
        says(read(bytes.clone(), &Options::default()), wanted);
    }
    assert_eq!(crate::formats::guarded(|| panic!("in a library")), None::<()>);
}
