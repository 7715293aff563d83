//! The commands that only the terminal has.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use clap::{Args, Subcommand};
use clap_complete::Shell;

use super::{
    backup::{self, KeyFile},
    db::{self, Db},
    demo, help,
    log::LogFormat,
    publish,
    serve::{self, Listen, Oidc},
    settings::Settings,
};
use crate::{
    commands::Failure,
    domain::{ActionId, evidence::PublicKey},
};

#[derive(Debug, Subcommand)]
pub enum Local {
    /// Sign the log's head, to be kept outside the database
    #[command(
        after_help = "Examples:\n  exdate checkpoint --output june.json\n  exdate checkpoint --since last.json --output last.json"
    )]
    Checkpoint {
        /// Where to write it
        #[arg(long, value_name = "FILE")]
        output: PathBuf,
        /// Verify the log from this earlier checkpoint, which the same key signed
        #[arg(long, value_name = "FILE")]
        since: Option<PathBuf>,
        #[command(flatten)]
        key: KeyFile,
    },
    /// Write the whole log as JSON Lines
    #[command(after_help = "Examples:\n  exdate export log.jsonl")]
    Export {
        /// Where to write it
        file: PathBuf,
    },
    /// Verify an export and load it into an empty ledger
    #[command(after_help = "Examples:\n  exdate restore log.jsonl --data-dir copy")]
    Restore {
        /// The export
        file: PathBuf,
    },
    /// Gather one action's evidence in a signed zip, which verify --evidence checks with no database
    #[command(after_help = "Examples:\n  exdate evidence F4237 --output F4237.zip")]
    Evidence {
        /// The action
        #[arg(value_name = "ACTION")]
        id: ActionId,
        /// Where to write it
        #[arg(long, value_name = "FILE")]
        output: PathBuf,
        #[command(flatten)]
        key: KeyFile,
    },
    /// Check a published statement against its manifest, with no ledger
    #[command(after_help = "Examples:\n  exdate check-statement F4237-M1.xlsx --manifest manifest.json")]
    CheckStatement {
        /// The statement
        file: PathBuf,
        /// The manifest that came with it
        #[arg(long, value_name = "FILE")]
        manifest: PathBuf,
        /// The clearing house's public key
        #[arg(long, env = "EXDATE_PUBLIC_KEY", value_name = "HEX")]
        public_key: Option<PublicKey>,
    },
    /// Take five JSE notices through a sample book, in a ledger of its own
    #[command(after_help = "Examples:\n  exdate demo\n  exdate demo --serve")]
    Demo {
        /// Open the web console on the sample market, with a ready sign-in
        #[arg(long)]
        serve: bool,
        #[command(flatten)]
        listen: Listen,
    },
    /// Serve the web console and the HTTP API
    #[command(after_help = "Examples:\n  exdate serve --listen 127.0.0.1:8080")]
    Serve {
        #[command(flatten)]
        listen: Listen,
        /// The address at which browsers reach it through a proxy; https makes its cookies Secure
        #[arg(long, env = "EXDATE_PUBLIC_URL", value_name = "URL", value_parser = serve::parse_public_url)]
        public_url: Option<url::Url>,
        #[command(flatten)]
        key: KeyFile,
        #[command(flatten)]
        oidc: Oidc,
        /// How the log on standard error is written
        #[arg(long, env = "EXDATE_LOG_FORMAT", default_value = "text", value_name = "FORMAT")]
        log_format: LogFormat,
    },
    /// Manage the embedded PostgreSQL cluster
    #[command(subcommand, after_help = "Examples:\n  psql \"$(exdate db url)\"")]
    Db(Db),
    /// Print the script that completes commands in a shell
    #[command(after_help = "Examples:\n  source <(exdate completions bash)")]
    Completions {
        /// The shell
        shell: Shell,
    },
    /// Print the manual page
    #[command(after_help = "Examples:\n  exdate man | man -l -")]
    Man,
}

/// The program with its settings, and these commands.
pub fn command() -> clap::Command {
    let root = Local::augment_subcommands(Settings::augment_args(clap::Command::new("exdate")));
    root.about("A corporate-action ledger for futures, options and CFDs, by the rules of the JSE")
        .long_about(None)
        .version(env!("CARGO_PKG_VERSION"))
        .max_term_width(110)
        .subcommand_required(true)
        .arg_required_else_help(true)
}

impl Local {
    /// `whole` gives the program with all its commands.
    pub async fn run(self, settings: &Settings, whole: fn() -> clap::Command) -> Result<(), Failure> {
        match self {
            Self::Checkpoint { output, since, key } => {
                backup::checkpoint(&output, since, key, settings).await
            }
            Self::Export { file } => backup::export(&file, settings).await,
            Self::Evidence { id, output, key } => backup::evidence(&id, &output, key, settings).await,
            Self::Restore { file } => backup::restore(&file, settings).await,
            Self::CheckStatement { file, manifest, public_key } => {
                publish::check(&file, &manifest, public_key, settings)
            }
            Self::Demo { serve: true, listen } => Ok(demo::serve(listen.listen).await?),
            Self::Demo { .. } => Ok(demo::run(settings.format).await?),
            Self::Serve { listen, public_url, key, oidc, log_format } => {
                serve::run(listen, public_url, key, oidc, log_format, settings).await
            }
            Self::Db(command) => Ok(db::run(command, settings).await?),
            Self::Completions { shell } => {
                // clap would panic on a closed pipe.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut whole(), "exdate", &mut script);
                Ok(io::stdout().write_all(&script)?)
            }
            Self::Man => Ok(io::stdout().write_all(help::manual(whole())?.as_bytes())?),
        }
    }
}
