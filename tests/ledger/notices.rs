//! From a notice, as text or PDF, to an announced action.

use std::fs;

use pdf_extract::{Document, Object, Stream, dictionary};

use crate::support::Ledger;

const NOTICE: &str = include_str!("../../examples/notices/F4725.txt");

fn pdf(pages: &[&str]) -> Vec<u8> {
    let mut document = Document::with_version("1.5");
    let tree = document.new_object_id();
    let font = dictionary! { "Type" => "Font", "Subtype" => "Type1", "BaseFont" => "Helvetica" };
    let mut page = |text: &&str| -> Object {
        let lines: String = text.lines().map(|line| format!("({line}) Tj 0 -14 Td\n")).collect();
        let content = Stream::new(dictionary! {}, format!("BT /F 10 Tf 40 800 Td\n{lines}ET").into());
        let content = document.add_object(content);
        document.add_object(dictionary! { "Type" => "Page", "Parent" => tree, "Contents" => content }).into()
    };
    let kids: Vec<_> = pages.iter().map(&mut page).collect();
    let root = dictionary! {
        "Type" => "Pages", "Count" => kids.len() as i64, "Kids" => kids,
        "MediaBox" => [0, 0, 595, 842].map(Object::from).to_vec(),
        "Resources" => dictionary! { "Font" => dictionary! { "F" => font } },
    };
    document.set_object(tree, root);
    let catalog = document.add_object(dictionary! { "Type" => "Catalog", "Pages" => tree });
    document.trailer.set("Root", catalog);
    document.compress();
    let mut bytes = Vec::new();
    document.save_to(&mut bytes).unwrap();
    bytes
}

#[test]
fn a_pdf_becomes_an_action_that_shows_its_source() {
    let ledger = Ledger::empty();
    let (first, second) = NOTICE.split_once("11 cents").unwrap();
    let pages = [&format!("{first}\nPage 1 of 2")[..], &format!("11 cents{second}")];
    fs::write(ledger.folder.join("notice.pdf"), pdf(&pages)).unwrap();
    ledger.file("notice.txt", NOTICE);
    let terms = ledger.ok("draft notice.pdf");
    assert_eq!(terms, ledger.ok("draft notice.txt"));

    ledger.file("contracts.csv", "code,share,size\nADHQ,ADH,100\n");
    ledger.ok("import contracts contracts.csv");
    ledger.file("slip.toml", &terms.replace("\"R0.11\"", "\"R0.12\""));
    let warnings = ledger.run("announce slip.toml --source notice.pdf").exits(0).stderr;
    assert!(warnings.contains("amount is 0.12 in the terms, but 0.11 in notice.pdf"), "{warnings}");
    ledger.file("terms.toml", &terms);
    let warnings = ledger.run("amend terms.toml --source notice.pdf --reason slip").exits(0).stderr;
    assert!(!warnings.contains("in the terms"), "{warnings}");

    ledger.ok("close ADH 2011-04-14 5.00");
    let preview = ledger.ok("preview F4725");
    ledger.ok("apply F4725");
    for shown in [preview, ledger.ok("explain F4725")] {
        assert!(shown.contains("notice.pdf, SHA-256") && shown.contains("reduction of 11 cents"), "{shown}");
    }
}

#[test]
fn a_file_that_cannot_be_read_is_refused_as_what_it_is() {
    let ledger = Ledger::empty();
    for (bytes, fault) in [
        (pdf(&[""]), "scanned PDF"),
        (pdf(&[NOTICE])[..200].to_vec(), "damaged PDF"),
        (pdf(&["Page"; 51]), "51 pages, and the limit is 50"),
        ([pdf(&[NOTICE]), vec![b' '; 20 << 20]].concat(), "limit of 20 MiB"),
        (b"Lunch is at noon.".to_vec(), "neither a JSE market notice"),
    ] {
        fs::write(ledger.folder.join("file"), bytes).unwrap();
        let stderr = ledger.refused("draft file", "unreadable_file");
        assert!(stderr.contains(fault), "{stderr}");
    }
}
