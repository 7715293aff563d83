//! A ledger in PostgreSQL.

use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde_json::Value;
use tokio::{runtime::Handle, task::spawn_blocking};

use super::{
    command::Command,
    error::{Error, Message},
};
use crate::{
    commands::{Diagnostic, Failure},
    domain::refusal::Refusal,
    ledger::{self, Cluster, Database},
};

/// How many rows of a list are fetched at once.
const PAGE: usize = 20_000;

/// A ledger, and who is acting on it. A clone shares its connections.
///
/// It needs a Tokio runtime. Like the command line it has no roles: whoever can reach the database may do anything.
///
/// ```
/// use exdate::{Command, Ledger};
///
/// #[derive(serde::Deserialize)]
/// struct Contract {
///     code: String,
///     size: String,
/// }
///
/// # #[tokio::main]
/// # async fn main() -> Result<(), exdate::Error> {
/// let ledger = Ledger::temporary("night-job")?;
/// let file = "code,share,size\nADHQ,ADH,100\n";
/// ledger.execute(Command::new("import contracts").with_file("file", "contracts.csv", file)).await?;
///
/// let contracts: Vec<Contract> = ledger.list(Command::new("contracts").with("share", "ADH")).await?;
/// assert_eq!([&contracts[0].code, &contracts[0].size], ["ADHQ", "100"]);
///
/// let refusal = ledger.execute(Command::new("apply").with("id", "F4237")).await.unwrap_err();
/// assert_eq!(refusal.message().name, "unknown_action");
/// # Ok(())
/// # }
/// ```
#[derive(Clone)]
pub struct Ledger {
    inner: ledger::Ledger,
    _temporary: Option<Arc<Temporary>>,
}

/// What a command gave.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Answer {
    /// As the API gives it. `/openapi.json` has its schema.
    pub json: Value,
    /// What a person should look at, though the command went through.
    pub warnings: Vec<Message>,
}

struct Temporary(Cluster);

impl Drop for Temporary {
    fn drop(&mut self) {
        self.0.discard().ok();
    }
}

impl Ledger {
    /// The ledger on a PostgreSQL server. It connects when first used. The actor is recorded with each event.
    pub fn connect(url: &str, actor: &str) -> Result<Self, Error> {
        Self::new(Database::server(url).map_err(Error::of)?, actor)
    }

    /// An empty ledger in a private PostgreSQL, which goes when the last clone is dropped. It is for trying things
    /// out, and needs PostgreSQL's server programs on this machine.
    pub fn temporary(actor: &str) -> Result<Self, Error> {
        let cluster = Temporary(Cluster::temporary().map_err(Error::of)?);
        let ledger = Self::new(Database::embedded(cluster.0.clone()).map_err(Error::of)?, actor)?;
        Ok(Self { _temporary: Some(Arc::new(cluster)), ..ledger })
    }

    fn new(database: Database, actor: &str) -> Result<Self, Error> {
        let actor = actor.parse().map_err(|fault| Error::of(Refusal::bad_value("actor", fault)))?;
        Ok(Self { inner: ledger::Ledger::new(database, actor), _temporary: None })
    }

    /// Carries a command out, whole or not at all. It runs to its end even if this future is dropped.
    ///
    /// `night` alone may be done in part, and its answer then has `complete` false.
    pub async fn execute(&self, command: Command) -> Result<Answer, Error> {
        self.detached(async move |ledger| {
            let is_proposal = ledger.is_proposal(&command.input.text("id").unwrap_or_default()).await?;
            let reply = command.definition(is_proposal)?.execute(command.input, &ledger).await?;
            let warnings = reply.warnings.iter().map(|warning| Message::of(&Diagnostic::of_warning(warning)));
            let mut warnings: Vec<Message> = warnings.collect();
            if let Some(words) = ledger.database.warning() {
                warnings.push(Message::of(&Diagnostic::new("several_ledgers", words)));
            }
            Ok(Answer { warnings, json: serde_json::json!(reply.document.json) })
        })
        .await
    }

    /// Every row of a list. `T` names the columns that are wanted, or is [`serde_json::Value`] for all.
    pub async fn list<T: DeserializeOwned>(&self, list: Command) -> Result<Vec<T>, Error> {
        let rows = self.detached(async move |ledger| rows(list, &ledger).await).await?;
        serde_json::from_value(rows.into()).map_err(|fault| Error::other("wrong_row_type", fault))
    }

    /// A long decision must not hold up the caller's other tasks, so each has a thread of its own.
    async fn detached<T: Send + 'static>(
        &self,
        work: impl AsyncFnOnce(ledger::Ledger) -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Error> {
        let runtime = Handle::try_current().map_err(|fault| Error::other("failed", fault))?;
        let Self { inner, _temporary: temporary } = self.clone();
        let done = spawn_blocking(move || {
            let _kept_to_the_end = temporary;
            runtime.block_on(work(inner)).map_err(Error::of)
        });
        done.await.map_err(|fault| Error::other("failed", fault))?
    }
}

async fn rows(list: Command, ledger: &ledger::Ledger) -> Result<Vec<Value>, Failure> {
    let definition = list.definition(false)?;
    let lister = definition.lister().ok_or_else(|| Refusal::UnknownCommand { name: list.name().into() })?;
    let mut input = list.input;
    definition.require_known(&input, &[])?;
    let mut rows = Vec::new();
    loop {
        let page = (lister.page)(input.clone(), ledger, PAGE).await?;
        rows.extend(page.items);
        match page.next {
            Some(cursor) => input.set("cursor", cursor),
            None => return Ok(rows),
        }
    }
}
