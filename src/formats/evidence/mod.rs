//! One action's evidence, as a zip. `docs/format.md` specifies it.

mod index;
mod read;
mod write;

pub use read::{Checked, check};
pub use write::EvidenceWriter;

const INDEX: &str = "index.html";
pub const EVENTS: &str = "events.jsonl";
const LINKS: &str = "links.json";
const POSITIONS: &str = "positions.csv";
pub const ENTRIES: &str = "entries.csv";
pub const STATEMENT: &str = "statement.csv";
pub const PUBLISHED: &str = "published/";
const NOTICES: &str = "notices/";
const TERMS: &str = "terms/";
const CHECKPOINT: &str = "checkpoint.json";
const SUMS: &str = "SHA256SUMS";
const SIGNATURE: &str = "signature.json";

/// What takes the whole export.
pub const UNPROVEN: [&str; 3] = [
    "that these events are in the log which the checkpoint signs",
    "that the positions at LDT follow from the deals",
    "that nothing about the action is left out, and that no later correction has replaced the run",
];
