//! The forms that were sent lately, and what came of each.
//!
//! A form's answer is a redirect to its submission. So Back and reload send nothing again, a double click finds the
//! first click's outcome, and a file stays here between its dry run and its confirmation. All of it is in memory.

use std::{
    collections::VecDeque,
    sync::{Arc, Mutex, MutexGuard},
    time::{Duration, Instant},
};

use super::{problem::Problem, sessions::locked};
use crate::{
    commands::{Definition, Input, Reply},
    domain::{Digest, Seq},
    formats::document::Block,
    ledger::secret,
};

const LIFETIME: Duration = Duration::from_secs(60 * 60);
/// For one that shows a token.
const SECRET_LIFETIME: Duration = Duration::from_secs(5 * 60);
const MAX_PER_USER: usize = 30;
/// Of those that wait for a sign-in, from everyone together.
const MAX_UNOWNED: usize = 100;
const MAX_BYTES: usize = 512 << 20;
/// About what a row of a report takes, with its copies for JSON and CSV.
const ROW_BYTES: usize = 1000;

pub struct Submission {
    pub command: &'static Definition,
    /// With the form's own fields.
    pub values: Input,
    pub outcome: Outcome,
    pub notes: Vec<String>,
    /// When it had its outcome.
    pub at: Instant,
}

pub enum Outcome {
    /// It waits for a person to check it and send it, for this reason.
    Unsent(String),
    Refused(Problem),
    DryRun {
        reply: Reply,
        /// It takes the place of an earlier dry run, whose effect could no longer be had.
        has_changed: bool,
    },
    Done(Reply),
}

/// Whoever is carrying the submission out holds the lock, so its double waits.
pub type Slot = Arc<tokio::sync::Mutex<Option<Arc<Submission>>>>;

struct Entry {
    id: Digest,
    /// The user's event. What came while nobody was signed in belongs to whoever has its id.
    owner: Option<Seq>,
    ends: Instant,
    bytes: usize,
    slot: Slot,
}

pub struct Submissions {
    now: fn() -> Instant,
    /// Oldest first.
    entries: Mutex<VecDeque<Entry>>,
}

impl Submissions {
    pub fn new(now: fn() -> Instant) -> Self {
        Self { now, entries: Mutex::default() }
    }

    pub fn slot(&self, id: Digest, owner: Option<Seq>) -> Slot {
        let mut entries = self.current();
        if let Some(entry) = entries.iter().find(|entry| entry.id == id && entry.owner == owner) {
            return entry.slot.clone();
        }
        let own: Vec<usize> = (0..entries.len()).filter(|place| entries[*place].owner == owner).collect();
        if own.len() >= if owner.is_some() { MAX_PER_USER } else { MAX_UNOWNED } {
            entries.remove(own[0]);
        }
        let slot = Slot::default();
        entries.push_back(Entry { id, owner, ends: (self.now)() + LIFETIME, bytes: 0, slot: slot.clone() });
        slot
    }

    /// Makes room for a submission, at the cost of the oldest others.
    pub fn admit(&self, id: Digest, submission: Submission) -> Arc<Submission> {
        let mut entries = self.current();
        if let Some(entry) = entries.iter_mut().find(|entry| entry.id == id) {
            entry.bytes = submission.bytes();
            if matches!(&submission.outcome, Outcome::Done(reply) if reply.document.json.value.get("token").is_some())
            {
                entry.ends = (self.now)() + SECRET_LIFETIME;
            }
        }
        while entries.iter().map(|entry| entry.bytes).sum::<usize>() > MAX_BYTES {
            let Some(oldest) = entries.iter().position(|entry| entry.id != id && entry.bytes > 0) else {
                break;
            };
            entries.remove(oldest);
        }
        Arc::new(submission)
    }

    /// Keeps a form that has not been sent, and gives its id.
    pub async fn hold(
        &self,
        owner: Option<Seq>,
        command: &'static Definition,
        values: Input,
        why: &str,
    ) -> std::io::Result<Digest> {
        let id = secret()?;
        let slot = self.slot(id, owner);
        let submission = Submission {
            command,
            values,
            outcome: Outcome::Unsent(why.to_owned()),
            notes: Vec::new(),
            at: (self.now)(),
        };
        *slot.lock().await = Some(self.admit(id, submission));
        Ok(id)
    }

    pub async fn find(&self, id: Digest, user: Option<Seq>) -> Option<Arc<Submission>> {
        let is_theirs = |entry: &&Entry| entry.id == id && (entry.owner.is_none() || entry.owner == user);
        let slot = self.current().iter().find(is_theirs)?.slot.clone();
        slot.lock().await.clone()
    }

    pub fn remove(&self, id: Digest) {
        self.current().retain(|entry| entry.id != id);
    }

    /// One of them may show a token.
    pub fn forget(&self, user: Seq) {
        self.current().retain(|entry| entry.owner != Some(user));
    }

    fn current(&self) -> MutexGuard<'_, VecDeque<Entry>> {
        let mut entries = locked(&self.entries);
        entries.retain(|entry| (self.now)() < entry.ends);
        entries
    }
}

impl Submission {
    fn bytes(&self) -> usize {
        let files: usize = self.values.files().map(|(_, file)| file.bytes.len()).sum();
        let text: usize = self.values.values().iter().map(|(name, value)| name.len() + value.len()).sum();
        let report = match &self.outcome {
            Outcome::DryRun { reply, .. } | Outcome::Done(reply) => Some(&reply.document),
            Outcome::Refused(problem) => problem.context.as_deref(),
            Outcome::Unsent(_) => None,
        };
        let rows: usize = report.iter().flat_map(|report| &report.blocks).map(rows).sum();
        files + text + (1 + rows) * ROW_BYTES
    }
}

fn rows(block: &Block) -> usize {
    match block {
        Block::Table(table) => table.rows.len(),
        // Its rows are not cells yet, and take about a tenth of the room.
        Block::LongTable(table) => table.count / 10,
        Block::Lines(lines) | Block::List(lines) => lines.len(),
        Block::Facts(facts) => facts.len(),
        Block::Heading(_) | Block::Text(_) | Block::Outcome(_) => 1,
    }
}
