//! What was done with the log as a whole.

use super::counted;
use crate::{
    domain::evidence::{Checkpoint, Verified},
    formats::document::{Block, Document},
};

pub fn verified(verified: &Verified) -> Document {
    let mut checks = vec![
        "the chain holds".to_owned(),
        "longs equal shorts, and the other laws hold".to_owned(),
        format!("{} came out the same again", counted(verified.runs_recomputed, "run")),
    ];
    if verified.projections {
        checks.push("the projections equal a replay".into());
    }
    checks.extend(verified.checkpoint.map(|seq| format!("it agrees with the checkpoint of seq {seq}")));
    let read = match verified.checkpoint.filter(|_| !verified.unchecked.is_empty()) {
        Some(seq) => format!("the last {}", counted(verified.head.0.abs_diff(seq.0) as usize, "event")),
        None => events(verified),
    };
    Document::new(verified)
        .text(format!("Verified {read}: {}.", checks.join("; ")))
        .section("Not checked, until a whole verify", Block::List(verified.unchecked.clone()))
}

pub fn events(log: &Verified) -> String {
    counted(log.head.0 as usize, "event")
}

pub fn checkpoint(checkpoint: &Checkpoint) -> Document {
    Document::new(checkpoint).block(Block::Lines(vec![
        format!(
            "Signed the log up to seq {}. Keep the file where this database's operators cannot change it.",
            checkpoint.head
        ),
        format!("Auditors pin this public key: {}", checkpoint.public_key),
    ]))
}
