//! The flags and variables that say which ledger to use, and who is acting.

use std::{path::PathBuf, time::Duration};

use clap::{ArgMatches, Args, FromArgMatches, parser::ValueSource};

use super::{print, progress};
use crate::{
    commands::Failure,
    domain::{Actor, refusal::Refusal},
    formats::output::Format,
    ledger::{Cluster, Database, Ledger, Result},
};

#[derive(Debug, Args)]
#[command(next_help_heading = "Everywhere")]
pub struct Settings {
    /// A PostgreSQL server; without it, the embedded cluster
    #[arg(long, global = true, env = "DATABASE_URL", hide_env_values = true, value_name = "URL")]
    database_url: Option<String>,
    /// The embedded cluster's folder
    #[arg(long, global = true, env = "EXDATE_DATA_DIR", hide_env_values = true, value_name = "DIR")]
    data_dir: Option<PathBuf>,
    /// Who is acting; by default the login name
    #[arg(long, global = true, env = "EXDATE_ACTOR", hide_env_values = true, value_name = "NAME")]
    actor: Option<Actor>,
    /// How results are written
    #[arg(long, global = true, default_value = "table")]
    pub format: Format,
    /// How long to wait for another command to finish writing
    #[arg(
        long,
        global = true,
        env = "EXDATE_LOCK_TIMEOUT",
        hide_env_values = true,
        default_value = "60",
        value_name = "SECONDS"
    )]
    lock_timeout: u64,
    #[arg(skip)]
    typed: Typed,
}

/// Which settings came from the command line, and not from a variable.
#[derive(Debug, Default)]
struct Typed {
    database_url: bool,
    data_dir: bool,
    actor: bool,
}

impl Settings {
    pub fn read(matches: &ArgMatches) -> Self {
        let settings = Self::from_arg_matches(matches).unwrap_or_else(|error| error.exit());
        let is_typed = |name: &str| matches.value_source(name) == Some(ValueSource::CommandLine);
        let typed = Typed {
            database_url: is_typed("database_url"),
            data_dir: is_typed("data_dir"),
            actor: is_typed("actor"),
        };
        Self { typed, ..settings }
    }

    pub fn typed_actor(&self) -> Option<&Actor> {
        if self.typed.actor { self.actor.as_ref() } else { None }
    }

    pub fn server(&self) -> Option<&str> {
        self.database_url.as_deref().filter(|url| !url.trim().is_empty())
    }

    pub fn cluster(&self) -> Result<Cluster> {
        Ok(Cluster::new(self.data_dir.clone(), print::note)?)
    }

    /// Does the work on the ledger that they name, and then hangs up.
    pub async fn on_ledger<T>(
        &self,
        work: impl AsyncFnOnce(&Ledger) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let ledger = self.ledger()?;
        let outcome = work(&ledger).await;
        if let Some(words) = ledger.database.warning() {
            print::warning(words);
        }
        ledger.database.close().await;
        outcome
    }

    fn ledger(&self) -> Result<Ledger> {
        let database = match self.server() {
            Some(url) => Database::server(url)?,
            None => Database::embedded(self.cluster()?)?,
        };
        let actor = match &self.actor {
            Some(actor) => actor.clone(),
            None => login_name()?,
        };
        let mut write_refusal = None;
        if let Some(folder) = &self.data_dir
            && self.typed.data_dir
            && self.server().is_some()
        {
            let folder = folder.display().to_string();
            let server = database.name();
            print::warning(&format!("the ledger in use is the server {server}, and not {folder}"));
            // Whoever types both has named the server too.
            if !self.typed.database_url {
                write_refusal = Some(Refusal::TwoLedgers { folder, server });
            }
        }
        let lock_timeout = Duration::from_secs(self.lock_timeout);
        Ok(Ledger {
            lock_timeout,
            notify: print::note,
            alert: print::warning,
            progress: progress::show,
            write_refusal,
            ..Ledger::new(database, actor)
        })
    }
}

fn login_name() -> Result<Actor, Refusal> {
    let name = whoami::fallible::username().unwrap_or_else(|_| "unknown".into());
    name.parse().map_err(|fault| Refusal::bad_value("--actor", fault))
}
