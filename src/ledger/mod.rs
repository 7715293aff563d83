//! The use cases. A command that writes goes through a [`Transaction`]; a question reads one snapshot.

mod actions;
mod answers;
mod audit;
mod batch;
mod error;
mod evidence;
mod explain;
mod finding;
mod imports;
mod money;
mod nominations;
mod notes;
mod paging;
mod progress;
mod publish;
mod queries;
mod query;
mod reconcile;
mod requests;
mod since;
mod snapshot;
mod status;
mod temporary;
mod trail;
mod transaction;
mod users;
mod vitals;

use std::{
    sync::{Arc, OnceLock},
    time::{Duration, Instant},
};

use crate::{
    domain::{
        Actor, Member, Seq,
        refusal::{Refusal, Warning},
    },
    store::Session,
};

pub use audit::verify_export;
pub use batch::{BatchState, DueAction, Steps};
pub use error::{Error, Result};
pub use money::PriceWindow;
pub use notes::Notes;
pub use progress::Progress;
pub use query::{KnownAt, Query};
pub use transaction::{Done, Transaction};
pub use users::{Credential, secret, token_hash};
pub use vitals::Vitals;

pub use crate::store::{Cluster, Database, EventFilter, Filter, KeptAnswer, StoreError};

/// A database, and the person who is acting on it.
#[derive(Clone)]
pub struct Ledger {
    pub database: Database,
    pub actor: Actor,
    /// How long a command waits for another one to finish.
    pub lock_timeout: Duration,
    /// Is told how long each such wait took.
    pub on_lock_wait: Arc<dyn Fn(Duration) + Send + Sync>,
    /// Tells the person what is going on.
    pub notify: fn(&str),
    /// Tells the person of a warning about a list, which has no other place for one.
    pub alert: fn(&str),
    pub progress: fn(Progress),
    /// Also keeps what it notes about an answer, for a front end that shows it all at once.
    pub notes: Option<Notes>,
    /// Whether a filter that names something unknown is refused. Otherwise it is noted, and finds nothing.
    pub refuses_unknown_names: bool,
    /// Why nothing may be written, where it is unclear which ledger was meant.
    pub write_refusal: Option<Refusal>,
    /// If the actor is a member's user. Nothing of the book can then be read or written until `commands/members.rs` opens it.
    pub member: Option<Member>,
    pub shows_warning: fn(&Warning) -> bool,
}

impl Ledger {
    /// One that says nothing as it works.
    pub fn new(database: Database, actor: Actor) -> Self {
        let lock_timeout = Duration::from_secs(60);
        Self {
            database,
            actor,
            lock_timeout,
            on_lock_wait: Arc::new(drop),
            notify: |_| {},
            alert: |_| {},
            progress: |_| {},
            notes: None,
            refuses_unknown_names: false,
            write_refusal: None,
            member: None,
            shows_warning: |_| true,
        }
    }

    pub fn require_writable(&self) -> Result<(), Refusal> {
        match &self.write_refusal {
            Some(refusal) => Err(refusal.clone()),
            None => Ok(()),
        }
    }

    /// The one way to the log and its projections.
    fn book(&self) -> Result<&Database, Refusal> {
        if self.member.is_some() { Err(Refusal::ClosedToMembers) } else { Ok(&self.database) }
    }

    /// The same ledger with no bar to a member, for a caller that sees to what it is shown.
    pub fn opened(&self) -> Self {
        Self { member: None, ..self.clone() }
    }

    async fn lock(&self) -> Result<Session> {
        self.require_writable()?;
        let seconds = self.lock_timeout.as_secs();
        let waiting_since = OnceLock::new();
        let waiting = || {
            waiting_since.get_or_init(Instant::now);
            (self.notify)(&format!("waiting up to {seconds} s for another command to finish"));
        };
        let session = Session::write(self.book()?, self.lock_timeout, waiting).await;
        if let Some(start) = waiting_since.get() {
            (self.on_lock_wait)(start.elapsed());
        }
        Ok(session?)
    }

    /// A job that has lost its `DATABASE_URL` must not report all clear.
    fn require_history(&self, session: &Session) -> Result<(), Refusal> {
        if session.head.seq == Seq::ZERO {
            return Err(Refusal::EmptyLedger { ledger: self.database.name() });
        }
        Ok(())
    }
}
