//! Seeded damage to valid files. No reader may panic, whatever it is given.
//!
//!     make fuzz SECONDS=600

use std::{
    env,
    io::{Cursor, Read, Write},
    panic::{self, AssertUnwindSafe},
    time::{Duration, Instant},
};

use fastrand::Rng;

use super::{
    Upload, draft, rows,
    table::{Layout, Options},
    terms,
};
use crate::domain::DealKind;

const CASES: u64 = 6_000;

macro_rules! example {
    ($name:literal) => {
        include_str!(concat!("../../examples/", $name))
    };
}

const POSITIONS: &str = "Prices in cents\nMember,Account,Instrument,Strike,Long,Short,Status,Lot Size,Version\n,,,ZAc,lots,lots,,,\n\
    M1,A,17JUN10 ADHQ 6.10C,610,\"1,200\",0,Open,100,0\nM1,B,JUN10 ADHQ,,1e+03,(5),Open,100,0\nM1,Total,17JUN10 ADHQ,,995,0,,,\n\
    M1 Total,,,,2200,5,,,\nTRAILER,2\n";
const ODS: &str = r#"<office:document-content><table:table table:name="S"><table:table-row><table:table-cell><text:p>share</text:p></table:table-cell><table:table-cell><text:p>date</text:p></table:table-cell><table:table-cell><text:p>pri<text:s text:c="1"/>ce&amp;</text:p></table:table-cell></table:table-row><table:table-row table:number-rows-repeated="2" table:visibility="filter"><table:table-cell table:number-columns-repeated="1"><text:p>A</text:p></table:table-cell><table:table-cell office:value-type="date" office:date-value="2010-04-09"/><table:table-cell office:value-type="float" office:value="6.1"/></table:table-row></table:table></office:document-content>"#;

/// What is put into a file, beside parts of itself.
#[rustfmt::skip]
const PIECES: &[&str] = &[
    ",", ";", "\t", "\"", "'", "\n", "\r", " ", "-", "+", ".", "/", ":", "=", "(", ")", "[", "]", "{", "}", "<", ">", "&", "0", "9", "e", "E+", "R", "c",
    "é", "€", "\u{a0}", "\u{2212}", "\u{feff}", "\0", "ß", "İ", "Total", "TRAILER", " not cancelled", "JUN", "10", "CFD", "ZAc", "USD", "40346", "31/12/2010",
    "T10:49", "104920", "4294967295", "9223372036854775807", "-9223372036854775808", "999999999999999999999999999999", "0.00000000000001",
    ":16R:", ":16S:", ":92D::NEWO//1,/0,\n", ":92A::PTSC//30,\n", ":22F::OSTA//CANC\n", " cents", " for every ",
];

fn damage(random: &mut Rng, text: &str) -> String {
    let mut letters: Vec<char> = text.chars().collect();
    for _ in 0..random.usize(1..=4) {
        let start = random.usize(..=letters.len());
        let longest = *random.choice(&[0, 1, 3, 40]).unwrap();
        let end = letters.len().min(start + random.usize(..=longest));
        let from = random.usize(..=letters.len());
        let new: Vec<char> = match random.u8(..4) {
            0 => Vec::new(),
            1 => letters[from..].iter().take(random.usize(..60)).copied().collect(),
            _ => random.choice(PIECES).unwrap().chars().collect(),
        };
        letters.splice(start..end, new);
    }
    letters.into_iter().collect()
}

fn zip_of(parts: &[(String, String)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        let stored =
            zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        zip.start_file(name, stored).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// The parts of a workbook of closes that its reader looks into.
fn xlsx_parts() -> Vec<(String, String)> {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, ["share", "date", "price"]).unwrap().write(1, 0, "A").unwrap();
    sheet.write_row(1, 1, [40277.0, 6.1]).unwrap().set_row_hidden(1).unwrap();
    let mut zip = zip::ZipArchive::new(Cursor::new(workbook.save_to_buffer().unwrap())).unwrap();
    let mut parts = Vec::new();
    for index in 0..zip.len() {
        let mut part = zip.by_index(index).unwrap();
        let mut text = String::new();
        part.read_to_string(&mut text).unwrap();
        parts.push((part.name().unwrap().to_string(), text));
    }
    parts.retain(|(name, _)| !name.contains("theme") && !name.contains("docProps"));
    parts
}

/// Whether the reader took the damaged file.
fn play(seed: u64, xlsx: &[(String, String)]) -> bool {
    let random = &mut Rng::with_seed(seed);
    let mut file = |text: &str| Upload::new("file", damage(random, text));
    let plain = &Options::default();
    let own = |options: &Options, file: &Upload| rows::deals(file, options, DealKind::Trade, None).is_ok();
    let member = Upload::new("file", example!("runbook/member.csv"));
    match seed % 12 {
        0 | 1 => rows::positions(&file(POSITIONS), plain, None).is_ok(),
        2 => rows::positions(&file(example!("positions.csv")), plain, None).is_ok_and(|parsed| {
            parsed
                .file
                .values()
                .filter_map(|row| row.series.strike())
                .for_each(|strike| _ = strike.without_noise());
            true
        }),
        3 => {
            let Layout(options) =
                Layout::read(&Upload::new("file", example!("runbook/member.toml"))).unwrap();
            own(&options, &file(example!("runbook/member.csv")))
        }
        4 => Layout::read(&file(example!("runbook/member.toml")))
            .is_ok_and(|Layout(options)| own(&options, &member)),
        5 => rows::closes(&file(example!("runbook/vendor.csv")), plain).is_ok(),
        6 => terms::read(&file(example!("F4975.toml")), &Default::default()).is_ok(),
        7 => terms::read(&file(example!("kinds/cash_takeover.toml")), &Default::default()).is_ok(),
        8 => drafts(&file(example!("F4237.mt564"))),
        9 => drafts(&file(example!("notices/F4725.txt"))),
        10 => {
            rows::closes(&Upload::new("file", zip_of(&[("content.xml".into(), damage(random, ODS))])), plain)
                .is_ok()
        }
        _ => {
            let mut parts = xlsx.to_vec();
            let (_, text) = &mut parts[random.usize(..xlsx.len())];
            *text = damage(random, text);
            rows::closes(&Upload::new("file", zip_of(&parts)), plain).is_ok()
        }
    }
}

fn drafts(file: &Upload) -> bool {
    draft::read(file).is_ok_and(|draft| {
        assert!(draft.toml().parse::<toml::Table>().is_ok(), "the draft is no TOML:\n{}", draft.toml());
        true
    })
}

#[test]
fn no_damage_to_a_file_causes_a_panic() {
    let setting = |name| env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let first = setting("EXDATE_FUZZ_SEED").unwrap_or(0);
    let deadline =
        setting("EXDATE_FUZZ_SECONDS").map(|seconds| Instant::now() + Duration::from_secs(seconds));
    let xlsx = xlsx_parts();
    let mut taken = [0_u64; 12];
    let mut seed = first;
    while deadline.map_or(seed < first + CASES, |deadline| Instant::now() < deadline) {
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| play(seed, &xlsx)));
        let is_taken = outcome.unwrap_or_else(|_| panic!("EXDATE_FUZZ_SEED={seed} causes a panic"));
        taken[(seed % 12) as usize] += u64::from(is_taken);
        seed += 1;
    }
    println!(
        "{} damaged files from seed {first} caused no panic, and {} were read",
        seed - first,
        taken.iter().sum::<u64>()
    );
    assert!(!taken.contains(&0), "some sort of file is never read, so its damage proves little: {taken:?}");
}
