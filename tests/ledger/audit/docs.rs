//! The docs' test vectors, queries and roles, read out of the Markdown and run.

use ed25519_dalek::{Signer, SigningKey};
use serde_json::Value;
use sha2::{Digest, Sha256};

use super::{assert_says, exports::python, history, sign};
use crate::support::Ledger;

const AUDITORS: &str = include_str!("../../../docs/auditors.md");
const ROLES: &str = include_str!("../../../deploy/roles.sql");
const FORMAT: &str = include_str!("../../../docs/format.md");

/// A page's code blocks in one language, of which there must be `N`.
fn blocks<const N: usize>(page: &'static str, language: &str) -> [&'static str; N] {
    let blocks = page.split("```").filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'));
    Vec::from_iter(blocks).try_into().unwrap()
}

#[test]
fn the_test_vectors_hold() {
    let ([log], [checkpoint]) = (blocks(FORMAT, "jsonl"), blocks(FORMAT, "json"));
    let signed: Value = serde_json::from_str(checkpoint).unwrap();
    let ledger = Ledger::empty();
    ledger.file("log.jsonl", log);
    ledger.file("june.json", checkpoint);
    ledger
        .ok(&format!("verify --file log.jsonl --checkpoint june.json --public-key {}", signed["public_key"]));
    assert_says(&python(&ledger, "log.jsonl").exits(0).stdout, signed["hash"].as_str().unwrap());

    let [hashed, signing] =
        blocks(FORMAT, "hex").map(|text| hex::decode(text.replace([' ', '\n'], "")).unwrap());
    assert_eq!(signed["ledger"], hex::encode(Sha256::digest(hashed)));
    let (seed, message) = signing.split_first_chunk().unwrap();
    assert_eq!(signed["signature"], hex::encode(SigningKey::from_bytes(seed).sign(message).to_bytes()));
}

#[test]
fn the_five_queries_give_their_answers() {
    let answers: [&[&str]; 5] = [
        &[
            "(ADHQ,future,2011-06-15,,220)",
            "(ADWQ,call,2011-12-15,0.20,12)",
            "(AMAQ,future,2011-06-15,,14)",
            "(DTCC,cfd,,,4500)",
        ],
        &[
            "(2010-04-08,position_opened,,640)",
            "(2010-04-12,position_adjusted,F4237,14)",
            "(2011-04-14,trade_booked,,-35)",
            "(2011-04-15,position_adjusted,F4725,14)",
        ],
        &["(AMAQ,future,2011-06-15,,35,0)", "(AMAQ,put,2011-06-15,1.76,77,0)"],
        &["(F4237,call,6.10,5.97,120,123)", "(F4725,call,5.97,5.84,123,126)", "(F4725,put,5.00,4.89,60,61)"],
        &["(F4237,2010-04-12,6.10,1193/1220,maker)", "(F4725,2011-04-15,5.00,973/995,maker)"],
    ];
    let queries = blocks::<5>(AUDITORS, "sql");
    let mut sql = history().sql();
    for (query, answer) in queries.into_iter().zip(answers) {
        let rows: Vec<String> = sql.column(&format!("SELECT q::text FROM ({}) q", query.replace(';', "")));
        assert_eq!(rows, answer, "{query}");
    }
}

/// One test, since roles belong to the whole cluster.
#[test]
fn each_role_can_do_its_work_and_no_more() {
    let owner = Ledger::sample();
    owner.sql().execute(ROLES);
    owner.sql().execute("CREATE TABLE later_projection (id integer)");
    let [reader, writer] = ["exdate_reader", "exdate_writer"].map(|role| Ledger {
        url: owner.url.replacen("//exdate@", &format!("//{role}@"), 1),
        folder: owner.folder.clone(),
    });
    writer_works(&writer);
    reader_works(&reader);
    reader.run("holiday 2012-05-11").exits(1);
    assert_says(&reader.run("rebuild").exits(1).stderr, "[permission_denied]");

    for change in [
        "ALTER TABLE events DISABLE TRIGGER events_are_immutable",
        "DROP TRIGGER events_are_immutable ON events",
        "CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN END'",
        "CREATE TRIGGER other BEFORE INSERT ON events EXECUTE FUNCTION refuse_change()",
        "ALTER TABLE position_blocks ADD note text",
        "DROP VIEW audit_runs",
        "UPDATE events SET actor = 'other'",
        "DELETE FROM events",
        "TRUNCATE events",
        "DELETE FROM refinery_schema_history",
    ] {
        let error = writer.sql().try_execute(change).unwrap_err();
        assert_eq!(error.as_database_error().unwrap().code().unwrap(), "42501", "{change}: {error}");
    }
}

fn writer_works(writer: &Ledger) {
    for args in [
        "apply F4237",
        "import trades trades.csv",
        "nominate F4975 M2 --principal HOUSE --date 2011-09-30",
        "apply --due 2011-10-03",
        "import trades unwind.csv",
        "terminate ADWX --date 2011-10-14",
        "expire 2011-12-15 --confirm",
        "holiday 2012-05-10",
        "user add night-job --role operator",
        "rebuild",
    ] {
        writer.ok(args);
    }
    let last_user = "SELECT db_user FROM events ORDER BY seq DESC LIMIT 1";
    assert_eq!(writer.sql().one::<String>(last_user), "exdate_writer");
    assert_eq!(writer.sql().execute("INSERT INTO later_projection VALUES (1)"), 1);
}

fn reader_works(reader: &Ledger) {
    sign(reader, "key", "june.json").exits(0);
    for args in [
        "status",
        "actions",
        "contracts",
        "series --all",
        "positions --as-of 2011-03-25 --known-at 58",
        "lineage ADWX",
        "events --action F4975",
        "explain F4694",
        "preview F7108",
        "verify --checkpoint june.json",
        "export log.jsonl",
    ] {
        reader.ok(args);
    }
    for name in ["audit_movements", "audit_positions", "audit_lineage", "audit_runs", "later_projection"] {
        assert!(reader.sql().one::<bool>(&format!("SELECT EXISTS (TABLE {name})")), "{name}");
    }
}
