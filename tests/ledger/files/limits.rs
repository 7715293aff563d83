//! Small files that would take great time or memory. Each is refused by its limit, and no process ends for it.

use std::fs;

use serde_json::json;

use super::write::{self, Grid};
use crate::support::{Ledger, Server};

/// A PDF of these objects, of which the first is its catalogue.
fn pdf(objects: &[&str]) -> Vec<u8> {
    let mut text = String::from("%PDF-1.4\n");
    let mut table = format!("xref\n0 {}\n0000000000 65535 f \n", objects.len() + 1);
    for (number, object) in (1..).zip(objects) {
        table += &format!("{:010} 00000 n \n", text.len());
        text += &format!("{number} 0 obj\n{object}\nendobj\n");
    }
    let start = text.len();
    format!("{text}{table}trailer\n<</Size {}/Root 1 0 R>>\nstartxref\n{start}\n%%EOF", objects.len() + 1)
        .into()
}

/// One whose form draws itself, and one whose page is its own parent.
fn endless_pdfs() -> [Vec<u8>; 2] {
    let [catalogue, pages] = ["<</Type/Catalog/Pages 2 0 R>>", "<</Type/Pages/Kids[3 0 R]/Count 1>>"];
    let page =
        "<</Type/Page/Parent 2 0 R/MediaBox[0 0 9 9]/Resources<</XObject<</X 4 0 R>>>>/Contents 4 0 R>>";
    let form = "<</Subtype/Form/Length 5>>\nstream\n/X Do\nendstream";
    [
        pdf(&[catalogue, pages, page, form]),
        pdf(&[catalogue, pages, "<</Type/Page/Parent 3 0 R/Contents 4 0 R>>", form]),
    ]
}

#[test]
fn an_endless_pdf_ends_neither_the_command_nor_the_server() {
    let ledger = Ledger::sample();
    let token = ledger.json("user add desk --role back-office")["token"].as_str().unwrap().to_owned();
    let server = Server::start(&ledger);
    let terms = fs::read_to_string(ledger.folder.join("F4237.toml")).unwrap();
    for bytes in endless_pdfs() {
        fs::write(ledger.folder.join("notice.pdf"), &bytes).unwrap();
        assert!(ledger.refused("draft notice.pdf", "unreadable_file").contains("over the limit of"));
        let drafted =
            server.post("/api/v1/draft").bearer(&token).body("application/pdf", bytes.clone()).send();
        assert_eq!(drafted.json()["name"], "unreadable_file");
        let sourced = json!({ "terms": terms, "source": String::from_utf8(bytes).unwrap() });
        let announced = server.post("/api/v1/actions").bearer(&token).json(&sourced).send().is(200);
        assert_eq!(announced.json()["warning_details"][0]["name"], "source_unread");
    }
    let many = format!("{{\"terms\": [{}0]}}", "0,".repeat(300_000));
    let refused = server.post("/api/v1/actions").bearer(&token).body("application/json", many).send().is(400);
    assert!(refused.body.contains("over 200000 values"), "{}", refused.body);
}

/// A workbook with this in place of its shared strings.
fn with_strings(strings: &str) -> Vec<u8> {
    let plain = Grid { rows: vec![vec!["code".into()]], ..Grid::default() }.xlsx();
    let mut zip = zip::ZipArchive::new(std::io::Cursor::new(plain)).unwrap();
    let mut parts = Vec::new();
    for index in 0..zip.len() {
        let part = zip.by_index(index).unwrap();
        let name = part.name().unwrap().to_string();
        let own = std::io::read_to_string(part).unwrap();
        let text = if name.ends_with("sharedStrings.xml") { format!("<sst>{strings}</sst>") } else { own };
        parts.push((name, text));
    }
    write::zip(&Vec::from_iter(parts.iter().map(|(name, text)| (name.as_str(), text.as_bytes()))))
}

#[test]
fn each_sort_of_input_has_its_limit() {
    let ledger = Ledger::empty();
    let manual =
        "id = 'A'\nshare = 'A'\nkind = 'manual'\nex_date = 2010-04-12\nmethod = 'size'\nreason = 'x'\n";
    let repeated = "<table:table><table:table-row table:number-rows-repeated='1000000'>\
        <table:table-cell table:number-columns-repeated='900'><text:p>x</text:p></table:table-cell></table:table-row></table:table>";
    let import = "import contracts file";
    let cases: [(&str, Vec<u8>, &str); 10] = [
        ("announce file", "a = 1\n".repeat(200_000).into(), "limit of 1 MiB"),
        (
            "announce file",
            format!("{manual}ratio = '{}'", "7".repeat(900_000)).into(),
            "the limit is 200 digits",
        ),
        ("verify --checkpoint file", vec![b' '; 2 << 20], "limit of 1 MiB"),
        (import, with_strings(&format!("<si><t>{}</t></si>", "x".repeat(5 << 20))), "32767 characters"),
        (
            import,
            with_strings(&format!(
                "<si>{}</si>",
                "<r><t>xxxxxxxxxxxxxxxxxxxxxxxxxxxx</t></r>".repeat(120_000)
            )),
            "32767 characters",
        ),
        (import, with_strings(&"<si/>".repeat(600_000)), "more strings or styles"),
        (import, write::zip(&[("content.xml", repeated.as_bytes())]), "unpacks to over 64 MiB"),
        (import, write::gzip(&vec![b'\n'; 1 << 20]).repeat(65), "unpacks to over 64 MiB"),
        (import, write::zip(&[("a.csv", b"a"), ("b.csv", b"b")]), "a zip of 2 files"),
        (import, b"\xd0\xcf\x11\xe0 and no more".to_vec(), "no workbook, or has a password"),
    ];
    for (args, bytes, wanted) in cases {
        fs::write(ledger.folder.join("file"), bytes).unwrap();
        let said = ledger.run(args).exits(1).stderr;
        assert!(said.contains(wanted), "no {wanted:?} in {said}");
    }
}
