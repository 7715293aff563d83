//! The page that an auditor opens first.

use std::io;

use super::{CHECKPOINT, ENTRIES, EVENTS, LINKS, NOTICES, POSITIONS, PUBLISHED, STATEMENT, TERMS, UNPROVEN};
use crate::{
    domain::{Actor, ProposalId, Seq, Timestamp, event::Event, evidence::Checkpoint, view::RunEvidence},
    formats::{
        document::{Block, Document, Table},
        output::page,
        present,
    },
};

const CONTENTS: [(&str, &str); 9] = [
    (NOTICES, "The notices that the terms came from, as they were received."),
    (TERMS, "Each version of the terms, with its notice's hash and words."),
    (POSITIONS, "The positions at the close of the last day to trade (LDT)."),
    (ENTRIES, "Each holder's entitlement, its place in the allocation, and the entries that were booked."),
    (STATEMENT, "Every member's statement."),
    (
        PUBLISHED,
        "The last published statements, made again. With the key and the version of exdate that published them, they are the files that were sent.",
    ),
    (EVENTS, "The events above, the run's entries, and the facts that the run read, as the export has them."),
    (LINKS, "The hash before each of those events whose predecessor is left out."),
    (CHECKPOINT, "The signed head of the whole log."),
];

row!(StoryRow { seq: Seq, recorded_at: Timestamp, by: Actor, what: String });

/// `files` are the names in the zip.
pub fn page(
    evidence: &RunEvidence,
    checkpoint: &Checkpoint,
    files: &[String],
    how_to_check: &str,
) -> io::Result<String> {
    let RunEvidence { action, run, currency, own, positions, notices, .. } = evidence;
    let title = format!("Evidence of {action}");
    let mut facts = Vec::new();
    let mut story = Vec::new();
    let mut last_published = None;
    for event in own {
        let (by, record) = event.open().map_err(io::Error::other)?;
        if let (Event::ActionApplied(applied), true) = (&record.event, event.seq == *run) {
            let terms = &applied.terms;
            facts.extend([
                ("Action", terms.title()),
                ("Terms", present::terms(terms, *currency)),
                ("LDT", applied.ldt.to_string()),
                ("Ex-date", terms.ex_date.to_string()),
                ("Close", applied.close.map_or("none is needed".into(), |close| close.to_string())),
                (
                    "Run",
                    format!(
                        "seq {run}, booked by {by}, on {}",
                        present::counted(positions.len(), "position")
                    ),
                ),
            ]);
        }
        let mut what = present::sentence(&record.event, *currency);
        match record.event {
            Event::ProposalMade(_) => what = format!("{}: {what}", ProposalId(event.seq)),
            Event::StatementsPublished(_) => last_published = Some(event.seq),
            _ => {}
        }
        story.push(StoryRow { seq: event.seq, recorded_at: event.recorded_at, by, what });
    }
    facts.push((
        "Log",
        format!("up to seq {}, signed at {}", checkpoint.head, checkpoint.signed_at.format("%F %T UTC")),
    ));
    facts.push(("Public key", checkpoint.public_key.to_string()));

    let mut contents = CONTENTS.to_vec();
    contents.retain(|(start, _)| files.iter().any(|name| name.starts_with(start)));
    let mut document = Document::default()
        .section(&title, named(facts))
        .section("What happened", Block::Table(Table::of(&story)))
        .section("Files", named(contents));
    for (source, _) in notices.iter().filter(|(_, content)| content.is_none()) {
        document = document.text(format!(
            "The ledger has no copy of the notice {}. Check yours against its SHA-256, {}.",
            source.name, source.sha256
        ));
    }
    if last_published.is_some_and(|seq| seq < *run) {
        document =
            document.text("The statements were last published before this run, so those may be out of date.");
    }
    if notices.is_empty() {
        document = document.text("No notice was given with the terms.");
    }
    let document = document
        .section("What it proves", Block::Lines(vec![how_to_check.into()]))
        .text(
            "That needs no database. It shows that the key's holder signed every file here, that each event matches its \
             hash, and that these terms, this close and these positions give exactly the run and the entries that were booked. \
             Get the key from the clearing house, and not from this page. Only the whole export can also show:",
        )
        .block(Block::List(UNPROVEN.map(String::from).into()))
        .text("To check those too, give it the export as well. Nothing shows that the ledger was told the truth.");
    Ok(page::write(&title, &document.blocks))
}

fn named(facts: Vec<(&str, impl Into<String>)>) -> Block {
    Block::Facts(facts.into_iter().map(|(name, value)| (name.into(), value.into())).collect())
}
