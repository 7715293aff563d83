//! The hash chain: an event as it is stored, and what binds it to all before it.

use chrono::DateTime;
use smol_str::SmolStr;
use uuid::Uuid;

use crate::domain::{
    Actor, Date, Digest, Digester, Seq, Timestamp,
    event::{Event, Record},
    refusal::Refusal,
};

/// Every stored field of one event.
#[derive(Debug, Clone, PartialEq)]
pub struct Envelope {
    pub seq: Seq,
    pub id: Uuid,
    pub name: SmolStr,
    pub version: i16,
    pub effective_on: Date,
    /// In whole microseconds, as PostgreSQL keeps it.
    pub recorded_at: Timestamp,
    pub actor: SmolStr,
    pub db_user: SmolStr,
    /// The first event of the command that wrote this one.
    pub command: Seq,
    /// So that a log which stops in the middle of a command shows it.
    pub ends_command: bool,
    pub cause: Option<Seq>,
    pub payload: String,
    pub hash: Digest,
}

/// A log outside any database, which can be read more than once.
pub trait Export {
    fn name(&self) -> String;

    /// A quick first pass: the readable events of one type, and the count of all.
    fn scan(&self, name: &str) -> Result<(Vec<Envelope>, Seq), Refusal>;

    fn events(&self) -> Result<impl Iterator<Item = Result<Envelope, Refusal>> + Send, Refusal>;
}

/// The end of a log.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Head {
    pub seq: Seq,
    pub hash: Digest,
}

/// Something wrong with a stored event.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("seq {seq} {fault}")]
pub struct Broken {
    pub seq: Seq,
    pub fault: String,
}

impl Envelope {
    /// The hash that this event must have after `previous`. `docs/format.md` spells the encoding out.
    pub fn hash_after(&self, previous: &Digest) -> Digest {
        let days = (self.effective_on - DateTime::UNIX_EPOCH.date_naive()).num_days();
        Digester::new("exdate event 1")
            .field(previous.0)
            .field(self.seq.0.to_be_bytes())
            .field(self.id.as_bytes())
            .field(self.name.as_str())
            .field(i64::from(self.version).to_be_bytes())
            .field(days.to_be_bytes())
            .field(self.recorded_at.timestamp_micros().to_be_bytes())
            .field(self.actor.as_str())
            .field(self.db_user.as_str())
            .field(self.command.0.to_be_bytes())
            .field(i64::from(self.ends_command).to_be_bytes())
            .field(self.cause.unwrap_or(Seq::ZERO).0.to_be_bytes())
            .field(&self.payload)
            .finish()
    }

    /// Who did what. An event that this build does not know is an error, never skipped.
    pub fn open(&self) -> Result<(Actor, Record), Broken> {
        let broken = |fault| Broken { seq: self.seq, fault: format!("cannot be read: {fault}") };
        let event = Event::decode(&self.name, self.version, &self.payload)
            .map_err(broken)?
            .effective_on(self.effective_on);
        Ok((
            self.actor.parse().map_err(broken)?,
            Record { effective_on: self.effective_on, cause: self.cause, event },
        ))
    }
}

/// Follows a log, by default from its start, and checks each link.
#[derive(Debug, Default)]
pub struct Chain {
    pub head: Head,
    /// The command that has begun and not yet ended.
    open_command: Option<Seq>,
    recorded_at: Option<Timestamp>,
}

impl Chain {
    /// Goes on from an event that ends a command.
    pub fn after(event: &Envelope) -> Self {
        let head = Head { seq: event.seq, hash: event.hash };
        Self { head, open_command: None, recorded_at: Some(event.recorded_at) }
    }

    pub fn follow(&mut self, event: &Envelope) -> Result<(), Broken> {
        let seq = self.head.seq.next();
        let fault = if event.seq != seq {
            format!("is missing: the next event is seq {}", event.seq)
        } else if event.hash != event.hash_after(&self.head.hash) {
            "does not match its hash: it was changed or moved, or so was the hash".into()
        } else if event.command != self.open_command.unwrap_or(seq) {
            format!("is out of place in the command that began at seq {}", event.command)
        } else if event.cause.is_some_and(|cause| cause <= Seq::ZERO || cause >= seq) {
            "names a cause that is no earlier event".into()
        } else if self.recorded_at > Some(event.recorded_at) {
            "is recorded earlier than the event before it".into()
        } else {
            self.head = Head { seq, hash: event.hash };
            self.open_command = (!event.ends_command).then_some(event.command);
            self.recorded_at = Some(event.recorded_at);
            return Ok(());
        };
        Err(Broken { seq, fault })
    }

    /// A log ends with a whole command.
    pub fn finish(&self) -> Result<Head, Broken> {
        match self.open_command {
            None => Ok(self.head),
            Some(command) => Err(Broken {
                seq: self.head.seq.next(),
                fault: format!("is missing: the log stops inside the command that began at seq {command}"),
            }),
        }
    }
}
