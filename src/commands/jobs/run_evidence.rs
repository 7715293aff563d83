//! One action's evidence: making the zip, and checking one.

use std::{io::Write, path::Path};

use ed25519_dalek::SigningKey;
use schemars::JsonSchema;
use serde::Serialize;

use crate::{
    commands::{Failure, Reply, reply::Warnings},
    domain::{
        ActionId, Seq,
        evidence::{Export, PublicKey},
        refusal::{Refusal, Warning},
    },
    formats::{
        document::{Block, Document},
        evidence::{self, Checked, ENTRIES, EVENTS, EvidenceWriter, PUBLISHED, STATEMENT, UNPROVEN},
        export::write_line,
        output::{Format, ListWriter},
        present::counted,
        published,
    },
    ledger::{self, Error, KnownAt, Ledger, Progress, Query},
};

const HOW_TO_CHECK: &str = "exdate verify --evidence FILE --public-key KEY [--file EXPORT]";

#[derive(Serialize)]
pub struct Written {
    pub action: ActionId,
    pub run: Seq,
    pub files: usize,
    pub head: Seq,
    pub public_key: PublicKey,
}

/// All of it is as the ledger stood at one checkpoint, whatever is written meanwhile.
pub async fn write(
    ledger: &Ledger,
    id: &ActionId,
    key: &SigningKey,
    out: impl Write,
) -> ledger::Result<Written> {
    // A checkpoint reads the whole log, which is too long to wait for a refusal.
    if ledger.action_details(id).await?.action.run.is_none() {
        return Err(Refusal::NotApplied { action: id.clone() }.into());
    }
    let checkpoint = ledger.checkpoint(key).await?;
    let head = checkpoint.head;
    let mut zip = EvidenceWriter::new(out);

    let mut events = zip.begin(EVENTS)?;
    let evidence = ledger.evidence(id, head, |event| write_line(&mut events, &event)).await?;
    events.flush()?;
    drop(events);

    let statement =
        ledger.statement(id, &Query { known_at: Some(KnownAt::Seq(head)), ..Query::default() }).await?;
    let mut entries = ListWriter::new(zip.begin(ENTRIES)?, Format::Csv);
    statement.explanation.rows(|_| true).try_for_each(|row| entries.push(row))?;
    entries.finish()?;
    let mut statements = ListWriter::new(zip.begin(STATEMENT)?, Format::Csv);
    statement.rows.into_iter().try_for_each(|row| statements.push(row))?;
    statements.finish()?;

    if let Some(publication) = ledger.published_by(id, head).await? {
        for file in published::files(publication, key)? {
            zip.add(&format!("{PUBLISHED}{}", file.name), &file.bytes)?;
        }
    }
    let files = zip.finish(&evidence, &checkpoint, key, HOW_TO_CHECK)?;
    Ok(Written { action: evidence.action, run: evidence.run, files, head, public_key: checkpoint.public_key })
}

#[derive(Serialize, JsonSchema)]
pub struct VerifiedEvidence {
    action: ActionId,
    run: Seq,
    files: usize,
    positions: usize,
    entries: usize,
    head: Seq,
    public_key: PublicKey,
    /// What takes the whole export. It is empty if one was given.
    unchecked: Vec<&'static str>,
    #[serde(flatten)]
    warnings: Warnings,
}

pub fn verify(
    path: &Path,
    export: Option<&impl Export>,
    pinned: Option<PublicKey>,
    progress: fn(Progress),
) -> Result<Reply<VerifiedEvidence>, Failure> {
    let checked = evidence::check(path, pinned)?;
    let Checked { attestation, checkpoint, files, positions, reworked } = &checked;
    let (action, public_key) = (attestation.action.clone(), attestation.public_key);
    let mut layout = Document::default().outcome(format!(
        "The evidence of {action} holds: {} signed by {public_key}. Worked out again on {}, the run at seq {} gives the entries that were booked.",
        counted(*files, "file"),
        counted(*positions, "position"),
        attestation.run,
    ));
    let mut warnings = Vec::from_iter(pinned.is_none().then_some(Warning::SignerNotPinned { public_key }));
    let mut unchecked = Vec::new();
    if let Some(export) = export {
        ledger::verify_export(export, Some(checkpoint), progress)?;
        let undone_by = compare_with_export(&checked, export, path)?;
        warnings.extend(undone_by.map(|seq| Warning::RunSinceUndone { action: action.clone(), seq }));
        layout = layout.text(format!(
            "{} holds too, passes through the checkpoint, and has these very events.",
            export.name()
        ));
    } else {
        unchecked.extend(UNPROVEN);
        layout = layout.section(
            "Only the whole export, with --file, can show",
            Block::List(UNPROVEN.map(String::from).into()),
        );
    }
    let answer = VerifiedEvidence {
        action,
        run: attestation.run,
        files: *files,
        positions: *positions,
        entries: reworked.entries,
        head: checkpoint.head,
        public_key,
        unchecked,
        warnings: Warnings::of(&warnings),
    };
    Ok(Reply::new(&answer, layout).warning_of(warnings))
}

/// The export must have each of its events, and up to the checkpoint no other that names the action. Gives the
/// event that has since taken the run back, if there is one.
fn compare_with_export(checked: &Checked, export: &impl Export, path: &Path) -> Result<Option<Seq>, Error> {
    let Checked { attestation, checkpoint, reworked, .. } = checked;
    let refuse = |seq: Seq, fault: &str| Refusal::BadEvidence {
        file: path.display().to_string(),
        fault: format!("seq {seq} {fault}"),
    };
    let mut stretches = reworked.stretches.as_slice();
    for stored in export.events()? {
        let stored = stored?;
        let seq = stored.seq;
        match stretches {
            [(_, last), rest @ ..] if last.seq == seq && last.hash == stored.hash => stretches = rest,
            [(_, last), ..] if last.seq == seq => {
                return Err(refuse(seq, "is another event in the export").into());
            }
            [(first, _), ..] if *first <= seq => {}
            _ => {
                let event = stored.open()?.1.event;
                if seq <= checkpoint.head && event.action() == Some(&attestation.action) {
                    return Err(refuse(seq, "names the action in the export, and is left out").into());
                }
                if event.ends() == Some(attestation.run) {
                    return Ok(Some(seq));
                }
            }
        }
    }
    Ok(None)
}
