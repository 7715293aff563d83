//! One action's evidence, checked with no database.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{Read, Write};

use ed25519_dalek::{Signer, SigningKey};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use zip::{ZipArchive, ZipWriter, write::SimpleFileOptions};

use crate::frozen::FOLDER;
use crate::support::{Ledger, POSITIONS, Run};

type Files = BTreeMap<String, Vec<u8>>;

const NOTICE: &str = "ADH will pay back 13.5 cents a share.\n";

fn files(ledger: &Ledger, name: &str) -> Files {
    let mut zip = ZipArchive::new(File::open(ledger.folder.join(name)).unwrap()).unwrap();
    let mut files = Files::new();
    for place in 0..zip.len() {
        let mut file = zip.by_index(place).unwrap();
        let name = file.name().unwrap().to_string();
        file.read_to_end(files.entry(name).or_default()).unwrap();
    }
    files
}

fn text(files: &Files, name: &str) -> String {
    String::from_utf8(files[name].clone()).unwrap()
}

fn gather(ledger: &Ledger, action: &str) -> Files {
    ledger.ok(&format!("evidence {action} --output evidence.zip --signing-key key"));
    files(ledger, "evidence.zip")
}

fn verify(ledger: &Ledger, args: &str) -> Run {
    Run::of(
        ledger.command(&format!("--format json verify --evidence {args}")).env("DATABASE_URL", "no database"),
    )
}

fn answer(run: Run) -> Value {
    serde_json::from_str(&run.exits(0).stdout).unwrap()
}

fn save(ledger: &Ledger, files: &Files) {
    let mut zip = ZipWriter::new(File::create(ledger.folder.join("changed.zip")).unwrap());
    for (name, bytes) in files {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap();
}

#[track_caller]
fn assert_refused(ledger: &Ledger, files: &Files, fault: &str) {
    save(ledger, files);
    let said = verify(ledger, "changed.zip").exits(1).stderr;
    assert!(said.contains("[bad_evidence]") && said.contains(fault), "no {fault:?} in {said}");
}

fn with(files: &Files, name: &str, text: String) -> Files {
    assert_ne!(files.get(name), Some(&text.clone().into_bytes()));
    files.clone().into_iter().chain([(name.into(), text.into())]).collect()
}

/// As the key's holder could, by `docs/format.md` alone.
fn signed_again(ledger: &Ledger, mut files: Files) -> Files {
    let signed = files.iter().filter(|(name, _)| !["SHA256SUMS", "signature.json"].contains(&name.as_str()));
    let sums: String =
        signed.map(|(name, bytes)| format!("{}  {name}\n", hex::encode(Sha256::digest(bytes)))).collect();
    let mut signature: Value = serde_json::from_slice(&files["signature.json"]).unwrap();
    let run = signature["run"].as_i64().unwrap().to_be_bytes();
    let hash = Sha256::digest(&sums);
    let mut message = Sha256::new();
    for field in [b"exdate evidence 1", signature["action"].as_str().unwrap().as_bytes(), &run, &hash] {
        message.update((field.len() as u32).to_be_bytes());
        message.update(field);
    }
    let seed = hex::decode(fs::read_to_string(ledger.folder.join("key")).unwrap().trim()).unwrap();
    let key = SigningKey::from_bytes(&seed.try_into().unwrap());
    signature["sums"] = json!(hex::encode(hash));
    signature["signature"] = json!(hex::encode(key.sign(&message.finalize()).to_bytes()));
    files.extend([
        ("SHA256SUMS".into(), sums.into()),
        ("signature.json".into(), signature.to_string().into()),
    ]);
    files
}

#[test]
fn it_has_an_actions_whole_life() {
    let ledger = Ledger::sample();
    ledger.refused("evidence F4237 --output evidence.zip --signing-key key", "not_applied");
    ledger.refused("evidence F1 --output evidence.zip --signing-key key", "unknown_action");
    assert!(!ledger.folder.join("evidence.zip").exists());
    ledger.file("the <notice>.txt", NOTICE);
    ledger.file(
        "new.toml",
        &format!("note = 'checked'\n{}", fs::read_to_string(ledger.folder.join("F4237.toml")).unwrap()),
    );
    ledger.ok("amend new.toml --source 'the <notice>.txt' --reason '<b>checked</b>'");
    ledger.ok("policy four-eyes on");
    ledger.ok("--actor checker approve F4237");
    ledger.ok("apply F4237");
    let proposal = ledger.json("correct F4237 --close 6.20 --reason typo --confirm")["proposal"].clone();
    ledger.ok(&format!("--actor checker approve {}", proposal.as_str().unwrap()));
    ledger.ok("publish F4237 --output out --signing-key key");

    let files = gather(&ledger, "F4237");
    assert_eq!(text(&files, "notices/1-the%20%3Cnotice%3E.txt"), NOTICE);
    assert!(
        !text(&files, "terms/1.json").contains("checked") && text(&files, "terms/2.json").contains("checked")
    );
    assert!(files["published/F4237-M1.xlsx"] == fs::read(ledger.folder.join("out/F4237-M1.xlsx")).unwrap());
    assert_eq!(text(&files, "entries.csv"), ledger.ok("--format csv explain F4237"));
    let index = text(&files, "index.html");
    for words in [
        "closes at 6.10",
        "closes at 6.20",
        "is approved",
        "It is proposed to",
        "is confirmed",
        "&lt;b&gt;checked",
    ] {
        assert!(index.contains(words), "no {words:?} in {index}");
    }
    ledger.ok("export log.jsonl");
    let log = fs::read_to_string(ledger.folder.join("log.jsonl")).unwrap();
    assert!(text(&files, "events.jsonl").lines().all(|line| log.contains(line)));

    let key = serde_json::from_slice::<Value>(&files["checkpoint.json"]).unwrap()["public_key"].clone();
    let key = key.as_str().unwrap();
    let alone = answer(verify(&ledger, &format!("evidence.zip --public-key {key}")));
    assert_eq!(alone["positions"], ledger.json("explain F4237").as_array().unwrap().len());
    assert_eq!((alone["unchecked"].as_array().unwrap().len(), &alone["warnings"]), (3, &json!([])));
    assert_eq!(answer(verify(&ledger, "evidence.zip --file log.jsonl"))["unchecked"], json!([]));
    let other_key = verify(&ledger, &format!("evidence.zip --public-key {}", "0".repeat(64))).exits(1);
    assert!(other_key.stderr.contains("another key"));

    // Its key's holder could leave the publication out, but not unnoticed by the export.
    let events = text(&files, "events.jsonl");
    let publication = events.lines().next_back().unwrap();
    let shorter =
        signed_again(&ledger, with(&files, "events.jsonl", events.replace(&format!("{publication}\n"), "")));
    assert_refused(&ledger, &with(&shorter, "SHA256SUMS", String::new()), "list of files was changed");
    save(&ledger, &shorter);
    verify(&ledger, "changed.zip").exits(0);
    assert!(verify(&ledger, "changed.zip --file log.jsonl").exits(1).stderr.contains("is left out"));

    let proposal = ledger.json("correct F4237 --close 6.30 --reason again")["proposal"].clone();
    ledger.ok(&format!("--actor checker approve {}", proposal.as_str().unwrap()));
    ledger.ok("export log.jsonl");
    let later = answer(verify(&ledger, &format!("evidence.zip --file log.jsonl --public-key {key}")));
    assert_eq!(later["warning_details"][0]["name"], "run_since_undone");
    assert!(text(&gather(&ledger, "F4237"), "index.html").contains("may be out of date"));
}

#[test]
fn no_change_passes_even_with_the_key() {
    let ledger = Ledger::sample();
    ledger.ok("apply F4237");
    let files = gather(&ledger, "F4237");
    let [positions, events] = ["positions.csv", "events.jsonl"].map(|name| text(&files, name));
    assert_refused(&ledger, &with(&files, "entries.csv", "none".into()), "entries.csv was changed");
    assert_refused(&ledger, &with(&files, "more.txt", "more".into()), "more.txt was added");
    assert_refused(
        &ledger,
        &with(&files, "signature.json", text(&files, "signature.json").replace("F4237", "F1")),
        "signature",
    );
    let mut fewer = files.clone();
    fewer.remove("statement.csv");
    assert_refused(&ledger, &fewer, "statement.csv is missing");

    let without = |words: &str| {
        events.lines().filter(|line| !line.contains(words)).map(|line| format!("{line}\n")).collect()
    };
    for (name, changed, fault) in [
        ("positions.csv", positions.replace("M1,A,", "M1,Z,"), "differ in digest"),
        ("positions.csv", format!("{POSITIONS}\n"), "differ in"),
        ("positions.csv", positions.replace("future", "swap"), "line 3 of positions.csv"),
        ("events.jsonl", events.replace("6.10", "6.20"), "does not match its hash"),
        ("events.jsonl", without(events.lines().next_back().unwrap()), "worked out again gives"),
        ("events.jsonl", without("close_recorded"), "the rules refuse"),
        ("events.jsonl", String::new(), "is no run of F4237"),
        ("events.jsonl", events.repeat(2), "out of order"),
        ("links.json", "{}".into(), "follows an event that is missing"),
    ] {
        assert_refused(&ledger, &signed_again(&ledger, with(&files, name, changed)), fault);
    }
    // A tool may unpack the first of two files that share a name.
    save(&ledger, &with(&files, "entries.cs_", "forged".into()));
    let mut twice = fs::read(ledger.folder.join("changed.zip")).unwrap();
    while let Some(place) = twice.windows(11).position(|name| name == b"entries.cs_") {
        twice[place + 10] = b'v';
    }
    fs::write(ledger.folder.join("twice.zip"), twice).unwrap();
    assert!(verify(&ledger, "twice.zip").exits(1).stderr.contains("two files of one name"));
    let whole = fs::read(ledger.folder.join("evidence.zip")).unwrap();
    fs::write(ledger.folder.join("cut.zip"), &whole[..whole.len() / 2]).unwrap();
    assert!(verify(&ledger, "cut.zip").exits(1).stderr.contains("cut short"));
    assert!(
        ledger
            .run("evidence F4237 --output key --signing-key key")
            .exits(1)
            .stderr
            .contains("is no evidence")
    );
}

#[test]
fn odd_codes_and_another_shares_contract_do_not_spoil_it() {
    let ledger = Ledger::empty();
    ledger.file("contracts.csv", "code,share,size\nKLMQ,KLM,100\nKLMQ-CA1,XYZ,100\n");
    let rows = "=M,'+A,KLMQ,future,2021-06-17,,9\n\"M,2\",A\u{202e}\\,KLMQ,future,2021-06-17,,-9";
    ledger.file("positions.csv", &format!("{POSITIONS}\n{rows}\n"));
    ledger.file("r.toml", "id = 'R/1'\nshare = 'KLM'\nkind = 'rights_issue'\nex_date = 2021-03-10\nheld = 5\nnew = 1\nprice = 'R4'\n");
    for command in [
        "import contracts contracts.csv",
        "import positions positions.csv --date 2021-02-01",
        "announce r.toml",
    ] {
        ledger.ok(command);
    }
    ledger.ok("close KLM 2021-03-09 10.00");
    assert!(ledger.ok("apply R/1").contains("KLMQ-CA2"));
    gather(&ledger, "R/1");
    assert_eq!(answer(verify(&ledger, "evidence.zip"))["entries"], 4);
}

#[test]
fn every_run_of_every_frozen_ledger_has_evidence() {
    for name in crate::frozen::EXPORTS {
        let ledger = Ledger::empty();
        ledger.ok(&format!("restore '{FOLDER}/{name}.jsonl'"));
        let actions = ledger.json("actions");
        for action in actions.as_array().unwrap().iter().filter(|action| action["status"] == "applied") {
            gather(&ledger, action["id"].as_str().unwrap());
            assert_eq!(answer(verify(&ledger, "evidence.zip"))["action"], action["id"], "{name}");
        }
    }
}

#[test]
fn frozen_evidence_still_verifies() {
    let args = format!("'{FOLDER}/format-2-audit.evidence.zip' --file '{FOLDER}/format-2-audit.jsonl'");
    assert_eq!(answer(verify(&Ledger::empty(), &args))["unchecked"], json!([]));
}
