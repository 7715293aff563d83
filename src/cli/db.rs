//! The embedded cluster's commands.

use clap::Subcommand;
use serde_json::json;

use super::{print, settings::Settings};
use crate::{
    formats::{document::Document, output::Format},
    ledger::{Database, Result},
};

#[derive(Debug, Subcommand)]
pub enum Db {
    /// Start it if need be, and print its owner's URL
    #[command(after_help = "Examples:\n  psql \"$(exdate db url)\"")]
    Url,
    /// Say where it is and whether it runs
    #[command(after_help = "Examples:\n  exdate db status")]
    Status,
    /// Stop it; the next command starts it again
    #[command(after_help = "Examples:\n  exdate db stop")]
    Stop,
}

pub async fn run(command: Db, settings: &Settings) -> Result<()> {
    if settings.server().is_some() {
        print::note("DATABASE_URL is set, so other commands use that server and not this cluster");
    }
    let cluster = settings.cluster()?;
    let folder = cluster.folder().display().to_string();
    let state = |running: bool, words: &str| {
        let version = cluster.major_version();
        let made_by = version.map(|major| format!(" Its data is of PostgreSQL {major}.")).unwrap_or_default();
        Document::new(&json!({ "folder": folder, "running": running, "version": version }))
            .text(format!("The cluster in {folder} {words}.{made_by}"))
    };
    let document = match command {
        Db::Url => {
            let database = Database::embedded(cluster.clone())?;
            database.prepare().await?;
            database.close().await;
            // Alone in every format, since its use is inside another command.
            return Ok(print::document(&Document::default().text(cluster.url()), Format::Table)?);
        }
        Db::Status if cluster.is_running() => state(true, "is running"),
        Db::Status => state(false, "is not running"),
        Db::Stop => {
            let was_running = cluster.stop()?;
            state(false, if was_running { "is stopped" } else { "is not running" })
        }
    };
    Ok(print::document(&document, settings.format)?)
}
